package engine

import (
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
)

// pin is a node whose column and row of G are solved. They are one slice when G is
// symmetric.
type pin struct {
	node        int
	column, row []float64
}

func (p *pin) isSymmetric() bool { return &p.column[0] == &p.row[0] }

// step is one rank-one update G ← G − u wᵀ/pivot, with u and w kept as combinations
// of the pins' columns and rows, so that it holds no long vector of its own.
type step struct {
	u, w  []float64
	pivot float64
}

// elimination applies links to G one after another. A link of resistance 0 grounds
// its node, which is also what pinning does.
type elimination struct {
	pins  []*pin
	steps []step
}

func (e elimination) clone() elimination {
	return elimination{slices.Clone(e.pins), slices.Clone(e.steps)}
}

// next returns the step that a link at p would take.
func (e elimination) next(p *pin, resistance float64) step {
	count := len(e.pins)
	columnsAt, rowsAt := make([]float64, count), make([]float64, count)
	for i, q := range e.pins {
		columnsAt[i], rowsAt[i] = q.column[p.node], q.row[p.node]
	}
	next := step{u: make([]float64, count+1), w: make([]float64, count+1), pivot: p.column[p.node]}
	next.u[count], next.w[count] = 1, 1
	if p.isSymmetric() {
		next.w = next.u
	}
	for _, old := range e.steps {
		w := dot(old.w, rowsAt)
		linalg.AddScaled(next.u, -w/old.pivot, old.u)
		u := w
		if !p.isSymmetric() {
			u = dot(old.u, columnsAt)
			linalg.AddScaled(next.w, -u/old.pivot, old.w)
		}
		next.pivot -= u * w / old.pivot
	}
	next.pivot += resistance
	return next
}

func (e *elimination) push(p *pin, s step) {
	e.pins, e.steps = append(e.pins, p), append(e.steps, s)
}

// link pushes the step of a link at p, and returns its gain. y and h are the values at p
// before a change, which combines the columns and the rows, and which the link adds to.
func (e *elimination) link(p *pin, resistance, y, h float64, change *step) float64 {
	for i := range change.u {
		y -= change.u[i] * e.pins[i].column[p.node]
		h -= change.w[i] * e.pins[i].row[p.node]
	}
	next := e.next(p, resistance)
	e.push(p, next)
	grown := make([]float64, len(e.pins)-len(change.u))
	change.u, change.w = append(change.u, grown...), append(change.w, grown...)
	linalg.AddScaled(change.u, y/next.pivot, next.u)
	linalg.AddScaled(change.w, h/next.pivot, next.w)
	return h * y / next.pivot
}

// subtract returns y less a combination of the columns, and h less one of the rows.
func (e elimination) subtract(y, h []float64, change step) (newY, newH []float64) {
	newY, newH = linalg.Uncleared(len(y)), linalg.Uncleared(len(h))
	e.expand([]step{change}, false, func(_, lo int, u, w []float64) {
		copy(newY[lo:], y[lo:lo+len(u)])
		copy(newH[lo:], h[lo:lo+len(u)])
		linalg.AddScaled(newY[lo:], -1, u)
		linalg.AddScaled(newH[lo:], -1, w)
	})
	return newY, newH
}

// at returns the entries of x at the pins.
func (e elimination) at(x []float64) []float64 {
	entries := make([]float64, len(e.pins))
	for i, p := range e.pins {
		entries[i] = x[p.node]
	}
	return entries
}

// invert returns B y and Bᵀh, for B = (G_PP + diag ρ)⁻¹ = Σ u wᵀ/pivot.
func (e elimination) invert(y, h []float64) step {
	result := step{u: make([]float64, len(e.pins)), w: make([]float64, len(e.pins))}
	for _, s := range e.steps {
		linalg.AddScaled(result.u, dot(s.w, y)/s.pivot, s.u)
		linalg.AddScaled(result.w, dot(s.u, h)/s.pivot, s.w)
	}
	return result
}

const (
	// block is the share of a pass over the nodes that a core takes at a time.
	block = 1 << 14
	// strip is short enough that a strip of every pin stays in the second-level cache.
	strip     = 256
	longStrip = 8 * strip
)

var strips = sync.Pool{New: func() any { return new([2 * longStrip]float64) }}

// expand writes out u and w of each step, a strip of nodes from lo at a time. With
// mirror set, w is u.
func (e elimination) expand(steps []step, mirror bool, use func(step, lo int, u, w []float64)) {
	if len(steps) == 0 {
		return
	}
	columns, rows := make([][]float64, len(e.pins)), make([][]float64, len(e.pins))
	for i, p := range e.pins {
		columns[i], rows[i] = p.column, p.row
	}
	length := strip
	if len(steps) == 1 {
		length = longStrip // nothing is read twice, and longer runs stream better
	}
	parallel.Blocks(len(columns[0]), block, func(start, end int) {
		scratch := strips.Get().(*[2 * longStrip]float64)
		defer strips.Put(scratch)
		for lo := start; lo < end; lo += length {
			u := scratch[:min(length, end-lo)]
			for i, s := range steps {
				linalg.Combine(u, s.u, columns, lo)
				w := u
				if !mirror {
					w = scratch[length:][:len(u)]
					linalg.Combine(w, s.w, rows, lo)
				}
				use(i, lo, u, w)
			}
		}
	})
}

// longDot is dot on all cores.
func longDot(a, b []float64) float64 {
	return parallel.Sum(len(a), block, func(lo, hi int) float64 { return dot(a[lo:hi], b[lo:hi]) })
}

// dot multiplies a by the start of b.
func dot(a, b []float64) float64 {
	var sum [1]float64
	if len(a) >= 32 {
		dense.AddProduct(sum[:], dense.Matrix{Data: b}, a)
		return sum[0]
	}
	for i, x := range a {
		sum[0] += x * b[i]
	}
	return sum[0]
}
