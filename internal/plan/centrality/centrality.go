// Package centrality scores nodes by the usual measures of position, as baselines for plans.
//
// Each measure takes a network both ways: row i of listens holds those whom i listens to, and
// listeners is its transpose. Influence flows from the listened-to to the listener, and a tie
// of weight w has length 1/w. Scores do not depend on the number of cores, and those that differ
// only by rounding are made equal. Where sampled is true they are estimates.
//
// gonum's measures are not used: they work through maps on one core, cannot sample or be
// cancelled, and need all N² distances at once for closeness and weighted betweenness. The
// tests compare with them.
package centrality

import (
	"cmp"
	"container/heap"
	"slices"
)

// levelDraws gives one value to each run of scores that differ only by rounding.
func levelDraws(score []float64) []float64 {
	const draw = 1e-9
	order := make([]entry, len(score))
	for v, value := range score {
		order[v] = entry{value, int32(v)}
	}
	slices.SortFunc(order, func(a, b entry) int { return cmp.Compare(b.key, a.key) })
	level := 0.0
	for i, item := range order {
		if i == 0 || item.key < level*(1-draw) {
			level = item.key
		}
		score[item.node] = level
	}
	return score
}

type entry struct {
	key  float64
	node int32
}

// queue yields the lowest key first, and among equal keys the lowest node.
type queue []entry

func (q *queue) Len() int      { return len(*q) }
func (q *queue) Swap(i, j int) { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }

func (q *queue) Less(i, j int) bool {
	a, b := (*q)[i], (*q)[j]
	return a.key < b.key || a.key == b.key && a.node < b.node
}

func (q *queue) Push(item any) { *q = append(*q, item.(entry)) }

func (q *queue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}

// push is heap.Push without its allocation.
func (q *queue) push(item entry) {
	*q = append(*q, item)
	heap.Fix(q, len(*q)-1)
}

func (q *queue) pop() entry {
	first := (*q)[0]
	heap.Pop(q)
	return first
}
