package search

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// drawLimit has up to four quotas, which may overlap, among so many people.
func drawLimit(r *rand.Rand, n int) Limit {
	limit, rows := Limit{Kind: Budget, Amount: float64(2 + r.IntN(4))}, make([]Row, 1+r.IntN(4))
	for v, priced := 0, r.IntN(2) == 0; priced && v < n; v++ {
		limit.Cost = append(limit.Cost, float64(1+r.IntN(4))/2)
	}
	for i := range rows {
		rows[i] = Row{Nodes: membersOf(r.UintN(1 << n)), AtLeast: float64(r.IntN(3)), AtMost: math.Inf(1)}
		if r.IntN(2) == 0 {
			rows[i].AtMost = rows[i].AtLeast + float64(r.IntN(2))
		}
	}
	return limit.WithRows(rows, n, func(int) bool { return true })
}

func membersOf(set uint) (nodes []int) {
	for ; set != 0; set &= set - 1 {
		nodes = append(nodes, bits.TrailingZeros(set))
	}
	return nodes
}

func TestAMoveIsAllowedJustWhenSomePlanWithItKeepsTheQuotas(t *testing.T) {
	const n = 8
	unmeetable, refused := 0, 0
	for seed := range uint64(500) {
		r := rand.New(rand.NewPCG(seed, 24))
		limit := drawLimit(r, n)
		completes := func(begun uint) bool {
			for set := range uint(1 << n) {
				if set&begun == begun && limit.Obeys(membersOf(set)) {
					return true
				}
			}
			return false
		}
		if limit.Unmeetable() < 0 != completes(0) {
			t.Fatalf("seed %d: row %d of %+v is said to be too much", seed, limit.Unmeetable(), limit.Rows)
		} else if !completes(0) {
			unmeetable++
			continue
		}
		plan := uint(0)
		for _, v := range r.Perm(n) {
			open := limit.openings(membersOf(plan))
			if open.allows(v) != completes(plan|1<<v) {
				t.Fatalf("seed %d: after %v, whether %d is allowed is %v", seed, membersOf(plan), v, open.allows(v))
			} else if open.allows(v) {
				plan |= 1 << v
			} else if open.mayAllow(v) {
				refused++
			}
		}
	}
	if unmeetable < 20 || refused < 100 {
		t.Fatalf("%d limits could not be met, and %d moves were refused for a quota's sake", unmeetable, refused)
	}
}

func TestPlansCountsThoseWithinTheLimit(t *testing.T) {
	moves := slices.Values([]int{0, 1, 2, 3, 4})
	for want, limit := range map[float64]Limit{1 + 5 + 10: {Amount: 2}, 32: {Amount: 9}, 1 + 4 + 3: {Amount: 3.1, Cost: []float64{1, 1, 2, 3, 4}}} {
		if got := limit.Plans(moves, 5); got != want {
			t.Errorf("%+v has %v plans, want %v", limit, got, want)
		}
	}
}

func TestQuotasAreOnlyProvedOutOfReachByASearchThatEnds(t *testing.T) {
	const n = 8
	tuningtest.Set(t, &tuning.CoverSteps, 2)
	wronged, proved := 0, 0
	for seed := range uint64(300) {
		limit, possible := drawLimit(rand.New(rand.NewPCG(seed, 24)), n), false
		for set := range uint(1 << n) {
			possible = possible || limit.Obeys(membersOf(set))
		}
		switch complete := limit.SearchIsComplete(); {
		case limit.Unmeetable() < 0:
		case possible && complete:
			t.Fatalf("seed %d: %+v can be met", seed, limit.Rows)
		case possible:
			wronged++
		case complete:
			proved++
		}
	}
	if wronged == 0 || proved == 0 {
		t.Fatalf("the search missed a way %d times, and proved %d times that there is none", wronged, proved)
	}
}
