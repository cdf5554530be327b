package engine

import (
	"github.com/netsway/netsway/internal/hugepage"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/parallel"
)

// pinBounds bounds the diagonal of G from below. With the pinned nodes P grounded,
// G = S + G_·P G_PP⁻¹ G_P·. The second term, the walks through P, is known exactly,
// and counting only the walks that return to v from a neighbour gives
//
//	S_vv ≥ 1 / (M_vv − Σ_{u ∉ P} W_vu W_uv / M_uu).
type pinBounds struct {
	sys      *system
	grounded elimination
	through  []float64 // the diagonal of the second term
	pivot    []float64 // the denominator above
}

func newPinBounds(sys *system) *pinBounds {
	n := len(sys.b)
	p := &pinBounds{sys: sys, through: linalg.Vector(n), pivot: linalg.Vector(n)}
	parallel.Blocks(n, strip, func(lo, hi int) {
		hugepage.Fetch(sys.diagonal, sys.W.Index[sys.W.Start[lo]:sys.W.Start[hi]])
		for v := lo; v < hi; v++ {
			returning := 0.0
			if sys.Symmetric && sys.W.Weight == nil {
				for _, u := range sys.W.Row(v) {
					returning += 1 / sys.diagonal[u]
				}
			} else {
				for q := sys.W.Start[v]; q < sys.W.Start[v+1]; q++ {
					returning += sys.W.At(q) * (p.back(v, q) / sys.diagonal[sys.W.Index[q]])
				}
			}
			const rounding = 1e-14 // keeps the bound on the safe side of the subtraction
			p.pivot[v] = max(sys.diagonal[v]-returning, 0) + rounding*sys.diagonal[v]
		}
	})
	return p
}

// back returns W_uv, where W_vu is at position q.
func (p *pinBounds) back(v int, q int32) float64 {
	if p.sys.Symmetric {
		return p.sys.W.At(q)
	}
	return p.sys.W.Entry(int(p.sys.W.Index[q]), v)
}

// add grounds more pins.
func (p *pinBounds) add(pins []*pin) {
	// A pivot this far below G_vv is mostly rounding. The bound holds for any P, so
	// such a pin is left out of it.
	const lost = 1e-8
	first, w := len(p.grounded.steps), p.sys.W
	for _, added := range pins {
		v, next := added.node, p.grounded.next(added, 0)
		if p.sys.role(v) != ordinary || !(next.pivot > lost*added.column[v]) {
			continue
		}
		p.grounded.push(added, next)
		for q := w.Start[v]; q < w.Start[v+1]; q++ {
			p.pivot[w.Index[q]] += w.At(q) * (p.back(v, q) / p.sys.diagonal[v])
		}
	}
	steps := p.grounded.steps[first:]
	p.grounded.expand(steps, p.sys.Symmetric, func(i, lo int, u, w []float64) {
		linalg.AddProducts(p.through[lo:], 1/steps[i].pivot, u, w)
	})
}

// raise lifts floor to the bound wherever G_vv is not known.
func (p *pinBounds) raise(floor []float64, known []bool) {
	parallel.Blocks(len(floor), block, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			if bound := p.through[v] + 1/p.pivot[v]; !known[v] && bound > floor[v] {
				floor[v] = bound
			}
		}
	})
}
