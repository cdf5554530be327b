package report

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/show/digest"
)

func TestCurvesEndAtTheOutcomeAndTheAmountSpent(t *testing.T) {
	plan := planned(t, villages(t), netsway.Budget(7), netsway.Options{Baseline: true})
	o := digest.Plainly(plan).Chart()
	for i, p := range []*netsway.Plan{plan, plan.SimpleRule} {
		c, last := o.Curves[i], len(p.Targets)
		if c.Y[0] != p.MeanBefore || !(math.Abs(c.Y[last]-p.Mean) < 1e-9) || c.X[last] != p.Cost() {
			t.Errorf("%+v does not end at (%v, %v)", c, p.Cost(), p.Mean)
		}
	}
	if len(o.Levels) != 1 || o.Levels[0].Y != *plan.Objective.Bound || o.Curves[2].Y[0] != plan.AtRandom.Mean {
		t.Errorf("the levels are %+v, but the bound is %v", o.Levels, *plan.Objective.Bound)
	}
}

func TestPlotShowsOnlyWhatThePlanHas(t *testing.T) {
	greedy := netsway.Options{Method: netsway.Greedy()}
	for want, plan := range map[string]*netsway.Plan{
		"Simple rule, Bound for 2 links, Links added": planned(t, villages(t), netsway.Links(2), netsway.Options{}),
		"Goal, Amount spent":                          planned(t, villages(t), netsway.Goal(0.1), greedy),
		"Links added":                                 planned(t, villages(t), netsway.Links(0), greedy),
	} {
		var svg strings.Builder
		check(t, Plot(&svg, plan, "svg"))
		for _, text := range []string{"Simple rule", "Bound for 2 links", "Goal", "Links added", "Amount spent"} {
			if strings.Contains(svg.String(), ">"+text) != strings.Contains(want, text) {
				t.Errorf("the plot that should show %s is wrong about %q", want, text)
			}
		}
	}
}

func TestTrajectoryHasALineForEachFollowedNode(t *testing.T) {
	lines := func(follow ...int) int {
		trajectory, err := netsway.Simulate(t.Context(), villages(t), []int{0}, netsway.Dynamics{Follow: follow})
		check(t, err)
		var svg strings.Builder
		check(t, PlotTrajectory(&svg, trajectory, "svg"))
		return strings.Count(svg.String(), "<path")
	}
	if few, many := lines(1), lines(1, 2, 3, 4); many != few+3 {
		t.Errorf("%d paths for one node and %d for four", few, many)
	}
}

func TestReportAndPlotShowTheUsualScenarios(t *testing.T) {
	plan := planned(t, villages(t), netsway.Links(3), netsway.Options{})
	scenarios, err := netsway.Vary(t.Context(), plan, netsway.Options{}, netsway.Usual())
	check(t, err)
	left := len(scenarios.List) - 1
	partial := &netsway.Scenarios{List: scenarios.List[:left], Omitted: scenarios.List[left:]}
	var svg strings.Builder
	check(t, PlotScenarios(&svg, plan, partial, "svg"))
	unasked, given := words(render(t, plan, Options{})), words(render(t, plan, Options{Scenarios: partial}))
	rowOf := func(page, words string) string {
		_, row, _ := strings.Cut(page, "<bdi>"+words+"</bdi>")
		row, _, _ = strings.Cut(row, "</tr>")
		return row
	}
	for _, s := range scenarios.List {
		bar := fmt.Sprintf(`class="plan" width="%.2f%%"`, 100**s.Share)
		if row := rowOf(unasked, s.Words); !strings.Contains(row, bar) || !strings.Contains(row, "<td>"+shown(s.Gain)) || !strings.Contains(svg.String(), ">If "+s.Words[:10]) {
			t.Errorf("if %s the share is %v, but the plot lacks it or the row is %s", s.Words, *s.Share, row)
		}
	}
	if row := rowOf(given, scenarios.List[left].Words); !strings.Contains(row, "left out") || strings.Contains(row, "<svg") || !strings.Contains(svg.String(), ">left out") {
		t.Errorf("a scenario that was left out has the row %s", row)
	}
}
