package linalg

import (
	"errors"
	"math"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// tolerance is the error allowed in an iterative solution, relative to it, in the norm √(xᵀMx).
const tolerance = 1e-10

// errSlow says that an iteration is not converging in good time.
var errSlow = errors.New("the iterative solver does not converge")

// gradients holds the scalars of conjugate gradients in each lane. A lane that has
// converged gets α = β = 0, as going on would only amplify rounding.
type gradients struct {
	alpha, beta lanes.Row
	residual    lanes.Row // rᵀz, for the preconditioned residual z
	energy      lanes.Row // xᵀMx so far, which every step raises by α rᵀz
	least       lanes.Row // a lower bound on the final energy
	done        [lanes.Width]bool
	steps       int
}

// observe takes the new rᵀz and sets β. It returns the largest error still to go, as a
// multiple of the tolerance; 0 when every lane is done.
//
// The error's energy is at most rᵀz/λ for the least eigenvalue λ. Ten digits take about
// 12/√λ steps, so the count of steps stands in for λ.
func (g *gradients) observe(residual lanes.Row) float64 {
	worst, inverseLambda := 0.0, max(1, math.Pow(float64(g.steps)/12, 2))
	for l, now := range residual {
		allowed := tolerance * tolerance * max(g.energy[l], g.least[l])
		g.beta[l] = 0
		if g.done[l] = g.done[l] || math.Abs(now)*inverseLambda <= allowed; g.done[l] {
			continue
		}
		if g.steps > 0 {
			g.beta[l] = now / g.residual[l]
		}
		worst = max(worst, math.Sqrt(now*inverseLambda/allowed)) // a NaN stays
	}
	g.residual = residual
	return worst
}

// advance takes pᵀMp and sets α.
func (g *gradients) advance(curvature lanes.Row) error {
	g.steps++
	for l, pq := range curvature {
		if g.alpha[l] = 0; g.done[l] {
			continue
		}
		if !(pq > 0) || math.IsInf(pq, 1) {
			return errSlow
		}
		g.alpha[l] = g.residual[l] / pq
		g.energy[l] += g.alpha[l] * g.residual[l]
	}
	return nil
}
