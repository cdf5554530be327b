package digest

import (
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Figure is [Answer.Chart] as a plot.
func (a Answer) Figure() chart.Figure {
	o := a.Chart()
	figure := chart.Figure{
		Title:    wording.Typeset(verdict.Outcome(a.Plan)),
		Subtitle: wording.Typeset(a.Caption()),
		XLabel:   o.XLabel, YLabel: o.YLabel, WholeX: !o.ByCost,
	}
	for _, c := range o.Curves {
		figure.Series = append(figure.Series, chart.Series{Name: c.Name + ": " + c.Text, X: c.X, Y: c.Y})
	}
	for _, level := range o.Levels {
		figure.Series = append(figure.Series, chart.Series{
			Name: level.Name + ": " + level.Text, X: []float64{0, o.XMax}, Y: []float64{level.Y, level.Y}, Style: chart.Reference,
		})
	}
	return figure
}

// Caption is what stands under a figure's title: anything that undermines the plan, or else its bound.
func (a Answer) Caption() string {
	var texts []string
	for _, caution := range verdict.Cautions(a.Findings) {
		texts = append(texts, message.Text(caution, a.Style))
	}
	if texts == nil {
		return verdict.Bound(a.Plan)
	}
	return "Caution: " + strings.Join(texts, "; ") + "."
}

// Course is the plot of a simulation, which must have a frame.
// The run without its plan may be nil.
func Course(trajectory, without *netsway.Trajectory, style message.Style) chart.Figure {
	const longRun = 300
	mean := chart.Series{Name: "Mean opinion, with the range shaded", Style: chart.Line}
	nodes := make([]chart.Series, len(trajectory.Followed))
	for _, frame := range trajectory.Frames {
		mean.X, mean.Y = append(mean.X, float64(frame.Step)), append(mean.Y, frame.Mean)
		mean.Low, mean.High = append(mean.Low, frame.Min), append(mean.High, frame.Max)
		for i, opinion := range frame.Followed {
			nodes[i] = chart.Series{X: mean.X, Y: append(nodes[i].Y, opinion), Style: chart.Faint}
		}
	}
	if len(nodes) == len(trajectory.Final) {
		nodes[0].Name = "Each node"
	} else if len(nodes) > 0 {
		nodes[0].Name = wording.Int(len(nodes)) + " of the " + wording.Int(len(trajectory.Final)) + " nodes"
	}
	settled := chart.Series{
		Name: "Mean at equilibrium", Style: chart.Reference,
		X: mean.X, Y: slices.Repeat([]float64{trajectory.EquilibriumMean}, len(mean.X)),
	}
	series := []chart.Series{mean, settled}
	if without != nil {
		plain := chart.Series{Name: "Mean with no plan", Style: chart.Line}
		for _, frame := range without.Frames {
			plain.X, plain.Y = append(plain.X, float64(frame.Step)), append(plain.Y, frame.Mean)
		}
		if without.Ending == netsway.Settled && without.Steps < trajectory.Steps {
			plain.X, plain.Y = append(plain.X, float64(trajectory.Steps)), append(plain.Y, without.EquilibriumMean)
		}
		series = append(series, plain)
	}
	return chart.Figure{
		Title: "Opinions step by step", Subtitle: wording.Typeset(verdict.Course(trajectory, without, nil, style)[0].Text),
		XLabel: "Step", YLabel: "Opinion", WholeX: true, LogX: trajectory.Steps > longRun,
		Series: append(series, nodes...),
	}
}
