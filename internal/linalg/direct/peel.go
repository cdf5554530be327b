package direct

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/sparse"
)

const (
	// thinDegree is the most neighbours that a node may have when it is peeled.
	thinDegree = 6
	// hubDegree is the degree past which a node's list is too long to keep up to date.
	hubDegree = 48
)

// peeler eliminates nodes of low degree from an explicit graph, adding the edges
// that this creates. At such degrees that is much cheaper than keeping cliques.
type peeler struct {
	*fringe
	graph   *sparse.Matrix
	lists   []neighbourList
	pool    []int32
	hubArcs [][2]int32 // from a hub to a neighbour that its list may lack
	pending []int32    // nodes whose degree has fallen to the limit
}

// neighbourList is pool[start:start+degree], with space up to start+room. A hub's
// list is frozen, and if the node was a hub from the start, it is its row of the graph.
type neighbourList struct {
	start        int32
	degree, room uint8
	state        nodeState
}

type nodeState uint8

const (
	ordinary nodeState = iota
	hub
	peeled
)

// peel eliminates the fringe of g, lowest degrees first.
func peel(ctx context.Context, g *sparse.Matrix, sides int) (*peeler, error) {
	p := newPeeler(g, sides)
	left := make([]int32, 0, g.Rows()/2)
	for v := range int32(g.Rows()) {
		if !p.eliminateFrom(v, 2) {
			left = append(left, v)
		}
	}
	for limit := uint8(3); limit <= thinDegree; limit++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		left = slices.DeleteFunc(left, func(v int32) bool { return p.eliminateFrom(v, limit) })
	}
	return p, nil
}

func newPeeler(g *sparse.Matrix, sides int) *peeler {
	n := g.Rows()
	p := &peeler{graph: g, lists: make([]neighbourList, n)}
	size := 0
	for v := range p.lists {
		degree := len(g.Row(v))
		if degree > hubDegree {
			p.lists[v].state = hub
			continue
		}
		p.lists[v] = neighbourList{start: int32(size), degree: uint8(degree), room: uint8(degree)}
		size += degree
	}
	p.pool = make([]int32, size, 4*size)
	if size == len(g.Index) {
		copy(p.pool, g.Index)
	} else {
		for v := range int32(n) {
			copy(p.neighbours(v), g.Row(int(v)))
		}
	}
	p.fringe = &fringe{
		flip:      int32(sides - 1),
		rank:      make([]int32, n),
		nodes:     make([]int32, 0, n),
		start:     make([]int32, 1, n+1),
		neighbour: make([]int32, 0, min(thinDegree*n, size+n)),
	}
	return p
}

func (p *peeler) neighbours(v int32) []int32 {
	list := p.lists[v]
	return p.pool[list.start:][:list.degree]
}

// eliminateFrom peels v if its degree is within the limit, and then every node
// whose degree falls below it as a result. It reports whether v is gone.
func (p *peeler) eliminateFrom(v int32, limit uint8) bool {
	if list := p.lists[v]; list.state != ordinary || list.degree > limit {
		return list.state == peeled
	}
	p.eliminate(v, limit)
	for len(p.pending) > 0 {
		last := len(p.pending) - 1
		u := p.pending[last]
		p.pending = p.pending[:last]
		if list := p.lists[u]; list.state == ordinary && list.degree <= limit {
			p.eliminate(u, limit)
		}
	}
	return true
}

func (p *peeler) eliminate(v int32, limit uint8) {
	around := p.neighbours(v)
	p.lists[v].state = peeled
	p.rank[v] = int32(len(p.nodes))
	p.nodes = append(p.nodes, v)
	for _, u := range around {
		p.neighbour = append(p.neighbour, u)
		list := &p.lists[u]
		if list.state == ordinary {
			p.join(u, v, around)
		}
		if list.state == hub {
			for _, other := range around {
				if other != u {
					p.hubArcs = append(p.hubArcs, [2]int32{u, other})
				}
			}
		} else if list.degree < limit {
			p.pending = append(p.pending, u)
		}
	}
	p.start = append(p.start, int32(len(p.neighbour)))
	p.pairCount += len(around) * (len(around) - 1) / 2
}

// join replaces v by its other neighbours in the list of u, or else makes u a hub.
func (p *peeler) join(u, v int32, around []int32) {
	list := &p.lists[u]
	if int(list.degree)+len(around)-2 > hubDegree {
		list.state = hub
		return
	}
	own := p.neighbours(u)
	last := len(own) - 1
	own[slices.Index(own, v)] = own[last]
	own = own[:last]
	list.degree--
	for _, other := range around {
		if other == u || slices.Contains(own, other) {
			continue
		}
		if list.degree == list.room {
			start := len(p.pool)
			list.room = 2*list.room + 2
			p.pool = slices.Grow(p.pool, int(list.room))[:start+int(list.room)]
			copy(p.pool[start:], p.neighbours(u))
			list.start = int32(start)
		}
		p.pool[list.start+int32(list.degree)] = other
		list.degree++
	}
}
