package verdict

import (
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
)

func TestAPrintedBoundIsTrueAndTight(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 10000 {
		bound := float64(random.IntN(19999)-9999)/1e4 + []float64{0, 1e-13, -1e-13, 4e-5, 6e-5}[i%5]
		plan := &netsway.Plan{Problem: &netsway.Problem{Side: netsway.Side(-i % 2)}, Objective: netsway.Score{Name: netsway.ObjectiveMean, Before: bound, Value: bound, Bound: &bound}, Optimal: i%3 == 0}
		printed, err := strconv.ParseFloat(RoundedBound(plan), 64)
		if beyond := direction(plan) * (printed - bound); err != nil || beyond < 0 || beyond > 1.001e-4 {
			t.Fatalf("on side %d, %v prints as %s", plan.Problem.Side, bound, RoundedBound(plan))
		}
	}
}

func TestThePrintedGapIsTrueAndAddsUp(t *testing.T) {
	random, figure := rand.New(rand.NewPCG(2, 2)), regexp.MustCompile(`[-+]?\d\.\d+`)
	for i := range 10000 {
		plan := &netsway.Plan{Problem: &netsway.Problem{Side: netsway.Side(-i % 2)}, Limit: netsway.Links(1), Objective: netsway.Score{Name: netsway.ObjectiveMean}}
		sign, trueGap := direction(plan), math.Pow(10, -1-6*random.Float64())
		plan.Objective.Before, plan.Objective.Value, plan.Targets = -sign, random.Float64()-0.5, make([]netsway.Link, 1)
		plan.Objective.Bound = new(plan.Objective.Value + sign*trueGap)
		var shown []float64 // before, mean, bound, perhaps the mean more exactly, and the gap
		text := Outcome(plan) + " " + Bound(plan)
		for _, word := range figure.FindAllString(text, -1) {
			x, _ := strconv.ParseFloat(word, 64)
			shown = append(shown, x)
		}
		mean, bound, gap := shown[1], shown[2], shown[len(shown)-1]
		if len(shown) == 5 {
			mean = shown[3]
		}
		if sign*(bound-*plan.Objective.Bound) < 0 || gap < trueGap || gap > 1.2*trueGap || math.Abs(mean+sign*gap-bound) > 1e-12 {
			t.Fatalf("mean %v and bound %v print as: %s", plan.Objective.Value, *plan.Objective.Bound, text)
		}
	}
}

func TestSentences(t *testing.T) {
	type plan = netsway.Plan
	simpleRule := func(p *plan) string { return simpleRule(&findings.Findings{Plan: p}) }
	for _, c := range []struct {
		change   func(*plan)
		sentence func(*plan) string
		want     string
	}{
		{func(*plan) {}, Outcome, "Linking to 2 people raises the mean opinion from -1.0000 to +0.2500."},
		{func(p *plan) { p.Objective.Before = 0.24998 }, Outcome, "Linking to 2 people raises the mean opinion from +0.2499800 to +0.2500000."},
		{func(p *plan) { p.Objective.Before = p.Objective.Value }, Outcome, "Linking to 2 people leaves the mean opinion at +0.2500."},
		{func(p *plan) { p.Targets, p.Objective.Before = nil, p.Objective.Value }, Outcome, "With no targets, the mean opinion is +0.2500."},
		{func(p *plan) { p.Problem.Lever, p.Limit = netsway.LeverRecruit, netsway.Budget(6) }, Outcome,
			"Recruiting 2 people raises the mean opinion from -1.0000 to +0.2500, spending 5 of a budget of 6."},
		{func(p *plan) { p.Limit, p.Problem.Cost = netsway.Goal(0.3), []float64{2, 3} }, Outcome,
			"Linking to 2 people raises the mean opinion from -1.0000 to +0.2500, short of the goal of 0.3, at a cost of 5."},
		{func(p *plan) {
			p.Problem.Side, p.Objective.Before, p.Limit = netsway.OpponentSide, 1, netsway.Goal(0.3)
		}, Outcome,
			"By adding 2 links, the opponent lowers the mean opinion from +1.0000 to +0.2500, which meets the goal of 0.3."},

		{func(*plan) {}, Bound, "In this model no plan of 2 links can take it above +0.2601, so this one is within 0.0101 of the best possible."},
		{func(p *plan) { p.Problem.Side, p.Objective.Bound = netsway.OpponentSide, new(0.2499895) }, Bound,
			"In this model no plan of 2 links can take it below +0.249989, so this one, at +0.250000, is within 0.000011 of the best possible."},
		{func(p *plan) { p.Optimal = true }, Bound, "This is proved optimal in this model: no plan of 2 links does better."},
		{func(p *plan) { p.Optimal, p.Limit = true, netsway.Goal(0) }, Bound, "This is proved optimal in this model: no cheaper plan reaches the goal."},
		{func(p *plan) { p.Limit = netsway.Goal(0) }, Bound, "A cheaper plan may exist, but in this model none at this cost can take it above +0.2601."},
		{func(p *plan) { p.Objective.Bound = nil }, Bound, ""},

		{func(*plan) {}, simpleRule, "The simple rule, targeting the 2 most listened-to people, would reach +0.2000, which is 0.0500 worse."},
		{func(p *plan) { p.Problem.Side = netsway.OpponentSide }, simpleRule,
			"The simple rule, targeting the 2 most listened-to people, would reach +0.2000, which is 0.0500 better."},
		{func(p *plan) { p.SimpleRule.Objective.Value = p.Objective.Value }, simpleRule, "The simple rule, targeting the 2 most listened-to people, does just as well."},
		{func(p *plan) { p.Objective.Value, p.SimpleRule.Objective.Value = 0.35044, 0.35026 }, simpleRule,
			"The simple rule, targeting the 2 most listened-to people, would reach +0.3503, which is 0.0001 worse."},
		{func(p *plan) { p.Objective.Value, p.SimpleRule.Objective.Value = 0.35044, 0.35041 }, simpleRule,
			"The simple rule, targeting the 2 most listened-to people, would reach +0.35041 instead of +0.35044, which is 0.00003 worse."},
		{func(p *plan) { p.SimpleRule = nil }, simpleRule, ""},
	} {
		targets := []netsway.Link{{Cost: 2}, {Cost: 3}}
		p := &plan{
			Problem: &netsway.Problem{}, Limit: netsway.Links(2), Targets: targets,
			Objective:  netsway.Score{Name: netsway.ObjectiveMean, Before: -1, Value: 0.25, Bound: new(0.26001)},
			SimpleRule: &plan{Method: "degree", Targets: targets, Objective: netsway.Score{Value: 0.2}},
		}
		c.change(p)
		if c.sentence(p) != c.want {
			t.Errorf("got  %s\nwant %s", c.sentence(p), c.want)
		}
	}
}

func TestSentencesFitTheQuestion(t *testing.T) {
	type plan = netsway.Plan
	conflict := func(p *plan) {
		p.Problem.Lever, p.Objective = netsway.LeverCut, netsway.Score{Name: netsway.ObjectiveConflict, Before: 12, Value: 10}
	}
	replied := func(p *plan) {
		p.Problem.Reply, p.Reply = 1, &netsway.Reply{Targets: []int{1}}
		p.Objective.Bound, p.Objective.Guaranteed = new(0.30001), new(0.20009)
	}
	for _, c := range []struct {
		change func(*plan)
		want   string
	}{
		{conflict, "Cutting 2 ties lowers the conflict from 12.0000 to 10.0000."},
		{conflict, "This is the best plan found. No bound is known for this question, so a better plan may exist."},
		{func(p *plan) { conflict(p); p.Objective.Bound = new(9.00009) },
			"In this model no plan of 2 cuts can take it below 9.0000, so this one is within 1.0000 of the best possible."},
		{func(p *plan) {
			p.Problem.Lever, p.Problem.Side, p.Objective.Before = netsway.LeverRemove, netsway.OpponentSide, 1
			p.Targets, p.Before, p.After = p.Targets[:1], []float64{1, 0.5}, []float64{1, 0.25}
		},
			"By removing 1 person, the opponent lowers the mean opinion of the 1 person left from +0.5000 to +0.2500."},
		{func(p *plan) { p.Problem.LinksEach, p.Problem.Message = 2, new(0.5) },
			"Adding 2 links to 1 person with a message of 0.5 raises the mean opinion from 0.0000 to +0.2500."},
		{func(p *plan) { p.Objective.Name, p.Objective.Bound = netsway.ObjectiveShare, new(0.50001) },
			"In this model no plan of 2 links can take it above 50.01%, so this one is within 25.01 points of the best possible."},
		{func(p *plan) { p.Objective.Bound, p.Limit = new(0.3), netsway.Goal(0.4) }, "In this model no plan at this cost can take it above +0.3000."},

		// The gap is from the ceiling down to the floor, not to the worst reply that was found.
		{replied, "In this model no plan of 2 links can take it above +0.3001, so this one is within 0.1001 of the best possible."},
		{replied, "In this model no reply of 1 link can take the mean opinion below +0.2000."},
		{func(p *plan) { replied(p); p.Objective.Guaranteed = nil }, "In this model no plan of 2 links can take it above +0.3001."},
		{func(p *plan) { replied(p); p.Objective.Guaranteed = new(0.25) }, "The reply that is proved worst in this model links to b."},
		{func(p *plan) { replied(p); p.Unaware = &plan{Objective: netsway.Score{Value: 0.24}} },
			"The plan that ignores the reply would reach +0.2400, which is 0.0100 worse: nearly as good, so allowing for the reply gains little."},
		{func(p *plan) { replied(p); p.Unaware = &plan{Objective: netsway.Score{Value: 0.1}} }, "The plan that ignores the reply would reach +0.1000, which is 0.1500 worse."},
	} {
		var b graph.Builder
		b.AddEdge("a", "b")
		g, _, _ := b.Build()
		p := &plan{
			Problem: &netsway.Problem{Graph: g}, Method: "best", Limit: netsway.Links(2), Targets: make([]netsway.Link, 2),
			Objective: netsway.Score{Name: netsway.ObjectiveMean, Value: 0.25},
		}
		c.change(p)
		if said := Sentences(&findings.Findings{Plan: p}, message.Plain); !slices.ContainsFunc(said, func(s Sentence) bool { return s.Text == c.want }) {
			t.Errorf("no %q among %q", c.want, said)
		}
	}
}
