package search

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/problem/lever"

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
				if set&begun == begun && keeps(limit, membersOf(set)) {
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
			possible = possible || keeps(limit, membersOf(set))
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

// keeps is [Limit.Obeys], counted from the rows' own lists.
func keeps(l Limit, plan []int) bool {
	for _, row := range l.Rows {
		used := 0.0
		for _, move := range plan {
			u, v := move, move
			if l.Ends != nil {
				u, v = l.Ends(move)
			}
			if slices.Contains(row.Nodes, u) || slices.Contains(row.Nodes, v) {
				used++
			}
		}
		if used < row.AtLeast || used > row.AtMost {
			return false
		}
	}
	return l.Spent(plan) <= l.Amount
}

func TestAPairIsAllowedJustWhenSomePlanWithItKeepsTheQuotas(t *testing.T) {
	const n = 5
	unmeetable, refused, shut := 0, 0, 0
	for seed := range uint64(400) {
		r := rand.New(rand.NewPCG(seed, 25))
		people, nobodyTied := drawLimit(r, n), &sparse.Matrix{Start: make([]int32, n+1)}
		moves := lever.Tie.New(lever.Setup{Model: engine.Model{W: nobodyTied}})
		limit := Limit{Kind: Budget, Amount: people.Amount, Cost: people.Cost}.WithPairRows(people.Rows, n, func(int) bool { return true }, moves)
		all := slices.Collect(moves.Moves())
		var kept []uint
		for set := range uint(1 << len(all)) {
			plan := list.Gather(all, membersOf(set))
			if keeps(limit, plan) != limit.Obeys(plan) {
				t.Fatalf("seed %d: whether %v obeys the limit is %v", seed, plan, limit.Obeys(plan))
			} else if limit.Obeys(plan) {
				kept = append(kept, set)
			}
		}
		if limit.Unmeetable() < 0 != (kept != nil) {
			t.Fatalf("seed %d: row %d of %+v is said to be too much", seed, limit.Unmeetable(), limit.Rows)
		} else if kept == nil {
			unmeetable++
			continue
		}
		plan := uint(0)
		for _, i := range r.Perm(len(all)) {
			open, with := limit.openings(list.Gather(all, membersOf(plan))), plan|1<<i
			completes := slices.ContainsFunc(kept, func(set uint) bool { return set&with == with })
			if !slices.ContainsFunc(limit.pairs.eligible, open.hasRoom) {
				if shut++; completes {
					t.Fatalf("seed %d: nobody is said to have room after %b", seed, plan)
				}
			}
			if open.allows(all[i]) != completes {
				t.Fatalf("seed %d: after %b, whether %d is allowed is %v", seed, plan, all[i], !completes)
			} else if completes {
				plan = with
			} else if open.mayAllow(all[i]) {
				refused++
			}
		}
	}
	if unmeetable < 20 || refused < 100 || shut < 20 {
		t.Fatalf("%d limits could not be met, %d moves were refused for a quota's sake, and %d for want of room", unmeetable, refused, shut)
	}
}

func TestTestingAPairAllocatesNothing(t *testing.T) {
	moves := lever.Tie.New(lever.Setup{Model: engine.Model{W: &sparse.Matrix{Start: make([]int32, 5)}}})
	rows := []Row{{Nodes: []int{0, 1}, AtMost: 1}, {Nodes: []int{2, 3}, AtMost: 1}}
	limit := Limit{Amount: 2}.WithPairRows(rows, 4, func(int) bool { return true }, moves)
	const across, other = 0*4 + 2, 1*4 + 3
	fits, exchanges := limit.Fits([]int{across}), limit.Exchanges([]int{across})
	if n := testing.AllocsPerRun(10, func() {
		if fits(other) || !exchanges.Allows(across, other) {
			t.Error("the second pair may only take the place of the first")
		}
	}); n > 0 {
		t.Errorf("it allocates %v times", n)
	}
}
