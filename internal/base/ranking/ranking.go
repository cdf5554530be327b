// Package ranking picks the highest scores from a long list, in about one pass.
package ranking

import (
	"iter"
	"math"
	"slices"
)

// Scored is an item with its score.
type Scored struct {
	Item  int
	Score float64
}

// Top returns up to count of the items that are allowed, by falling score, and in a draw by
// rising item. A nil allowed allows all.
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

// TopOf is [Top] for scores that are known. It goes through ever closer samples of the items, so that
// even where those that are allowed lie together, few of the others need be asked about.
func TopOf(items []int, scores []float64, count int, allowed func(int) bool) []Scored {
	if count <= 0 {
		return nil
	}
	best, met := newLeaders(count, allowed), -1
	for _, stride := range []int{512, 64, 8, 1} {
		for i := 0; i < len(items); i += stride {
			if scores[i] >= best.last.Score && (met < 0 || i&met != 0) {
				best.offer(Scored{items[i], scores[i]})
			}
		}
		best.trim()
		met = stride - 1
	}
	return best.top
}

// leaders holds the highest scores so far, and some more between trims.
type leaders struct {
	top     []Scored
	count   int
	last    Scored // that an entry must come before
	allowed func(int) bool
}

func newLeaders(count int, allowed func(int) bool) *leaders {
	return &leaders{count: count, last: Scored{math.MinInt, math.Inf(-1)}, allowed: allowed}
}

func (l *leaders) offer(entry Scored) {
	if entry.Score >= l.last.Score {
		l.admit(entry)
	}
}

func (l *leaders) admit(entry Scored) {
	if (entry.Score > l.last.Score || entry.Item < l.last.Item) && (l.allowed == nil || l.allowed(entry.Item)) {
		l.top = append(l.top, entry)
		if len(l.top)/2 > l.count+4 {
			l.trim()
		}
	}
}

func (l *leaders) trim() []Scored {
	slices.SortFunc(l.top, func(a, b Scored) int {
		if a.Score > b.Score || a.Score == b.Score && a.Item < b.Item {
			return -1
		}
		return 1
	})
	if len(l.top) >= l.count {
		l.top, l.last = l.top[:l.count], l.top[l.count-1]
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
