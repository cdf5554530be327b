package store

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// FromRows is [FromArrays] for the entries of a matrix that is compressed by rows: those of
// row u are from start[u] to start[u+1], and a.Rows is unused. If no rule would change an
// entry, the graph keeps the arrays themselves, which must then stay as they are.
func FromRows(start []int32, a Arrays, options Options) (*Graph, []*message.Message, error) {
	if len(start) != a.Nodes+1 || a.Nodes < 0 || start[0] != 0 || int(start[a.Nodes]) != len(a.Columns) || !slices.IsSorted(start) {
		return nil, nil, message.New("array-lengths", "the starts of the rows do not fit %d nodes and %d entries", a.Nodes, len(a.Columns)).
			Try("give one start for each row, rising from 0, and then the number of entries")
	}
	m := &sparse.Matrix{Start: start, Index: a.Columns, Weight: a.Weights}
	options.Default = Entry
	if a.IDs == nil && a.Nodes <= MaxNodes && options == (Options{Default: Entry}) && isPlain(m) {
		g := &Graph{weighted: m.Weight != nil, ids: idList{numbers: hugepage.Make[int64](a.Nodes)}}
		for v := range g.ids.numbers {
			g.ids.numbers[v] = int64(v)
		}
		g.setMatrix(m, isSymmetric(m))
		g.directed = !g.symmetric
		return g, nil, g.checkSums()
	}
	a.Rows = RowsOf(start)
	return FromArrays(a, options)
}

// RowsOf returns the row of each entry, given where the rows start.
func RowsOf(start []int32) []int32 {
	rows := make([]int32, start[len(start)-1])
	for u := range len(start) - 1 {
		for p := start[u]; p < start[u+1]; p++ {
			rows[p] = int32(u)
		}
	}
	return rows
}

// isPlain reports whether each row's columns rise, within the matrix and off its diagonal,
// and every weight is positive and finite.
func isPlain(m *sparse.Matrix) bool {
	odd := func(w float64) bool { return !(w > 0 && w <= math.MaxFloat64) }
	if m.Weight != nil && (len(m.Weight) != len(m.Index) || slices.ContainsFunc(m.Weight, odd)) {
		return false
	}
	var spoilt atomic.Bool
	parallel.Blocks(m.Rows(), rowBlock, func(lo, hi int) {
		for u := lo; u < hi; u++ {
			last := int32(-1)
			for _, v := range m.Row(u) {
				if v <= last || int(v) >= m.Rows() || int(v) == u {
					spoilt.Store(true)
				}
				last = v
			}
		}
	})
	return !spoilt.Load()
}

// isSymmetric takes a plain matrix. As the rows are walked in order, column v's entries come in
// the order of their mirrors in row v, so none needs a search. Those below the diagonal are
// enough: they must use up each row's entries above it, and run no further.
func isSymmetric(m *sparse.Matrix) bool {
	next := hugepage.Make[int32](m.Rows())
	mirrors := make([][2]int32, 0, 256) // checked in bulk, so that their cache misses overlap
	match := func() bool {
		for _, pair := range mirrors {
			if q := pair[1]; int(q) >= len(m.Index) || m.Index[q] != pair[0] {
				return false
			}
		}
		mirrors = mirrors[:0]
		return true
	}
	for u := range int32(m.Rows()) {
		p := m.Start[u]
		for end := m.Start[u+1]; p < end && m.Index[p] < u; p++ {
			q := next[m.Index[p]]
			if m.Weight != nil && (int(q) >= len(m.Weight) || m.Weight[q] != m.Weight[p]) {
				return false
			}
			next[m.Index[p]], mirrors = q+1, append(mirrors, [2]int32{u, q})
		}
		next[u] = p
		if len(mirrors) >= 200 && !match() {
			return false
		}
	}
	return match() && slices.Equal(next, m.Start[1:])
}
