package linalg

import (
	"math"
	"math/bits"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
)

// colourRows gives each node the lowest colour that its neighbours lack, grounds first
// and then by rising degree, and numbers the nodes by colour and degree. That also
// keeps the hubs together in the cache. It returns where each colour ends.
//
// Given a tree, it goes from the leaves to the grounds instead, and puts each node in a later
// colour than its children. An incomplete factor is then exact along the tree.
func colourRows(g *grounded, t *tree) (rows []int32, ends []int) {
	const deepest = 1 << 12 // colour that follows the tree
	numbering := byDegree(g)
	order, floor := numbering, []uint16(nil)
	if t != nil {
		order, floor = make([]int32, 0, g.size()), make([]uint16, g.size())
		for _, b := range slices.Backward(t.branches) {
			order = append(order, b.node)
		}
		order = append(order, numbering[:g.size()-g.nodes]...)
	}
	colour := hugepage.Make[uint16](g.size()) // from 1; c colours take c(c−1) entries, so they fit
	sizes := []int{0, 0}
	var taken []bool
	for i, v := range order {
		if i%fetched == 0 {
			g.fetchTies(order[i:min(len(order), i+fetched)])
		}
		c := 1
		if t != nil {
			c += int(floor[v])
		}
		// Bit k stands for the colour c + k, and the top one for all others.
		index, _, ground := g.ties(int(v))
		near := uint64(0)
		for _, u := range index {
			near |= 1 << min(uint(int(colour[u])-c), 63)
		}
		if ground >= 0 {
			near |= 1 << min(uint(int(colour[ground])-c), 63)
		}
		if c += bits.TrailingZeros64(^near | 1<<63); near<<1 == math.MaxUint64-1 {
			taken = append(taken[:0], make([]bool, len(sizes)+1)...)
			for _, u := range index {
				taken[colour[u]] = true
			}
			if ground >= 0 {
				taken[colour[ground]] = true
			}
			c += slices.Index(taken[c:], false)
		}
		if c == len(sizes) {
			sizes = append(sizes, 0)
		}
		colour[v] = uint16(c)
		sizes[c]++
		if t != nil && i < g.nodes {
			parent := t.branches[g.nodes-1-i].parent
			floor[parent] = max(floor[parent], uint16(min(c, deepest)))
		}
	}
	next := make([]int, len(sizes))
	for c := 2; c < len(sizes); c++ {
		next[c] = next[c-1] + sizes[c-1]
	}
	rows = hugepage.Uncleared[int32](g.size())
	for _, v := range numbering {
		c := colour[v]
		rows[v] = int32(next[c])
		next[c]++
	}
	return rows, next[1:]
}

// fetched is how many nodes' neighbours are asked of memory at a time.
const fetched = 64

// fetchTies brings the start of each node's ties into the cache.
func (g *grounded) fetchTies(nodes []int32) {
	var starts [fetched]int32
	for i, v := range nodes {
		starts[i] = min(g.W.Start[min(int(v), g.nodes)], int32(len(g.W.Index)-1))
	}
	hugepage.Fetch(g.W.Index, starts[:len(nodes)])
}

// byDegree lists the grounds, then the nodes by rising degree.
func byDegree(g *grounded) []int32 {
	const most = 1 << 12 // hubs beyond this are few, and their order does not matter
	order := hugepage.Uncleared[int32](g.size())[:0]
	for ground := g.nodes; ground < g.size(); ground++ {
		order = append(order, int32(ground))
	}
	return append(order, g.W.RowsByLength(most)...)
}
