package netsway_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/netsway/netsway"
)

func TestCompareGivesWhatEachMethodGivesAlone(t *testing.T) {
	p, limit := problemOf(t, ringModel(30, 2)), netsway.Links(2)
	methods := append(netsway.Contenders(p, limit), netsway.Given("ours", []int{7, 9}), netsway.Given("too long", []int{1, 2, 3}))
	results, err := netsway.Compare(t.Context(), p, limit, netsway.Options{Seed: 4}, methods...)
	if err != nil || len(results) != len(methods) {
		t.Fatal(len(results), err)
	}
	var failed []string
	for i, result := range results {
		if result.Err != nil {
			failed = append(failed, result.Method)
			continue
		}
		got, want := result.Plan, mustTarget(t, p, limit, netsway.Options{Method: methods[i], Seed: 4})
		if got.Method != result.Method || !slices.Equal(got.Targets, want.Targets) || got.Solves != want.Solves || got.Evaluations != want.Evaluations {
			t.Errorf("%s links %v in %d solves, but alone %v in %d", result.Method, got.Nodes(), got.Solves, want.Nodes(), want.Solves)
		}
	}
	if want := []string{"tree", "closed-form", "too long"}; !slices.Equal(failed, want) {
		t.Errorf("no plan from %q, want %q", failed, want)
	}
}

func TestCompareKeepsAnInterruptedSearch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// Like Exact, it has a plan and a bound by the time that it is interrupted.
	search := netsway.Method{Name: "search", Choose: func(ctx context.Context, p *netsway.Planner) error {
		err := netsway.Best().Choose(ctx, p)
		cancel()
		return errors.Join(err, ctx.Err())
	}}
	results, err := netsway.Compare(ctx, sketch("a-b-c-d", "a"), netsway.Links(1), netsway.Options{}, search, netsway.Greedy())
	if !errors.Is(err, context.Canceled) || len(results) != 1 || results[0].Err != nil {
		t.Fatalf("got %+v and %v", results, err)
	}
	near(t, "the mean", results[0].Plan.Mean, 1.0/6, 1e-8)
}

func TestCompareStopsAtWhatNoMethodCanMend(t *testing.T) {
	p := problemOf(t, ringModel(10, 0))
	_, err := netsway.Compare(t.Context(), p, netsway.Goal(1), netsway.Options{})
	if _, ok := errors.AsType[*netsway.UnreachableError](err); !ok {
		t.Errorf("a goal of 1 gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stop := netsway.Method{Name: "stop", Choose: func(context.Context, *netsway.Planner) error { cancel(); return ctx.Err() }}
	results, err := netsway.Compare(ctx, p, netsway.Links(1), netsway.Options{}, netsway.Degree(), stop, netsway.Greedy())
	if !errors.Is(err, context.Canceled) || len(results) != 1 {
		t.Errorf("cancelling gives %d rows and %v", len(results), err)
	}
}

func TestCompareGivesEveryPlanTheBestBoundThatCoversIt(t *testing.T) {
	p := camps(t, 40, 4, false)
	exact := mustTarget(t, p, netsway.Links(3), netsway.Options{Method: netsway.Exact()})
	same, dearer := netsway.Given("same", exact.Nodes()), netsway.Given("dearer", append(exact.Nodes(), 39))
	results, err := netsway.Compare(t.Context(), p, netsway.Links(3), netsway.Options{Certify: true}, netsway.Random(), same, netsway.Exact())
	if err != nil {
		t.Fatal(err)
	}
	for i, result := range results {
		near(t, "the bound", *result.Plan.Objective.Bound, exact.Mean, 1e-8)
		if result.Plan.Optimal != (i > 0) {
			t.Errorf("%s: optimal is %v", result.Method, result.Plan.Optimal)
		}
	}
	results, err = netsway.Compare(t.Context(), p, netsway.Goal(exact.Mean-1e-6), netsway.Options{}, same, dearer, netsway.Exact())
	if err != nil || !results[0].Plan.Optimal || results[1].Plan.Optimal || results[1].Plan.Objective.Bound != nil {
		t.Fatalf("under a goal: %+v, %+v, %v", results[0].Plan.Objective, results[1].Plan.Objective, err)
	}
}
