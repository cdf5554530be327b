package objective

import "math"

// Share is the share of all value whose opinion is strictly above the threshold. What settles its draws
// stays below the tolerance of a proof.
var Share = Register(&Kind{
	Name: "share", Rank: 3,
	Words: Words{
		Phrase: "share past the threshold", Choice: "Win as many people as we can",
		Definition: "The share is the percentage of people whose opinion is past the threshold, towards the planning side.",
		Beyond:     func(threshold string) string { return "share " + threshold },
	},
	Unit: Fraction, High: 1, Threshold: true, DrawBreak: 2e-9,
	New: func(s Setup) Objective { return share{s.Threshold} },
})

type share struct{ threshold float64 }

func (share) Means() []int   { return nil }
func (share) Tying() float64 { return 0 }

// past is 1 for an opinion above the threshold. Solver error must not carry someone over it
// who sits exactly on it.
func (s share) past(x float64) float64 {
	if x > s.threshold+1e-10 {
		return 1
	}
	return 0
}

func (s share) Value(v View) float64 {
	// Compensated, so that equal shares are equal to the last digit whoever makes them up.
	sum, lost := 0.0, 0.0
	for node, x := range v.X {
		if s.past(x) == 1 {
			term := v.Weights[node] - lost
			next := sum + term
			sum, lost = next, (next-sum)-term
		}
	}
	return min(1, sum)
}

// Gradients smooths the step into a sigmoid, at widths from that of the nearest few opinions to
// that of the whole scale.
func (s share) Gradients(v View) [][]float64 {
	var gradients [][]float64
	for _, width := range []float64{0.01, 0.06, 0.4} {
		gradient := make([]float64, len(v.X))
		for node, x := range v.X {
			tail := math.Exp(-math.Abs(x-s.threshold) / width)
			gradient[node] = v.Weights[node] * tail / (width * (1 + tail) * (1 + tail))
		}
		gradients = append(gradients, gradient)
	}
	return gradients
}

func (s share) Leaving(v View) func(int) float64 {
	return LeavingMean(v.Weights, s.Value(v), func(node int) float64 { return s.past(v.X[node]) })
}

// Moving also counts a little of the shift itself, so that it tells apart those who cross nothing.
func (s share) Moving(v View) func(int, float64) float64 {
	const lean = 1e-3
	return func(node int, shift float64) float64 {
		return v.Weights[node] * (s.past(v.X[node]+shift) - s.past(v.X[node]) + lean*shift)
	}
}
