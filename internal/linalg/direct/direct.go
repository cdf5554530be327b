// Package direct solves systems with the matrix
//
//	M = diag(W·1 + anchor) − W,    W ≥ 0, anchor ≥ 0,
//
// by sparse elimination, and finds the whole diagonal of M⁻¹. M is non-singular
// when a path leads from every node to one with a positive anchor.
//
// # Method
//
// The factor is LDLᵀ, or LDU on the pattern of W + Wᵀ when W is not symmetric.
// M is diagonally dominant, so no pivoting is needed.
//
// No step subtracts. Eliminating a node leaves a matrix of the same form, with
// larger weights and anchors, and each pivot is formed as its row's anchor plus its
// remaining weights (Grassmann, Taksar and Heyman, 1985). So the diagonal of M⁻¹, and
// each entry of M⁻¹x for x ≥ 0, has a small relative error however nearly singular M is.
//
// New first peels off the fringe: nodes that have only a few neighbours when
// their turn comes. That is all of a tree and most of a road network. Package order
// orders the core that is left, by minimum degree or, for large meshes, by nested
// dissection. Package frontal eliminates it in dense blocks, with the kernels of
// package dense.
//
// InverseDiagonal runs the elimination backwards, and computes M⁻¹ only where the
// factor has entries (Takahashi, Fagan and Chen, 1973).
//
// Results are the same, bit for bit, on any number of cores. They may differ in the
// last digits between processors with and without fused multiply-add.
package direct

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/direct/frontal"
	"github.com/netsway/netsway/internal/linalg/direct/order"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Limits bounds the cost of a factor. Zero means no limit.
type Limits struct {
	Flops, Entries float64

	// Mixed is a further limit on the flops, for large graphs that a quick look finds
	// well mixed, as social and random networks are. Iteration does well on those.
	Mixed float64
}

// ErrTooDense reports that the factor would exceed its Limits.
var ErrTooDense = order.ErrTooDense

// budget returns the limits for one triangle of the factor.
func (l Limits) budget(sides int) order.Cost {
	share := func(limit float64) float64 {
		if limit == 0 {
			return math.Inf(1)
		}
		return limit / float64(sides)
	}
	return order.Cost{Flops: share(l.Flops), Entries: share(l.Entries)}
}

// Analysis is a plan for eliminating a matrix, whatever its anchors. It is safe for
// concurrent use.
type Analysis struct {
	w      *sparse.Matrix
	fringe *fringe
	core   *frontal.Graph
	tree   *frontal.Tree
}

// New plans the elimination of w, and factors M for the given anchors. The caller says whether w
// equals its transpose.
//
// A plan never exceeds Flops or Entries. To save time, a large and well-mixed graph is
// refused on an estimate, which may also refuse one that is somewhat within the limits.
func New(ctx context.Context, w *sparse.Matrix, anchor []float64, symmetric bool, limits Limits) (*Analysis, *Factor, error) {
	var begun schur
	a, err := makePlan(ctx, w, symmetric, limits, func(a *Analysis) { begun = a.eliminateFringe(anchor) })
	if err != nil {
		return nil, nil, err
	}
	factor, err := a.eliminateCore(ctx, begun)
	return a, factor, err
}

// makePlan calls meanwhile once the fringe is planned, while one core is still ordering the rest.
func makePlan(ctx context.Context, w *sparse.Matrix, symmetric bool, limits Limits, meanwhile func(*Analysis)) (*Analysis, error) {
	sides := 2
	if symmetric {
		sides = 1
	}
	budget := limits.budget(sides)
	mixed := min(budget.Flops, Limits{Flops: limits.Mixed}.budget(sides).Flops)
	if order.LooksTooDense(w, order.Cost{Flops: mixed, Entries: budget.Entries}) {
		return nil, ErrTooDense
	}
	pattern := w
	if !symmetric {
		pattern = symmetrise(w)
	}
	peeler, fringe, err := peel(ctx, pattern, sides)
	if err != nil {
		return nil, err
	}
	a := &Analysis{w: w, fringe: fringe, core: peeler.core(fringe)}
	spent := a.fringe.cost()
	if spent.Exceeds(budget) {
		return nil, ErrTooDense
	}
	budget = order.Cost{Flops: budget.Flops - spent.Flops, Entries: budget.Entries - spent.Entries}

	tasks := [2]func(){
		func() { a.tree, err = analyzeCore(ctx, a.core, budget) },
		func() {
			a.fringe.findAllPairs(a.core)
			meanwhile(a)
		},
	}
	const leastShared = 1 << 12 // pairs
	if a.fringe.pairCount >= leastShared {
		parallel.Each(len(tasks), func(i int) { tasks[i]() })
	} else if tasks[0](); err == nil {
		tasks[1]()
	}
	if err != nil {
		return nil, err
	}
	return a, nil
}

// analyzeCore orders the core by minimum degree, or by nested dissection if that is cheaper.
func analyzeCore(ctx context.Context, core *frontal.Graph, budget order.Cost) (*frontal.Tree, error) {
	const worthDissecting = 2e4 // flops for each arc, at which a second ordering can pay for itself
	ordering, cost, err := order.MinimumDegree(ctx, &core.Pattern, budget)
	if errors.Is(err, ErrTooDense) || cost.Flops > worthDissecting*float64(len(core.Slot)) {
		toBeat := budget
		if err == nil {
			toBeat.Flops = cost.Flops
		}
		if tree, err := dissectCore(ctx, core, toBeat); !errors.Is(err, ErrTooDense) {
			return tree, err
		}
	}
	if err != nil {
		return nil, err
	}
	return frontal.Analyze(ctx, core, ordering, budget)
}

func dissectCore(ctx context.Context, core *frontal.Graph, budget order.Cost) (*frontal.Tree, error) {
	ordering, err := order.Dissect(ctx, &core.Pattern, budget)
	if err != nil {
		return nil, err
	}
	return frontal.Analyze(ctx, core, ordering, budget)
}

// Flops returns the additions and multiplications in one Factor. InverseDiagonal
// takes twice as many.
func (a *Analysis) Flops() float64 {
	return float64(a.core.Sides) * (a.fringe.cost().Flops + a.tree.Cost.Flops)
}

// Entries returns the number of values in a factor. A Solve reads each once or twice.
// With its working blocks, InverseDiagonal needs up to about 40 bytes for each.
func (a *Analysis) Entries() float64 {
	return float64(a.core.Sides) * (a.fringe.cost().Entries + a.tree.Cost.Entries)
}

// Factor is a factored matrix M. It is safe for concurrent use.
type Factor struct {
	analysis *Analysis
	fringe   *fringeFactor
	core     *frontal.Factor
}

// Factor factors M for the given anchors, which it leaves unchanged. A pivot that
// is zero, infinite or not a number is an error.
func (a *Analysis) Factor(ctx context.Context, anchor []float64) (*Factor, error) {
	return a.eliminateCore(ctx, a.eliminateFringe(anchor))
}

// schur is a factored fringe, and the anchors that it leaves the core. Their weights share one array.
type schur struct {
	fringe *fringeFactor
	anchor []float64
	err    error
}

func (a *Analysis) eliminateFringe(anchor []float64) (s schur) {
	s.anchor = slices.Clone(anchor)
	s.fringe, s.err = a.fringe.eliminate(a.fringe.load(a.core, a.w), s.anchor)
	return s
}

func (a *Analysis) eliminateCore(ctx context.Context, s schur) (*Factor, error) {
	if s.err != nil {
		return nil, s.err
	}
	core, err := a.tree.Factor(ctx, s.fringe.weights, s.anchor)
	if err != nil {
		return nil, err
	}
	return &Factor{a, s.fringe, core}, nil
}

// Solve replaces x by M⁻¹x. It takes about half as long when x is a unit vector.
func (f *Factor) Solve(x []float64) { f.solve(x, 0) }

// SolveTransposed replaces x by M⁻ᵀx.
func (f *Factor) SolveTransposed(x []float64) { f.solve(x, 1) }

func (f *Factor) solve(x []float64, side int) {
	fringe := f.fringe
	fringe.eachRegion(func(s span) { fringe.forward(s, x, side) })
	fringe.forward(fringe.rest, x, side)
	f.core.Solve(x, side)
	fringe.backward(fringe.rest, x, side)
	fringe.eachRegion(func(s span) { fringe.backward(s, x, side) })
}

// InverseDiagonal returns the diagonal of M⁻¹, or an error if that overflows.
func (f *Factor) InverseDiagonal(ctx context.Context) ([]float64, error) {
	entries, diagonal := hugepage.Uncleared[float64](len(f.fringe.weights)), hugepage.Uncleared[float64](f.analysis.w.Rows())
	if err := f.core.Invert(ctx, entries, diagonal); err != nil {
		return nil, err
	}
	f.fringe.invert(f.fringe.rest, entries, diagonal)
	f.fringe.eachRegion(func(s span) { f.fringe.invert(s, entries, diagonal) })
	if slices.ContainsFunc(diagonal, func(z float64) bool { return !(z <= math.MaxFloat64) }) {
		return nil, frontal.ErrPivot
	}
	return diagonal, nil
}
