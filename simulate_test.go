package netsway_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func mustSimulate(t *testing.T, p *netsway.Problem, targets []int, d netsway.Dynamics) *netsway.Trajectory {
	t.Helper()
	trajectory, err := netsway.Simulate(t.Context(), p, targets, d)
	if err != nil {
		t.Fatal(err)
	}
	return trajectory
}

func TestProposition1TheDynamicsReachTheEnginesEquilibrium(t *testing.T) {
	for seed := range 300 {
		z := drawPuzzle(t, seed)
		if z.extreme {
			continue
		}
		targets := unlinked(z.model, seeded(seed).Perm(len(z.model.W))[:seed%3])
		plan, err := netsway.Evaluate(t.Context(), z.problem, targets, netsway.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, damped := range []bool{true, false} {
			got := mustSimulate(t, z.problem, targets, netsway.Dynamics{Damped: damped, Tolerance: 1e-8})
			if got.Ending == netsway.Oscillating && !damped {
				continue
			}
			for v, want := range z.model.Opinions(targets) {
				near(t, "an opinion", got.Final[v], z.sign*want, 1.1e-8)
			}
			near(t, "the last mean", got.Frames[len(got.Frames)-1].Mean, plan.Mean, 1.1e-8)
			near(t, "the limit", got.EquilibriumMean, plan.Mean, 1e-9)
		}
	}
}

func TestAnyStartSettlesOrTrulyOscillates(t *testing.T) {
	endings := map[netsway.Ending]int{}
	for seed := range 400 {
		r := seeded(seed)
		m := reference.Draw(r, 2+r.IntN(10), reference.Everything)
		p, start := problemOf(t, m), netsway.RandomOpinions(len(m.W), uint64(seed))
		got := mustSimulate(t, p, nil, netsway.Dynamics{Start: start})
		endings[got.Ending]++
		later := mustSimulate(t, p, nil, netsway.Dynamics{Start: got.Final, MaxSteps: 20})
		if got.Ending == netsway.Settled != (later.Steps == 0) {
			t.Fatalf("seed %d: %v, and from there %v after %d more steps", seed, got.Ending, later.Ending, later.Steps)
		}
		for v, pull := range m.Stubbornness {
			if pull == 0 {
				m.Innate[v] = start[v]
			}
		}
		for v, want := range m.Opinions(nil) {
			near(t, "an opinion's limit", got.Equilibrium[v], want, 1e-8)
		}
	}
	if endings[netsway.Oscillating] < 10 || endings[netsway.OutOfSteps] > 0 {
		t.Fatalf("the endings were %v", endings)
	}
}

func TestStepsAreTheFewestThatSettle(t *testing.T) {
	// One person who hears only the opponent is at −1 + 2^−t after t damped steps.
	got := mustSimulate(t, problemOf(t, against(paperModel(1), []int{0})), nil, netsway.Dynamics{Damped: true, Tolerance: 1e-3})
	if got.Ending != netsway.Settled || got.Steps != 10 || len(got.Frames) != 11 {
		t.Fatalf("%s (%d frames)", got.Summary(), len(got.Frames))
	}
	for step, frame := range got.Frames {
		near(t, "the opinion", frame.Followed[0], math.Pow(2, -float64(step))-1, 0)
	}
}

func TestSlowMovementIsNotSettling(t *testing.T) {
	p := problemOf(t, against(completeModel(3), []int{0}))
	p.OpponentWeight = 1e-7
	got := mustSimulate(t, p, nil, netsway.Dynamics{MaxSteps: 100_000})
	if got.Ending != netsway.OutOfSteps || got.Steps != 100_000 || len(got.Frames) > 1000 {
		t.Fatalf("%s (%d frames)", got.Summary(), len(got.Frames))
	}
	// The distance shrinks by the link's share of all weight at each step.
	near(t, "the estimate", float64(got.Estimate), math.Log(1e6)*6/1e-7, 1e7)
}

func TestOscillation(t *testing.T) {
	circle := paperModel(3)
	circle.W[0][1], circle.W[1][2], circle.W[2][0] = 1, 1, 1
	for _, c := range []struct {
		name    string
		model   reference.Model
		targets []int
		d       netsway.Dynamics
		period  int
	}{
		{"a pair swaps", pathModel(2), nil, netsway.Dynamics{Start: []float64{1, -1}}, 2},
		{"a circle turns", circle, nil, netsway.Dynamics{Start: []float64{1, 0, 0}}, 3},
		{"damping settles it", circle, nil, netsway.Dynamics{Start: []float64{1, 0, 0}, Damped: true}, 0},
		{"a link settles it", circle, []int{1}, netsway.Dynamics{Start: []float64{1, 0, 0}}, 0},
		{"both sides average alike", pathModel(8), nil, netsway.Dynamics{Start: []float64{1, 0, -0.5, 0, 0, 0, 0, 0}}, 0},
		{"a weak link damps it slowly", against(pathModel(40), []int{0}), nil, netsway.Dynamics{Start: slices.Repeat([]float64{1, -1}, 20)}, 0},
	} {
		got, want := mustSimulate(t, problemOf(t, c.model), c.targets, c.d), netsway.Settled
		if c.period > 0 {
			want = netsway.Oscillating
		}
		if got.Ending != want || got.Period != c.period {
			t.Errorf("%s: %s", c.name, got.Summary())
		}
	}
}

func TestObserveSeesEveryStepAndCanStop(t *testing.T) {
	p, full, seen := problemOf(t, against(pathModel(50), []int{0})), errors.New("full"), 0
	observe := func(frame netsway.Frame, opinions []float64) error {
		near(t, "the step", float64(frame.Step), float64(seen), 0)
		near(t, "the mean", frame.Mean, sumOf(opinions)/50, 1e-14)
		seen++
		if frame.Step == 700 {
			return full
		}
		return nil
	}
	if _, err := netsway.Simulate(t.Context(), p, nil, netsway.Dynamics{Observe: observe}); !errors.Is(err, full) || seen != 701 {
		t.Errorf("%v after %d steps", err, seen)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	observe = func(netsway.Frame, []float64) error { cancel(); return nil }
	if _, err := netsway.Simulate(ctx, p, nil, netsway.Dynamics{Observe: observe}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}

func TestSimulateRefusesBadSettings(t *testing.T) {
	p := problemOf(t, against(pathModel(3), []int{0}, 1))
	for _, d := range []netsway.Dynamics{
		{Start: []float64{0}}, {Start: []float64{0, 2, 0}}, {Start: []float64{0, math.NaN(), 0}},
		{Tolerance: -1}, {Tolerance: math.NaN()}, {MaxSteps: -1}, {Follow: []int{3}},
	} {
		if _, err := netsway.Simulate(t.Context(), p, nil, d); netsway.Hint(err) == "" {
			t.Errorf("%+v gives %v", d, err)
		}
	}
	for _, targets := range [][]int{{1}, {2, 2}, {-1}} {
		if _, err := netsway.Simulate(t.Context(), p, targets, netsway.Dynamics{}); netsway.Hint(err) == "" {
			t.Errorf("the targets %v give %v", targets, err)
		}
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
