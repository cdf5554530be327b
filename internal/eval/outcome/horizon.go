package outcome

import (
	"cmp"
	"context"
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

	// These are made when first needed.
	opinions  [2][]lanes.Row
	weights   []float64 // of everyone's mean
	rowOf     []int32   // by node: its place among the changed rows in the making, from 1
	responses *responses

	stepped float64 // passes of all the lanes that responses could have saved, since those last grew
	work    float64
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

// Cost implements [Backend]. It is the same whichever route a set takes, so that no plan depends on that.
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
	ofOpinions := func(i int, x []float64) { means[i] = h.weighing.After(sets[i]).Means(x) }
	if h.weighing.Groups > 0 || slices.ContainsFunc(sets, func(set []Change) bool { return slices.ContainsFunc(set, isRemoval) }) {
		return means, h.Opinions(ctx, sets, ofOpinions)
	}
	rows := make([][]changedRow, len(sets))
	for i, set := range sets {
		rows[i] = h.changedRows(set)
	}
	if responds, err := h.respondsTo(ctx, rows); err != nil {
		return nil, err
	} else if !responds {
		return means, h.Forms(ctx, sets, Form{}, ofOpinions, func(i int, _, mean float64) { means[i] = []float64{mean} })
	}
	for i, set := range sets {
		means[i], h.work = []float64{h.responses.meanAfter(rows[i])}, h.work+h.Cost(set, false)
	}
	return means, ctx.Err()
}

// Forms implements [Backend], for all the lanes at once.
func (h *Horizon) Forms(ctx context.Context, sets [][]Change, form Form, opinions func(set int, x []float64), use func(set int, value, mean float64)) error {
	if h.stepsAlone(len(sets)) || form.Disagreement != 0 && (h.model.Scale != nil || h.model.W.Rows() < tuning.ResponseNodes) {
		return h.Opinions(ctx, sets, opinions)
	}
	if h.weights == nil {
		h.weights = h.weighing.Weights(0, h.model.W.Rows())
	}
	return h.eachBatch(ctx, sets, func(first, count int, x []lanes.Row) {
		values, means := form.ofLanes(&h.model, h.listeners, h.weights, x)
		for lane, set := range sets[first : first+count] {
			ties := form.ofTies(&h.model, set, func(v int) float64 { return x[v][lane] })
			use(first+lane, form.clamped(values[lane]+ties), means[lane])
		}
	})
}

// stepsAlone reports whether so many sets are quicker without the lanes.
func (h *Horizon) stepsAlone(sets int) bool {
	return sets == 1 && h.model.W.Rows() > tuning.SingleLaneNodes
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
	if h.stepsAlone(len(sets)) {
		x, err := h.Confirm(ctx, sets[0])
		if err == nil {
			use(0, x)
		}
		return err
	}
	x := linalg.Vector(n)
	return h.eachBatch(ctx, sets, func(first, count int, result []lanes.Row) {
		for lane := range count {
			for v := range x {
				x[v] = result[v][lane]
			}
			use(first+lane, x)
		}
	})
}

// eachBatch steps the sets in lanes, and calls use with the opinions of so many from the first.
func (h *Horizon) eachBatch(ctx context.Context, sets [][]Change, use func(first, count int, x []lanes.Row)) error {
	for first := 0; first < len(sets); first += linalg.Lanes {
		batch := sets[first:min(len(sets), first+linalg.Lanes)]
		result, err := h.stepLanes(ctx, batch)
		if err != nil {
			return err
		}
		for _, set := range batch {
			h.work += h.Cost(set, true)
		}
		use(first, len(batch), result)
	}
	return nil
}

// lanes returns two vectors of them, of which the first is 0.
func (h *Horizon) lanes() (last, next []lanes.Row) {
	if n := h.model.W.Rows(); h.opinions[0] == nil {
		h.opinions = [2][]lanes.Row{hugepage.Make[lanes.Row](n), hugepage.Make[lanes.Row](n)}
	}
	clear(h.opinions[0])
	return h.opinions[0], h.opinions[1]
}

func (h *Horizon) stepLanes(ctx context.Context, sets [][]Change) ([]lanes.Row, error) {
	last, next := h.lanes()
	for v, x := range h.model.Innate {
		last[v] = lanes.All(x)
	}
	rows := make([][]changedRow, len(sets))
	for lane, set := range sets {
		rows[lane] = h.changedRows(set)
		for _, row := range rows[lane] {
			if last[row.node][lane] = row.start; row.gone {
				last[row.node][lane] = 0
			}
		}
	}
	for step := 0; step < h.steps && ctx.Err() == nil; step++ {
		h.stepAll(h.model.W, true, next, last)
		for lane := range rows {
			for i := range rows[lane] {
				rows[lane][i].step(next, last, lane)
			}
		}
		last, next = next, last
	}
	for lane := range rows {
		for _, row := range rows[lane] {
			if row.gone {
				last[row.node][lane] = row.start
			}
		}
	}
	return last, ctx.Err()
}

// stepAll takes one step on some ties, with or without the pull of constant opinions.
func (h *Horizon) stepAll(w *sparse.Matrix, driven bool, next, last []lanes.Row) {
	const strip = 256 // stays in the first-level cache
	s, ties, scale := &h.system, (*lanes.Matrix)(w), lanes.Row{}
	if driven {
		scale = lanes.All(1)
	}
	parallel.Blocks(len(next), block, func(lo, hi int) {
		for ; lo < hi; lo += strip {
			sums := next[lo:min(hi, lo+strip)]
			lanes.Outer(sums, s.Drive[lo:], &scale)
			for i := 0; i < len(sums) && h.model.Self != nil; i++ {
				addLanes(&sums[i], s.Self(lo+i), last[lo+i])
			}
			ties.AddProduct(lo, sums, last)
			for i, heard := range s.Heard[lo : lo+len(sums)] {
				if x, a := &sums[i], 1/heard; heard == 0 || a == 0 {
					*x = last[lo+i]
				} else {
					x[0], x[1], x[2], x[3] = a*x[0], a*x[1], a*x[2], a*x[3]
					x[4], x[5], x[6], x[7] = a*x[4], a*x[5], a*x[6], a*x[7]
				}
			}
		}
	})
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
