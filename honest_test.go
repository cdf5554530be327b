package netsway_test

import (
	"context"
	"errors"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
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

func TestNotesSayWhatWouldMislead(t *testing.T) {
	for code, change := range map[string]func(p *netsway.Problem){
		"innate-unused": func(p *netsway.Problem) { p.Stubbornness = nil },
		"heavy-link":    func(p *netsway.Problem) { p.LinkWeight = 500 },
		"idle-targets":  func(p *netsway.Problem) { p.Stubbornness, p.Innate, p.Side = nil, nil, netsway.OpponentSide },
		"nothing-gains": func(p *netsway.Problem) { p.Stubbornness, p.Lever = nil, netsway.LeverPersuade },
		"defenceless":   func(p *netsway.Problem) { p.Stubbornness, p.Reply, p.Lever = nil, 1, netsway.LeverCut },
	} {
		p := camps(t, 12, 1, false)
		if hasNote(mustTarget(t, p, netsway.Links(2), netsway.Options{}), code) {
			t.Errorf("%s is said for no reason", code)
		}
		change(p)
		if plan := mustTarget(t, p, netsway.Links(2), netsway.Options{}); !hasNote(plan, code) {
			t.Errorf("%s is not among %q", code, plan.Notes)
		}
	}
}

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

func TestAPlanThatBreaksQuotasThatNoneCanMeetGetsNoBound(t *testing.T) {
	p := camps(t, 4, 1, false)
	p.Attributes, p.AtLeast = []netsway.Attribute{{Name: "sex", Values: []string{"F", "M", "F", "M"}}}, []netsway.Quota{{Attribute: "sex", Value: "f", Count: 3}}
	plan, err := netsway.Evaluate(t.Context(), p, []int{0, 1}, netsway.Options{Certify: true, Baseline: true})
	if err != nil || plan.Objective.Bound != nil || plan.SimpleRule != nil || !hasNote(plan, "quota-broken") {
		t.Fatalf("%+v, %v", plan, err)
	}
}

func TestSelfWeightsDecideAConsensus(t *testing.T) {
	var b graph.Builder
	for i, row := range [][]float64{{.8, .1, .1}, {.4, .2, .4}, {.4, .4, .2}} {
		for j, weight := range row {
			b.AddWeightedArc(strconv.Itoa(i), strconv.Itoa(j), weight)
		}
	}
	g, _, _ := b.Build()
	run, err := netsway.Simulate(t.Context(), &netsway.Problem{Graph: g, Innate: []float64{1, -1, -1}}, nil, netsway.Dynamics{})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "the consensus", run.EquilibriumMean, 1.0/3, 1e-12)
	near(t, "the first step", run.Frames[1].Followed[0], 0.6, 1e-12)
	near(t, "the last", run.Final[2], 1.0/3, 1e-6)
}

func TestSimulateGivesUpOnceItCannotSettle(t *testing.T) {
	p := camps(t, 20_000, 1, false)
	p.Stubbornness, p.Innate, p.Opponent = nil, nil, []int{19_999}
	run, err := netsway.Simulate(t.Context(), p, nil, netsway.Dynamics{})
	if err != nil {
		t.Fatal(err)
	}
	// The mean moves by at most one link's pull over all the ties at each step.
	if run.Ending != netsway.OutOfSteps || run.Steps > 5000 || run.Estimate < 2*p.Graph.Edges() {
		t.Fatalf("%v after %d steps, with an estimate of %d", run.Ending, run.Steps, run.Estimate)
	}
}
