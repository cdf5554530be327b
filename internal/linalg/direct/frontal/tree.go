// Package frontal factors and inverts the core of a graph by the multifrontal
// method (Duff and Reid, 1983), in which all arithmetic is done on dense blocks.
//
// A front is a set of pivots, eliminated together, and its border: the later nodes
// that they are joined to. The border lies wholly within the parent front, so the
// fronts form a forest, and each front deals with its parent alone.
//
// Every block holds only entries right of its diagonal. Side 0 holds the weights
// W[i][j] there; a directed graph also has side 1, for W[j][i]. The anchors are one
// more column of side 0, as if they led to a last node that is never eliminated,
// which makes each pivot the plain sum of its row.
package frontal

import (
	"context"
	"math"

	"github.com/netsway/netsway/internal/linalg/direct/order"
	"github.com/netsway/netsway/internal/sparse"
)

// Graph is the pattern to factor, and where the caller keeps its numbers.
type Graph struct {
	Pattern sparse.Matrix // symmetric
	Label   []int32       // place of each node in the caller's vectors
	Slot    []int32       // place of each entry in the caller's weights
	Sides   int           // 1 if symmetric; else 2, and entry (j, i) is at the slot of (i, j) xor 1
}

// Tree is the forest of fronts, which depends on the pattern only.
type Tree struct {
	Cost order.Cost // of one side

	sides  int
	fronts []front // each subtree is a run that starts with its heaviest child's and ends with its root
	labels []int32 // of each front's pivots and border
	places []int32 // beside labels: where each node of a border, and then the anchor, lies in the parent
	cells  []cell
	nodes  int
	values int // length of one side's panels
	widest int
}

type front struct {
	pivots, border int32
	parent         int32 // none at a root
	leftmost       int32 // first front of its subtree
	firstPivot     int32 // pivots in earlier fronts
	cellsFrom      int32
	cellsTo        int32
	list           int     // start in labels and places
	panel          int     // start of its pivots × (pivots + border + 1) panel
	work           float64 // in its subtree
}

// cell ties an entry of the graph to its place in a panel.
type cell struct{ slot, row, col int32 }

const none = -1

func (f *front) size() int { return int(f.pivots + f.border) }

// Analyze builds the fronts for eliminating g in the given order.
func Analyze(ctx context.Context, g *Graph, o order.Ordering, budget order.Cost) (*Tree, error) {
	groups, groupOf, err := linkGroups(ctx, &g.Pattern, o, budget)
	if err != nil {
		return nil, err
	}
	mergeGroups(groups)
	t := &Tree{sides: g.Sides, nodes: len(o.Nodes)}
	t.arrange(groups)
	if t.Cost.Exceeds(budget) || t.values > math.MaxInt/16 {
		return nil, order.ErrTooDense
	}
	frontOf := groupOf
	for v, group := range groupOf {
		frontOf[v] = groups[group].front
	}
	if err := t.list(ctx, g, o, frontOf); err != nil {
		return nil, err
	}
	return t, nil
}

// group is a group of the ordering on its way to becoming a front, or part of one.
type group struct {
	pivots, border int32 // no pivots once merged into its parent
	parent         int32
	lastSeen       int32 // latest node counted in its border
	entries        int32 // of the graph, between its pivots and later nodes
	front          int32
}

// linkGroups finds each group's parent and the size of its border. Node v is in the
// border of just those groups on the way up from its earlier neighbours' to its own.
func linkGroups(ctx context.Context, g *sparse.Matrix, o order.Ordering, budget order.Cost) ([]group, []int32, error) {
	groups, groupOf := make([]group, len(o.Ends)), make([]int32, len(o.Nodes))
	for v := range groupOf {
		groupOf[v] = math.MaxInt32
	}
	start, entries := int32(0), 0.0
	for own, end := range o.Ends {
		own := int32(own)
		groups[own] = group{pivots: end - start, parent: none, lastSeen: none}
		for _, v := range o.Nodes[start:end] {
			for _, u := range g.Row(int(v)) {
				at := groupOf[u]
				if at > own {
					continue
				}
				groups[at].entries++
				for at != own && groups[at].lastSeen != v {
					below := &groups[at]
					below.lastSeen = v
					below.border++
					entries += float64(below.pivots)
					if below.parent == none {
						below.parent = own
					}
					at = below.parent
				}
			}
			groupOf[v] = own
		}
		if entries > budget.Entries {
			return nil, nil, order.ErrTooDense
		}
		if own%256 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		start = end
	}
	return groups, groupOf, nil
}

// Costs other than arithmetic, in flops that take as long.
const (
	frontCost  = 3000 // for each front
	borderCost = 12   // for each pair in a border, moved to and from the parent
	entryCost  = 100  // for each entry of a panel, stored and then read by every solve
)

// mergeGroups merges each group into its parent where padding it with zeros costs
// less than a front of its own.
func mergeGroups(groups []group) {
	for i := range groups {
		child := &groups[i]
		if child.parent == none {
			continue
		}
		parent := &groups[child.parent]
		k, m, wide := float64(child.pivots), float64(child.border), float64(parent.pivots+parent.border)
		if k*(wide-m)*(wide+m+k+entryCost) <= frontCost+borderCost*m*m {
			parent.pivots += child.pivots
			parent.entries += child.entries
			child.pivots = 0
		}
	}
}

// arrange makes a front of each unmerged group. Starting each subtree with its
// heaviest child keeps the number of half-built fronts logarithmic.
func (t *Tree) arrange(groups []group) {
	type subtree struct {
		work           float64
		count          int32 // of fronts
		heaviest       int32 // child
		start, nextEnd int32 // of its run, and of the part that is still free
	}
	forest := int32(len(groups)) // stands as the parent of the roots
	subtrees := make([]subtree, forest+1)
	for i := forest - 1; i >= 0; i-- {
		subtrees[i].heaviest = none
		if g := &groups[i]; g.parent == none {
			g.parent = forest
		} else if above := groups[g.parent]; above.pivots == 0 {
			g.parent = above.parent
		}
	}
	subtrees[forest].heaviest = none
	for i, g := range groups {
		if g.pivots == 0 {
			continue
		}
		s, above := &subtrees[i], &subtrees[g.parent]
		cost := order.BlockCost(int(g.pivots), int(g.border))
		t.Cost = t.Cost.Plus(cost)
		s.work += cost.Flops + frontCost + borderCost*float64(g.border)*float64(g.border) + entryCost*cost.Entries
		s.count++
		above.work += s.work
		above.count += s.count
		if above.heaviest == none || s.work > subtrees[above.heaviest].work {
			above.heaviest = int32(i)
		}
	}
	t.fronts = make([]front, subtrees[forest].count)
	subtrees[forest].nextEnd = subtrees[forest].count
	for i := forest - 1; i >= 0; i-- {
		g := &groups[i]
		if g.pivots == 0 {
			g.front = groups[g.parent].front
			continue
		}
		s, above := &subtrees[i], &subtrees[g.parent]
		if s.start = above.start; above.heaviest != i {
			above.nextEnd -= s.count
			s.start = above.nextEnd
		}
		g.front = s.start + s.count - 1
		s.nextEnd = g.front
		f := front{pivots: g.pivots, border: g.border, parent: none, leftmost: s.start, cellsTo: g.entries, work: s.work}
		if g.parent != forest {
			f.parent = groups[g.parent].front
		}
		t.fronts[g.front] = f
	}
	for i := range t.fronts {
		f := &t.fronts[i]
		t.values += int(f.pivots) * (f.size() + 1)
		t.widest = max(t.widest, f.size())
	}
}

// allocate gives each front its share of the lists, with its cells still empty.
func (t *Tree) allocate() {
	var pivots, cells int32
	var list, panel int
	for i := range t.fronts {
		f := &t.fronts[i]
		count := f.cellsTo
		f.firstPivot, f.list, f.panel, f.cellsFrom, f.cellsTo = pivots, list, panel, cells, cells
		pivots += f.pivots
		list += f.size() + 1
		panel += int(f.pivots) * (f.size() + 1)
		cells += count
	}
	t.labels, t.places, t.cells = make([]int32, list), make([]int32, list), make([]cell, cells)
}

// list fills in the nodes and cells of each front. It walks up the tree as
// linkGroups does, taking nodes in their final order, so borders come out sorted.
func (t *Tree) list(ctx context.Context, g *Graph, o order.Ordering, frontOf []int32) error {
	t.allocate()
	filled := make([]int32, len(t.fronts))
	nodes, rank := make([]int32, t.nodes), make([]int32, t.nodes)
	for _, v := range o.Nodes {
		own := frontOf[v]
		f := &t.fronts[own]
		rank[v] = f.firstPivot + filled[own]
		nodes[rank[v]] = v
		t.labels[f.list+int(filled[own])] = g.Label[v]
		filled[own]++
	}
	for r, v := range nodes {
		if r%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		own, label := frontOf[v], g.Label[v]
		ownPlace := int32(r) - t.fronts[own].firstPivot
		for p := g.Pattern.Start[v]; p < g.Pattern.Start[v+1]; p++ {
			u := g.Pattern.Index[p]
			if rank[u] > int32(r) {
				continue
			}
			f := &t.fronts[frontOf[u]]
			c := &t.cells[f.cellsTo]
			f.cellsTo++
			c.slot, c.row = g.Slot[p]^int32(t.sides-1), rank[u]-f.firstPivot
			// Each front on the way tells the one below where v lies in it.
			asking := &c.col
			for at := frontOf[u]; ; at = f.parent {
				if at == own {
					*asking = ownPlace
					break
				}
				f = &t.fronts[at]
				next := f.list + int(filled[at])
				if t.labels[next-1] == label {
					*asking = filled[at] - 1
					break
				}
				*asking, t.labels[next], asking = filled[at], label, &t.places[next]
				filled[at]++
			}
		}
	}
	for i := range t.fronts {
		if f := &t.fronts[i]; f.parent != none {
			t.places[f.list+f.size()] = int32(t.fronts[f.parent].size())
		}
	}
	return nil
}
