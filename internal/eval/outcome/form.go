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

// gapsOf returns the matrix S for which disagreement is Σ S_ij (x_i − x_j)². It has each mutual tie once.
func gapsOf(m *engine.Model) *sparse.Sorted {
	w, once := m.W, m.Symmetric && m.Scale == nil
	s := &sparse.Matrix{Start: make([]int32, w.Rows()+1)}
	for v := range w.Rows() {
		for p := w.Start[v]; p < w.Start[v+1] && (!once || int(w.Index[p]) < v); p++ {
			if s.Index = append(s.Index, w.Index[p]); !once {
				s.Weight = append(s.Weight, w.At(p)/(2*m.ScaleAt(v)))
			} else if w.Weight != nil {
				s.Weight = append(s.Weight, w.At(p))
			}
		}
		s.Start[v+1] = int32(len(s.Index))
	}
	return s.Sorted()
}

// ofLanes returns xᵀAx and the mean in each lane. It needs the gaps only for disagreement.
func (f Form) ofLanes(gaps *sparse.Sorted, weights []float64, x []lanes.Row) (value, mean lanes.Row) {
	mean = weighLanes(weights, x)
	return overRows(len(x), sparse.SortedBlock, func(lo, hi int) (sum lanes.Row) {
		if f.Polarization != 0 {
			addLanes(&sum, -f.Polarization*float64(len(x)), spreadOfLanes(weights[lo:hi], x[lo:hi], &mean))
		}
		if f.Disagreement != 0 {
			addLanes(&sum, -f.Disagreement, gaps.Lanes().SquaredGaps(lo, gaps.Was[lo:hi], x))
		}
		return sum
	}), mean
}

// spreadOfLanes returns Σ weight_i (x_i − mean)².
func spreadOfLanes(weights []float64, x []lanes.Row, mean *lanes.Row) (spread lanes.Row) {
	for l := 0; l < lanes.Width; l += 4 {
		var s0, s1, s2, s3 float64
		m := (*[4]float64)(mean[l:])
		for i, weight := range weights {
			own := (*[4]float64)(x[i][l:])
			a, b, c, d := own[0]-m[0], own[1]-m[1], own[2]-m[2], own[3]-m[3]
			s0, s1, s2, s3 = s0+weight*a*a, s1+weight*b*b, s2+weight*c*c, s3+weight*d*d
		}
		spread[l], spread[l+1], spread[l+2], spread[l+3] = s0, s1, s2, s3
	}
	return spread
}

func weighLanes(weights []float64, x []lanes.Row) lanes.Row {
	return overRows(len(x), block, func(lo, hi int) lanes.Row { return lanes.Weigh(weights[lo:], x[lo:hi]) })
}

// overRows adds up a sum over all the rows, so many at a time.
func overRows(n, size int, sum func(lo, hi int) lanes.Row) (total lanes.Row) {
	for _, part := range parallel.Map(n, size, sum) {
		addLanes(&total, 1, part)
	}
	return total
}

func addLanes(sum *lanes.Row, scale float64, x lanes.Row) {
	for l, value := range x {
		sum[l] += scale * value
	}
}
