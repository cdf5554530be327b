package direct

import (
	"math/bits"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/direct/frontal"
	"github.com/netsway/netsway/internal/linalg/direct/order"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// fringe records the elimination of the nodes of low degree, one at a time.
//
// Every edge, given or created, has a slot in one array of weights. Edge e of
// neighbour has slot e if the graph is symmetric. Otherwise slot 2e leads out of the
// eliminated node and slot 2e + 1 into it. The edges of the core follow.
type fringe struct {
	steps
	regions []span  // which touch disjoint sets of nodes, so they can run side by side
	rest    span    // which follows them
	flip    int32   // slot xor flip is the reverse arc's slot
	rank    []int32 // place of each node in nodes, or len(nodes) + its place in the core
	pairs   []int32 // for each step, and each j < i, the slot from its neighbour i to j
}

// steps is a sequence of eliminations.
type steps struct {
	nodes     []int32
	start     []int32 // nodes[s] was joined to neighbour[start[s]:start[s+1]]
	neighbour []int32
	pairCount int // of neighbours of the same step
}

// span is a range of steps, and the range of their pairs.
type span struct{ first, end, firstPair, endPair int }

func newSteps(nodes, edges int) steps {
	return steps{
		nodes:     hugepage.Uncleared[int32](nodes)[:0],
		start:     append(hugepage.Uncleared[int32](nodes + 1)[:0], 0),
		neighbour: hugepage.Uncleared[int32](edges)[:0],
	}
}

// extend appends more steps, and returns where they went.
func (s *steps) extend(more *steps) span {
	at := span{len(s.nodes), len(s.nodes) + len(more.nodes), s.pairCount, s.pairCount + more.pairCount}
	for _, end := range more.start[1:] {
		s.start = append(s.start, int32(len(s.neighbour))+end)
	}
	s.nodes, s.neighbour = append(s.nodes, more.nodes...), append(s.neighbour, more.neighbour...)
	s.pairCount = at.endPair
	return at
}

func (f *fringe) eachRegion(do func(span)) {
	if len(f.regions) > 0 {
		parallel.Each(len(f.regions), func(i int) { do(f.regions[i]) })
	}
}

func (f *fringe) cost() order.Cost {
	edges := len(f.neighbour)
	return order.Cost{Flops: float64(2*f.pairCount + edges), Entries: float64(edges + len(f.nodes))}
}

// slot returns the slot of the arc from u to v, which must be in the filled graph.
// Its searches are written so that they compile without unpredictable branches.
func (f *fringe) slot(core *frontal.Graph, u, v int32) int32 {
	rankU, rankV, first := f.rank[u], f.rank[v], int32(len(f.nodes))
	if min(rankU, rankV) >= first {
		at := int(core.Pattern.Start[rankU-first])
		for count := int(core.Pattern.Start[rankU-first+1]) - at; count > 1; count -= count / 2 {
			at += count / 2 * oneIf(core.Pattern.Index[at+count/2] <= rankV-first)
		}
		return core.Slot[at]
	}
	reverse := int32(oneIf(rankV < rankU))
	edge, other := f.start[min(rankU, rankV)], v+(u-v)*reverse
	around := (*[thinDegree]int32)(f.neighbour[edge:][:thinDegree]) // there is room past the end
	matches := oneIf(around[0] == other) | oneIf(around[1] == other)<<1 | oneIf(around[2] == other)<<2 |
		oneIf(around[3] == other)<<3 | oneIf(around[4] == other)<<4 | 1<<(thinDegree-1)
	return (edge+int32(bits.TrailingZeros(uint(matches))))<<(f.flip&1) | reverse&f.flip
}

func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// findAllPairs fills in pairs.
func (f *fringe) findAllPairs(core *frontal.Graph) {
	f.pairs = hugepage.Uncleared[int32](f.pairCount)
	f.eachRegion(func(s span) { f.findPairs(core, s) })
	f.findPairs(core, f.rest)
}

// findPairs finds the slots that each step of a span adds to.
func (f *fringe) findPairs(core *frontal.Graph, s span) {
	pairs := f.pairs[s.firstPair:s.endPair]
	for step := s.first; step < s.end; step++ {
		around := f.neighbour[f.start[step]:f.start[step+1]]
		for i, u := range around {
			for j, v := range around[:i] {
				pairs[j] = f.slot(core, u, v)
			}
			pairs = pairs[i:]
		}
	}
}

// load returns the entries of w by slot.
func (f *fringe) load(core *frontal.Graph, w *sparse.Matrix) []float64 {
	weights := hugepage.Make[float64]((len(f.neighbour) + len(core.Slot)/2) << f.flip)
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
