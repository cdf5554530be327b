package direct

import (
	"slices"

	"github.com/netsway/netsway/internal/linalg/direct/frontal"
	"github.com/netsway/netsway/internal/linalg/direct/order"
	"github.com/netsway/netsway/internal/parallel"
	"github.com/netsway/netsway/internal/sparse"
)

// fringe records the elimination of the nodes of low degree, one at a time.
//
// Every edge, given or created, has a slot in one array of weights. Edge e of
// neighbour has slot e if the graph is symmetric. Otherwise slot 2e leads out of the
// eliminated node and slot 2e + 1 into it. The edges of the core follow.
type fringe struct {
	flip      int32   // slot xor flip is the reverse arc's slot
	nodes     []int32 // in order of elimination
	rank      []int32 // place of each node in nodes, or len(nodes) + its place in the core
	start     []int32 // nodes[s] was joined to neighbour[start[s]:start[s+1]]
	neighbour []int32
	pairs     []int32 // for each step, and each j < i, the slot from its neighbour i to j
	pairCount int
}

func (f *fringe) cost() order.Cost {
	edges := len(f.neighbour)
	return order.Cost{Flops: float64(2*f.pairCount + edges), Entries: float64(edges + len(f.nodes))}
}

// slot returns the slot of the arc from u to v, which must be in the filled graph.
func (f *fringe) slot(core *frontal.Graph, u, v int32) int32 {
	step, other, side := f.rank[u], v, int32(0)
	if rank := f.rank[v]; rank < step {
		step, other, side = rank, u, f.flip
	}
	if first := int32(len(f.nodes)); step >= first {
		row := f.rank[u] - first
		at, _ := slices.BinarySearch(core.Pattern.Row(int(row)), f.rank[v]-first)
		return core.Slot[int(core.Pattern.Start[row])+at]
	}
	edge := f.start[step]
	for f.neighbour[edge] != other {
		edge++
	}
	return edge<<(f.flip&1) | side
}

// findPairs finds the slots that each step adds to.
func (f *fringe) findPairs(core *frontal.Graph) {
	pairs := make([]int32, 0, f.pairCount)
	for step := range f.nodes {
		around := f.neighbour[f.start[step]:f.start[step+1]]
		for i, u := range around {
			for _, v := range around[:i] {
				pairs = append(pairs, f.slot(core, u, v))
			}
		}
	}
	f.pairs = pairs
}

func (f *fringe) slotCount(core *frontal.Graph) int {
	return (len(f.neighbour) + len(core.Slot)/2) << f.flip
}

// load returns the entries of w by slot.
func (f *fringe) load(core *frontal.Graph, w *sparse.Matrix) []float64 {
	weights := make([]float64, f.slotCount(core))
	first := int32(len(f.nodes))
	parallel.Blocks(w.Rows(), 1<<13, func(lo, hi int) {
		for u := int32(lo); u < int32(hi); u++ {
			rank, at := f.rank[u], int32(0)
			if rank >= first {
				at = core.Pattern.Start[rank-first]
			}
			for p := w.Start[u]; p < w.Start[u+1]; p++ {
				v := w.Index[p]
				switch other := f.rank[v]; {
				case other < rank && f.flip == 0: // the slot is filled from v's row
				case min(rank, other) < first:
					weights[f.slot(core, u, v)] = w.At(p)
				default: // both rows are sorted
					for core.Pattern.Index[at] != other-first {
						at++
					}
					weights[core.Slot[at]] = w.At(p)
				}
			}
		}
	})
	return weights
}

// fringeFactor is the fringe's part of M = (I − L) D (I − U).
type fringeFactor struct {
	*fringe
	weights    []float64 // U on arcs out of an eliminated node, and L on arcs into it
	reciprocal []float64 // 1/D, by step
}

// eliminate turns the fringe's weights into the factor, and leaves the core's weights
// and anchors as its Schur complement. Removing v, of pivot d = anchor_v + Σ_j W_vj,
// adds W_iv W_vj / d to W_ij and W_iv anchor_v / d to anchor_i.
func (f *fringe) eliminate(weights, anchor []float64) (fringeFactor, error) {
	reciprocal := make([]float64, len(f.nodes))
	flip, pairs := int(f.flip&1), f.pairs
	for step, v := range f.nodes {
		around := f.neighbour[f.start[step]:f.start[step+1]]
		own := weights[int(f.start[step])<<flip:]
		held := anchor[v]
		pivot := held
		for i := range around {
			pivot += own[i<<flip]
		}
		if !frontal.ValidPivot(pivot) {
			return fringeFactor{}, frontal.ErrPivot
		}
		// Multiplying by the reciprocal would bias the rounding, which adds up along a path.
		reciprocal[step], held = 1/pivot, held/pivot
		for i, u := range around {
			out, in := own[i<<flip], own[i<<flip|flip]
			for j, slot := range pairs[:i] { // the weights of j are already divided by d
				weights[slot] += in * own[j<<flip]
				if flip != 0 {
					weights[slot^1] += own[2*j+1] * out
				}
			}
			pairs = pairs[i:]
			anchor[u] += in * held
			own[i<<flip], own[i<<flip|flip] = out/pivot, in/pivot
		}
	}
	return fringeFactor{f, weights, reciprocal}, nil
}

// forward applies (I − L)⁻¹ for side 0, or (I − U)⁻ᵀ for side 1.
func (f *fringeFactor) forward(x []float64, side int) {
	flip := int(f.flip & 1)
	start, neighbour, weights, side := f.start, f.neighbour, f.weights, (1-side)&flip
	for step, v := range f.nodes {
		if value := x[v]; value != 0 {
			for e, end := int(start[step]), int(start[step+1]); e < end; e++ {
				x[neighbour[e]] += weights[e<<flip|side] * value
			}
		}
	}
}

// backward applies (I − U)⁻¹ D⁻¹ for side 0, or (I − L)⁻ᵀ D⁻¹ for side 1.
func (f *fringeFactor) backward(x []float64, side int) {
	flip := int(f.flip & 1)
	neighbour, weights, side := f.neighbour, f.weights, side&flip
	e := len(neighbour) - 1
	for step, v := range slices.Backward(f.nodes) {
		sum := x[v] * f.reciprocal[step]
		for first := int(f.start[step]); e >= first; e-- {
			sum += weights[e<<flip|side] * x[neighbour[e]]
		}
		x[v] = sum
	}
}

// invert extends Z = M⁻¹ from the core to the fringe, on the diagonal and by slot:
//
//	Z_vj = Σ_i U_vi Z_ij,   Z_iv = Σ_j Z_ij L_jv,   Z_vv = 1/d + Σ_i U_vi Z_iv.
func (f *fringeFactor) invert(z, diagonal []float64) {
	flip, end := int(f.flip&1), len(f.pairs)
	for step, v := range slices.Backward(f.nodes) {
		around := f.neighbour[f.start[step]:f.start[step+1]]
		first := int(f.start[step]) << flip
		own, result := f.weights[first:], z[first:]
		end -= len(around) * (len(around) - 1) / 2
		pairs := f.pairs[end:]
		for side := range flip + 1 {
			pairs := pairs
			for i, u := range around {
				weight := own[i<<flip|side]
				sum := weight * diagonal[u]
				for j, slot := range pairs[:i] {
					result[j<<flip|side] += weight * z[int(slot)^side]
					sum += own[j<<flip|side] * z[int(slot)^side^flip]
				}
				result[i<<flip|side] = sum
				pairs = pairs[i:]
			}
		}
		sum := f.reciprocal[step]
		for i := range around {
			sum += own[i<<flip] * result[i<<flip|flip]
		}
		diagonal[v] = sum
	}
}
