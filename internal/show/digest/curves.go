package digest

import (
	"cmp"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Chart is the chart of the objective as moves are made, for the page and the plot.
type Chart struct {
	XLabel  string  `json:"xLabel"`
	YLabel  string  `json:"yLabel"`
	Opinion bool    `json:"opinion"` // Y is one, and so has a sign
	ByCost  bool    `json:"byCost"`
	XMax    float64 `json:"xMax"`
	Curves  []Curve `json:"curves"` // the plan's first
	Levels  []Line  `json:"levels"` // any bound and goal
}

// Curve is one plan's outcome as its moves are made.
type Curve struct {
	Name string    `json:"name"`
	X    []float64 `json:"x"`
	Y    []float64 `json:"y"`
	Text string    `json:"text"` // the last Y as the sentences round it
}

// Line is a level across the chart.
type Line struct {
	Name string  `json:"name"`
	Y    float64 `json:"y"`
	Text string  `json:"text"` // Y as the sentences round it
}

// Chart has a curve for each of the plans compared, or else for the plan and the simple rule.
// Where there is an attack but no plan, it has the exposure.
func (a Answer) Chart() Chart {
	plan, digits := a.Plan, a.rankingDigits()
	if a.Exposure != nil {
		return a.exposureChart(digits)
	}
	_, byLinks := plan.Limit.Links()
	c := Chart{XLabel: WordsFor(plan.Problem).Axis, YLabel: Measure(plan), Opinion: isOpinion(plan), ByCost: !byLinks && plan.Problem.Cost != nil}
	if c.ByCost {
		c.XLabel = "Amount spent"
	}
	add := func(name string, of *netsway.Plan) {
		c.add(name, of, of.Objective.Before, func(t netsway.Link) float64 { return t.ObjectiveGain }, Level(plan, of.Objective.Value, digits))
	}
	for _, ranked := range a.Ranked {
		add(ranked.Method, ranked)
	}
	if a.Ranked == nil {
		name := "This plan"
		if plan.Reply != nil {
			name += ", after the reply"
		}
		add(name, plan)
		if plan.Reply != nil && plan.Objective.Name == netsway.ObjectiveMean {
			c.add("This plan, with no reply", plan, plan.MeanBefore, func(t netsway.Link) float64 { return t.Gain }, Level(plan, plan.Mean, digits))
		}
		if rule := plan.SimpleRule; rule != nil && len(rule.Targets) > 0 {
			add(cmp.Or(ruleNames[rule.Method], "Simple rule"), rule)
		}
	}
	c.XMax, c.Levels = cmp.Or(c.XMax, 1), levelsOf(plan, digits)
	return c
}

// exposureChart has the worst case as the attack grows, beside an attack at random.
func (a Answer) exposureChart(digits int) Chart {
	worst, random := Curve{Name: "The worst attack"}, Curve{Name: "An attack at random"}
	for _, attack := range a.Exposure {
		value := attack.Worst.Objective.Value
		worst.X, worst.Y, worst.Text = append(worst.X, float64(attack.Links)), append(worst.Y, value), Level(a.Plan, value, digits)
		random.X, random.Y, random.Text = worst.X, append(random.Y, attack.Random), Level(a.Plan, attack.Random, digits)
	}
	return Chart{
		XLabel: "Hostile links", YLabel: Measure(a.Plan), Opinion: isOpinion(a.Plan), XMax: slices.Max(worst.X),
		Curves: []Curve{worst, random}, Levels: []Line{},
	}
}

var ruleNames = map[string]string{"degree": "Most listened-to people", "group-degree": "Most listeners together", "furthest-apart": "Pairs furthest apart"}

func (c *Chart) add(name string, plan *netsway.Plan, y float64, gain func(netsway.Link) float64, text string) {
	x := 0.0
	curve := Curve{name, []float64{x}, []float64{y}, text}
	for _, target := range plan.Targets {
		y += gain(target)
		if c.ByCost {
			x += target.Cost
		} else {
			x++
		}
		curve.X, curve.Y = append(curve.X, x), append(curve.Y, y)
	}
	c.Curves, c.XMax = append(c.Curves, curve), max(c.XMax, x)
}

func levelsOf(plan *netsway.Plan, digits int) []Line {
	levels := []Line{}
	if bound := plan.Objective.Bound; bound != nil && verdict.Bound(plan) != "" {
		name := "Bound at this cost"
		if k, byLinks := plan.Limit.Links(); byLinks && plan.Problem.Per == "" {
			name = "Bound for " + verdict.Steps(plan, k)
		} else if _, byGoal := plan.Limit.Goal(); !byGoal {
			name = "Bound within the limit"
		}
		levels = append(levels, Line{name, *bound, wording.Typeset(verdict.RoundedBound(plan))})
	}
	if goal, ok := plan.Limit.Goal(); ok {
		levels = append(levels, Line{"Goal", goal, Level(plan, goal, digits)})
	}
	return levels
}
