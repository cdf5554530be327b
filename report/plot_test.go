package report

import (
	"math"
	"strings"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/show/digest"
)

func TestCurvesEndAtTheOutcomeAndTheAmountSpent(t *testing.T) {
	plan := planned(t, villages(t), netsway.Budget(7), netsway.Options{})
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
