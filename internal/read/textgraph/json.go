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
	text := input.SkipComments(start.Text)
	if text == "" || text[0] != '{' && text[0] != '[' {
		return false
	}
	rest := input.SkipComments(text[1:])
	if text[0] == '{' {
		return rest == "" || strings.ContainsAny(rest[:1], `"'}{`)
	}
	return rest == "" || strings.ContainsAny(rest[:1], "{[]")
}

// jsonItem is a node, or an edge if it has ends.
type jsonItem struct {
	id, key, name, index scalar
	source, target       scalar
	label, weight        network.Ranked
	kind                 store.Kind
	line                 int
}

type jsonNode struct {
	id, name, label string
	attributes      []network.Attribute
	line            int
}

type jsonParser struct {
	*network.Reader
	text       jsonLexer
	nodes      []jsonNode
	edges      jsonQueue
	hasEdges   bool
	quotedEnds bool
	kumu       bool
	undeclared bool                // some edge states no direction
	stated     bool                // "directed" has been given, and a graph's own attributes cannot undo it
	directedIn string              // a layout that the file seems to be in, whose edges are directed by default
	attributes []network.Attribute // of the item being read
}

// ReadJSON reads the layouts of networkx, D3, sigma, graphology, Cytoscape, Kumu and JSON Graph.
func ReadJSON(r *network.Reader) error {
	p := &jsonParser{Reader: r, text: jsonLexer{Cursor: input.NewCursor(r.File)}}
	for b := p.text.SkipSpace(); b != input.EndOfText; b = p.text.SkipSpace() {
		if err := p.document(b); err != nil {
			return err
		}
	}
	if err := p.text.Failure(); err != nil {
		return err
	}
	if !p.hasEdges {
		return r.Refuse(0, message.New("no-edge-list", `has no list of "links" or "edges"`).
			Try(`save it as node-link data, with "source" and "target" in each edge; in pandas, use orient="records"`))
	}
	if r.Ties.Default == store.Undeclared && p.directedIn != "" {
		r.Ties.Default = store.Arc
		if p.undeclared && r.Options.Direction == network.AsDeclared {
			r.Note(message.New("directed-by-default", "read as directed, as %s files are unless they say otherwise ({undirected} overrides)", p.directedIn))
		}
	}
	return p.resolve()
}

// document reads a graph, a bare list of edges, or one edge of a file with one on each line.
func (p *jsonParser) document(first int) error {
	if first == '[' {
		return p.text.array(p.element)
	}
	if len(p.nodes) > 0 && p.hasEdges {
		return p.Refuse(p.text.Line, message.New("several-graphs", "another JSON document follows the graph").Try("save each of the graphs in a file of its own"))
	}
	item := jsonItem{line: p.text.Line}
	p.attributes = p.attributes[:0]
	if err := p.graph(&item); err != nil || item.source.text == "" || item.target.text == "" {
		return err
	}
	return p.addEdge(item)
}

// graph reads an object that holds the nodes and edges.
// Other members go to loose, if there is one.
func (p *jsonParser) graph(loose *jsonItem) error {
	outermost := loose != nil
	return p.text.object(func(key string, first int) error {
		switch key = strings.ToLower(key); {
		case (key == "links" || key == "edges" || key == "connections") && first == '[':
			p.hasEdges, p.kumu, loose = true, key == "connections", nil
			return p.text.array(func() error { return p.item(p.addEdge) })
		case key == "nodes" && first == '[':
			loose = nil
			return p.text.array(func() error { return p.item(p.addNode) })
		case key == "nodes" && first == '{':
			return p.text.object(p.keyedNode)
		case key == "elements" && first == '[':
			return p.text.array(p.element)
		case key == "graphs" && first == '[':
			return p.chosenGraph()
		case key == "graph" && first == '{':
			return p.wrappedGraph()
		case (key == "elements" || key == "options") && first == '{':
			return p.graph(nil)
		case key == "directed" || key == "type":
			value, err := p.text.value()
			if p.stated && (key == "type" || !outermost) {
				return err
			}
			if key == "directed" && value.text != "" {
				p.Ties.Default, p.stated = network.KindOf(network.IsTrue(value.text)), true
			} else if value.text == "mixed" {
				p.Ties.Default = store.Arc
			}
			p.Ties.Default = cmp.Or(network.NamedKind(value.text), p.Ties.Default)
			return err
		case loose != nil:
			return p.member(loose, key, first, true)
		}
		return p.text.skip()
	})
}

// wrappedGraph reads what JSON Graph puts under "graph", where networkx has only attributes.
func (p *jsonParser) wrappedGraph() error {
	hadEdges := p.hasEdges
	err := p.graph(nil)
	if p.hasEdges && !hadEdges {
		p.directedIn = "JSON Graph"
	}
	return err
}

func (p *jsonParser) chosenGraph() error {
	return p.text.array(func() error {
		if p.NextGraph() {
			return p.wrappedGraph()
		}
		return p.text.skip()
	})
}

// element reads an item of a list that holds both nodes and edges.
func (p *jsonParser) element() error {
	return p.item(func(item jsonItem) error {
		if item.source.text == "" && item.target.text == "" {
			return p.addNode(item)
		}
		return p.addEdge(item)
	})
}

func (p *jsonParser) keyedNode(id string, _ int) error {
	return p.item(func(item jsonItem) error {
		item.id = scalar{id, true}
		return p.addNode(item)
	})
}

// item reads an object, a list [source, target, weight] or a bare id.
func (p *jsonParser) item(add func(jsonItem) error) (err error) {
	item := jsonItem{line: p.text.Line}
	p.attributes = p.attributes[:0]
	switch p.text.Peek() {
	case '{':
		err = p.members(&item, true)
	case '[':
		keys := []string{"source", "target", "weight"}
		err = p.text.array(func() error {
			key, first := "", p.text.Peek()
			if len(keys) > 0 {
				key, keys = keys[0], keys[1:]
			}
			if first == '{' {
				return p.members(&item, false)
			}
			return p.member(&item, key, first, true)
		})
	default:
		item.id, err = p.text.value()
	}
	if err != nil {
		return err
	}
	return add(item)
}

func (p *jsonParser) members(item *jsonItem, identifying bool) error {
	return p.text.object(func(key string, first int) error { return p.member(item, key, first, identifying) })
}

// member reads one value into item. Unless identifying, it can only be a label, a weight
// or an attribute.
func (p *jsonParser) member(item *jsonItem, name string, first int, identifying bool) error {
	key := strings.ToLower(name)
	field, weak := p.field(item, key)
	if first == '{' {
		switch {
		case key == "data" || key == "attributes" || key == "metadata" || key == "properties":
			return p.members(item, key == "data" && item.id.text == "" && item.source.text == "")
		case identifying && (field == &item.source || field == &item.target): // D3 puts the node itself there
			var node jsonItem
			err := p.members(&node, true)
			*field = cmp.Or(node.id, node.key, node.index, node.name)
			return err
		}
	}
	value, err := p.text.value()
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
	item.label.Offer(value.text, network.LabelRank(key), p.text.Line)
	item.weight.Offer(value.text, p.WeightRank(key), p.text.Line)
	return err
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

func (p *jsonParser) addNode(item jsonItem) error {
	id := cmp.Or(item.id.text, item.key.text)
	if item.id.text == "" && id != "" {
		p.directedIn = cmp.Or(p.directedIn, "graphology")
	}
	attributes := slices.DeleteFunc(p.attributes, func(a network.Attribute) bool { return a.Name == "id" && a.Value == id })
	p.nodes = append(p.nodes, jsonNode{id, strings.TrimSpace(item.name.text), item.label.Text, slices.Clone(attributes), item.line})
	return nil
}

func (p *jsonParser) addEdge(item jsonItem) error {
	p.hasEdges = true
	for _, a := range p.attributes {
		if field, _ := p.field(&item, strings.ToLower(a.Name)); field == nil && a.Name != "" {
			p.EdgeWeightRank(a.Name, a.Value) // which notes what could have been the weight
		}
	}
	p.undeclared = p.undeclared || item.kind == store.Undeclared
	p.quotedEnds = p.quotedEnds || item.source.quoted || item.target.quoted
	p.edges.push(jsonEdge{item.source.text, item.target.text, item.weight.Text, item.line, item.kind})
	return nil
}
