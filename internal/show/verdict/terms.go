package verdict

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/wording"
)

// leverWords say what a lever does. A lever that has no entry makes "moves".
type leverWords struct {
	one, many string // what a plan is made of
	doing     string // with the number of people or ties
	simple    string // what the simple rule does, with the same
}

func wordsOf(plan *netsway.Plan) leverWords {
	return cmp.Or(map[netsway.Lever]leverWords{
		netsway.LeverLink:     {"link", "links", "linking to", "Targeting"},
		netsway.LeverRecruit:  {"recruit", "recruits", "recruiting", "Targeting"},
		netsway.LeverPersuade: {"person persuaded", "people persuaded", "persuading", "Persuading"},
		netsway.LeverHarden:   {"person hardened", "people hardened", "hardening", "Hardening"},
		netsway.LeverRemove:   {"removal", "removals", "removing", "Removing"},
		netsway.LeverTie:      {"new tie", "new ties", "adding", "Tying"},
		netsway.LeverCut:      {"cut", "cuts", "cutting", "Cutting"},
	}[plan.Problem.LeverInUse()], leverWords{"move", "moves", "targeting", "Targeting"})
}

// Steps counts what a plan is made of, as in "3 links" or "1 new tie".
func Steps(plan *netsway.Plan, n int) string {
	return wording.Count(n, wordsOf(plan).one, wordsOf(plan).many)
}

func people(n int) string { return wording.Count(n, "person", "people") }

// MeanBounds returns the bound where it is one on the mean opinion: upper for our side, lower for the other.
func MeanBounds(plan *netsway.Plan) (upper, lower *float64) {
	switch {
	case !JustMean(plan):
		return nil, nil
	case plan.Problem.Side == netsway.OpponentSide:
		return nil, plan.Objective.Bound
	}
	return plan.Objective.Bound, nil
}

// JustMean reports whether the objective is the plan's mean opinion, with no refusal or reply to allow for.
func JustMean(plan *netsway.Plan) bool {
	return plan.Objective.Name == netsway.ObjectiveMean && plan.Reply == nil && !mayRefuse(plan.Problem)
}

func mayRefuse(p *netsway.Problem) bool {
	return slices.ContainsFunc(p.Accepts, func(chance float64) bool { return chance < 1 })
}

// Aim names the objective, as in "mean opinion" or "expected share above 0.5".
func Aim(plan *netsway.Plan) string {
	score := plan.Objective
	aim := string(score.Name)
	switch score.Name {
	case netsway.ObjectiveMean:
		aim = "mean opinion"
	case netsway.ObjectiveWorstGroup:
		aim = "worst group's mean opinion"
	case netsway.ObjectiveShare:
		aim = "share " + beyond(netsway.ObjectiveMean.Direction(plan.Problem.Side)) + " " + wording.Amount(plan.Problem.Threshold)
	}
	if score.Range != nil {
		return "expected " + aim
	}
	return aim
}

// when is the clause on the horizon and the reply that follows the [Aim].
func when(plan *netsway.Plan) (clause string) {
	if p := plan.Problem; p.Horizon > 0 {
		clause = " at step " + wording.Int(p.Horizon)
	}
	if plan.Reply != nil {
		clause += " after the worst " + attack(plan)
	}
	return clause
}

// attack names the other side's links, which are no reply where there is no plan.
func attack(plan *netsway.Plan) string {
	links := wording.Count(plan.Problem.Reply, "link", "links")
	if len(plan.Targets) == 0 {
		return "attack of " + links
	}
	return "reply of " + links
}

// Digits returns how many decimals show what the plan changes in the mean opinion.
func Digits(plan *netsway.Plan) int { return wording.Decimals(plan.Mean - plan.MeanBefore) }

// ScoreDigits is [Digits] for the objective.
func ScoreDigits(plan *netsway.Plan) int {
	return wording.Decimals(plan.Objective.Value - plan.Objective.Before)
}

// Figure words a value of the plan's objective, to so many decimals: an opinion with its
// sign, a share as a percentage, and anything else as it is.
func Figure(plan *netsway.Plan, x float64, digits int) string {
	switch plan.Objective.Name {
	case netsway.ObjectiveMean, netsway.ObjectiveWorstGroup:
		return wording.Opinion(x, digits)
	case netsway.ObjectiveShare:
		return Distance(plan, x, digits) + "%"
	}
	return Distance(plan, x, digits)
}

// Distance words the size of a difference in the objective. That of a share is in points.
func Distance(plan *netsway.Plan, x float64, digits int) string {
	x = math.Abs(x)
	if plan.Objective.Name == netsway.ObjectiveShare {
		x, digits = 100*wording.Rounded(x, digits), digits-2
	}
	return strconv.FormatFloat(x, 'f', digits, 64)
}

// Change is [Distance] with its sign.
func Change(plan *netsway.Plan, x float64, digits int) string {
	sign := strings.TrimRight(wording.Opinion(x, digits), "0123456789.")
	return sign + Distance(plan, x, digits)
}

// margin is [Distance] as it stands in a sentence.
func margin(plan *netsway.Plan, x float64, digits int) string {
	if plan.Objective.Name == netsway.ObjectiveShare {
		return Distance(plan, x, digits) + " points"
	}
	return Distance(plan, x, digits)
}

// direction is +1 if the plan is meant to raise the objective, else −1.
func direction(plan *netsway.Plan) float64 { return plan.Objective.Name.Direction(plan.Problem.Side) }

func beyond(direction float64) string {
	if direction < 0 {
		return "below"
	}
	return "above"
}

// Lead is how much better a plan does than another.
func Lead(plan, other *netsway.Plan) float64 {
	return direction(plan) * (plan.Objective.Value - valueOf(other))
}

func valueOf(plan *netsway.Plan) float64 { return plan.Objective.Value }

// TargetName is what to call a target in a sentence: its label or else its id, or both of a pair's.
func TargetName(target netsway.Link) string {
	if name := cmp.Or(target.Label, target.ID); target.ToID == "" {
		return name
	}
	return fmt.Sprintf("%s–%s", cmp.Or(target.Label, target.ID), cmp.Or(target.ToLabel, target.ToID))
}

// nodeNames lists the first few of some nodes.
func nodeNames(g *graph.Graph, nodes []int) string {
	const most = 6
	var names []string
	for i, v := range nodes {
		if i == most-1 && len(nodes) > most {
			return wording.List(append(names, wording.Int(len(nodes)-i)+" more"), "and")
		}
		names = append(names, cmp.Or(g.Label(v), g.ID(v)))
	}
	return wording.List(names, "and")
}
