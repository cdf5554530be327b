// Package sample picks the part of a large network that a picture can hold.
package sample

import (
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Network is a graph's arcs by their tails and by their heads. Direction plays no part in
// sampling. For a symmetric graph In may be nil.
type Network struct{ Out, In *sparse.Matrix }

// rows returns v's neighbours. One that is tied both ways may be in both lists.
func (n Network) rows(v int32) [2][]int32 {
	if n.In == nil {
		return [2][]int32{n.Out.Row(int(v))}
	}
	return [2][]int32{n.Out.Row(int(v)), n.In.Row(int(v))}
}

func (n Network) degree(v int32) int {
	rows := n.rows(v)
	return len(rows[0]) + len(rows[1])
}

// Nodes returns at most size nodes, in rising order: the seeds, short paths that join them,
// and the close-knit surroundings of each. If those run out, it goes on from the reserves.
// The cost is at most one pass over the ties.
func (n Network) Nodes(seeds, reserves []int, size int) []int {
	s := selection{Network: n, taken: make([]bool, n.Out.Rows()), size: size}
	for _, v := range seeds {
		s.take(int32(v))
	}
	centres := slices.Clone(s.nodes)
	s.join(centres, len(s.nodes)+(size-len(s.nodes))*2/3)
	s.surround(centres)
	s.surround(s.nodes) // paths and other regions may have fenced the centres in
	for _, v := range reserves {
		if s.take(int32(v)) {
			s.surround([]int32{int32(v)})
		}
	}
	nodes := list.Map(s.nodes, func(v int32) int { return int(v) })
	slices.Sort(nodes)
	return nodes
}

type selection struct {
	Network
	taken []bool
	nodes []int32
	size  int
}

// take adds v if it is new and there is room, and says whether it did.
func (s *selection) take(v int32) bool {
	if s.taken[v] || len(s.nodes) >= s.size {
		return false
	}
	s.taken[v], s.nodes = true, append(s.nodes, v)
	return true
}

// join searches outwards from all centres at once. Where two searches that are not yet
// joined meet, it takes the path between their centres, so long as the sample stays within
// size. This is Mehlhorn's approximation to a Steiner tree (1988), short paths first.
func (s *selection) join(centres []int32, size int) {
	type visit struct{ centre, parent, depth int32 } // centres count from 1; 0 is unvisited
	visits := make([]visit, len(s.taken))
	for i, v := range centres {
		visits[v] = visit{int32(i + 1), v, 0}
	}
	joined, pieces := sparse.NewForest(len(centres)+1), len(centres)
	queue := slices.Clone(centres)
	for head := 0; head < len(queue) && pieces > 1; head++ {
		u := queue[head]
		here := visits[u]
		for _, row := range s.rows(u) {
			for _, v := range row {
				if there := visits[v]; there.centre == 0 {
					visits[v], queue = visit{here.centre, u, here.depth + 1}, append(queue, v)
				} else if len(s.nodes)+int(here.depth+there.depth) <= size && joined.Union(here.centre, there.centre) {
					pieces--
					for _, w := range []int32{u, v} {
						for s.take(w) {
							w = visits[w].parent
						}
					}
				}
			}
		}
	}
}
