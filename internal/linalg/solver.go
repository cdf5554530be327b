// Package linalg solves M x = b for M = diag(W·1 + anchor) − W, by a sparse factor
// or by iteration. It knows nothing of opinions.
package linalg

import (
	"context"
	"errors"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/direct"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

const (
	// Lanes is how many right-hand sides any iterative solver takes for the price of one.
	Lanes = lanes.Width
	// Batch is a good number to ask any solver for at a time.
	Batch = 2 * Lanes
)

// System is a non-singular M: from every row, some path leads to a positive anchor.
type System struct {
	W         *sparse.Matrix
	Anchor    []float64
	Symmetric bool
	Connected bool // known to be symmetric and in one piece, which saves a search
}

// Diagonal returns M_vv for every v.
func (s System) Diagonal() []float64 {
	diagonal := Uncleared(len(s.Anchor))
	parallel.Blocks(len(diagonal), 1<<14, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			diagonal[v] = s.Anchor[v] + s.W.RowSum(v)
		}
	})
	return diagonal
}

// Residual returns b − M x in a new slice. It takes the differences x_j − x_i first, so
// its rounding is no worse than a change in the last digits of the weights.
func (s System) Residual(b, x []float64) []float64 {
	w, residual := s.W, Uncleared(len(x))
	parallel.Blocks(len(x), rowBlock, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			if v%fetched == 0 {
				hugepage.Fetch(x, w.Index[w.Start[v]:w.Start[min(v+fetched, hi)]])
			}
			own, sum := x[v], b[v]-s.Anchor[v]*x[v]
			for p := w.Start[v]; p < w.Start[v+1]; p++ {
				sum += w.At(p) * (x[w.Index[p]] - own)
			}
			residual[v] = sum
		}
	})
	return residual
}

// Solver is set up once for a matrix, and then solves for many right-hand sides. It is
// safe for concurrent use. No result depends, even in its last bit, on the other vectors
// of a call, on other calls, or on the number of cores.
type Solver interface {
	// Solve replaces each vector b, of either sign, by x = M⁻¹b or by M⁻ᵀb. An iterative
	// solver proves a bound on the error e, and fails if it cannot. With ε its Accuracy,
	//
	//	eᵀMe ≤ ε² xᵀMx               if M is symmetric, and otherwise
	//	max |e_v| ≤ ε max |x_v|      for M⁻¹b,
	//	Σ |(Mᵀe)_v| ≤ ε Σ |b_v|      for M⁻ᵀb, so that |e_v| ≤ ε M⁻¹_vv Σ |b|.
	//
	// A factor is within ε of each entry of the solution for |b|.
	Solve(ctx context.Context, vectors [][]float64, transposed bool) error
	// SolveWithin is Solve with a given positive bound on max |e_v|, or on Σ |(Mᵀe)_v| in
	// the third case, before x is rounded. The looser the bound, the less it costs.
	SolveWithin(ctx context.Context, vectors [][]float64, transposed bool, within float64) error
	// Accuracy is the relative error to allow in a solution.
	Accuracy() float64
	// Direct reports whether M is factored.
	Direct() bool
	// InverseDiagonal returns the diagonal of M⁻¹ in a new slice. An iterative solver
	// leaves 0 wherever an entry would cost it a solve.
	InverseDiagonal(ctx context.Context) ([]float64, error)
	// WithAnchor returns a solver for the same W with another anchor.
	WithAnchor(ctx context.Context, anchor []float64) (Solver, error)
	// Width is how many right-hand sides cost little more than one: 1, Lanes or Batch.
	Width() int
	// BatchCost is roughly the work of eight solves, in matrix entries read.
	BatchCost() float64
	// Bytes estimates the memory that the solver needs.
	Bytes() int64
}

// Strategy chooses between the solvers.
type Strategy int

// The strategies.
const (
	Auto Strategy = iota
	Iterative
	Direct
)

// Options say which solver to make.
type Options struct {
	Strategy Strategy
	Memory   int64 // bytes in all, of which a factor may take half; 0 is no limit

	// Accuracy is an iterative solver's, but not that of those made from it. 0 is [Tolerance].
	Accuracy float64
}

// limits returns the largest factor to make on request, and the largest to make unasked.
func (o Options) limits() (asked, unasked direct.Limits) {
	asked.Entries = 2e9
	if o.Memory > 0 {
		asked.Entries = min(asked.Entries, float64(o.Memory)/(2*bytesPerEntry))
	}
	return asked, direct.Limits{Flops: largestFactor.Flops, Entries: min(largestFactor.Entries, asked.Entries)}
}

// largestFactor takes about a minute and 6 GB.
var largestFactor = direct.Limits{Flops: 1e12, Entries: 4e8}

// New returns a solver for the system. Left to choose, it factors a graph that mixes
// well only if that is as quick as iterating, and any other if it can: on roads and
// meshes iteration is slow, and what it reveals of the inverse's diagonal is vague.
func New(ctx context.Context, sys System, options Options) (Solver, error) {
	if solver, err := Factored(ctx, sys, options); solver != nil || err != nil {
		return solver, err
	}
	_, largest := options.limits()
	return newIterative(ctx, sys, largest, options)
}

// Factored is [New] where that would factor M, and otherwise returns nil. Which it does
// depends only on W and the options.
func Factored(ctx context.Context, sys System, options Options) (Solver, error) {
	limits, unasked := options.limits()
	switch options.Strategy {
	case Iterative:
		return nil, nil
	case Auto:
		limits = unasked
		limits.Mixed = 2e9 + 3000*float64(len(sys.W.Index))
	}
	solver, err := newFactored(ctx, sys, limits)
	switch {
	case err == nil:
		return solver, nil
	case !errors.Is(err, direct.ErrTooDense):
		return nil, err
	case options.Strategy == Direct:
		return nil, message.New("factor-too-large", "this network's factor does not fit in memory").Try("pass {engine=auto}")
	}
	return nil, nil
}
