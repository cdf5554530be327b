package verdict

import (
	"fmt"
	"math"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
)

// This file sets a plan beside what could be done without netsway.

// Headline names the targets, and says how they compare with the simple rule and with chance. It
// gives no count of people won, which depends far more on the assumptions than that comparison does.
func Headline(f *findings.Findings) string {
	const named = 5
	plan, c := f.Plan, ContrastOf(f.Plan)
	if len(plan.Targets) == 0 {
		return exposureHeadline(f, c)
	}
	gain := func(value float64) float64 { return c.Direction * (value - plan.Objective.Before) }
	own := gain(plan.Objective.Value)
	var comparisons []string
	if rule := plan.SimpleRule; rule != nil && !stoppedAt(f, rule) {
		comparisons = append(comparisons, relative(own, gain(rule.Objective.Value))+" the simple rule")
	}
	if plan.AtRandom != nil {
		comparisons = append(comparisons, relative(own, gain(plan.AtRandom.Mean))+" a choice at random")
	}
	effect, verb, purpose := "gains "+wording.List(comparisons, "and"), "raise", ""
	if c.Direction < 0 {
		verb = "lower"
	}
	switch {
	case own < -wording.Accuracy:
		effect = "does harm"
	case own <= wording.Accuracy:
		effect = "gains nothing"
	case comparisons == nil:
		effect = verb + "s the " + c.Aim
	case !c.Objective.IsMean:
		purpose = " to " + verb + " the " + c.Aim
	}
	whom, which := Some(list.Once(TargetNames(plan)), named), ""
	if c.Lever.Pairs {
		whom, which = Some(TargetNames(plan), named-2), "the ties "
	}
	if c.Lever.Pairs && len(plan.Targets) == 1 {
		which = "the tie "
	}
	switch whom += purpose; {
	case plan.Problem.Side == netsway.OpponentSide:
		return fmt.Sprintf("For the opponent, %s %s%s %s, in this model.", c.Lever.Doing, which, whom, effect)
	case own <= wording.Accuracy || plan.Method == "given" || c.Lever.Imperative == "": // then it is no advice of ours
		return fmt.Sprintf("%s %s%s %s, in this model.", Capitalised(c.Lever.Doing), which, whom, effect)
	}
	return fmt.Sprintf("%s %s: in this model, that %s.", c.Lever.Imperative, whom, effect)
}

func exposureHeadline(f *findings.Findings, c Contrast) string {
	plan := f.Plan
	if plan.Reply == nil || len(plan.Reply.Targets) == 0 {
		return Outcome(plan)
	}
	text := fmt.Sprintf("The worst %s found goes through %s", attack(plan), Some(Names(plan.Problem, plan.Reply.Targets), 5))
	if n := len(f.Exposure); n > 1 && f.Exposure[0].Links == 0 {
		harm := func(value float64) float64 { return c.Direction * (f.Exposure[0].Worst.Objective.Value - value) }
		if worst := harm(plan.Objective.Value); worst > wording.Accuracy {
			text += ", and hurts " + relative(worst, harm(f.Exposure[n-1].Random)) + " one at random"
		}
	}
	return text + ", in this model."
}

// atRandom says what the same outlay achieves by chance.
func atRandom(plan *netsway.Plan, c Contrast) string {
	d := plan.AtRandom
	if d == nil || len(plan.Targets) == 0 {
		return ""
	}
	level := c.Level(d.Mean)
	if d.Estimated {
		level = "about " + level
	}
	return fmt.Sprintf("A choice at random would reach %s on average, give or take %s (the standard deviation of %s).",
		level, c.Margin(d.Spread), wording.Count(d.Count, "draw", "draws"))
}

// relative compares a positive gain with another, in words that the other's name follows.
func relative(gain, other float64) string {
	switch ratio := gain / other; {
	case math.Abs(gain-other) <= wording.Accuracy:
		return "as much as"
	case other <= wording.Accuracy:
		return "more than"
	case ratio >= 100:
		return "far more than"
	case ratio >= 9.95:
		return fmt.Sprintf("%.0f times as much as", ratio)
	case ratio >= 1.995:
		return fmt.Sprintf("%.1f times as much as", ratio)
	case ratio >= 1.005:
		return fmt.Sprintf("%.0f%% more than", 100*(ratio-1))
	case ratio > 1:
		return "barely more than"
	case ratio > 0.995:
		return "barely less than"
	default:
		return fmt.Sprintf("%.0f%% less than", min(99, 100*(1-ratio)))
	}
}

// stoppedAt reports whether the search was cut short before it got past another plan. That they
// then do alike says nothing of what planning gains.
func stoppedAt(f *findings.Findings, other *netsway.Plan) bool {
	return cutShort(f) && !f.Plan.Optimal && Lead(f.Plan, other) <= wording.Accuracy
}

// simpleRule compares the plan with the best of the simple rules.
func simpleRule(f *findings.Findings) string {
	plan, simple, c := f.Plan, f.Plan.SimpleRule, ContrastOf(f.Plan)
	if simple == nil || len(plan.Targets) == 0 {
		return ""
	}
	rule, following := c.Lever.Rule(simple.Method), strings.ToLower(c.Lever.Following)
	deed := following + " the " + wording.Int(len(simple.Targets)) + " " + rule.Many
	_, byBudget := simple.Limit.Budget()
	if byBudget {
		following = "spending up to the same amount on"
	}
	switch {
	case len(plan.Problem.Agreed)+len(plan.Problem.AgreedPairs) > 0:
		deed = following + " those who agreed and then the " + rule.Many
	case byBudget:
		deed = following + " the " + rule.Many
	case len(simple.Targets) == 1:
		deed = following + " the " + rule.One
	}
	subject := "The simple rule, " + deed
	if p := plan.Problem; p.Per != "" || len(p.AtLeast)+len(p.AtMost) > 0 {
		subject += " within the quotas"
	}
	if stoppedAt(f, simple) {
		return fmt.Sprintf("%s, would reach %s. The search was stopped before it found better, so what planning gains is not known.", subject, c.Level(simple.Objective.Value))
	}
	return subject + "," + versus(plan, simple) + "."
}

// versus says how another plan does, in words that follow its name.
func versus(plan, other *netsway.Plan) string {
	lead := Lead(plan, other)
	if math.Abs(lead) <= wording.Accuracy {
		return " does just as well"
	}
	c, comparison := ContrastOf(plan), "worse"
	if lead < 0 {
		comparison = "better"
	}
	fine := c.Finer(100 * lead)
	reach := fine.Level(other.Objective.Value)
	if fine.Digits > c.Digits {
		reach += " instead of " + fine.Level(plan.Objective.Value)
	}
	return fmt.Sprintf(" would reach %s, which is %s %s", reach, fine.Margin(fine.Apart(plan.Objective.Value, other.Objective.Value)), comparison)
}

// unaware says what it would have cost to ignore the reply, or else the horizon.
func unaware(f *findings.Findings) string {
	const nearly = 0.05 // of the plan's gain
	plan := f.Plan
	if plan.Unaware == nil || stoppedAt(f, plan.Unaware) {
		return ""
	}
	subject, ignored := "The plan that ignores the reply", "the reply"
	if plan.Reply == nil {
		subject, ignored = "At step "+wording.Int(plan.Problem.Horizon)+", the plan made for settled opinions", "the deadline"
	}
	lead, gain := Lead(plan, plan.Unaware), math.Abs(plan.Objective.Value-plan.Objective.Before)
	text := subject + versus(plan, plan.Unaware)
	if lead > wording.Accuracy && lead <= nearly*gain && !cutShort(f) {
		text += ": nearly as good, so allowing for " + ignored + " gains little"
	}
	return text + "."
}
