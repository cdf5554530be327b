package digest

import (
	"fmt"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
)

// won counts those who lean to the planning side, among all who are there. The opinions are those
// before the plan, with it, or after the reply. For the objective share, to lean is to pass its threshold.
func (a Answer) won(opinions []float64, gone []int) (won, of int) {
	p := a.Plan.Problem
	side := netsway.ObjectiveMean.Direction(p.Side)
	edge := a.Neutral
	if p.Objective == netsway.ObjectiveShare {
		edge = side * p.Threshold
	}
	leans := func(x float64) bool { return side*x > edge+wording.Accuracy }
	for _, x := range opinions {
		if leans(x) {
			won++
		}
	}
	for _, v := range gone {
		if leans(opinions[v]) {
			won--
		}
	}
	return won, len(opinions) - len(gone)
}

// finally returns the opinions with the whole plan in place, after any reply.
func (a Answer) finally() []float64 {
	if a.Plan.Reply != nil {
		return a.Plan.Reply.Opinions
	}
	return a.Plan.After
}

// headline counts people. It is "" where that would miss the point, and the verdict's
// outcome serves better.
func (a Answer) headline() string {
	plan, p := a.Plan, a.Plan.Problem
	before, _ := a.won(plan.Before, nil)
	after, all := a.won(a.finally(), Gone(plan))
	_, byGoal := plan.Limit.Goal()
	switch aim := plan.Objective.Name; {
	case !isOpinion(plan) && aim != netsway.ObjectiveShare, p.OpponentChance != nil: // whose opinions are only expectations
		return ""
	case len(plan.Targets) == 0 && plan.Reply != nil, len(plan.Targets) > 0 && !byGoal && (before == after || after == 0):
		return ""
	}
	lead, verb := "With this plan", "end up"
	if len(plan.Targets) == 0 {
		lead = "With no plan"
	} else if plan.Objective.Range != nil {
		lead = "If every target agrees"
	}
	switch {
	case p.Horizon > 0 && after == 1:
		verb = "is"
	case p.Horizon > 0:
		verb = "are"
	case after == 1:
		verb = "ends up"
	}
	text := fmt.Sprintf("%s, %s of %s %s on %s", lead, wording.Int(after), wording.Count(all, "person", "people"), verb, sideOf(p))
	if p.Horizon > 0 {
		text += " by step " + wording.Int(p.Horizon)
	}
	switch {
	case plan.Reply != nil:
		return text + ", after the worst reply found."
	case len(plan.Targets) == 0:
		return text + "."
	}
	return text + ", against " + wording.Int(before) + " with no plan."
}

func sideOf(p *netsway.Problem) string {
	if p.Side == netsway.OpponentSide {
		return "the opponent’s side"
	}
	return "our side"
}

// scale says how to read the figures.
func (a Answer) scale() string {
	p, text := a.Plan.Problem, "Opinions run from −1, the opponent’s, to +1, ours. "
	if p.Objective == netsway.ObjectiveShare {
		return text + "Someone is on " + sideOf(p) + " once past " + wording.Typeset(wording.Amount(p.Threshold)) + "."
	}
	return text + "Someone is on a side if more than " + wording.Amount(a.Neutral) + " towards it."
}

// fragility warns of a goal that the plan misses, as it is or in the trials.
func (a Answer) fragility() []string {
	_, byGoal := a.Plan.Limit.Goal()
	if !a.Plan.MeetsGoal() {
		return []string{"The plan does not reach its goal."}
	}
	if !byGoal || a.Robustness == nil {
		return nil
	}
	missed := 0
	for _, trial := range a.Robustness.Trials {
		if trial.Loss > 0 {
			missed++
		}
	}
	if missed == 0 {
		return nil
	}
	return []string{fmt.Sprintf("With slightly different data, the plan missed its goal in %s of %s.",
		wording.Int(missed), wording.Count(len(a.Robustness.Trials), "trial", "trials"))}
}
