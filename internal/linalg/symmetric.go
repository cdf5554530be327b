package linalg

import (
	"context"
	"errors"
	"slices"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// symmetric is the iterative solver for a symmetric M. It starts with [seidel], and
// turns to [sampled] for good if that is slow.
type symmetric struct {
	iterative
	graph   *grounded
	seidel  *seidel
	sampled *sampled
	space   *workspace
	cost    float64
}

func (s *symmetric) BatchCost() float64 { return s.cost }

func (s *symmetric) InverseDiagonal(context.Context) ([]float64, error) {
	return Vector(len(s.graph.Anchor)), nil
}

// widestRange is the ratio of weights beyond which a weak tie could hide an error
// from Gauss–Seidel's residual.
const widestRange = 1e4

func newSymmetric(ctx context.Context, sys System, hard bool, space *workspace) (*symmetric, error) {
	s := &symmetric{graph: newGrounded(sys), space: space}
	if hard {
		return s, s.harden(ctx)
	}
	s.seidel = newSeidel(s.graph)
	return s, ctx.Err()
}

func (s *symmetric) harden(ctx context.Context) error {
	sampled, err := newSampled(ctx, s.graph)
	if err == nil {
		s.seidel, s.sampled = nil, sampled
	}
	return err
}

func (s *symmetric) Solve(ctx context.Context, vectors [][]float64, _ bool) error {
	for batch := range slices.Chunk(vectors, lanes.Width) {
		passes, err := s.solveBatch(ctx, batch)
		if err != nil {
			return err
		}
		s.cost = float64(passes) * float64(len(s.graph.W.Index)+4*s.graph.size())
	}
	return nil
}

func (s *symmetric) solveBatch(ctx context.Context, batch [][]float64) (passes int, err error) {
	if s.seidel != nil {
		if passes, err = s.seidel.solve(ctx, batch, s.space); !errors.Is(err, errSlow) {
			return passes, err
		}
		if err := s.harden(ctx); err != nil {
			return 0, err
		}
	}
	return s.sampled.solve(ctx, batch, s.space)
}

func (s *symmetric) WithAnchor(ctx context.Context, anchor []float64) (Solver, error) {
	sys := s.graph.System
	sys.Anchor = anchor
	return newSymmetric(ctx, sys, s.seidel == nil, s.space)
}

func (s *symmetric) Bytes() int64 {
	if s.seidel != nil {
		return s.seidel.bytes()
	}
	return s.sampled.bytes()
}

// iterative is what the iterative solvers have in common.
type iterative struct{}

func (iterative) Accuracy() float64 { return tolerance }
func (iterative) Direct() bool      { return false }
