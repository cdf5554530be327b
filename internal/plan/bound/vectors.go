package bound

import (
	"slices"

	"github.com/netsway/netsway/internal/linalg"
)

// gather returns x at the given places, in dst if that has room.
func gather[T any, Place int | int32](dst, x []T, at []Place) []T {
	dst = resize(dst, len(at))
	for i, j := range at {
		dst[i] = x[j]
	}
	return dst
}

// resize returns a slice of length n with any contents, which is x if that has room.
func resize[T any](x []T, n int) []T { return slices.Grow(x[:0], n)[:n] }

// resizeKeeping is resize for elements that hold memory of their own, which is kept for reuse.
func resizeKeeping[T any](x []T, n int) []T {
	return slices.Grow(x[:cap(x)], max(0, n-cap(x)))[:n]
}

func positive(x float64) float64 {
	if x > 0 {
		return x
	}
	return 0
}

// atLeast is max without the cost of its care for NaN, which it replaces by the least.
func atLeast(x, least float64) float64 {
	if x > least {
		return x
	}
	return least
}

// dot multiplies a by the start of b.
func dot(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}

func subtractScaled(dst []float64, a float64, x []float64) {
	linalg.AddScaled(dst, -a, x[:len(dst)])
}
