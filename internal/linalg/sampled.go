package linalg

import (
	"context"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// sampled is conjugate gradients preconditioned by an approximate Cholesky factor. It
// takes a few dozen steps on any graph, whatever its shape and weights, but a step
// costs several of [seidel]'s and the factor is slow to make.
type sampled struct {
	*laplacian
	factor triangles
}

const mostSampledSteps = 1000

func newSampled(ctx context.Context, g *grounded) (*sampled, error) {
	rows, factor, err := approximateCholesky(ctx, g)
	if err != nil {
		return nil, err
	}
	return &sampled{newLaplacian(g, rows, newTree(g)), factor}, nil
}

// iterate is an [iteration] on one group.
func (s *sampled) iterate(ctx context.Context, cg *gradients, b []*sides, space *workspace[lanes.Row]) (_ [][]lanes.Row, spare []lanes.Row, err error) {
	size := len(s.rows)
	r, x, z, p := space.next(size), space.next(size), space.next(size), space.next(size)
	cg.keepTo(pace{stretch: 2 * s.tree.stretch, mostSteps: mostSampledSteps})
	parallel.Blocks(size, rowBlock, func(lo, hi int) { b[0].load(r[lo:hi], lo, &ones) })
	clearRows(x)
	clearRows(p)
	for copyRows(z, r); ; {
		if err := s.factor.solve(ctx, z); err != nil || cg.observe(lanes.Pair{dot(r, z)}) {
			return [][]lanes.Row{x}, r, err
		}
		mix(p, &cg.beta[0], z, &ones)
		q := z
		cg.advance(lanes.Pair{addRows(parallel.Map(size, rowBlock, func(lo, hi int) lanes.Row {
			clear(q[lo:hi])
			s.lower.Differences(lo, hi, q, p)
			s.upper.Differences(lo, hi, q, p)
			return lanes.Dot(p[lo:hi], q[lo:hi])
		}))})
		parallel.Blocks(size, rowBlock, func(lo, hi int) {
			lanes.Mix(x[lo:hi], &ones, p[lo:hi], &cg.alpha[0])
			lanes.Mix(r[lo:hi], &ones, q[lo:hi], negated(cg.alpha[0]))
			copy(z[lo:hi], r[lo:hi])
		})
	}
}
