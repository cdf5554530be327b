package report

import (
	"context"
	"io"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
)

// Plot draws the objective as the targets are added, as svg, png or pdf. The plan's
// simple rule and bound, if it has them, and its goal stand beside it. Under a budget, or a
// goal with costs, the horizontal axis is the amount spent.
func Plot(w io.Writer, plan *netsway.Plan, format string) error {
	return Options{}.Plot(w, plan, format)
}

// Plot is the function [Plot] under these options, which can make it anonymous.
func (o Options) Plot(w io.Writer, plan *netsway.Plan, format string) error {
	return o.write(context.Background(), w, plan, output.Plot, format)
}

// PlotComparison is [Plot] with a curve for each plan that [netsway.Compare] gave.
func PlotComparison(w io.Writer, results []netsway.Result, format string) error {
	return Options{Compared: results}.Plot(w, findings.Rank(results).Plan, format)
}

// CheckPlot returns an error if [Plot] and [PlotTrajectory] cannot write format.
func CheckPlot(format string) error { return chart.Formats.Check(format) }

// PlotTrajectory draws opinions step by step, as svg, png or pdf: their mean and range,
// the nodes that the simulation followed, and the mean of the equilibrium. A long run has
// a logarithmic axis, which starts at step 1.
func PlotTrajectory(w io.Writer, trajectory *netsway.Trajectory, format string) error {
	if trajectory == nil || len(trajectory.Frames) == 0 {
		return message.New("no-trajectory", "there is no trajectory to plot").Try("pass a trajectory from netsway.Simulate")
	}
	return digest.Course(trajectory, nil, message.Plain).Write(w, format)
}

// PlotScenarios draws, for each of a plan's scenarios, its share of the best gain beside the simple rule's.
func PlotScenarios(w io.Writer, plan *netsway.Plan, scenarios *netsway.Scenarios, format string) error {
	if err := digest.Check(plan); err != nil {
		return err
	}
	a := digest.Plainly(plan)
	a.Scenarios = scenarios
	figure, err := a.ScenarioFigure()
	if err != nil {
		return err
	}
	return figure.Write(w, format)
}
