package linalg

import (
	"cmp"
	"context"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// sweeps is the iteration of [seidel] in one precision.
type sweeps[T lanes.Real] struct {
	*colouring
	lower, upper lanes.Triangle[T]
}

// newSweeps finds the pivots, A_ii − Σ_{j<i} w_ij²/pivot_j. It is given the weights in its precision.
func newSweeps[T lanes.Real](c *colouring, m *laplacian, below, above []T) *sweeps[T] {
	const leastPivot = 1e-3 // of A_ii, in a row with no later neighbour; the last one of a tree is 0
	lower, upper, pivots := &m.lower, &m.upper, hugepage.Uncleared[lanes.Pivot[T]](len(m.rows))
	for _, bounds := range c.up {
		parallel.Each(len(bounds)-1, func(b int) {
			lo, hi := bounds[b], bounds[b+1]
			hugepage.Fetch(pivots, lower.Index[lower.Start[lo]:lower.Start[hi]])
			for i := lo; i < hi; i++ {
				later := upper.RowSum(i)
				diagonal, lost := later, 0.0
				for p := lower.Start[i]; p < lower.Start[i+1]; p++ {
					w := lower.At(p)
					diagonal, lost = diagonal+w, lost+w*(w*float64(pivots[lower.Index[p]].Inverse))
				}
				// The pivot is whatever the rounded inverse makes it.
				inverse := T(1 / max(diagonal-lost, cmp.Or(later, leastPivot*diagonal)))
				pivots[i] = lanes.Pivot[T]{Inverse: inverse, Overlap: T(2/float64(inverse) - diagonal)}
			}
		})
	}
	return &sweeps[T]{
		c,
		lanes.Triangle[T]{Start: lower.Start, Index: lower.Index, Weight: below, Pivots: pivots},
		lanes.Triangle[T]{Start: upper.Start, Index: upper.Index, Weight: above, Pivots: pivots},
	}
}

// overBlocks runs a kernel on the blocks of one colour, and adds its totals to sum.
func overBlocks(bounds []int, sum *lanes.Pair, kernel func(lo, hi int) lanes.Pair) {
	parts := make([]lanes.Pair, len(bounds)-1)
	parallel.Each(len(parts), func(i int) { parts[i] = kernel(bounds[i], bounds[i+1]) })
	for i := range parts {
		addRow(&sum[0], parts[i][0])
		addRow(&sum[1], parts[i][1])
	}
}

// round is one run of conjugate gradients. Only t has rows of the first colour.
type round[T lanes.Real] struct {
	sweeps[T]
	cg         *gradients
	t, x, p, r [][Lanes]T
}

// newRound takes room for three vectors of [colouring.inner] rows besides t.
func (s *sweeps[T]) newRound(cg *gradients, t, room [][Lanes]T) *round[T] {
	size := s.inner() * cg.groups()
	r := &round[T]{*s, cg, t, room[:size], room[size:][:size], room[2*size:][:size]}
	r.lower.Groups, r.upper.Groups = cg.groups(), cg.groups()
	return r
}

// part returns the rows from lo to hi−1 of x, p or r.
func (s *round[T]) part(x [][Lanes]T, lo, hi int) [][Lanes]T {
	return x[(lo-s.first)*s.lower.Groups : (hi-s.first)*s.lower.Groups]
}

// run sets t to about A⁻¹b, until every lane has stopped. It asks for b by its rows from lo.
func (s *round[T]) run(ctx context.Context, b func(dst [][Lanes]T, lo int)) error {
	var residual, none lanes.Pair
	ownT := func(lo, hi int) [][Lanes]T { return s.t[lo*s.lower.Groups : hi*s.lower.Groups] }
	solveFirstColour := func(side *lanes.Triangle[T]) {
		overBlocks(s.down[0], new(lanes.Pair), func(lo, hi int) lanes.Pair {
			t := ownT(lo, hi)
			b(t, lo)
			return side.Descend(lo, hi, s.t, t, t, t, &none, &none)
		})
	}
	// The first residual is D (D − L)⁻¹b: half a step from nothing, with b for p and α = −1.
	solveFirstColour(&s.lower)
	for _, bounds := range s.up[1:] {
		overBlocks(bounds, &residual, func(lo, hi int) lanes.Pair {
			p, r := s.part(s.p, lo, hi), s.part(s.r, lo, hi)
			b(p, lo)
			clear(ownT(lo, hi))
			clear(r)
			sum := s.lower.Ascend(lo, hi, s.t, p, r, &minusOnes)
			clear(p)
			clear(s.part(s.x, lo, hi))
			return sum
		})
	}
	for !s.cg.observe(residual) {
		if err := ctx.Err(); err != nil {
			return err
		}
		residual = s.step()
	}
	// The solution is (D − U)⁻¹x: the other half, with x for r and β = 0.
	s.descend(s.x, &none)
	solveFirstColour(&s.upper)
	return nil
}

// descend sweeps all colours but the first.
func (s *round[T]) descend(r [][Lanes]T, beta *lanes.Pair) (curvature lanes.Pair) {
	for c := len(s.down) - 1; c > 0; c-- {
		overBlocks(s.down[c], &curvature, func(lo, hi int) lanes.Pair {
			return s.upper.Descend(lo, hi, s.t, s.part(s.p, lo, hi), s.part(r, lo, hi), s.part(s.x, lo, hi), &s.cg.alpha, beta)
		})
	}
	return curvature
}

// step returns the new rᵀD⁻¹r. It applies the previous step to x on the way.
func (s *round[T]) step() (residual lanes.Pair) {
	curvature := s.descend(s.r, &s.cg.beta) // tᵀAt = Σ t(2p − μt), so α is known before the way up
	overBlocks(s.down[0], &curvature, func(lo, hi int) lanes.Pair { return s.upper.Turn(lo, hi, s.t) })
	s.cg.advance(curvature)
	for _, bounds := range s.up[1:] {
		overBlocks(bounds, &residual, func(lo, hi int) lanes.Pair {
			return s.lower.Ascend(lo, hi, s.t, s.part(s.p, lo, hi), s.part(s.r, lo, hi), &s.cg.alpha)
		})
	}
	return residual
}
