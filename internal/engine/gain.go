package engine

import (
	"cmp"
	"context"

	"github.com/netsway/netsway/internal/base/parallel"
)

// negligible is a gain that rounding alone could produce. It counts as 0.
const negligible = 1e-15

// prepare makes the bounds ready to read.
func (s *State) prepare(ctx context.Context) error {
	if s.needsFold() {
		if err := s.fold(ctx, nil); err != nil {
			return err
		}
	}
	if err := s.basis.refresh(ctx); err != nil {
		return err
	}
	s.updateDrop()
	return ctx.Err()
}

// bound returns an upper bound on the gain at the head v, which is the gain where
// G_vv is known. It does not check that v is still free.
func (s *State) bound(v int) float64 {
	b := s.basis
	gain := max(s.h[v], 0) * s.y[v]
	switch b.sys.role(v) {
	case fixed:
		return 0
	case ordinary:
		diagonal := b.lower[v] - s.dropAt(v)
		if diagonal*b.sys.diagonal[v] < 1 {
			diagonal = 1 / b.sys.diagonal[v]
		}
		gain /= b.engine.model.resistance(v) + diagonal
	}
	if gain < negligible {
		return 0
	}
	return gain
}

func (s *State) dropAt(v int) float64 {
	if s.drop == nil {
		return 0
	}
	return s.drop[v]
}

// Bounds returns a new slice with an upper bound on the gain of one more link at
// each node, up to [Run.Accuracy]. It is 0 at the nodes of the plan.
func (s *State) Bounds(ctx context.Context) ([]float64, error) {
	if err := s.prepare(ctx); err != nil {
		return nil, err
	}
	bounds := make([]float64, len(s.y))
	parallel.Blocks(len(bounds), block, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			bounds[v] = s.bound(v)
		}
	})
	for v := range s.taken {
		bounds[v] = 0
	}
	return s.basis.sys.spread(bounds), nil
}

// Gain returns the exact gain of one more link at v, for one solve at most.
func (s *State) Gain(ctx context.Context, v int) (float64, error) {
	if v = s.basis.sys.head(v); !s.moves(v) {
		return 0, nil
	}
	err := s.prepare(ctx)
	if err == nil && !s.basis.isKnown(v) {
		err = cmp.Or(s.basis.pinAll(ctx, []int{v}, s.links.pins), s.basis.refresh(ctx))
	}
	if err != nil {
		return 0, err
	}
	return s.bound(v), nil
}
