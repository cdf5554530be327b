package graphio

import (
	"cmp"
	"strings"

	"github.com/netsway/netsway/internal/store"
)

type gexfParser struct {
	*xmlWalker
	titles        map[string]string // of the edge attributes, by id
	defaultWeight ranked
}

func (r *reader) readGEXF() error {
	p := &gexfParser{xmlWalker: newXMLWalker(r), titles: map[string]string{}}
	return p.firstGraph(func(graph element) error {
		p.ties.Default = cmp.Or(namedKind(graph.attribute("defaultedgetype")), store.Edge)
		return p.each(p.item)
	}, func(element) error { return nil })
}

// namedKind reads Gephi's words for direction. Any other word is a sort of tie, not a direction.
func namedKind(word string) store.Kind {
	switch word = strings.TrimSuffix(word, "."); {
	case strings.EqualFold(word, "directed"):
		return store.Arc
	case strings.EqualFold(word, "undirected"):
		return store.Edge
	case strings.EqualFold(word, "mutual"):
		return store.Both
	}
	return store.Undeclared
}

// item reads an element at any level, since nodes may hold nodes and edges.
func (p *gexfParser) item(e element) error {
	switch e.name {
	case "attributes":
		if e.attribute("class") == "edge" {
			return p.each(p.edgeAttribute)
		}
	case "node":
		if err := p.node(e.attribute("id"), e.attribute("label"), e.line); err != nil {
			return err
		}
		return p.each(p.item)
	case "nodes", "edges":
		return p.each(p.item)
	case "edge":
		return p.edgeElement(e)
	}
	return nil
}

func (p *gexfParser) edgeAttribute(attribute element) error {
	title := cmp.Or(attribute.attribute("title"), attribute.attribute("id"))
	p.titles[attribute.attribute("id")] = title
	return p.each(func(e element) error {
		value, err := p.children(nil)
		if e.name == "default" {
			p.defaultWeight.offer(value, p.weightRank(title), e.line)
		}
		return err
	})
}

func (p *gexfParser) edgeElement(edge element) error {
	var weight ranked
	if stated := edge.attribute("weight"); stated != "" {
		weight.offer(stated, p.weightRank("weight"), edge.line)
	}
	var timed []ranked // a dynamic weight has a value for each period
	var inner func(element) error
	inner = func(e element) error {
		if hasTimes(e) {
			p.noteTimes()
		}
		id := cmp.Or(e.attribute("for"), e.attribute("id"))
		if rank := p.edgeWeightRank(cmp.Or(p.titles[id], id), e.attribute("value")); rank > 0 && e.name == "attvalue" {
			timed = append(timed, ranked{e.attribute("value"), rank, e.line})
		}
		return p.each(inner)
	}
	if err := inner(edge); err != nil {
		return err
	}
	if len(timed) == 0 || weight.rank > 0 && len(timed) == 1 || p.opts.Unweighted {
		timed = []ranked{cmp.Or(weight, p.defaultWeight)}
	}
	for _, weight := range timed {
		if err := p.edge(edge.attribute("source"), edge.attribute("target"), namedKind(edge.attribute("type")), weight, edge.line); err != nil {
			return err
		}
	}
	return nil
}

func hasTimes(e element) bool {
	for _, a := range e.attributes {
		switch a.Name.Local {
		case "start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals":
			return true
		}
	}
	return false
}
