package linalg

import (
	"math"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// gradient holds the scalars of conjugate gradients in one lane. In single precision it goes
// in rounds, each of which starts afresh from the true residual.
type gradient struct {
	flat, least        float64 // the energy of the solution's constant part, and a lower bound on the whole
	relative, absolute float64
	failed             float64 // the bound that an earlier attempt reached, or 0

	pace
	residual float64 // rᵀz, for the preconditioned residual z
	energy   float64 // xᵀLx so far, which every step raises by α rᵀz
	steps    int
	began    float64 // rᵀz when this round began
	state    state
}

// pace is what to expect of an iteration.
type pace struct {
	stretch   float64 // about how far the check's bound will stand above rᵀz
	mostSteps int
	reach     float64 // the share of its first rᵀz below which rounding spoils a round; 0 for none
}

type state uint8

const (
	starting state = iota // a round
	running
	resting // until the next round
	finished
	slow
)

// allowed returns the energy that the error may have, given xᵀLx. A large constant part
// counts only so far, which spares a later solve for a bound on each entry.
func (g *gradient) allowed(energy float64) float64 {
	whole := max(g.flat+energy, g.least)
	return max(g.relative*min(whole, 4*max(energy, g.least)), g.absolute)
}

// observe takes the new rᵀz and returns β. The lane stops when it should pass its check, has
// done its share in this round, or is far behind the pace that would finish in mostSteps.
//
// The error's energy is at most rᵀz/λ for the least eigenvalue λ. Ten digits take about
// 12/√λ steps, so the count of steps stands in for λ.
func (g *gradient) observe(now float64) (beta float64) {
	switch g.state {
	case starting:
		g.begin(now)
	case running:
		beta = now / g.residual
	default:
		return 0
	}
	g.residual = now
	grace, steps := g.mostSteps/4, float64(g.steps)/12
	goal := g.allowed(g.energy) / max(g.stretch, steps*steps)
	switch {
	case math.Abs(now) <= goal || g.reach > hopeless:
		g.state = finished
	case math.IsNaN(now) || g.steps > grace && !(math.Abs(now) <= goal*math.Pow(Tolerance, 2*float64(g.steps-g.mostSteps)/float64(g.mostSteps-grace))):
		g.state = slow
	case g.reach > 0 && now < g.began*g.share(goal):
		g.state = resting
	default:
		return beta
	}
	return 0
}

// hopeless is the reach beyond which rounds are left to double precision.
const hopeless = 1e-5

// begin learns from the first rᵀz of a round.
func (g *gradient) begin(now float64) {
	if g.steps == 0 && now > 0 {
		g.stretch = max(g.stretch, 16*g.failed/now)
	}
	if g.steps > 0 && now > 2*g.residual {
		g.reach = max(g.reach, now/g.began)
	}
	g.state, g.began = running, now
}

// share returns how far this round should lower rᵀz, so that the fewest equal rounds reach the goal.
func (g *gradient) share(goal float64) float64 {
	fall := math.Log(max(goal/g.began, 1e-300))
	return math.Exp(fall / math.Ceil(fall/math.Log(g.reach)))
}

// advance takes pᵀMp and returns α.
func (g *gradient) advance(curvature float64) (alpha float64) {
	if g.state != running {
		return 0
	}
	g.steps++
	if !(curvature > 0 && curvature <= math.MaxFloat64) {
		if g.state = slow; g.reach > 0 {
			g.state = finished // rounding may be to blame
		}
		return 0
	}
	alpha = g.residual / curvature
	g.energy += alpha * g.residual
	return alpha
}

// gradients is the lanes of one iteration. A lane that has stopped gets α = β = 0, so that it
// ends just as it would have alone.
type gradients struct {
	each        []gradient
	unit        lanes.Pair // by which each lane's vectors are multiplied
	alpha, beta lanes.Pair
}

func (g *gradients) groups() int { return (len(g.each) + Lanes - 1) / Lanes }

func lane(pair *lanes.Pair, l int) *float64 { return &pair[l/Lanes][l%Lanes] }

// keepTo starts the lanes at a pace, with vectors as they are given.
func (g *gradients) keepTo(p pace) {
	g.unit = lanes.Pair{ones, ones}
	for l := range g.each {
		g.each[l].pace = p
	}
}

// unscaled returns a lane of a product of two vectors.
func (g *gradients) unscaled(product *lanes.Pair, l int) float64 {
	return *lane(product, l) / *lane(&g.unit, l) / *lane(&g.unit, l)
}

// observe sets β, and reports whether every lane has stopped.
func (g *gradients) observe(residual lanes.Pair) (stopped bool) {
	stopped = true
	for l := range g.each {
		*lane(&g.beta, l) = g.each[l].observe(g.unscaled(&residual, l))
		stopped = stopped && g.each[l].state != running
	}
	return stopped
}

// advance sets α.
func (g *gradients) advance(curvature lanes.Pair) {
	for l := range g.each {
		*lane(&g.alpha, l) = g.each[l].advance(g.unscaled(&curvature, l))
	}
}

// wake starts a round, and returns 1 in the lanes that take part and 0 in the others.
func (g *gradients) wake() (awake lanes.Pair) {
	g.alpha = lanes.Pair{}
	for l := range g.each {
		if own := &g.each[l]; own.state == resting || own.state == starting {
			own.state, *lane(&awake, l) = starting, 1
		}
	}
	return awake
}
