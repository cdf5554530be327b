package digest

import (
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Figures are the few facts by which plans can be set side by side.
func (a Answer) Figures() []Fact {
	plan, p, c := a.Plan, a.Plan.Problem, verdict.ContrastOf(a.Plan)
	figures := []Fact{
		{"The plan", c.Steps(len(plan.Targets))},
		{"Who", verdict.Some(verdict.TargetNames(plan), 20)},
		{Heading(plan), wording.Typeset(c.Level(plan.Objective.Value) + ", from " + c.Level(plan.Objective.Before))},
		{"Gain", wording.Typeset(c.Gain(plan.Objective.Value - plan.Objective.Before))},
	}
	if p.OpponentChance == nil {
		o := plan.Outcome(a.Neutral)
		figures = append(figures, Fact{"People who lean to us", wording.Int(c.With.Of(o).Positive) + " of " + wording.Int(c.Counted(o))})
	}
	if p.Cost != nil {
		figures = append(figures, Fact{"Cost", verdict.TotalCost(plan)})
	}
	return figures
}
