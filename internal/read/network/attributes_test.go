package network_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

func TestNodeAttributes(t *testing.T) {
	const want = `["1" "2" "3"] ["Club" "age"] [["east" "west" "west"] ["3" "" ""]]`
	for name, text := range map[string]string{
		"GraphML": `<graphml><key id="c" for="node" attr.name="Club"><default>west</default></key><key id="a" for="node" attr.name="age" attr.type="double"/>
			<key id="n" for="node" attr.name="name"/><key id="e" for="edge" attr.name="kind"><default>x</default></key><graph><node id="2"><data key="n">Bo</data></node>
			<node id="1"><data key="c">east</data><data key="a">0x1.8p+1</data></node><edge source="2" target="3"/></graph></graphml>`,
		"GEXF": `<gexf><graph><attributes class="node"><attribute id="0" title="Club"><default>west</default></attribute><attribute id="1" title="age"/></attributes>
			<nodes><node id="1" label="Ann"><attvalues><attvalue for="0" value="east"/><attvalue for="1" value="3"/></attvalues><nodes><node id="2"/></nodes></node>
			<node id="3"/></nodes></graph></gexf>`,
		"GML": `graph [ node [ Club "east" id 1 age 3 label "Ann" graphics [ x 1 ] ] node [ id 3 Club "west" age NAN ] node [ id 2 Club "west" ] ]`,
		"networkx": `{"links": [{"source": 1, "target": 2, "kind": "x"}], "nodes": [{"id": 1, "Club": "east", "age": 3.0, "pos": [0, 1]},
			{"id": 2, "Club": "west", "age": NaN}, {"Club": "west", "id": 3, "age": null}]}`,
		"graphology": `{"nodes": [{"key": "1", "attributes": {"Club": "east", "age": 3}}, {"key": "2", "attributes": {"Club": "west"}},
			{"key": "3", "attributes": {"Club": "west", "label": "Cy"}}], "edges": []}`,
	} {
		_, notes, err := graphio.Read(t.Context(), strings.NewReader(text), name, graphio.Options{})
		if err != nil || notes.Nodes == nil {
			t.Fatalf("%s: no table; error %v", name, err)
		}
		if got := fmt.Sprintf("%q %q %q", notes.Nodes.IDs, notes.Nodes.Headings, notes.Nodes.Other); got != want {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestNamesAloneAreNoAttributes(t *testing.T) {
	_, notes, err := graphio.Read(t.Context(), strings.NewReader(`graph [ node [ id 1 label "Ann" ] node [ id 2 name "2" ] ]`), "", graphio.Options{})
	if err != nil || notes.Nodes != nil {
		t.Errorf("table %v, error %v", notes.Nodes, err)
	}
}

func TestRareAttributesAreLimited(t *testing.T) {
	const nodes = 20_000
	var text strings.Builder
	for v := range nodes {
		fmt.Fprintf(&text, "node [ id %d own%[1]d 1 shared 1 ]\n", v)
	}
	_, notes, err := graphio.Read(t.Context(), strings.NewReader("graph ["+text.String()+"]"), "", graphio.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if kept := notes.Nodes.Headings; len(kept)*nodes > 6e6 || !slices.Contains(kept, "shared") || notes.Coded[0].Code != "rare-attributes" {
		t.Errorf("%d attributes kept, with the notes %q", len(kept), readtest.Said(notes))
	}
}
