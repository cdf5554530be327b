// Package linalg solves M x = b for M = diag(W·1 + anchor) − W, by a sparse factor
// or by iteration. It knows nothing of opinions.
package linalg

import (
	"context"
	"errors"

	"github.com/netsway/netsway/internal/fault"
	"github.com/netsway/netsway/internal/linalg/direct"
	"github.com/netsway/netsway/internal/parallel"
	"github.com/netsway/netsway/internal/sparse"
)

// Batch is how many right-hand sides an iterative solver takes in one go.
const Batch = 16

// System is a non-singular M: from every row, some path leads to a positive anchor.
type System struct {
	W         *sparse.Matrix
	Anchor    []float64
	Symmetric bool
	Connected bool // known to be symmetric and in one piece, which saves a search
}

// Diagonal returns M_vv for every v.
func (s System) Diagonal() []float64 {
	diagonal := Vector(len(s.Anchor))
	parallel.Blocks(len(diagonal), 1<<14, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			diagonal[v] = s.Anchor[v] + s.W.RowSum(v)
		}
	})
	return diagonal
}

// Solver is set up once for a matrix, and then solves for many right-hand sides.
type Solver interface {
	// Solve replaces each vector b ≥ 0 by M⁻¹b, or by M⁻ᵀb. Falling short of
	// Accuracy is an error.
	Solve(ctx context.Context, vectors [][]float64, transposed bool) error
	// Accuracy is the relative error to allow in a solution.
	Accuracy() float64
	// Direct reports whether M is factored.
	Direct() bool
	// InverseDiagonal returns the diagonal of M⁻¹. Only a direct solver has it.
	InverseDiagonal(ctx context.Context) ([]float64, error)
	// WithAnchor returns a solver for the same W with another anchor.
	WithAnchor(ctx context.Context, anchor []float64) (Solver, error)
	// BatchCost is roughly the work of the last eight solves, in matrix entries read.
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

// largestFactor takes about a minute and 8 GB.
var largestFactor = direct.Limits{Flops: 1e12, Entries: 5e8}

// New returns a solver for the system.
func New(ctx context.Context, sys System, strategy Strategy) (Solver, error) {
	if strategy != Iterative {
		limits := direct.Limits{Entries: 2e9}
		if strategy == Auto {
			limits = direct.Limits{Flops: 2e9 + 1000*float64(len(sys.W.Index))}
		}
		solver, err := newFactored(ctx, sys, limits)
		if !errors.Is(err, direct.ErrTooDense) {
			return solver, err
		}
		if strategy == Direct {
			return nil, fault.New("leave --engine on auto", "this network is too densely knit to factor")
		}
	}
	if sys.Symmetric {
		return newSymmetric(ctx, sys, false, new(workspace))
	}
	return newDirected(ctx, sys, new(workspace))
}
