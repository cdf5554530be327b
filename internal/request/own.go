package request

import (
	"context"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/store"
)

// This file serves methods that run in another process: what they are shown, and what
// becomes of their answer.

// Ties lists each tie and self-weight of a graph, an undirected tie once.
func Ties(g *graph.Graph) (sources, targets []int, weights []float64) {
	sources, targets, weights = []int{}, []int{}, []float64{}
	for tie := range store.Of(g).EachTie {
		sources, targets, weights = append(sources, tie.From), append(targets, tie.To), append(weights, tie.Weight)
	}
	return sources, targets, weights
}

// People returns the ids of a problem's nodes, and then each column that it has on them.
func People(p *netsway.Problem) []graphio.Column {
	columns := []graphio.Column{{Name: "id", Values: IDs(p.Graph, list.Upto[int](p.Graph.Nodes()))}}
	for _, c := range []struct {
		name   string
		values []float64
	}{{"value", p.Value}, {"cost", p.Cost}, {"stubbornness", p.Stubbornness}, {"innate", p.Innate}} {
		if c.values != nil {
			columns = append(columns, graphio.Column{Name: c.name, Values: c.values})
		}
	}
	for _, attribute := range p.Attributes {
		columns = append(columns, graphio.Column{Name: attribute.Name, Values: attribute.Values})
	}
	return columns
}

// Candidates returns the ids of the nodes that a planner can link now.
func Candidates(p *netsway.Planner) []string {
	var open []int
	for v := range p.Problem().Graph.Nodes() {
		if p.CanLink(v) {
			open = append(open, v)
		}
	}
	return IDs(p.Problem().Graph, open)
}

// Adopt makes a plan of a method's answer. Under a limit of k, or a lever on pairs, that is the
// plan itself. Otherwise it is a ranking, which is followed for as long as the limit allows.
func Adopt(ctx context.Context, p *netsway.Planner, answer []Name) error {
	nodes, err := p.Problem().Graph.Find(idsIn(answer)...)
	if err != nil {
		return err
	}
	if p.Problem().LeverInUse().OnPairs() {
		if len(nodes) != 2*len(answer) {
			return message.New("not-pairs", "the method gave single nodes, but {lever=%s} takes pairs", p.Problem().LeverInUse()).Try("have it give pairs")
		}
		return netsway.GivenPairs("given", paired(nodes)).Choose(ctx, p)
	}
	if len(nodes) != len(answer) {
		return message.New("not-nodes", "the method gave pairs, but {lever=%s} takes single nodes", p.Problem().LeverInUse()).Try("have it give nodes")
	}
	if _, counted := p.Limit().Links(); counted {
		return p.Link(ctx, nodes...)
	}
	for i := 0; i < len(nodes) && err == nil && !p.Done(); i++ {
		if p.CanLink(nodes[i]) {
			err = p.Link(ctx, nodes[i])
		}
	}
	return err
}
