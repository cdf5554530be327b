package ranking

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTheTopIsThatOfASort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 70, 1 << 16, 150_000} {
		items, scores := make([]int, n), make([]float64, n)
		var sorted []Scored
		allowed := func(item int) bool { return item%3 != 1 }
		for i := range items {
			items[i], scores[i] = i, float64(r.IntN(n/4+1)) // with many ties
			if allowed(i) {
				sorted = append(sorted, Scored{i, scores[i]})
			}
		}
		slices.SortStableFunc(sorted, func(a, b Scored) int { return cmp.Compare(b.Score, a.Score) })
		score := func(item int) float64 { return scores[item] }
		for _, count := range []int{1, 40, n + 1} {
			want := sorted[:min(count, len(sorted))]
			if got := Top(slices.Values(items), count, score, allowed); !slices.Equal(got, want) {
				t.Errorf("Top differs for %d of %d", count, n)
			}
			if got := TopOf(items, scores, count, allowed); !slices.Equal(got, want) {
				t.Errorf("TopOf differs for %d of %d", count, n)
			}
		}
	}
}
