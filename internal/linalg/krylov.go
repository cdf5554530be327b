package linalg

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/linalg/direct"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/parallel"
)

// krylov solves one strong component by BiCGSTAB (van der Vorst, 1992) inside iterative
// refinement. A small residual proves little when M is nearly singular, so it stops
// only when a whole round of refinement has hardly changed the solution. If it cannot
// get there, it tries a factor after all.
type krylov struct {
	sys      System
	space    *workspace
	cost     *float64     // where the entries read are added up
	forms    [2]*oriented // M and Mᵀ, made when first needed
	shadow   []lanes.Row
	fallback Solver
}

const (
	roundReduction = 1e-5 // of the residual, in one round
	lastCorrection = 1e-8 // relative; what is left after it is smaller by roundReduction
	mostRounds     = 40
	mostRoundSteps = 400
)

func (k *krylov) Bytes() int64 { return 2*24*int64(len(k.sys.W.Index)) + 9*64*int64(len(k.sys.Anchor)) }

func (k *krylov) Solve(ctx context.Context, vectors [][]float64, transposed bool) error {
	for batch := range slices.Chunk(vectors, lanes.Width) {
		var err error
		if k.fallback == nil {
			if err = k.refine(ctx, batch, transposed); errors.Is(err, errSlow) {
				if k.fallback, err = newFactored(ctx, k.sys, largestFactor); errors.Is(err, direct.ErrTooDense) {
					err = errSlow
				}
			}
		}
		if k.fallback != nil {
			err = k.fallback.Solve(ctx, batch, transposed)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// refine leaves the vectors as they were if it returns an error.
func (k *krylov) refine(ctx context.Context, vectors [][]float64, transposed bool) error {
	side, n := 0, len(k.sys.Anchor)
	if transposed {
		side = 1
	}
	if k.forms[side] == nil {
		k.forms[side] = newOriented(k.sys, transposed)
	}
	m, held := k.forms[side], k.space.vectors(n, n, n, n, n, n, n, n)
	x, residual, r, correction := held[0], held[1], held[2], held[3]
	clearRows(x)
	for i, v := range m.order {
		residual[i] = zeros
		for l, b := range vectors {
			residual[i][l] = b[v]
		}
	}
	for range mostRounds {
		// Each lane is scaled to about 1, so that its squares cannot underflow.
		size, unit := largest(residual), zeros
		for l, s := range size {
			if s > 1e-290 {
				unit[l] = 1 / s
			}
		}
		copyRows(r, residual)
		mix(r, &unit, r, &zeros)
		settled, err := k.reduce(ctx, m, correction, r, held[4:])
		if err != nil {
			return err
		}
		mix(correction, &size, correction, &zeros)
		mix(x, &ones, correction, &ones)
		change, whole := largest(correction), largest(x)
		for l := range vectors {
			if math.IsNaN(whole[l]) || math.IsInf(whole[l], 0) {
				return errSlow
			}
			settled = settled && change[l] <= lastCorrection*whole[l]
		}
		if settled {
			k.store(vectors, x, m.order, transposed)
			return nil
		}
		// Taking the residual from x instead would bury the slowest mode under x's rounding.
		m.multiply(r, correction)
		mix(residual, &ones, r, negated(ones))
	}
	return errSlow
}

// store writes the solutions over the right-hand sides. Rounding in Mᵀ goes mostly into
// a solution's scale, which anchorᵀx = Σb restores.
func (k *krylov) store(vectors [][]float64, x []lanes.Row, order []int32, transposed bool) {
	parallel.Each(len(vectors), func(l int) {
		b, supplied, absorbed := vectors[l], 0.0, 0.0
		for i, v := range order {
			supplied += b[v]
			absorbed += k.sys.Anchor[v] * x[i][l]
			b[v] = x[i][l]
		}
		// That holds only if the entries at the anchors are large enough to be accurate.
		if transposed && absorbed > 1e-4*slices.Max(b)*dense.Sum(k.sys.Anchor) {
			dense.Scale(b, supplied/absorbed)
		}
	})
}

func largest(x []lanes.Row) (most lanes.Row) {
	for i := range x {
		for l, value := range &x[i] {
			most[l] = max(most[l], math.Abs(value))
		}
	}
	return most
}

// reduce sets x to about M⁻¹r, and reports whether r fell by roundReduction in every lane.
func (k *krylov) reduce(ctx context.Context, m *oriented, x, r []lanes.Row, spare [][]lanes.Row) (bool, error) {
	p, v, z, t, shadow := spare[0], spare[1], spare[2], spare[3], k.shadowVector()
	for _, vector := range [][]lanes.Row{x, p, v} {
		clearRows(vector)
	}
	// search moves x along the preconditioned direction, by the length that choose picks.
	search := func(direction, product []lanes.Row, choose func() lanes.Row) (lanes.Row, error) {
		copyRows(z, direction)
		err := m.factor.solve(ctx, z)
		m.multiply(product, z)
		length := choose()
		parallel.Blocks(len(x), rowBlock, func(lo, hi int) {
			lanes.Mix(x[lo:hi], &ones, z[lo:hi], &length)
			lanes.Mix(r[lo:hi], &ones, product[lo:hi], negated(length))
		})
		*k.cost += 4 * float64(len(k.sys.W.Index)+4*len(x))
		return length, err
	}
	var done [lanes.Width]bool
	ratio := func(a, b lanes.Row) (q lanes.Row) {
		for l := range q {
			if value := a[l] / b[l]; !done[l] && !math.IsNaN(value) && !math.IsInf(value, 0) {
				q[l] = value
			}
		}
		return q
	}
	start := dot(r, r)
	finished := func() bool {
		for l, now := range dot(r, r) {
			done[l] = done[l] || now <= roundReduction*roundReduction*start[l]
		}
		return !slices.Contains(done[:], false)
	}
	var rho, alpha, omega lanes.Row
	for range mostRoundSteps {
		next := dot(shadow, r)
		beta := ratio(next, rho)
		for l, factor := range ratio(alpha, omega) {
			beta[l] *= factor
		}
		rho = next
		mix(p, &ones, v, negated(omega))
		mix(p, &beta, r, &ones)
		var err error
		if alpha, err = search(p, v, func() lanes.Row { return ratio(rho, dot(shadow, v)) }); err != nil || finished() {
			return err == nil, err
		}
		if omega, err = search(r, t, func() lanes.Row { return ratio(dot(t, r), dot(t, t)) }); err != nil || finished() {
			return err == nil, err
		}
	}
	return false, nil
}

// shadowVector is dense and seeded. The usual one, the first residual, breaks down
// when that is a unit vector.
func (k *krylov) shadowVector() []lanes.Row {
	if k.shadow == nil {
		random := rand.New(rand.NewPCG(3, 4))
		k.shadow = make([]lanes.Row, len(k.sys.Anchor))
		for i := range k.shadow {
			k.shadow[i] = lanes.All(random.Float64() + 0.5)
		}
	}
	return k.shadow
}
