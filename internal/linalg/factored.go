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

func newFactored(ctx context.Context, sys System, limits direct.Limits) (Solver, error) {
	analysis, err := direct.Analyze(ctx, sys.W, sys.Symmetric, limits)
	if err != nil {
		return nil, err
	}
	return factored{analysis: analysis}.WithAnchor(ctx, sys.Anchor)
}

func (f factored) WithAnchor(ctx context.Context, anchor []float64) (Solver, error) {
	factor, err := f.analysis.Factor(ctx, anchor)
	if err != nil {
		return nil, err
	}
	return factored{f.analysis, factor}, nil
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
func (factored) Direct() bool      { return true }

func (f factored) BatchCost() float64 { return 2 * f.analysis.Entries() }

// bytesPerEntry allows for the factor and for its selected inverse.
const bytesPerEntry = 16

func (f factored) Bytes() int64 { return int64(bytesPerEntry * f.analysis.Entries()) }
