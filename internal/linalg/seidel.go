package linalg

import (
	"context"
	"math"

	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/parallel"
)

// seidel is conjugate gradients with Gauss–Seidel sweeps as the preconditioner, which
// suits graphs that mix well. The sweeps use the pivots of an incomplete Cholesky
// factor. Scaled so that those are 1, the matrix is A = (I − L) + (I − U) − diag μ,
// and the iteration runs on (I − L)⁻¹ A (I − U)⁻¹. Its product with p is t + s, for
//
//	t = (I − U)⁻¹p,   s = (I − L)⁻¹(p − μt)
//
// (Eisenstat, 1981), so a step reads each tie once in each direction, just as one
// without a preconditioner would. Rows are grouped by colour: those of one colour have
// no ties among them and are shared between the cores. The first colour, which takes
// the nodes of low degree, drops out of the iteration exactly.
type seidel struct {
	graph *grounded
	numbering
	lower, upper lanes.Matrix
	overlap      []float64 // μ
	first        int       // rows of the first colour
	down, up     [][]int   // by colour, the bounds of blocks of about equal work
}

// mostSeidelSteps is about what setting up and running [sampled] costs.
const mostSeidelSteps = 200

func newSeidel(g *grounded) *seidel {
	s := &seidel{graph: g}
	var ends []int
	s.rows, ends = colourRows(g)
	s.lower, s.upper = g.split(s.rows)
	s.first = ends[0]
	for c, end := range ends {
		start := 0
		if c > 0 {
			start = ends[c-1]
		}
		s.down, s.up = append(s.down, evenBlocks(&s.upper, start, end)), append(s.up, evenBlocks(&s.lower, start, end))
	}
	s.factor()
	return s
}

// factor finds the pivots, d_i − Σ_{j<i} w_ij²/pivot_j, and scales the matrix so that they are 1.
func (s *seidel) factor() {
	const leastPivot = 1e-3 // of d_i; the last one of a tree is 0
	s.scale, s.overlap = Vector(len(s.rows)), Vector(len(s.rows))
	lower, upper, scale := &s.lower, &s.upper, s.scale
	for _, bounds := range s.up {
		parallel.Each(len(bounds)-1, func(b int) {
			for i := bounds[b]; i < bounds[b+1]; i++ {
				index, weight := lower.Row(i)
				_, onward := upper.Row(i)
				diagonal, lost := 0.0, 0.0
				for _, w := range onward {
					diagonal += w
				}
				for k, w := range weight {
					weight[k] = w * scale[index[k]]
					diagonal, lost = diagonal+w, lost+weight[k]*weight[k]
				}
				pivot := max(diagonal-lost, leastPivot*diagonal)
				scale[i], s.overlap[i] = 1/math.Sqrt(pivot), 2-diagonal/pivot
				for k := range weight {
					weight[k] *= scale[i]
				}
			}
		})
	}
	parallel.Blocks(len(scale), rowBlock, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			index, weight := upper.Row(i)
			for k, j := range index {
				weight[k] *= scale[i] * scale[j]
			}
		}
	})
}

func evenBlocks(m *lanes.Matrix, start, end int) []int {
	const rowCost, work = 4, 1 << 12 // in entries
	bounds := []int{start}
	for i := start + 1; i < end; i++ {
		if last := bounds[len(bounds)-1]; int(m.Start[i]-m.Start[last])+rowCost*(i-last) >= work {
			bounds = append(bounds, i)
		}
	}
	return append(bounds, end)
}

// overBlocks runs a kernel on the blocks of one colour, and adds its totals to sum.
func overBlocks(bounds []int, sum *lanes.Row, kernel func(lo, hi int) lanes.Row) {
	parts := make([]lanes.Row, len(bounds))
	parts[0] = *sum
	parallel.Each(len(bounds)-1, func(i int) { parts[i+1] = kernel(bounds[i], bounds[i+1]) })
	*sum = addRows(parts)
}

func (s *seidel) bytes() int64 {
	return s.lower.Bytes() + s.upper.Bytes() + int64(len(s.rows))*(16+4*64)
}

// solve leaves the vectors as they were if it returns an error.
func (s *seidel) solve(ctx context.Context, vectors [][]float64, space *workspace) (steps int, err error) {
	size, first := len(s.rows), s.first
	held := space.vectors(size, size, size-first, size-first)
	x, t, p, r := held[0], held[1], held[2], held[3]

	var cg gradients
	var levels []lanes.Row
	levels, cg.least = s.graph.load(x, vectors, s.numbering)
	for _, bounds := range s.up[1:] {
		overBlocks(bounds, new(lanes.Row), func(lo, hi int) lanes.Row { s.lower.Forward(lo, hi, x); return zeros })
	}
	residual := addRows(parallel.Map(len(r), rowBlock, func(lo, hi int) lanes.Row {
		copy(r[lo:hi], x[first+lo:])
		clear(x[first+lo : first+hi])
		clear(p[lo:hi])
		return lanes.Dot(r[lo:hi], r[lo:hi])
	}))
	for left := cg.observe(residual); left != 0; left = cg.observe(residual) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if hopeless(cg.steps, left) {
			return 0, errSlow
		}
		if residual, err = s.step(&cg, x, t, p, r); err != nil {
			return 0, err
		}
	}
	mix(x[first:], &ones, p, &cg.alpha)
	for c := len(s.down) - 1; c >= 0; c-- {
		overBlocks(s.down[c], new(lanes.Row), func(lo, hi int) lanes.Row { s.upper.Forward(lo, hi, x); return zeros })
	}
	s.graph.store(vectors, x, s.numbering, levels)
	return cg.steps + 2, nil
}

// hopeless reports whether the digits gained so far fall well short of the pace that
// would finish in mostSeidelSteps.
func hopeless(steps int, left float64) bool {
	const grace = 50
	pace := math.Pow(tolerance, float64(steps-grace)/(mostSeidelSteps-grace))
	return steps > grace && !(left*tolerance <= pace)
}

// step returns the new rᵀr. It applies the previous step to x on the way.
func (s *seidel) step(cg *gradients, x, t, p, r []lanes.Row) (residual lanes.Row, err error) {
	first := s.first
	var curvature lanes.Row // tᵀAt = Σ t(2p − μt), so α is known before the way up
	for c := len(s.down) - 1; c > 0; c-- {
		overBlocks(s.down[c], &curvature, func(lo, hi int) lanes.Row {
			return s.upper.Descend(lo, s.overlap[lo:], t, p[lo-first:hi-first], r[lo-first:], x[lo:], &cg.alpha, &cg.beta)
		})
	}
	overBlocks(s.down[0], &curvature, func(lo, hi int) lanes.Row { return s.upper.Turn(lo, hi, t) })
	if err := cg.advance(curvature); err != nil {
		return residual, err
	}
	for _, bounds := range s.up[1:] {
		overBlocks(bounds, &residual, func(lo, hi int) lanes.Row {
			return s.lower.Ascend(lo, s.overlap[lo:], t, p[lo-first:hi-first], r[lo-first:], &cg.alpha)
		})
	}
	return residual, nil
}
