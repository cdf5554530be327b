package netsway_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/netsway/netsway"
)

func method(choose func(ctx context.Context, p *netsway.Planner) error) netsway.Options {
	return netsway.Options{Method: netsway.Method{Name: "mine", Choose: choose}}
}

func TestAProofDoesNotOutliveThePlanItWasFor(t *testing.T) {
	p := camps(t, 30, 1, false)
	goal := mustTarget(t, p, netsway.Links(2), netsway.Options{}).Mean - 1e-6
	for limit, change := range map[netsway.Limit]func(ctx context.Context, p *netsway.Planner) error{
		netsway.Goal(goal): func(ctx context.Context, p *netsway.Planner) error { return p.Link(ctx, 29) },
		netsway.Links(2):   func(ctx context.Context, p *netsway.Planner) error { return p.Unlink(ctx, p.Targets()[0]) },
	} {
		plan := mustTarget(t, p, limit, method(func(ctx context.Context, p *netsway.Planner) error {
			return errors.Join(netsway.Exact().Choose(ctx, p), change(ctx, p))
		}))
		best := mustTarget(t, p, netsway.Links(max(2, len(plan.Targets))), netsway.Options{Method: netsway.Exact()})
		if plan.Optimal || plan.Objective.Bound == nil || *plan.Objective.Bound < best.Mean {
			t.Errorf("under %v: optimal %v with %d links, bound %v against %v", limit, plan.Optimal, len(plan.Targets), *plan.Objective.Bound, best.Mean)
		}
	}
}

func TestALinkThatFailsSpendsNothing(t *testing.T) {
	p := camps(t, 30, 1, false)
	plan := mustTarget(t, p, netsway.Budget(2), method(func(ctx context.Context, p *netsway.Planner) error {
		cancelled, cancel := context.WithCancel(ctx)
		cancel()
		if p.Link(ctx, 4, 5, 6) == nil || p.Link(ctx, 4, 4) == nil || p.Link(cancelled, 4, 5) == nil {
			t.Error("a link that should fail did not")
		}
		return p.Link(ctx, 4, 5)
	}))
	if !slices.Equal(plan.Nodes(), []int{4, 5}) {
		t.Fatalf("the plan is %v", plan.Nodes())
	}
}

func TestAUsersMethodCanSwapAndIsNotKnownByItsName(t *testing.T) {
	swapper := netsway.Method{Name: "tree", Choose: func(ctx context.Context, p *netsway.Planner) error {
		if err := netsway.Random().Choose(ctx, p); err != nil {
			return err
		}
		for _, v := range p.Targets() {
			trial := p.Copy()
			if err := errors.Join(trial.Unlink(ctx, v), netsway.Greedy().Choose(ctx, trial)); err != nil {
				return err
			}
			if trial.Value() > p.Value() {
				if err := p.Adopt(ctx, trial); err != nil {
					return err
				}
			}
		}
		return nil
	}}
	p := camps(t, 40, 1, false)
	plan := mustTarget(t, p, netsway.Links(4), netsway.Options{Method: netsway.BlockFirst(netsway.BlockAll, swapper)})
	again, err := netsway.Evaluate(t.Context(), p, plan.Nodes(), netsway.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i, target := range plan.Targets {
		near(t, "a gain", target.Gain, again.Targets[i].Gain, 1e-9)
	}
	random := mustTarget(t, p, netsway.Links(4), netsway.Options{Method: netsway.BlockFirst(netsway.BlockAll, netsway.Random())})
	if plan.Mean <= random.Mean || plan.Evaluations != 4*37 {
		t.Fatalf("%v in %d evaluations, from %v", plan.Mean, plan.Evaluations, random.Mean)
	}
}
