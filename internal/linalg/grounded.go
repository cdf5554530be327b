package linalg

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// grounded is a symmetric M as the Laplacian of a larger graph: each component gets
// one more node, its ground, tied to every node by that node's anchor. A few anchors
// holding up a large graph give M an eigenvalue near 0, which would slow iteration
// down. In the Laplacian it is exactly 0, and iteration never sees it.
type grounded struct {
	System
	nodes     int           // of M; the ground of component c is node nodes+c
	component []int32       // nil if there is only one
	anchored  sparse.Matrix // row c lists the anchors of component c
}

func newGrounded(sys System) *grounded {
	g := &grounded{System: sys, nodes: len(sys.Anchor)}
	count := 1
	if !sys.Connected {
		g.component, count = sparse.SymmetricComponents(sys.W)
	}
	start := make([]int32, count+2)
	for v, anchor := range sys.Anchor {
		if anchor > 0 {
			start[g.componentOf(v)+2]++
		}
	}
	for c := range count {
		start[c+2] += start[c+1]
	}
	size := start[count+1]
	g.anchored = sparse.Matrix{Start: start[:count+1], Index: make([]int32, size), Weight: make([]float64, size)}
	for v, anchor := range sys.Anchor {
		if anchor > 0 {
			at := &start[g.componentOf(v)+1]
			g.anchored.Index[*at], g.anchored.Weight[*at] = int32(v), anchor
			*at++
		}
	}
	return g
}

func (g *grounded) size() int { return g.nodes + g.anchored.Rows() }

func (g *grounded) componentOf(v int) int {
	if g.component == nil {
		return 0
	}
	return int(g.component[v])
}

// ties returns the neighbours of v with their weights (nil if all are 1), except for
// its ground, which is returned apart, or as −1 if v has no anchor.
func (g *grounded) ties(v int) (index []int32, weight []float64, ground int) {
	m, ground := g.W, -1
	if v >= g.nodes {
		m, v = &g.anchored, v-g.nodes
	} else if g.Anchor[v] > 0 {
		ground = g.nodes + g.componentOf(v)
	}
	if m.Weight != nil {
		weight = m.Weight[m.Start[v]:m.Start[v+1]]
	}
	return m.Row(v), weight, ground
}

func (g *grounded) strength(v int) float64 {
	if v >= g.nodes {
		return g.anchored.RowSum(v - g.nodes)
	}
	return g.Anchor[v] + g.W.RowSum(v)
}

// split returns the weights below and above the diagonal, with node v in rows[v].
func (g *grounded) split(rows []int32) (lower, upper lanes.Matrix) {
	size := g.size()
	below, above := hugepage.Uncleared[int32](size+1), hugepage.Uncleared[int32](size+1)
	parallel.Blocks(size, splitBlock, func(lo, hi int) {
		hugepage.Fetch(rows, g.neighbours(lo, hi))
		for v := lo; v < hi; v++ {
			index, _, ground := g.ties(v)
			own, all, earlier := rows[v], int32(len(index)), int32(0)
			for _, u := range index {
				earlier -= (rows[u] - own) >> 31
			}
			if ground >= 0 {
				all, earlier = all+1, earlier-(rows[ground]-own)>>31
			}
			below[own+1], above[own+1] = earlier, all-earlier
		}
	})
	weighted := g.W.Weight != nil || slices.ContainsFunc(g.anchored.Weight, func(w float64) bool { return w != 1 })
	lower, upper = newLanesMatrix(below, weighted), newLanesMatrix(above, weighted)
	parallel.Blocks(size, splitBlock, func(lo, hi int) { g.fill(lo, hi, rows, &lower, &upper) })
	return lower, upper
}

// splitBlock is few enough nodes that what is fetched for them stays in the cache.
const splitBlock = 256

// neighbours returns the ties of the nodes from lo to hi−1, but for those with a ground.
func (g *grounded) neighbours(lo, hi int) []int32 {
	return g.W.Index[g.W.Start[min(lo, g.nodes)]:g.W.Start[min(hi, g.nodes)]]
}

func (g *grounded) fill(lo, hi int, rows []int32, lower, upper *lanes.Matrix) {
	hugepage.Fetch(rows, g.neighbours(lo, hi))
	// Indexing by side avoids a branch that would be mispredicted half the time.
	indexes, weights := [2][]int32{upper.Index, lower.Index}, [2][]float64{upper.Weight, lower.Weight}
	for v := lo; v < hi; v++ {
		index, weight, ground := g.ties(v)
		own := rows[v]
		up, low := upper.Start[own], lower.Start[own]
		put := func(other int32, w float64) {
			side := int32(uint32(other-own) >> 31)
			at := up + side*(low-up)
			indexes[side&1][at] = other
			if weights[0] != nil {
				weights[side&1][at] = w
			}
			up, low = up+1-side, low+side
		}
		for j, u := range index {
			if weight == nil {
				put(rows[u], 1)
			} else {
				put(rows[u], weight[j])
			}
		}
		if ground >= 0 {
			put(rows[ground], g.Anchor[v])
		}
	}
}
