package graphio

import (
	"cmp"
	"strings"

	"github.com/netsway/netsway/internal/store"
)

type graphMLParser struct {
	*xmlWalker
	keys          map[string]string // the attribute name of each key's id
	defaultWeight ranked
}

func (r *reader) readGraphML() error {
	p := &graphMLParser{xmlWalker: newXMLWalker(r), keys: map[string]string{}}
	return p.firstGraph(func(e element) error {
		r.ties.Default = kindOf(strings.EqualFold(e.attribute("edgedefault"), "directed"))
		return p.graph(e, r.ties.Default)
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
	if domain != "edge" && domain != "all" && domain != "" {
		return nil
	}
	return p.each(func(e element) error {
		value, err := p.children(nil)
		if e.name == "default" {
			p.defaultWeight.offer(value, p.weightRank(name), e.line)
		}
		return err
	})
}

// attributeName returns the name of a <data> element's attribute; its key, if undeclared.
func (p *graphMLParser) attributeName(domain string, data element) string {
	key := data.attribute("key")
	return cmp.Or(p.keys[domain+" "+key], key)
}

func (p *graphMLParser) graph(graph element, kind store.Kind) error {
	if declared := graph.attribute("edgedefault"); declared != "" {
		kind = kindOf(strings.EqualFold(declared, "directed"))
	}
	return p.each(func(e element) error {
		switch e.name {
		case "node":
			return p.nodeElement(e, kind)
		case "edge":
			return p.edgeElement(e, kind)
		case "hyperedge":
			p.Warnf("skipped the hyperedge on line %d, and any others: a tie joins just two nodes", e.line)
		}
		return nil
	})
}

func (p *graphMLParser) nodeElement(node element, kind store.Kind) error {
	var label ranked
	var drawn func(element) error
	drawn = func(e element) error { // yEd keeps the name in the node's graphics
		text, err := p.children(drawn)
		switch e.name {
		case "NodeLabel", "Label.Text":
			label.offer(text, 1, e.line)
		case "Label":
			label.offer(cmp.Or(e.attribute("Text"), text), 1, e.line)
		}
		return err
	}
	err := p.each(func(e element) error {
		if e.name == "graph" {
			p.noteGroup(node.line)
			return p.graph(e, kind)
		}
		text, err := p.children(drawn)
		if e.name == "data" {
			label.offer(text, labelRank(p.attributeName("node", e)), e.line)
		}
		return err
	})
	if err != nil {
		return err
	}
	return p.node(node.attribute("id"), label.text, node.line)
}

func (p *graphMLParser) edgeElement(edge element, kind store.Kind) error {
	var weight ranked
	err := p.each(func(e element) error {
		if e.name == "graph" {
			return p.graph(e, kind)
		}
		text, err := p.children(nil)
		if e.name == "data" {
			weight.offer(text, p.edgeWeightRank(p.attributeName("edge", e), text), e.line)
		}
		return err
	})
	if err != nil {
		return err
	}
	if directed := edge.attribute("directed"); directed != "" {
		kind = kindOf(isTrue(directed))
	}
	if weight.rank == 0 {
		weight.offer(edge.attribute("weight"), p.weightRank("weight"), edge.line)
	}
	return p.edge(edge.attribute("source"), edge.attribute("target"), kind, cmp.Or(weight, p.defaultWeight), edge.line)
}
