package store

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// withMatrix returns a graph with the nodes of g and other ties.
func (g *Graph) withMatrix(m *sparse.Matrix, symmetric bool) *Graph {
	h := &Graph{ids: g.ids, labels: g.labels, self: g.self, inferred: g.inferred, directed: g.directed, weighted: g.weighted}
	h.setMatrix(m, symmetric)
	return h
}

// named returns a graph with the ties of g and other names.
func (g *Graph) named(ids idList, labels []string) *Graph {
	h := &Graph{ids: ids, labels: labels, self: g.self, edges: g.edges, inferred: g.inferred, directed: g.directed, symmetric: g.symmetric, weighted: g.weighted}
	h.out.Store(g.Out())
	return h
}

// Undirected returns g with each arc as an edge; a pair tied both ways keeps the larger weight.
func (g *Graph) Undirected() *Graph {
	if !g.directed {
		return g
	}
	m := *g.Out()
	if !g.symmetric {
		m = *assemble(g.Nodes(), arcsOf(g.Out()), true, g.Out().Weight != nil, &tally{})
	}
	h := g.withMatrix(&m, true)
	h.directed, h.inferred = false, nil
	return h
}

// KeepTies returns g with all its nodes and self-weights, and only the ties that pass keep. That is
// called from one goroutine, once for each tie, in the order of (u, v). In a symmetric graph
// a tie is a pair with u < v, kept or dropped both ways; otherwise it is an arc u→v.
func (g *Graph) KeepTies(keep func(u, v int) bool) *Graph {
	from := g.Out()
	m := &sparse.Matrix{Start: make([]int32, len(from.Start)), Index: make([]int32, 0, len(from.Index))}
	var next []int32 // in a finished row, the first entry above the diagonal whose reverse is still to come
	if g.symmetric {
		next = make([]int32, g.Nodes())
	}
	for u := range g.Nodes() {
		below := int32(0)
		for p := from.Start[u]; p < from.Start[u+1]; p++ {
			v := from.Index[p]
			if g.symmetric && int(v) < u {
				if next[v] == m.Start[v+1] || int(m.Index[next[v]]) != u {
					continue
				}
				next[v]++
				below++
			} else if !keep(u, int(v)) {
				continue
			}
			m.Index = append(m.Index, v)
			if from.Weight != nil {
				m.Weight = append(m.Weight, from.Weight[p])
			}
		}
		m.Start[u+1] = int32(len(m.Index))
		if g.symmetric {
			next[u] = m.Start[u] + below
		}
	}
	return g.withMatrix(m, g.symmetric)
}

// LargestComponent returns the component with the most nodes, or of several the one that
// holds the lowest id. It returns g itself if g is connected.
func (g *Graph) LargestComponent() *Graph {
	label, count := g.Components()
	if count <= 1 {
		return g
	}
	largest, _ := Largest(label, count)
	h := g.induced(func(v int) bool { return label[v] == largest }, true)
	h.parts.once.Do(func() { h.parts.label, h.parts.count = hugepage.MostlyZero[int32](h.Nodes()), 1 })
	return h
}

// Largest returns the first of the components that have most nodes, and how many those are.
func Largest(label []int32, count int) (component int32, nodes int) {
	sizes := make([]int32, count)
	for _, c := range label {
		sizes[c]++
	}
	most := slices.Max(sizes)
	return int32(slices.Index(sizes, most)), int(most)
}

// Without returns g less the given nodes and their ties.
func (g *Graph) Without(nodes []int) *Graph {
	if len(nodes) == 0 {
		return g
	}
	gone := make([]bool, g.Nodes())
	for _, v := range nodes {
		gone[v] = true
	}
	return g.induced(func(v int) bool { return !gone[v] }, false)
}

// Surviving returns the numbers in g of those nodes of another graph that g has too.
func (g *Graph) Surviving(nodes []int, from *Graph) (kept []int) {
	if g == from {
		return slices.Clone(nodes)
	}
	for _, v := range nodes {
		if u, found := g.Lookup(from.ID(v)); found {
			kept = append(kept, u)
		}
	}
	return kept
}

// induced returns the graph on the nodes that pass keep. If closed, no tie leaves them.
func (g *Graph) induced(keep func(v int) bool, closed bool) *Graph {
	kept := hugepage.Uncleared[int32](g.Nodes())[:0]
	position := hugepage.Uncleared[int32](g.Nodes())
	for v := range position {
		position[v] = -1
		if keep(v) {
			position[v] = int32(len(kept))
			kept = append(kept, int32(v))
		}
	}
	h := &Graph{directed: g.directed, weighted: g.weighted, labels: pick(g.labels, kept), inferred: pick(g.inferred, kept)}
	if self := pick(g.self, kept); slices.ContainsFunc(self, func(w float64) bool { return w > 0 }) {
		h.self = self
	}
	h.ids = idList{pick(g.ids.numbers, kept), pick(g.ids.texts, kept), g.ids.numeric}
	h.setMatrix(submatrix(g.Out(), kept, position, closed), g.symmetric)
	if h.ids.texts != nil && !h.ids.numeric && allIntegers(h.ids.texts) {
		return h.rebuilt(&Builder{}) // the last word has gone, so the order is now by value
	}
	return h
}

func pick[T any](from []T, positions []int32) []T {
	if from == nil {
		return nil
	}
	picked := hugepage.Make[T](len(positions))
	for i, v := range positions {
		picked[i] = from[v]
	}
	return picked
}

// submatrix keeps the given rows and columns; position is each one's new number, or −1.
func submatrix(from *sparse.Matrix, kept, position []int32, closed bool) *sparse.Matrix {
	m := &sparse.Matrix{Start: hugepage.Make[int32](len(kept) + 1)}
	parallel.Blocks(len(kept), rowBlock, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			row := from.Row(int(kept[i]))
			size := int32(len(row))
			if !closed {
				for _, v := range row {
					size += position[v] >> 31
				}
			}
			m.Start[i+1] = size
		}
	})
	for i := range kept {
		m.Start[i+1] += m.Start[i]
	}
	m.Index = hugepage.Uncleared[int32](int(m.Start[len(kept)]))
	if from.Weight != nil {
		m.Weight = hugepage.Uncleared[float64](len(m.Index))
	}
	parallel.Blocks(len(kept), 256, func(lo, hi int) {
		if first, last := kept[lo], kept[hi-1]; int(last-first) < 2*(hi-lo) {
			hugepage.Fetch(position, from.Index[from.Start[first]:from.Start[last+1]])
		}
		q := m.Start[lo]
		for _, u := range kept[lo:hi] {
			for j, v := range from.Row(int(u)) {
				if v = position[v]; v >= 0 {
					m.Index[q] = v
					if m.Weight != nil {
						m.Weight[q] = from.Weight[int(from.Start[u])+j]
					}
					q++
				}
			}
		}
	})
	return m
}

// WithNodes returns g with an isolated node for each id that it lacks, which renumbers
// the nodes. The labels are nil or one for each id; one that is not empty replaces the old.
func (g *Graph) WithNodes(ids, labels []string) *Graph {
	var b Builder
	for _, id := range ids {
		if _, ok := g.Lookup(id); !ok {
			b.Declare(b.KeyString(id))
		}
	}
	if len(b.declared) > 0 {
		g = g.rebuilt(&b)
	}
	if labels == nil {
		return g
	}
	h := g.named(g.ids, make([]string, g.Nodes()))
	copy(h.labels, g.labels)
	for i, label := range labels {
		if v, _ := h.Lookup(ids[i]); label != "" {
			h.labels[v] = label
		}
	}
	return h
}

// rebuilt returns g together with the nodes declared in b, all in the order of their ids.
func (g *Graph) rebuilt(b *Builder) *Graph {
	keys := make([]Key, g.Nodes())
	var id []byte
	for v := range keys {
		id = g.AppendID(id[:0], v)
		keys[v] = b.Key(id)
		b.SetLabel(keys[v], g.Label(v))
	}
	arcs := rekeyed(append(arcsOf(g.Out()), loopsOf(g.self)), keys)
	h := &Graph{directed: g.directed, weighted: g.weighted}
	h.ids, h.labels = b.number(arcs)
	var aside tally
	h.setMatrix(assemble(h.Nodes(), arcs, false, g.Out().Weight != nil, &aside), g.symmetric)
	h.self = selfWeights(h.Nodes(), aside.loops, true)
	if g.inferred != nil {
		inferred := slices.DeleteFunc(list.Upto[int](g.Nodes()), func(v int) bool { return !g.inferred[v] })
		h.inferred = list.Marks(h.Nodes(), h.Surviving(inferred, g))
	}
	return h
}

// rekeyed replaces each end of some ties, which is the number of a node, by that node's key.
func rekeyed(ties []batch, keys []Key) []batch {
	for _, part := range ties {
		for i, v := range part.ends {
			part.ends[i] = keys[v]
		}
	}
	return ties
}
