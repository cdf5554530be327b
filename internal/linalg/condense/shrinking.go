package condense

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// hubDegree is the degree past which a node is never eliminated, and keeps no list: a tie
// to a hub is held by its other end.
const hubDegree = 128

// shrinking is the graph that is left. With one-way ties, a node's list holds all that it
// listens to or is heard by, and one of the two weights may be 0.
type shrinking struct {
	original *sparse.Matrix
	lists    []list
	to       []int32
	weight   []float64
	back     []float64 // of the reverse arc; nil if M is symmetric
	hubTies  []hubTie  // new weight between two hubs

	marks []uint8 // one past a neighbour's place in the list of the node being eliminated
	// By mark, the weights out of that node and into it, over the root of its pivot.
	out, in [hubDegree + 1]float64

	near, places []int32 // scratch for fetch
}

// list is to[start:start+length], with space up to start+room.
type list struct {
	start        int32
	length, room int16
}

// In place of a length.
const (
	isHub = -1 - iota
	isGone
)

type hubTie struct {
	a, b         int32
	weight, back float64
}

func newShrinking(w *sparse.Matrix, symmetric bool) *shrinking {
	n, size := w.Rows(), 0
	g := &shrinking{original: w, lists: hugepage.Make[list](n), marks: make([]uint8, n)}
	if !symmetric {
		g.listBothWays()
		return g
	}
	for v := range n {
		if degree := len(w.Row(v)); degree > hubDegree {
			g.lists[v].length = isHub
		} else {
			g.lists[v], size = list{int32(size), int16(degree), int16(degree)}, size+degree
		}
	}
	g.to, g.weight = hugepage.Uncleared[int32](size + size/4)[:size], hugepage.Uncleared[float64](size + size/4)[:size]
	parallel.Blocks(n, 1<<13, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			at, from := g.lists[v].start, w.Start[v]
			for i := range int32(g.lists[v].length) {
				g.to[at+i], g.weight[at+i] = w.Index[from+i], w.At(from+i)
			}
		}
	})
	return g
}

// listBothWays merges each row of the original with its column.
func (g *shrinking) listBothWays() {
	w, t := g.original, g.original.Transpose()
	room := len(w.Index) * 3 / 2
	g.to, g.weight, g.back = hugepage.Uncleared[int32](room)[:0], hugepage.Uncleared[float64](room)[:0], hugepage.Uncleared[float64](room)[:0]
	for v := range g.lists {
		start, p, q, rowEnd, columnEnd := len(g.to), w.Start[v], t.Start[v], w.Start[v+1], t.Start[v+1]
		if max(rowEnd-p, columnEnd-q) > hubDegree {
			g.lists[v].length = isHub
			continue
		}
		for p < rowEnd || q < columnEnd {
			out, in, weight, back := int32(math.MaxInt32), int32(math.MaxInt32), 0.0, 0.0
			if p < rowEnd {
				out = w.Index[p]
			}
			if q < columnEnd {
				in = t.Index[q]
			}
			if out <= in {
				weight, p = w.At(p), p+1
			}
			if in <= out {
				back, q = t.At(q), q+1
			}
			g.to, g.weight, g.back = append(g.to, min(out, in)), append(g.weight, weight), append(g.back, back)
		}
		g.lists[v] = list{int32(start), int16(len(g.to) - start), int16(len(g.to) - start)}
	}
}

// fetched is how many nodes' surroundings are asked of memory at a time.
const fetched = 32

// fetch brings into the cache the lists of the nodes, and the neighbours' lists of those that
// have few. Most of the others fail the test for a clique at once.
func (g *shrinking) fetch(nodes []int32) {
	const few = 12
	g.fetchLists(nodes)
	g.near = g.near[:0]
	for _, v := range nodes {
		if around, _ := g.neighbours(v); len(around) <= few {
			g.near = append(g.near, around...)
		}
	}
	g.fetchLists(g.near)
}

func (g *shrinking) fetchLists(nodes []int32) {
	hugepage.Fetch(g.lists, nodes)
	g.places = g.places[:0]
	for _, v := range nodes {
		if l := g.lists[v]; l.length > 0 {
			g.places = append(g.places, l.start, l.start+int32(l.length/2), l.start+int32(l.length-1))
		}
	}
	hugepage.Fetch(g.to, g.places)
	hugepage.Fetch(g.weight, g.places)
	hugepage.Fetch(g.back, g.places)
}

// isFunnel reports whether v has so few arcs in, or out, that joining each of the one to
// each of the other makes no more than it takes.
func (g *shrinking) isFunnel(v int32) bool {
	const widest = 16
	if length := g.lists[v].length; g.back == nil || length < 0 || length > widest {
		return false
	}
	_, weights, backs := g.ties(v)
	out, in := 0, 0
	for i := range weights {
		if weights[i] > 0 {
			out++
		}
		if backs[i] > 0 {
			in++
		}
	}
	return in*out <= in+out
}

func (g *shrinking) neighbours(v int32) (row []int32, hub bool) {
	l := g.lists[v]
	return g.to[l.start:][:max(l.length, 0)], l.length == isHub
}

func (g *shrinking) ties(v int32) (to []int32, weight, back []float64) {
	start, end := g.lists[v].start, g.lists[v].start+int32(max(g.lists[v].length, 0))
	if g.back == nil {
		return g.to[start:end], g.weight[start:end], g.weight[start:end]
	}
	return g.to[start:end], g.weight[start:end], g.back[start:end]
}

// crowded reports whether a neighbour's list has grown too long to keep scanning, or the
// lists in all too long to index.
func (g *shrinking) crowded(v int32) bool {
	around, _ := g.neighbours(v)
	return len(g.to) > math.MaxInt32/2 ||
		slices.ContainsFunc(around, func(u int32) bool { return g.lists[u].length > 4*hubDegree })
}

// eliminate removes v, of pivot d = anchor_v + Σ_j W_vj. That adds W_iv W_vj / d to W_ij
// and W_iv anchor_v / d to anchor_i.
func (g *shrinking) eliminate(v int32, f *Fringe) {
	around, weights, backs := g.ties(v)
	anchor := f.anchor[v] + f.inherited[v]
	pivot := anchor
	for _, w := range weights {
		pivot += w
	}
	// With a root of the pivot in each factor, W_ij and W_ji get the very same product.
	scale := 1 / math.Sqrt(pivot)
	for i, u := range around {
		f.shares.Index, f.shares.Weight = append(f.shares.Index, u), append(f.shares.Weight, weights[i]/pivot)
		if g.back != nil {
			f.back = append(f.back, backs[i]/pivot)
		}
		g.marks[u], g.out[i+1], g.in[i+1] = uint8(i+1), weights[i]*scale, backs[i]*scale
		if anchor != 0 {
			f.inherited[u] += backs[i] / pivot * anchor
		}
	}
	f.nodes, f.pivots = append(f.nodes, v), append(f.pivots, pivot)
	f.shares.Start = append(f.shares.Start, int32(len(f.shares.Index)))
	for i, u := range around {
		if g.lists[u].length != isHub {
			g.join(u, v, around)
			continue
		}
		for j, other := range around[:i] {
			if g.lists[other].length == isHub {
				g.hubTies = append(g.hubTies, hubTie{u, other, g.in[i+1] * g.out[j+1], g.in[j+1] * g.out[i+1]})
			}
		}
	}
	for _, u := range around {
		g.marks[u] = 0
	}
	g.lists[v].length = isGone
}

// join ties u to the rest of around, in place of v.
func (g *shrinking) join(u, v int32, around []int32) {
	to, weight, back := g.ties(u)
	listens, heard, last, at := g.in[g.marks[u]], g.out[g.marks[u]], len(to)-1, slices.Index(to, v)
	to[at], weight[at], back[at] = to[last], weight[last], back[last]
	l := &g.lists[u]
	l.length--
	if len(around) == 1 {
		return
	}
	var met [hubDegree + 1]bool
	for i, other := range to[:last] {
		mark := g.marks[other] // out[0] is 0, which saves a branch
		weight[i] += listens * g.out[mark]
		met[mark] = true
	}
	for i := 0; g.back != nil && i < last; i++ {
		back[i] += g.in[g.marks[to[i]]] * heard
	}
	for i, other := range around {
		out, in := listens*g.out[i+1], g.in[i+1]*heard
		if met[i+1] || other == u || out == 0 && in == 0 {
			continue
		}
		if l.length == l.room {
			g.grow(l)
		}
		end := l.start + int32(l.length)
		g.to[end], g.weight[end] = other, out
		if g.back != nil {
			g.back[end] = in
		}
		l.length++
	}
}

// grow moves a full list to the end of the pool.
func (g *shrinking) grow(l *list) {
	start, room := len(g.to), int(l.room)*3/2+2
	g.to, g.weight = slices.Grow(g.to, room)[:start+room], slices.Grow(g.weight, room)[:start+room]
	copy(g.to[start:], g.to[l.start:][:l.length])
	copy(g.weight[start:], g.weight[l.start:][:l.length])
	if g.back != nil {
		g.back = slices.Grow(g.back, room)[:start+room]
		copy(g.back[start:], g.back[l.start:][:l.length])
	}
	l.start, l.room = int32(start), int16(room)
}
