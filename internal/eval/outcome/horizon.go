package outcome

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// Horizon is the [Backend] for the opinions after a number of steps from the innate ones.
// It steps eight sets at once: a node's eight opinions fill one cache line, and each set then
// works out again the few rows that it changes.
type Horizon struct {
	model     engine.Model
	weighing  Weighing
	steps     int
	memory    int64
	system    dynamics.System
	listeners *sparse.Matrix

	opinions [2][]lanes.Row // made when first needed
	work     float64
}

// NewHorizon returns the backend for so many steps. It keeps to about the given bytes, or
// to [engine.UsualMemory].
func NewHorizon(model engine.Model, listeners *sparse.Matrix, weighing Weighing, steps int, memory int64) *Horizon {
	return &Horizon{
		model: model, weighing: weighing, steps: steps, memory: cmp.Or(memory, engine.UsualMemory()),
		system: dynamics.NewSystem(model), listeners: listeners,
	}
}

// passCost is the work of taking one vector through all the steps.
func (h *Horizon) passCost() float64 {
	return float64(h.steps) * float64(2*h.model.W.Rows()+len(h.model.W.Index))
}

// Cost implements [Backend].
func (h *Horizon) Cost(set []Change, _ bool) float64 {
	return tuning.SetWork + float64(len(set)*(500+20*h.steps)) + h.passCost()/3
}

// Expect implements [Backend]. Nothing is solved at a horizon.
func (h *Horizon) Expect([]Change) {}

// FirstCost implements [Backend].
func (h *Horizon) FirstCost() float64 { return 0 }

// Work implements [Backend].
func (h *Horizon) Work() float64 { return h.work }

// Accuracy implements [Backend]. A step is an average, so it adds rounding and magnifies none.
func (h *Horizon) Accuracy() float64 { return 1e-13 + 1e-15*float64(h.steps) }

// Means implements [Backend].
func (h *Horizon) Means(ctx context.Context, sets [][]Change) ([][]float64, error) {
	means := make([][]float64, len(sets))
	return means, h.Opinions(ctx, sets, func(i int, x []float64) { means[i] = h.weighing.After(sets[i]).Means(x) })
}

// Confirm implements [Backend].
func (h *Horizon) Confirm(ctx context.Context, set []Change) ([]float64, error) {
	model, x := Apply(h.model, set, nil)
	h.work += tuning.SetWork + h.passCost()
	return advance(ctx, dynamics.NewSystem(model), x, linalg.Vector(len(x)), h.steps)
}

// advance takes so many steps from x, and returns whichever of the two vectors has the result.
func advance(ctx context.Context, system dynamics.System, x, spare []float64, steps int) ([]float64, error) {
	for step := 0; step < steps && ctx.Err() == nil; step++ {
		system.Step(spare, x)
		x, spare = spare, x
	}
	return x, ctx.Err()
}

// Opinions implements [Backend].
func (h *Horizon) Opinions(ctx context.Context, sets [][]Change, use func(set int, x []float64)) error {
	n := h.model.W.Rows()
	if len(sets) == 1 && n > tuning.SingleLaneNodes {
		x, err := h.Confirm(ctx, sets[0])
		if err == nil {
			use(0, x)
		}
		return err
	}
	x := linalg.Vector(n)
	for first := 0; first < len(sets); first += linalg.Lanes {
		batch := sets[first:min(len(sets), first+linalg.Lanes)]
		result, err := h.stepLanes(ctx, batch)
		if err != nil {
			return err
		}
		for lane, set := range batch {
			for v := range x {
				x[v] = result[v][lane]
			}
			h.work += h.Cost(set, true)
			use(first+lane, x)
		}
	}
	return nil
}

func (h *Horizon) stepLanes(ctx context.Context, sets [][]Change) ([]lanes.Row, error) {
	n := h.model.W.Rows()
	if h.opinions[0] == nil {
		h.opinions = [2][]lanes.Row{hugepage.Make[lanes.Row](n), hugepage.Make[lanes.Row](n)}
	}
	last, next := h.opinions[0], h.opinions[1]
	clear(last)
	for v, x := range h.model.Innate {
		last[v] = lanes.All(x)
	}
	rows := make([][]*changedRow, len(sets))
	for lane, set := range sets {
		rows[lane] = h.changedRows(set)
		for _, row := range rows[lane] {
			last[row.node][lane] = row.start
		}
	}
	for step := 0; step < h.steps && ctx.Err() == nil; step++ {
		parallel.Blocks(n, block, func(lo, hi int) { h.stepRows(next, last, lo, hi) })
		for lane := range rows {
			for _, row := range rows[lane] {
				next[row.node][lane] = row.step(last, lane)
			}
		}
		last, next = next, last
	}
	return last, ctx.Err()
}

func (h *Horizon) stepRows(next, last []lanes.Row, lo, hi int) {
	const strip = 256 // stays in the first-level cache
	s, ties := &h.system, (*lanes.Matrix)(h.model.W)
	for ; lo < hi; lo += strip {
		sums := next[lo:min(hi, lo+strip)]
		for i := range sums {
			sums[i] = lanes.All(s.Drive[lo+i])
			if self := s.Self(lo + i); self > 0 {
				for l, own := range &last[lo+i] {
					sums[i][l] += self * own
				}
			}
		}
		ties.AddProduct(lo, sums, last)
		for i := range sums {
			if x, a := &sums[i], 1/s.Heard[lo+i]; s.Still(lo + i) {
				*x = last[lo+i]
			} else {
				*x = lanes.Row{a * x[0], a * x[1], a * x[2], a * x[3], a * x[4], a * x[5], a * x[6], a * x[7]}
			}
		}
	}
}

// changedRow is one person's step under a set of changes.
type changedRow struct {
	node                      int32
	ties                      sparse.Matrix // of one row
	self, drive, heard, start float64
}

func (r *changedRow) step(last []lanes.Row, lane int) float64 {
	own := last[r.node][lane]
	if r.heard == 0 || math.IsInf(r.heard, 1) {
		return own
	}
	sum := r.drive + r.self*own
	for p := r.ties.Start[0]; p < r.ties.Start[1]; p++ {
		sum += r.ties.At(p) * last[r.ties.Index[p]][lane]
	}
	return sum / r.heard
}

func (h *Horizon) changedRows(set []Change) []*changedRow {
	w, edits, rows := h.model.W, editsOf(set), map[int32]*changedRow{}
	rowOf := func(node int) *changedRow {
		v := int32(node)
		if rows[v] != nil {
			return rows[v]
		}
		r := &changedRow{node: v, self: h.system.Self(node), drive: h.system.Drive[v], start: h.model.InnateAt(node)}
		r.ties = (sparse.Matrix{Start: w.Start[v : v+2], Index: w.Index, Weight: w.Weight})
		if edits != nil {
			r.ties.Index, r.ties.Weight = edits.row(w, v)
			r.ties.Start = []int32{0, int32(len(r.ties.Index))}
		}
		r.heard, rows[v] = h.system.Anchor[v]+r.self+r.ties.RowSum(0), r
		return r
	}
	for _, c := range set {
		switch r := rowOf(c.Node); {
		case c.Kind == Tie:
			rowOf(c.To)
		case c.Kind == Remove:
			r.heard = math.Inf(1)
			for _, listener := range h.listeners.Row(c.Node) {
				rowOf(int(listener))
			}
		case c.Kind == Persuade:
			if h.model.Stubbornness != nil && !h.system.Fixed(c.Node) {
				r.drive += h.model.Stubbornness[c.Node] * (c.Opinion - r.start)
			}
			r.start = c.Opinion
		case math.IsInf(r.heard, 1):
		case math.IsInf(c.Weight, 1):
			r.heard, r.start = c.Weight, c.Opinion
		default:
			r.heard, r.drive = r.heard+c.Weight, r.drive+c.Weight*c.Opinion
		}
	}
	return slices.Collect(maps.Values(rows))
}

// Weaken implements [Backend]. A pull multiplies a walk by a = D/(D + ω) at each of up to T
// visits. The mean of the T-th powers gives the factor a′ with a′ᴺ ≥ 1 − p + p aᴺ for every N ≤ T,
// and the weight that has that factor rises with D.
func (h *Horizon) Weaken(_ context.Context, _, pulls []Change, chances []float64) ([]Change, error) {
	weaker, steps := slices.Clone(pulls), float64(h.steps)
	for i, pull := range pulls {
		weaker[i].Weight = 0
		if !h.system.Still(pull.Node) {
			heard := h.system.Heard[pull.Node]
			lost := -chances[i] * math.Expm1(-steps*math.Log1p(pull.Weight/heard))
			weaker[i].Weight = heard * math.Expm1(-math.Log1p(-lost)/steps)
		}
	}
	return weaker, nil
}
