package linalg

import (
	"context"

	"github.com/netsway/netsway/internal/linalg/direct"
)

// factored is the direct solver.
type factored struct {
	analysis *direct.Analysis
	factor   *direct.Factor
}

func newFactored(ctx context.Context, sys System, limits direct.Limits) (factored, error) {
	analysis, factor, err := direct.New(ctx, sys.W, sys.Anchor, sys.Symmetric, limits)
	return factored{analysis, factor}, err
}

func (f factored) WithAnchor(ctx context.Context, anchor []float64) (Solver, error) {
	factor, err := f.analysis.Factor(ctx, anchor)
	return factored{f.analysis, factor}, err
}

func (f factored) withAnchor(ctx context.Context, anchor []float64) (method, error) {
	factor, err := f.analysis.Factor(ctx, anchor)
	return factored{f.analysis, factor}, err
}

func (f factored) solve(ctx context.Context, vectors [][]float64, goal goal) error {
	return f.Solve(ctx, vectors, goal.transposed)
}

func (f factored) SolveWithin(ctx context.Context, vectors [][]float64, transposed bool, _ float64) error {
	return f.Solve(ctx, vectors, transposed)
}

func (f factored) Solve(ctx context.Context, vectors [][]float64, transposed bool) error {
	solve := f.factor.Solve
	if transposed {
		solve = f.factor.SolveTransposed
	}
	eachVector(vectors, int(f.analysis.Entries())/4, func(x []float64) {
		if ctx.Err() == nil {
			solve(x)
		}
	})
	return ctx.Err()
}

func (f factored) InverseDiagonal(ctx context.Context) ([]float64, error) {
	return f.factor.InverseDiagonal(ctx)
}

func (factored) Accuracy() float64 { return 1e-13 }
func (factored) Width() int        { return 1 }
func (factored) Direct() bool      { return true }

func (f factored) BatchCost() float64 { return 2 * f.analysis.Entries() }

// bytesPerEntry allows for the factor and for its selected inverse.
const bytesPerEntry = 16

func (f factored) Bytes() int64 { return int64(bytesPerEntry * f.analysis.Entries()) }
