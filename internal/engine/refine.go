package engine

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/linalg"
)

// With mutual ties the solver's error is a share ε of a solution's energy. Where a very
// strong anchor holds nearly all of that, the rest of the solution has fewer digits. It moves
//
//	Φ by up to ε √(bᵀy cᵀh),   and the gain at v by about ε √(G_vv cᵀh)/(ρ + G_vv).
//
// The factors are usually about 2 and at most 1. Solutions are refined, to a bound on each
// entry, where the square of a factor exceeds its limit.
const unbalancedMean, unbalancedGain = 16, 2

// solution is an x with M x ≈ b, and the error that any entry may have.
type solution struct {
	x      *[]float64 // which may be shared, so is replaced and not changed
	b      []float64
	within float64
}

// hasUnbalancedGain reports whether the second factor may be too large at some node. It peaks
// at G_vv = ρ, and G_vv is at least 1/M_vv and h_v²/cᵀh.
func (b *basis) hasUnbalancedGain() bool {
	model := &b.engine.model
	if model.Scale == nil && b.energy <= 4*unbalancedGain*model.Resistance {
		return false
	}
	for v, h := range b.h {
		resistance := model.resistance(v)
		diagonal := max(resistance, 1/b.sys.diagonal[v], h*h/b.energy)
		if b.sys.role(v) == ordinary && diagonal*b.energy > unbalancedGain*(resistance+diagonal)*(resistance+diagonal) {
			return true
		}
	}
	return false
}

// refineUnbalanced refines new pins, and y and h if they are new too, where that is needed.
func (b *basis) refineUnbalanced(ctx context.Context, pins []*pin, newY, newH bool) error {
	if !b.sys.Symmetric || b.solver.Direct() {
		return nil
	}
	if newH {
		b.energy = longDot(b.sys.c, b.h)
		b.refinesAll = b.hasUnbalancedGain()
	}
	var rough []solution
	if newY && (b.refinesAll || longDot(b.sys.b, b.y)*b.energy > unbalancedMean) {
		rough = append(rough, solution{&b.y, b.sys.b, b.solver.Accuracy()})
	}
	if b.refinesAll {
		within := b.solver.Accuracy() * b.leastPivot()
		if newH {
			rough = append(rough, solution{&b.h, b.sys.c, within})
		}
		for _, p := range pins {
			rough = append(rough, solution{&p.column, b.unit(p.node), within})
		}
	}
	for batch := range slices.Chunk(rough, linalg.Lanes) {
		if err := b.refine(ctx, batch); err != nil {
			return err
		}
	}
	for _, p := range pins {
		p.row = p.column
	}
	return nil
}

// leastPivot returns a lower bound on ρ + G_vv, by which errors in h and G are divided.
func (b *basis) leastPivot() float64 {
	least := math.Inf(1)
	for v, diagonal := range b.sys.diagonal {
		least = min(least, b.engine.model.resistance(v)+1/diagonal)
	}
	return least
}

// refine adds G (b − M x) to each x.
func (b *basis) refine(ctx context.Context, rough []solution) error {
	corrections := make([][]float64, len(rough))
	for i, s := range rough {
		corrections[i] = b.sys.Residual(s.b, *s.x)
		linalg.Scale(corrections[i], 1/s.within)
	}
	if err := b.solver.SolveWithin(ctx, corrections, false, 1); err != nil {
		return unsolved(ctx, err)
	}
	for i, s := range rough {
		linalg.Scale(corrections[i], s.within)
		linalg.AddScaled(corrections[i], 1, *s.x)
		*s.x = corrections[i]
	}
	return nil
}

// unsolved explains a solver's error, unless it explains itself or the context is why.
func unsolved(ctx context.Context, err error) error {
	if ctx.Err() != nil || message.Of(err) != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return message.New("unsolved", "cannot find the equilibrium to 1e-8: %w", err).
		Try("bring the weights of ties and links closer together, or add a little {stubbornness}")
}

// largest returns max |x_v|.
func largest(x []float64) float64 { return floats.Norm(x, math.Inf(1)) }
