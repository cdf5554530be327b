package outcome

import (
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Form is the function −(Polarization × polarization + Disagreement × disagreement) of the opinions, whose two
// weights are not of opposite signs. While nobody is removed it is xᵀAx, and a term for each tie that changes.
type Form struct{ Polarization, Disagreement float64 }

// clamped keeps rounding from giving a value the wrong sign.
func (f Form) clamped(value float64) float64 {
	if value*(f.Polarization+f.Disagreement) > 0 {
		return 0
	}
	return value
}

// tying is what a change adds for each unit of the squared gap between its ends.
func (f Form) tying(m *engine.Model, c Change) float64 {
	if c.Kind != Tie {
		return 0
	}
	return -f.Disagreement * (c.Weight/m.ScaleAt(c.Node) + c.Back/m.ScaleAt(c.To)) / 2
}

// ofTies is the terms of a set's ties, given the opinions after it.
func (f Form) ofTies(m *engine.Model, set []Change, opinion func(v int) float64) (value float64) {
	for _, c := range set {
		if weight := f.tying(m, c); weight != 0 {
			gap := opinion(c.Node) - opinion(c.To)
			value += weight * gap * gap
		}
	}
	return value
}

func dot(x, y []float64) float64 {
	var sum [1]float64
	dense.AddProduct(sum[:], dense.Matrix{Data: x, Stride: len(x)}, y)
	return sum[0]
}

// times returns A x, given the weights of the mean.
func (f Form) times(m *engine.Model, weights, x []float64) []float64 {
	product, mean, w := linalg.Vector(len(x)), dot(weights, x), m.W
	for v, weight := range weights {
		product[v] = -f.Polarization * float64(len(x)) * weight * (x[v] - mean)
	}
	if f.Disagreement == 0 {
		return product
	}
	if m.Symmetric && m.Scale == nil {
		parallel.Blocks(len(x), block, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				own, sum := x[v], 0.0
				for p := w.Start[v]; p < w.Start[v+1]; p++ {
					sum += w.At(p) * (own - x[w.Index[p]])
				}
				product[v] -= f.Disagreement * sum
			}
		})
		return product
	}
	for v, own := range x {
		half, sum := f.Disagreement/(2*m.ScaleAt(v)), 0.0
		for p := w.Start[v]; p < w.Start[v+1]; p++ {
			pull := half * w.At(p) * (own - x[w.Index[p]])
			sum, product[w.Index[p]] = sum+pull, product[w.Index[p]]+pull
		}
		product[v] -= sum
	}
	return product
}

// ofLanes returns xᵀAx and the mean in each lane. The model may have no scale.
func (f Form) ofLanes(m *engine.Model, listeners *sparse.Matrix, weights []float64, x []lanes.Row) (value, mean lanes.Row) {
	mean = weighLanes(weights, x)
	sides, people := []*sparse.Matrix{m.W, listeners}, float64(len(x))
	if m.Symmetric {
		sides = sides[:1]
	}
	if f.Disagreement == 0 {
		sides = nil
	}
	for _, part := range parallel.Map(len(x), block, func(lo, hi int) (sum lanes.Row) {
		var spread lanes.Row
		for v := lo; v < hi && f.Polarization != 0; v++ {
			for l, opinion := range &x[v] {
				spread[l] += weights[v] * (opinion - mean[l]) * (opinion - mean[l])
			}
		}
		var strain lanes.Row
		for _, w := range sides {
			addLanes(&strain, 1/float64(len(sides)), strainOfLanes(w, x, lo, hi))
		}
		addLanes(&sum, -f.Polarization*people, spread)
		addLanes(&sum, -f.Disagreement, strain)
		return sum
	}) {
		addLanes(&value, 1, part)
	}
	return value, mean
}

// strainOfLanes returns Σ x_i Σ_j W_ij (x_i − x_j) over some rows.
func strainOfLanes(w *sparse.Matrix, x []lanes.Row, lo, hi int) (strain lanes.Row) {
	const strip = 256
	var sums [strip]lanes.Row
	for ; lo < hi; lo += strip {
		part := sums[:min(strip, hi-lo)]
		for i := range part {
			degree, own := -w.RowSum(lo+i), &x[lo+i]
			part[i] = lanes.Row{degree * own[0], degree * own[1], degree * own[2], degree * own[3], degree * own[4], degree * own[5], degree * own[6], degree * own[7]}
		}
		(*lanes.Matrix)(w).AddProduct(lo, part, x)
		addLanes(&strain, -1, lanes.Dot(part, x[lo:]))
	}
	return strain
}

func weighLanes(weights []float64, x []lanes.Row) (sum lanes.Row) {
	for lo := 0; lo < len(x); lo += block {
		addLanes(&sum, 1, lanes.Weigh(weights[lo:], x[lo:min(len(x), lo+block)]))
	}
	return sum
}

func addLanes(sum *lanes.Row, scale float64, x lanes.Row) {
	for l, value := range x {
		sum[l] += scale * value
	}
}
