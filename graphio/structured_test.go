package graphio

import "testing"

func TestMatrixMarket(t *testing.T) { checkAll(t, mtxFiles) }
func TestMETIS(t *testing.T)        { checkAll(t, metisFiles) }
func TestPajek(t *testing.T)        { checkAll(t, pajekFiles) }
func TestGML(t *testing.T)          { checkAll(t, gmlFiles) }
func TestGraphML(t *testing.T)      { checkAll(t, graphMLFiles) }
func TestGEXF(t *testing.T)         { checkAll(t, gexfFiles) }
func TestJSON(t *testing.T)         { checkAll(t, jsonFiles) }
func TestDOT(t *testing.T)          { checkAll(t, dotFiles) }
func TestDL(t *testing.T)           { checkAll(t, dlFiles) }

const banner = "%%MatrixMarket matrix "

var trusting = Options{DropNegative: true}

var mtxFiles = []fixture{
	{name: "symmetric", text: "%MatrixMarket matrix coordinate pattern symmetric\n% note\n\n4 4 2\n2 1\n3 2\n", want: "1-2 2-3 4"},
	{name: "forced direction", text: banner + "coordinate pattern symmetric\n2 2 1\n2 1\n", opts: Options{Direction: Directed}, want: "1>2 2>1"},
	{name: "general", text: banner + "coordinate REAL General\n2 2 2\n1 2 1e-9\n2 1 3\n", want: "1>2=1e-09 2>1=3"},
	{name: "two-mode", text: banner + "coordinate pattern general\n1 3 2\n1 1\n1 2\n", want: "1-b:1 1-b:2 b:3", warns: warns("two-mode")},
	{name: "array", text: banner + "array real general\n2 2\n0\n5\n7\n0\n", want: "1>2=7 2>1=5"},
	{name: "symmetric array", text: banner + "array integer symmetric\n3 3\n0\n1\n0\n0\n1\n0\n", want: "1-2 2-3"},
	{name: "skew", text: banner + "coordinate real skew-symmetric\n2 2 1\n2 1 1\n", fails: "negative"},
	{name: "complex", text: banner + "coordinate complex general\n2 2 1\n2 1 1 1\n", fails: "1: complex"},
	{name: "too few", text: banner + "coordinate pattern general\n3 3 2\n1 2\n", fails: "2: the size line calls for 2"},
	{name: "too many", text: banner + "coordinate pattern general\n2 2 1\n1 2\n2 1\n", want: "1>2 2>1", warns: warns("declares 1 entries")},
	{name: "from zero", text: banner + "coordinate pattern general\n2 2 1\n0 1\n", fails: "3: expected a node's number from 1 to 2"},
	{name: "no size", text: banner + "coordinate pattern general\n1 2\n2 3\n", fails: "format=edgelist"},
	{name: "size as a comment", text: banner + "coordinate pattern symmetric\n% 3 3 2\n2 1\n3 2\n", opts: Options{Format: "edgelist"}, want: "1-2 2-3"},
	{name: "diagonal", text: banner + "coordinate real symmetric\n2 2 2\n1 1 3\n2 1 1\n", want: "1-2=1 1@3", warns: warns("self-weight")},
	{name: "NaN on the diagonal", text: banner + "array real general\n2 2\nnan\n1\n1\nNA\n", want: "1>2 2>1"},
	{name: "signed", text: banner + "coordinate real general\n3 3 2\n1 2 2\n2 3 -1\n", opts: trusting, want: "1>2=2 3", warns: warns("1 tie of negative")},
	{name: "signed skew", text: banner + "coordinate real skew-symmetric\n3 3 2\n2 1 2\n3 1 -4\n", opts: trusting, want: "1>3=4 2>1=2", warns: warns("negative")},
	{name: "signed skew array", text: banner + "array real skew-symmetric\n3 3\n2\n-4\n0\n", opts: trusting, want: "1>3=4 2>1=2", warns: warns("negative")},
	{name: "missing", text: banner + "coordinate real general\n2 2 2\n1 2 2\n2 1 99\n", opts: Options{Missing: "99"}, want: "1>2=2"},
}

var metisFiles = []fixture{
	{name: "blank line", text: "% note\n4 2\n2 4\n1\n\n% note\n1\n\n\n", want: "1-2 1-4 3"},
	{name: "ring", text: "4 4\n2 4\n1 3\n2 4\n1 3\n", want: "1-2 1-4 2-3 3-4"},
	{name: "trimmed end", text: "3 1\n2\n1", want: "1-2 3"},
	{name: "edge weights", text: "3 2 001\n2 5\n1 5 3 7\n2 7\n", want: "1-2=5 2-3=7"},
	{name: "sizes and two weights", text: "2 1 111 2\n9 8 7 2 5\n9 8 7 1 5\n", want: "1-2=5"},
	{name: "node weights", text: "3 1 10\n4 2\n4 1\n4\n", want: "1-2 3"},
	{name: "list.graph", text: "3 2\n1 2\n1 3\n2 4\n", want: "1-2 1-3 2-3 2-4"},
	{name: "one-sided", text: "3 1\n2\n3\n\n", opts: Options{Format: "metis"}, fails: "only one end"},
	{name: "cut short", text: "9 9\n2\n1\n", opts: Options{Format: "metis"}, fails: "declares 9 nodes"},
	{name: "wrong count.graph", text: "4 9\n2 3 4\n1 3\n1 2\n1\n", want: "1-2 1-3 1-4 2-3", warns: warns("declares 9 edges")},
	{name: "loop at both ends", text: "2 2 1\n1 4 1 4 2 5\n1 5\n", opts: Options{Format: "metis"}, want: "1-2=5 1@4", warns: warns("1 self-loop")},
}

var pajekFiles = []fixture{
	{name: "labels", text: "notes\n*Network n\n*VERTICES 3\n 1 \"a b\" 0.1 0.2\n3 c box\n*arcs\n*edges\n1 2 2.5 c Red\n% note\n2 3 c Blue\n",
		want: "1(a b)-2=2.5 2-3(c)=1", warns: warns("gave weight 1")},
	{name: "lists", text: "*Vertices 4\n*Arcslist\n1 2 3\n4\n", want: "1>2 1>3 4"},
	{name: "relations", text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n*Edges :2\n2 3\n", opts: Options{Part: "all"}, want: "1>2 2>3 3>2", warns: warns("mixed")},
	{name: "which relation", text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n*Arcs :2\n2 3\n", fails: "`part=relation-2`; only \"x\" `part=x`"},
	{name: "one relation", text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n*Arcs :2\n2 3\n", opts: Options{Part: "x"}, want: "1>2 3"},
	{name: "no such relation", text: "*Vertices 3\n*Arcs :1 \"x\"\n1 2\n", opts: Options{Part: "y"}, fails: `relation "y"`},
	{name: "matrix", text: "*Vertices 2\n*Matrix\n0 2\n0 0\n", want: "1>2=2"},
	{name: "two-mode", text: "*Vertices 3 1\n*Matrix\n0 1\n", want: "1-3 2", warns: warns("two-mode")},
	{name: "short matrix", text: "*Vertices 2\n*Matrix\n0 2\n", fails: "ends after 2"},
	{name: "project", text: "*Partition p\n*Vertices 2\n7\n8\n*Network a\n*Vertices 2\n*Edges\n1 2\n*Vector v\n*Vertices 2\n0.5\n9\n*Network b\n*Vertices 5\n*Edges\n4 5\n",
		opts: Options{Part: "1"}, want: "1-2"},
	{name: "out of range", text: "*Vertices 2\n*Edges\n1 3\n", fails: "3: expected a node's number"},
	{name: "bad weight", text: "*Vertices 2\n*Edges\n1 2 high\n", fails: "3: weight \"high\""},
	{name: "negative in a list", text: "*Vertices 3\n*Arcslist\n1 2 -3\n", fails: "negative=drop"},
	{name: "signed list", text: "*Vertices 3\n*Arcslist\n1 2 -3\n", opts: trusting, want: "1>2 3", warns: warns("negative")},
	{name: "signed matrix", text: "*Vertices 2\n*Matrix\n0 1\n-1 0\n", opts: trusting, want: "1>2", warns: warns("negative")},
}

var gmlFiles = []fixture{
	{name: "yEd group", text: "graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] node [ id 2 ] edge [ source 1 target 2 count 4 ] ]",
		want: "1-2 0", warns: warns("the group on line 1", `"count" was not used`)},
	{name: "one line", text: `Creator "x [y]" Version 1 graph[edge[source 1 target A value 2 graphics[weight 9]]node[id 1 label "&quot;&#233;"]node[id A value 7]directed 1]`,
		want: `1("é)>A=2`},
	{name: "weight before value", text: "# note\ngraph [\nedge [ source 1 target 2 weight 3 value 9 ]\n]", want: "1-2=3"},
	{name: "bare colour", text: "graph # note\n[ edge [ fill #ff0000 source 1 target 2 ] ]", want: "1-2"},
	{name: "same labels", text: `graph [ node [ id 1 label "x" ] node [ id 2 name "x" ] ]`, want: "1(x) 2(x)"},
	{name: "chosen weight", text: `graph [ edge [ source 1 target 2 weight 3 hours 4 ] ]`, opts: Options{WeightColumn: "hours"}, want: "1-2=4"},
	{name: "unlisted node", text: "graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", want: "1-2", warns: warns(`"2" on line 2`)},
	{name: "two graphs", text: `graph [ node [ id 1 ] ] graph [ node [ id 2 ] ]`, fails: "holds 2 graphs"},
	{name: "cut short", text: "graph [\nedge [ source 1 target 2 ]\n", fails: "3: expected a key or a closing bracket, found the end"},
	{name: "no target", text: "graph [\nedge [ source 1 ] ]", fails: "2: the edge lacks"},
	{name: "nan", text: "graph [ edge [ source 1 target 2\nweight NAN ] ]", fails: "2: weight \"NAN\""},
	{name: "ends in a backslash", text: `graph [ node [ label "a\" id 1 ] node [ id 2 label "b\" ] node [ id 3 label "c\"]node[id 4 label "d\\" ] ]`,
		want: `1(a\) 2(b\) 3(c\) 4(d\\)`},
	{name: "backslash, then a line", text: "graph [ node [ label \"a\\\" id 1\n] node [ id 2 label \"b\\\" \n] ]", want: `1(a\) 2(b\)`},
	{name: "escaped quotes", text: "graph [ node [ id 1 label \"a \\\"b\\\" c\" ]\nnode [ id 2 label \"5\\\" disk \" ]\nnode [ id 3 label \"[\\\"x\\\"]\" ] ]",
		want: `1(a "b" c) 2(5" disk) 3(["x"])`},
	{name: "signs alone", text: `graph [ edge [ source 1 target 2 weight 3 ] edge [ source 2 target 3 weight -2 ] ]`,
		opts: Options{DropNegative: true, Unweighted: true}, want: "1-2 3", warns: warns("negative")},
}

var graphMLFiles = []fixture{
	{name: "value", text: `<graphml><key id="v" for="edge" attr.name="value"/><graph><edge source="a" target="b"><data key="v">3</data></edge></graph></graphml>`,
		want: "a-b", warns: warns(`"value" was not used`)},
	{name: "keys", text: `<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE graphml SYSTEM "absent.dtd"><g:graphml xmlns:g="x">
		<key id="k" for="edge" attr.name="Weight"><default> 4 </default></key><key id="weight" for="edge" attr.name="cost"/>
		<key id="n" for="node" attr.name="name"/><graph edgedefault="directed">
		<edge source="b" target="a"><data key="k"> 2
		</data></edge><edge source="a" target="c"><data key="weight">9</data></edge>
		<node id="a"><data key="n"><![CDATA[A & B]]></data></node><node id="b"/><node id="c"/></graph></g:graphml>`,
		want: "a(A & B)>c=4 b>a(A & B)=2"},
	{name: "two keys for one weight", text: `<graphml><key id="i" for="edge" attr.name="weight"/><key id="f" for="edge" attr.name="weight"/><graph>
		<edge source="a" target="b"><data key="i">2</data></edge><edge source="b" target="c"><data key="f">0.5</data></edge></graph></graphml>`, want: "a-b=2 b-c=0.5"},
	{name: "groups", text: `<graphml><graph edgedefault="undirected"><node id="g"><graph><node id="a"><data key="d"><y:Shape><y:NodeLabel>Ann<y:Model/></y:NodeLabel></y:Shape></data></node>
		<edge source="a" target="b"/></graph></node><node id="b"/><hyperedge><endpoint node="a"/></hyperedge></graph><graph/></graphml>`,
		opts: Options{Part: "1"}, want: "a(Ann)-b g", warns: warns("group", "hyperedge")},
	{name: "mixed", text: `<graphml><graph edgedefault="directed"><edge source="a" target="b" directed="false"/><edge source="b" target="c"/></graph></graphml>`,
		want: "a>b b>a b>c", warns: warns("mixed")},
	{name: "Latin-1 bytes", text: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='\xe9'/></graph></graphml>", want: "é"},
	{name: "cut short", text: "<graphml><graph>\n<edge source='a' target='b'/>", fails: "2: malformed XML"},
	{name: "entity", text: "<!DOCTYPE graphml [<!ENTITY x 'y'>]><graphml><graph><node id='&x;'/></graph></graphml>", fails: "malformed XML"},
	{name: "other XML", text: "<svg width='1'>\n<g id='a'/>\n</svg>", fails: "neither GraphML nor GEXF"},
	{name: "hexadecimal", text: `<graphml><graph><edge source="a" target="b"><data key="weight">0x1.8p+1</data></edge></graph></graphml>`, want: "a-b=3"},
	{name: "XML 1.1", text: `<?xml version='1.1'?><graphml><graph><node id="a"/></graph></graphml>`, fails: "is XML 1.1"},
}

var gexfFiles = []fixture{
	{name: "nested", text: `<gexf><graph><nodes><node id="a" label="Ann"><nodes><node id="b"/></nodes></node><node id="c"/></nodes>
		<edges><edge source="a" target="b"/><edge source="b" target="c" weight="2"/></edges></graph></gexf>`, want: "a(Ann)-b=1 b-c=2", warns: warns("gave weight 1")},
	{name: "mutual", text: `<gexf><graph defaultedgetype="directed"><edges><edge source="a" target="b" type="mutual"/><edge source="b" target="c"/></edges></graph></gexf>`,
		want: "a>b b>a b>c", warns: warns("mixed")},
	{name: "dynamic", text: `<gexf><graph><attributes class="edge"><attribute id="0" title="Weight"/></attributes><edges><edge source="a" target="b">
		<attvalues><attvalue for="0" value="2" start="1"/><attvalue for="0" value="3" start="2"/></attvalues></edge></edges></graph></gexf>`,
		want: "a-b=5", warns: warns("times", "added up")},
	{name: "negative", text: "<gexf><graph><edges>\n<edge source='a' target='b' weight='-2'/></edges></graph></gexf>", fails: "2: weight -2"},
}

var jsonFiles = []fixture{
	{name: "the graph's own attributes", text: `{"directed": true, "graph": {"type": "undirected", "directed": false}, "links": [{"source": "b", "target": "a"}]}`, want: "b>a"},
	{name: "counts", text: `{"nodes": [{"id": "a", "w": 1}, {"id": "b"}], "links": [{"source": "a", "target": "b", "count": 2}]}`, want: "a-b", warns: warns(`"count" was not used`)},
	{name: "networkx", text: `{"links": [{"source": 1, "target": 0, "weight": 2}], "graph": {"edges": 7}, "nodes": [{"id": 1, "x": NaN}, {"id": 0}], "directed": true}`, want: "1>0=2"},
	{name: "long ids", text: `{"edges": [{"source": 9007199254740993, "target": 9007199254740992}]}`, want: "9007199254740992-9007199254740993"},
	{name: "positions", text: `{"nodes": [{"name": "2"}, {"name": "0"}, {"name": "1"}], "links": [{"source": 0, "target": 1, "value": 3}]}`, want: "0-2=3 1"},
	{name: "repeated names", text: `{"nodes": [{"name": "x"}, {"name": "x"}], "links": [{"source": 0, "target": 1}]}`, want: "0(x)-1(x)"},
	{name: "names", text: `{"nodes": [{"name": "\u00e9"}, {"name": "b"}], "links": [{"source": "é", "target": {"name": "b"}}]}`, want: "b-é"},
	{name: "positions despite ids", text: `{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}`, want: "a-b", warns: warns("positions")},
	{name: "bad position", text: `{"nodes": [{"name": "a"}], "links": [{"source": 0, "target": 1}]}`, fails: "no node at position 1"},
	{name: "graphology", text: `{"options": {"type": "mixed"}, "nodes": [{"key": "a", "attributes": {"label": "A", "id": 9}}, {"key": "b"}],
		"edges": [{"key": "e", "source": "a", "target": "b", "attributes": {"weight": 2, "source": "web"}}]}`, want: "a(A)>b=2"},
	{name: "Cytoscape", text: `{"elements": {"nodes": [{"data": {"id": "1", "value": 1}}, {"data": {"id": "2"}}], "edges": [{"data": {"source": 1, "target": 2}}]}}`, want: "1-2"},
	{name: "JSON Graph", text: `{"graph": {"directed": true, "nodes": {"a": {"label": "A"}, "b": {}}, "edges": [{"source": "b", "target": "a"}]}}`, want: "b>a(A)"},
	{name: "tuples", text: `{"nodes": [{"id": [0, 1]}, {"id": [0, 2]}], "edges": [{"source": [0, 1], "target": [0, 2]}]}`, want: "(0, 1)-(0, 2)"},
	{name: "records", text: "// note\n[{\"from\": \"a\", \"to\": \"b\"},]", want: "a-b"},
	{name: "pairs", text: `[["a", "b", 2], ["b", "c", {"weight": 3}]]`, want: "a-b=2 b-c=3"},
	{name: "lines", text: "{\"source\": 1, \"target\": 2.0}\n{\"source\": 2, \"target\": 3, \"type\": \"Undirected\"}\n", want: "1-2 2-3"},
	{name: "no edges", text: `{"nodes": [{"id": 1}], "adjacency": [[]]}`, fails: `no list of "links" or "edges"`},
	{name: "null end", text: "{\"edges\": [\n{\"source\": 1, \"target\": null}]}", fails: "2: the edge lacks"},
	{name: "cut short", text: `{"edges": [{"source": 1, "target": 2}`, fails: "end of the file"},
	{name: "JSON Graph's default", text: `{"graphs": [{"nodes": {"a": {}, "b": {}}, "edges": [{"source": "b", "target": "a"}]}]}`, want: "b>a", warns: warns("JSON Graph")},
	{name: "JSON Graph, undirected", text: `{"graph": {"edges": [{"source": "b", "target": "a"}], "directed": false}}`, want: "a-b"},
	{name: "graphology's default", text: `{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "b", "target": "a"}]}`, want: "b>a", warns: warns("graphology")},
	{name: "graphology, undirected", text: `{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "b", "target": "a", "undirected": true}]}`, want: "a-b"},
	{name: "networkx is silent", text: `{"graph": {}, "nodes": [{"id": "a", "key": 1}, {"id": "b"}], "links": [{"source": "b", "target": "a"}]}`, want: "a-b"},
}

var dotFiles = []fixture{
	{name: "igraph", text: `graph { 0 [name=a]; 1 [label=B name=b]; 0 -- 1 }`, want: "0(a)-1(B)"},
	{name: "chains", text: "/* a */ // b\n# c\nGraph \"a name\" { a--\"b\"--c:ne:x d; rankdir=LR; node [label=x] -1.5 }", want: "a-b b-c -1.5 d"},
	{name: "fans", text: "digraph { {a b} -> subgraph s { c; d -> c } }", want: "a>c a>d b>c b>d d>c"},
	{name: "scopes", text: "graph { edge [weight=2]; a -- b; { edge [weight=3]; b -- c } c -- d; d -- e [weight=\"1e-3\"][color=red] }", want: "a-b=2 b-c=3 c-d=2 d-e=0.001"},
	{name: "strict", text: "strict graph { a -- b [weight=2]; b -- a; a -- b [weight=1] }", want: "a-b=1"},
	{name: "repeats", text: "digraph{a->b[weight=2];a->b[weight=1]}", want: "a>b=3", warns: warns("added up")},
	{name: "strings", text: "graph { \"a\\\"\" + \"b\" [label=\"A\"]; \"node\" [label=<<b>x</b>>]; \"c\\\nd\" }", want: "a\"b(A) cd node"},
	{name: "lists", text: "digraph { a, b -> c }", want: "a>c b>c"},
	{name: "wrong arrow", text: "graph {\na -> b }", fails: "2: -> does not match"},
	{name: "cut short", text: "graph { a -- b", fails: "end of the file"},
	{name: "a node called graph", text: "graph tree\ntree leaf\n", want: "graph-tree leaf-tree"},
	// Graphviz's own gvpr gave the edges of these.
	{name: "opened again", text: "digraph { subgraph s {a b} x; c -> subgraph s {d} }", want: "c>a c>b c>d x"},
	{name: "opened again elsewhere", text: "digraph { subgraph p { subgraph s {a} } c -> subgraph s {d} subgraph p { k -> subgraph s {n} } }", want: "c>d k>a k>n"},
	{name: "opened twice in a statement", text: "digraph { subgraph s {a} -> subgraph s {b} }", want: "a>b b>a a@1 b@1", warns: warns("self-weight")},
	{name: "defaults kept", text: "digraph { subgraph s {edge[weight=3] a->b} edge[weight=7] subgraph s {c->d} subgraph t {e->f} edge[weight=9] subgraph t {g->h} }",
		want: "a>b=3 c>d=3 e>f=7 g>h=9"},
	{name: "strict keeps a weight", text: "strict digraph { a->b[weight=2]; edge[weight=5] a->b; c->d }", want: "a>b=2 c>d=5"},
	{name: "strict keys", text: "strict digraph { a->b[key=x weight=2]; a->b[key=y weight=3]; e->f[key=k weight=2]; e->f[weight=8] }", want: "a>b=2 e>f=8"},
	{name: "keys", text: "graph { a--b[key=x weight=2]; b--a[key=x weight=3]; a--b[key=y weight=1] }", want: "a-b=4", warns: warns("added up")},
}

var dlFiles = []fixture{
	{name: "bare", text: "dl n=3\ndata:\n0 1 0 1 0\n1 0 1 0\n", want: "1-2 2-3"},
	{name: "labels", text: "DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n\"Ann Lee\"\ndata\nCOLUMN LABELS:\n\"Ann Lee\",data\nDATA:\n3 2\n0 0\n",
		want: "Ann Lee>data=2 Ann Lee@3", warns: warns("not symmetric", "self-weight")},
	{name: "embedded", text: "dl n 2, labels embedded\ndata:\n a b\nb 1 0\na 0 1\n", want: "a-b"},
	{name: "rows embedded", text: "dl n=2 row labels embedded data:\nx 0 1\ny NA 0\n", want: "x>y", warns: warns("not symmetric", "no tie")},
	{name: "lower half", text: "dl n=3 format=lowerhalf diagonal=absent\nlabels:\na,b,c\ndata:\n2\n0 3\n", want: "a-b=2 b-c=3"},
	{name: "upper half", text: "dl n=2 format=uh\ndata:\n0 1\n0\n", want: "1-2"},
	{name: "two-mode", text: "dl nr=1, nc=2\ndata:\n1 0\n", want: "1-b:1 b:2", warns: warns("two-mode")},
	{name: "square two-mode", text: "dl nr=2 nc=2\nrow labels: a b\ncol labels: x y\ndata:\n1 0\n1 1\n", want: "a-x b-x b-y", warns: warns("two-mode")},
	{name: "edges", text: "dl n=4 format=edgelist1\ndata:\n1 2 2.5\n2 3\n", want: "1>2=2.5 2>3=1 4", warns: warns("not symmetric")},
	{name: "named edges", text: "DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\na b\nb a\nc\n", want: "a-b c"},
	{name: "lists", text: "dl n=3 format=nodelist1\nlabels:\na b c\ndata:\n1 2 3\n", want: "a>b a>c", warns: warns("not symmetric")},
	{name: "two-mode lists", text: "dl nr=2 nc=2 format=nodelist2 labels embedded\ndata:\n1 1 x\n2 x\n", want: "1-b:1 1-x 2-x", warns: warns("two-mode")},
	{name: "relations", text: relations, fails: "`part=all`; only \"kin\" `part=kin`"},
	{name: "all relations", text: relations, opts: Options{Part: "all"}, want: "1-2 2-3"},
	{name: "a relation as a part", text: relations, opts: Options{Part: "kin", Unweighted: true}, want: "1-2 3"},
	{name: "one relation", text: relations, opts: Options{WeightColumn: "Work"}, want: "2-3 1"},
	{name: "no such relation", text: relations, opts: Options{WeightColumn: "3"}, fails: `no edge has a column or attribute "3"`},
	{name: "signed", text: "dl n=2\ndata:\n0 1\n-1 0\n", opts: trusting, want: "1>2", warns: warns("not symmetric", "negative")},
	{name: "cut short", text: "dl n=1000000000\ndata:\n0 1\n", fails: "expected the rest of the matrix"},
	{name: "too long", text: "dl n=1\ndata:\n0 1\n", fails: "3: expected the end of the matrix"},
	{name: "untied", text: "dl n=900000000 format=el1\ndata:\n1 2\n", fails: "limit"},
	{name: "out of range", text: "dl n=2 format=el1\ndata:\n1 3\n", fails: "3: expected a node's number from 1 to 2"},
	{name: "other layout", text: "dl n=2 format=blockmatrix\ndata:\n", fails: `found "blockmatrix"`},
	{name: "a node called dl", text: "dl n\nn x\n", want: "dl-n n-x"},
}

const relations = "dl n=3 nm=2 format=edgelist1\nmatrix labels:\nkin,work\ndata:\n1 2\n2 1\n!\n2 3\n3 2\n"
