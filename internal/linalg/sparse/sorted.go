package sparse

import (
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// SortedBlock is how many rows a [Sorted] matrix sorts together.
const SortedBlock = 1 << 10

// Sorted is a matrix for many products. Within each block its rows go by length, so that the
// processor can foresee where each ends.
type Sorted struct {
	Matrix
	Was, Now []int32 // by row: the one that it was, and the reverse
}

// Sorted returns a copy of the matrix.
func (m *Matrix) Sorted() *Sorted {
	const longest = 64 // of a row whose end costs a noticeable share of it
	n := m.Rows()
	s := &Sorted{Matrix{Start: slices.Clone(m.Start), Index: hugepage.Make[int32](len(m.Index) + lanes.Margin)}, make([]int32, n), make([]int32, n)}
	if m.Weight != nil {
		s.Weight = hugepage.Make[float64](len(s.Index))
	}
	parallel.Blocks(n, SortedBlock, func(lo, hi int) {
		at := m.Start[lo]
		for i, row := range (&Matrix{Start: m.Start[lo : hi+1]}).RowsByLength(longest) {
			row += int32(lo)
			if s.Was[lo+i], s.Now[row], s.Start[lo+i] = row, int32(lo+i), at; m.Weight != nil {
				copy(s.Weight[at:], m.Weight[m.Start[row]:m.Start[row+1]])
			}
			at += int32(copy(s.Index[at:], m.Row(int(row))))
		}
	})
	return s
}

// Lanes returns the rows as the kernels of that package take them, with a margin at the end.
func (s *Sorted) Lanes() *lanes.Matrix { return (*lanes.Matrix)(&s.Matrix) }

// Products sets dst to the product with x, on the rows of the block from lo to hi−1.
func (s *Sorted) Products(dst, x []float64, lo, hi int) {
	const together = 64
	for i := lo; i < hi; i++ {
		if i%together == 0 {
			hugepage.Fetch(x, s.Index[s.Start[i]:s.Start[min(i+together, hi)]])
		}
		if s.Weight != nil {
			dst[s.Was[i]] = s.RowProduct(i, x)
			continue
		}
		row, even, odd := s.Row(i), 0.0, 0.0
		for ; len(row) >= 4; row = row[4:] {
			even, odd = even+(x[row[0]]+x[row[1]]), odd+(x[row[2]]+x[row[3]])
		}
		for _, j := range row {
			even += x[j]
		}
		dst[s.Was[i]] = even + odd
	}
}
