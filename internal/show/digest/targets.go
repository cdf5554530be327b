package digest

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Target is one move of the plan, in words.
type Target struct {
	netsway.Link
	Name     string // of the person, or of both of a pair
	Note     string // what is odd about them, if anything
	Why      string // they are in the plan, if that was worked out
	StandIn  string // who could best take their place
	GainText string // in the objective
}

// Targets words at most that many of the plan's targets, in order.
func (a Answer) Targets(most int) []Target {
	plan, p, reasons := a.Plan, a.Plan.Problem, verdict.Reasons(a.Plan, a.By)
	targets := make([]Target, min(most, len(plan.Targets)))
	for i := range targets {
		link := plan.Targets[i]
		t := Target{Link: link, Name: verdict.TargetName(link), GainText: wording.Typeset(verdict.Change(plan, link.ObjectiveGain, verdict.ScoreDigits(plan)))}
		if reasons != nil {
			t.Why = reasons[i]
		}
		switch standing := plan.Standing[link.Node]; {
		case link.ToID != "":
		case slices.Contains(p.Nonrespondents, link.Node):
			t.Note = "did not answer"
		case slices.Contains(p.Unlisted, link.Node):
			t.Note = "not in the table of people"
		case standing != netsway.Listening:
			t.Note = standing.String()
		}
		if link.Reason != nil && link.Reason.Substitute != nil {
			t.StandIn = verdict.TargetName(*link.Reason.Substitute)
		}
		targets[i] = t
	}
	return targets
}

func targetNames(plan *netsway.Plan) []string {
	names := make([]string, len(plan.Targets))
	for i, link := range plan.Targets {
		names[i] = verdict.TargetName(link)
	}
	return names
}

// Gone lists those whom a plan removes. They have no opinion after it.
func Gone(plan *netsway.Plan) []int {
	if plan.Problem.LeverInUse() == netsway.LeverRemove {
		return plan.Nodes()
	}
	return nil
}

// Explained returns the answer with a reason for each target. Unless it has them, that costs
// what [netsway.Options.Explain] does.
func (a Answer) Explained(ctx context.Context, solver netsway.Options) (Answer, error) {
	plan := *a.Plan
	if len(plan.Targets) == 0 || plan.MainTarget != nil {
		return a, nil
	}
	options := netsway.Options{
		Method: netsway.Given("given", plan.Nodes()), Explain: true,
		Seed: solver.Seed, Engine: solver.Engine, Memory: solver.Memory, Progress: solver.Progress,
	}
	if plan.Problem.LeverInUse().OnPairs() {
		options.Method = netsway.GivenPairs("given", plan.Pairs())
	}
	again, err := netsway.Target(ctx, plan.Problem, plan.Limit, options)
	if err != nil && ctx.Err() == nil { // such as a goal that is out of reach
		again, err = netsway.Target(ctx, plan.Problem, netsway.Links(len(plan.Targets)), options)
	}
	if err != nil {
		return a, cmp.Or(ctx.Err(), err)
	}
	plan.Targets, plan.MainTarget = slices.Clone(plan.Targets), again.MainTarget
	for i := range plan.Targets {
		plan.Targets[i].Reason = again.Targets[i].Reason
	}
	findings := *a.Findings
	findings.Plan = &plan
	if findings.Ranked != nil {
		findings.Ranked = append([]*netsway.Plan{&plan}, findings.Ranked[1:]...)
	}
	a.Findings = &findings
	return a, nil
}
