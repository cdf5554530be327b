package textgraph_test

import (
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func FuzzMETIS(f *testing.F) { readtest.Fuzz(f, "metis", metisFiles) }

func FuzzPajek(f *testing.F) { readtest.Fuzz(f, "pajek", pajekFiles) }

func FuzzGML(f *testing.F) { readtest.Fuzz(f, "gml", gmlFiles) }

func FuzzJSON(f *testing.F) { readtest.Fuzz(f, "json", jsonFiles) }

func FuzzDOT(f *testing.F) { readtest.Fuzz(f, "dot", dotFiles) }

func FuzzDL(f *testing.F) { readtest.Fuzz(f, "dl", dlFiles) }

func TestMETIS(t *testing.T) { readtest.CheckAll(t, metisFiles) }

func TestPajek(t *testing.T) { readtest.CheckAll(t, pajekFiles) }

func TestGML(t *testing.T) { readtest.CheckAll(t, gmlFiles) }

func TestJSON(t *testing.T) { readtest.CheckAll(t, jsonFiles) }

func TestDOT(t *testing.T) { readtest.CheckAll(t, dotFiles) }

func TestDL(t *testing.T) { readtest.CheckAll(t, dlFiles) }

var metisFiles = []readtest.Fixture{
	{Name: "blank line", Text: "% note\n4 2\n2 4\n1\n\n% note\n1\n\n\n", Want: "1-2 1-4 3"},
	{Name: "ring", Text: "4 4\n2 4\n1 3\n2 4\n1 3\n", Want: "1-2 1-4 2-3 3-4"},
	{Name: "trimmed end", Text: "3 1\n2\n1", Want: "1-2 3"},
	{Name: "edge weights", Text: "3 2 001\n2 5\n1 5 3 7\n2 7\n", Want: "1-2=5 2-3=7"},
	{Name: "sizes and two weights", Text: "2 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n", Want: "1-2=5"},
	{Name: "node weights", Text: "3 1 10\n4 2\n4 1\n4\n", Want: "1-2 3"},
	{Name: "list.graph", Text: "3 2\n1 2\n1 3\n2 4\n", Want: "1-2 1-3 2-3 2-4"},
	{Name: "one-sided", Text: "3 1\n2\n3\n\n", Opts: graphio.Options{Format: "metis"}, Fails: "only one end"},
	{Name: "cut short", Text: "9 9\n2\n1\n", Opts: graphio.Options{Format: "metis"}, Fails: "declares 9 nodes"},
	{Name: "wrong count.graph", Text: "4 9\n2 3 4\n1 3\n1 2\n1\n", Want: "1-2 1-3 1-4 2-3", Warns: readtest.Warns("declares 9 edges")},
	{Name: "loop at both ends", Text: "2 2 1\n1 4 1 4 2 5\n1 5\n", Opts: graphio.Options{Format: "metis"}, Want: "1-2=5 1@4", Warns: readtest.Warns("1 self-loop")},
}

var pajekFiles = []readtest.Fixture{
	{Name: "labels", Text: "notes\n*Network n\n*VERTICES 3\n 1 \"a b\" 0.1 0.2\n3 c box\n*arcs\n*edges\n1 2 2.5 c Red\n% note\n2 3 c Blue\n",
		Want: "1(a b)-2=2.5 2-3(c)=1", Warns: readtest.Warns("gave weight 1")},
	{Name: "lists", Text: "*Vertices 4\n*Arcslist\n1 2 3\n4\n", Want: "1>2 1>3 4"},
	{Name: "relations", Text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n*Edges :2\n2 3\n", Opts: graphio.Options{Part: "all"}, Want: "1>2 2>3 3>2", Warns: readtest.Warns("mixed")},
	{Name: "which relation", Text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n*Arcs :2\n2 3\n", Fails: "`part=relation-2`; only \"x\" `part=x`"},
	{Name: "one relation", Text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n*Arcs :2\n2 3\n", Opts: graphio.Options{Part: "x"}, Want: "1>2 3"},
	{Name: "no such relation", Text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n", Opts: graphio.Options{Part: "y"}, Fails: `relation "y"`},
	{Name: "matrix", Text: "*Vertices 2\n*Matrix\n0 2\n0 0\n", Want: "1>2=2"},
	{Name: "two-mode", Text: "*Vertices 3 1\n*Matrix\n0 1\n", Want: "1-3 2", Warns: readtest.Warns("two-mode")},
	{Name: "short matrix", Text: "*Vertices 2\n*Matrix\n0 2\n", Fails: "ends after 2"},
	{Name: "project", Text: "*Partition p\n*Vertices 2\n7\n8\n*Network a\n*Vertices 2\n*Edges\n1 2\n*Vector v\n*Vertices 2\n0.5\n9\n*Network b\n*Vertices 5\n*Edges\n4 5\n",
		Opts: graphio.Options{Part: "1"}, Want: "1-2"},
	{Name: "out of range", Text: "*Vertices 2\n*Edges\n1 3\n", Fails: "3: expected a node's number"},
	{Name: "bad weight", Text: "*Vertices 2\n*Edges\n1 2 high\n", Fails: "3: weight \"high\""},
	{Name: "negative in a list", Text: "*Vertices 3\n*Arcslist\n1 2 -3\n", Fails: "negative=drop"},
	{Name: "signed list", Text: "*Vertices 3\n*Arcslist\n1 2 -3\n", Opts: readtest.Trusting, Want: "1>2 3", Warns: readtest.Warns("negative")},
	{Name: "signed matrix", Text: "*Vertices 2\n*Matrix\n0 1\n-1 0\n", Opts: readtest.Trusting, Want: "1>2", Warns: readtest.Warns("negative")},
}

var gmlFiles = []readtest.Fixture{
	{Name: "yEd group", Text: "graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 ] edge [ source 1 target 2 count 4 ] ]",
		Want: "1-2 0", Warns: readtest.Warns("the group on line 1", `"count" was not used`)},
	{Name: "one line", Text: `Creator "x [y]" Version 1 graph[edge[source 1 target A value 2 graphics[weight 9]]node[id 1 label "&quot;&#233;"]node[id A value 7]directed 1]`,
		Want: `1("é)>A=2`},
	{Name: "weight before value", Text: "# note\ngraph [\nedge [ source 1 target 2 weight 3 value 9 ]\n]", Want: "1-2=3"},
	{Name: "bare colour", Text: "graph # note\n[ edge [ fill #ff0000 source 1 target 2 ] ]", Want: "1-2"},
	{Name: "same labels", Text: `graph [ node [ id 1 label "x" ] node [ id 2 name "x" ] ]`, Want: "1(x) 2(x)"},
	{Name: "chosen weight", Text: `graph [ edge [ source 1 target 2 weight 3 hours 4 ] ]`, Opts: graphio.Options{WeightColumn: "hours"}, Want: "1-2=4"},
	{Name: "unlisted node", Text: "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", Want: "1-2", Warns: readtest.Warns(`"2" on line 2`)},
	{Name: "two graphs", Text: `graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]`, Fails: "holds 2 graphs"},
	{Name: "cut short", Text: "graph [\nedge [ source 1 target 2 ]\n", Fails: "3: expected a key or a closing bracket, found the end"},
	{Name: "no target", Text: "graph [\nedge [ source 1 ] ]", Fails: "2: the edge lacks"},
	{Name: "nan", Text: "graph [ edge [ source 1 target 2\nweight NAN ] ]", Fails: "2: weight \"NAN\""},
	{Name: "ends in a backslash", Text: `graph [ node [ label "a\" id 1 ] node [ id 2 label "b\" ] node [ id 3 label "c\"]node[id 4 label "d\\" ] ]`,
		Want: `1(a\) 2(b\) 3(c\) 4(d\\)`},
	{Name: "backslash, then a line", Text: "graph [ node [ label \"a\\\" id 1\n] node [ id 2 label \"b\\\" \n] ]", Want: `1(a\) 2(b\)`},
	{Name: "escaped quotes", Text: "graph [ node [ id 1 label \"a \\\"b\\\" c\" ]\nnode [ id 2 label \"5\\\" disk \" ]\nnode [ id 3 label \"[\\\"x\\\"]\" ] ]",
		Want: `1(a "b" c) 2(5" disk) 3(["x"])`},
	{Name: "signs alone", Text: `graph [ edge [ source 1 target 2 weight 3 ] edge [ source 2 target 3 weight -2 ] ]`,
		Opts: graphio.Options{DropNegative: true, Unweighted: true}, Want: "1-2 3", Warns: readtest.Warns("negative")},
}

var jsonFiles = []readtest.Fixture{
	{Name: "the graph's own attributes", Text: `{"directed": true, "graph": {"type": "undirected", "directed": false}, "links": [{"source": "b", "target": "a"}]}`, Want: "b>a"},
	{Name: "counts", Text: `{"nodes": [{"id": "a", "w": 1}, {"id": "b"}], "links": [{"source": "a", "target": "b", "count": 2}]}`, Want: "a-b", Warns: readtest.Warns(`"count" was not used`)},
	{Name: "networkx", Text: `{"links": [{"source": 1, "target": 0, "weight": 2}], "graph": {"edges": 7}, "nodes": [{"id": 1, "x": NaN}, {"id": 0}], "directed": true}`, Want: "1>0=2"},
	{Name: "long ids", Text: `{"edges": [{"source": 9007199254740993, "target": 9007199254740992}]}`, Want: "9007199254740992-9007199254740993"},
	{Name: "positions", Text: `{"nodes": [{"name": "2"}, {"name": "0"}, {"name": "1"}], "links": [{"source": 0, "target": 1, "value": 3}]}`, Want: "0-2=3 1"},
	{Name: "repeated names", Text: `{"nodes": [{"name": "x"}, {"name": "x"}], "links": [{"source": 0, "target": 1}]}`, Want: "0(x)-1(x)"},
	{Name: "names", Text: `{"nodes": [{"name": "\u00e9"}, {"name": "b"}], "links": [{"source": "é", "target": {"name": "b"}}]}`, Want: "b-é"},
	{Name: "positions despite ids", Text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`, Want: "a-b", Warns: readtest.Warns("positions")},
	{Name: "bad position", Text: `{"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 1}]}`, Fails: "no node at position 1"},
	{Name: "graphology", Text: `{"options": {"type": "mixed"}, "nodes": [{"key": "a", "attributes": {"label": "A", "id": 9}}, {"key": "b"}],
		"edges": [{"key": "e", "source": "a", "target": "b", "attributes": {"weight": 2, "source": "web"}}]}`, Want: "a(A)>b=2"},
	{Name: "Cytoscape", Text: `{"elements": {"nodes": [{"data": {"id": "1", "value": 1}}, {"data": {"id": "2"}}], "edges": [{"data": {"source": 1, "target": 2}}]}}`, Want: "1-2"},
	{Name: "JSON Graph", Text: `{"graph": {"directed": true, "nodes": {"a": {"label": "A"}, "b": {}}, "edges": [{"source": "b", "target": "a"}]}}`, Want: "b>a(A)"},
	{Name: "tuples", Text: `{"nodes": [{"id": [0, 1]}, {"id": [0, 2]}], "edges": [{"source": [0, 1], "target": [0, 2]}]}`, Want: "(0, 1)-(0, 2)"},
	{Name: "records", Text: "// note\n[{\"from\": \"a\", \"to\": \"b\"},]", Want: "a-b"},
	{Name: "pairs", Text: `[["a", "b", 2], ["b", "c", {"weight": 3}]]`, Want: "a-b=2 b-c=3"},
	{Name: "lines", Text: "{\"source\": 1, \"target\": 2.0}\n{\"source\": 2, \"target\": 3, \"type\": \"Undirected\"}\n", Want: "1-2 2-3"},
	{Name: "no edges", Text: `{"nodes": [{"id": 1}], "adjacency": [[]]}`, Fails: `no list of "links" or "edges"`},
	{Name: "null end", Text: "{\"edges\": [\n{\"source\": 1, \"target\": null}]}", Fails: "2: the edge lacks"},
	{Name: "cut short", Text: `{"edges": [{"source": 1, "target": 2}`, Fails: "end of the file"},
	{Name: "JSON Graph's default", Text: `{"graphs": [{"nodes": {"a": {}, "b": {}}, "edges": [{"source": "b", "target": "a"}]}]}`, Want: "b>a", Warns: readtest.Warns("JSON Graph")},
	{Name: "JSON Graph, undirected", Text: `{"graph": {"edges": [{"source": "b", "target": "a"}], "directed": false}}`, Want: "a-b"},
	{Name: "graphology's default", Text: `{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "b", "target": "a"}]}`, Want: "b>a", Warns: readtest.Warns("graphology")},
	{Name: "graphology, undirected", Text: `{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "b", "target": "a", "undirected": true}]}`, Want: "a-b"},
	{Name: "networkx is silent", Text: `{"graph": {}, "nodes": [{"id": "a", "key": 1}, {"id": "b"}], "links": [{"source": "b", "target": "a"}]}`, Want: "a-b"},
}

var dotFiles = []readtest.Fixture{
	{Name: "igraph", Text: `graph { 0 [name=a]; 1 [label=B name=b]; 0 -- 1 }`, Want: "0(a)-1(B)"},
	{Name: "chains", Text: "/* a */ // b\n# c\nGraph \"a name\" { a--\"b\"--c:ne:x d; rankdir=LR; node [label=x] -1.5 }", Want: "a-b b-c -1.5 d"},
	{Name: "fans", Text: "digraph { {a b} -> subgraph s { c; d -> c } }", Want: "a>c a>d b>c b>d d>c"},
	{Name: "scopes", Text: "graph { edge [weight=2]; a -- b; { edge [weight=3]; b -- c } c -- d; d -- e [weight=\"1e-3\"][color=red] }", Want: "a-b=2 b-c=3 c-d=2 d-e=0.001"},
	{Name: "strict", Text: "strict graph { a -- b [weight=2]; b -- a; a -- b [weight=1] }", Want: "a-b=1"},
	{Name: "repeats", Text: "digraph{a->b[weight=2];a->b[weight=1]}", Want: "a>b=3", Warns: readtest.Warns("added up")},
	{Name: "strings", Text: "graph { \"a\\\"\" + \"b\" [label=\"A\"]; \"node\" [label=<<b>x</b>>]; \"c\\\nd\" }", Want: "a\"b(A) cd node"},
	{Name: "lists", Text: "digraph { a, b -> c }", Want: "a>c b>c"},
	{Name: "wrong arrow", Text: "graph {\na -> b }", Fails: "2: -> does not match"},
	{Name: "cut short", Text: "graph { a -- b", Fails: "end of the file"},
	{Name: "a node called graph", Text: "graph tree\ntree leaf\n", Want: "graph-tree leaf-tree"},
	// Graphviz's own gvpr gave the edges of these.
	{Name: "opened again", Text: "digraph { subgraph s {a b} x; c -> subgraph s {d} }", Want: "c>a c>b c>d x"},
	{Name: "opened again elsewhere", Text: "digraph { subgraph p { subgraph s {a} } c -> subgraph s {d} subgraph p { k -> subgraph s {n} } }", Want: "c>d k>a k>n"},
	{Name: "opened twice in a statement", Text: "digraph { subgraph s {a} -> subgraph s {b} }", Want: "a>b b>a a@1 b@1", Warns: readtest.Warns("self-weight")},
	{Name: "defaults kept", Text: "digraph { subgraph s {edge[weight=3] a->b} edge[weight=7] subgraph s {c->d} subgraph t {e->f} edge[weight=9] subgraph t {g->h} }",
		Want: "a>b=3 c>d=3 e>f=7 g>h=9"},
	{Name: "strict keeps a weight", Text: "strict digraph { a->b[weight=2]; edge[weight=5] a->b; c->d }", Want: "a>b=2 c>d=5"},
	{Name: "strict keys", Text: "strict digraph { a->b[key=x weight=2]; a->b[key=y weight=3]; e->f[key=k weight=2]; e->f[weight=8] }", Want: "a>b=2 e>f=8"},
	{Name: "keys", Text: "graph { a--b[key=x weight=2]; b--a[key=x weight=3]; a--b[key=y weight=1] }", Want: "a-b=4", Warns: readtest.Warns("added up")},
}

var dlFiles = []readtest.Fixture{
	{Name: "bare", Text: "dl n=3\ndata:\n0 1 0 1 0\n1 0 1 0\n", Want: "1-2 2-3"},
	{Name: "labels", Text: "DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n\"Ann Lee\"\ndata\nCOLUMN LABELS:\n\"Ann Lee\",data\nDATA:\n3 2\n0 0\n",
		Want: "Ann Lee>data=2 Ann Lee@3", Warns: readtest.Warns("not symmetric", "self-weight")},
	{Name: "embedded", Text: "dl n 2, labels embedded\ndata:\n a b\nb 1 0\na 0 1\n", Want: "a-b"},
	{Name: "rows embedded", Text: "dl n=2 row labels embedded data:\nx 0 1\ny NA 0\n", Want: "x>y", Warns: readtest.Warns("not symmetric", "no tie")},
	{Name: "lower half", Text: "dl n=3 format=lowerhalf diagonal=absent\nlabels:\na,b,c\ndata:\n2\n0 3\n", Want: "a-b=2 b-c=3"},
	{Name: "upper half", Text: "dl n=2 format=uh\ndata:\n0 1\n0\n", Want: "1-2"},
	{Name: "two-mode", Text: "dl nr=1, nc=2\ndata:\n1 0\n", Want: "1-b:1 b:2", Warns: readtest.Warns("two-mode")},
	{Name: "square two-mode", Text: "dl nr=2 nc=2\nrow labels: a b\ncol labels: x y\ndata:\n1 0\n1 1\n", Want: "a-x b-x b-y", Warns: readtest.Warns("two-mode")},
	{Name: "edges", Text: "dl n=4 format=edgelist1\ndata:\n1 2 2.5\n2 3\n", Want: "1>2=2.5 2>3=1 4", Warns: readtest.Warns("not symmetric")},
	{Name: "named edges", Text: "DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\na b\nb a\nc\n", Want: "a-b c"},
	{Name: "lists", Text: "dl n=3 format=nodelist1\nlabels:\na b c\ndata:\n1 2 3\n", Want: "a>b a>c", Warns: readtest.Warns("not symmetric")},
	{Name: "two-mode lists", Text: "dl nr=2 nc=2 format=nodelist2 labels embedded\ndata:\n1 1 x\n2 x\n", Want: "1-b:1 1-x 2-x", Warns: readtest.Warns("two-mode")},
	{Name: "relations", Text: relations, Fails: "`part=all`; only \"kin\" `part=kin`"},
	{Name: "all relations", Text: relations, Opts: graphio.Options{Part: "all"}, Want: "1-2 2-3"},
	{Name: "a relation as a part", Text: relations, Opts: graphio.Options{Part: "kin", Unweighted: true}, Want: "1-2 3"},
	{Name: "one relation", Text: relations, Opts: graphio.Options{WeightColumn: "Work"}, Want: "2-3 1"},
	{Name: "no such relation", Text: relations, Opts: graphio.Options{WeightColumn: "3"}, Fails: `no edge has a column or attribute "3"`},
	{Name: "signed", Text: "dl n=2\ndata:\n0 1\n-1 0\n", Opts: readtest.Trusting, Want: "1>2", Warns: readtest.Warns("not symmetric", "negative")},
	{Name: "cut short", Text: "dl n=1000000000\ndata:\n0 1\n", Fails: "expected the rest of the matrix"},
	{Name: "too long", Text: "dl n=1\ndata:\n0 1\n", Fails: "3: expected the end of the matrix"},
	{Name: "untied", Text: "dl n=900000000 format=el1\ndata:\n1 2\n", Fails: "limit"},
	{Name: "out of range", Text: "dl n=2 format=el1\ndata:\n1 3\n", Fails: "3: expected a node's number from 1 to 2"},
	{Name: "other layout", Text: "dl n=2 format=blockmatrix\ndata:\n", Fails: `found "blockmatrix"`},
	{Name: "a node called dl", Text: "dl n\nn x\n", Want: "dl-n n-x"},
}

const relations = "dl n=3 nm=2 format=edgelist1\nmatrix labels:\nkin,work\ndata:\n1 2\n2 1\n!\n2 3\n3 2\n"
