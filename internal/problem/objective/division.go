package objective

import (
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// conflict is a sum of polarization and disagreement, with the weight of each.
type conflict struct{ polarization, disagreement float64 }

// Quadratic reports whether an objective is −(a × polarization + b × disagreement), and gives a and b.
func Quadratic(o Objective) (polarization, disagreement float64, is bool) {
	if other, isAdverse := o.(adverse); isAdverse {
		polarization, disagreement, is = Quadratic(other.Shaped)
		return -polarization, -disagreement, is
	}
	c, is := o.(conflict)
	return c.polarization, c.disagreement, is
}

func (conflict) Means() []int     { return nil }
func (c conflict) Tying() float64 { return -c.disagreement / 2 }

func (c conflict) Value(v View) (value float64) {
	if c.polarization != 0 {
		value -= c.polarization * v.Polarization()
	}
	if c.disagreement != 0 {
		value -= c.disagreement * v.Disagreement(nil)
	}
	return value
}

func (c conflict) Gradients(v View) [][]float64 {
	gradient, mean, people := make([]float64, len(v.X)), v.mean(), v.people()
	for node, x := range v.X {
		gradient[node] = -2 * c.polarization * people * v.Weights[node] * (x - mean)
	}
	strain := func(i, j int, weight float64) {
		pull := c.disagreement * weight * (v.X[i] - v.X[j])
		gradient[i], gradient[j] = gradient[i]-pull, gradient[j]+pull
	}
	switch w := v.Model.W; {
	case c.disagreement == 0:
	case !v.isPlain():
		v.eachArc(strain)
	default:
		parallel.Blocks(len(v.X), block, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				own, sum := v.X[i], 0.0
				for p := w.Start[i]; p < w.Start[i+1]; p++ {
					sum += w.At(p) * (own - v.X[w.Index[p]])
				}
				gradient[i] -= 2 * c.disagreement * sum
			}
		})
		v.eachChangedArc(strain)
	}
	return [][]float64{gradient}
}

func (c conflict) Leaving(v View) func(int) float64 {
	gains, mean, people := make([]float64, len(v.X)), v.mean(), v.people()
	variance := v.Polarization() / people
	for node, x := range v.X {
		gains[node] = c.polarization * (variance + people*v.Weights[node]*((x-mean)*(x-mean)-variance))
	}
	if c.disagreement != 0 {
		v.eachArc(func(i, j int, weight float64) {
			strain := c.disagreement * weight * (v.X[i] - v.X[j]) * (v.X[i] - v.X[j]) / 2
			gains[i], gains[j] = gains[i]+strain, gains[j]+strain
		})
	}
	return func(node int) float64 { return gains[node] }
}

func (c conflict) Moving(v View) func(int, float64) float64 {
	curvature, people := make([]float64, len(v.X)), v.people()
	for node, weight := range v.Weights {
		curvature[node] = c.polarization * people * weight * (1 - weight)
	}
	bend := func(i, j int, weight float64) {
		curvature[i], curvature[j] = curvature[i]+c.disagreement*weight/2, curvature[j]+c.disagreement*weight/2
	}
	switch {
	case c.disagreement == 0:
	case !v.isPlain():
		v.eachArc(bend)
	default:
		for node := range curvature {
			curvature[node] += c.disagreement * v.Model.W.RowSum(node)
		}
		v.eachChangedArc(bend)
	}
	gradient := c.Gradients(v)[0]
	return func(node int, shift float64) float64 { return (gradient[node] - curvature[node]*shift) * shift }
}

const block = 1 << 13

// isPlain reports whether a pass over each person's own ties meets every arc that counts, from both ends.
func (v View) isPlain() bool { return v.Model.Symmetric && v.Model.Scale == nil && v.gone() == nil }

func (v View) people() float64 { return float64(len(v.X) - len(outcome.Removed(v.Changes))) }

func (v View) mean() (mean float64) {
	for node, x := range v.X {
		mean += v.Weights[node] * x
	}
	return mean
}

// Polarization returns N times the variance of the opinions of those who remain.
func (v View) Polarization() float64 {
	mean, variance := v.mean(), 0.0
	for node, x := range v.X {
		variance += v.Weights[node] * (x - mean) * (x - mean)
	}
	return v.people() * variance
}

// Disagreement returns ½ Σ W_ij (x_i − x_j)², with W as normalised and changed. It also adds each
// listener's part to byListener, unless that is nil.
func (v View) Disagreement(byListener []float64) float64 {
	if !slices.ContainsFunc(v.X, func(x float64) bool { return x != v.X[0] }) {
		return 0
	}
	w, gone := v.Model.W, v.gone()
	// Mutual ties need only be met from one end, unless the ends are told apart.
	half := v.Model.Symmetric && v.Model.Scale == nil && byListener == nil
	sum := parallel.Sum(len(v.X), block, func(lo, hi int) (sum float64) {
		for i := lo; i < hi; i++ {
			row := strain(w, v.X, gone, i, half)
			if !half {
				row /= 2 * v.Model.ScaleAt(i)
			}
			if byListener != nil {
				byListener[i] += row
			}
			sum += row
		}
		return sum
	})
	v.eachChangedArc(func(i, j int, weight float64) {
		strain := weight * (v.X[i] - v.X[j]) * (v.X[i] - v.X[j]) / 2
		sum += strain
		if byListener != nil {
			byListener[i] += strain
		}
	})
	return max(sum, 0)
}

// strain returns Σ_j W_ij (x_i − x_j)² over those who remain, and with half set only over j < i.
func strain(w *sparse.Matrix, x []float64, gone []bool, i int, half bool) (sum float64) {
	own, end := x[i], int32(len(x))
	if half {
		end = int32(i)
	}
	if gone != nil && gone[i] {
		return 0
	}
	for p, j := range w.Row(i) {
		if j >= end {
			break
		}
		if gap := own - x[j]; gone == nil || !gone[j] {
			sum += w.At(w.Start[i]+int32(p)) * gap * gap
		}
	}
	return sum
}

// gone marks those who are removed, or is nil if nobody is.
func (v View) gone() (gone []bool) {
	for _, node := range outcome.Removed(v.Changes) {
		if gone == nil {
			gone = make([]bool, len(v.X))
		}
		gone[node] = true
	}
	return gone
}

// eachArc visits the arcs between those who remain, and then the changes to them.
func (v View) eachArc(visit func(i, j int, weight float64)) {
	w, gone := v.Model.W, v.gone()
	for i := range v.X {
		for p := w.Start[i]; p < w.Start[i+1]; p++ {
			if j := int(w.Index[p]); gone == nil || !gone[i] && !gone[j] {
				visit(i, j, w.At(p)/v.Model.ScaleAt(i))
			}
		}
	}
	v.eachChangedArc(visit)
}

func (v View) eachChangedArc(visit func(i, j int, weight float64)) {
	for _, c := range v.Changes {
		if c.Kind == outcome.Tie {
			visit(c.Node, c.To, c.Weight/v.Model.ScaleAt(c.Node))
			visit(c.To, c.Node, c.Back/v.Model.ScaleAt(c.To))
		}
	}
}
