package linalg

import (
	"math"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// growth grows a spanning tree by Prim's method, but breadth first among ties within a
// factor of 2. So a strong tie is never bypassed by much weaker ones, and yet paths are short.
type growth struct {
	tree
	class  []uint16 // by node, of its best offer
	queues []queue  // by class
	top    uint16
}

type offer struct {
	branch
	resistance float64
}

type queue struct {
	offers  []offer
	fetched int // how many of them have their rows in the cache
}

const joined = math.MaxUint16 // in place of a class

func newGrowth(nodes int) *growth {
	t := tree{branches: hugepage.Uncleared[branch](nodes)[:0], resistances: Uncleared(nodes)[:0]}
	return &growth{tree: t, class: hugepage.Make[uint16](nodes), queues: make([]queue, 1<<11+1)}
}

func classOf(strength float64) uint16 { return uint16(math.Float64bits(strength)<<1>>53) + 1 }

// offer takes a branch of a higher class than its node has had.
func (g *growth) offer(class uint16, b offer) {
	q := &g.queues[class]
	if len(q.offers) == cap(q.offers) { // append would grow it by too little
		q.offers = append(make([]offer, 0, 2*len(q.offers)+fetched), q.offers...)
	}
	q.offers, g.class[b.node], g.top = append(q.offers, b), class, max(g.top, class)
}

// run joins nodes until no offer is left. Each then makes the offers along its row of w.
func (g *growth) run(w *sparse.Matrix, makeOffers func(v int32)) {
	for g.top > 0 {
		q := &g.queues[g.top]
		if len(q.offers) == 0 {
			g.top--
			continue
		}
		if q.fetched == 0 && len(q.offers) >= fetched && len(w.Index) > 0 {
			var starts [fetched]int32
			for i, b := range q.offers[:fetched] {
				starts[i] = min(w.Start[b.node], int32(len(w.Index)-1))
			}
			hugepage.Fetch(w.Index, starts[:])
			hugepage.Fetch(w.Weight, starts[:])
			q.fetched = fetched
		}
		b := q.offers[0]
		q.offers, q.fetched = q.offers[1:], max(0, q.fetched-1)
		if g.class[b.node] != joined {
			g.class[b.node], g.branches, g.resistances = joined, append(g.branches, b.branch), append(g.resistances, b.resistance)
			makeOffers(b.node)
		}
	}
}
