package tables

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/sample"
	"github.com/netsway/netsway/internal/show/chart"
)

const mostPanels = 12

// panel is the cells that differ only in the setting along its axis.
type panel struct {
	axis, title string
	cells       []*Cell
}

func (c *Cell) number(key string) (x float64, ok bool) {
	x, err := strconv.ParseFloat(c.Labels.Get(key), 64)
	return x, err == nil && key != "network" && key != "side"
}

// Varying returns the cell's settings, less those that the whole study shares.
func (s *Summary) Varying(c *Cell) sweep.Labels {
	if s.varies == nil {
		s.varies = map[string]bool{}
		for _, other := range s.Cells {
			for i, key := range s.keys {
				s.varies[key] = s.varies[key] || other.columns[i] != s.Cells[0].columns[i]
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(c.Labels), func(label sweep.Label) bool { return !s.varies[label.Key] })
}

// panels puts each cell on the axis of its numeric setting that takes the most values.
// The later setting wins a draw, so the last resort is the limit, which every cell has.
func (s *Summary) panels() (panels []*panel) {
	seen, values := map[sweep.Label]bool{}, map[string]int{}
	for _, cell := range s.Cells {
		for _, label := range cell.Labels {
			if _, numeric := cell.number(label.Key); numeric && !seen[label] {
				seen[label] = true
				values[label.Key]++
			}
		}
	}
	named := map[[2]string]*panel{}
	for _, cell := range s.Cells {
		axis := ""
		for _, label := range cell.Labels {
			if values[label.Key] >= values[axis] {
				axis = label.Key
			}
		}
		others := slices.DeleteFunc(s.Varying(cell), func(label sweep.Label) bool { return label.Key == axis })
		name := [2]string{axis, cmp.Or(others.Words(), cell.Labels.Get("network"))}
		if named[name] == nil {
			named[name] = &panel{axis: axis, title: name[1]}
			panels = append(panels, named[name])
		}
		named[name].cells = append(named[name].cells, cell)
	}
	return panels
}

func (s *Summary) writePlots() error {
	panels := s.panels()
	basis := wording.Count(s.spec.Repeats, "repeat", "repeats")
	if s.spec.Repeats > 1 {
		basis += ", with 95% intervals"
	}
	if len(panels) > mostPanels {
		basis += fmt.Sprintf(" (the first %d of %d panels)", mostPanels, len(panels))
		panels = panels[:mostPanels]
	}
	var outcomes, differences, gaps chart.Grid
	for _, p := range panels {
		outcome := s.figure(p, 0, func(m Method) sample.Sample { return m.Outcome })
		outcome.Subtitle = "Means over " + basis
		outcomes = append(outcomes, outcome)

		difference := s.figure(p, 1, func(m Method) sample.Sample { return m.Versus[0].Difference })
		difference.Subtitle = "Paired over " + basis
		difference.YLabel += ", less that of " + s.spec.Methods[0].Name
		differences = append(differences, difference)

		gap := s.figure(p, 0, func(m Method) sample.Sample { return m.Gap })
		gap.Subtitle, gap.YLabel = difference.Subtitle, "gap to the best plan, in "+gap.YLabel
		gaps = append(gaps, gap)
	}
	save := func(grid chart.Grid, name string) error {
		return grid.Save(filepath.Join(s.folder.Dir, name), s.folder.Source())
	}
	if err := save(outcomes, PlotFile); err != nil || len(s.methods) == 1 {
		return err
	}
	return cmp.Or(save(differences, DifferencesFile), save(gaps, GapsFile))
}

// figure draws a curve for each method. Those before the first are drawn at zero.
func (s *Summary) figure(p *panel, first int, of func(Method) sample.Sample) chart.Figure {
	at := func(c *Cell) float64 { x, _ := c.number(p.axis); return x }
	slices.SortFunc(p.cells, func(a, b *Cell) int { return cmp.Compare(at(a), at(b)) })
	least, most := at(p.cells[0]), at(p.cells[len(p.cells)-1])
	figure := chart.Figure{
		Title: p.title, XLabel: strings.ReplaceAll(p.axis, "_", " "),
		YLabel: strings.ReplaceAll(sweep.Headings()[p.cells[0].Measure], "_", " "),
		LogX:   least > 0 && most >= 50*least,
		WholeX: !slices.ContainsFunc(p.cells, func(c *Cell) bool { return at(c) != math.Trunc(at(c)) }),
	}
	for i, method := range s.spec.Methods {
		series := chart.Series{Name: method.Name}
		for _, cell := range p.cells {
			var y, low, high float64
			if i >= first {
				y = of(cell.Methods[i]).Mean()
				low, high = of(cell.Methods[i]).Interval()
			}
			series.X, series.Y = append(series.X, at(cell)), append(series.Y, y)
			series.Low, series.High = append(series.Low, low), append(series.High, high)
		}
		if len(p.cells) == 1 {
			series = level(series, float64(i+1))
			figure.XLabel, figure.LogX, figure.WholeX = "methods, in the legend's order, at "+sweep.Labels{
				{Key: p.axis, Value: p.cells[0].Labels.Get(p.axis)}}.Words(), false, true
		}
		figure.Series = append(figure.Series, series)
	}
	return figure
}

// level widens a lone point into a short line at x, so that its band shows.
func level(s chart.Series, x float64) chart.Series {
	twice := func(y []float64) []float64 { return slices.Repeat(y, 2) }
	return chart.Series{Name: s.Name, X: []float64{x - 0.3, x + 0.3}, Y: twice(s.Y), Low: twice(s.Low), High: twice(s.High), Style: chart.Line}
}
