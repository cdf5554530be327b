// Package chart draws line charts and networks in the one style that all of netsway's figures share.
// Series differ in marker and dash as well as in colour, so they survive a grey print.
package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Figure is a chart with one pair of axes. Its legend stands below the data.
type Figure struct {
	Title, Subtitle string // optional
	XLabel, YLabel  string
	LogX, LogY      bool // points that are not positive are then left out
	WholeX          bool // ticks at integers only
	Series          []Series
}

// Series is one curve. Points that are not finite are left out.
type Series struct {
	Name      string // "" keeps it out of the legend
	X, Y      []float64
	Low, High []float64 // optional: a shaded band round Y
	Style     Style
}

// Style is how a series is drawn. The coloured styles take the palette's colours in turn.
type Style int

// The styles.
const (
	Marked    Style = iota // a line, with a marker at each point or at a selection of many
	Line                   // a line alone
	Points                 // markers alone
	Reference              // dark grey dashes, for a bound or a theory; a lone point is a cross
	Faint                  // a thin pale line, for one of many
)

// begin clears the canvas, writes the headings, and returns the room that is left.
func begin(c draw.Canvas, title, subtitle string) draw.Canvas {
	c.FillPolygon(paper, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
	c = draw.Crop(c, margin, -1.5*margin, margin, -margin)
	c = drawHeading(c, title, boldText(12.5))
	c = drawHeading(c, subtitle, plainText(9.5, muted))
	c.Max.Y -= margin / 2
	return c
}

func (f Figure) draw(c draw.Canvas) {
	c = begin(c, f.Title, f.Subtitle)
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal = nil, draw.LineStyle{Color: rule, Width: 0.5}
	p.Add(grid)
	curves := f.curves()
	xs, ys := emptySpan(), emptySpan()
	for _, curve := range curves {
		for _, point := range curve.points {
			xs.add(point.X)
			ys.add(point.Y)
		}
		for _, point := range curve.band {
			ys.add(point.Y)
		}
	}
	p.Add(curves)
	setAxis(&p.X, f.XLabel, xs, f.LogX, f.WholeX)
	setAxis(&p.Y, f.YLabel, ys, f.LogY, false)
	p.Draw(drawLegend(c, curves))
}

// curve is a series ready to draw.
type curve struct {
	look
	name         string
	points, band plotter.XYs
}

func (f Figure) curves() layers {
	var looks stylist
	curves := make([]curve, len(f.Series))
	for i, series := range f.Series {
		c := curve{name: printable(series.Name), points: f.drawable(series.X, series.Y)}
		low, high := f.drawable(series.X, series.Low), f.drawable(series.X, series.High)
		c.band = low
		if len(low) == 0 || len(high) == 0 {
			c.band, high = nil, nil
		}
		for j := range high {
			c.band = append(c.band, high[len(high)-1-j])
		}
		c.look = looks.next(series.Style, len(c.points))
		curves[i] = c
	}
	return curves
}

func (f Figure) drawable(xs, ys []float64) plotter.XYs {
	fits := func(x float64, log bool) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) && (!log || x > 0) }
	var points plotter.XYs
	for i := range min(len(xs), len(ys)) {
		if fits(xs[i], f.LogX) && fits(ys[i], f.LogY) {
			points = append(points, plotter.XY{X: xs[i], Y: ys[i]})
		}
	}
	return points
}

// layers draws curves so that those which coincide all show: bands lie beneath lines, dashed
// lines over solid ones, and the first curve's markers on top.
type layers []curve

// Plot implements plot.Plotter.
func (l layers) Plot(c draw.Canvas, p *plot.Plot) {
	const mostMarkers = 25
	for _, s := range l {
		c.FillPolygon(s.shade, project(s.band, c, p))
	}
	for _, pale := range []bool{true, false} {
		for _, s := range l {
			if s.line.Width > 0 && len(s.points) > 1 && (s.line.Color == faint) == pale {
				c.StrokeLines(s.line, project(s.points, c, p))
			}
		}
	}
	for _, s := range slices.Backward(l) {
		points, stride := project(s.points, c, p), 1
		if s.line.Width > 0 {
			stride = (len(points) + mostMarkers - 1) / mostMarkers
		}
		for i := len(points) - 1; i >= 0; i -= stride {
			c.DrawGlyphNoClip(s.marker, points[i])
		}
	}
}

func project(data plotter.XYs, c draw.Canvas, p *plot.Plot) []vg.Point {
	x, y := p.Transforms(&c)
	points := make([]vg.Point, len(data))
	for i, point := range data {
		points[i] = vg.Point{X: x(point.X), Y: y(point.Y)}
	}
	return points
}
