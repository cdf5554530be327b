package edgelist_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func TestEdgeLists(t *testing.T) { readtest.CheckAll(t, edgeLists) }

var edgeLists = []readtest.Fixture{
	{Name: "plain", Text: "1 2\n\n  2   3 \n", Want: "1-2 2-3"},
	{Name: "one edge", Text: "a b", Want: "a-b"},
	{Name: "forced direction", Text: "2 1\n2 3\n", Opts: graphio.Options{Direction: graphio.Directed}, Want: "2>1 2>3"},
	{Name: "tiny weights", Text: "1 2 1e-300\n2 3 2.5E+3\n", Want: "1-2=1e-300 2-3=2500"},
	{Name: "underflow", Text: "1 2 1\n2 3 1e-999\n", Fails: "2: weight"},
	{Name: "go syntax", Text: "1 2 1\n2 3 0x1p2\n", Fails: "2: weight"},
	{Name: "infinite", Text: "1 2 inf\n2 3 1\n", Fails: "1: weight +Inf is not a finite"},
	{Name: "nan first", Text: "a b NaN\nc d 1\n", Fails: "1: weight \"NaN\" is not a number"},
	{Name: "word first", Text: "a b high\nb c 1\n", Fails: "1: weight \"high\""},
	{Name: "signed", Text: "1 2 -1\n2 3 x\n", Opts: graphio.Options{Unweighted: true}, Want: "1-2 2-3", Warns: readtest.Warns("distrust into trust")},
	{Name: "some weights", Text: "a b\nb c 2\n", Want: "a-b=1 b-c=2", Warns: readtest.Warns("gave weight 1")},
	{Name: "zero", Text: "a b 0\nb c 2\n", Want: "b-c=2 a", Warns: readtest.Warns("weight 0")},
	{Name: "counted repeats", Text: "a b\na b\n", Opts: graphio.Options{SumRepeats: true}, Want: "a-b=2"},
	{Name: "lone names", Text: "z\n1 2\n7\n", Want: "1-2 7 z", Warns: readtest.Warns("2 lines with just one name")},
	{Name: "no pairs", Text: "a:b\nb:c\n", Fails: "no row has two cells"},
	{Name: "empty", Text: " \n\n", Fails: "is empty"},
	{Name: "only comments", Text: "# nothing here\n", Fails: "is empty"},
	{Name: "tabs", Text: "Ann Lee\tRoom 12\nRoom 12\tBo, Jr\n", Want: "Ann Lee-Room 12 Bo, Jr-Room 12"},
	{Name: "tabs and commas", Text: "Lee, A\tKim, B\nKim, B\tOz, C\n", Want: "Kim, B-Lee, A Kim, B-Oz, C"},
	{Name: "tabs and spaces", Text: "1 2\t5\n2\t3 4\n3 1\t2\n", Want: "1-2=5 1-3=2 2-3=4"},
	{Name: "one line with a tab", Text: "1 2\n2\t3\n3 4\n", Want: "1-2 2-3 3-4"},
	{Name: "one line with a space", Text: "1\t2\n2 3\n3\t4\n", Want: "1-2 2-3 3-4"},
	{Name: "gap between tabs", Text: "1\t2\t5\n2\t\t3\n", Fails: "2: the row has no target"},
	{Name: "names split by spaces", Text: "Ann Lee Bo Kim\nBo Kim Cy Oz\n", Fails: "if names hold spaces"},
	{Name: "quoted names", Text: "\"Lee, A\" \"Kim, B\" 2\n\"Kim, B\" Oz 3\n", Want: "Kim, B-Lee, A=2 Kim, B-Oz=3"},
	{Name: "commas in names", Text: "(0,0) (0,1)\n(0,1) (1,1)\n", Opts: graphio.Options{Separator: ' '}, Want: "(0,0)-(0,1) (0,1)-(1,1)"},
	{Name: "bracketed names", Text: "(0,0) (0,1)\n(0,1) (1,1)\n", Want: "(0,0)-(0,1) (0,1)-(1,1)"},
	{Name: "tuples", Text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {'weight': 2}\n", Want: "(0, 0)-(0, 1)=1 (0, 1)-(1, 1)=2", Warns: readtest.Warns("gave weight 1")},
	{Name: "commas", Text: "1,2,0.5\n2,3,2\n", Want: "1-2=0.5 2-3=2"},
	{Name: "commas and spaces", Text: "1, 2\n2, 3\n", Want: "1-2 2-3"},
	{Name: "spaced names and commas", Text: "Ann Lee,Bo Kim,2\nBo Kim,Cy Oz,3\n", Want: "Ann Lee-Bo Kim=2 Bo Kim-Cy Oz=3"},
	{Name: "rooms", Text: "Room 1,Room 2\nRoom 2,Room 3\n", Want: "Room 1-Room 2 Room 2-Room 3"},
	{Name: "spaces and decimal commas", Text: "a b 0,5\nb c 1,25\n", Want: "a-b=0.5 b-c=1.25"},
	{Name: "semicolons and decimal commas", Text: "1;2;0,5\n2;3;1,5\n", Want: "1-2=0.5 2-3=1.5"},
	{Name: "pipes", Text: "a b|c\nc|d\n", Want: "a b-c c-d"},
	{Name: "numpy", Text: "1.000000000000000000e+00 2.000000000000000000e+01\n0.000000000000000000e+00 1.000000000000000000e+00\n1.0e+00 3.0e+00\n",
		Want: "0-1 1-3 1-20", Warns: readtest.Warns("whole numbers")},
	{Name: "version numbers", Text: "1.0 1.1\n1.1 1.10\n1 1.0\n", Want: "1-1.0 1.0-1.1 1.1-1.10"},
	{Name: "hex ids", Text: "12e45 ab\nab 1e5\n", Want: "12e45-ab 1e5-ab"},
	{Name: "stray word", Text: "1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 8\n8 9\n9 1\nTotal 9\n",
		Want: "1-2 1-9 2-3 3-4 4-5 5-6 6-7 7-8 8-9 9-Total", Warns: readtest.Warns(`"Total" on line 10`)},

	{Name: "SNAP", Text: "# Directed graph: x\n# not undirected\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n2\t1\n2\t3\n", Want: "2>1 2>3"},
	{Name: "SNAP undirected", Text: "# Undirected graph: directed.txt\n2\t1\n", Want: "1-2"},
	{Name: "SNAP cut short", Text: "# Nodes: 3 Edges: 5\n1 2\n", Want: "1-2", Warns: readtest.Warns("declares 5 edges")},
	{Name: "SNAP signs", Text: "# FromNodeId\tToNodeId\tSign\n1\t2\t1\n2\t3\t-1\n", Fails: "3: weight -1 is negative"},
	{Name: "redirected", Text: "# redirected pages, directed by no one\n2 1\n", Want: "1-2"},
	{Name: "directed false", Text: "% directed: false\n2 1\n", Want: "1-2"},
	{Name: "free text", Text: "% this graph is directed\n2 1\n", Want: "2>1", Warns: readtest.Warns("comment on line 1")},
	{Name: "KONECT", Text: "% asym posweighted\n% 2 3 3\n1 2  3 1600000000\n2 3 .5 1600000001\n", Want: "1>2=3 2>3=0.5", Warns: readtest.Warns("times")},
	{Name: "KONECT filler", Text: "% sym unweighted\n1 2 1\n2 3 1\n", Want: "1-2 2-3"},
	{Name: "KONECT bip", Text: "% bip unweighted\n1 1\n2 1\n", Want: "1-b:1 2-b:1", Warns: readtest.Warns("two-mode")},
	{Name: "dicts", Text: "a b {'kind': \"x, 'weight': 9\", 'weight': 2}\nb c {'weight':np.float64(0.5), 'd': {'weight': 7}}\n", Want: "a-b=2 b-c=0.5"},
	{Name: "empty dicts", Text: "a b {}\nb c {'k': 1, 'j': 2}\n", Want: "a-b b-c"},
	{Name: "dicts and commas", Text: "a,b,{'k': 1, 'weight': 2}\nb,c,{'weight': 3}\n", Want: "a-b=2 b-c=3"},
	{Name: "dict key", Text: "a b {'n': 4, 'weight': 2}\n", Opts: graphio.Options{WeightColumn: "n"}, Want: "a-b=4"},
	{Name: "dict key absent", Text: "a b {'weight': 2}\n", Opts: graphio.Options{WeightColumn: "n"}, Fails: `attribute "n"`},

	{Name: "Unix times", Text: "1 2 1600000000\n2 3 1500000000.5\n", Want: "1-2 2-3", Warns: readtest.Warns("looks like times")},
	{Name: "milliseconds", Text: "1 2 1600000000000\n2 3 1500000000000\n", Want: "1-2 2-3", Warns: readtest.Warns("looks like times")},
	{Name: "dates", Text: "a,b,2024-01-31\nb,c,1/2/2024 10:00\n", Want: "a-b b-c", Warns: readtest.Warns("looks like times")},
	{Name: "times as weights", Text: "1 2 1600000000\n", Opts: graphio.Options{WeightColumn: "3"}, Want: "1-2=1.6e+09"},
	{Name: "named in a comment", Text: "# source target weight\n1 2 1600000000\n", Want: "1-2=1.6e+09"},
	{Name: "time in a comment", Text: "# source, target, time\n1,2,5\n2,3,4\n", Want: "1-2 2-3", Warns: readtest.Warns("times")},
	{Name: "reversed in a comment", Text: "#target source\n1 2\n", Opts: graphio.Options{Direction: graphio.Directed}, Want: "2>1"},
	{Name: "rising", Text: "1 2 1\n2 3 2\n3 4 3\n4 5 5\n5 1 5\n1 3 8\n2 4 9\n3 5 9\n4 1 12\n5 2 20\n", Fails: "never falls"},
	{Name: "sorts of tie", Text: "a b kin\nb c kin\n", Want: "a-b b-c", Warns: readtest.Warns("holds words")},
	{Name: "adjacency lists", Text: "0 1 2 3 4\n1 2 3\n2 4\n3\n", Fails: "format=adjlist"},
	{Name: "a.adjlist", Text: "#-c\n# GMT\n0 1 2\n1 2\n3\n", Want: "0-1 0-2 1-2 3"},
	{Name: "networkx adjacency lists", Text: "#a.py\n# GMT Fri Mar  1 10:00:00 2024\n# \n0 1 2\n1 2\n2\n", Want: "0-1 0-2 1-2"},
	{Name: "multiline.adjlist", Text: "a 1\nb {'weight': 2}\nb 0\n", Fails: "2: is networkx's multiline"},
	{Name: "colons", Text: "1: 2 3\n2: 3\n", Want: "1-2 1-3 2-3"},
	{Name: "colons.adjlist", Text: "1: 2 3\n2: 3\n4:\n", Want: "1-2 1-3 2-3 4"},
	{Name: "Python list", Text: "[(1, 2), (2, 3)]\n", Fails: "Python list"},
	{Name: "Trivial Graph Format", Text: "1 Ann\n2 Bo\n#\n1 2\n", Fails: "Trivial Graph Format"},
	{Name: "attribute like a weight", Text: "a b {'count': 2}\n", Want: "a-b", Warns: readtest.Warns(`weight-column="count"`)},
	{Name: "size line", Text: "4 4 2\n1 2\n2 3\n", Want: "1-2 2-3 4", Warns: readtest.Warns("size line")},
	{Name: "not a size line", Text: "4 4 7\n1 2 1\n2 3 2\n", Want: "1-2=1 2-3=2 4 4@7", Warns: readtest.Warns("self-loop")},
	{Name: "size line from zero", Text: "3 3 2\n0 1\n1 2\n", Want: "0-1 1-2", Warns: readtest.Warns("size line")},
	{Name: "not METIS", Text: "2 1\n1 2\n", Want: "1-2"},
	{Name: "row numbers", Text: "0,a,b\n1,b,c\n2,c,d\n", Want: "a-b b-c c-d", Warns: readtest.Warns("row numbers")},
	{Name: "empty first column", Text: ",1,2\n,2,3\n", Want: "1-2 2-3", Warns: readtest.Warns("column 1 is empty")},
	{Name: "title and no header", Text: "My ties\n\na\tb\nb\tc\n", Want: "a-b b-c", Warns: readtest.Warns("title")},
	{Name: "KONECT large weights", Text: "% sym posweighted\n1 2 1600000000\n", Want: "1-2=1.6e+09"},
	{Name: "counts first", Text: "4 5\n0 1\n0 2\n0 3\n1 2\n2 3\n", Want: "0-1 0-2 0-3 1-2 2-3", Warns: readtest.Warns("numbers of nodes and edges")},
	{Name: "counts, and a node without ties", Text: "5 3\n1 2 0.5\n2 3 1\n3 4 2\n", Want: "1-2=0.5 2-3=1 3-4=2 5", Warns: readtest.Warns("numbers of nodes and edges")},
	{Name: "counts above names", Text: "4 3\na b\nb c\nb d\n", Want: "a-b b-c b-d", Warns: readtest.Warns("numbers of nodes and edges")},
	{Name: "counts of edges listed both ways", Text: "4 2\n0 1\n1 0\n3 1\n1 3\n", Want: "0-1 1-3 2", Warns: readtest.Warns("numbers of nodes and edges")},
	{Name: "a path downwards", Text: "5 4\n4 3\n3 2\n2 1\n1 0\n", Want: "0-1 1-2 2-3 3-4 4-5", Warns: readtest.Warns("header=yes")},
	{Name: "only the edges fit", Text: "2 3\n5 6\n6 7\n7 2\n", Want: "2-3 2-7 5-6 6-7"},
	{Name: "contacts with classes", Text: "20 1 2 7 7\n20 2 3 7 8\n40 1 2 7 7\n60 3 1 8 7\n80 1 2 7 7\n120 2 3 7 8\n", Want: "1-2 1-3 2-3",
		Warns: readtest.Warns("column 1 as times", "repeated")},
	{Name: "contacts by name", Text: "2024-03-01 a b\n2024-03-01 b c\n2024-03-02 c a\n", Want: "a-b a-c b-c", Warns: readtest.Warns("column 1 as times")},
	{Name: "sorted weighted edges", Text: "10 20 30\n20 30 10\n30 40 20\n40 50 30\n50 10 40\n", Want: "10-20=30 10-50=40 20-30=10 30-40=20 40-50=30"},
	{Name: "counts skipped", Text: "4 5\n0 1\n0 2\n0 3\n1 2\n2 3\n", Opts: graphio.Options{Header: graphio.Yes}, Want: "0-1 0-2 0-3 1-2 2-3"},

	{Name: "marks inside names", Text: "C# a%b\na%b http://x/#y\n", Want: "C#-a%b a%b-http://x/#y"},
	{Name: "hashtags", Text: "a #x\n#x #y\n# a real comment\n", Want: "#x-#y #x-a", Warns: readtest.Warns("as an edge")},
	{Name: "only hashtags", Text: "#x #y\n#y #z\n", Want: "#x-#y #y-#z", Warns: readtest.Warns("as an edge")},
	{Name: "hashtags as comments", Text: "a b\n#x #y\n", Opts: graphio.Options{Comments: graphio.Yes}, Want: "a-b"},
	{Name: "edge commented out", Text: "1 2\n#2 3\n#the end\n", Want: "1-2", Warns: readtest.Warns("line 2")},
	{Name: "remarks", Text: "# say \"hi\n1 2 # first\n2 3 #second one\n", Want: "1-2 2-3"},
	{Name: "words above numbers", Text: "caller called\n1 2\n", Want: "1-2", Warns: readtest.Warns("line 1 as a header")},
	{Name: "header refused", Text: "caller called\n1 2\n", Opts: graphio.Options{Header: graphio.No}, Want: "1-2 called-caller"},
	{Name: "title", Text: "Links from papers to authors\n1 2\n2 3\n", Want: "1-2 2-3", Warns: readtest.Warns("title")},
	{Name: "names like a header", Text: "from to\nto be\nbe from\n", Want: "be-from be-to from-to"},
	{Name: "pair apart", Text: "x y\na b\nb c\n", Want: "a-b b-c x-y", Warns: readtest.Warns("as a tie")},
	{Name: "lookalikes", Text: "Ann Bo\nann Bo\n", Want: "Ann-Bo Bo-ann", Warns: readtest.Warns("differ only in case")},
	{Name: "web page", Text: "<!DOCTYPE html>\n<html lang=en>\n", Fails: "web page"},
	{Name: "DIMACS", Text: "c hello\np edge 2 1\ne 1 2\n", Fails: "DIMACS"},
	{Name: "binary", Text: "\x01\x02\x03 \x04\x05\n", Fails: "binary"},
	{Name: "Windows-1252 bytes", Text: "Zo\xeb \x8aime\n", Opts: readtest.Western, Want: "Zoë-Šime"},
	{Name: "UTF-16 bytes", Text: "\xfe\xff\x00a\x00 \x01\x60", Want: "a-Š"},
}

// TestLongLists crosses from the sample into the parallel parser and back, many times.
func TestLongLists(t *testing.T) {
	const rows = 60_000
	for _, layout := range []struct{ header, row, odd string }{
		{"", "%d %d\n", "# a comment\n"},
		{"source,target\r\n", "%d,%d\r\n", ",\r\n"},
		{"", "%d\t%d\t0.5\n", "\n"},
		{"from,to,id\n", "%d,%d,7\n", "\n"},
		{"from;to;weight\n", "%d;%d;0,5\n", "\n"},
		{fmt.Sprintf("%%%%MatrixMarket matrix coordinate real symmetric\n%d %[1]d %d\n", rows+1, rows), "%d %d 0.5\n", "%\n"},
	} {
		var text strings.Builder
		text.WriteString(layout.header)
		for i := 1; i <= rows; i++ {
			fmt.Fprintf(&text, layout.row, i, i+1)
			if i%7001 == 0 {
				text.WriteString(layout.odd)
			}
		}
		g, notes, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "long", graphio.Options{})
		if err != nil || g.Nodes() != rows+1 || g.Edges() != rows || len(readtest.Said(notes)) > 0 {
			t.Fatalf("%q: %v, %v", layout.row, notes, err)
		}
		if want := map[bool]float64{true: 1, false: 2}[g.Weighted()]; g.Strength(rows-1) != want {
			t.Errorf("%q: strength %v, want %v", layout.row, g.Strength(rows-1), want)
		}
		if g.Weighted() {
			bad := strings.NewReplacer("%d", "1", "0.5", "-1", "0,5", "-1").Replace(layout.row)
			line := strings.Count(text.String(), "\n") + 1
			readtest.Fixture{Text: text.String() + bad, Fails: fmt.Sprint(line, ": weight -1 is negative")}.Check(t)
		}
	}
}

func TestFirstRowRecursAfterTheSample(t *testing.T) {
	text := "x,y\n" + strings.Repeat("a,b\n", 2000)
	readtest.Fixture{Text: text, Fails: "may be a header or a tie"}.Check(t)
	readtest.Fixture{Text: text + "b,x\n", Want: "a-b b-x x-y", Warns: readtest.Warns("repeated")}.Check(t)
}

// At the top of a sorted list the sources have more in common with small weights than with the targets.
func TestEndsAreNotChosenFromTheTopAlone(t *testing.T) {
	var text strings.Builder
	text.WriteString("a,b,w\n")
	const people = 4000
	for i := range 4 * people {
		fmt.Fprintf(&text, "%d,%d,%d\n", i/4, (i/4+1000+i%4)%people, 1+i%9)
	}
	g, _, err := graphio.Read(t.Context(), strings.NewReader(text.String()), "sorted.csv", graphio.Options{})
	if err != nil || g.Edges() != 4*people {
		t.Fatal(g, err)
	}
}

func FuzzAdjacencyList(f *testing.F) { readtest.Fuzz(f, "adjlist", edgeLists) }
