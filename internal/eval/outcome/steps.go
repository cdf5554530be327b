package outcome

import (
	"context"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// strip is few enough rows of lanes to stay in the first-level cache.
const strip = 128

// stepper takes one set through the steps by itself.
type stepper struct {
	h      *Horizon
	rows   []changedRow
	system dynamics.System // of the other rows
}

func (h *Horizon) alone(set []Change) *stepper {
	s := &stepper{h: h, system: h.system}
	s.system.Heard = linalg.Clone(h.system.Heard)
	s.rows = h.changedRows(set, func(v int32, heard float64) { s.system.Heard[v] = heard })
	return s
}

// first returns the opinions that the set is stepped from.
func (s *stepper) first() []float64 {
	x := filled(s.h.model.Innate, len(s.system.Heard))
	for i := range s.rows {
		x[s.rows[i].node] = s.rows[i].first()
	}
	return x
}

// withTheRemoved gives those who are gone their innate opinions again.
func (s *stepper) withTheRemoved(x []float64) []float64 {
	for i := range s.rows {
		if row := &s.rows[i]; row.gone {
			x[row.node] = row.start
		}
	}
	return x
}

func (s *stepper) step(next, last []float64) {
	parallel.Blocks(len(next), sparse.SortedBlock, func(lo, hi int) {
		s.h.ties.Products(next, last, lo, hi)
		s.system.Finish(next, last, lo, hi)
	})
	for i := range s.rows {
		s.rows[i].step(next, last)
	}
}

// lanes returns two vectors of them, which hold anything.
func (h *Horizon) lanes() (last, next []lanes.Row) {
	if n := h.model.W.Rows(); h.opinions[0] == nil {
		h.opinions = [2][]lanes.Row{hugepage.Make[lanes.Row](n), hugepage.Make[lanes.Row](n)}
	}
	return h.opinions[0], h.opinions[1]
}

func (h *Horizon) stepLanes(ctx context.Context, sets [][]Change) ([]lanes.Row, error) {
	last, next := h.lanes()
	rows, ones := make([][]changedRow, len(sets)), lanes.All(1)
	parallel.Blocks(len(last), block, func(lo, hi int) {
		if h.model.Innate == nil {
			clear(last[lo:hi])
		} else {
			lanes.Outer(last[lo:hi], h.model.Innate[lo:], &ones)
		}
	})
	var shares []lanes.Row
	if slices.ContainsFunc(sets, Removes) {
		shares = h.evenShares()
	}
	for lane, set := range sets {
		rows[lane] = h.changedRows(set, func(v int32, heard float64) { shares[v][lane] = 1 / heard })
		for i := range rows[lane] {
			last[rows[lane][i].node][lane] = rows[lane][i].first()
		}
	}
	for step := 0; step < h.steps && ctx.Err() == nil; step++ {
		h.stepAll(h.ties, h.system.Drive, shares, next, last)
		for lane := range rows {
			for i := range rows[lane] {
				rows[lane][i].stepLane(next, last, lane)
			}
		}
		last, next = next, last
	}
	for lane := range rows {
		for i := range rows[lane] {
			if row := &rows[lane][i]; row.gone {
				last[row.node][lane] = row.start
			}
		}
	}
	return last, ctx.Err()
}

// evenShares returns one over all that each node hears, in every lane.
func (h *Horizon) evenShares() []lanes.Row {
	if h.shares == nil {
		h.shares = hugepage.Make[lanes.Row](h.model.W.Rows())
	}
	parallel.Blocks(len(h.shares), block, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			h.shares[v] = lanes.All(1 / h.system.Heard[v])
		}
	})
	return h.shares
}

// products is the product of a block of a sorted matrix with some lanes, in the order of its rows.
type products [sparse.SortedBlock]lanes.Row

var spareProducts = sync.Pool{New: func() any { return new(products) }}

// productsOf returns those of the block from lo to hi−1, to be put back among the spare ones.
func productsOf(w *sparse.Sorted, x []lanes.Row, lo, hi int) *products {
	sums := spareProducts.Get().(*products)
	clear(sums[:hi-lo])
	(*lanes.Matrix)(&w.Matrix).AddProduct(lo, sums[:hi-lo], x)
	return sums
}

// stepAll takes one step on some ties. The pull of constant opinions may be nil, and so may the shares of [Horizon.evenShares].
func (h *Horizon) stepAll(w *sparse.Sorted, drive []float64, shares, next, last []lanes.Row) {
	parallel.Blocks(len(next), sparse.SortedBlock, func(lo, hi int) {
		sums, self := productsOf(w, last, lo, hi), h.model.Self
		defer spareProducts.Put(sums)
		rows, next := w.Now[lo:hi], next[lo:hi]
		for i, heard := range h.system.Heard[lo:hi] {
			sum, x, d := &sums[uint32(rows[i])%sparse.SortedBlock], &next[i], 0.0
			if drive != nil {
				d = drive[lo+i]
			}
			if self != nil {
				addLanes(sum, self[lo+i], last[lo+i])
			}
			if a := 1 / heard; heard == 0 || a == 0 {
				*x = last[lo+i]
			} else if shares != nil {
				a := &shares[lo+i]
				x[0], x[1], x[2], x[3] = a[0]*(sum[0]+d), a[1]*(sum[1]+d), a[2]*(sum[2]+d), a[3]*(sum[3]+d)
				x[4], x[5], x[6], x[7] = a[4]*(sum[4]+d), a[5]*(sum[5]+d), a[6]*(sum[6]+d), a[7]*(sum[7]+d)
			} else {
				x[0], x[1], x[2], x[3] = a*(sum[0]+d), a*(sum[1]+d), a*(sum[2]+d), a*(sum[3]+d)
				x[4], x[5], x[6], x[7] = a*(sum[4]+d), a*(sum[5]+d), a*(sum[6]+d), a*(sum[7]+d)
			}
		}
	})
}
