// Package sparse holds the row-compressed matrix that graphs and solvers share.
package sparse

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
)

// Matrix is a square matrix of positive weights with an empty diagonal, stored by
// rows. Each row lists its columns in rising order, once each. It is never changed
// after it is built, so it may be shared freely.
type Matrix struct {
	Start  []int32   // row i is Index[Start[i]:Start[i+1]]
	Index  []int32   // column of each entry
	Weight []float64 // value of each entry; nil when all are 1
}

// Rows returns the order of the matrix.
func (m *Matrix) Rows() int { return len(m.Start) - 1 }

// Row returns the columns of row i.
func (m *Matrix) Row(i int) []int32 { return m.Index[m.Start[i]:m.Start[i+1]] }

// At returns the weight of the entry at position p of Index.
func (m *Matrix) At(p int32) float64 {
	if m.Weight == nil {
		return 1
	}
	return m.Weight[p]
}

// Entry returns the weight at (i, j), or 0.
func (m *Matrix) Entry(i, j int) float64 {
	if at, found := slices.BinarySearch(m.Row(i), int32(j)); found {
		return m.At(m.Start[i] + int32(at))
	}
	return 0
}

// RowSum returns the total weight of row i.
func (m *Matrix) RowSum(i int) float64 {
	if m.Weight == nil {
		return float64(m.Start[i+1] - m.Start[i])
	}
	sum := 0.0
	for _, w := range m.Weight[m.Start[i]:m.Start[i+1]] {
		sum += w
	}
	return sum
}

// Transpose returns a new matrix with rows and columns exchanged.
func (m *Matrix) Transpose() *Matrix {
	n := m.Rows()
	t := &Matrix{Start: make([]int32, n+1), Index: make([]int32, len(m.Index))}
	if m.Weight != nil {
		t.Weight = make([]float64, len(m.Index))
	}
	for _, j := range m.Index {
		t.Start[j+1]++
	}
	for i := range n {
		t.Start[i+1] += t.Start[i]
	}
	next := append([]int32(nil), t.Start[:n]...)
	for i := range n {
		for p := m.Start[i]; p < m.Start[i+1]; p++ {
			q := next[m.Index[p]]
			next[m.Index[p]]++
			t.Index[q] = int32(i)
			if m.Weight != nil {
				t.Weight[q] = m.Weight[p]
			}
		}
	}
	return t
}

// RowProduct returns row i times x.
func (m *Matrix) RowProduct(i int, x []float64) (sum float64) {
	if m.Weight == nil {
		for _, j := range m.Row(i) {
			sum += x[j]
		}
		return sum
	}
	weights := m.Weight[m.Start[i]:m.Start[i+1]]
	for p, j := range m.Row(i) {
		sum += weights[p] * x[j]
	}
	return sum
}

// Products sets dst[i] to the product of row lo+i with x. It fetches x for a few rows at a time,
// since the end of each row is mispredicted, and the misses would then come one by one.
func (m *Matrix) Products(dst []float64, lo int, x []float64) {
	const together = 64
	for i := range dst {
		if i%together == 0 {
			hugepage.Fetch(x, m.Index[m.Start[lo+i]:m.Start[lo+min(i+together, len(dst))]])
		}
		dst[i] = m.RowProduct(lo+i, x)
	}
}

// RowsByLength lists the rows from the shortest to the longest. Those of equal length,
// and all of at least the length given, keep their order.
func (m *Matrix) RowsByLength(most int32) []int32 {
	next, order := make([]int32, most+2), hugepage.Uncleared[int32](m.Rows())
	for i := range order {
		next[min(most, m.Start[i+1]-m.Start[i])+1]++
	}
	for length := range most + 1 {
		next[length+1] += next[length]
	}
	for i := range order {
		at := &next[min(most, m.Start[i+1]-m.Start[i])]
		order[*at] = int32(i)
		*at++
	}
	return order
}
