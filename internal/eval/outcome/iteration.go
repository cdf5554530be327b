package outcome

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/tuning"
)

// iteration improves a few guesses of a [pruning], whose x and h it holds in lanes.
type iteration struct {
	*pruning
	guesses []guess
	close   bool // the errors of x and h must each be small too
	x, r    []lanes.Row
	spare   [][]lanes.Row
}

// refine improves some guesses in one of the two workspaces, and sets their means, or NaN where it gives up.
func (p *pruning) refine(ctx context.Context, guesses []guess, close bool, space int) error {
	vectors, iterate := 4, (*iteration).conjugateGradients
	if p.audience != nil {
		vectors, iterate = 5, (*iteration).bicgstab
	}
	for len(p.spaces[space]) < vectors {
		p.spaces[space] = append(p.spaces[space], hugepage.Make[lanes.Row](len(p.row)))
	}
	it := &iteration{p, guesses, close, p.spaces[space][0], p.spaces[space][1], p.spaces[space][2:]}
	p.load(it.x, it.r, guesses)
	p.subtractProduct(it.r, it.x, guesses, new(lanes.All(1)))
	iterate(it, ctx)
	p.store(it.x, it.r, guesses)
	return ctx.Err()
}

// open returns 1 in the lanes of the sets that are not yet within their tolerance, and marks those with a mean of NaN.
// The product of a set's two sizes must bound |sᵀM⁻¹r|.
func (it *iteration) open(sizes lanes.Row) (open lanes.Row) {
	for k := range it.guesses {
		g, ofX, ofH := &it.guesses[k], sizes[2*k], sizes[2*k+1]
		if g.mean = 0; !(ofX*ofH <= g.tolerance*g.remaining) || it.close && max(ofX, ofH) > tuning.RemovalError || g.remaining < 1e-3*float64(len(it.x)) {
			g.mean, open[2*k], open[2*k+1] = math.NaN(), 1, 1
		}
	}
	return open
}

// quotient is by·a/b, or 0 where that is not finite.
func quotient(by, a, b lanes.Row) (q lanes.Row) {
	for l := range q {
		if value := by[l] * a[l] / b[l]; math.Abs(value) <= math.MaxFloat64 {
			q[l] = value
		}
	}
	return q
}

// conjugateGradients is for mutual ties. There M is at least its anchors, so a lane's size is √(Σ r²/anchor).
func (it *iteration) conjugateGradients(ctx context.Context) {
	x, r, direction, product, ones := it.x, it.r, it.spare[0], it.spare[1], lanes.All(1)
	var alpha, last lanes.Row
	for step := 0; ctx.Err() == nil; step++ {
		var square, sizes lanes.Row
		for _, sum := range parallel.Map(len(x), block/2, func(lo, hi int) (sum [2]lanes.Row) {
			for ; lo < hi; lo += strip {
				some := r[lo:min(hi, lo+strip)]
				if step > 0 {
					lanes.Mix(x[lo:][:len(some)], &ones, direction[lo:], &alpha)
					lanes.Mix(some, &ones, product[lo:], &alpha)
				}
				addLanes(&sum[0], 1, lanes.Dot(some, some))
				addLanes(&sum[1], 1, spreadOfLanes(it.leak[lo:][:len(some)], some, new(lanes.Row)))
			}
			return sum
		}) {
			addLanes(&square, 1, sum[0])
			addLanes(&sizes, 1, sum[1])
		}
		for l, energy := range sizes {
			sizes[l] = math.Sqrt(energy)
		}
		if it.open(sizes) == (lanes.Row{}) || step == tuning.RemovalSteps {
			return
		}
		beta := quotient(ones, square, last)
		parallel.Blocks(len(x), block, func(lo, hi int) { lanes.Mix(direction[lo:hi], &beta, r[lo:], &ones) })
		alpha, last = quotient(lanes.All(-1), square, it.subtractProduct(product, direction, it.guesses, new(lanes.Row))), square
	}
}

// bicgstab is for one-way ties. There M·1 = anchor, so the sizes are max |r|/anchor and Σ |s|.
func (it *iteration) bicgstab(ctx context.Context) {
	const spoilt = 1e6 // a residual that has been so large has lost digits that the mean needs
	x, r, direction, product, turned, ones := it.x, it.r, it.spare[0], it.spare[1], it.spare[2], lanes.All(1)
	move := func(length lanes.Row, along, product []lanes.Row) {
		parallel.Blocks(len(x), block, func(lo, hi int) {
			lanes.Mix(x[lo:hi], &ones, along[lo:], &length)
			lanes.Mix(r[lo:hi], &ones, product[lo:], &length)
		})
	}
	var rho, alpha, omega lanes.Row
	for step := 0; ctx.Err() == nil; step += 2 {
		sizes, open := it.extremeSizes(), lanes.Row{}
		if addLanes(&open, -1, it.open(sizes)); open == (lanes.Row{}) || step >= tuning.RemovalSteps || !(slices.Max(sizes[:]) < spoilt*float64(len(x))) {
			return
		}
		last := rho
		rho = weighLanes(it.shadow, r)
		beta := quotient(quotient(ones, alpha, omega), rho, last)
		parallel.Blocks(len(x), block, func(lo, hi int) {
			lanes.Mix(direction[lo:hi], &ones, product[lo:], &omega)
			lanes.Mix(direction[lo:hi], &beta, r[lo:], &ones)
		})
		it.subtractProduct(product, direction, it.guesses, new(lanes.Row))
		alpha = quotient(open, rho, weighLanes(it.shadow, product))
		move(alpha, direction, product)
		agreement := it.subtractProduct(turned, r, it.guesses, new(lanes.Row))
		omega = quotient(open, agreement, overRows(len(x), block, func(lo, hi int) lanes.Row { return lanes.Dot(turned[lo:hi], turned[lo:]) }))
		move(omega, r, turned)
	}
}

// extremeSizes returns max |r|/anchor in the even lanes and Σ |r| in the odd ones, unscaled.
func (it *iteration) extremeSizes() (sizes lanes.Row) {
	for i := range it.r {
		r, ofX, ofH := &it.r[i], it.leak[i]*it.scale[i], 1/it.scale[i]
		for l := 0; l < lanes.Width; l += 2 {
			if size := ofX * math.Abs(r[l]); size > sizes[l] || math.IsNaN(size) {
				sizes[l] = size
			}
			sizes[l+1] += ofH * math.Abs(r[l+1])
		}
	}
	return sizes
}
