package linalg

import (
	"context"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// seidel is conjugate gradients with Gauss–Seidel sweeps as the preconditioner, which
// suits graphs that mix well. The sweeps use the pivots D of an incomplete Cholesky
// factor. The matrix is A = (D − L) + (D − U) − diag μ, and the iteration runs on
// D (D − L)⁻¹ A (D − U)⁻¹. Its product with p is D(t + s), for
//
//	t = (D − U)⁻¹p,   s = (D − L)⁻¹(p − μt)
//
// (Eisenstat, 1981), so a step reads each tie once in each direction, just as one
// without a preconditioner would. Rows are grouped by colour: those of one colour have
// no ties among them and are shared between the cores. The first colour, which takes
// the nodes of low degree, drops out of the iteration exactly.
type seidel struct {
	*laplacian
	colouring
	stretch float64
	single  *sweeps[float32] // nil where rounding would spoil it
	double  lazy[*sweeps[float64]]
}

// colouring is where each colour lies among the rows.
type colouring struct {
	first, size int     // rows of the first colour, and of all
	down, up    [][]int // by colour, the bounds of blocks of about equal work
}

// inner is the number of rows that take part in the iteration.
func (c *colouring) inner() int { return c.size - c.first }

// mostSeidelSteps is about what setting up and running [sampled] costs.
const mostSeidelSteps = 200

// newSeidel follows the strongest ties if weights are spread. A cluster that hangs from the
// rest by weak ties then gets the small pivot that it needs, and costs no extra steps.
func newSeidel(g *grounded, spread bool) *seidel {
	var (
		strongest tree
		rows      []int32
		ends      []int
	)
	if spread {
		strongest = newTree(g)
		rows, ends = colourRows(g, &strongest)
	} else {
		parallel.Each(2, func(part int) {
			if part == 0 {
				strongest = newTree(g)
			} else {
				rows, ends = colourRows(g, nil)
			}
		})
	}
	s := &seidel{laplacian: newLaplacian(g, rows, strongest), stretch: 16 * strongest.stretch}
	if spread {
		s.stretch = 2 * strongest.stretch // the residual is then smallest across the tree's own ties
	}
	s.first, s.size = ends[0], len(rows)
	for c, end := range ends {
		start := 0
		if c > 0 {
			start = ends[c-1]
		}
		s.down, s.up = append(s.down, evenBlocks(&s.upper, start, end)), append(s.up, evenBlocks(&s.lower, start, end))
	}
	if !spread && suitsSingle(g) {
		s.single = newSweeps(&s.colouring, s.laplacian, shortened(s.lower.Weight), shortened(s.upper.Weight))
	}
	return s
}

func evenBlocks(m *lanes.Matrix, start, end int) []int {
	const rowCost = 4 // in entries
	// What is prefetched past the end of a block is wasted, so long ones are better.
	work := min(max((int(m.Start[end]-m.Start[start])+rowCost*(end-start))/16, 1<<12), 1<<15)
	bounds := []int{start}
	for i := start + 1; i < end; i++ {
		if last := bounds[len(bounds)-1]; int(m.Start[i]-m.Start[last])+rowCost*(i-last) >= work {
			bounds = append(bounds, i)
		}
	}
	return append(bounds, end)
}

// iterateDouble is an [iteration] on one group.
func (s *seidel) iterateDouble(ctx context.Context, cg *gradients, b []*sides, space *workspace[lanes.Row]) (x [][]lanes.Row, spare []lanes.Row, err error) {
	double, _ := s.double.get(func() (*sweeps[float64], error) {
		return newSweeps(&s.colouring, s.laplacian, s.lower.Weight, s.upper.Weight), nil
	})
	cg.keepTo(pace{stretch: s.stretch, mostSteps: mostSeidelSteps})
	room, t := space.next(max(s.size, 3*s.inner())), space.next(s.size)
	err = double.newRound(cg, t, room).run(ctx, func(dst []lanes.Row, lo int) { b[0].load(dst, lo, &ones) })
	return [][]lanes.Row{t}, room[:s.size], err
}
