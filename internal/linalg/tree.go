package linalg

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// tree is a spanning tree of each component, rooted at its ground. It bounds errors with no
// solve. By Thomson's principle, the error that leaves a residual r has an energy
// rᵀM⁻¹r no larger than that of any flow which carries r to the ground, and M⁻¹_vv is at most
// the resistance of any path from v to there.
type tree struct {
	branches    []branch  // parents first
	resistances []float64 // of the first branches; the others have 1
	furthest    float64   // at least the largest resistance to a ground
	stretch     float64   // mean depth times mean degree: about how loose the bound is
}

type branch struct{ node, parent int32 }

func (t *tree) resistance(branch int) float64 {
	if branch < len(t.resistances) {
		return t.resistances[branch]
	}
	return 1
}

func newTree(g *grounded) tree {
	grow := strongestTree
	if g.W.Weight == nil {
		grow = shortestTree
	}
	t, depths := grow(g)
	t.stretch = depths / float64(g.nodes) * (1 + float64(len(g.W.Index))/float64(g.nodes))
	if len(t.branches) < g.nodes { // an anchor has underflowed, and nothing can be proved
		reached := make([]bool, g.nodes)
		for _, b := range t.branches {
			reached[b.node] = true
		}
		for v, in := range reached {
			if !in {
				t.branches = append(t.branches, branch{int32(v), int32(g.nodes)})
			}
		}
		t.resistances, t.furthest = slices.Repeat([]float64{math.NaN()}, g.nodes), math.NaN()
	}
	return t
}

// shortestTree is [strongestTree] where all ties weigh 1: a search, breadth first, from the anchors
// that weigh as much, or else from the strongest.
func shortestTree(g *grounded) (t tree, depths float64) {
	branches, reached := hugepage.Uncleared[branch](g.nodes+1), make([]uint64, g.nodes/64+1)
	count := 0
	for ground := g.nodes; ground < g.size(); ground++ {
		nodes, anchors, _ := g.ties(ground)
		if len(nodes) == 0 {
			continue
		}
		strongest := slices.Index(anchors, slices.Max(anchors))
		for i, v := range nodes {
			if anchors[i] >= 1 || i == strongest {
				branches[count], count = branch{v, int32(ground)}, count+1
				reached[v>>6] |= 1 << (v & 63)
				t.resistances, t.furthest = append(t.resistances, 1/anchors[i]), max(t.furthest, 1/anchors[i])
			}
		}
	}
	var nodes [fetched]int32
	for done, depth := 0, 1.0; done < count; depth++ {
		depths += depth * float64(count-done)
		levelEnd := count
		for ; done < levelEnd && count < g.nodes; done += fetched {
			some := branches[done:min(levelEnd, done+fetched)]
			for i, b := range some {
				nodes[i] = b.node
			}
			g.fetchTies(nodes[:len(some)])
			for _, v := range nodes[:len(some)] {
				for _, u := range g.W.Row(int(v)) { // with no branch, which would be unpredictable
					word := &reached[u>>6]
					branches[count], count = branch{u, v}, count+int(^*word>>(u&63)&1)
					*word |= 1 << (u & 63)
				}
			}
		}
		if done = levelEnd; count > done {
			t.furthest++
		}
	}
	t.branches = branches[:count]
	return t, depths
}

// strongestTree also returns the sum of the nodes' depths.
func strongestTree(g *grounded) (t tree, depths float64) {
	growth := newGrowth(g.size())
	makeOffers := func(v int32) {
		index, weight, _ := g.ties(int(v))
		for j, u := range index {
			if class := classOf(weight[j]); class > growth.class[u] {
				growth.offer(class, offer{branch{u, v}, 1 / weight[j]})
			}
		}
	}
	for ground := g.nodes; ground < g.size(); ground++ {
		makeOffers(int32(ground))
	}
	growth.run(g.W, makeOffers)
	t = growth.tree
	paths := hugepage.Make[struct{ resistance, depth float64 }](g.size())
	for i, b := range t.branches {
		path := paths[b.parent]
		path.resistance, path.depth = path.resistance+t.resistances[i], path.depth+1
		paths[b.node], t.furthest, depths = path, max(t.furthest, path.resistance), depths+path.depth
	}
	return t, depths
}

func (t *tree) renumber(rows []int32) {
	parallel.Blocks(len(t.branches), rowBlock, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			b := &t.branches[i]
			b.node, b.parent = rows[b.node], rows[b.parent]
		}
	})
}

// energy returns that of the flow which carries the residual to the grounds, and leaves the
// flow in its place.
func (t *tree) energy(residual []lanes.Row) (total lanes.Row) {
	var ahead [2 * fetched]int32
	for end := len(t.branches); end > 0; end -= fetched {
		some := t.branches[max(0, end-fetched):end]
		for i, b := range some {
			ahead[2*i], ahead[2*i+1] = b.node, b.parent
		}
		hugepage.Fetch(residual, ahead[:2*len(some)])
		for i := len(some) - 1; i >= 0; i-- {
			flow, parent, resistance := &residual[some[i].node], &residual[some[i].parent], t.resistance(end-len(some)+i)
			for l := 0; l < Lanes; l += 4 {
				a, b, c, d := flow[l], flow[l+1], flow[l+2], flow[l+3]
				parent[l], parent[l+1], parent[l+2], parent[l+3] = parent[l]+a, parent[l+1]+b, parent[l+2]+c, parent[l+3]+d
				total[l], total[l+1], total[l+2], total[l+3] = total[l]+a*resistance*a, total[l+1]+b*resistance*b, total[l+2]+c*resistance*c, total[l+3]+d*resistance*d
			}
		}
	}
	return total
}
