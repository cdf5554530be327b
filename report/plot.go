package report

import (
	"io"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/chart"
	"github.com/netsway/netsway/internal/wording"
)

// Plot draws the mean opinion as the targets are added, as svg, png or pdf. The plan's
// baseline and bound, if it has them, and its goal stand beside it. Under a budget, or a
// goal with costs, the horizontal axis is the amount spent.
func Plot(w io.Writer, plan *netsway.Plan, format string) error {
	if err := checkPlan(plan); err != nil {
		return err
	}
	o := outcomeOf(plan)
	figure := chart.Figure{
		Title:    wording.Typeset(wording.Outcome(plan)),
		Subtitle: wording.Typeset(wording.Bound(plan)),
		XLabel:   o.XLabel, YLabel: "Mean opinion", WholeX: !o.ByCost,
	}
	for _, c := range o.Curves {
		figure.Series = append(figure.Series, chart.Series{Name: c.Name, X: c.X, Y: c.Y})
	}
	for _, level := range o.Levels {
		figure.Series = append(figure.Series, chart.Series{
			Name: level.Name, X: []float64{0, o.XMax}, Y: []float64{level.Y, level.Y}, Style: chart.Reference,
		})
	}
	return figure.Write(w, format)
}

// CheckPlot returns an error if [Plot] cannot write format. Call it before long work.
func CheckPlot(format string) error { return chart.Check(format) }
