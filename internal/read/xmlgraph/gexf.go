package xmlgraph

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

type gexfParser struct {
	*xmlWalker
	titles map[[2]string]string // of the attributes, by class and id
}

// ReadGEXF reads a graph of a GEXF document.
func ReadGEXF(r *network.Reader) {
	p := &gexfParser{xmlWalker: newXMLWalker(r), titles: map[[2]string]string{}}
	p.chosenGraph(func(graph input.Element) {
		p.Ties.Default = cmp.Or(network.NamedKind(graph.Attribute("defaultedgetype")), store.Edge)
		p.children(p.item)
	}, func(input.Element) {})
}

// item reads an element at any level, since nodes may hold nodes and edges.
func (p *gexfParser) item(e input.Element) {
	switch e.Name {
	case "attributes":
		p.children(func(attribute input.Element) { p.declare(e.Attribute("class"), attribute) })
	case "node":
		p.nodeElement(e)
	case "nodes", "edges":
		p.children(p.item)
	case "edge":
		p.edgeElement(e)
	}
}

func (p *gexfParser) declare(class string, attribute input.Element) {
	title := cmp.Or(attribute.Attribute("title"), attribute.Attribute("id"))
	p.titles[[2]string{class, attribute.Attribute("id")}] = title
	p.readDefault(class, title, strings.TrimSpace)
}

// title names the attribute to which an element gives a value.
func (p *gexfParser) title(class string, value input.Element) string {
	id := cmp.Or(value.Attribute("for"), value.Attribute("id"))
	return cmp.Or(p.titles[[2]string{class, id}], id)
}

func (p *gexfParser) nodeElement(node input.Element) {
	p.Node(node.Attribute("id"), node.Attribute("label"), nil, node.Line)
	p.children(func(child input.Element) {
		if child.Name != "attvalues" {
			p.item(child)
			return
		}
		p.children(func(e input.Element) {
			if p.Attribute(p.title("node", e)).Add(node.Attribute("id"), e.Attribute("value")); hasTimes(e) {
				p.Note(message.New("timed-attributes", "nodes' attributes change over time, as on line %d, and the first value of each was kept", e.Line))
			}
		})
	})
}

func (p *gexfParser) edgeElement(edge input.Element) {
	var weight network.Ranked
	if stated := edge.Attribute("weight"); stated != "" {
		weight.Offer(stated, p.WeightRank("weight"), edge.Line)
	}
	var timed []network.Ranked // a dynamic weight has a value for each period
	var inner func(input.Element)
	inner = func(e input.Element) {
		if hasTimes(e) {
			p.Note(network.TimesMerged())
		}
		if rank := p.EdgeWeightRank(p.title("edge", e), e.Attribute("value")); rank > 0 && e.Name == "attvalue" {
			timed = append(timed, network.Ranked{Text: e.Attribute("value"), Rank: rank, Line: e.Line})
		}
		p.children(inner)
	}
	if inner(edge); len(timed) == 0 || weight.Rank > 0 && len(timed) == 1 || p.Options.Unweighted {
		timed = []network.Ranked{cmp.Or(weight, p.defaultWeight)}
	}
	for _, weight := range timed {
		p.Edge(edge.Attribute("source"), edge.Attribute("target"), network.NamedKind(edge.Attribute("type")), weight, edge.Line)
	}
}

func hasTimes(e input.Element) bool {
	return slices.ContainsFunc(e.Attributes, func(a xml.Attr) bool {
		return slices.Contains([]string{"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}, a.Name.Local)
	})
}
