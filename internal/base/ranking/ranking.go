// Package ranking picks the highest scores from a long list, in about one pass.
package ranking

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
)

// Scored is an item with its score.
type Scored struct {
	Item  int
	Score float64
}

// Top returns up to count of the items that are allowed, by falling score, and in a draw by
// rising item. The items must come in rising order, and allowed may be nil.
func Top(items iter.Seq[int], count int, score func(int) float64, allowed func(int) bool) []Scored {
	if count <= 0 {
		return nil
	}
	best := newLeaders(count, allowed)
	for item := range items {
		best.offer(Scored{item, score(item)})
	}
	return best.trim()
}

// TopOnAllCores is [Top] for a score that is dear, and safe for concurrent use. It also counts the items.
func TopOnAllCores(items iter.Seq[int], count int, score func(int) float64, allowed func(int) bool) (top []Scored, scored int) {
	const block, blocks = 1 << 11, 32
	if count <= 0 {
		return nil, 0
	}
	best := newLeaders(count, allowed)
	var waiting []Scored
	flush := func() {
		parallel.Blocks(len(waiting), block, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				waiting[i].Score = score(waiting[i].Item)
			}
		})
		for _, entry := range waiting {
			best.offer(entry)
		}
		scored, waiting = scored+len(waiting), waiting[:0]
	}
	for item := range items {
		waiting = append(waiting, Scored{Item: item})
		if len(waiting) == blocks*block {
			flush()
		}
	}
	flush()
	return best.trim(), scored
}

// leaders holds the highest scores so far, and some more between trims.
type leaders struct {
	top     []Scored
	count   int
	least   float64 // that an entry must beat
	allowed func(int) bool
}

func newLeaders(count int, allowed func(int) bool) *leaders {
	return &leaders{count: count, least: math.Inf(-1), allowed: allowed}
}

func (l *leaders) offer(entry Scored) {
	if entry.Score > l.least && (l.allowed == nil || l.allowed(entry.Item)) {
		l.top = append(l.top, entry)
		if len(l.top)/2 > l.count+32 {
			l.trim()
		}
	}
}

func (l *leaders) trim() []Scored {
	slices.SortFunc(l.top, func(a, b Scored) int { return cmp.Or(cmp.Compare(b.Score, a.Score), a.Item-b.Item) })
	if len(l.top) >= l.count {
		l.top, l.least = l.top[:l.count], l.top[l.count-1].Score
	}
	return l.top
}

// Nodes is [Top] among the numbers from 0 to n − 1, without the scores.
func Nodes(n, count int, score func(int) float64, allowed func(int) bool) []int {
	all := func(yield func(int) bool) {
		for v := 0; v < n && yield(v); v++ {
		}
	}
	return Items(Top(all, min(count, n), score, allowed))
}

// Items leaves out the scores.
func Items(scored []Scored) []int {
	items := make([]int, len(scored))
	for i, entry := range scored {
		items[i] = entry.Item
	}
	return items
}
