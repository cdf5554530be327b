package graphio

import (
	"fmt"
	"strings"
	"testing"
)

func TestEdgeLists(t *testing.T) { checkAll(t, edgeLists) }

var edgeLists = []fixture{
	{name: "plain", text: "1 2\n\n  2   3 \n", want: "1-2 2-3"},
	{name: "one edge", text: "a b", want: "a-b"},
	{name: "forced direction", text: "2 1\n2 3\n", opts: Options{Direction: Directed}, want: "2>1 2>3"},
	{name: "tiny weights", text: "1 2 1e-300\n2 3 2.5E+3\n", want: "1-2=1e-300 2-3=2500"},
	{name: "underflow", text: "1 2 1\n2 3 1e-999\n", fails: "2: weight"},
	{name: "go syntax", text: "1 2 1\n2 3 0x1p2\n", fails: "2: weight"},
	{name: "infinite", text: "1 2 inf\n2 3 1\n", fails: "1: weight \"inf\" is infinite"},
	{name: "nan first", text: "a b NaN\nc d 1\n", fails: "1: weight \"NaN\" is not a number"},
	{name: "word first", text: "a b high\nb c 1\n", fails: "1: weight \"high\""},
	{name: "signed", text: "1 2 -1\n2 3 x\n", opts: Options{Unweighted: true}, want: "1-2 2-3", warns: warns("distrust into trust")},
	{name: "some weights", text: "a b\nb c 2\n", want: "a-b=1 b-c=2", warns: warns("gave weight 1")},
	{name: "zero", text: "a b 0\nb c 2\n", want: "b-c=2 a", warns: warns("weight 0")},
	{name: "counted repeats", text: "a b\na b\n", opts: Options{SumRepeats: true}, want: "a-b=2"},
	{name: "lone names", text: "z\n1 2\n7\n", want: "1-2 7 z", warns: warns("2 lines with just one name")},
	{name: "no pairs", text: "a:b\nb:c\n", fails: "no row has two cells"},
	{name: "empty", text: " \n\n", fails: "is empty"},
	{name: "only comments", text: "# nothing here\n", fails: "is empty"},
	{name: "tabs", text: "Ann Lee\tRoom 12\nRoom 12\tBo, Jr\n", want: "Ann Lee-Room 12 Bo, Jr-Room 12"},
	{name: "tabs and commas", text: "Lee, A\tKim, B\nKim, B\tOz, C\n", want: "Kim, B-Lee, A Kim, B-Oz, C"},
	{name: "tabs and spaces", text: "1 2\t5\n2\t3 4\n3 1\t2\n", want: "1-2=5 1-3=2 2-3=4"},
	{name: "one line with a tab", text: "1 2\n2\t3\n3 4\n", want: "1-2 2-3 3-4"},
	{name: "one line with a space", text: "1\t2\n2 3\n3\t4\n", want: "1-2 2-3 3-4"},
	{name: "gap between tabs", text: "1\t2\t5\n2\t\t3\n", fails: "2: the row has no target"},
	{name: "names split by spaces", text: "Ann Lee Bo Kim\nBo Kim Cy Oz\n", fails: "if names hold spaces"},
	{name: "quoted names", text: "\"Lee, A\" \"Kim, B\" 2\n\"Kim, B\" Oz 3\n", want: "Kim, B-Lee, A=2 Kim, B-Oz=3"},
	{name: "commas in names", text: "(0,0) (0,1)\n(0,1) (1,1)\n", opts: Options{Separator: ' '}, want: "(0,0)-(0,1) (0,1)-(1,1)"},
	{name: "bracketed names", text: "(0,0) (0,1)\n(0,1) (1,1)\n", want: "(0,0)-(0,1) (0,1)-(1,1)"},
	{name: "tuples", text: "(0, 0) (0, 1) {}\n(0, 1) (1, 1) {'weight': 2}\n", want: "(0, 0)-(0, 1)=1 (0, 1)-(1, 1)=2", warns: warns("gave weight 1")},
	{name: "commas", text: "1,2,0.5\n2,3,2\n", want: "1-2=0.5 2-3=2"},
	{name: "commas and spaces", text: "1, 2\n2, 3\n", want: "1-2 2-3"},
	{name: "spaced names and commas", text: "Ann Lee,Bo Kim,2\nBo Kim,Cy Oz,3\n", want: "Ann Lee-Bo Kim=2 Bo Kim-Cy Oz=3"},
	{name: "rooms", text: "Room 1,Room 2\nRoom 2,Room 3\n", want: "Room 1-Room 2 Room 2-Room 3"},
	{name: "spaces and decimal commas", text: "a b 0,5\nb c 1,25\n", want: "a-b=0.5 b-c=1.25"},
	{name: "semicolons and decimal commas", text: "1;2;0,5\n2;3;1,5\n", want: "1-2=0.5 2-3=1.5"},
	{name: "pipes", text: "a b|c\nc|d\n", want: "a b-c c-d"},
	{name: "numpy", text: "1.000000000000000000e+00 2.000000000000000000e+01\n0.000000000000000000e+00 1.000000000000000000e+00\n1.0e+00 3.0e+00\n",
		want: "0-1 1-3 1-20", warns: warns("whole numbers")},
	{name: "version numbers", text: "1.0 1.1\n1.1 1.10\n1 1.0\n", want: "1-1.0 1.0-1.1 1.1-1.10"},
	{name: "hex ids", text: "12e45 ab\nab 1e5\n", want: "12e45-ab 1e5-ab"},
	{name: "stray word", text: "1 2\n2 3\n3 4\n4 5\n5 6\n6 7\n7 8\n8 9\n9 1\nTotal 9\n",
		want: "1-2 1-9 2-3 3-4 4-5 5-6 6-7 7-8 8-9 9-Total", warns: warns(`"Total" on line 10`)},

	{name: "SNAP", text: "# Directed graph: x\n# not undirected\n# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n2\t1\n2\t3\n", want: "2>1 2>3"},
	{name: "SNAP undirected", text: "# Undirected graph: directed.txt\n2\t1\n", want: "1-2"},
	{name: "SNAP cut short", text: "# Nodes: 3 Edges: 5\n1 2\n", want: "1-2", warns: warns("declares 5 edges")},
	{name: "SNAP signs", text: "# FromNodeId\tToNodeId\tSign\n1\t2\t1\n2\t3\t-1\n", fails: "3: weight -1 is negative"},
	{name: "redirected", text: "# redirected pages, directed by no one\n2 1\n", want: "1-2"},
	{name: "directed false", text: "% directed: false\n2 1\n", want: "1-2"},
	{name: "free text", text: "% this graph is directed\n2 1\n", want: "2>1", warns: warns("comment on line 1")},
	{name: "KONECT", text: "% asym posweighted\n% 2 3 3\n1 2  3 1600000000\n2 3 .5 1600000001\n", want: "1>2=3 2>3=0.5", warns: warns("times")},
	{name: "KONECT filler", text: "% sym unweighted\n1 2 1\n2 3 1\n", want: "1-2 2-3"},
	{name: "KONECT bip", text: "% bip unweighted\n1 1\n2 1\n", want: "1-b:1 2-b:1", warns: warns("two-mode")},
	{name: "dicts", text: "a b {'kind': \"x, 'weight': 9\", 'weight': 2}\nb c {'weight':np.float64(0.5), 'd': {'weight': 7}}\n", want: "a-b=2 b-c=0.5"},
	{name: "empty dicts", text: "a b {}\nb c {'k': 1, 'j': 2}\n", want: "a-b b-c"},
	{name: "dicts and commas", text: "a,b,{'k': 1, 'weight': 2}\nb,c,{'weight': 3}\n", want: "a-b=2 b-c=3"},
	{name: "dict key", text: "a b {'n': 4, 'weight': 2}\n", opts: Options{WeightColumn: "n"}, want: "a-b=4"},
	{name: "dict key absent", text: "a b {'weight': 2}\n", opts: Options{WeightColumn: "n"}, fails: `attribute "n"`},

	{name: "Unix times", text: "1 2 1600000000\n2 3 1500000000.5\n", want: "1-2 2-3", warns: warns("looks like times")},
	{name: "milliseconds", text: "1 2 1600000000000\n2 3 1500000000000\n", want: "1-2 2-3", warns: warns("looks like times")},
	{name: "dates", text: "a,b,2024-01-31\nb,c,1/2/2024 10:00\n", want: "a-b b-c", warns: warns("looks like times")},
	{name: "times as weights", text: "1 2 1600000000\n", opts: Options{WeightColumn: "3"}, want: "1-2=1.6e+09"},
	{name: "named in a comment", text: "# source target weight\n1 2 1600000000\n", want: "1-2=1.6e+09"},
	{name: "time in a comment", text: "# source, target, time\n1,2,5\n2,3,4\n", want: "1-2 2-3", warns: warns("times")},
	{name: "reversed in a comment", text: "#target source\n1 2\n", opts: Options{Direction: Directed}, want: "2>1"},
	{name: "rising", text: "1 2 1\n2 3 2\n3 4 3\n4 5 5\n5 1 5\n1 3 8\n2 4 9\n3 5 9\n4 1 12\n5 2 20\n", fails: "never falls"},
	{name: "sorts of tie", text: "a b kin\nb c kin\n", want: "a-b b-c", warns: warns("holds words")},
	{name: "adjacency lists", text: "0 1 2 3 4\n1 2 3\n2 4\n3\n", fails: "format=adjlist"},
	{name: "a.adjlist", text: "#-c\n# GMT\n0 1 2\n1 2\n3\n", want: "0-1 0-2 1-2 3"},
	{name: "networkx adjacency lists", text: "#a.py\n# GMT Fri Mar  1 10:00:00 2024\n# \n0 1 2\n1 2\n2\n", want: "0-1 0-2 1-2"},
	{name: "multiline.adjlist", text: "a 1\nb {'weight': 2}\nb 0\n", fails: "2: is networkx's multiline"},
	{name: "colons", text: "1: 2 3\n2: 3\n", want: "1-2 1-3 2-3"},
	{name: "colons.adjlist", text: "1: 2 3\n2: 3\n4:\n", want: "1-2 1-3 2-3 4"},
	{name: "Python list", text: "[(1, 2), (2, 3)]\n", fails: "Python list"},
	{name: "Trivial Graph Format", text: "1 Ann\n2 Bo\n#\n1 2\n", fails: "Trivial Graph Format"},
	{name: "attribute like a weight", text: "a b {'count': 2}\n", want: "a-b", warns: warns(`weight-column="count"`)},
	{name: "size line", text: "4 4 2\n1 2\n2 3\n", want: "1-2 2-3 4", warns: warns("size line")},
	{name: "not a size line", text: "4 4 7\n1 2 1\n2 3 2\n", want: "1-2=1 2-3=2 4 4@7", warns: warns("self-loop")},
	{name: "size line from zero", text: "3 3 2\n0 1\n1 2\n", want: "0-1 1-2", warns: warns("size line")},
	{name: "not METIS", text: "2 1\n1 2\n", want: "1-2"},
	{name: "row numbers", text: "0,a,b\n1,b,c\n2,c,d\n", want: "a-b b-c c-d", warns: warns("row numbers")},
	{name: "empty first column", text: ",1,2\n,2,3\n", want: "1-2 2-3", warns: warns("column 1 is empty")},
	{name: "title and no header", text: "My ties\n\na\tb\nb\tc\n", want: "a-b b-c", warns: warns("title")},
	{name: "KONECT large weights", text: "% sym posweighted\n1 2 1600000000\n", want: "1-2=1.6e+09"},
	{name: "counts first", text: "4 5\n0 1\n0 2\n0 3\n1 2\n2 3\n", want: "0-1 0-2 0-3 1-2 2-3", warns: warns("numbers of nodes and edges")},
	{name: "counts, and a node without ties", text: "5 3\n1 2 0.5\n2 3 1\n3 4 2\n", want: "1-2=0.5 2-3=1 3-4=2 5", warns: warns("numbers of nodes and edges")},
	{name: "counts above names", text: "4 3\na b\nb c\nb d\n", want: "a-b b-c b-d", warns: warns("numbers of nodes and edges")},
	{name: "counts of edges listed both ways", text: "4 2\n0 1\n1 0\n3 1\n1 3\n", want: "0-1 1-3 2", warns: warns("numbers of nodes and edges")},
	{name: "a path downwards", text: "5 4\n4 3\n3 2\n2 1\n1 0\n", want: "0-1 1-2 2-3 3-4 4-5", warns: warns("header=yes")},
	{name: "only the edges fit", text: "2 3\n5 6\n6 7\n7 2\n", want: "2-3 2-7 5-6 6-7"},
	{name: "contacts with classes", text: "20 1 2 7 7\n20 2 3 7 8\n40 1 2 7 7\n60 3 1 8 7\n80 1 2 7 7\n120 2 3 7 8\n", want: "1-2 1-3 2-3",
		warns: warns("column 1 as times", "repeated")},
	{name: "contacts by name", text: "2024-03-01 a b\n2024-03-01 b c\n2024-03-02 c a\n", want: "a-b a-c b-c", warns: warns("column 1 as times")},
	{name: "sorted weighted edges", text: "10 20 30\n20 30 10\n30 40 20\n40 50 30\n50 10 40\n", want: "10-20=30 10-50=40 20-30=10 30-40=20 40-50=30"},
	{name: "counts skipped", text: "4 5\n0 1\n0 2\n0 3\n1 2\n2 3\n", opts: Options{Header: Yes}, want: "0-1 0-2 0-3 1-2 2-3"},

	{name: "marks inside names", text: "C# a%b\na%b http://x/#y\n", want: "C#-a%b a%b-http://x/#y"},
	{name: "hashtags", text: "a #x\n#x #y\n# a real comment\n", want: "#x-#y #x-a", warns: warns("as an edge")},
	{name: "only hashtags", text: "#x #y\n#y #z\n", want: "#x-#y #y-#z", warns: warns("as an edge")},
	{name: "hashtags as comments", text: "a b\n#x #y\n", opts: Options{Comments: Yes}, want: "a-b"},
	{name: "edge commented out", text: "1 2\n#2 3\n#the end\n", want: "1-2", warns: warns("line 2")},
	{name: "remarks", text: "# say \"hi\n1 2 # first\n2 3 #second one\n", want: "1-2 2-3"},
	{name: "words above numbers", text: "caller called\n1 2\n", want: "1-2", warns: warns("line 1 as a header")},
	{name: "header refused", text: "caller called\n1 2\n", opts: Options{Header: No}, want: "1-2 called-caller"},
	{name: "title", text: "Links from papers to authors\n1 2\n2 3\n", want: "1-2 2-3", warns: warns("title")},
	{name: "names like a header", text: "from to\nto be\nbe from\n", want: "be-from be-to from-to"},
	{name: "pair apart", text: "x y\na b\nb c\n", want: "a-b b-c x-y", warns: warns("as a tie")},
	{name: "lookalikes", text: "Ann Bo\nann Bo\n", want: "Ann-Bo Bo-ann", warns: warns("differ only in case")},
	{name: "web page", text: "<!DOCTYPE html>\n<html lang=en>\n", fails: "web page"},
	{name: "DIMACS", text: "c hello\np edge 2 1\ne 1 2\n", fails: "DIMACS"},
	{name: "binary", text: "\x01\x02\x03 \x04\x05\n", fails: "binary"},
	{name: "Windows-1252 bytes", text: "Zo\xeb \x8aime\n", opts: western, want: "Zoë-Šime"},
	{name: "UTF-16 bytes", text: "\xfe\xff\x00a\x00 \x01\x60", want: "a-Š"},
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
		g, notes, err := Read(t.Context(), strings.NewReader(text.String()), "long", Options{})
		if err != nil || g.Nodes() != rows+1 || g.Edges() != rows || len(said(notes)) > 0 {
			t.Fatalf("%q: %v, %v", layout.row, notes, err)
		}
		if want := map[bool]float64{true: 1, false: 2}[g.Weighted()]; g.Strength(rows-1) != want {
			t.Errorf("%q: strength %v, want %v", layout.row, g.Strength(rows-1), want)
		}
		if g.Weighted() {
			bad := strings.NewReplacer("%d", "1", "0.5", "-1", "0,5", "-1").Replace(layout.row)
			line := strings.Count(text.String(), "\n") + 1
			fixture{text: text.String() + bad, fails: fmt.Sprint(line, ": weight -1 is negative")}.check(t)
		}
	}
}

func TestFirstRowRecursAfterTheSample(t *testing.T) {
	text := "x,y\n" + strings.Repeat("a,b\n", 2000)
	fixture{text: text, want: "a-b", warns: warns("as a header", "repeated")}.check(t)
	fixture{text: text + "b,x\n", want: "a-b b-x x-y", warns: warns("repeated")}.check(t)
}

// At the top of a sorted list the sources have more in common with small weights than with the targets.
func TestEndsAreNotChosenFromTheTopAlone(t *testing.T) {
	var text strings.Builder
	text.WriteString("a,b,w\n")
	const people = 4000
	for i := range 4 * people {
		fmt.Fprintf(&text, "%d,%d,%d\n", i/4, (i/4+1000+i%4)%people, 1+i%9)
	}
	g, _, err := Read(t.Context(), strings.NewReader(text.String()), "sorted.csv", Options{})
	if err != nil || g.Edges() != 4*people {
		t.Fatal(g, err)
	}
}
