package outcome

import (
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
)

// diagonalDrop is how far the first terms of an update lower each G_vv. With K = LU, term j lowers it by
//
//	(G P U⁻¹)_vj (L⁻¹ Qᵀ G)_jv,
//
// which no later term changes. So as a plan grows, only its new terms take a pass.
type diagonalDrop struct {
	terms []term
	nodes []int
	drop  []float64
}

// diagonalDrop returns that of all the terms, which the next call may overwrite.
func (u *update) diagonalDrop() []float64 {
	known := &u.base.lastDrop
	if known.drop == nil {
		known.drop = linalg.Vector(len(u.base.x))
	} else if !list.IsPrefix(known.terms, u.terms) || !list.IsPrefix(known.nodes, u.nodes) {
		known.terms = nil
		clear(known.drop)
	}
	mutual := u.base.model.Symmetric && !slices.ContainsFunc(u.terms, func(t term) bool { return t.v >= 0 && t.back != 1 })
	var columns, rows, ofColumns, ofRows [][]float64
	for _, c := range u.columns {
		columns, rows = append(columns, c.Down), append(rows, c.Across)
	}
	first, rank := len(known.terms), len(u.terms)
	for j := first; j < rank; j++ {
		ofColumns, ofRows = append(ofColumns, u.eliminated(j, false)), append(ofRows, u.eliminated(j, true))
	}
	const strip = 256 // of every vector stays in the cache
	parallel.Blocks(len(known.drop), block, func(start, end int) {
		var down, across [strip]float64
		for lo := start; lo < end; lo += strip {
			size := min(strip, end-lo)
			for i := range ofRows {
				row, column := across[:size], across[:size]
				if linalg.Combine(row, ofRows[i], rows, lo); !mutual {
					column = down[:size]
					linalg.Combine(column, ofColumns[i], columns, lo)
				}
				linalg.AddProducts(known.drop[lo:], 1/u.lu[(first+i)*(rank+1)], column, row)
			}
		}
	})
	known.terms, known.nodes = u.terms, u.nodes
	return known.drop
}

// eliminated returns column j of P U⁻¹ times its pivot, or else of Q L⁻ᵀ, by place in nodes and without the last zeros.
func (u *update) eliminated(j int, byQ bool) []float64 {
	rank := len(u.terms)
	x := make([]float64, rank)
	x[j] = 1
	for i := j - 1; i >= 0; i-- {
		for k := i + 1; k <= j; k++ {
			if byQ {
				x[i] -= u.lu[k*rank+i] * x[k]
			} else {
				x[i] -= u.lu[i*rank+k] * x[k] / u.lu[i*rank+i]
			}
		}
	}
	weights := u.spread(x, byQ)
	for len(weights) > 0 && weights[len(weights)-1] == 0 {
		weights = weights[:len(weights)-1]
	}
	return weights
}
