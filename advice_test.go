package netsway_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/testkit/reference"
)

// ringModel ties each node to the two on either side, and the first hubs nodes to everyone.
func ringModel(n, hubs int) reference.Model {
	var edges [][2]int
	for v := range n {
		edges = append(edges, [2]int{v, (v + 1) % n}, [2]int{v, (v + 2) % n})
		for hub := range min(hubs, v) {
			edges = append(edges, [2]int{hub, v})
		}
	}
	return against(paperModel(n, edges...), []int{5})
}

func TestAdvice(t *testing.T) {
	fork := against(paperModel(4, [][2]int{{0, 1}, {0, 2}, {0, 3}}...), []int{1})
	oneWay := ringModel(20, 0)
	oneWay.W[0][1] = 0
	graphOnly := func(p *netsway.Problem) { *p = netsway.Problem{Graph: p.Graph} }
	noOpponent := func(p *netsway.Problem) {
		p.Opponent, p.Stubbornness = nil, slices.Repeat([]float64{1}, p.Graph.Nodes())
	}
	for _, c := range []struct {
		name            string
		model           reference.Model
		k               int
		change          func(*netsway.Problem)
		accurate, cheap string
	}{
		{"complete", against(completeModel(5), []int{0}), 3, nil, "closed-form", "closed-form"},
		{"line", against(pathModel(5), []int{0}), 1, nil, "closed-form", "closed-form"},
		{"tree", fork, 1, nil, "tree", "tree"},
		{"two links on a tree", fork, 2, nil, "greedy", "tree-like"},
		{"hubs", ringModel(100, 1), 3, nil, "greedy+block-hubs", "degree"},
		{"no hubs", ringModel(20, 0), 3, nil, "greedy+block-hubs", "tree-like+block-hubs"},
		{"only a complete graph", completeModel(5), 0, graphOnly, "closed-form", "closed-form"},
		{"only a tree", fork, 0, graphOnly, "greedy", "tree-like"},
		{"only a graph", ringModel(20, 0), 0, graphOnly, "greedy+block-hubs", "tree-like+block-hubs"},
		{"one-way ties", oneWay, 3, nil, "greedy", "tree-like"},
		{"hubs and values", ringModel(100, 1), 3, func(p *netsway.Problem) { p.Value[9] = 50 }, "greedy", "tree-like"},
		{"hubs and no opponent", ringModel(100, 1), 3, noOpponent, "greedy", "degree"},
		{"no hubs and no opponent", ringModel(20, 0), 3, noOpponent, "greedy", "greedy"},
	} {
		p := problemOf(t, c.model)
		if c.change != nil {
			c.change(p)
		}
		advice, err := netsway.Advise(p, netsway.Links(c.k))
		if err != nil || advice.Accurate.Method.Name != c.accurate || advice.Cheap.Method.Name != c.cheap {
			t.Errorf("%s: %s and %s, %v; want %s and %s", c.name, advice.Accurate.Method.Name, advice.Cheap.Method.Name, err, c.accurate, c.cheap)
		}
		if c.k == 0 {
			continue
		}
		for name, want := range map[string]netsway.Recommendation{"auto": advice.Accurate, "auto-cheap": advice.Cheap} {
			plan := mustTarget(t, p, netsway.Links(c.k), netsway.Options{Method: methodCalled(t, name)})
			direct := mustTarget(t, p, netsway.Links(c.k), netsway.Options{Method: want.Method})
			said := strings.Contains(fmt.Sprint(plan.Notes), "chose "+want.Method.Name+": "+want.Reason)
			if !said || !slices.Equal(plan.Nodes(), direct.Nodes()) || plan.Evaluations != direct.Evaluations {
				t.Errorf("%s: %s links %v and says %q, but %s links %v", c.name, name, plan.Nodes(), plan.Notes, want.Method.Name, direct.Nodes())
			}
		}
	}
}

func TestShapeOfADirectedNetwork(t *testing.T) {
	// 0, 1 and 2 listen in a circle, 2 and 3 listen to 4, and 5 is alone.
	m := paperModel(6)
	for _, arc := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 4}, {3, 4}} {
		m.W[arc[0]][arc[1]] = 1
	}
	p := problemOf(t, m)
	got := p.Shape()
	near(t, "the variation", got.DegreeVariation*got.DegreeVariation, 17.0/25, 1e-12)
	near(t, "the density", got.Density, 5.0/30, 1e-15)
	got.DegreeVariation, got.Density = 0, 0
	want := netsway.Shape{
		MaxDegree: 2, MeanDegree: 5.0 / 6, MedianDegree: 1, Components: 2, LargestComponent: 5,
		StrongComponents: 4, LargestStrongComponent: 3, Isolated: 1, ListenToNobody: 2,
	}
	if got != want {
		t.Errorf("the shape is %+v, want %+v", got, want)
	}
	p.Arcs, p.Graph = netsway.Influences, p.Graph.Without([]int{5})
	if p.Shape().ListenToNobody != 1 || p.Shape().Isolated != 0 {
		t.Errorf("reversed and without the loner, the shape is %+v", p.Shape())
	}
}
