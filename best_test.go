package netsway_test

import (
	"slices"
	"testing"

	"github.com/netsway/netsway"
)

func TestBestBeatsItsStartsAndEveryBoundHolds(t *testing.T) {
	starts := []netsway.Method{
		netsway.Greedy(), netsway.Degree(), netsway.Blocking(), netsway.BlockFirst(netsway.BlockHubs, netsway.Greedy()),
	}
	eachPuzzle(t, func(t *testing.T, z *puzzle, engine netsway.Engine) {
		best := mustTarget(t, z.problem, z.limit, netsway.Options{Engine: engine})
		z.check(t, best)
		if best.SimpleRule == nil {
			t.Fatal("there is no baseline")
		}
		goal, aims := z.limit.Goal()
		if aims && z.sign*best.Mean < z.sign*goal-1e-9 {
			t.Fatalf("the plan reaches only %v", best.Mean)
		}
		for _, method := range starts {
			start := mustTarget(t, z.problem, z.limit, netsway.Options{Method: method, Engine: engine, Certify: true})
			z.check(t, start)
			if aims && start.Cost() < best.Cost()*(1-1e-9) || !aims && z.sign*(start.Mean-best.Mean) > 1e-9 {
				t.Fatalf("%s reaches %v for %v, and best %v for %v", method.Name, start.Mean, start.Cost(), best.Mean, best.Cost())
			}
			if method.Name == "greedy" && !aims && !best.Optimal && z.sign*(*best.Objective.Bound-*start.Objective.Bound) > 1e-7 && engine == netsway.DirectEngine &&
				!slices.Equal(slices.Sorted(slices.Values(best.Nodes())), slices.Sorted(slices.Values(start.Nodes()))) {
				t.Fatalf("best's bound is %v, and greedy's %v", *best.Objective.Bound, *start.Objective.Bound)
			}
			if _, counted := z.limit.Links(); counted && len(start.Targets) != len(best.Targets) {
				t.Fatalf("best has %d links, and %s has %d", len(best.Targets), method.Name, len(start.Targets))
			}
		}
	})
}

func TestAPlanIsWholeEvenWithNoTime(t *testing.T) {
	for _, method := range []netsway.Method{netsway.Best(), netsway.Exact()} {
		for _, engine := range engines {
			problem, limit := onGrid(t, 12), netsway.Links(4)
			plan := mustTarget(t, problem, limit, netsway.Options{Method: method, Engine: engine, TimeLimit: 1})
			optimum := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact()}).Mean
			if len(plan.Targets) != 4 || plan.Optimal || !(*plan.Objective.Bound >= optimum) {
				t.Fatalf("%s: %d links, optimal %v, bound %v; the optimum is %v", method.Name, len(plan.Targets), plan.Optimal, *plan.Objective.Bound, optimum)
			}
		}
	}
}
