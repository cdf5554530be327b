package store

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDerivedGraphs(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for trial := range 500 {
		g, _ := build(t, Options{}, randomTies(random, 1+random.IntN(20), 1+random.IntN(30)))
		arcs := arcsByID(t, g)
		check := func(name string, got *Graph, nodes int, want arcMap, drop func(u, v string) bool) {
			want = maps.Clone(want)
			maps.DeleteFunc(want, func(e [2]string, _ float64) bool { return drop != nil && drop(e[0], e[1]) })
			if got.Nodes() != nodes || !maps.Equal(arcsByID(t, got), want) {
				t.Fatalf("trial %d: %s gave %v on %v, want %v", trial, name, arcsByID(t, got), idsOf(got), want)
			}
		}
		check("Undirected", g.Undirected(), g.Nodes(), bothWays(arcs), nil)
		check("WithNodes", g.WithNodes([]string{"word", g.ID(0), "word"}, nil), g.Nodes()+1, arcs, nil)

		gone := random.IntN(g.Nodes())
		check("Without", g.Without([]int{gone, gone}), g.Nodes()-1, arcs, func(u, v string) bool { return u == g.ID(gone) || v == g.ID(gone) })

		dropped := map[[2]string]bool{}
		kept := g.KeepTies(func(u, v int) bool {
			dropped[[2]string{g.ID(u), g.ID(v)}] = random.IntN(3) == 0
			return !dropped[[2]string{g.ID(u), g.ID(v)}]
		})
		check("KeepTies", kept, g.Nodes(), arcs, func(u, v string) bool {
			return dropped[[2]string{u, v}] || (g.Symmetric() && dropped[[2]string{v, u}])
		})

		label, count := g.Components()
		members := make([][]string, count)
		for v, c := range label {
			members[c] = append(members[c], g.ID(v))
		}
		largest := slices.MaxFunc(members, func(a, b []string) int { return len(a) - len(b) })
		check("LargestComponent", g.LargestComponent(), len(largest), arcs, func(u, _ string) bool { return !slices.Contains(largest, u) })
		check("the original", g, g.Nodes(), arcs, nil)
	}
}

func TestOrderFollowsTheIDsThatRemain(t *testing.T) {
	g, _ := build(t, Options{}, parseTies("2-10"))
	h := g.WithNodes([]string{"x", "2"}, []string{"", "two"})
	if !slices.Equal(idsOf(h), []string{"10", "2", "x"}) || h.Label(1) != "two" || g.Label(0) != "" {
		t.Errorf("ids %v, label %q", idsOf(h), h.Label(1))
	}
	if h = h.Without([]int{2}); !slices.Equal(idsOf(h), idsOf(g)) || h.Label(0) != "two" {
		t.Errorf("ids %v, label %q", idsOf(h), h.Label(0))
	}
}
