package stdio

import (
	"encoding/binary"
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
)

func TestATableIsWrittenAsItsCSV(t *testing.T) {
	f := frame{
		{heading: "who, first", codes: []int32{1, -1, 0}, texts: []string{"a;b", `say "hi"`}, rows: 3},
		{heading: "id", integers: []int64{1<<53 + 1, 0, -4}, rows: 3},
		{heading: "weight", reals: []float64{1e5, math.NaN(), 2.5e-9}, rows: 3},
	}
	want := "\"who, first\",id,weight\n\"say \"\"hi\"\"\",9007199254740993,100000\n,0,\n\"a;b\",-4,2.5e-09\n"
	if got := string(f.csv(true)); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestAChoiceKeepsWhatTheCallGave(t *testing.T) {
	asking := &task{order: &order{Options: object{"column": object{"cost": "fee", "id": "old"}, "where": []any{"site=A"}}}}
	got := asking.keywords([]message.Mention{{Option: "column", Value: "id=who"}, {Option: "where", Value: "wave=2"}, {Option: "directed"}})
	want := object{"column": map[string]string{"cost": "fee", "id": "who"}, "where": []string{"site=A", "wave=2"}, "directed": true}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestIDsAreNeverTakenByPositionIfAColumnCouldHoldThem(t *testing.T) {
	column := func(heading, texts string) cells {
		return cells{heading: heading, texts: strings.Fields(texts), rows: len(strings.Fields(texts))}
	}
	rows, fee := column("index", "0 1 2"), column("fee", "7 8 9")
	const asked = -2
	for name, c := range map[string]struct {
		people
		network string
		want    int
	}{
		"only the rows fit":      {people{frame: frame{fee, rows}, index: positions}, "0 1 2", 1},
		"a column fits too":      {people{frame: frame{column("who", "2 1 0"), rows}, index: positions}, "0 1 2", asked},
		"it is the same":         {people{frame: frame{column("who", "0 1 2"), rows}, index: positions}, "0 1 2", 1},
		"it plays a role":        {people{frame: frame{column("cost", "2 1 0"), rows}, index: positions}, "0 1 2", 1},
		"the rows nearly fit":    {people{frame: frame{fee, rows}, index: positions}, "1 2 3", -1},
		"the first column fits":  {people{frame: frame{column("who", "c b a"), fee}}, "a b c", 0},
		"a later column fits":    {people{frame: frame{fee, column("rank", "3 1 2")}}, "1 2 3", asked},
		"the heading says which": {people{frame: frame{column("who", "2 1 0"), column("ID", "0 2 1")}}, "0 1 2", 1},
	} {
		got, err := c.idColumn(func() (members, error) {
			return members{3, func(id string) bool { return strings.Contains(c.network, id) }}, nil
		})
		if message.Asked(err) != nil {
			got = asked
		}
		if got != c.want {
			t.Errorf("%s: got %d, %v", name, got, err)
		}
	}
}

func TestARowOfGapsDidNotAnswer(t *testing.T) {
	p := connect(t, "python")
	p.say(`16 16 32 {"id":2,"op":"open","ties":{"name":"matrix","kind":"entries","nodes":3,"gaps":true,` +
		`"rows":{"type":"int32","part":0},"columns":{"type":"int32","part":1},"weights":{"type":"float64","part":2}}}`)
	for _, part := range []any{[]int32{0, 1, 2, 4}, []int32{2, 0, 0, 1}, []float64{1, 1, math.NaN(), math.NaN()}} {
		if err := binary.Write(p.to, binary.LittleEndian, part); err != nil {
			t.Fatal(err)
		}
	}
	r := p.ask(`{"id":3,"op":"read","of":2}`)
	var got struct {
		Ties     int
		Inferred int `json:"inferred_ties"`
		Weighted bool
	}
	if err := json.Unmarshal(r.Result, &got); err != nil || got.Ties != 2 || got.Inferred != 1 || got.Weighted {
		t.Errorf("got %s %v", r.Result, r.Error)
	}
}
