package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/problem/objective"
)

// This file has the sentences that only some questions call for. Each is "" otherwise.

// definition explains an objective that is not on the scale of opinions or of people.
func definition(c Contrast) string {
	if c.Objective.Unit != objective.Amount {
		return ""
	}
	return c.Objective.Definition
}

func worstGroup(plan *netsway.Plan) string {
	if plan.Objective.Group == "" {
		return ""
	}
	return fmt.Sprintf("The worst group is then %s.", groupName(cmp.Or(plan.Problem.GroupBy, plan.Problem.Per), plan.Objective.Group))
}

func groupName(attribute, group string) string { return attribute + " " + cmp.Or(group, "(blank)") }

// countsThoseLeft reports whether a removal's effect is told of the same people before and after.
func countsThoseLeft(c Contrast) bool { return c.Gone != nil && c.Objective.IsMean && !c.Refusals }

// everyone gives the objective before a removal. Its change also has what comes of merely counting fewer.
func everyone(plan *netsway.Plan, c Contrast) string {
	if !countsThoseLeft(c) {
		return ""
	}
	return "Gains are counted from " + c.Level(plan.Objective.Before) + ", the mean of everyone before anyone is removed."
}

// People counts who leans which way in the two states of the contrast. It is "" where the opponent
// is uncertain, as opinions are then only expectations.
func People(f *findings.Findings) string {
	plan, p, c := f.Plan, f.Plan.Problem, ContrastOf(f.Plan)
	if p.OpponentChance != nil || !c.Changes() {
		return ""
	}
	gone := list.Set(c.Gone)
	count := func(s State, sign, edge float64) string {
		n := 0
		for v, x := range s.Opinions {
			if sign*x > edge+wording.Accuracy && !gone[v] {
				n++
			}
		}
		return wording.Int(n)
	}
	when, otherwise := "With the plan", "with no plan"
	switch {
	case len(plan.Targets) == 0:
		when, otherwise = "After the attack", "with no attack"
	case plan.Reply != nil && c.Refusals:
		when, otherwise = "After the reply, if every target accepts", "after an attack with no plan in place"
	case plan.Reply != nil:
		when, otherwise = "After the reply", "after an attack with no plan in place"
	case c.Refusals:
		when = "If every target accepts"
	}
	all := "of the " + people(len(c.With.Opinions)-len(gone))
	if len(gone) > 0 {
		all += " who remain"
	}
	if side := Side(p); c.Objective.Threshold {
		return fmt.Sprintf("%s, the count %s %s is %s %s, against %s %s.", when, beyond(side), wording.Amount(p.Threshold),
			count(c.With, side, side*p.Threshold), all, count(c.Without, side, side*p.Threshold), otherwise)
	}
	opposed, verb := count(c.With, -1, f.Neutral), "lean"
	if opposed == "1" {
		verb = "leans"
	}
	return fmt.Sprintf("%s, %s %s %s to the opponent and %s to us, against %s and %s %s.", when,
		opposed, all, verb, count(c.With, 1, f.Neutral), count(c.Without, -1, f.Neutral), count(c.Without, 1, f.Neutral), otherwise)
}

// plainMean gives the mean opinion, where the objective is something else.
func plainMean(plan *netsway.Plan, c Contrast) string {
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
	} else if c.Objective.IsMean {
		return ""
	}
	digits := wording.Decimals(plan.Mean - plan.MeanBefore)
	before, after := wording.Opinion(plan.MeanBefore, digits), wording.Opinion(plan.Mean, digits)
	if before == after && len(plan.Targets) > 0 {
		return subject + " stays at " + after + "."
	} else if before == after {
		return subject + " is " + after + "."
	}
	return fmt.Sprintf("%s goes from %s to %s.", subject, before, after)
}

// uncertainty gives the range to expect.
func uncertainty(plan *netsway.Plan, c Contrast) []string {
	score := plan.Objective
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
	if low, high := c.Level(score.Range[0]), c.Level(score.Range[1]); low != high && unknowns != nil {
		how := "at least"
		if score.StandardError != nil {
			how = "about"
		}
		texts = append(texts, fmt.Sprintf("Depending on %s, %s nine outcomes in ten lie from %s to %s.", wording.List(unknowns, "and"), how, low, high))
	}
	if e := score.StandardError; e != nil {
		texts = append(texts, fmt.Sprintf("The expectation comes from a sample, with a standard error of %s.", c.Finer(10**e).Margin(*e)))
	}
	return texts
}

// estimates explains the mark on a figure that is not exact.
func estimates(f *findings.Findings) string {
	switch {
	case f.Ranked != nil || !slices.ContainsFunc(f.Plan.Targets, func(t netsway.Link) bool { return t.Estimated }):
		return ""
	case f.Plan.Reply == nil:
		return "A figure marked ≈ comes from a sample."
	case f.Plan.Objective.Range == nil:
		return "A figure marked ≈ is against the replies found to other plans, and so may be too good."
	}
	return "A figure marked ≈ comes from a sample, or is against the replies found to other plans and so may be too good."
}

// reply names the other side's targets, and says how sure it is that none do more.
func reply(plan *netsway.Plan, c Contrast) []string {
	if plan.Reply == nil {
		return nil
	}
	if len(plan.Reply.Targets) == 0 {
		return []string{"No link was found that would help the other side."}
	}
	noun, score, whom := attackNoun(plan), plan.Objective, Some(Names(plan.Problem, plan.Reply.Targets), 6)
	found := fmt.Sprintf("The worst %s found links to %s.", noun, whom)
	switch {
	case score.Guaranteed == nil:
		return []string{found, fmt.Sprintf("No bound is known on other links, so a worse %s may exist.", noun)}
	case math.Abs(score.Value-*score.Guaranteed) <= wording.Accuracy && score.StandardError == nil:
		return []string{fmt.Sprintf("The %s that is proved worst in this model links to %s.", noun, whom)}
	}
	c = c.Finer(10 * (score.Value - *score.Guaranteed))
	return []string{found, fmt.Sprintf("In this model no %s can take the %s %s %s.", attack(plan), c.Aim, beyond(-c.Direction), c.Level(roundedGuarantee(plan, c)))}
}

func exposure(attacks []findings.Attack, c Contrast) string {
	if len(attacks) == 0 {
		return ""
	}
	return fmt.Sprintf("As many links at random would take the %s to %s, on average.", c.Aim, c.Level(attacks[len(attacks)-1].Random))
}
