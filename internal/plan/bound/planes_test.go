package bound

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/plan/search"
)

func drawGains(r *rand.Rand, n int) []float64 {
	gain := make([]float64, n)
	for i := range gain {
		gain[i] = float64(r.IntN(4)) * r.Float64() / 20
	}
	return gain
}

func firstNodes(n int) []int {
	nodes := make([]int, n)
	for v := range nodes {
		nodes[v] = v
	}
	return nodes
}

// A point that obeys the limit and reaches the bound under every plane shows that no mixture is lower.
func TestTheMixtureIsTheLowestAndCoversEveryPlan(t *testing.T) {
	for seed := range uint64(*questions) {
		r := rand.New(rand.NewPCG(seed, 3))
		n := 3 + r.IntN(8)
		q := question{allowed: slices.Repeat([]bool{true}, n), limit: drawLimit(r, n)}
		e, planes := newCuttingPlanes(q.limit, firstNodes(n), 9), make([]plane, 1+r.IntN(12))
		e.screen()
		for j := range planes {
			planes[j] = plane{base: r.Float64() / 10, gain: drawGains(r, n)}
			e.add(planes[j].base, planes[j].gain)
		}
		e.mix()
		height := func(z []pick) float64 {
			least := math.Inf(1)
			for _, p := range planes {
				sum := p.base
				for _, item := range z {
					sum += item.share * p.gain[item.at]
				}
				least = min(least, sum)
			}
			return least
		}
		plans := q.plans()
		for _, plan := range plans {
			z := positions(firstNodes(n), nodesOf(plan))
			reached := height(z) - 1e-14
			if reached > e.bound || slices.ContainsFunc(z, func(item pick) bool { return reached > e.upperWith[item.at] }) {
				t.Fatalf("seed %d: %v reaches %v, past %v or %v", seed, nodesOf(plan), reached, e.bound, e.upperWith)
			}
		}
		if e.rows != nil && len(plans) > 0 {
			whole, base := new(program).solve(&e.knapsack, planes[:1], nil)
			apart, rise := new(program).solveApart(&e.knapsack, planes[0].gain)
			if over := rise + apart.total + planes[0].base - base - whole.total; !(over > -1e-8 && over < 1e-6) {
				t.Fatalf("seed %d: taking the rows apart adds %v", seed, over)
			}
		}
		if len(plans) > 0 && !(math.Abs(height(e.best)-e.bound) < 1e-8 && e.holds(e.best)) {
			t.Fatalf("seed %d: the bound is %v, but its point %v reaches %v", seed, e.bound, e.best, height(e.best))
		}
	}
}

func (k *knapsack) holds(z []pick) bool {
	spent, used := 0.0, make([]float64, len(k.rows))
	for _, item := range z {
		spent += item.share * k.price(item.at)
		for _, r := range k.rowsAt(item.at) {
			used[r] += item.share * k.rows[r].weight(k.price(item.at))
		}
	}
	for r, row := range k.rows {
		if used[r] < row.low-1e-7 || used[r] > row.high+1e-7 {
			return false
		}
	}
	return spent <= k.room+1e-7
}

// Each village gets five people, at least two of them women and at most one of them an elder.
func TestQuotasInManyVillagesMatchASort(t *testing.T) {
	for _, villages := range []int{1, 30, 100, 2000} {
		const size, women, elders = 40, 15, 10 // the first are women, and the last are elders
		r := rand.New(rand.NewPCG(uint64(villages), 4))
		nodes, gain := firstNodes(size*villages), drawGains(r, size*villages)
		limit, want := search.Limit{Amount: float64(5 * villages)}, 0.0
		for village := range slices.Chunk(nodes, size) {
			limit.Rows = append(limit.Rows, search.Row{Nodes: village, AtMost: 5},
				search.Row{Nodes: village[:women], AtLeast: 2, AtMost: math.Inf(1)}, search.Row{Nodes: village[size-elders:], AtMost: 1})
			own := slices.Clone(gain[village[0]:][:size])
			slices.Sort(own[:women])
			rest := slices.Concat(own[:women-2], own[women:size-elders], []float64{slices.Max(own[size-elders:])})
			slices.Sort(rest)
			want += dense.Sum(own[women-2:women]) + dense.Sum(rest[len(rest)-3:])
		}
		limit = limit.WithRows(limit.Rows, len(nodes), func(int) bool { return true })
		e := newCuttingPlanes(limit, nodes, math.Inf(1))
		if top := e.add(1, gain); !(math.Abs(e.bound-1-want) < 1e-8) || !(math.Abs(top.total-want) < 1e-8) || !e.holds(top.picks) {
			t.Errorf("%d villages: the bound is %v, want %v", villages, e.bound-1, want)
		}
	}
}

func TestALimitThatCannotBeObeyedHasNoPlan(t *testing.T) {
	limit := search.Limit{Amount: 1}.WithRows([]search.Row{{Nodes: []int{0, 2}, AtLeast: 2, AtMost: 2}}, 3, func(int) bool { return true })
	e := newCuttingPlanes(limit, []int{0, 1, 2}, 1)
	e.add(0, []float64{0.1, 0.2, 0.3})
	if e.bound >= -1 {
		t.Errorf("the bound is %v", e.bound)
	}
}
