package netsway_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
)

func TestStepsAndOutcomesAgainstTheirDefinition(t *testing.T) {
	replied := 0
	for seed := range 252 {
		p, _ := drawQuestion(t, seed)
		p.Per, p.AtLeast, p.AtMost, p.Agreed = "", nil, nil, nil
		d := define(p)
		plan := mustTarget(t, p, netsway.Links(2), netsway.Options{Method: netsway.Random()})
		moves, length := plan.Pairs(), 0
		for step, err := range plan.Steps(t.Context(), netsway.Options{}, nil) {
			if err != nil || step.Length != length || step.Estimated {
				t.Fatalf("seed %d: step %d is %+v: %v", seed, length, step, err)
			}
			what := fmt.Sprint("seed ", seed, ", step ", length)
			near(t, what+": the value", d.direction()*step.Value, d.value(moves[:length]), tolerance)
			near(t, what+": the value against its reply", d.direction()*step.Value, d.against(moves[:length], step.Reply), tolerance)
			mean := d.expected(sorted(moves[:length]), step.Reply, false)[theMean]
			near(t, what+": the mean", step.Mean, mean, tolerance)
			if p.Lever != netsway.LeverRemove {
				sum, value := 0.0, 0.0
				for v, x := range step.Opinions {
					sum, value = sum+p.Value[v]*x, value+p.Value[v]
				}
				near(t, what+": the mean of the opinions", sum/value, mean, tolerance)
			}
			length++
		}
		o := plan.Outcome(netsway.DefaultNeutral)
		if people := func(o netsway.Opinions) int { return o.Negative + o.Neutral + o.Positive }; length != len(moves)+1 || people(o.Without) != people(o.With) {
			t.Fatalf("seed %d: %d steps for %d targets, and %+v is compared with %+v", seed, length, len(moves), o.Without, o.With)
		}
		if plan.Reply == nil {
			continue
		}
		replied++
		groups, _ := plan.OutcomeBy("village", netsway.DefaultNeutral)
		before, after := d.expected(nil, plan.Reply.TargetsBefore, true), d.expected(sorted(moves), plan.Reply.Targets, true)
		near(t, "the mean after the attack", o.BeforeReply.Mean, before[theMean], tolerance)
		near(t, "the disagreement after the reply", o.AfterReply.Disagreement, after[theDisagreement], 10*tolerance)
		near(t, "a group's mean after the attack", groups[1].BeforeReply.Mean, before[theGroups+1], tolerance)
	}
	if replied < 30 {
		t.Fatalf("only %d questions had a reply", replied)
	}
}

// The search samples the refusals of so long a plan, but the plan itself is judged on every pattern.
func TestLossesAreExactWhereTheValueIs(t *testing.T) {
	p := onRing(t, 400, strconv.Itoa)
	p.Accepts, p.Horizon = slices.Repeat([]float64{0.6}, 400), 30
	targets := []int{0, 1, 399, 3, 5, 397, 8, 395, 11, 393}
	value := func(targets []int) float64 {
		plan, err := netsway.Evaluate(t.Context(), p, targets, netsway.Options{})
		if err != nil || plan.Objective.StandardError != nil {
			t.Fatalf("the value of %v is not exact: %v", targets, err)
		}
		return plan.Objective.Value
	}
	plan, err := netsway.Evaluate(t.Context(), p, targets, netsway.Options{Explain: true})
	if err != nil {
		t.Fatal(err)
	}
	for _, i := range []int{0, 9} {
		r, rest := plan.Targets[i].Reason, slices.Delete(slices.Clone(targets), i, i+1)
		near(t, "the loss", r.LossIfDropped, plan.Objective.Value-value(rest), 1e-12)
		near(t, "the substitute's loss", r.SubstituteLoss, plan.Objective.Value-value(append(rest, r.Substitute.Node)), 1e-12)
		if r.Estimated || plan.Targets[i].Estimated {
			t.Errorf("the figures of target %d are marked as estimates", i)
		}
	}
	near(t, "the last gain", plan.Targets[9].ObjectiveGain, plan.Objective.Value-value(targets[:9]), 1e-12)
}

func TestRunningGainsAgainstAReplyAreRightOrMarked(t *testing.T) {
	for _, n := range []int{40, 11_000} {
		p := onRing(t, n, strconv.Itoa)
		p.Reply = 1
		for v := range p.Stubbornness {
			p.Stubbornness[v] = 0.1 + float64(min(v, 40)*7%11)/20
		}
		targets, marked := []int{0, 11, 22}, 0
		plan, err := netsway.Evaluate(t.Context(), p, targets, netsway.Options{})
		if err != nil {
			t.Fatal(err)
		}
		value := plan.Objective.Before
		for i, target := range plan.Targets {
			part, err := netsway.Evaluate(t.Context(), p, targets[:i+1], netsway.Options{})
			if value += target.ObjectiveGain; err != nil || value < part.Objective.Value-1e-9 {
				t.Fatalf("step %d reaches %v, and alone %v: %v", i+1, value, part.Objective.Value, err)
			}
			if target.Estimated {
				marked++
			} else {
				near(t, "a running value", value, part.Objective.Value, 1e-9)
			}
		}
		if want := min(2, n/1000); marked != want {
			t.Errorf("%d steps are marked among %d people, want %d", marked, n, want)
		}
	}
}

func TestFollowersAreCountedAfterTheAttack(t *testing.T) {
	p := onRing(t, 12, strconv.Itoa)
	p.Opponent, p.Reply, p.Lever = nil, 1, netsway.LeverHarden
	plan, err := netsway.Evaluate(t.Context(), p, []int{0, 6}, netsway.Options{Explain: true})
	if err != nil {
		t.Fatal(err)
	}
	if a, b := plan.Targets[0].Reason.Followers, plan.Targets[1].Reason.Followers; a == 0 || b == 0 || a+b != 12 {
		t.Fatalf("the targets move %d and %d people", a, b)
	}
}

func TestChanceIsTheMeanOfPlansDrawnAtRandom(t *testing.T) {
	var distance, questions float64
	for seed := range 84 {
		p, _ := drawQuestion(t, seed)
		p.Per, p.AtLeast, p.AtMost, p.Agreed, p.Reply, p.LinksEach = "", nil, nil, nil, 0, 0
		d := define(p)
		plan := mustTarget(t, p, netsway.Links(1), netsway.Options{Method: netsway.Random(), Seed: uint64(seed)})
		mean, square, moves := 0.0, 0.0, d.moves()
		for _, move := range moves {
			value := d.direction() * d.value([]netsway.Pair{move})
			mean, square = mean+value/float64(len(moves)), square+value*value/float64(len(moves))
		}
		if variance := square - mean*mean; variance > 1e-10 {
			draws := plan.AtRandom
			distance, questions = distance+(draws.Mean-mean)*(draws.Mean-mean)*float64(draws.Count)/variance, questions+1
			if draws.Spread > 3*math.Sqrt(variance) || draws.Low > draws.Mean+1e-12 || draws.High < draws.Mean-1e-12 {
				t.Errorf("seed %d: %+v, where the spread is %v", seed, draws, math.Sqrt(variance))
			}
		}
	}
	// Each squared distance, in standard errors, has the mean 1.
	if ratio := distance / questions; questions < 40 || ratio < 0.5 || ratio > 1.7 {
		t.Fatalf("over %v questions the mean squared error is %v times what chance would give", questions, ratio)
	}
}

func TestRandomPlansAreDrawnOnlyWhenAskedFor(t *testing.T) {
	p, _ := drawQuestion(t, 0)
	p = &netsway.Problem{Graph: p.Graph, Opponent: []int{0}}
	for i, options := range []netsway.Options{{}, {Baseline: true}, {Explain: true}, {Method: netsway.Random()}} {
		if drawn := mustTarget(t, p, netsway.Links(1), options).AtRandom != nil; drawn != (i > 0) {
			t.Errorf("with the options %+v, whether plans are drawn at random is %v", options, drawn)
		}
	}
}
