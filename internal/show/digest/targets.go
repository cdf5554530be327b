package digest

import (
	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Target is one move of the plan, in words.
type Target struct {
	netsway.Link
	Rank      int    // its place in the plan, from 1
	Name      string // of the person, or of both of a pair
	Agreed    bool
	Note      string // what is odd about them, if anything
	Why       string // they are in the plan, if that was worked out
	CostText  string // "" if nobody has a cost
	GainText  string // in the objective, with a plus if it helps
	LevelText string // the objective after this move
}

// Targets words at most that many of the plan's targets, in order.
func (a Answer) Targets(most int) []Target {
	plan, c := a.Plan, verdict.ContrastOf(a.Plan)
	reasons, remarks := verdict.Reasons(plan, a.By), verdict.Remarks(plan)
	targets := make([]Target, min(most, len(plan.Targets)))
	for i := range targets {
		link := plan.Targets[i]
		targets[i] = Target{
			Link: link, Rank: i + 1, Name: verdict.TargetName(plan.Problem, link), Agreed: verdict.Agreed(plan.Problem, link), Note: remarks[i],
			GainText:  verdict.Marked(c.Gain(link.ObjectiveGain), link.Estimated || i > 0 && plan.Targets[i-1].Estimated),
			LevelText: verdict.Marked(c.Level(c.Levels[i+1]), link.Estimated),
		}
		if verdict.Priced(plan.Problem, link) {
			targets[i].CostText = wording.Amount(link.Cost)
		} else if plan.Problem.Cost != nil {
			targets[i].CostText = "not given"
		}
		if reasons != nil {
			targets[i].Why = reasons[i]
		}
	}
	return targets
}
