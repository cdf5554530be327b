// Package verdict words what a plan achieves, in the terms of the question that was asked,
// so that the terminal, the report and the plots say the same thing.
package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
)

// Outcome says what the plan achieves, and at what cost.
func Outcome(plan *netsway.Plan) string {
	score, digits, aim := plan.Objective, ScoreDigits(plan), Aim(plan)+when(plan)
	before, after := Figure(plan, score.Before, digits), Figure(plan, score.Value, digits)
	switch {
	case len(plan.Targets) == 0:
		return fmt.Sprintf("With no targets, the %s is %s%s.", aim, after, outlay(plan))
	case before == after:
		return fmt.Sprintf("%s leaves the %s at %s%s.", deed(plan), aim, after, outlay(plan))
	case score.Value < score.Before:
		return fmt.Sprintf("%s lowers the %s from %s to %s%s.", deed(plan), aim, before, after, outlay(plan))
	}
	return fmt.Sprintf("%s raises the %s from %s to %s%s.", deed(plan), aim, before, after, outlay(plan))
}

// deed is the subject of the sentence on the outcome, as in "Linking to 3 people".
func deed(plan *netsway.Plan) string {
	p, n := plan.Problem, len(plan.Targets)
	text := wordsOf(plan).doing + " " + people(n)
	switch lever := p.LeverInUse(); {
	case lever.OnPairs():
		text = wordsOf(plan).doing + " " + wording.Count(n, "tie", "ties")
	case lever == netsway.LeverLink && p.LinksEach > 1:
		text = "adding " + Steps(plan, n) + " to " + people(len(slices.Compact(slices.Sorted(slices.Values(plan.Nodes())))))
	case lever == netsway.LeverLink && p.Side == netsway.OpponentSide:
		text = "adding " + Steps(plan, n)
	}
	if p.Message != nil {
		text += " with a message of " + wording.Amount(*p.Message)
	}
	if p.Side == netsway.OpponentSide {
		return "By " + text + ", the opponent"
	}
	return strings.ToUpper(text[:1]) + text[1:]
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
		if plan.Objective.Name == netsway.ObjectiveShare {
			level = wording.Amount(100*goal) + "%"
		}
		clause = ", which meets the goal of " + level + inEach(plan)
		if !plan.MeetsGoal() {
			clause = ", short of the goal of " + level
		}
	}
	if plan.Problem.Cost != nil && len(plan.Targets) > 0 {
		clause += ", at a cost of " + wording.Amount(plan.Cost())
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
func rivals(plan *netsway.Plan) (clause string) {
	if k, ok := plan.Limit.Links(); ok {
		clause = " of " + Steps(plan, k) + inEach(plan)
	} else if _, ok := plan.Limit.Budget(); ok {
		clause = " within the budget"
	}
	switch p := plan.Problem; {
	case len(p.AtLeast)+len(p.AtMost) > 0 && len(p.Agreed) > 0:
		clause += " that keeps to the quotas and has those who agreed"
	case len(p.AtLeast)+len(p.AtMost) > 0:
		clause += " that keeps to the quotas"
	case len(p.Agreed) > 0:
		clause += " that has those who agreed"
	}
	return clause
}

// Bound says how much better any other plan could be. It is "" if nothing is known or was sought.
func Bound(plan *netsway.Plan) string {
	k, byLinks := plan.Limit.Links()
	_, byGoal := plan.Limit.Goal()
	score, passes := plan.Objective, beyond(direction(plan))
	switch {
	case len(plan.Targets) == 0 && (byGoal || byLinks && k == 0):
		return ""
	case plan.Optimal && byGoal:
		return fmt.Sprintf("This is proved optimal: no cheaper plan%s reaches the goal.", rivals(plan))
	case plan.Optimal:
		return fmt.Sprintf("This is proved optimal: no plan%s does better.", rivals(plan))
	case score.Bound == nil && (plan.Method == "best" || plan.Method == "exact"):
		return "This is the best plan found. " + noBound
	case score.Bound == nil:
		return ""
	case byGoal && plan.MeetsGoal():
		return fmt.Sprintf("A cheaper plan may exist, but none at this cost can take it %s %s.", passes, RoundedBound(plan))
	case byGoal:
		return fmt.Sprintf("No plan%s at this cost can take it %s %s.", rivals(plan), passes, RoundedBound(plan))
	}
	digits := max(ScoreDigits(plan), wording.Decimals(10*(*score.Bound-score.Value)))
	bound, gap := roundedProof(plan, digits)
	ceiling := fmt.Sprintf("No plan%s can take it %s %s", rivals(plan), passes, Figure(plan, bound, digits))
	subject, within := "this one", margin(plan, gap, digits)
	switch {
	case plan.Reply != nil && score.Guaranteed == nil:
		return ceiling + "."
	case plan.Reply != nil: // what is sure of this plan is its floor
		within = margin(plan, direction(plan)*(bound-roundedFloor(plan, digits)), digits)
	case digits > ScoreDigits(plan):
		subject += ", at " + Figure(plan, score.Value, digits) + ","
	}
	if score.StandardError != nil {
		within = "about " + within
	}
	return fmt.Sprintf("%s, so %s is within %s of the best possible.", ceiling, subject, within)
}

const noBound = "No bound is known for this question, so a better plan may exist."

// RoundedBound gives the plan's bound, rounded away from the plan so that it stays true, or "" if it has none.
func RoundedBound(plan *netsway.Plan) string {
	if plan.Objective.Bound == nil {
		return ""
	}
	bound, _ := roundedProof(plan, ScoreDigits(plan))
	return Figure(plan, bound, ScoreDigits(plan))
}

// roundedProof rounds the bound and its gap to the plan outwards, so that both stay true, and so
// that the value as shown and the gap add up to the bound, unless that passes what is possible.
func roundedProof(plan *netsway.Plan, digits int) (bound, gap float64) {
	sign, score, most := direction(plan), plan.Objective, 1.0
	if score.Name.Direction(netsway.OurSide) < 0 {
		most = 0 // a sum of squares
	}
	value := sign * wording.Rounded(score.Value, digits)
	gap = roundUp(sign**score.Bound, digits) - value
	if !plan.Optimal {
		gap = max(gap, roundUp(math.Abs(*score.Bound-score.Value), digits))
	}
	return sign * min(most, value+gap), gap
}

// roundedFloor rounds what is guaranteed against the plan.
func roundedFloor(plan *netsway.Plan, digits int) float64 {
	return -direction(plan) * roundUp(-direction(plan)**plan.Objective.Guaranteed, digits)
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

// Baseline compares the plan with the best of the simple rules. It is "" if the plan has no
// such comparison, or no targets.
func Baseline(plan *netsway.Plan) string {
	simple := plan.SimpleRule
	if simple == nil || len(plan.Targets) == 0 {
		return ""
	}
	one, many := "most listened-to person", "most listened-to people"
	if plan.Problem.LeverInUse().OnPairs() {
		one, many = "pair furthest apart in opinion", "pairs furthest apart in opinion"
	} else if simple.Method == netsway.GroupDegree().Name {
		one, many = "person with the most listeners", "people who between them have the most listeners"
	}
	subject := wordsOf(plan).simple + " the " + wording.Int(len(simple.Targets)) + " " + many
	if _, byBudget := simple.Limit.Budget(); byBudget {
		subject = "Spending up to the same amount on the " + many
	} else if len(simple.Targets) == 1 {
		subject = wordsOf(plan).simple + " the " + one
	}
	if p := plan.Problem; p.Per != "" || len(p.AtLeast)+len(p.AtMost) > 0 {
		subject += ", within the quotas,"
	}
	return subject + versus(plan, simple) + "."
}

// versus says how another plan does, in words that follow its name.
func versus(plan, other *netsway.Plan) string {
	lead := Lead(plan, other)
	if math.Abs(lead) <= wording.Accuracy {
		return " does just as well"
	}
	comparison, digits := "worse", max(ScoreDigits(plan), wording.Decimals(100*lead))
	if lead < 0 {
		comparison = "better"
	}
	reach := Figure(plan, valueOf(other), digits)
	if digits > ScoreDigits(plan) {
		reach += " instead of " + Figure(plan, valueOf(plan), digits)
	}
	shown := wording.Rounded(valueOf(plan), digits) - wording.Rounded(valueOf(other), digits)
	return fmt.Sprintf(" would reach %s, which is %s %s", reach, margin(plan, shown, digits), comparison)
}
