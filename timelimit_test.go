package netsway_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/netsway/netsway"
)

func TestEveryBuiltInMethodFillsThePlanAtTheTimeLimit(t *testing.T) {
	for _, change := range []func(p *netsway.Problem){
		func(*netsway.Problem) {}, func(p *netsway.Problem) { p.Horizon = 3 }, func(p *netsway.Problem) { p.Reply = 2 },
	} {
		p := camps(t, 150, 1, false)
		change(p)
		results, err := netsway.Compare(t.Context(), p, netsway.Links(70), netsway.Options{TimeLimit: time.Nanosecond})
		if err != nil {
			t.Fatal(err)
		}
		for _, result := range results {
			if _, unfit := errors.AsType[*netsway.NotApplicableError](result.Err); !unfit && (result.Err != nil || len(result.Plan.Targets) != 70) {
				t.Errorf("%s: %v", result.Method, result.Err)
			}
		}
	}
}

func TestTheTimeLimitDoesNotHurryTheReply(t *testing.T) {
	p := camps(t, 20, 1, false)
	p.Reply, p.Objective, p.Attributes = 2, netsway.ObjectiveShare, []netsway.Attribute{{Name: "village", Values: make([]string, 20)}}
	plan := mustTarget(t, p, netsway.Links(2), netsway.Options{TimeLimit: time.Nanosecond})
	near(t, "the share after the reply", plan.Objective.Value, define(p).value(plan.Pairs()), 1e-8)
}

func TestExactStopsAtTheTimeLimit(t *testing.T) {
	problem, limit := onGrid(t, 30), netsway.Links(12) // far out of reach
	plan := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact(), TimeLimit: 200 * time.Millisecond})
	best := mustTarget(t, problem, limit, netsway.Options{})
	if plan.Optimal || plan.Objective.Bound == nil || *plan.Objective.Bound < best.Mean || !strings.Contains(fmt.Sprint(plan.Notes), "time limit") {
		t.Fatalf("optimal %v, bound %v against a plan of %v, warnings %q", plan.Optimal, *plan.Objective.Bound, best.Mean, plan.Notes)
	}
}

func TestTheTimeLimitLeavesAWholePlanWithATrueBound(t *testing.T) {
	problem, limit := onGrid(t, 12), netsway.Links(100)
	plan := mustTarget(t, problem, limit, netsway.Options{TimeLimit: time.Nanosecond})
	whole := mustTarget(t, problem, limit, netsway.Options{})
	if links := len(plan.Targets); links != 100 || plan.Optimal || plan.Objective.Bound == nil || *plan.Objective.Bound < whole.Mean {
		t.Fatalf("%d links, optimal %v, bound %v against a plan of %v", links, plan.Optimal, *plan.Objective.Bound, whole.Mean)
	}
}
