// Package findings holds all that was found out about a plan. Package request fills it in, and the
// packages under show put it into words.
package findings

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
)

// Findings are a plan, and all that was found out about it. Only Plan is required.
type Findings struct {
	Plan *netsway.Plan

	Ranked  []*netsway.Plan  // of a comparison, with Plan first
	Skipped []netsway.Result // its methods that gave no plan

	Removed   []string      // the ids of those taken out of the network beforehand
	Intact    *netsway.Plan // the same targets, with nobody removed
	Replanned *netsway.Plan // a fresh plan, with nobody removed

	Scenarios  *netsway.Scenarios
	Robustness *netsway.Robustness
	Exposure   []Attack // by rising size, where there is a reply but no plan

	Notes   []*message.Message // on the data and on the plan
	By      string             // the attribute by which the reasons sort followers, or ""
	Neutral float64            // opinions this near 0 lean neither way
	Certify bool               // a bound was asked for
	Stopped bool               // the user stopped the search for the plan
}

// Attack is how far so many hostile links could move a community that does nothing.
type Attack struct {
	Links  int
	Worst  *netsway.Plan // has no targets, and for any links a reply
	Random float64       // the objective, on average, after as many links at random
}

// Rank orders plans by outcome, or under a goal by cost among those that reach it. Plans that
// draw keep their order. Plan is nil if no method gave one.
func Rank(rows []netsway.Result) *Findings {
	f := &Findings{}
	for _, row := range rows {
		if row.Plan == nil {
			f.Skipped = append(f.Skipped, row)
		} else {
			f.Ranked = append(f.Ranked, row.Plan)
		}
	}
	slices.SortStableFunc(f.Ranked, func(a, b *netsway.Plan) int {
		lead := a.Objective.Name.Direction(a.Problem.Side) * (Expected(b) - Expected(a))
		if order := cmp.Compare(costOfGoal(a), costOfGoal(b)); order != 0 || math.Abs(lead) <= wording.Accuracy {
			return order
		}
		return cmp.Compare(lead, 0)
	})
	if len(f.Ranked) > 0 {
		f.Plan = f.Ranked[0]
	}
	return f
}

// costOfGoal is 0 if there is no goal, and infinite if the plan misses it.
func costOfGoal(plan *netsway.Plan) float64 {
	switch _, ok := plan.Limit.Goal(); {
	case !ok:
		return 0
	case !plan.MeetsGoal():
		return math.Inf(1)
	}
	return plan.Cost()
}

// Drawn reports whether a plan was drawn at random, so that [netsway.Plan.AtRandom] says more of its method than it does.
func Drawn(plan *netsway.Plan) bool {
	return plan.AtRandom != nil && plan.Method == netsway.Random().Name
}

// Expected is the objective that a plan's method reaches, which for one that draws lots is the mean of many draws.
func Expected(plan *netsway.Plan) float64 {
	if Drawn(plan) {
		return plan.AtRandom.Mean
	}
	return plan.Objective.Value
}

// Given returns each column of numbers or marks that a problem has on its people. A cost that was blank is NaN.
func Given(p *netsway.Problem) (columns []graphio.Column) {
	add := func(name string, values any, length int) {
		if length > 0 {
			columns = append(columns, graphio.Column{Name: name, Values: values})
		}
	}
	add("value", p.Value, len(p.Value))
	add("cost", Costs(p), len(p.Cost))
	add("stubbornness", p.Stubbornness, len(p.Stubbornness))
	add("innate", p.Innate, len(p.Innate))
	add("eligible", p.Eligible, len(p.Eligible))
	add("accepts", p.Accepts, len(p.Accepts))
	add("susceptibility", p.Susceptibility, len(p.Susceptibility))
	add("opponent_chance", p.OpponentChance, len(p.OpponentChance))
	return columns
}

// Costs returns everyone's cost as it was given, so NaN for a blank. It is nil if nobody has one.
func Costs(p *netsway.Problem) []float64 {
	costs := slices.Clone(p.Cost)
	if costs != nil {
		for _, v := range p.Unpriced {
			costs[v] = math.NaN()
		}
	}
	return costs
}
