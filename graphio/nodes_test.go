package graphio

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
)

var nodeTables = []struct {
	name, text  string
	columns     map[string]string
	want, fails string
}{
	{name: "every column", text: "ID,Label,Value,Cost,Stubbornness,Innate,Eligible,Opponent,Ours,Ward\n007,Ann,2,3,inf,-0.5,no,yes,x,North\n7,,,,,,,,,\n",
		want: "id [007 7] label [Ann ] value [2 NaN] cost [3 NaN] stubbornness [+Inf NaN] innate [-0.5 NaN] " +
			"eligible [false true] opponent [true false] ours [true false] other [Ward] [[North ]]"},
	{name: "German Excel", text: "Haushalte 2024;;\n;;\nName;Cost;Eligible\nZoë;1.200,50 €;FALSCH\n", want: "id [Zoë] cost [1200.5] eligible [false]"},
	{name: "guarded formulas", text: "id,label,'=team\n'=a,'@b,'+c\n", want: "id [=a] label [@b] other [=team] [[+c]]"},
	{name: "percentages", text: "id,innate\na,-25%\n", want: "id [a] innate [-0.25]"},
	{name: "workbook", text: workbook("Ties", "from,to\na,b", "People", "id,value\na,0.25"), want: "id [a] value [0.25]"},
	{name: "own headings", text: "Who,Homes,value\na,4,high\n", columns: map[string]string{"id": "who", "value": "homes"},
		want: "id [a] value [4] other [value] [[high]]"},
	{name: "unused column", text: "id,cost\na,high\n", columns: map[string]string{"cost": ""}, want: "id [a] other [cost] [[high]]"},
	{name: "chances", text: "id,opponent\na,25%\nb,yes\nc,\n", want: "id [a b c] opponent [false true false] chance [0.25 1 NaN]"},
	{name: "roles that must be asked for", text: "id,accepts,susceptibility\na,often,2\n", want: "id [a] other [accepts susceptibility] [[often] [2]]"},
	{name: "roles that were asked for", text: "id,accepts,open\na,no,0.5\nb,0.8,\n", columns: map[string]string{"accepts": "accepts", "susceptibility": "open"},
		want: "id [a b] accepts [0 0.8] susceptibility [0.5 NaN]"},
	{name: "questions under the header", text: "id,cost,value\nWho are you?,What is your fee?,Homes\na,1,2\n", want: "id [a] value [2] cost [1]"},
	{name: "a firm named Total", text: "id,cost\na,1\nb,2\nTotal,9\n", want: "id [a b Total] cost [1 2 9]"},

	{name: "no chance", text: "id,opponent\na,2\n", fails: `:2: opponent "2" is out of range`},
	{name: "ties", text: "source,target\na,b\n", fails: "is a table of ties"},
	{name: "ties under other headings", text: "name,friend\na,b\na,c\nb,a\n", fails: `id "a" is already on line 2`},
	{name: "ties with ids", text: "id,source,target\n1,a,b\n2,b,c\n3,c,a\n", fails: "is a table of ties"},
	{name: "totals", text: "id,cost\na,1\nb,\nc,2\nTotal,3\n", fails: `:5: the row "Total" adds up`},
	{name: "repeated id", text: "id\na\nb\na\n", fails: `:4: id "a" is already on line 2`},
	{name: "no id", text: "id,cost\n,1\n", fails: ":2: the row has no id"},
	{name: "no id column", text: "who,cost\na,1\n", fails: "has no column id"},
	{name: "absent heading", text: "id\na\n", columns: map[string]string{"cost": "fee"}, fails: `no column is headed "fee"`},
	{name: "heading twice", text: "id,cost,Cost\na,1,2\n", fails: "two columns"},
	{name: "out of range", text: "id,innate\na,5\n", fails: `:2: innate "5" is out of range`},
	{name: "word", text: "id,cost\na,free\n", fails: `:2: cost "free" is not a number`},
	{name: "maybe", text: "id,eligible\na,maybe\n", fails: ":2: eligible"},
	{name: "shifted", text: "id,cost\na,1,5\n", fails: ":2: the row has 3 cells"},
	{name: "header only", text: "id,cost\n", fails: "no rows"},
}

func readNodeText(t *testing.T, text string, columns map[string]string) (*graph.NodeTable, error) {
	path := filepath.Join(t.TempDir(), "people.csv")
	must(0, os.WriteFile(path, []byte(text), 0o600))
	people, _, err := ReadNodes(t.Context(), path, NodeOptions{Columns: columns})
	if _, ours := errors.AsType[*ParseError](err); err != nil && (!ours && message.Asked(err) == nil || message.Remedy(err, message.Plain) == "") {
		t.Fatalf("error without a position or remedy: %v", err)
	}
	return people, err
}

// describeNodes lists the columns that the table fills.
func describeNodes(p *graph.NodeTable) string {
	var parts []string
	for i, column := range []any{p.IDs, p.Labels, p.Value, p.Cost, p.Stubbornness, p.Innate, p.Eligible, p.Opponent, p.Ours, p.Accepts, p.Susceptibility} {
		if text := fmt.Sprint(column); text != "[]" {
			parts = append(parts, NodeColumns()[i], text)
		}
	}
	if p.OpponentChance != nil {
		parts = append(parts, "chance", fmt.Sprint(p.OpponentChance))
	}
	if p.Headings != nil {
		parts = append(parts, "other", fmt.Sprint(p.Headings, p.Other))
	}
	return strings.Join(parts, " ")
}

func TestNodeTables(t *testing.T) {
	for _, c := range nodeTables {
		t.Run(c.name, func(t *testing.T) {
			people, err := readNodeText(t, c.text, c.columns)
			if err != nil {
				if c.fails == "" || !strings.Contains(err.Error(), c.fails) {
					t.Errorf("refused with %q; want %q", err, c.fails+c.want)
				}
			} else if got := describeNodes(people); got != c.want {
				t.Errorf("read %s; want %s", got, c.fails+c.want)
			}
		})
	}
}

func FuzzNodeTable(f *testing.F) {
	for _, c := range nodeTables {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		people, err := readNodeText(t, text, nil)
		if err != nil {
			return
		}
		for _, column := range [][]float64{people.Value, people.Cost} {
			if column != nil && len(column) != len(people.IDs) {
				t.Fatalf("%d numbers for %d people", len(column), len(people.IDs))
			}
			for _, x := range column {
				if x < 0 || math.IsInf(x, 0) {
					t.Fatalf("accepted %v", x)
				}
			}
		}
	})
}
