package table

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

func load(t *testing.T, text string) (*Table, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "nodes.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(t.Context(), path, Options{Known: []string{"id", "value", "cost"}, Encoding: "windows-1252"})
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
			table, err := load(t, c.text)
			if err != nil {
				t.Fatal(err)
			}
			id, value := table.Column("id"), table.Column("worth", "value")
			ids, numbers, got := table.IDs(id), table.Numbers(value), map[string]float64{}
			for _, row := range table.Rows {
				name := ids.Clean(row.Cell(id), row.Line)
				if got[name] = -1; !Missing(row.Cell(value)) {
					got[name], _ = numbers.Parse(row.Cell(value), row.Line)
				}
				if table.Failed() {
					t.Fatal(table.Failure())
				}
			}
			want := map[string]float64{"100000": 1250.5, "Zoë": -1, "7": 2, "8": math.Inf(1)}
			if !reflect.DeepEqual(got, want) || table.Rows[0].Line != c.line {
				t.Errorf("%v from line %d; want %v from line %d", got, table.Rows[0].Line, want, c.line)
			}
		})
	}
}

func TestOneColumnOfNamesWithSpaces(t *testing.T) {
	table, err := load(t, "id\nAnn Lee\nBo Kim\n")
	if err != nil || len(table.Rows) != 2 || table.Rows[0].Cell(0) != "Ann Lee" {
		t.Fatalf("%+v, %v", table, err)
	}
}

func TestLoadRefuses(t *testing.T) {
	for text, want := range map[string]string{"\n": "is empty", "id,value\n1,2\n3,0,5\n": ":3: the row has 3 cells"} {
		if _, err := load(t, text); err == nil || !strings.Contains(err.Error(), want) || message.Remedy(err, message.Plain) == "" {
			t.Errorf("%q: %v; want %s", text, err, want)
		}
	}
}

// A mark that the sample left open is settled by a later cell, unless a guess rests on it.
func TestLateDecimalMark(t *testing.T) {
	for cells, want := range map[string]string{"2 0,5 1,250": "[2 0.5 1.25]", "1.250 0,5": "refused", "0.5 1,25": "refused", "nan": "refused"} {
		numbers := (&Table{Log: &input.Log{}, Separator: '\t'}).Numbers(0)
		var values []float64
		got := ""
		for cell := range strings.FieldsSeq(cells) {
			value, ok := numbers.Parse(cell, 1)
			values = append(values, value)
			got = fmt.Sprint(values)
			if !ok || numbers.table.Failed() {
				got = "refused"
			}
		}
		if got != want {
			t.Errorf("%s: %s; want %s", cells, got, want)
		}
	}
}

func TestScannerReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[ab"\\,;#]([ab"\\,;\n\t ]{0,3}[ab",;])?`)
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 4), 1, 4).Draw(t, "rows")
		separator := rapid.SampledFrom([]byte(",;\t")).Draw(t, "separator")
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rune(separator)
		if err := w.WriteAll(append([][]string{{"x", "y"}}, want...)); err != nil {
			t.Fatal(err)
		}
		table := &Table{Log: &input.Log{}}
		table.source = &scanner{log: table.Log, lines: input.LinesOf([]byte(text.String())), separator: separator}
		table.sample(10)
		rows, err := table.Rows, table.Failure()
		var got [][]string
		for _, row := range rows[1:] {
			got = append(got, row.Cells)
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%q gives %q, %v", text.String(), got, err)
		}
	})
}

// FuzzCell checks the readers of single cells against strconv.
func FuzzCell(f *testing.F) {
	for _, seed := range []string{"7.0", "1e+05", "1,250", "1.234,5", "1 000", "-0,5", "1.45032E+18", "１２", "'=x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		table := &Table{Log: &input.Log{}, Separator: ',', Rows: []Row{{Cells: []string{cell}}, {Cells: []string{"1"}}}}
		want, notPlain := strconv.ParseFloat(cell, 64)
		got, ok := table.Numbers(0).Parse(cell, 1)
		if ok && (math.IsNaN(got) || notPlain == nil && got != want) {
			t.Fatalf("number %q read as %v", cell, got)
		}
		id := table.IDs(0).Clean(cell, 1)
		if value, _ := strconv.ParseFloat(id, 64); !table.Failed() && id != "" && notPlain == nil && value != want {
			t.Fatalf("id %q read as %q", cell, id)
		}
	})
}

func TestHalfFloats(t *testing.T) {
	for bits, want := range map[uint16]float64{0x3c00: 1, 0xc100: -2.5, 0x7bff: 65504, 0x0001: 0x1p-24, 0: 0} {
		if got := halfFloat(bits); got != want {
			t.Errorf("%#x is %v; want %v", bits, got, want)
		}
	}
}
