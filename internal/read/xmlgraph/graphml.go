package xmlgraph

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

type graphMLParser struct {
	*xmlWalker
	keys  map[string]string // the attribute name of each key's id
	reals map[string]bool   // the ids of the keys whose values are real numbers
}

// ReadGraphML reads a graph of a GraphML document.
func ReadGraphML(r *network.Reader) {
	p := &graphMLParser{xmlWalker: newXMLWalker(r), keys: map[string]string{}, reals: map[string]bool{}}
	p.chosenGraph(func(e input.Element) {
		r.Ties.Default = network.KindOf(strings.EqualFold(e.Attribute("edgedefault"), "directed"))
		p.graph(e, r.Ties.Default)
	}, p.key)
}

func (p *graphMLParser) key(key input.Element) {
	if key.Name != "key" {
		return
	}
	id, domain := key.Attribute("id"), cmp.Or(key.Attribute("for"), "all")
	name := cmp.Or(key.Attribute("attr.name"), id)
	if domain != "node" && domain != "edge" {
		p.keys["node "+id], p.keys["edge "+id] = name, name
	}
	p.keys[domain+" "+id] = name
	p.reals[id] = key.Attribute("attr.type") == "float" || key.Attribute("attr.type") == "double"
	p.readDefault(domain, name, func(value string) string { return p.decimal(id, value) })
}

// decimal rewrites the value of a key if it is a real number in hexadecimal.
func (p *graphMLParser) decimal(key, value string) string {
	if p.reals[key] {
		if number, hexadecimal := network.HexFloat(value); hexadecimal {
			return strconv.FormatFloat(number, 'g', -1, 64)
		}
	}
	return value
}

// attributeName returns the name of a <data> element's attribute; its key, if undeclared.
func (p *graphMLParser) attributeName(domain string, data input.Element) string {
	return cmp.Or(p.keys[domain+" "+data.Attribute("key")], data.Attribute("key"))
}

func (p *graphMLParser) graph(graph input.Element, kind store.Kind) {
	if declared := graph.Attribute("edgedefault"); declared != "" {
		kind = network.KindOf(strings.EqualFold(declared, "directed"))
	}
	p.children(func(e input.Element) {
		switch e.Name {
		case "node":
			p.nodeElement(e, kind)
		case "edge":
			p.edgeElement(e, kind)
		case "hyperedge":
			p.Note(message.New("hyperedges", "skipped the hyperedge on line %d, and any others: a tie joins just two nodes", e.Line))
		}
	})
}

func (p *graphMLParser) nodeElement(node input.Element, kind store.Kind) {
	var label string
	var attributes []network.Attribute
	var drawn func(input.Element)
	drawn = func(e input.Element) { // yEd keeps the name in the node's graphics
		if text := p.children(drawn); e.Name == "NodeLabel" || e.Name == "Label.Text" || e.Name == "Label" {
			label = cmp.Or(label, e.Attribute("Text"), text)
		}
	}
	p.children(func(e input.Element) {
		if e.Name == "graph" {
			p.NoteGroup(node.Line)
			p.graph(e, kind)
		} else if text := p.children(drawn); e.Name == "data" {
			attributes = append(attributes, network.Attribute{Name: p.attributeName("node", e), Value: p.decimal(e.Attribute("key"), text)})
		}
	})
	p.Node(node.Attribute("id"), label, attributes, node.Line)
}

func (p *graphMLParser) edgeElement(edge input.Element, kind store.Kind) {
	var weight network.Ranked
	p.children(func(e input.Element) {
		if e.Name == "graph" {
			p.graph(e, kind)
		} else if text := p.children(nil); e.Name == "data" {
			weight.Offer(text, p.EdgeWeightRank(p.attributeName("edge", e), text), e.Line)
		}
	})
	if directed := edge.Attribute("directed"); directed != "" {
		kind = network.KindOf(network.IsTrue(directed))
	}
	if weight.Rank == 0 {
		weight.Offer(edge.Attribute("weight"), p.WeightRank("weight"), edge.Line)
	}
	p.Edge(edge.Attribute("source"), edge.Attribute("target"), kind, cmp.Or(weight, p.defaultWeight), edge.Line)
}
