package xmlgraph

import (
	"cmp"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

type gexfParser struct {
	*xmlWalker
	titles        map[string]string // of the edge attributes, by id
	nodeTitles    map[string]string // likewise, of the node attributes
	defaultWeight network.Ranked
}

// ReadGEXF reads a graph of a GEXF document.
func ReadGEXF(r *network.Reader) error {
	p := &gexfParser{xmlWalker: newXMLWalker(r), titles: map[string]string{}, nodeTitles: map[string]string{}}
	return p.chosenGraph(func(graph element) error {
		p.Ties.Default = cmp.Or(network.NamedKind(graph.attribute("defaultedgetype")), store.Edge)
		return p.each(p.item)
	}, func(element) error { return nil })
}

// item reads an element at any level, since nodes may hold nodes and edges.
func (p *gexfParser) item(e element) error {
	switch e.name {
	case "attributes":
		if e.attribute("class") == "edge" {
			return p.each(p.edgeAttribute)
		}
		if e.attribute("class") == "node" {
			return p.each(p.nodeAttribute)
		}
	case "node":
		return p.nodeElement(e)
	case "nodes", "edges":
		return p.each(p.item)
	case "edge":
		return p.edgeElement(e)
	}
	return nil
}

func (p *gexfParser) nodeAttribute(attribute element) error {
	title := cmp.Or(attribute.attribute("title"), attribute.attribute("id"))
	p.nodeTitles[attribute.attribute("id")] = title
	return p.each(func(e element) error {
		value, err := p.children(nil)
		if e.name == "default" {
			p.DescribeAll(network.Attribute{Name: title, Value: value})
		}
		return err
	})
}

func (p *gexfParser) nodeElement(node element) error {
	if err := p.Node(node.attribute("id"), node.attribute("label"), node.line); err != nil {
		return err
	}
	var attributes []network.Attribute
	err := p.each(func(child element) error {
		if child.name != "attvalues" {
			return p.item(child)
		}
		return p.each(func(e element) error {
			id := cmp.Or(e.attribute("for"), e.attribute("id"))
			attributes = append(attributes, network.Attribute{Name: cmp.Or(p.nodeTitles[id], id), Value: e.attribute("value")})
			if hasTimes(e) {
				p.Note(message.New("timed-attributes", "nodes' attributes change over time, as on line %d, and the first value of each was kept", e.line))
			}
			return nil
		})
	})
	p.Describe(node.attribute("id"), attributes)
	return err
}

func (p *gexfParser) edgeAttribute(attribute element) error {
	title := cmp.Or(attribute.attribute("title"), attribute.attribute("id"))
	p.titles[attribute.attribute("id")] = title
	return p.each(func(e element) error {
		value, err := p.children(nil)
		if e.name == "default" {
			p.defaultWeight.Offer(value, p.WeightRank(title), e.line)
		}
		return err
	})
}

func (p *gexfParser) edgeElement(edge element) error {
	var weight network.Ranked
	if stated := edge.attribute("weight"); stated != "" {
		weight.Offer(stated, p.WeightRank("weight"), edge.line)
	}
	var timed []network.Ranked // a dynamic weight has a value for each period
	var inner func(element) error
	inner = func(e element) error {
		if hasTimes(e) {
			p.Note(network.TimesMerged())
		}
		id := cmp.Or(e.attribute("for"), e.attribute("id"))
		if rank := p.EdgeWeightRank(cmp.Or(p.titles[id], id), e.attribute("value")); rank > 0 && e.name == "attvalue" {
			timed = append(timed, network.Ranked{Text: e.attribute("value"), Rank: rank, Line: e.line})
		}
		return p.each(inner)
	}
	if err := inner(edge); err != nil {
		return err
	}
	if len(timed) == 0 || weight.Rank > 0 && len(timed) == 1 || p.Options.Unweighted {
		timed = []network.Ranked{cmp.Or(weight, p.defaultWeight)}
	}
	for _, weight := range timed {
		if err := p.Edge(edge.attribute("source"), edge.attribute("target"), network.NamedKind(edge.attribute("type")), weight, edge.line); err != nil {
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
