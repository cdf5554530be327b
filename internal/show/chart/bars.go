package chart

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars is a row for each of some cases, with two shares of a whole in each.
type Bars struct {
	Title, Subtitle, Axis string
	Value, Other          string // what the two shares are of
	Bars                  []Bar
}

// Bar is one row. A share below 0 has no length.
type Bar struct {
	Name, Note   string
	Drawn        bool // it has shares
	Value, Other float64
}

const barPitch = vg.Length(24)

// Write draws the bars in one of the [Formats].
func (b Bars) Write(w io.Writer, format string) error {
	return sheet{140 + barPitch*vg.Length(len(b.Bars)), b.draw}.write(w, format)
}

func (b Bars) draw(c draw.Canvas) {
	const names, notes = 195, 90
	c = drawLegend(begin(c, b.Title, b.Subtitle), []curve{swatch(b.Value, 0), swatch(b.Other, 1)})
	left, right, bottom := c.Min.X+names, c.Max.X-notes, c.Min.Y+30
	x := func(share float64) vg.Length { return left + (right-left)*vg.Length(min(1, max(0, share))) }
	write := func(style text.Style, align text.XAlignment, at vg.Point, words string) {
		style.XAlign, style.YAlign = align, text.YCenter
		c.FillText(style, at, words)
	}
	for quarter := range 5 {
		at := x(float64(quarter) / 4)
		c.StrokeLine2(draw.LineStyle{Color: rule, Width: 0.5}, at, bottom, at, c.Max.Y)
		write(plainText(9, muted), text.XCenter, vg.Point{X: at, Y: bottom - 7}, fmt.Sprintf("%d%%", 25*quarter))
	}
	write(plainText(9, ink), text.XCenter, vg.Point{X: (left + right) / 2, Y: bottom - 21}, b.Axis)
	pitch := (c.Max.Y - bottom) / vg.Length(max(1, len(b.Bars)))
	for i, bar := range b.Bars {
		y, style := c.Max.Y-pitch*(vg.Length(i)+0.5), plainText(8.5, ink)
		write(style, text.XRight, vg.Point{X: left - 6, Y: y + 1}, shorten(printable(bar.Name), style, names-6))
		if !bar.Drawn {
			write(plainText(8, muted), text.XLeft, vg.Point{X: left + 4, Y: y + 1}, bar.Note)
			continue
		}
		for series, share := range []float64{bar.Value, bar.Other} {
			top := y + 7 - 8*vg.Length(series)
			c.SetColor(palette[series])
			c.Fill(vg.Rectangle{Min: vg.Point{X: left, Y: top - 7 + 3*vg.Length(series)}, Max: vg.Point{X: x(share), Y: top}}.Path())
		}
		if bar.Value < 0 {
			bar.Note = "the plan does harm"
		}
		write(plainText(8, muted), text.XLeft, vg.Point{X: right + 6, Y: y + 1}, bar.Note)
	}
}

// swatch is a legend's entry for a series of bars, which differ in thickness as well as in colour.
func swatch(name string, series int) curve {
	return curve{name: name, points: make(plotter.XYs, 1), look: look{line: draw.LineStyle{Color: palette[series], Width: vg.Length(7 - 3*series)}}}
}
