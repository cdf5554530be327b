package linalg

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/linalg/lanes"
)

// bicgstab is the iteration of van der Vorst (1992) on (I − L)⁻¹ A (I − U)⁻¹, for the scaled
// matrix A. As in [seidel], its product with p reads each arc once: it is t + s, for
//
//	t = (I − U)⁻¹p,   s = (I − L)⁻¹(p − μt).
//
// Weak anchors give A an eigenvalue near 0. Once a rough solve has found that slow mode,
// a multiple wᵀp of it is added to t, which moves the eigenvalue up among the others.
type bicgstab struct {
	*oriented
	shadow []float64

	mode, image, weight []float64 // the slow mode, (I − L)⁻¹A times it, and w
	modeSize            float64
}

func newBicgstab(m *oriented) *bicgstab {
	n := len(m.order)
	return &bicgstab{oriented: m, shadow: Shadow(n), mode: Vector(n), image: Vector(n), weight: Vector(n)}
}

// Shadow returns a shadow residual for BiCGSTAB. The usual one, the first residual, breaks down when that is a unit vector.
func Shadow(n int) []float64 {
	shadow, random := Vector(n), rand.New(rand.NewPCG(3, 4))
	for i := range shadow {
		shadow[i] = random.Float64() + 0.5
	}
	return shadow
}

// deflate takes the first lane of a positive, scaled solution for the slow mode, and of the
// right-hand side that it solves, which it overwrites.
func (b *bicgstab) deflate(x, source []lanes.Row) {
	b.eachStrip(func(lo, hi int) { b.lower.Forward(lo, hi, source) })
	image, mode := 0.0, 0.0
	for i := range b.weight {
		// w stands in for the left eigenvector: a walk's flows, or a constant.
		b.weight[i] = 1
		if !b.transposed {
			b.weight[i] = 1 / b.inverse[i]
		}
		b.mode[i], b.image[i] = x[i][0], source[i][0]
		image, mode = image+b.weight[i]*b.image[i], mode+b.weight[i]*b.mode[i]
	}
	Scale(b.weight, max(0, 1-2*image/mode)/image)
	b.modeSize = b.size(x)[0]
}

// multiply sets product to the iteration's matrix times p, and returns wᵀp. On each strip it
// first calls before, which may set p, and at the end after.
func (b *bicgstab) multiply(product, p, t []lanes.Row, before, after func(lo, hi int)) (slow lanes.Row) {
	for lo := (len(p) - 1) / strip * strip; lo >= 0; lo -= strip {
		hi := min(lo+strip, len(p))
		before(lo, hi)
		copy(t[lo:hi], p[lo:hi])
		addRow(&slow, lanes.Weigh(b.weight[lo:], p[lo:hi]))
		b.upper.Backward(lo, hi, t)
	}
	lower := lanes.Triangle[float64]{Start: b.lower.Start, Index: b.lower.Index, Weight: b.lower.Weight, Pivots: b.overlap, Groups: 1}
	b.eachStrip(func(lo, hi int) {
		lanes.Outer(product[lo:hi], b.image[lo:], &slow)
		lower.Ascend(lo, hi, t, p[lo:], product[lo:], &minusOnes)
		after(lo, hi)
	})
	return slow
}

// reduce sets x to about A⁻¹r and overwrites r, whose size should be about 1. A lane stops
// when the residual is no larger than enough, or than share times the size of x.
func (b *bicgstab) reduce(ctx context.Context, x, r []lanes.Row, spare [4][]lanes.Row, enough lanes.Row, share float64, mostSteps int) (steps int, err error) {
	p, v, q, t := spare[0], spare[1], spare[2], spare[3]
	var rho, beta, omega, slow, size lanes.Row
	b.eachStrip(func(lo, hi int) {
		b.lower.Forward(lo, hi, r)
		addRow(&rho, lanes.Weigh(b.shadow[lo:], r[lo:hi]))
		b.addSizes(&size, r[lo:hi])
		for _, vector := range [][]lanes.Row{x, p, v, q} {
			clear(vector[lo:hi])
		}
	})
	first := size
	var done [lanes.Width]bool
	finished := func() bool {
		for l, now := range size {
			done[l] = done[l] || !(now > max(enough[l]*min(1, first[l]), share*max(first[l], math.Abs(slow[l])*b.modeSize)))
		}
		size = zeros
		return !slices.Contains(done[:], false)
	}
	ratio := func(a, b lanes.Row) (q lanes.Row) {
		for l := range q {
			if value := a[l] / b[l]; !done[l] && math.Abs(value) <= math.MaxFloat64 {
				q[l] = value
			}
		}
		return q
	}
	// move goes a length along a direction, given its product.
	move := func(length lanes.Row, direction, product []lanes.Row, slowPart lanes.Row) bool {
		b.eachStrip(func(lo, hi int) {
			lanes.Mix(x[lo:hi], &ones, direction[lo:], &length)
			lanes.Mix(r[lo:hi], &ones, product[lo:], negated(length))
			b.addSizes(&size, r[lo:hi])
		})
		addRow(&slow, times(length, slowPart))
		steps++
		return finished()
	}
	for stopped := finished(); !stopped && steps < mostSteps; {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		var seen, agreement, square lanes.Row
		slowPart := b.multiply(v, p, t, func(lo, hi int) {
			lanes.Mix(p[lo:hi], &ones, v[lo:], negated(omega))
			lanes.Mix(p[lo:hi], &beta, r[lo:], &ones)
		}, func(lo, hi int) { addRow(&seen, lanes.Weigh(b.shadow[lo:], v[lo:hi])) })
		alpha := ratio(rho, seen)
		if move(alpha, p, v, slowPart) {
			break
		}
		slowPart = b.multiply(q, r, t, func(int, int) {}, func(lo, hi int) {
			addRow(&agreement, lanes.Dot(q[lo:hi], r[lo:]))
			addRow(&square, lanes.Dot(q[lo:hi], q[lo:]))
		})
		omega = ratio(agreement, square)
		stopped = move(omega, r, q, slowPart)
		next := lanes.Weigh(b.shadow, r)
		beta, rho = times(ratio(next, rho), ratio(alpha, omega)), next
	}
	for lo := (len(x) - 1) / strip * strip; lo >= 0; lo -= strip {
		b.upper.Backward(lo, min(lo+strip, len(x)), x)
	}
	b.eachStrip(func(lo, hi int) {
		lanes.Outer(t[lo:hi], b.mode[lo:], &slow)
		lanes.Mix(x[lo:hi], &ones, t[lo:], &ones)
	})
	return steps, nil
}
