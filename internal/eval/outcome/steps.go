package outcome

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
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
		h.share, h.keepsOwn = linalg.Vector(n), h.model.Self != nil
		for v, heard := range h.system.Heard {
			if h.system.Still(v) {
				h.keepsOwn = true
			} else {
				h.share[v] = 1 / heard
			}
		}
		h.early = [3][]float64{filled(h.model.Innate, n), linalg.Uncleared(n), linalg.Uncleared(n)}
		h.system.Step(h.early[1], h.early[0])
		h.system.Step(h.early[2], h.early[1])
	}
	return h.opinions[0], h.opinions[1]
}

func (h *Horizon) stepLanes(ctx context.Context, sets [][]Change) ([]lanes.Row, error) {
	last, next := h.lanes()
	rows, reached := make([][]changedRow, len(sets)), 0
	inEveryLane(last, h.early[0])
	var shares []lanes.Row
	if slices.ContainsFunc(sets, Removes) {
		shares = h.evenShares()
	}
	for lane, set := range sets {
		rows[lane] = h.changedRows(set, func(v int32, heard float64) { shares[v][lane] = 1 / heard })
		for i := range rows[lane] {
			v := rows[lane][i].node
			last[v][lane], reached = rows[lane][i].first(), reached+len(h.listeners.Row(v))
		}
	}
	near := shares == nil && float64(reached) <= tuning.NearArcs*float64(len(h.model.W.Index))
	for step := 0; step < h.steps && ctx.Err() == nil; step++ {
		if near && step < 2 {
			near = h.stepNear(step, rows, next, last)
		} else {
			h.stepAll(h.ties, h.system.Drive, shares, next, last)
		}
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
			h.shares[v] = lanes.All(h.share[v])
		}
	})
	return h.shares
}

// stepAll takes one step on some ties, with the pull of constant opinions. The shares of [Horizon.evenShares] may be nil.
func (h *Horizon) stepAll(w *sparse.Sorted, drive []float64, shares, next, last []lanes.Row) {
	parallel.Blocks(len(next), sparse.SortedBlock, func(lo, hi int) {
		w.Lanes().Averages(lo, w.Was[lo:hi], drive, h.share, shares, next, last)
		for v := lo; v < hi && h.keepsOwn; v++ {
			if h.share[v] == 0 {
				next[v] = last[v]
			} else if self := h.system.Self(v); self > 0 {
				own := lanes.All(h.share[v])
				if shares != nil {
					own = shares[v]
				}
				for l, share := range &own {
					next[v][l] += share * self * last[v][l]
				}
			}
		}
	})
}

// stepNear is stepAll at step 0 or 1, for lanes that differ from the unchanged opinions only in their changed rows.
// It reports whether they still do.
func (h *Horizon) stepNear(step int, rows [][]changedRow, next, last []lanes.Row) (near bool) {
	inEveryLane(next, h.early[step+1])
	near = true
	for lane := range rows {
		for i := range rows[lane] {
			v := rows[lane][i].node
			shift := last[v][lane] - h.early[step][v]
			if shift == 0 {
				continue
			}
			if near = false; h.share[v] == 0 {
				next[v][lane] += shift
			}
			next[v][lane] += h.share[v] * h.system.Self(v) * shift
			for p := h.listeners.Start[v]; p < h.listeners.Start[v+1]; p++ {
				u := h.listeners.Index[p]
				next[u][lane] += h.share[u] * h.listeners.At(p) * shift
			}
		}
	}
	return near
}

// inEveryLane copies some opinions to all the lanes.
func inEveryLane(all []lanes.Row, x []float64) {
	ones := lanes.All(1)
	parallel.Blocks(len(all), block, func(lo, hi int) { lanes.Outer(all[lo:hi], x[lo:], &ones) })
}
