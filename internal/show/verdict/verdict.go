// Package verdict words what a plan achieves, in the terms of the question that was asked,
// so that the terminal, the report and the plots say the same thing.
package verdict

import (
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/problem/objective"
)

// Outcome says what the plan achieves, and at what cost.
func Outcome(plan *netsway.Plan) string {
	c, score := ContrastOf(plan), plan.Objective
	measure := c.Measure()
	if countsThoseLeft(c) {
		o := plan.Outcome(0)
		measure, score.Before = c.Aim+" of the "+people(c.Counted(o))+" left"+c.When, o.Without.Mean
	}
	before, after := c.Level(score.Before), c.Level(score.Value)
	switch {
	case len(plan.Targets) == 0:
		return fmt.Sprintf("With no targets, the %s is %s%s.", measure, after, outlay(plan))
	case before == after:
		return fmt.Sprintf("%s leaves the %s at %s%s.", deed(plan, c), measure, after, outlay(plan))
	case score.Value < score.Before:
		return fmt.Sprintf("%s lowers the %s from %s to %s%s.", deed(plan, c), measure, before, after, outlay(plan))
	}
	return fmt.Sprintf("%s raises the %s from %s to %s%s.", deed(plan, c), measure, before, after, outlay(plan))
}

// deed is the subject of the sentence on the outcome, as in "Linking to 3 people".
func deed(plan *netsway.Plan, c Contrast) string {
	p, n := plan.Problem, len(plan.Targets)
	text := c.Lever.Doing + " " + people(n)
	switch {
	case c.Lever.Pairs:
		text = c.Lever.Doing + " " + wording.Count(n, "tie", "ties")
	case c.Lever.Copies && p.LinksEach > 1:
		text = "adding " + c.Steps(n) + " to " + people(len(slices.Compact(slices.Sorted(slices.Values(plan.Nodes())))))
	case c.Lever.Links && p.Side == netsway.OpponentSide:
		text = "adding " + c.Steps(n)
	}
	if p.Message != nil {
		text += " with a message of " + wording.Amount(*p.Message)
	}
	if p.Side == netsway.OpponentSide {
		return "By " + text + ", the opponent"
	}
	return Capitalised(text)
}

// outlay is the clause on the goal, the budget and the cost.
func outlay(plan *netsway.Plan) string {
	switch budget, ok := plan.Limit.Budget(); {
	case !ok:
	case len(plan.Targets) == 0:
		return ", and none of the budget of " + wording.Amount(budget) + inEach(plan) + " is spent"
	case plan.Problem.Per != "":
		return fmt.Sprintf(", spending %s in all, of a budget of %s%s", wording.Amount(plan.Cost()), wording.Amount(budget), inEach(plan))
	default:
		return fmt.Sprintf(", spending %s of a budget of %s", wording.Amount(plan.Cost()), wording.Amount(budget))
	}
	clause := ""
	if goal, ok := plan.Limit.Goal(); ok {
		level := wording.Amount(goal)
		if objective.Named(plan.Objective.Name).Unit == objective.Fraction {
			level = wording.Amount(100*goal) + "%"
		}
		clause = ", which meets the goal of " + level + inEach(plan)
		if !plan.MeetsGoal() {
			clause = ", short of the goal of " + level
		}
	}
	if plan.Problem.Cost != nil && len(plan.Targets) > 0 {
		clause += ", at a cost of " + TotalCost(plan)
	}
	return clause
}

func inEach(plan *netsway.Plan) string {
	if plan.Problem.Per == "" {
		return ""
	}
	return " in each " + plan.Problem.Per
}

// rivals says which other plans a bound covers, as in " of 3 links".
func rivals(plan *netsway.Plan, c Contrast) (clause string) {
	if k, ok := plan.Limit.Links(); ok {
		clause = " of " + c.Steps(k) + inEach(plan)
	} else if _, ok := plan.Limit.Budget(); ok {
		clause = " within the budget"
	}
	var conditions []string
	p := plan.Problem
	if len(p.AtLeast)+len(p.AtMost) > 0 {
		conditions = append(conditions, "keeps to the quotas")
	}
	if len(p.Agreed)+len(p.AgreedPairs) > 0 {
		conditions = append(conditions, "has those who agreed")
	}
	if slices.Contains(p.Eligible, false) || len(p.ExcludedPairs) > 0 || p.Candidates != nil || p.FriendsOfFriends {
		conditions = append(conditions, "has only eligible targets")
	}
	if conditions != nil {
		clause += " that " + wording.List(conditions, "and")
	}
	return clause
}

// Bound says how much better any other plan could be. It is "" if nothing is known.
func Bound(plan *netsway.Plan) string {
	if plan.Hedge != nil {
		return hedgeBound(plan)
	}
	k, byLinks := plan.Limit.Links()
	_, byGoal := plan.Limit.Goal()
	c, score := ContrastOf(plan), plan.Objective
	passes, others := beyond(c.Direction), rivals(plan, c)
	switch {
	case len(plan.Targets) == 0 && (byGoal || byLinks && k == 0):
		return ""
	case plan.Optimal && byGoal:
		return fmt.Sprintf("This is proved optimal in this model: no cheaper plan%s reaches the goal.", others)
	case plan.Optimal:
		return fmt.Sprintf("This is proved optimal in this model: no plan%s does better.", others)
	case score.Bound == nil:
		return ""
	case byGoal && plan.MeetsGoal():
		return fmt.Sprintf("A cheaper plan may exist, but in this model none at this cost can take it %s %s.", passes, RoundedBound(plan))
	case byGoal:
		return fmt.Sprintf("In this model no plan%s at this cost can take it %s %s.", others, passes, RoundedBound(plan))
	}
	fine := c.Finer(10 * (*score.Bound - score.Value))
	bound, gap := roundedProof(plan, fine)
	bounded := fmt.Sprintf("In this model no plan%s can take it %s %s", others, passes, fine.Level(bound))
	subject, within := "this one", fine.Margin(gap)
	switch {
	case plan.Reply != nil && score.Guaranteed == nil:
		return bounded + "."
	case plan.Reply != nil: // only what no reply can undo is sure of this plan
		within = fine.Margin(bound - roundedGuarantee(plan, fine))
	case fine.Digits > c.Digits:
		subject += ", at " + fine.Level(score.Value) + ","
	}
	if score.StandardError != nil {
		within = "about " + within
	}
	return fmt.Sprintf("%s, so %s is within %s of the best possible.", bounded, subject, within)
}

// RoundedBound gives the bound of a plan that has one, rounded away from the plan so that it stays true.
func RoundedBound(plan *netsway.Plan) string {
	c := ContrastOf(plan)
	bound, _ := roundedProof(plan, c)
	return c.Level(bound)
}

// roundedProof rounds the bound and its gap to the plan outwards, so that both stay true, and so
// that the value as shown and the gap add up to the bound, unless that passes what is possible.
func roundedProof(plan *netsway.Plan, c Contrast) (bound, gap float64) {
	sign, score := c.Direction, plan.Objective
	value := sign * wording.Rounded(score.Value, c.Digits)
	gap = roundUp(sign**score.Bound, c.Digits) - value
	if !plan.Optimal {
		gap = max(gap, roundUp(math.Abs(*score.Bound-score.Value), c.Digits))
	}
	return min(c.Objective.High, max(c.Objective.Low, sign*(value+gap))), gap
}

// roundedGuarantee rounds what is guaranteed against the plan.
func roundedGuarantee(plan *netsway.Plan, c Contrast) float64 {
	return -c.Direction * roundUp(-c.Direction**plan.Objective.Guaranteed, c.Digits)
}

// roundUp returns the least number with that many decimals that is not below x.
func roundUp(x float64, digits int) float64 {
	scale := math.Pow10(digits)
	units := math.Round(x * scale)
	if units/scale < x {
		units++
	}
	return units / scale
}
