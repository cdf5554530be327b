package netsway_test

import (
	"context"
	"errors"
	"math"
	"testing"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph/gen"
)

func TestExactEqualsBruteForce(t *testing.T) {
	eachPuzzle(t, func(t *testing.T, z *puzzle, engine netsway.Engine) {
		plan := mustTarget(t, z.problem, z.limit, netsway.Options{Method: netsway.Exact(), Engine: engine})
		z.check(t, plan)
		if !plan.Optimal {
			t.Fatal("the plan is not proved optimal")
		}
		if goal, aims := z.limit.Goal(); !aims {
			near(t, "the mean", z.sign*plan.Mean, z.highest(math.Inf(1)), 1e-8)
			near(t, "the bound", *plan.Objective.Bound, plan.Mean, 1e-8)
		} else if z.sign*plan.Mean < z.sign*goal-1e-9 {
			t.Fatalf("the plan reaches only %v", plan.Mean)
		}
	})
}

// onGrid is a problem on which no bound is tight, so the search has thousands of branches.
func onGrid(t *testing.T, side int) *netsway.Problem {
	g, err := gen.Spec{Kind: gen.Grid, Sides: []int{side, side}}.Generate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return &netsway.Problem{Graph: g, Opponent: []int{1, 3*side + 7, side*side - 4}}
}

func TestAnInterruptedExactGivesItsBestPlanAndATrueBound(t *testing.T) {
	problem, limit := onGrid(t, 12), netsway.Links(4)
	optimum := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact()}).Mean
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan, err := netsway.Target(ctx, problem, limit, netsway.Options{Method: netsway.Exact(), Progress: func(p netsway.Progress) {
		if p.Note.Code == "proving" {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || plan == nil {
		t.Fatalf("got the plan %v and the error %v", plan, err)
	}
	if plan.Optimal || len(plan.Targets) != 4 || !(*plan.Objective.Bound >= optimum) {
		t.Fatalf("%d links, optimal %v, bound %v; the optimum is %v", len(plan.Targets), plan.Optimal, *plan.Objective.Bound, optimum)
	}
}

// These spread their weights over twelve orders, where rounding must not drain through a weak tie.
func TestWeakTiesCostTheIterativeEngineNoDigits(t *testing.T) {
	for _, seed := range []int{9777, 16264} {
		z := drawPuzzle(t, seed)
		z.check(t, mustTarget(t, z.problem, z.limit, netsway.Options{Method: netsway.Exact(), Engine: netsway.IterativeEngine}))
	}
}

func TestAPlanWithEveryoneInItIsOptimal(t *testing.T) {
	for _, engine := range engines {
		if plan := mustTarget(t, onGrid(t, 8), netsway.Links(100), netsway.Options{Engine: engine}); !plan.Optimal {
			t.Errorf("engine %d: the plan reaches %v, under a bound of %v", engine, plan.Mean, *plan.Objective.Bound)
		}
	}
}

func TestExactTriesTwinsOnlyOnce(t *testing.T) {
	g, err := gen.Spec{Kind: gen.Complete, Nodes: 40}.Generate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	problem, limit := &netsway.Problem{Graph: g, Opponent: []int{7}}, netsway.Links(20) // 1e11 plans
	plan := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact(), TimeLimit: time.Minute})
	want := mustTarget(t, problem, limit, netsway.Options{Method: netsway.ClosedForm()})
	near(t, "the mean", plan.Mean, want.Mean, 1e-8)
	if !plan.Optimal {
		t.Fatal("the plan is not proved optimal")
	}
}
