package direct

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/linalg/direct/frontal"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// symmetrise returns the pattern of w + wᵀ.
func symmetrise(w *sparse.Matrix) *sparse.Matrix {
	n := w.Rows()
	t := (&sparse.Matrix{Start: w.Start, Index: w.Index}).Transpose()
	g := &sparse.Matrix{Start: make([]int32, n+1), Index: make([]int32, 0, 2*len(w.Index))}
	for v := range n {
		out, in := w.Row(v), t.Row(v)
		for len(out) > 0 && len(in) > 0 {
			u := min(out[0], in[0])
			g.Index = append(g.Index, u)
			if out[0] == u {
				out = out[1:]
			}
			if in[0] == u {
				in = in[1:]
			}
		}
		g.Index = append(append(g.Index, out...), in...)
		g.Start[v+1] = int32(len(g.Index))
	}
	return g
}

// core returns the graph that is left after peeling, with its nodes in their
// original order. Its edges take the slots after the fringe's.
func (p *peeler) core(f *fringe) *frontal.Graph {
	core := &frontal.Graph{Sides: int(f.flip) + 1, Label: slices.Clone(p.left)}
	earlier := p.earlierNeighbours(f.rank)
	later := earlier.Transpose()

	// Row v is its earlier neighbours, which arrive in rising order, then its later ones.
	n := len(core.Label)
	start, next := make([]int32, n+1), earlier.Start
	for v := range start {
		start[v] = earlier.Start[v] + later.Start[v]
	}
	copy(next, start)
	index, slots := hugepage.Uncleared[int32](int(start[n])), hugepage.Uncleared[int32](int(start[n]))
	edge := int32(len(p.neighbour))
	for v := range int32(n) {
		for _, u := range later.Row(int(v)) {
			index[next[v]], slots[next[v]] = u, edge<<f.flip
			index[next[u]], slots[next[u]] = v, edge<<f.flip|f.flip
			next[v]++
			next[u]++
			edge++
		}
	}
	core.Pattern, core.Slot = sparse.Matrix{Start: start, Index: index}, slots
	return core
}

// earlierNeighbours lists, in no order, the core nodes before each that it is joined to.
func (p *peeler) earlierNeighbours(rank []int32) *sparse.Matrix {
	first, labels := int32(len(p.nodes)), p.left
	size := len(p.hubArcs)
	for _, v := range labels {
		size += max(len(p.neighbours(v)), len(p.graph.Row(int(v))))
	}
	added := p.addedToHubs(rank)
	g := &sparse.Matrix{Start: make([]int32, len(labels)+1), Index: make([]int32, 0, size/2)}
	lastRow := make([]int32, len(labels))
	for i, v := range labels {
		row := int32(i)
		add := func(neighbours []int32) {
			for _, label := range neighbours {
				if u := rank[label] - first; uint32(u) < uint32(row) && lastRow[u] != row {
					lastRow[u] = row
					g.Index = append(g.Index, u)
				}
			}
		}
		add(p.neighbours(v))
		if p.degree[v] == hub {
			add(p.graph.Row(int(v)))
			add(added.Row(i))
		}
		g.Start[i+1] = int32(len(g.Index))
	}
	return g
}

// addedToHubs sorts the hubs' arcs into one row for each core node.
func (p *peeler) addedToHubs(rank []int32) *sparse.Matrix {
	first, n := int32(len(p.nodes)), len(p.left)
	arcs := slices.DeleteFunc(p.hubArcs, func(arc [2]int32) bool { return rank[arc[1]] < first })
	g := &sparse.Matrix{Start: make([]int32, n+1), Index: make([]int32, len(arcs))}
	for _, arc := range arcs {
		g.Start[rank[arc[0]]-first]++
	}
	for i := range n {
		g.Start[i+1] += g.Start[i]
	}
	for _, arc := range arcs {
		end := &g.Start[rank[arc[0]]-first]
		*end--
		g.Index[*end] = arc[1]
	}
	return g
}
