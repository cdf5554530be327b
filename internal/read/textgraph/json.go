package textgraph

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// IsJSON tells {"… and [{… from a list of names that start with a bracket.
func IsJSON(start input.Start) bool {
	text := start.Cursor()
	follows := map[int]string{'{': `"'}{`, '[': "{[]"}[text.SkipSpace()]
	text.Take()
	return follows != "" && (text.SkipSpace() == input.EndOfText || strings.ContainsRune(follows, rune(text.Peek())))
}

// jsonItem is a node, or an edge if it has ends.
type jsonItem struct {
	id, key, name, index scalar
	source, target       scalar
	weight               network.Ranked
	kind                 store.Kind
	line                 int
}

type jsonNode struct {
	id, name   string
	attributes []network.Attribute
	line       int
}

type jsonParser struct {
	*network.Reader
	text       jsonLexer
	nodes      []jsonNode
	edges      []jsonEdge
	ends       []string         // each that the edges name, once
	places     map[string]int32 // in ends
	hasEdges   bool
	quotedEnds bool
	kumu       bool
	undeclared bool                // some edge states no direction
	stated     bool                // "directed" has been given, and a graph's own attributes cannot undo it
	directedIn string              // a layout that the file seems to be in, whose edges are directed by default
	attributes []network.Attribute // of the item being read
}

// ReadJSON reads the layouts of networkx, D3, sigma, graphology, Cytoscape, Kumu and JSON Graph.
func ReadJSON(r *network.Reader) {
	p := &jsonParser{Reader: r, text: jsonLexer{Cursor: input.NewCursor(r.File)}, places: map[string]int32{}}
	for b := p.text.SkipSpace(); b != input.EndOfText; b = p.text.SkipSpace() {
		p.document(b)
	}
	if !p.hasEdges {
		r.Fail(0, message.New("no-edge-list", `has no list of "links" or "edges"`).
			Try(`save it as node-link data, with "source" and "target" in each edge; in pandas, use orient="records"`))
	}
	if r.Ties.Default == store.Undeclared && p.directedIn != "" {
		r.Ties.Default = store.Arc
		if p.undeclared && !r.Options.SetsDirection() {
			r.Note(message.New("directed-by-default", "read as directed, as %s files are unless they say otherwise ({undirected} overrides)", p.directedIn))
		}
	}
	p.resolve()
}

// document reads a graph, a bare list of edges, or one edge of a file with one on each line.
func (p *jsonParser) document(first int) {
	item := jsonItem{line: p.text.Line}
	p.attributes = p.attributes[:0]
	if first == '[' {
		p.items(p.addEither)
	} else if len(p.nodes) > 0 && p.hasEdges {
		p.Fail(p.text.Line, message.New("several-graphs", "another JSON document follows the graph").Try("save each of the graphs in a file of its own"))
	} else if p.graph(&item); item.source.text != "" && item.target.text != "" {
		p.addEdge(item)
	}
}

// graph reads an object that holds the nodes and edges.
// Other members go to loose, if there is one.
func (p *jsonParser) graph(loose *jsonItem) {
	outermost := loose != nil
	p.text.object(func(key string, first int) {
		switch key = strings.ToLower(key); {
		case (key == "links" || key == "edges" || key == "connections") && first == '[':
			p.hasEdges, p.kumu, loose = true, key == "connections", nil
			p.items(p.addEdge)
		case key == "nodes" && first == '[':
			loose = nil
			p.items(p.addNode)
		case key == "nodes" && first == '{':
			p.text.object(func(id string, _ int) {
				item := p.item()
				item.id = scalar{id, true}
				p.addNode(item)
			})
		case key == "elements" && first == '[':
			p.items(p.addEither)
		case key == "graphs" && first == '[':
			p.text.array(p.graphIfChosen)
		case key == "graph" && first == '{':
			p.wrappedGraph()
		case (key == "elements" || key == "options") && first == '{':
			p.graph(nil)
		case (key == "directed" || key == "type") && p.stated && (key == "type" || !outermost):
			p.text.value()
		case key == "directed" || key == "type":
			value := p.text.value()
			if key == "directed" && value.text != "" {
				p.Ties.Default, p.stated = network.KindOf(network.IsTrue(value.text)), true
			} else if value.text == "mixed" {
				p.Ties.Default = store.Arc
			}
			p.Ties.Default = cmp.Or(network.NamedKind(value.text), p.Ties.Default)
		case loose != nil:
			p.member(loose, key, first, true)
		default:
			p.text.value()
		}
	})
}

// wrappedGraph reads what JSON Graph puts under "graph", where networkx has only attributes.
func (p *jsonParser) wrappedGraph() {
	hadEdges := p.hasEdges
	if p.graph(nil); p.hasEdges && !hadEdges {
		p.directedIn = "JSON Graph"
	}
}

func (p *jsonParser) graphIfChosen() {
	if p.NextGraph() {
		p.wrappedGraph()
	} else {
		p.text.value()
	}
}

func (p *jsonParser) items(add func(jsonItem)) { p.text.array(func() { add(p.item()) }) }

// addEither takes an item of a list that holds both nodes and edges.
func (p *jsonParser) addEither(item jsonItem) {
	if item.source.text == "" && item.target.text == "" {
		p.addNode(item)
	} else {
		p.addEdge(item)
	}
}

// item reads an object, a list [source, target, weight] or a bare id.
func (p *jsonParser) item() jsonItem {
	item := jsonItem{line: p.text.Line}
	p.attributes = p.attributes[:0]
	switch p.text.Peek() {
	case '{':
		p.members(&item, true)
	case '[':
		keys := []string{"source", "target", "weight"}
		p.text.array(func() {
			key, first := "", p.text.Peek()
			if len(keys) > 0 {
				key, keys = keys[0], keys[1:]
			}
			if first == '{' {
				p.members(&item, false)
			} else {
				p.member(&item, key, first, true)
			}
		})
	default:
		item.id = p.text.value()
	}
	return item
}

func (p *jsonParser) members(item *jsonItem, identifying bool) {
	p.text.object(func(key string, first int) { p.member(item, key, first, identifying) })
}

// member reads one value into item. Unless identifying, it can only be a label, a weight
// or an attribute.
func (p *jsonParser) member(item *jsonItem, name string, first int, identifying bool) {
	key := strings.ToLower(name)
	field, weak := p.field(item, key)
	if first == '{' && (key == "data" || key == "attributes" || key == "metadata" || key == "properties") {
		p.members(item, key == "data" && item.id.text == "" && item.source.text == "")
		return
	} else if first == '{' && identifying && (field == &item.source || field == &item.target) { // D3 puts the node itself there
		var node jsonItem
		p.members(&node, true)
		*field = cmp.Or(node.id, node.key, node.index, node.name)
		return
	}
	value := p.text.value()
	if whole, ok := strings.CutSuffix(value.text, ".0"); ok && !value.quoted {
		value.text = whole
	}
	if field != nil && identifying && (!weak || field.text == "") {
		*field = value
	}
	if first != '{' && first != '[' && (value.quoted || value.text != "NaN") {
		p.attributes = append(p.attributes, network.Attribute{Name: name, Value: value.text})
	}
	switch key {
	case "directed", "undirected":
		if value.text != "" {
			item.kind = network.KindOf(network.IsTrue(value.text) == (key == "directed"))
		}
	case "type", "direction":
		item.kind = cmp.Or(network.NamedKind(value.text), item.kind)
	}
	item.weight.Offer(value.text, p.WeightRank(key), p.text.Line)
}

// field returns where a member belongs, and whether a better name could displace it.
func (p *jsonParser) field(item *jsonItem, key string) (field *scalar, weak bool) {
	source, target := p.Options.SourceColumn, p.Options.TargetColumn
	switch {
	case strings.EqualFold(key, cmp.Or(source, "source")):
		return &item.source, false
	case strings.EqualFold(key, cmp.Or(target, "target")):
		return &item.target, false
	case key == "from" && source == "":
		return &item.source, true
	case key == "to" && target == "":
		return &item.target, true
	case key == "id":
		return &item.id, false
	case key == "key":
		return &item.key, false
	case key == "name":
		return &item.name, false
	case key == "index":
		return &item.index, false
	}
	return nil, false
}

func (p *jsonParser) addNode(item jsonItem) {
	id := cmp.Or(item.id.text, item.key.text)
	if item.id.text == "" && id != "" {
		p.directedIn = cmp.Or(p.directedIn, "graphology")
	}
	attributes := slices.DeleteFunc(p.attributes, func(a network.Attribute) bool { return a.Name == "id" && a.Value == id })
	p.nodes = append(p.nodes, jsonNode{id, strings.TrimSpace(item.name.text), slices.Clone(attributes), item.line})
}

func (p *jsonParser) addEdge(item jsonItem) {
	p.hasEdges = true
	for _, a := range p.attributes {
		if field, _ := p.field(&item, strings.ToLower(a.Name)); field == nil && a.Name != "" {
			p.EdgeWeightRank(a.Name, a.Value) // which notes what could have been the weight
		}
	}
	p.undeclared = p.undeclared || item.kind == store.Undeclared
	p.quotedEnds = p.quotedEnds || item.source.quoted || item.target.quoted
	p.edges = append(p.edges, jsonEdge{item.weight.Text, item.line, p.place(item.source.text), p.place(item.target.text), item.kind})
}
