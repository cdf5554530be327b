package graphio

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/store"
	"github.com/netsway/netsway/internal/table"
)

// isJSON tells {"… and [{… from a list of names that start with a bracket.
func isJSON(text string) bool {
	if text == "" || text[0] != '{' && text[0] != '[' {
		return false
	}
	rest := skipComments(text[1:])
	if text[0] == '{' {
		return rest == "" || strings.ContainsAny(rest[:1], `"'}{`)
	}
	return rest == "" || strings.ContainsAny(rest[:1], "{[]")
}

// jsonItem is a node, or an edge if it has ends.
type jsonItem struct {
	id, key, name, index scalar
	source, target       scalar
	label, weight        ranked
	passedOver           string // as in reader
	kind                 store.Kind
	line                 int
}

type jsonNode struct {
	id, name, label string
	line            int
}

// jsonEdge waits for the nodes, which may come later and decide what its ends mean.
type jsonEdge struct {
	source, target, weight string
	line                   int
	kind                   store.Kind
}

type jsonParser struct {
	*reader
	text       jsonLexer
	nodes      []jsonNode
	edges      []jsonEdge
	hasEdges   bool
	quotedEnds bool
	stated     bool // "directed" has been given, and a graph's own attributes cannot undo it
}

func (r *reader) readJSON() error {
	p := &jsonParser{reader: r, text: jsonLexer{cursor: newCursor(r.File)}}
	for b := p.text.skipSpace(); b != endOfText; b = p.text.skipSpace() {
		if err := p.document(b); err != nil {
			return err
		}
	}
	if err := p.text.failure(); err != nil {
		return err
	}
	if !p.hasEdges {
		return r.Errorf(0, `save it as node-link data, with "source" and "target" in each edge; in pandas, use orient="records"`, `has no list of "links" or "edges"`)
	}
	return p.resolve()
}

// document reads a graph, a bare list of edges, or one edge of a file with one on each line.
func (p *jsonParser) document(first int) error {
	if first == '[' {
		return p.text.array(p.element)
	}
	if len(p.nodes) > 0 && p.hasEdges {
		p.noteFirstGraph()
		return p.text.skip()
	}
	item := jsonItem{line: p.text.line}
	if err := p.graph(&item); err != nil || item.source.text == "" || item.target.text == "" {
		return err
	}
	return p.addEdge(item)
}

// graph reads the layouts of networkx, D3, sigma, graphology, Cytoscape and JSON Graph.
// Other members go to loose, if there is one.
func (p *jsonParser) graph(loose *jsonItem) error {
	outermost := loose != nil
	return p.text.object(func(key string, first int) error {
		switch key = strings.ToLower(key); {
		case (key == "links" || key == "edges") && first == '[':
			p.hasEdges, loose = true, nil
			return p.text.array(func() error { return p.item(p.addEdge) })
		case key == "nodes" && first == '[':
			loose = nil
			return p.text.array(func() error { return p.item(p.addNode) })
		case key == "nodes" && first == '{':
			return p.text.object(p.keyedNode)
		case key == "elements" && first == '[':
			return p.text.array(p.element)
		case key == "graphs" && first == '[':
			return p.firstOfGraphs()
		case (key == "graph" || key == "elements" || key == "options") && first == '{':
			return p.graph(nil)
		case key == "directed" || key == "type":
			value, err := p.text.value()
			if p.stated && (key == "type" || !outermost) {
				return err
			}
			if key == "directed" && value.text != "" {
				p.ties.Default, p.stated = kindOf(isTrue(value.text)), true
			} else if value.text == "mixed" {
				p.ties.Default = store.Arc
			}
			p.ties.Default = cmp.Or(namedKind(value.text), p.ties.Default)
			return err
		case loose != nil:
			return p.member(loose, key, first, true)
		}
		return p.text.skip()
	})
}

func (p *jsonParser) firstOfGraphs() error {
	return p.text.array(func() error {
		if !p.hasEdges {
			return p.graph(nil)
		}
		p.noteFirstGraph()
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
	item := jsonItem{line: p.text.line}
	switch p.text.peek() {
	case '{':
		err = p.members(&item, true)
	case '[':
		keys := []string{"source", "target", "weight"}
		err = p.text.array(func() error {
			key, first := "", p.text.peek()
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

// member reads one value into item. Unless identifying, it can only be a label or a weight.
func (p *jsonParser) member(item *jsonItem, key string, first int, identifying bool) error {
	key = strings.ToLower(key)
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
	switch key {
	case "directed", "undirected":
		if value.text != "" {
			item.kind = kindOf(isTrue(value.text) == (key == "directed"))
		}
	case "type":
		item.kind = cmp.Or(namedKind(value.text), item.kind)
	}
	item.label.offer(value.text, labelRank(key), p.text.line)
	item.weight.offer(value.text, p.weightRank(key), p.text.line)
	if soundsLikeWeight(key) && table.IsNumber(value.text) {
		item.passedOver = key
	}
	return err
}

// field returns where a member belongs, and whether a better name could displace it.
func (p *jsonParser) field(item *jsonItem, key string) (field *scalar, weak bool) {
	source, target := p.opts.SourceColumn, p.opts.TargetColumn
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
	p.nodes = append(p.nodes, jsonNode{cmp.Or(item.id.text, item.key.text), strings.TrimSpace(item.name.text), item.label.text, item.line})
	return nil
}

func (p *jsonParser) addEdge(item jsonItem) error {
	p.hasEdges, p.passedOver = true, cmp.Or(p.passedOver, item.passedOver)
	p.quotedEnds = p.quotedEnds || item.source.quoted || item.target.quoted
	p.edges = append(p.edges, jsonEdge{item.source.text, item.target.text, item.weight.text, item.line, item.kind})
	return nil
}

// resolve hands the nodes and edges to the builder.
func (p *jsonParser) resolve() error {
	hasIDs := p.nameNodes()
	for _, node := range p.nodes {
		if err := p.node(node.id, node.label, node.line); err != nil {
			return err
		}
	}
	for i := 0; i < len(p.edges) && !hasIDs && len(p.nodes) > 0; i++ { // as the names were
		e := &p.edges[i]
		e.source, e.target = strings.TrimSpace(e.source), strings.TrimSpace(e.target)
	}
	positional := p.endsArePositions(hasIDs)
	for _, e := range p.edges {
		for _, end := range []*string{&e.source, &e.target} {
			if !positional || *end == "" {
				continue
			}
			position, err := strconv.Atoi(*end)
			if err != nil || position >= len(p.nodes) {
				return p.Errorf(e.line, "count positions from 0, or give the nodes ids", "there is no node at position %.20s", *end)
			}
			*end = p.nodes[position].id
		}
		if err := p.edge(e.source, e.target, e.kind, ranked{text: e.weight, line: e.line}, e.line); err != nil {
			return err
		}
	}
	return nil
}

// nameNodes gives nodes that lack ids their names if all differ, or else their positions.
func (p *jsonParser) nameNodes() (hasIDs bool) {
	names := map[string]bool{}
	for _, node := range p.nodes {
		hasIDs = hasIDs || node.id != ""
		if node.id == "" && node.name != "" {
			names[node.name] = true
		}
	}
	for i := range p.nodes {
		if node := &p.nodes[i]; hasIDs || len(names) == len(p.nodes) || p.quotedEnds && len(names) > 0 {
			node.id = cmp.Or(node.id, node.name)
		} else {
			node.id = strconv.Itoa(i)
		}
	}
	return hasIDs
}

func (p *jsonParser) endsArePositions(hasIDs bool) bool {
	listed, inRange := true, true
	for _, e := range p.edges {
		for _, end := range [...]string{e.source, e.target} {
			if end != "" && !table.IsDigits(end) {
				return false
			}
			position, _ := strconv.Atoi(end)
			inRange = inRange && position < len(p.nodes)
			listed = listed && p.roster.listed[p.ties.KeyString(end)]
		}
	}
	switch {
	case len(p.nodes) == 0 || listed && (hasIDs || p.quotedEnds || !inRange):
		return false
	case hasIDs && inRange:
		p.Warnf("the edges' ends are not the nodes' ids, so they were read as positions in the list of nodes")
	}
	return !hasIDs || inRange
}
