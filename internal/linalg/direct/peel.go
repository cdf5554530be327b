package direct

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

const (
	// thinDegree is the most neighbours that a node may have when it is peeled.
	// The search in fringe.slot is written out for this many.
	thinDegree = 6
	// hubDegree is the degree past which a node's list is too long to keep up to date.
	hubDegree = 48

	held        = 128      // added to the degree of a node that is joined to another region
	hub, peeled = 254, 255 // in place of a degree

	regions       = 4
	leastInRegion = 4096
)

// peeler eliminates nodes of low degree from an explicit graph, adding the edges
// that this creates. At such degrees that is much cheaper than keeping cliques.
type peeler struct {
	// Shared between regions, each of which touches only its own nodes.
	graph  *sparse.Matrix
	degree []uint8
	lists  []neighbourList

	steps
	near    []uint8 // 1 on the node being eliminated and its neighbours
	pool    []int32
	hubArcs [][2]int32 // from a hub to a neighbour that its list may lack
	left    []int32    // nodes not peeled, as of the last sweep
	pending []int32    // nodes whose degree has changed to one within the limit
	batches [thinDegree + 1][]int32
}

// neighbourList is pool[start:start+length], with space up to start+room. A hub's
// list is frozen, and empty if the node was a hub from the start.
type neighbourList struct {
	start        int32
	length, room uint8
}

// peel eliminates the fringe of g. Where neighbours mostly have near numbers, it
// first peels the insides of a few ranges of nodes, which cannot affect each other.
func peel(ctx context.Context, g *sparse.Matrix, sides int) (*peeler, *fringe, error) {
	n := g.Rows()
	whole := peeler{graph: g, degree: make([]uint8, n), lists: hugepage.Make[neighbourList](n)}
	f := &fringe{flip: int32(sides - 1)}
	p := &whole
	if size := (n + regions - 1) / regions; size >= leastInRegion && mostlyLocal(g, size) {
		parts := parallel.Map(n, size, func(lo, hi int) *peeler {
			part := whole
			part.load(lo, hi)
			part.run(ctx)
			return &part
		})
		f.regions = p.takeOver(parts)
	} else {
		p.load(0, n)
	}
	f.rest.first, f.rest.firstPair = len(p.nodes), p.pairCount
	p.run(ctx)
	f.rest.end, f.rest.endPair = len(p.nodes), p.pairCount
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	f.steps, f.rank = p.steps, hugepage.Uncleared[int32](n)
	f.neighbour = slices.Grow(f.neighbour, thinDegree)
	for step, v := range p.nodes {
		f.rank[v] = int32(step)
	}
	for i, v := range p.left {
		f.rank[v] = int32(len(p.nodes) + i)
	}
	return p, f, nil
}

// reachesOut reports whether a sorted row has a node outside lo … hi−1.
func reachesOut(row []int32, lo, hi int) bool {
	return len(row) > 0 && (int(row[0]) < lo || int(row[len(row)-1]) >= hi)
}

// mostlyLocal reports whether most of a sample of nodes keep within their range of the given size.
func mostlyLocal(g *sparse.Matrix, size int) bool {
	const samples = 509
	outward := 0
	for i := range samples {
		v := g.Rows() / samples * i
		outward += oneIf(reachesOut(g.Row(v), v/size*size, v/size*size+size))
	}
	return outward < samples/4
}

// load prepares to peel the nodes lo … hi−1.
func (p *peeler) load(lo, hi int) {
	g, n := p.graph, hi-lo
	p.near, p.left = make([]uint8, g.Rows()), hugepage.Uncleared[int32](n)
	size := 0
	var ofDegree [hubDegree + 1]int
	for v := lo; v < hi; v++ {
		p.left[v-lo], p.degree[v] = int32(v), hub
		if row := g.Row(v); len(row) <= hubDegree {
			degree := uint8(len(row))
			p.degree[v] = degree + held*uint8(oneIf(reachesOut(row, lo, hi)))
			p.lists[v] = neighbourList{int32(size), degree, degree}
			size += len(row)
			ofDegree[degree]++
		}
	}
	thin := 0
	for degree := range p.batches {
		p.batches[degree] = make([]int32, 0, ofDegree[degree])
		thin += ofDegree[degree]
	}
	p.pool = hugepage.Uncleared[int32](size + 5*thin)[:size]
	if rows := g.Index[g.Start[lo]:g.Start[hi]]; size == len(rows) {
		copy(p.pool, rows)
	} else {
		for _, v := range p.left {
			copy(p.neighbours(v), g.Row(int(v)))
		}
	}
	p.pending = make([]int32, 0, thin/2)
	p.steps = newSteps(n, 3*thin)
}

// takeOver continues from where the parts stopped, and returns each part's steps.
func (p *peeler) takeOver(parts []*peeler) []span {
	var spans []span
	edges, left := 0, 0
	for _, part := range parts {
		edges, left = edges+len(part.neighbour), left+len(part.left)
	}
	p.near, p.steps = make([]uint8, len(p.lists)), newSteps(len(p.lists), edges+left)
	p.left, p.pool = make([]int32, 0, left), hugepage.Uncleared[int32](10 * left)[:0]
	for _, part := range parts {
		spans = append(spans, p.extend(&part.steps))
		p.hubArcs, p.left = append(p.hubArcs, part.hubArcs...), append(p.left, part.left...)
		for _, v := range part.left {
			list := &p.lists[v]
			p.pool = append(p.pool, part.neighbours(v)...)
			list.start, list.room = int32(len(p.pool)-int(list.length)), list.length
			if p.degree[v] != hub {
				p.degree[v] = list.length
			}
		}
	}
	return spans
}

// run peels the lowest degrees first. It takes nodes in batches of equal degree,
// which makes the branches of every later pass predictable.
func (p *peeler) run(ctx context.Context) {
	for limit := uint8(2); limit <= thinDegree && ctx.Err() == nil; limit++ {
		p.eliminateAll(ctx, p.left, limit)
		for len(p.pending) > 0 && ctx.Err() == nil {
			p.eliminateAll(ctx, p.pending, limit)
		}
		left, degree, kept := p.left, p.degree, 0
		for _, v := range left {
			left[kept] = v
			kept += oneIf(degree[v] != peeled)
		}
		p.left = left[:kept]
	}
}

func (p *peeler) neighbours(v int32) []int32 {
	list := p.lists[v]
	return p.pool[list.start:][:list.length]
}

// eliminateAll peels the candidates that are within the limit, unless their degree
// changes first, and starts a new list of pending nodes.
func (p *peeler) eliminateAll(ctx context.Context, candidates []int32, limit uint8) {
	for _, v := range candidates {
		if degree := p.degree[v]; degree <= limit {
			p.batches[degree] = append(p.batches[degree], v)
		}
	}
	p.pending = p.pending[:0]
	for degree := range limit + 1 {
		for i, v := range p.batches[degree] {
			if (i+1)%(1<<16) == 0 && ctx.Err() != nil {
				return
			}
			if p.degree[v] == degree {
				p.eliminate(v, limit)
			}
		}
		p.batches[degree] = p.batches[degree][:0]
	}
}

func (p *peeler) eliminate(v int32, limit uint8) {
	around, near := p.neighbours(v), p.near
	p.degree[v], near[v] = peeled, 1
	for _, u := range around {
		near[u] = 1
		p.neighbour = append(p.neighbour, u)
	}
	p.nodes, p.start = append(p.nodes, v), append(p.start, int32(len(p.neighbour)))
	p.pairCount += len(around) * (len(around) - 1) / 2

	for i, u := range around {
		before := p.degree[u]
		if int(before&^held)+len(around)-2 > hubDegree {
			p.joinHub(u, around)
			continue
		}
		after := p.join(around, i) | before&held
		p.degree[u] = after
		p.pending = append(p.pending, u)
		p.pending = p.pending[:len(p.pending)-(oneIf(after > limit)|oneIf(after == before))]
	}
	for _, u := range around {
		near[u] = 0
	}
}

// join gives around[i] the rest of around for neighbours, in place of the node being
// eliminated, and returns its new degree.
func (p *peeler) join(around []int32, i int) uint8 {
	list := &p.lists[around[i]]
	old := p.pool[list.start:][:list.length]
	if need := len(old) + len(around) - 2; need > int(list.room) {
		list.start, list.room = int32(len(p.pool)), uint8(2*need)
		p.pool = slices.Grow(p.pool, 2*need)[:len(p.pool)+2*need]
	}
	own := p.pool[list.start:]
	length := keepFar(own, old, p.near)
	// The last of around takes the place of around[i].
	last := len(around) - 1
	own = own[length:][:last]
	for j, u := range around[:last] { //nolint:staticcheck // too short to pay for a call to copy
		own[j] = u
	}
	if i < last {
		own[i] = around[last]
	}
	list.length = uint8(length + last)
	return list.length
}

// keepFar copies the nodes that are not near, and counts them.
func keepFar(to, from []int32, near []uint8) (kept int) {
	for _, u := range from {
		to[kept] = u
		kept += int(near[u] ^ 1)
	}
	return kept
}

func (p *peeler) joinHub(u int32, around []int32) {
	p.degree[u] = hub
	for _, other := range around {
		if other != u {
			p.hubArcs = append(p.hubArcs, [2]int32{u, other})
		}
	}
}
