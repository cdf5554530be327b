// Package lanes has the inner loops of the iterative solvers. Each works on eight
// right-hand sides at once: a node's eight values fill one cache line, so a miss on a
// neighbour, which is what a sparse product mostly waits for, serves all eight. In single
// precision the line holds two such groups, and serves sixteen.
//
// The Go code here is the definition. With AVX2 and FMA, assembly that also prefetches
// the neighbours takes its place. Callers pass a few thousand rows at a time, since
// assembly cannot be preempted.
package lanes

import (
	"math"
	"unsafe"
)

// Width is the number of lanes.
const Width = 8

// Row is a value for each lane.
type Row = [Width]float64

// Real is a precision to iterate in.
type Real interface{ float32 | float64 }

// Short is a Row in single precision.
type Short = [Width]float32

// Pair is a Row for each group of lanes, of which there may be two in single precision.
// A vector then holds group g of row i at 2i + g.
type Pair = [2]Row

// All returns x in every lane.
func All(x float64) Row { return Row{x, x, x, x, x, x, x, x} }

// Margin is the number of unused entries at each end of a Matrix, for prefetching.
const Margin = 64

// Matrix is a sparse matrix by rows, with Start[0] = Margin.
type Matrix struct {
	Start, Index []int32
	Weight       []float64 // nil when all are 1
}

// Row returns the columns of row i, and their weights or nil.
func (m *Matrix) Row(i int) (index []int32, weight []float64) {
	if m.Weight != nil {
		weight = m.Weight[m.Start[i]:m.Start[i+1]]
	}
	return m.Index[m.Start[i]:m.Start[i+1]], weight
}

// At returns the weight at position p of Index.
func (m *Matrix) At(p int32) float64 {
	if m.Weight == nil {
		return 1
	}
	return m.Weight[p]
}

// RowSum returns the total weight of row i.
func (m *Matrix) RowSum(i int) (sum float64) {
	index, weight := m.Row(i)
	if weight == nil {
		return float64(len(index))
	}
	for _, w := range weight {
		sum += w
	}
	return sum
}

func (m *Matrix) weights() *float64 { return unsafe.SliceData(m.Weight) }

// Bytes returns the size of the matrix.
func (m *Matrix) Bytes() int64 { return 4*int64(len(m.Start)+len(m.Index)) + 8*int64(len(m.Weight)) }

// pull returns sum + Σ_j m_ij from_j.
func (m *Matrix) pull(i int, from []Row, sum Row) Row {
	index, weight := m.Row(i)
	return pull(index, weight, from, 1, sum)
}

// pull returns sum + Σ_k weight_k from[index_k·stride]. Nil weights are all 1.
func pull[T Real](index []int32, weight []T, from [][Width]T, stride int, sum [Width]T) [Width]T {
	s0, s1, s2, s3, s4, s5, s6, s7 := sum[0], sum[1], sum[2], sum[3], sum[4], sum[5], sum[6], sum[7]
	for k, j := range index {
		w, x := T(1), &from[int(j)*stride]
		if weight != nil {
			w = weight[k]
		}
		s0, s1, s2, s3 = s0+w*x[0], s1+w*x[1], s2+w*x[2], s3+w*x[3]
		s4, s5, s6, s7 = s4+w*x[4], s5+w*x[5], s6+w*x[6], s7+w*x[7]
	}
	return [Width]T{s0, s1, s2, s3, s4, s5, s6, s7}
}

// AddProduct does dst_i += Σ_j m_ij x_j, in order, on the rows from lo that dst holds. It alone
// needs no margins: rows too near the end are left to Go.
func (m *Matrix) AddProduct(lo int, dst, x []Row) {
	if n := len(dst); assembly && n > 0 && int(m.Start[lo+n])+Margin <= len(m.Index) {
		forwardAVX2(n, &m.Start[lo], &m.Index[0], m.weights(), &x[0], &dst[0])
		return
	}
	for i := range dst {
		dst[i] = m.pull(lo+i, x, dst[i])
	}
}

// Forward does x_i += Σ_j m_ij x_j for i from lo up to hi−1.
func (m *Matrix) Forward(lo, hi int, x []Row) { m.AddProduct(lo, x[lo:hi], x) }

// Backward does x_i += Σ_j m_ij x_j for i from hi−1 down to lo.
func (m *Matrix) Backward(lo, hi int, x []Row) {
	if assembly && lo < hi {
		backwardAVX2(hi-lo, &m.Start[hi-1], &m.Index[0], m.weights(), &x[0], &x[hi-1])
		return
	}
	for i := hi - 1; i >= lo; i-- {
		x[i] = m.pull(i, x, x[i])
	}
}

// Differences does dst_i += Σ_j m_ij (x_i − x_j), which unlike a diagonal minus a sum
// loses no digits when the x are nearly equal.
func (m *Matrix) Differences(lo, hi int, dst, x []Row) {
	if assembly && lo < hi {
		differencesAVX2(hi-lo, &m.Start[lo], &m.Index[0], m.weights(), &x[0], &x[lo], &dst[lo:hi][0])
		return
	}
	for i := lo; i < hi; i++ {
		sum, own := &dst[i], &x[i]
		for p := m.Start[i]; p < m.Start[i+1]; p++ {
			w, other := m.At(p), &x[m.Index[p]]
			for l := range Width {
				sum[l] += w * (own[l] - other[l])
			}
		}
	}
}

// AddExactly does high + low += m x, on the rows from lo that high and low hold, as if
// with twice the digits (Ogita, Rump and Oishi, 2005).
func (m *Matrix) AddExactly(lo int, high, low, x []Row) {
	if n := len(high); assembly && n > 0 {
		addExactlyAVX2(n, &m.Start[lo : lo+n][0], &m.Index[0], m.weights(), &x[0], &high[0], &low[:n][0])
		return
	}
	for i := range high {
		sum, lost := &high[i], &low[i]
		for p := m.Start[lo+i]; p < m.Start[lo+i+1]; p++ {
			w := m.At(p)
			for l, value := range &x[m.Index[p]] {
				next := sum[l] + float64(w*value) // the conversion forbids fusing
				taken := next - sum[l]
				lost[l] += math.FMA(w, value, -taken) + (sum[l] - (next - taken))
				sum[l] = next
			}
		}
	}
}
