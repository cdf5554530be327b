package nodetable_test

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/nodetable"
	"github.com/netsway/netsway/internal/read/table"
)

func load(t *testing.T, text string) (*table.Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "nodes.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return nodetable.Load(t.Context(), path, nodetable.Options{Encoding: "windows-1252"})
}

// TestLoad saves one node table in many ways.
func TestLoad(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		line int // of the first row
	}{
		"plain":        {"id,value\n100000,1250.5\nZoë,\n7,2\n8,inf\n", 2},
		"European":     {"\ufeffID ;Value\r\n100000;1.250,5\r\nZoë;\r\n;;\r\n7;2\r\n8;Inf", 2},
		"Windows-1252": {"sep=;\nvalue;id\n1250,5;100000\n;Zo\xeb\n2;7\ninf;8\n", 3},
		"title":        {"Households, by id\nValue\n\nid\tvalue\n100000\t1,250.5\nZoe\u0308\tn/a\n7\t2\n8\tinf\n", 5},
		"R":            {"\"\",\"id\",\"value\"\n\"1\",1e+05,1250.5\n\"2\",\"Zoë\",NA\n\"3\",7,2\n\"4\",8,Inf\n", 2},
		"pandas":       {"# made today\n,id,value\n0,100000.0,1250.5\n1,Zoë,\n2,7.0,2.0\n3,8.0,inf\n", 3},
		"spaces":       {"id value\r100000 1250.5\rZoë\r7 ２\r8 inf\r", 2},
	} {
		t.Run(name, func(t *testing.T) {
			people, err := load(t, c.text)
			if err != nil {
				t.Fatal(err)
			}
			id, value := people.Column("id"), people.Column("worth", "value")
			ids, numbers, got := people.IDs(id), people.Numbers(value), map[string]float64{}
			for _, row := range people.Rows {
				name := ids.Clean(row.Cell(id), row.Line)
				if got[name] = -1; !table.Missing(row.Cell(value)) {
					got[name], _ = numbers.Parse(row.Cell(value), row.Line)
				}
				if people.Failed() {
					t.Fatal(people.Failure())
				}
			}
			want := map[string]float64{"100000": 1250.5, "Zoë": -1, "7": 2, "8": math.Inf(1)}
			if !reflect.DeepEqual(got, want) || people.Rows[0].Line != c.line {
				t.Errorf("%v from line %d; want %v from line %d", got, people.Rows[0].Line, want, c.line)
			}
		})
	}
}

func TestOneColumnOfNamesWithSpaces(t *testing.T) {
	people, err := load(t, "id\nAnn Lee\nBo Kim\n")
	if err != nil || len(people.Rows) != 2 || people.Rows[0].Cell(0) != "Ann Lee" {
		t.Fatalf("%+v, %v", people, err)
	}
}

func TestLoadRefuses(t *testing.T) {
	for text, want := range map[string]string{"\n": "is empty", "id,value\n1,2\n3,0,5\n": ":3: the row has 3 cells"} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || message.Remedy(err, message.Plain) == "" {
			t.Errorf("%q: %v; want %s", text, err, want)
		}
	}
}
