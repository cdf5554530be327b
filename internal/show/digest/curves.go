package digest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Chart is the chart of the objective as moves are made, for the page and the plot. A share is in per cent.
type Chart struct {
	XLabel  string  `json:"xLabel"`
	YLabel  string  `json:"yLabel"`
	Opinion bool    `json:"opinion"` // Y is one, and so has a sign
	Digits  int     `json:"digits"`  // of Y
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
	plan, c := a.Plan, a.rankingContrast()
	_, byLinks := plan.Limit.Links()
	chart := Chart{
		XLabel: c.Lever.Axis, YLabel: Heading(plan), Opinion: c.Objective.Unit == objective.Opinion, Digits: c.Digits,
		ByCost: !byLinks && plan.Problem.Cost != nil, Levels: []Line{},
	}
	if chart.ByCost {
		chart.XLabel = "Amount spent"
	}
	add := func(name string, of *netsway.Plan) {
		chart.Curves = append(chart.Curves, Curve{name, outlays(of, chart.ByCost), verdict.ContrastOf(of).Levels, wording.Typeset(c.Level(of.Objective.Value))})
	}
	switch {
	case a.Exposure != nil:
		chart.XLabel, chart.YLabel, chart.ByCost, chart.Curves = "Hostile links", verdict.Capitalised(c.Aim), false, a.exposureCurves(c)
	case a.Ranked != nil:
		for i, ranked := range a.Ranked {
			if i == 0 || !findings.Drawn(ranked) { // one draw's curve would say little
				add(ranked.Method, ranked)
			}
		}
	default:
		add("This plan", plan)
		if rule := plan.SimpleRule; rule != nil && len(rule.Targets) > 0 {
			add("Simple rule ("+strings.ToLower(c.Lever.Rule(rule.Method).Label)+")", rule)
		}
	}
	if a.Exposure == nil {
		chart.Levels = a.levels(c)
	}
	drawn := plan
	if at := slices.IndexFunc(a.Ranked, findings.Drawn); at >= 0 {
		drawn = a.Ranked[at]
	}
	if d := drawn.AtRandom; d != nil && len(drawn.Targets) > 0 { // only where the draws end is known
		end := outlays(drawn, chart.ByCost)[len(drawn.Targets):]
		chart.Curves = append(chart.Curves, Curve{"At random, on average", end, []float64{d.Mean}, wording.Typeset(c.Level(d.Mean))})
	}
	for _, curve := range chart.Curves {
		chart.XMax = max(chart.XMax, slices.Max(curve.X))
	}
	chart.XMax = cmp.Or(chart.XMax, 1)
	if c.Objective.Unit == objective.Fraction {
		chart.inPerCent()
	}
	if c.Objective.Down {
		chart.YLabel += " (lower is better)"
	}
	return chart
}

func (c *Chart) inPerCent() {
	c.YLabel, c.Digits = c.YLabel+" (%)", c.Digits-2
	for _, curve := range c.Curves {
		for i := range curve.Y {
			curve.Y[i] *= 100
		}
	}
	for i := range c.Levels {
		c.Levels[i].Y *= 100
	}
}

// Heading names a plan's objective, as a column or an axis does.
func Heading(plan *netsway.Plan) string {
	heading := verdict.Capitalised(verdict.Aim(plan))
	if plan.Reply != nil && len(plan.Targets) > 0 {
		return heading + " after reply"
	} else if plan.Reply != nil {
		return heading + " after attack"
	}
	return heading
}

// outlays are the moves made, or the amount spent, before each of a plan's moves and after the last.
func outlays(plan *netsway.Plan, byCost bool) []float64 {
	x := []float64{0}
	for i, target := range plan.Targets {
		if !byCost {
			target.Cost = 1
		}
		x = append(x, x[i]+target.Cost)
	}
	return x
}

// exposureCurves have the worst case as the attack grows, beside an attack at random.
func (a Answer) exposureCurves(c verdict.Contrast) []Curve {
	worst, random := Curve{Name: "The worst attack"}, Curve{Name: "An attack at random"}
	for _, attack := range a.Exposure {
		value := attack.Worst.Objective.Value
		worst.X, worst.Y, worst.Text = append(worst.X, float64(attack.Links)), append(worst.Y, value), wording.Typeset(c.Level(value))
		random.X, random.Y, random.Text = worst.X, append(random.Y, attack.Random), wording.Typeset(c.Level(attack.Random))
	}
	return []Curve{worst, random}
}

func (a Answer) levels(c verdict.Contrast) []Line {
	plan, levels := a.Plan, []Line{}
	if bound := plan.Objective.Bound; bound != nil && verdict.Bound(plan) != "" {
		name := "Bound at this cost"
		if k, byLinks := plan.Limit.Links(); byLinks && plan.Problem.Per == "" {
			name = "Bound for " + c.Steps(k)
		} else if _, byGoal := plan.Limit.Goal(); !byGoal {
			name = "Bound within the limit"
		}
		levels = append(levels, Line{name, *bound, wording.Typeset(verdict.RoundedBound(plan))})
	}
	if goal, ok := plan.Limit.Goal(); ok {
		levels = append(levels, Line{"Goal", goal, wording.Typeset(c.Level(goal))})
	}
	return levels
}
