package bound

import (
	"slices"
	"testing"
)

// referenceError is what the dense model may be off by.
const referenceError = 1e-11

func TestNoPlanPassesAnUpperBound(t *testing.T) {
	tight := 0
	eachQuestion(t, func(t *testing.T, q *question) {
		task, systems := q.anyTask(t)
		value := q.value
		if q.r.IntN(3) == 0 {
			for range q.allowed {
				systems.Accepts = append(systems.Accepts, []float64{0, 1, q.r.Float64(), q.r.Float64()}[q.r.IntN(4)])
			}
			value = func(plan uint) float64 { return q.expected(plan, systems.Accepts) }
		}
		p := newProver(task, systems)
		p.need = []float64{-1, value(setOf(task.Draft.Plan())), 2*q.r.Float64() - 1}[q.r.IntN(3)]
		c := p.root()
		if err := c.build(t.Context()); err != nil {
			t.Fatal(q.seed, err)
		}
		task.Effort = Quickly
		found, err := OnSystems(t.Context(), task, systems)
		if err != nil {
			t.Fatal(q.seed, err)
		}
		quick := found.Upper
		best := -1.0
		for _, plan := range q.plans() {
			mean := value(plan) - referenceError
			best = max(best, mean)
			if !(mean <= min(c.result(), quick)) {
				t.Fatalf("seed %d: %v reaches %v, past the bound %v or %v", q.seed, nodesOf(plan), mean, c.result(), quick)
			}
			picks := positions(c.nodes, nodesOf(plan))
			passes := slices.ContainsFunc(picks, func(item pick) bool { return !(mean <= c.upperWith[item.at]) })
			if passes && len(picks) == len(nodesOf(plan)) {
				t.Fatalf("seed %d: %v reaches %v, past the bounds %v at %v", q.seed, nodesOf(plan), mean, c.upperWith, c.nodes)
			}
		}
		if c.result() < best+0.01 {
			tight++
		}
	})
	if tight < *questions/4 {
		t.Errorf("only %d bounds were within 0.01 of the optimum", tight)
	}
}
