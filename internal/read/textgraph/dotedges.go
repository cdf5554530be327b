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

// maxFanOut limits the ties that {…} -> {…} may make beyond one for each byte read.
const maxFanOut = 5_000_000

// dotEdge is what a list of attributes says of an edge.
type dotEdge struct {
	weight network.Ranked // of rank 0 if none is given
	key    string
}

// edgeName identifies an edge. A strict graph has one for each pair, whatever its key.
type edgeName struct {
	tail, head store.Key
	key        string
}

func (p *dotParser) edgeAttributes() (edge dotEdge) {
	p.attributes(func(name string, value dotToken) {
		if rank := p.EdgeWeightRank(name, value.text); rank > 0 {
			edge.weight = network.Ranked{Text: strings.TrimSpace(value.text), Rank: rank, Line: value.line}
		}
		if name == "key" {
			edge.key = value.text
		}
		if name == "dir" && (value.text != "forward") == (p.operator == "->") {
			p.Note(message.New("drawn-direction", "ignored dir=%s on line %d, and any like it, as a matter of drawing ({directed} or {undirected} sets direction)", input.Quote(value.text), value.line))
		}
	})
	return edge
}

// nodesOf returns an operand's distinct nodes, and counts the work of finding them.
func (p *dotParser) nodesOf(o operand) []store.Key {
	nodes := p.members[o.from:o.to:o.to]
	if o.subgraph != nil {
		for _, span := range o.subgraph.spans {
			nodes = append(nodes, p.members[span[0]:span[1]]...)
		}
	}
	if len(nodes) < 2 {
		return nodes
	}
	p.made += len(nodes) - 1
	return slices.Compact(slices.Sorted(slices.Values(nodes)))
}

// join makes an edge from each tail to each head. One that is new, and states no weight, takes the default.
func (p *dotParser) join(tails, heads []store.Key, edge dotEdge, fallback network.Ranked) {
	if p.made += len(tails) * len(heads); p.made > maxFanOut+p.text.Offset {
		p.Fail(p.token.line, message.New("fan-out-limit", "subgraphs fan out to more than the limit of %d edges", maxFanOut).Try("list the edges one by one"))
		return
	}
	weight := cmp.Or(edge.weight, fallback)
	p.CheckWeight(weight) // now, so that errors come in the file's order
	for _, u := range tails {
		for _, v := range heads {
			if p.strict || edge.key != "" {
				p.restate(u, v, edge, weight)
			} else {
				p.Tie(u, v, store.Undeclared, weight.Text, weight.Line)
			}
		}
	}
}

// restate records an edge that may exist already, and then changes only if a weight is given.
func (p *dotParser) restate(u, v store.Key, edge dotEdge, weight network.Ranked) {
	name := edgeName{u, v, edge.key}
	if p.strict {
		name.key = ""
	}
	reversed := edgeName{v, u, name.key}
	if _, exists := p.named[reversed]; exists && p.operator == "--" {
		name = reversed
	}
	switch old, exists := p.named[name]; {
	case !exists:
		p.named[name] = dotEdge{weight, edge.key}
	case edge.weight.Rank > 0 && (edge.key == "" || edge.key == old.key): // a strict graph ignores a second key
		p.named[name] = dotEdge{weight, old.key}
	}
}
