package xmlgraph_test

import (
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func FuzzGraphML(f *testing.F) { readtest.Fuzz(f, "graphml", graphMLFiles) }

func FuzzGEXF(f *testing.F) { readtest.Fuzz(f, "gexf", gexfFiles) }

func TestGraphML(t *testing.T) { readtest.CheckAll(t, graphMLFiles) }

func TestGEXF(t *testing.T) { readtest.CheckAll(t, gexfFiles) }

var graphMLFiles = []readtest.Fixture{
	{Name: "value", Text: `<graphml><key id="v" for="edge" attr.name="value"/><graph><edge source="a" target="b"><data key="v">3</data></edge></graph></graphml>`,
		Want: "a-b", Warns: readtest.Warns(`"value" was not used`)},
	{Name: "keys", Text: `<?xml version="1.0" encoding="UTF-16"?><!DOCTYPE graphml SYSTEM "absent.dtd"><g:graphml xmlns:g="x">
		<key id="k" for="edge" attr.name="Weight"><default> 4 </default></key><key id="weight" for="edge" attr.name="cost"/>
		<key id="n" for="node" attr.name="name"/><graph edgedefault="directed">
		<edge source="b" target="a"><data key="k"> 2
		</data></edge><edge source="a" target="c"><data key="weight">9</data></edge>
		<node id="a"><data key="n"><![CDATA[A & B]]></data></node><node id="b"/><node id="c"/></graph></g:graphml>`,
		Want: "a(A & B)>c=4 b>a(A & B)=2"},
	{Name: "two keys for one weight", Text: `<graphml><key id="i" for="edge" attr.name="weight"/><key id="f" for="edge" attr.name="weight"/><graph>
		<edge source="a" target="b"><data key="i">2</data></edge><edge source="b" target="c"><data key="f">0.5</data></edge></graph></graphml>`, Want: "a-b=2 b-c=0.5"},
	{Name: "groups", Text: `<graphml><graph edgedefault="undirected"><node id="g"><graph><node id="a"><data key="d"><y:Shape><y:NodeLabel>Ann<y:Model/></y:NodeLabel></y:Shape></data></node>
		<edge source="a" target="b"/></graph></node><node id="b"/><hyperedge><endpoint node="a"/></hyperedge></graph><graph/></graphml>`,
		Opts: graphio.Options{Part: "1"}, Want: "a(Ann)-b g", Warns: readtest.Warns("group", "hyperedge")},
	{Name: "mixed", Text: `<graphml><graph edgedefault="directed"><edge source="a" target="b" directed="false"/><edge source="b" target="c"/></graph></graphml>`,
		Want: "a>b b>a b>c", Warns: readtest.Warns("mixed")},
	{Name: "Latin-1 bytes", Text: "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><node id='\xe9'/></graph></graphml>", Want: "é"},
	{Name: "cut short", Text: "<graphml><graph>\n<edge source='a' target='b'/>", Fails: "2: malformed XML"},
	{Name: "entity", Text: "<!DOCTYPE graphml [<!ENTITY x 'y'>]><graphml><graph><node id='&x;'/></graph></graphml>", Fails: "malformed XML"},
	{Name: "other XML", Text: "<svg width='1'>\n<g id='a'/>\n</svg>", Fails: "neither GraphML nor GEXF"},
	{Name: "hexadecimal", Text: `<graphml><graph><edge source="a" target="b"><data key="weight">0x1.8p+1</data></edge></graph></graphml>`, Want: "a-b=3"},
	{Name: "XML 1.1", Text: `<?xml version='1.1'?><graphml><graph><node id="a"/></graph></graphml>`, Fails: "is XML 1.1"},
}

var gexfFiles = []readtest.Fixture{
	{Name: "nested", Text: `<gexf><graph><nodes><node id="a" label="Ann"><nodes><node id="b"/></nodes></node><node id="c"/></nodes>
		<edges><edge source="a" target="b"/><edge source="b" target="c" weight="2"/></edges></graph></gexf>`, Want: "a(Ann)-b=1 b-c=2", Warns: readtest.Warns("gave weight 1")},
	{Name: "mutual", Text: `<gexf><graph defaultedgetype="directed"><edges><edge source="a" target="b" type="mutual"/><edge source="b" target="c"/></edges></graph></gexf>`,
		Want: "a>b b>a b>c", Warns: readtest.Warns("mixed")},
	{Name: "dynamic", Text: `<gexf><graph><attributes class="edge"><attribute id="0" title="Weight"/></attributes><edges><edge source="a" target="b">
		<attvalues><attvalue for="0" value="2" start="1"/><attvalue for="0" value="3" start="2"/></attvalues></edge></edges></graph></gexf>`,
		Want: "a-b=5", Warns: readtest.Warns("times", "added up")},
	{Name: "negative", Text: "<gexf><graph><edges>\n<edge source='a' target='b' weight='-2'/></edges></graph></gexf>", Fails: "2: weight -2"},
}
