package linalg

import (
	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
)

// Vector returns n zeros.
func Vector(n int) []float64 { return hugepage.Make[float64](n) }

// Uncleared returns a vector that the caller must fill.
func Uncleared(n int) []float64 { return hugepage.Uncleared[float64](n) }

// Constant returns n times one value.
func Constant(n int, value float64) []float64 {
	x := Uncleared(n)
	parallel.Blocks(n, hugepage.Size/8, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			x[i] = value
		}
	})
	return x
}

// Clone returns a copy of x, made on all cores.
func Clone(x []float64) []float64 {
	copied := Uncleared(len(x))
	parallel.Blocks(len(x), hugepage.Size/8, func(lo, hi int) { copy(copied[lo:hi], x[lo:hi]) })
	return copied
}

// AddScaled adds a·x to the start of dst.
func AddScaled(dst []float64, a float64, x []float64) {
	dense.AddScaled(dst[:len(x)], a, x)
}

// Scale multiplies x by a number.
func Scale(x []float64, by float64) { dense.Scale(x, by) }

// AddProducts adds a·x_i·y_i to the start of dst.
func AddProducts(dst []float64, a float64, x, y []float64) {
	dst, y = dst[:len(x)], y[:len(x)]
	for i, value := range x {
		dst[i] += a * value * y[i]
	}
}

// Combine sets dst to Σ_j weights[j]·vectors[j][lo:].
func Combine(dst, weights []float64, vectors [][]float64, lo int) {
	clear(dst)
	for ; len(weights) >= 4 && len(dst) > 0; weights, vectors = weights[4:], vectors[4:] {
		dense.AddFour(dst, (*[4]float64)(weights), vectors[0][lo:], vectors[1][lo:], vectors[2][lo:], vectors[3][lo:])
	}
	for j, weight := range weights {
		AddScaled(dst, weight, vectors[j][lo:lo+len(dst)])
	}
}

// sumExactly returns a sum as a rounded part and the rest.
func sumExactly(sum float64, terms []float64) (_, rest float64) {
	for _, term := range terms {
		next := sum + term
		taken := next - sum
		sum, rest = next, rest+((sum-(next-taken))+(term-taken))
	}
	return sum, rest
}
