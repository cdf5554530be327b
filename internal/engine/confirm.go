package engine

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
)

const (
	// confirmed is the error that may be left in an opinion or a mean.
	confirmed = 5e-9
	// unseen is the error that a check may miss.
	unseen = 2e-9
)

// ConfirmOpinions makes sure that the mean and every opinion are within 5e-9, by a route that shares
// nothing with the Woodbury identity that found them. That usually takes one pass over the ties. If it
// fails, the links become part of M and the state is solved again. It takes currents j in the links, and
// finds the residuals
//
//	r = b − M y − Σ j_v e_v,   m_v = y_v − ρ j_v.
//
// The error in y is (H − I) G r + H m, where H holds the chances that a walk ends at each
// link. So it is at most 2 max |G r| + max |m|, whatever j is.
func (s *State) ConfirmOpinions(ctx context.Context) error {
	b, mismatch := s.basis, 0.0
	if len(s.links.pins) == 0 {
		// These two solvers bound each entry's error themselves, and where all anchors agree y needs none.
		s.rebase(b)
		if _, known := b.sys.unanimous(); known || b.solver.Direct() || !b.sys.Symmetric {
			return nil
		}
	}
	correction, before := b.sys.Residual(b.sys.b, s.y), s.links.at(b.y)
	for i, current := range s.links.invert(before, before).u {
		v := s.links.pins[i].node
		correction[v] -= current
		mismatch = max(mismatch, math.Abs(s.y[v]-b.engine.Resistance(v)*current))
	}
	mismatch += math.Abs(s.phi - longDot(b.sys.c, s.y))
	if b.solver.Direct() && b.lower != nil && 2*mostEffect(correction, b.lower)+mismatch <= confirmed {
		return nil
	}
	err := b.solver.SolveWithin(ctx, [][]float64{correction}, false, unseen)
	switch {
	case err != nil && (len(s.links.pins) == 0 || ctx.Err() != nil):
		return unsolved(ctx, err)
	case err == nil && 2*(largest(correction)+unseen)+mismatch <= confirmed:
		return nil
	case len(s.links.pins) == 0:
		linalg.AddScaled(correction, 1, s.y)
		s.y, s.phi = correction, longDot(b.sys.c, correction)
		return nil
	}
	folded, err := b.with(ctx, b.engine.pulls(s.linkedHeads()), nil)
	if err != nil {
		return err
	}
	s.rebase(folded)
	return s.ConfirmOpinions(ctx)
}

// mostEffect bounds max |G r| with no solve, given the diagonal of G, as G_uv ≤ G_vv.
func mostEffect(r, diagonal []float64) (sum float64) {
	for v, own := range diagonal {
		sum += math.Abs(r[v]) * own
	}
	return sum
}

// ConfirmGains makes [State.Gains] known, and add up to the change in a confirmed mean. If they do not,
// it finds them again: first as links find them, and then from a solve after each link.
func (s *State) ConfirmGains(ctx context.Context) error {
	run := s.basis.engine
	missing := func() float64 {
		rest := run.root.phi - s.phi
		for _, gain := range s.gains {
			rest -= gain
		}
		return rest
	}
	if len(s.plan) == 0 {
		return nil
	}
	if !(math.Abs(missing()) <= confirmed) {
		again, err := run.With(ctx, s.plan)
		if err != nil {
			return err
		}
		s.gains = again.gains
	}
	if !(math.Abs(missing()) <= confirmed) {
		before := run.root.phi
		for i := range s.plan {
			prefix, err := run.Folded(ctx, s.plan[:i+1])
			if err != nil {
				return err
			}
			s.gains[i], before = max(0, before-prefix.phi), prefix.phi
		}
	}
	if top := slices.Index(s.gains, slices.Max(s.gains)); s.gains[top] > math.Abs(missing()) {
		s.gains[top] += missing()
	}
	return nil
}
