package digest

import (
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Figures are the few facts by which plans for different questions can be set side by side.
func (a Answer) Figures() []Fact {
	plan, p := a.Plan, a.Plan.Problem
	won, all := a.won(a.finally(), Gone(plan))
	change := func(before, after float64, write func(float64) string) string {
		return write(after) + ", from " + write(before)
	}
	figures := []Fact{{"The plan", verdict.Steps(plan, len(plan.Targets))}, {"Who", some(targetNames(plan), 20)}}
	if p.OpponentChance == nil {
		figures = append(figures, Fact{"People won", wording.Int(won) + " of " + wording.Int(all)})
	}
	measure := Measure(plan)
	figures = append(figures, Fact{measure, change(plan.Objective.Before, plan.Objective.Value, func(x float64) string { return Level(plan, x, verdict.ScoreDigits(plan)) })})
	if measure != "Mean opinion" && p.Reply == 0 {
		figures = append(figures, Fact{"Mean opinion", change(plan.MeanBefore, plan.Mean, func(x float64) string {
			return wording.Typeset(wording.Opinion(x, verdict.Digits(plan)))
		})})
	}
	if p.Cost != nil {
		figures = append(figures, Fact{"Cost", wording.Amount(plan.Cost())})
	}
	return figures
}
