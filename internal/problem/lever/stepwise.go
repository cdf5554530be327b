package lever

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/tuning"
)

// stepwise scores a change of ties at a short horizon, where the slope misleads: a strong tie moves
// its ends far, and what each hears is the other's opinion of one step before.
//
// It follows the two ends through the steps. With D all that u hears and F what u would average to,
// the change w gives u the push w (x_v(t−1) − F)/(D + w) at step t, which counts by λ_u(t). At the last
// step the objective is taken exactly for each end, and to second order for their listeners. So for
// a mean it is exact over two steps, and for the others over one, but for the product of the ends' shifts.
func (p *pairs) stepwise(s Gradient, changeOf func(move int) outcome.Change) func(int) float64 {
	x, lambda, last := s.Opinions, s.Objective.Responses, len(s.Opinions)-1
	var moving func(v int, shift float64) float64
	var curvature func(u int) float64
	if s.Moving != nil {
		moving = s.Moving()
	}
	if moving != nil && last > 1 {
		curvature = p.curvature(s, moving)
	}
	// An objective that moves in steps has several smoothed gradients, and no curvature that can be trusted.
	listeners, stepped := p.Listeners(), len(s.Each) > 1
	through := func(u int, shift float64) (gain float64) {
		if !stepped || shift == 0 || len(listeners.Row(u)) > tuning.FollowedListeners {
			return curvature(u) * shift * shift
		}
		for at := listeners.Start[u]; at < listeners.Start[u+1]; at++ {
			if listener := int(listeners.Index[at]); s.Heard[listener] > 0 {
				passed := shift * listeners.At(at) / s.Heard[listener]
				gain += moving(listener, passed) - lambda[last][listener]*passed
			}
		}
		return gain
	}
	// step returns u's shift at step t, and the part of it that is a push, from the shifts before.
	step := func(t, u, v int, weight, own, other float64) (shift, push float64) {
		heard, kept := s.Heard[u], 1.0
		if weight == 0 || heard > math.MaxFloat64 {
			return 0, 0
		} else if heard > 0 {
			kept = 0
			if p.Model.Self != nil {
				kept = p.Model.Self[u] / heard
			}
		}
		shift = kept * own
		if weight < 0 {
			shift -= weight / heard * other
		}
		if heard+weight <= heard*1e-12 { // u is stranded
			return x[0][u] - x[t][u], x[0][u] - x[t][u] - shift
		}
		push = weight * (x[t-1][v] + other - x[t][u] - shift) / (heard + weight)
		return shift + push, push
	}
	return func(move int) (gain float64) {
		c := changeOf(move)
		u, v := c.Node, c.To
		var shiftU, shiftV float64
		for t := 1; t <= last; t++ {
			if t == last && curvature != nil {
				gain += through(u, shiftU) + through(v, shiftV)
			}
			nextU, pushU := step(t, u, v, c.Weight, shiftU, shiftV)
			nextV, pushV := step(t, v, u, c.Back, shiftV, shiftU)
			shiftU, shiftV, gain = nextU, nextV, gain+lambda[t][u]*pushU+lambda[t][v]*pushV
		}
		if moving != nil {
			gain += moving(u, shiftU) - lambda[last][u]*shiftU + moving(v, shiftV) - lambda[last][v]*shiftV
		}
		gap := x[last][u] + shiftU - x[last][v] - shiftV
		return gain + s.Tying*p.unscaled(u, v, c.Weight, c.Back)*gap*gap
	}
}

// curvature returns a function that gives the objective's second-order gain through a person's listeners, for
// a unit shift of that person one step before the horizon. It is safe for concurrent use.
func (p *pairs) curvature(s Gradient, moving func(v int, shift float64) float64) func(u int) float64 {
	const probe = 0.5                                                 // a typical shift
	listeners, known := p.Listeners(), make([]atomic.Uint64, p.nodes) // the bits, inverted so that 0 is none
	return func(u int) (curvature float64) {
		if bits := known[u].Load(); bits != 0 {
			return math.Float64frombits(^bits)
		}
		for at := listeners.Start[u]; at < listeners.Start[u+1]; at++ {
			if listener := int(listeners.Index[at]); s.Heard[listener] > 0 {
				shift := probe * min(1, listeners.At(at)/s.Heard[listener])
				curvature += (moving(listener, shift) + moving(listener, -shift)) / (2 * probe * probe)
			}
		}
		known[u].Store(^math.Float64bits(curvature))
		return curvature
	}
}

// withPartners adds to some people those who make the best pairs with the best of them, among everyone.
// It starts from those whose opinions lie furthest out early on, and does so twice.
func (t *tie) withPartners(s Gradient, people []int32) []int32 {
	score, early := t.Scorer(s), s.Opinions[max(0, len(s.Opinions)-3)]
	leaders := slices.Concat(
		ranking.Nodes(t.nodes, tuning.PartnerSeeds, func(v int) float64 { return early[v] }, t.eligible),
		ranking.Nodes(t.nodes, tuning.PartnerSeeds, func(v int) float64 { return -early[v] }, t.eligible))
	for range 2 {
		var next []int
		for _, u := range leaders {
			partners := ranking.Nodes(t.nodes, tuning.PartnersEach, func(v int) float64 {
				return max(score(t.number(u, v)), score(t.number(v, u)))
			}, func(v int) bool { return v != u && t.eligible(v) })
			for _, v := range append(partners, u) {
				people = append(people, int32(v))
			}
			next = append(next, partners[:min(2, len(partners))]...)
		}
		slices.Sort(next)
		leaders = slices.Compact(next)
	}
	slices.Sort(people)
	return slices.Compact(people)
}
