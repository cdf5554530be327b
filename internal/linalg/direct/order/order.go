// Package order chooses the order in which to eliminate the nodes of a graph, so
// that the factor stays sparse. A graph is the symmetric pattern of a sparse.Matrix.
package order

import "errors"

// ErrTooDense reports that the factor would cost more than its budget.
var ErrTooDense = errors.New("the sparse factor would be too dense")

// Cost is the work and the storage of a symmetric factor, or of a part of one.
type Cost struct{ Flops, Entries float64 }

// BlockCost is the cost of eliminating pivots nodes that are joined to each other
// and to border more: Σ c² flops and Σ (c + 1) entries over columns of c entries.
func BlockCost(pivots, border int) Cost {
	k, m := float64(pivots), float64(border)
	return Cost{
		Flops:   k*m*m + k*(k-1)*m + k*(k-1)*(2*k-1)/6,
		Entries: k*m + k*(k+1)/2,
	}
}

// Plus returns the sum of two costs.
func (c Cost) Plus(d Cost) Cost { return Cost{c.Flops + d.Flops, c.Entries + d.Entries} }

// Exceeds reports whether either part of c is over the budget.
func (c Cost) Exceeds(budget Cost) bool { return c.Flops > budget.Flops || c.Entries > budget.Entries }

// Ordering lists nodes in their order of elimination, cut into groups that are
// best eliminated together as one dense block.
type Ordering struct {
	Nodes []int32
	Ends  []int32 // group g is Nodes[Ends[g-1]:Ends[g]]
}

func (o *Ordering) endGroup() { o.Ends = append(o.Ends, int32(len(o.Nodes))) }
