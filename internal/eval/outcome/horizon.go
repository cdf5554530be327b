package outcome

import (
	"cmp"
	"context"
	"math"
	"slices"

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
	ties      *sparse.Sorted // W
	audience  *sparse.Sorted // Wᵀ

	// These are made when first needed.
	opinions  [2][]lanes.Row
	early     [3][]float64   // the opinions at the first steps, with no change
	share     []float64      // by node: one over all that it hears, or 0 if it is still
	shares    []lanes.Row    // the same in each lane, while any removes someone
	keepsOwn  bool           // someone's own last opinion is part of their next
	gaps      *sparse.Sorted // see [gapsOf]
	lost      []float64      // by node: what it stops hearing in the set in hand; all 0 between sets
	losers    []int32        // those for whom that is not 0
	weights   []float64      // of everyone's mean
	rowOf     []int32        // by node: its place among the changed rows in the making, from 1
	responses *responses

	stepped float64 // passes of all the lanes that responses could have saved, since those last grew
	work    float64
}

// NewHorizon returns the backend for so many steps. It keeps to about the given bytes, or
// to [engine.UsualMemory].
func NewHorizon(model engine.Model, listeners *sparse.Matrix, weighing Weighing, steps int, memory int64) *Horizon {
	h := &Horizon{
		model: model, weighing: weighing, steps: steps, memory: cmp.Or(memory, engine.UsualMemory()),
		system: dynamics.NewSystem(model), listeners: listeners, ties: model.W.Sorted(),
	}
	if h.audience = h.ties; listeners != model.W {
		h.audience = listeners.Sorted()
	}
	return h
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

// FoldCost implements [Backend].
func (h *Horizon) FoldCost([]Change, bool) float64 { return 0 }

// Work implements [Backend].
func (h *Horizon) Work() float64 { return h.work }

// Accuracy implements [Backend]. A step is an average, so it adds rounding and magnifies none.
func (h *Horizon) Accuracy() float64 { return 1e-13 + 1e-15*float64(h.steps) }

// Means implements [Backend].
func (h *Horizon) Means(ctx context.Context, sets [][]Change) ([][]float64, error) {
	means := make([][]float64, len(sets))
	ofOpinions := func(i int, x []float64) { means[i] = h.weighing.After(sets[i]).Means(x) }
	if h.weighing.Groups > 0 || h.stepsAlone(len(sets)) && Removes(sets[0]) {
		return means, h.Opinions(ctx, sets, ofOpinions)
	} else if slices.ContainsFunc(sets, Removes) {
		return means, h.eachBatch(ctx, sets, func(first, count int, x []lanes.Row) { h.remainingMeans(means[first:], sets[first:first+count], x) })
	}
	rows := make([][]changedRow, len(sets))
	for i, set := range sets {
		rows[i] = h.changedRows(set, nil)
	}
	if responds, err := h.respondsTo(ctx, rows); err != nil {
		return nil, err
	} else if !responds {
		return means, h.Forms(ctx, sets, Form{}, ofOpinions, func(i int, _, mean float64) { means[i] = []float64{mean} })
	}
	for i, mean := range h.responses.meansAfter(rows) {
		means[i], h.work = []float64{mean}, h.work+h.Cost(sets[i], false)
	}
	return means, ctx.Err()
}

// remainingMeans sets the mean of those who remain after each set, given its lane.
func (h *Horizon) remainingMeans(means [][]float64, sets [][]Change, x []lanes.Row) {
	weights := h.meanWeights()
	sums := weighLanes(weights, x)
	for lane, set := range sets {
		remaining := 1.0
		for _, v := range Removed(set) {
			sums[lane], remaining = sums[lane]-weights[v]*x[v][lane], remaining-weights[v]
		}
		if means[lane] = []float64{sums[lane] / remaining}; mostLost*remaining < 1 {
			means[lane] = h.weighing.After(set).Means(laneOf(x, lane, linalg.Uncleared(len(x))))
		}
	}
}

func (h *Horizon) meanWeights() []float64 {
	if h.weights == nil {
		h.weights = h.weighing.Weights(0, h.model.W.Rows())
	}
	return h.weights
}

// laneOf copies one lane to a vector, and returns that.
func laneOf(all []lanes.Row, lane int, x []float64) []float64 {
	for v := range x {
		x[v] = all[v][lane]
	}
	return x
}

// Forms implements [Backend], for all the lanes at once.
func (h *Horizon) Forms(ctx context.Context, sets [][]Change, form Form, opinions func(set int, x []float64), use func(set int, value, mean float64)) error {
	if h.stepsAlone(len(sets)) {
		return h.Opinions(ctx, sets, opinions)
	}
	if form.Disagreement != 0 && h.gaps == nil {
		h.gaps = gapsOf(&h.model)
	}
	return h.eachBatch(ctx, sets, func(first, count int, x []lanes.Row) {
		values, means := form.ofLanes(h.gaps, h.meanWeights(), x)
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
	system, spare := dynamics.NewSystem(model), linalg.Vector(len(x))
	for step := 0; step < h.steps && ctx.Err() == nil; step++ {
		system.Step(spare, x)
		x, spare = spare, x
	}
	return x, ctx.Err()
}

// Opinions implements [Backend].
func (h *Horizon) Opinions(ctx context.Context, sets [][]Change, use func(set int, x []float64)) error {
	n := h.model.W.Rows()
	if h.stepsAlone(len(sets)) {
		alone := h.alone(sets[0])
		x, spare := alone.first(), linalg.Uncleared(n)
		for step := 0; step < h.steps && ctx.Err() == nil; step++ {
			alone.step(spare, x)
			x, spare = spare, x
		}
		if h.work += tuning.SetWork + h.passCost(); ctx.Err() == nil {
			use(0, alone.withTheRemoved(x))
		}
		return ctx.Err()
	}
	x := linalg.Vector(n)
	return h.eachBatch(ctx, sets, func(first, count int, result []lanes.Row) {
		for lane := range count {
			use(first+lane, laneOf(result, lane, x))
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
