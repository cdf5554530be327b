package linalg

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// oriented is M or Mᵀ on one strong component, renumbered and scaled for [bicgstab]. The
// pivots D are those of an incomplete LU factor that changes only the diagonal. The scaled
// matrix is D⁻¹M or MᵀD⁻¹, so that its residuals are opinions or flows, and it splits as
//
//	(I − L) + (I − U) − diag μ.
type oriented struct {
	transposed   bool
	order        []int32   // the node in each row
	inverse      []float64 // of the pivots
	lower, upper lanes.Matrix
	overlap      []lanes.Pivot[float64] // μ

	exact    [3]lanes.Matrix // add up to −M or −Mᵀ, unscaled and unrounded
	rounding float64         // of a scaled residual, per unit of the scaled solution
}

// newOriented takes W and Wᵀ, the first of them the one whose rows it is to have.
func newOriented(w, reverse *sparse.Matrix, anchor []float64, order []int32, transposed bool) *oriented {
	n := len(order)
	m := &oriented{transposed: transposed, order: order, inverse: Vector(n), overlap: hugepage.Make[lanes.Pivot[float64]](n)}
	rows, below, above := make([]int32, n), make([]int32, n+1), make([]int32, n+1)
	for i, v := range order {
		rows[v] = int32(i)
	}
	for v, i := range rows {
		for _, u := range w.Row(v) {
			below[i+1] -= (rows[u] - i) >> 31
		}
		above[i+1] = int32(len(w.Row(v))) - below[i+1]
	}
	lower, upper := newLanesMatrix(below, true), newLanesMatrix(above, true)
	own, out := newLanesMatrix(slices.Repeat([]int32{2}, n+1), true), w
	if transposed {
		out = reverse
	}
	back := make([]float64, n) // by node, its weight towards the current row
	for i, v := range order {
		diagonal, rest := sumExactly(anchor[v], out.Weight[out.Start[v]:out.Start[v+1]])
		index, weight := own.Row(i)
		index[0], index[1], weight[0], weight[1] = int32(i), int32(i), -diagonal, -rest
		for p := reverse.Start[v]; p < reverse.Start[v+1]; p++ {
			back[reverse.Index[p]] = reverse.Weight[p]
		}
		// The pivot is M_ii − Σ_{j<i} M_ij M_ji / pivot_j, which is positive but for rounding.
		pivot, next, sides := diagonal, [2]int32{upper.Start[i], lower.Start[i]}, [2]*lanes.Matrix{&upper, &lower}
		for p := w.Start[v]; p < w.Start[v+1]; p++ {
			u := w.Index[p]
			side := uint32(rows[u]-int32(i)) >> 31
			sides[side].Index[next[side]], sides[side].Weight[next[side]] = rows[u], w.Weight[p]
			next[side]++
			pivot -= w.Weight[p] * m.inverse[rows[u]] * back[u]
		}
		for _, u := range reverse.Row(int(v)) {
			back[u] = 0
		}
		m.inverse[i] = 1 / max(pivot, 1e-12*diagonal)
		m.overlap[i] = lanes.Pivot[float64]{Inverse: 1, Overlap: 2 - diagonal*m.inverse[i]}
		terms := 0x1p-52 * float64(len(w.Row(int(v)))+len(reverse.Row(int(v)))+3)
		m.rounding = max(m.rounding, terms*terms*diagonal*m.inverse[i])
	}
	m.exact, m.lower, m.upper = [3]lanes.Matrix{lower, upper, own}, m.scaled(lower), m.scaled(upper)
	return m
}

func (m *oriented) scaled(part lanes.Matrix) lanes.Matrix {
	scaled := Vector(len(part.Weight))
	for i := range m.order {
		for p := part.Start[i]; p < part.Start[i+1]; p++ {
			if m.transposed {
				scaled[p] = part.Weight[p] * m.inverse[part.Index[p]]
			} else {
				scaled[p] = part.Weight[p] * m.inverse[i]
			}
		}
	}
	part.Weight = scaled
	return part
}

// leavesFirst puts each node before the one that it most likely walks to, in a tree of such
// steps. The incomplete factor is then exact on one-way chains and on two-way trees, and
// so nearly exact on the clusters that walks are slow to leave.
func leavesFirst(sys System, reverse *sparse.Matrix) (order []int32) {
	scale := sys.Diagonal()
	for v, diagonal := range scale {
		scale[v] = 1 / diagonal
	}
	growth := newGrowth(len(scale))
	makeOffers := func(v int32) {
		for p := reverse.Start[v]; p < reverse.Start[v+1]; p++ {
			u := reverse.Index[p]
			if class := classOf(reverse.Weight[p] * scale[u]); class > growth.class[u] {
				growth.offer(class, offer{branch: branch{u, v}})
			}
		}
	}
	for _, root := range slices.Backward(reverse.RowsByLength(1 << 12)) {
		if growth.class[root] != joined {
			growth.offer(classOf(1), offer{branch: branch{node: root}})
			growth.run(reverse, makeOffers)
		}
	}
	for _, b := range slices.Backward(growth.branches) {
		order = append(order, b.node)
	}
	return order
}

// strip is few enough rows that a few vectors' worth stay in the first-level cache.
const strip = 128

func (m *oriented) eachStrip(do func(lo, hi int)) {
	for lo := 0; lo < len(m.order); lo += strip {
		do(lo, min(lo+strip, len(m.order)))
	}
}

// subtractProduct takes M x or Mᵀx from r, and rounds only the result.
func (m *oriented) subtractProduct(r, x []lanes.Row) {
	var low [strip]lanes.Row
	m.eachStrip(func(lo, hi int) {
		clear(low[:])
		for i := range m.exact {
			m.exact[i].AddExactly(lo, r[lo:hi], low[:], x)
		}
		lanes.Mix(r[lo:hi], &ones, low[:], &ones)
	})
}

// addSizes extends the norm that suits the scaled matrix: the largest opinion, or the sum of flows.
func (m *oriented) addSizes(size *lanes.Row, x []lanes.Row) {
	sum, most := lanes.Sizes(x)
	for l := range size {
		if m.transposed || math.IsNaN(sum[l]) {
			size[l] += sum[l]
		} else {
			size[l] = max(size[l], most[l])
		}
	}
}

func (m *oriented) size(x []lanes.Row) (size lanes.Row) {
	m.eachStrip(func(lo, hi int) { m.addSizes(&size, x[lo:hi]) })
	return size
}
