package engine

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
)

// pinBounds bounds the diagonal of G from below. With the pinned nodes P grounded,
// G = S + G_·P G_PP⁻¹ G_P·. The second term, the walks through P, is known exactly,
// and counting only the walks that return to v from a neighbour gives
//
//	S_vv ≥ 1 / (M_vv − Σ_{u ∉ P} W_vu W_uv / M_uu).
//
// If M is symmetric, the long walks that miss P are counted too. The bound above is 1/E
// for the energy E of a bump ψ round v, and φ = S c is known from h. The best mix of the
// two gives
//
//	S_vv ≥ φ_v²/cᵀφ + (1 − φ_v cᵀψ/cᵀφ)²/E.
type pinBounds struct {
	sys      *system
	grounded elimination
	most     int       // pins to ground
	pinned   []bool    // by node: in P
	through  []float64 // the diagonal of the second term
	pivot    []float64 // E

	// These are nil or 0 unless M is symmetric.
	h, far        []float64 // G c and φ
	mass          []float64 // at least cᵀψ
	whole, energy float64   // cᵀh and cᵀφ
}

func newPinBounds(sys *system, h []float64, energy float64, most int) *pinBounds {
	n := len(sys.b)
	p := &pinBounds{sys: sys, most: most, pinned: make([]bool, n), through: linalg.Vector(n), pivot: linalg.Uncleared(n)}
	if sys.Symmetric {
		p.h, p.far, p.mass = h, linalg.Clone(h), linalg.Uncleared(n)
		p.whole, p.energy = energy, energy
	}
	dearest := slices.Max(sys.c)
	parallel.Blocks(n, strip, func(lo, hi int) {
		hugepage.Fetch(sys.diagonal, sys.W.Index[sys.W.Start[lo]:sys.W.Start[hi]])
		for v := lo; v < hi; v++ {
			returning, spread := p.bump(v)
			const rounding = 1e-14 // keeps the bound on the safe side of the subtraction
			p.pivot[v] = max(sys.diagonal[v]-returning, 0) + rounding*sys.diagonal[v]
			if sys.Symmetric {
				p.mass[v] = dearest * (1 + spread)
			}
		}
	})
	return p
}

// bump returns Σ_u W_vu ψ_u and Σ_u ψ_u over the neighbours of v, for ψ_u = W_uv/M_uu.
func (p *pinBounds) bump(v int) (returning, spread float64) {
	w, diagonal := p.sys.W, p.sys.diagonal
	if p.sys.Symmetric && w.Weight == nil {
		for _, u := range w.Row(v) {
			spread += 1 / diagonal[u]
		}
		return spread, spread
	}
	for q := w.Start[v]; q < w.Start[v+1]; q++ {
		height := p.back(v, q) / diagonal[w.Index[q]]
		returning, spread = returning+w.At(q)*height, spread+height
	}
	return returning, spread
}

// back returns W_uv, where W_vu is at position q.
func (p *pinBounds) back(v int, q int32) float64 {
	if p.sys.Symmetric {
		return p.sys.W.At(q)
	}
	return p.sys.W.Entry(int(p.sys.W.Index[q]), v)
}

// add grounds more pins, and reports whether it took any.
func (p *pinBounds) add(pins []*pin) bool {
	// A pivot this far below G_vv is mostly rounding. The bound holds for any P, so
	// such a pin is left out of it.
	const lost = 1e-8
	first, w := len(p.grounded.steps), p.sys.W
	for _, added := range pins {
		if len(p.grounded.steps) >= p.most {
			break
		}
		v, next := added.node, p.grounded.next(added, 0)
		if p.sys.role(v) != ordinary || !(next.pivot > lost*added.column[v]) {
			continue
		}
		p.grounded.push(added, next)
		p.pinned[v] = true
		for q := w.Start[v]; q < w.Start[v+1]; q++ {
			p.pivot[w.Index[q]] += w.At(q) * (p.back(v, q) / p.sys.diagonal[v])
		}
	}
	steps := p.grounded.steps[first:]
	// Each step takes its share of φ, as a link would of h.
	shares := make([]float64, len(steps))
	for i := 0; p.far != nil && i < len(steps); i++ {
		at := dot(steps[i].u, p.grounded.at(p.h))
		shares[i] = at / steps[i].pivot
		p.energy -= at * shares[i]
	}
	p.grounded.expand(steps, p.sys.Symmetric, func(i, lo int, u, w []float64) {
		linalg.AddProducts(p.through[lo:], 1/steps[i].pivot, u, w)
		if p.far != nil {
			linalg.AddScaled(p.far[lo:], -shares[i], u)
		}
	})
	return len(steps) > 0
}

// lower returns a lower bound on G_vv, given a bump round v that shows S_vv ≥ near.
func (p *pinBounds) lower(v int, near, mass float64) float64 {
	const margin = 1e-9 // of φ and its energy, as a share of what they were before any pin
	least := p.energy - margin*p.whole
	if !(least > 0) {
		return p.through[v] + near
	}
	low, high := p.far[v]-margin*p.h[v], p.far[v]+margin*p.h[v]
	kept := 1 - high*mass/least
	if both := low*low/(p.energy+margin*p.whole) + kept*kept*near; low > 0 && kept > 0 && both > near {
		near = both
	}
	return p.through[v] + near
}

// raise lifts lower to the bound wherever G_vv is not known.
func (p *pinBounds) raise(lower []float64, known []bool) {
	parallel.Blocks(len(lower), block, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			mass := 0.0
			if p.mass != nil {
				mass = p.mass[v]
			}
			if bound := p.lower(v, 1/p.pivot[v], mass); !known[v] && bound > lower[v] {
				lower[v] = bound
			}
		}
	})
}
