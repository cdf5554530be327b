// Package condense shrinks M = diag(W·1 + anchor) − W before iteration. It
// eliminates, exactly, each node whose neighbours are so nearly a clique that the graph
// gains no ties by it. In a social network those are the chains, trees and cliques at the
// fringe: most of the nodes, and nearly all of what makes iteration slow.
//
// As in package direct, no step subtracts. That package also peels a fringe, but only up
// to degree 6 and whatever the fill, which leaves the cliques in and the core denser.
package condense

import (
	"context"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Fringe records the eliminations. Step s removed nodes[s], whose value is then its own
// right-hand side over its pivot, plus shares of the values of its neighbours at the time.
type Fringe struct {
	nodes  []int32
	pivots []float64
	shares sparse.Matrix // row s belongs to step s
	back   []float64     // the shares in Mᵀ, which are the same slice if M is symmetric
	kept   []int32       // the nodes of the core

	// By node: its own anchor, and what the steps before its own added to that.
	anchor, inherited []float64
	core              *sparse.Matrix
	symmetric         bool
}

// Worthwhile guesses from a sample whether a quarter of the nodes could be eliminated.
func Worthwhile(w *sparse.Matrix) bool {
	const samples, stride = 512, 2654435761 // a prime
	test := cliqueTest{marks: make([]uint8, w.Rows()), neighbours: func(v int32) ([]int32, bool) {
		return w.Row(int(v)), len(w.Row(int(v))) > hubDegree
	}}
	count, cheap := min(samples, w.Rows()), 0
	for i := range count {
		if test.passes(int32(int64(i) * stride % int64(w.Rows()))) {
			cheap++
		}
	}
	return 4*cheap >= count
}

// New eliminates the fringe, lowest degree first. Which nodes those are depends only on w.
func New(ctx context.Context, w *sparse.Matrix, anchor []float64, symmetric bool) (*Fringe, error) {
	g := newShrinking(w, symmetric)
	f := &Fringe{
		anchor: anchor, inherited: hugepage.Make[float64](w.Rows()), symmetric: symmetric,
		nodes: hugepage.Uncleared[int32](w.Rows())[:0], pivots: hugepage.Uncleared[float64](w.Rows())[:0],
		shares: sparse.Matrix{
			Start: hugepage.Make[int32](w.Rows() + 1)[:1],
			// Each step takes at least as many ties as it makes, so few need more than this.
			Index: hugepage.Uncleared[int32](len(w.Index) / 2)[:0], Weight: hugepage.Uncleared[float64](len(w.Index) / 2)[:0],
		},
	}
	test := cliqueTest{marks: g.marks, neighbours: g.neighbours}
	order := w.RowsByLength(hubDegree + 1)
	for i, v := range order {
		if i%(1<<14) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if i%fetched == 0 {
			g.fetch(order[i:min(len(order), i+fetched)])
		}
		if (test.passes(v) || g.isFunnel(v)) && !g.crowded(v) {
			g.eliminate(v, f)
		}
	}
	if symmetric {
		f.back = f.shares.Weight
	}
	f.kept, f.core = g.core()
	return f, nil
}

// Core returns the Schur complement on the nodes that are left. Its rows are not sorted.
func (f *Fringe) Core() (w *sparse.Matrix, anchor []float64) {
	anchor = make([]float64, len(f.kept))
	for i, v := range f.kept {
		anchor[i] = f.anchor[v] + f.inherited[v]
	}
	return f.core, anchor
}

// Bytes returns the size of the record.
func (f *Fringe) Bytes() int64 {
	return 16*int64(len(f.nodes)) + 20*int64(len(f.shares.Index)) + 4*int64(len(f.kept)) + 8*int64(len(f.inherited))
}

// weights returns the shares that M, or Mᵀ, unfolds with. The other folds with them.
func (f *Fringe) weights(transposed bool) []float64 {
	if transposed {
		return f.back
	}
	return f.shares.Weight
}

// Entries returns how many values a solve reads.
func (f *Fringe) Entries() int { return len(f.nodes) + len(f.shares.Index) }

// Fold passes the right-hand side b on to the core, and writes the core's into inner.
func (f *Fringe) Fold(b, inner []float64, transposed bool) {
	share := f.weights(!transposed)
	for step, v := range f.nodes {
		if value := b[v]; value != 0 {
			for p := f.shares.Start[step]; p < f.shares.Start[step+1]; p++ {
				b[f.shares.Index[p]] += share[p] * value
			}
		}
	}
	for i, v := range f.kept {
		inner[i] = b[v]
	}
}

// Unfold turns each folded vector into its solution, given the core's.
func (f *Fringe) Unfold(vectors, inner [][]float64, transposed bool) {
	// Four at a time share the reading of the record, and its mispredicted branches.
	parallel.Blocks(len(vectors), 4, func(lo, hi int) {
		for l := lo; l < hi; l++ {
			for i, v := range f.kept {
				vectors[l][v] = inner[l][i]
			}
		}
		last := hi - 1
		f.unfoldFour(f.weights(transposed), vectors[lo], vectors[min(lo+1, last)], vectors[min(lo+2, last)], vectors[last])
	})
}

// unfoldFour allows a vector to be given twice.
func (f *Fringe) unfoldFour(share, a, b, c, d []float64) {
	start, index := f.shares.Start, f.shares.Index
	b, c, d = b[:len(a)], c[:len(a)], d[:len(a)]
	for step := len(f.nodes) - 1; step >= 0; step-- {
		v, own := f.nodes[step], 1/f.pivots[step]
		sumA, sumB, sumC, sumD := own*a[v], own*b[v], own*c[v], own*d[v]
		for p := start[step]; p < start[step+1]; p++ {
			u, w := index[p], share[p]
			sumA, sumB, sumC, sumD = sumA+w*a[u], sumB+w*b[u], sumC+w*c[u], sumD+w*d[u]
		}
		a[v], b[v], c[v], d[v] = sumA, sumB, sumC, sumD
	}
}

// cliqueTest finds the nodes whose elimination makes no more ties than it takes.
type cliqueTest struct {
	neighbours func(v int32) (row []int32, hub bool)
	marks      []uint8 // all 0 between calls
}

func (t cliqueTest) passes(v int32) bool {
	around, hub := t.neighbours(v)
	degree := len(around)
	if hub || degree <= 3 || degree > hubDegree {
		return !hub && degree <= 3
	}
	// Degrees alone rule out most. Two hubs count as strangers, since they keep no lists.
	hubs, short := 0, 0
	for _, u := range around {
		if row, hub := t.neighbours(u); hub {
			hubs++
		} else {
			short += max(degree-len(row), 0)
		}
		if short+hubs*(hubs-1) > 2*degree {
			return false
		}
	}
	for _, u := range around {
		t.marks[u] = 1
	}
	missing, marked := hubs*(hubs-1)/2, degree
	for _, u := range around {
		if row, hub := t.neighbours(u); !hub {
			t.marks[u], marked = 0, marked-1
			missing += marked
			for _, other := range row {
				missing -= int(t.marks[other])
			}
		}
		if missing > degree {
			break
		}
	}
	for _, u := range around {
		t.marks[u] = 0
	}
	return missing <= degree
}
