package nodetable_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/testkit/readtest"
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
	{name: "workbook", text: readtest.Workbook("Ties", "from,to\na,b", "People", "id,value\na,0.25"), want: "id [a] value [0.25]"},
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
	readtest.Must(0, os.WriteFile(path, []byte(text), 0o600))
	people, _, err := graphio.ReadNodes(t.Context(), path, graphio.NodeOptions{Columns: columns})
	if _, ours := errors.AsType[*graphio.ParseError](err); err != nil && (!ours && message.Asked(err) == nil || message.Remedy(err, message.Plain) == "") {
		t.Fatalf("error without a position or remedy: %v", err)
	}
	return people, err
}

func TestNodeTables(t *testing.T) {
	for _, c := range nodeTables {
		t.Run(c.name, func(t *testing.T) {
			people, err := readNodeText(t, c.text, c.columns)
			if err != nil {
				if c.fails == "" || !strings.Contains(err.Error(), c.fails) {
					t.Errorf("refused with %q; want %q", err, c.fails+c.want)
				}
			} else if got := readtest.DescribeNodes(people); got != c.want {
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

func TestBothFilesDescribePeople(t *testing.T) {
	const villages = "village,id,net1,view,cost/ 1,1,2,5,99/ 1,2,1,-9,0/ 2,1,2,2,7/ 2,2,1,1,8"
	const graphML = `<graphml><key id="k" for="node" attr.name="cost"/><graph><node id="a"><data key="k">4</data></node></graph></graphml>`
	views := graphio.NodeOptions{Columns: map[string]string{"innate": "view", "value": "homes"}, Scale: graphio.Scale{Low: 1, High: 5}}
	for _, c := range []struct {
		network, nodes string
		opts           graphio.NodeOptions
		want           string // each table, or the refusal
	}{
		{villages, "Village,id,homes/ 2,1,3/ 1,1/2,4", views,
			"id [1/1 1/2 2/1 2/2] cost [NaN 0 7 8] innate [1 NaN -0.5 -1] other [village] [[1 1 2 2]] | id [2/1 1/2] value [3 4] other [Village] [[2 1]]"},
		{villages, "id,homes/ 1,3", views, `has no column "village"`},
		{villages, "", views, `no column is headed "homes"`},
		{villages, "", graphio.NodeOptions{Columns: map[string]string{"innate": "view"}}, "`scale=1:5`"},
		{villages, "", graphio.NodeOptions{Scale: graphio.Scale{Low: 1, High: 5}}, "no column holds them"},
		{graphML, "", graphio.NodeOptions{}, "id [a] other [cost] [[4]]"},
		{graphML, "", graphio.NodeOptions{Columns: map[string]string{"cost": "cost"}}, "id [a] cost [4]"},
		{graphML, "", graphio.NodeOptions{Columns: map[string]string{"innate": "cost"}}, `cost "4" of node "a" is out of range`},
	} {
		missing := map[string]string{villages: "0,-9\ncost=99"}[c.network]
		network, err := graphio.ReadNetwork(t.Context(), readtest.Saved(t, "ties", c.network), readtest.Saved(t, "people.csv", c.nodes), graphio.Options{Missing: missing}, c.opts)
		var got []string
		if err != nil {
			got = []string{readtest.OutcomeOf(err)}
		} else {
			for _, table := range network.Tables {
				got = append(got, readtest.DescribeNodes(table))
			}
		}
		if text := strings.Join(got, " | "); text != c.want && (err == nil || !strings.Contains(text, c.want)) {
			t.Errorf("%.20s with %q: %s; want %s", c.network, c.nodes, text, c.want)
		}
	}
}

func TestRolesByHeadingAreNoted(t *testing.T) {
	path := readtest.Saved(t, "survey.csv", "id,f1,cost,innate/ 1,2,5,-0.5/ 2,1,4,0")
	for want, columns := range map[string]map[string]string{"assumed-role assumed-role": nil, "": {"cost": "cost", "innate": ""}} {
		network := readtest.Must(graphio.ReadNetwork(t.Context(), path, "", graphio.Options{Names: "f1"}, graphio.NodeOptions{Columns: columns}))
		if got, _ := readtest.CodesOf(network.Notes.Coded, nil); got != want {
			t.Errorf("with %v the notes are %q; want %q", columns, got, want)
		}
	}
}
