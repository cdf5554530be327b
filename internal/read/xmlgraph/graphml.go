package xmlgraph

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

type graphMLParser struct {
	*xmlWalker
	keys          map[string]string // the attribute name of each key's id
	reals         map[string]bool   // the ids of the keys whose values are real numbers
	defaultWeight network.Ranked
}

// ReadGraphML reads a graph of a GraphML document.
func ReadGraphML(r *network.Reader) error {
	p := &graphMLParser{xmlWalker: newXMLWalker(r), keys: map[string]string{}, reals: map[string]bool{}}
	return p.chosenGraph(func(e element) error {
		r.Ties.Default = network.KindOf(strings.EqualFold(e.attribute("edgedefault"), "directed"))
		return p.graph(e, r.Ties.Default)
	}, p.key)
}

func (p *graphMLParser) key(key element) error {
	if key.name != "key" {
		return nil
	}
	id, domain := key.attribute("id"), key.attribute("for")
	name := cmp.Or(key.attribute("attr.name"), id)
	if domain != "node" && domain != "edge" {
		p.keys["node "+id], p.keys["edge "+id] = name, name
	}
	p.keys[domain+" "+id] = name
	p.reals[id] = key.attribute("attr.type") == "float" || key.attribute("attr.type") == "double"
	everywhere := domain == "all" || domain == ""
	return p.each(func(e element) error {
		value, err := p.children(nil)
		if e.name == "default" && (everywhere || domain == "edge") {
			p.defaultWeight.Offer(value, p.WeightRank(name), e.line)
		}
		if e.name == "default" && (everywhere || domain == "node") {
			p.DescribeAll(network.Attribute{Name: name, Value: p.decimal(id, value)})
		}
		return err
	})
}

// decimal rewrites the value of a key if it is a real number in hexadecimal.
func (p *graphMLParser) decimal(key, value string) string {
	if !p.reals[key] {
		return value
	}
	if number, hexadecimal := network.HexFloat(value); hexadecimal {
		return strconv.FormatFloat(number, 'g', -1, 64)
	}
	return value
}

// attributeName returns the name of a <data> element's attribute; its key, if undeclared.
func (p *graphMLParser) attributeName(domain string, data element) string {
	key := data.attribute("key")
	return cmp.Or(p.keys[domain+" "+key], key)
}

func (p *graphMLParser) graph(graph element, kind store.Kind) error {
	if declared := graph.attribute("edgedefault"); declared != "" {
		kind = network.KindOf(strings.EqualFold(declared, "directed"))
	}
	return p.each(func(e element) error {
		switch e.name {
		case "node":
			return p.nodeElement(e, kind)
		case "edge":
			return p.edgeElement(e, kind)
		case "hyperedge":
			p.Note(message.New("hyperedges", "skipped the hyperedge on line %d, and any others: a tie joins just two nodes", e.line))
		}
		return nil
	})
}

func (p *graphMLParser) nodeElement(node element, kind store.Kind) error {
	var label network.Ranked
	var attributes []network.Attribute
	var drawn func(element) error
	drawn = func(e element) error { // yEd keeps the name in the node's graphics
		text, err := p.children(drawn)
		switch e.name {
		case "NodeLabel", "Label.Text":
			label.Offer(text, 1, e.line)
		case "Label":
			label.Offer(cmp.Or(e.attribute("Text"), text), 1, e.line)
		}
		return err
	}
	err := p.each(func(e element) error {
		if e.name == "graph" {
			p.NoteGroup(node.line)
			return p.graph(e, kind)
		}
		text, err := p.children(drawn)
		if e.name == "data" {
			name := p.attributeName("node", e)
			label.Offer(text, network.LabelRank(name), e.line)
			attributes = append(attributes, network.Attribute{Name: name, Value: p.decimal(e.attribute("key"), text)})
		}
		return err
	})
	if err != nil {
		return err
	}
	p.Describe(node.attribute("id"), attributes)
	return p.Node(node.attribute("id"), label.Text, node.line)
}

func (p *graphMLParser) edgeElement(edge element, kind store.Kind) error {
	var weight network.Ranked
	err := p.each(func(e element) error {
		if e.name == "graph" {
			return p.graph(e, kind)
		}
		text, err := p.children(nil)
		if e.name == "data" {
			weight.Offer(text, p.EdgeWeightRank(p.attributeName("edge", e), text), e.line)
		}
		return err
	})
	if err != nil {
		return err
	}
	if directed := edge.attribute("directed"); directed != "" {
		kind = network.KindOf(network.IsTrue(directed))
	}
	if weight.Rank == 0 {
		weight.Offer(edge.attribute("weight"), p.WeightRank("weight"), edge.line)
	}
	return p.Edge(edge.attribute("source"), edge.attribute("target"), kind, cmp.Or(weight, p.defaultWeight), edge.line)
}
