package engine

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// Link links the nodes in order: all of them, or with an error none. A node that is fixed,
// or in a closed group that is already won, gains nothing. Several at once cost less than
// one at a time.
func (s *State) Link(ctx context.Context, nodes ...int) error {
	t := s
	if len(nodes) > 1 {
		t = s.Clone()
	}
	for len(nodes) > 0 {
		linked, err := t.linkSome(ctx, nodes)
		if err != nil {
			return err
		}
		nodes = nodes[linked:]
	}
	*s = *t
	return nil
}

// RoughGain is what a link at v would gain if no walk from v came back to it: h_v y_v/(ρ + 1/M_vv).
func (s *State) RoughGain(v int) float64 {
	if v = s.basis.sys.head(v); !s.moves(v) {
		return 0
	}
	return s.h[v] * s.y[v] / (s.basis.engine.Resistance(v) + 1/s.basis.sys.diagonal[v])
}

// linkSome links the first of the nodes and perhaps more, and returns how many.
func (s *State) linkSome(ctx context.Context, nodes []int) (int, error) {
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	if s.moves(s.basis.sys.head(nodes[0])) {
		if len(nodes) > s.basis.engine.MostLinks() && !s.basis.solver.Direct() {
			return s.linkAndFold(ctx, nodes)
		}
		if err := s.Expect(ctx, nodes); err != nil {
			return 0, err
		}
	}
	return s.link(nodes), nil
}

// Expect gets ready to link the first of the nodes. If that takes a solve, the next
// few are solved in the same batch.
func (s *State) Expect(ctx context.Context, nodes []int) error {
	// Folding here, and not after a link, means that a plan's last link never pays for it.
	if s.needsFold() {
		if err := s.fold(ctx, nodes); err != nil {
			return err
		}
	}
	b := s.basis
	if b.pins[b.sys.head(nodes[0])] != nil {
		return nil
	}
	batch := 2 * tuning.ColumnsPerRound
	missing := b.unpinned(nodes[:min(len(nodes), 4*batch)])
	return b.pinAll(ctx, missing[:min(len(missing), batch)], s.links.pins)
}

// link links the nodes until one has no pin or a fold is due, and returns how many. Each
// applies y −= u y_v/δ, h −= w h_v/δ and G −= u wᵀ/δ.
func (s *State) link(nodes []int) (count int) {
	first, b := len(s.links.steps), s.basis
	var change step
	for ; count < len(nodes); count++ {
		v, gain := b.sys.head(nodes[count]), 0.0
		if s.moves(v) {
			p := b.pins[v]
			if p == nil || len(s.links.steps) > first && s.needsFold() {
				break
			}
			gain = s.links.link(p, b.engine.Resistance(v), s.y[v], s.h[v], &change)
			s.taken[v] = true
		}
		s.plan, s.gains, s.phi = append(s.plan, nodes[count]), append(s.gains, gain), s.phi-gain
	}
	switch added := len(s.links.steps) - first; {
	case added == 1 && s.dropped == first:
		v := s.links.pins[first].node
		s.update(s.links.steps[first], s.y[v], s.h[v])
		s.dropped++
	case added > 0:
		// Evaluating a plan never needs drop, which would take a pass for each link.
		s.y, s.h = s.links.subtract(s.y, s.h, change)
		s.ownsYH = true
	}
	return count
}

// update applies one step to y, h and drop, given y and h at its node.
func (s *State) update(by step, y, h float64) {
	oldY, oldH, oldDrop := s.y, s.h, s.drop
	if !s.ownsYH {
		s.y, s.h = linalg.Uncleared(len(oldY)), linalg.Uncleared(len(oldY))
	}
	if !s.ownsDrop {
		s.drop = linalg.Vector(len(oldY))
	}
	s.links.expand([]step{by}, s.basis.sys.Symmetric, func(_, lo int, u, w []float64) {
		hi := lo + len(u)
		if !s.ownsYH {
			copy(s.y[lo:hi], oldY[lo:])
			copy(s.h[lo:hi], oldH[lo:])
		}
		if !s.ownsDrop && oldDrop != nil {
			copy(s.drop[lo:hi], oldDrop[lo:])
		}
		linalg.AddScaled(s.y[lo:], -y/by.pivot, u)
		linalg.AddScaled(s.h[lo:], -h/by.pivot, w)
		linalg.AddProducts(s.drop[lo:], 1/by.pivot, u, w)
	})
	s.ownsYH, s.ownsDrop = true, true
}

// updateDrop makes drop count every link.
func (s *State) updateDrop() {
	steps := s.links.steps[s.dropped:]
	if len(steps) == 0 {
		return
	}
	if s.drop == nil {
		s.drop = linalg.Vector(len(s.y))
	} else if !s.ownsDrop {
		s.drop = linalg.Clone(s.drop)
	}
	s.links.expand(steps, s.basis.sys.Symmetric, func(i, lo int, u, w []float64) {
		linalg.AddProducts(s.drop[lo:], 1/steps[i].pivot, u, w)
	})
	s.dropped, s.ownsDrop = len(s.links.steps), true
}

// Without returns a new state with all links but the one at v. It costs one pass
// over the links' columns, unless they have been folded. Its Gains are not known.
func (s *State) Without(ctx context.Context, v int) (*State, error) {
	e, head := s.basis.engine, s.basis.sys.head(v)
	rest := slices.DeleteFunc(slices.Clone(s.plan), func(u int) bool { return u == v })
	at := slices.IndexFunc(s.links.pins, func(p *pin) bool { return p.node == head })
	if at < 0 || slices.ContainsFunc(rest, func(u int) bool { return s.basis.sys.head(u) == head }) {
		return e.With(ctx, rest)
	}
	// Dropping row and column t from B = (G_AA + diag ρ)⁻¹ takes B e_t e_tᵀB / B_tt
	// from it, which is a step with a negative pivot.
	unit := make([]float64, len(s.links.pins))
	unit[at] = 1
	undo := s.links.invert(unit, unit)
	undo.pivot = -undo.u[at]
	y, h := dot(undo.w, s.links.at(s.basis.y)), dot(undo.u, s.links.at(s.basis.h))

	s.updateDrop()
	t := s.Clone()
	t.update(undo, y, h)
	t.phi -= h * y / undo.pivot
	t.plan, t.gains = rest, make([]float64, len(rest))
	delete(t.taken, head)
	t.links = elimination{t.links.pins[:at], t.links.steps[:at]}
	for _, p := range s.links.pins[at+1:] {
		t.links.push(p, t.links.next(p, e.Resistance(p.node)))
	}
	t.dropped = len(t.links.steps)
	return t, ctx.Err()
}
