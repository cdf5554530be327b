package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/problem/lever"
)

// OnScenarios is how the plan fares under other assumptions.
const OnScenarios Topic = "scenarios"

// ShareText words a share of the best gain. It is 100% only for the whole.
func ShareText(share float64) string {
	percent := math.Round(100*share) + 0
	if share < 1-1e-6 {
		percent = min(percent, 99)
	}
	return fmt.Sprintf("%.0f%%", percent)
}

// ScenarioGain words a gain in a scenario, with its sign. In a contagion it is a percentage of everyone.
func (c Contrast) ScenarioGain(s netsway.Scenario, gain float64) string {
	if s.Contagion {
		return fmt.Sprintf("%+.1f%%", 100*gain)
	}
	return c.Gain(c.Direction * gain)
}

// Weakest returns the scenario in which the plan's share is lowest, or nil if none has a share.
func Weakest(scenarios *netsway.Scenarios) (weakest *netsway.Scenario) {
	for i, s := range scenarios.List {
		if s.Share != nil && (weakest == nil || *s.Share < *weakest.Share-wording.Accuracy) {
			weakest = &scenarios.List[i]
		}
	}
	return weakest
}

// RuleWins reports whether the simple rule gains more than the plan, by more than error could explain.
func RuleWins(s netsway.Scenario) bool {
	return s.SimpleRuleGain > s.Gain+wording.Accuracy+2**cmp.Or(s.StandardError, new(0.0))
}

func acrossScenarios(f *findings.Findings, c Contrast) []string {
	all := f.Scenarios
	if all == nil {
		return nil
	}
	var texts []string
	averaging := slices.DeleteFunc(slices.Clone(all.List), func(s netsway.Scenario) bool { return s.Contagion })
	if len(averaging) > 1 && len(f.Plan.Targets) > 0 {
		texts = append(texts, gainRange(averaging, c), mattersMost(all), throughout(f))
	}
	if len(all.List) > 1 && len(f.Plan.Targets) > 0 {
		texts = append(texts, ruleWins(all.List))
	}
	texts = append(texts, otherLevers(averaging, c))
	for _, s := range all.List {
		if s.Contagion && len(f.Plan.Targets) > 0 {
			texts = append(texts, seeding(s))
		}
	}
	return append(texts, omitted(all))
}

func gainRange(list []netsway.Scenario, c Contrast) string {
	byGain := func(a, b netsway.Scenario) int { return cmp.Compare(a.Gain, b.Gain) }
	low, high := slices.MinFunc(list, byGain), slices.MaxFunc(list, byGain)
	others := wording.Count(len(list)-1, "other assumption", "other assumptions")
	c = c.Finer(100 * max(math.Abs(low.Gain), math.Abs(high.Gain)/100))
	if c.ScenarioGain(low, low.Gain) == c.ScenarioGain(high, high.Gain) {
		return fmt.Sprintf("Under %s, the plan's gain stays at %s.", others, c.ScenarioGain(low, low.Gain))
	}
	return fmt.Sprintf("Under %s, the plan's gain runs from %s, if %s, to %s, if %s.",
		others, c.ScenarioGain(low, low.Gain), low.Words, c.ScenarioGain(high, high.Gain), high.Words)
}

func mattersMost(all *netsway.Scenarios) string {
	switch weakest := Weakest(all); {
	case weakest == nil:
		return ""
	case ShareText(*weakest.Share) == ShareText(1):
		return "The choice holds: in each of those scenarios, the plan gains as much as the best plan found."
	case weakest == &all.List[0]:
		return fmt.Sprintf("The plan is weakest on the question as stated, where it gets %s of the best gain found.", ShareText(*weakest.Share))
	case *weakest.Share < 0:
		return fmt.Sprintf("One assumption matters most: if %s, the plan does harm.", weakest.Words)
	default:
		return fmt.Sprintf("One assumption matters most: if %s, the plan gets %s of the best gain found.", weakest.Words, ShareText(*weakest.Share))
	}
}

func ruleWins(list []netsway.Scenario) string {
	var wins []string
	for _, s := range list {
		if RuleWins(s) {
			wins = append(wins, "if "+s.Words)
		}
	}
	if wins == nil {
		return "The simple rule does better in none of these scenarios."
	}
	return "The simple rule does better than the plan " + wording.List(wins, "or") + "."
}

// throughout takes the names from the plan, whose people may have pseudonyms.
func throughout(f *findings.Findings) string {
	const mostNamed = 6
	var names []string
	for _, target := range f.Plan.Targets {
		if slices.ContainsFunc(f.Scenarios.Throughout, func(t netsway.Link) bool { return t.Node == target.Node && t.To == target.To }) {
			names = append(names, TargetName(f.Plan.Problem, target))
		}
	}
	switch {
	case Weakest(f.Scenarios) == nil:
		return ""
	case len(names) == 0:
		return "No target is chosen throughout, in the best plan of every scenario."
	case len(names) == len(f.Plan.Targets):
		return "Every target is chosen throughout, in the best plan of every scenario."
	}
	return fmt.Sprintf("Chosen throughout, in the best plan of every scenario: %s.", Some(slices.Compact(names), mostNamed))
}

func otherLevers(list []netsway.Scenario, c Contrast) string {
	var parts []string
	for i, s := range list {
		kind := c.Lever
		if i > 0 && s.Key == "lever" {
			kind = lever.Named(s.Value)
		}
		if i == 0 || kind != c.Lever && kind != nil {
			parts = append(parts, fmt.Sprintf("%s with %s", c.ScenarioGain(s, *s.BestGain), kind.Many))
		}
	}
	if len(parts) < 2 {
		return ""
	}
	return "Within the same limit, the best plans found gain " + wording.List(parts, "and") + "."
}

func seeding(s netsway.Scenario) string {
	about := ""
	if s.StandardError != nil {
		about = "about "
	}
	return fmt.Sprintf("If %s, the targets bring in %s%.0f%% of everyone, and those of the simple rule %.0f%%.", s.Words, about, 100*s.Gain, 100*s.SimpleRuleGain)
}

func omitted(all *netsway.Scenarios) string {
	if len(all.Omitted) == 0 {
		return ""
	} else if len(all.List) == 0 {
		return "Other assumptions were not tried, as that would take long."
	}
	var words []string
	for _, s := range all.Omitted {
		words = append(words, "if "+s.Words)
	}
	return "Left out, as they would take long: " + strings.Join(words, "; ") + "."
}

// hedged says what a hedge secures, and what that costs on the stated question.
func hedged(f *findings.Findings, c Contrast) string {
	plan, h, where := f.Plan, f.Plan.Hedge, "in its worst scenario"
	if h == nil {
		return ""
	}
	if all := f.Scenarios; all != nil {
		if len(all.Omitted) > 0 {
			where = "in the worst scenario that was tried"
		}
		if slices.ContainsFunc(all.List, func(s netsway.Scenario) bool { return s.Contagion }) {
			where = "leaving aside any contagion, " + where
		}
	}
	own, unhedged := "gets "+ShareText(h.Share)+" of the best gain found", "falls to "+ShareText(h.UnhedgedShare)
	if h.Share < -wording.Accuracy {
		own = "still does harm"
	}
	if h.UnhedgedShare < -wording.Accuracy {
		unhedged = "can do harm"
	}
	text := "The plan is hedged: " + where + " it " + own
	if h.Share > max(h.UnhedgedShare, 0)+wording.Accuracy {
		text += ", where the plan for the stated question alone " + unhedged
	}
	cost := h.UnhedgedGain - c.Direction*(plan.Objective.Value-plan.Objective.Before)
	if cost <= wording.Accuracy {
		return text + ". That costs nothing on the question as stated."
	}
	text += ". On the question as stated, that costs " + c.Finer(100*cost).Margin(cost)
	if h.UnhedgedGain > cost {
		text += fmt.Sprintf(", or %.2g%% of the gain", min(99, 100*cost/h.UnhedgedGain))
	}
	return text + "."
}

// hedgeBound is [Bound] for the lowest share.
func hedgeBound(plan *netsway.Plan) string {
	switch h := plan.Hedge; {
	case plan.Optimal:
		return fmt.Sprintf("This is proved the best hedge in this model, over these scenarios: no plan%s has a higher lowest share.", rivals(plan, ContrastOf(plan)))
	case h.Bound == nil:
		return "No bound is known for some scenario, so a better hedge may exist."
	case *h.Bound > 1+wording.Accuracy:
		return "No best gain is proved, so a better hedge may exist."
	default:
		return fmt.Sprintf("In this model no plan%s gets more than %.1f%% of the best gain found in every scenario, and this hedge gets %.1f%%.",
			rivals(plan, ContrastOf(plan)), roundUp(100**h.Bound, 1), 100*h.Share)
	}
}
