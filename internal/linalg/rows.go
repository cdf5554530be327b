package linalg

import (
	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// rowBlock is the share of a pass over the rows that a core takes at a time.
const rowBlock = 1 << 12

var (
	ones, zeros = lanes.All(1), lanes.All(0)
	minusOnes   = lanes.Pair{lanes.All(-1), lanes.All(-1)}
)

func addRows(parts []lanes.Row) (sum lanes.Row) {
	for _, part := range parts {
		addRow(&sum, part)
	}
	return sum
}

func addRow(sum *lanes.Row, part lanes.Row) {
	for l, x := range part {
		sum[l] += x
	}
}

func times(a, b lanes.Row) lanes.Row {
	for l, x := range b {
		a[l] *= x
	}
	return a
}

func negated(x lanes.Row) *lanes.Row {
	for l := range x {
		x[l] = -x[l]
	}
	return &x
}

// mix does dst = a·dst + b·x.
func mix(dst []lanes.Row, a *lanes.Row, x []lanes.Row, b *lanes.Row) {
	parallel.Blocks(len(dst), rowBlock, func(lo, hi int) { lanes.Mix(dst[lo:hi], a, x[lo:hi], b) })
}

func dot(x, y []lanes.Row) lanes.Row {
	return addRows(parallel.Map(len(x), rowBlock, func(lo, hi int) lanes.Row { return lanes.Dot(x[lo:hi], y[lo:hi]) }))
}

func copyRows(dst, src []lanes.Row) {
	parallel.Blocks(len(dst), rowBlock, func(lo, hi int) { copy(dst[lo:hi], src[lo:hi]) })
}

func clearRows(x []lanes.Row) {
	parallel.Blocks(len(x), rowBlock, func(lo, hi int) { clear(x[lo:hi]) })
}

// scaleRows multiplies row i by scale[i].
func scaleRows(x []lanes.Row, scale []float64) {
	parallel.Blocks(len(x), rowBlock, func(lo, hi int) {
		for i := lo; i < hi; i++ {
			row, s := &x[i], scale[i]
			row[0], row[1], row[2], row[3] = s*row[0], s*row[1], s*row[2], s*row[3]
			row[4], row[5], row[6], row[7] = s*row[4], s*row[5], s*row[6], s*row[7]
		}
	})
}

// newLanesMatrix allocates a matrix whose row i has start[i+1] entries, which the caller must set.
func newLanesMatrix(start []int32, weighted bool) lanes.Matrix {
	start[0] = lanes.Margin
	for i := 1; i < len(start); i++ {
		start[i] += start[i-1]
	}
	size := int(start[len(start)-1]) + lanes.Margin
	m := lanes.Matrix{Start: start, Index: withMargins[int32](size)}
	if weighted {
		m.Weight = withMargins[float64](size)
	}
	return m
}

func withMargins[T int32 | float64](size int) []T {
	items := hugepage.Uncleared[T](size)
	clear(items[:lanes.Margin])
	clear(items[size-lanes.Margin:])
	return items
}
