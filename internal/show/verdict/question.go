package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
)

// This file has the sentences that only some questions call for. Each is "" otherwise.

func worstGroup(plan *netsway.Plan) string {
	if plan.Objective.Group == "" {
		return ""
	}
	return fmt.Sprintf("The worst group is then %s %s.", cmp.Or(plan.Problem.GroupBy, plan.Problem.Per), plan.Objective.Group)
}

// plainMean gives the mean opinion, where the objective is something else.
func plainMean(plan *netsway.Plan) string {
	if JustMean(plan) {
		return ""
	}
	var conditions []string
	if mayRefuse(plan.Problem) && len(plan.Targets) > 0 {
		conditions = append(conditions, "everyone accepts")
	}
	if plan.Reply != nil {
		conditions = append(conditions, "the other side adds no link")
	}
	subject := "The mean opinion"
	if conditions != nil {
		subject = "If " + wording.List(conditions, "and") + ", the mean opinion"
	} else if plan.Objective.Name == netsway.ObjectiveMean {
		return ""
	}
	before, after := wording.Opinion(plan.MeanBefore, Digits(plan)), wording.Opinion(plan.Mean, Digits(plan))
	if before == after {
		return subject + " is " + after + "."
	}
	return fmt.Sprintf("%s goes from %s to %s.", subject, before, after)
}

// luck gives the range to expect.
func luck(plan *netsway.Plan) []string {
	score, digits := plan.Objective, ScoreDigits(plan)
	if score.Range == nil {
		return nil
	}
	var unknowns []string
	if mayRefuse(plan.Problem) && len(plan.Targets) > 0 {
		unknowns = append(unknowns, "who accepts")
	}
	if slices.ContainsFunc(plan.Problem.OpponentChance, func(chance float64) bool { return chance > 0 && chance < 1 }) {
		unknowns = append(unknowns, "whom the opponent has")
	}
	var texts []string
	if low, high := Figure(plan, score.Range[0], digits), Figure(plan, score.Range[1], digits); low != high && unknowns != nil {
		how := "at least"
		if score.StandardError != nil {
			how = "about"
		}
		texts = append(texts, fmt.Sprintf("Depending on %s, %s nine outcomes in ten lie from %s to %s.", wording.List(unknowns, "and"), how, low, high))
	}
	if score.StandardError != nil {
		digits = max(digits, wording.Decimals(10**score.StandardError))
		texts = append(texts, fmt.Sprintf("The expectation comes from a sample, with a standard error of %s.", margin(plan, *score.StandardError, digits)))
	}
	return texts
}

// reply names the other side's targets, and says how sure it is that none do more.
func reply(plan *netsway.Plan) []string {
	if plan.Reply == nil {
		return nil
	}
	if len(plan.Reply.Targets) == 0 {
		return []string{"No link was found that would help the other side."}
	}
	noun, _, _ := strings.Cut(attack(plan), " ")
	score, whom := plan.Objective, nodeNames(plan.Problem.Graph, plan.Reply.Targets)
	found := fmt.Sprintf("The worst %s found links to %s.", noun, whom)
	switch {
	case score.Guaranteed == nil:
		return []string{found, fmt.Sprintf("No bound is known on other links, so a worse %s may exist.", noun)}
	case math.Abs(score.Value-*score.Guaranteed) <= wording.Accuracy && score.StandardError == nil:
		return []string{fmt.Sprintf("The %s that is proved worst links to %s.", noun, whom)}
	}
	digits := max(ScoreDigits(plan), wording.Decimals(10*(score.Value-*score.Guaranteed)))
	floor := Figure(plan, roundedFloor(plan, digits), digits)
	return []string{found, fmt.Sprintf("No %s can take the %s %s %s.", attack(plan), Aim(plan), beyond(-direction(plan)), floor)}
}

// unaware says what it would have cost to ignore the reply, or else the horizon.
func unaware(plan *netsway.Plan) string {
	const nearly = 0.05 // of the plan's gain
	if plan.Unaware == nil {
		return ""
	}
	subject, ignored := "The plan that ignores the reply", "the reply"
	if plan.Reply == nil {
		subject, ignored = "At step "+wording.Int(plan.Problem.Horizon)+", the plan made for settled opinions", "the deadline"
	}
	lead, gain := Lead(plan, plan.Unaware), math.Abs(valueOf(plan)-plan.Objective.Before)
	text := subject + versus(plan, plan.Unaware)
	if lead > wording.Accuracy && lead <= nearly*gain {
		text += ": nearly as good, so allowing for " + ignored + " gains little"
	}
	return text + "."
}

// Attack is how far so many hostile links could move a community that does nothing.
type Attack struct {
	Links  int
	Worst  *netsway.Plan // has no targets, and for any links a reply
	Random float64       // the objective, on average, after as many links at random
}

func exposure(attacks []Attack) string {
	if len(attacks) == 0 {
		return ""
	}
	last := attacks[len(attacks)-1]
	return fmt.Sprintf("As many links at random would take the %s to %s, on average.", Aim(last.Worst), Figure(last.Worst, last.Random, ScoreDigits(last.Worst)))
}

// Following is how many of a target's followers are in one group.
type Following struct {
	Group     string `json:"group"`
	Followers int    `json:"followers"`
}

// FollowersBy sorts each target's followers into the groups of an attribute, the largest
// first. It is nil if the plan has no reasons, or the problem no such attribute.
func FollowersBy(plan *netsway.Plan, attribute string) [][]Following {
	column, err := plan.Problem.Attribute(attribute)
	if attribute == "" || err != nil || plan.MainTarget == nil {
		return nil
	}
	type cell struct {
		target int
		group  string
	}
	counts, groups := map[cell]int{}, make([][]Following, len(plan.Targets))
	for v, target := range plan.MainTarget {
		if target >= 0 {
			counts[cell{target, column.Values[v]}]++
		}
	}
	for c, count := range counts {
		groups[c.target] = append(groups[c.target], Following{c.group, count})
	}
	for _, list := range groups {
		slices.SortFunc(list, func(a, b Following) int { return cmp.Or(b.Followers-a.Followers, strings.Compare(a.Group, b.Group)) })
	}
	return groups
}

// Reasons returns a sentence for each target, or nil if the plan has no reasons. Followers are
// sorted by an attribute, unless that is "".
func Reasons(plan *netsway.Plan, attribute string) (texts []string) {
	groups := FollowersBy(plan, attribute)
	for i, target := range plan.Targets {
		if target.Reason == nil {
			return nil
		}
		where := ""
		if groups != nil {
			where = whereFollowers(attribute, groups[i])
		}
		texts = append(texts, reason(plan, target, where))
	}
	return texts
}

func whereFollowers(attribute string, groups []Following) string {
	const most = 3
	var parts []string
	for _, g := range groups[:min(most, len(groups))] {
		parts = append(parts, wording.Int(g.Followers)+" in "+attribute+" "+cmp.Or(g.Group, "(blank)"))
	}
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return " (all in " + attribute + " " + cmp.Or(groups[0].Group, "(blank)") + ")"
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

func reason(plan *netsway.Plan, target netsway.Link, where string) string {
	r, name, digits := target.Reason, TargetName(target), ScoreDigits(plan)
	effect := func(loss float64) string {
		switch size := margin(plan, loss, max(digits, wording.Decimals(10*loss))); {
		case loss > wording.Accuracy:
			return "lose " + size
		case loss < -wording.Accuracy:
			return "gain " + size
		}
		return "lose nothing"
	}
	text := fmt.Sprintf("%s moves %s more than any other target does%s", name, people(r.Followers), where)
	if r.Followers == 0 {
		text = name + " moves nobody more than another target does"
	} else if len(plan.Targets) == 1 {
		text = fmt.Sprintf("%s moves %s%s", name, people(r.Followers), where)
	}
	text += fmt.Sprintf("; without %s the plan would %s", name, effect(r.LossIfDropped))
	if r.Substitute == nil {
		return text + ", and there is no substitute."
	}
	return fmt.Sprintf("%s, and with %s instead it would %s.", text, TargetName(*r.Substitute), effect(r.SubstituteLoss))
}
