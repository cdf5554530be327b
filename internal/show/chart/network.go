package chart

import (
	"cmp"
	"fmt"
	"image/color"
	"io"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Network is a picture of a plan, as plain data that Python and R draw too. Its y axis points up.
type Network struct {
	Title    string   `json:"title"`
	Subtitle string   `json:"subtitle"`
	Nodes    []Dot    `json:"nodes"`
	Ties     []Tie    `json:"ties"`
	Pairs    []Tie    `json:"pairs"` // that the plan adds or cuts
	Cuts     bool     `json:"cuts"`
	Key      []Legend `json:"key"`
	Scale    Scale    `json:"scale"`

	NamelessTitle string `json:"-"` // stands in for a title with names that the font cannot draw
}

// Dot is one person. The radius is in the units of X and Y.
type Dot struct {
	ID      string  `json:"id"`
	Name    string  `json:"name"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	Radius  float64 `json:"radius"`
	Opinion float64 `json:"opinion"`
	Colour  Colour  `json:"colour"`
	Rank    int     `json:"rank"`  // the place in the plan, from 1, of their first move; or 0
	Marks   []Mark  `json:"marks"` // never nil
}

// Tie joins two dots, by their places in the list. Unless it is mutual, an arrow points to the listener.
type Tie struct {
	Speaker  int  `json:"speaker"`
	Listener int  `json:"listener"`
	Mutual   bool `json:"mutual"`
}

// Mark is a shape round a dot, or a kind of line.
type Mark string

// The marks.
const (
	Ring     Mark = "ring"
	Cross    Mark = "cross"
	Diamond  Mark = "diamond"
	Square   Mark = "square"
	Triangle Mark = "triangle"
	Solid    Mark = "line"
	Dashed   Mark = "dashed"
)

// Legend says what a mark means.
type Legend struct {
	Mark Mark   `json:"mark"`
	Text string `json:"text"`
}

// Scale is the key to the dots' colours, which are evenly spaced from Low to High.
type Scale struct {
	Title   string    `json:"title"`
	Colours Ramp      `json:"colours"`
	Low     float64   `json:"low"`
	High    float64   `json:"high"`
	Labels  [3]string `json:"labels"` // at the two ends and between
}

// Colour is red, green and blue. In JSON it is "#rrggbb".
type Colour [3]uint8

// MarshalText implements encoding.TextMarshaler.
func (c Colour) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "#%x", c[:]), nil }

func (c Colour) paint() color.Color { return color.NRGBA{c[0], c[1], c[2], 0xff} }

// Ramp is evenly spaced colours.
type Ramp []Colour

// At returns the colour at t, from 0 to 1.
func (r Ramp) At(t float64) (c Colour) {
	place := min(1, max(0, t)) * float64(len(r)-1)
	i := min(int(place), len(r)-2)
	for part := range c {
		from, to := float64(r[i][part]), float64(r[i+1][part])
		c[part] = uint8(math.Round(from + (to-from)*(place-float64(i))))
	}
	return c
}

var added, hostile = color.NRGBA{0x00, 0x7a, 0x59, 0xff}, color.NRGBA{0xb3, 0x26, 0x1e, 0xff}

// Write draws the network in one of the [Formats].
func (n Network) Write(w io.Writer, format string) error {
	const surround = 135 // the headings and the key
	xs, ys := n.extent()
	picture := (width - 4.5*margin) * vg.Length((ys.high-ys.low)/(xs.high-xs.low))
	return sheet{surround + min(4.5*vg.Inch, max(1.75*vg.Inch, picture+2*margin)), n.draw}.write(w, format)
}

// spot is a dot's place and size on the canvas.
type spot struct {
	at     vg.Point
	radius vg.Length
}

func (n Network) draw(c draw.Canvas) {
	c = n.drawKey(begin(c, cmp.Or(firstDrawable(n.Title), n.NamelessTitle), n.Subtitle))
	spots := n.fit(draw.Crop(c, margin, -margin, margin, -margin))
	n.drawTies(c, spots)
	for _, pair := range n.Pairs {
		style := pairStyle(n.Cuts)
		c.StrokeLines(style, []vg.Point{spots[pair.Speaker].at, spots[pair.Listener].at})
		if !pair.Mutual {
			c.FillPolygon(style.Color, arrow(spots[pair.Speaker], spots[pair.Listener], 7))
		}
	}
	for _, marked := range []bool{false, true} {
		for i, dot := range n.Nodes {
			if marked == (len(dot.Marks) > 0) {
				drawDot(c, dot, spots[i])
			}
		}
	}
	n.drawLabels(c, spots)
}

func (n Network) extent() (xs, ys span) {
	xs, ys = emptySpan(), emptySpan()
	for _, dot := range n.Nodes {
		for _, side := range []float64{-dot.Radius, dot.Radius} {
			xs.add(dot.X + side)
			ys.add(dot.Y + side)
		}
	}
	return xs, ys
}

// fit scales the picture to the canvas, alike in both directions.
func (n Network) fit(c draw.Canvas) []spot {
	xs, ys := n.extent()
	scale := min(float64(c.Size().X)/(xs.high-xs.low), float64(c.Size().Y)/(ys.high-ys.low))
	spots := make([]spot, len(n.Nodes))
	for i, dot := range n.Nodes {
		offset := vg.Point{X: vg.Length(scale * (dot.X - (xs.low+xs.high)/2)), Y: vg.Length(scale * (dot.Y - (ys.low+ys.high)/2))}
		spots[i] = spot{c.Center().Add(offset), vg.Length(min(4.5*dot.Radius, max(0.7, scale*dot.Radius)))}
	}
	return spots
}

// withArrows is how many ties are too many to show their direction.
const withArrows = 1500

// drawTies makes them paler and thinner the more there are.
func (n Network) drawTies(c draw.Canvas, spots []spot) {
	const inOnePath = 64
	crowding := math.Sqrt(max(1, float64(len(n.Ties))/500))
	style := draw.LineStyle{Color: color.NRGBA{0x7c, 0x86, 0x96, uint8(max(20, 150/math.Sqrt(crowding)))}, Width: vg.Length(max(0.15, 0.6/crowding))}
	for ties := range slices.Chunk(n.Ties, inOnePath) {
		var path vg.Path
		for _, tie := range ties {
			path.Move(spots[tie.Speaker].at)
			path.Line(spots[tie.Listener].at)
			if !tie.Mutual && len(n.Ties) < withArrows {
				c.FillPolygon(style.Color, arrow(spots[tie.Speaker], spots[tie.Listener], 4))
			}
		}
		c.SetLineStyle(style)
		c.Stroke(path)
	}
}

func pairStyle(cuts bool) draw.LineStyle {
	if cuts {
		return draw.LineStyle{Color: hostile, Width: 1.6, Dashes: []vg.Length{3.5, 2.5}}
	}
	return draw.LineStyle{Color: added, Width: 1.8}
}

func polar(from vg.Point, distance vg.Length, angle float64) vg.Point {
	z := cmplx.Rect(float64(distance), angle)
	return from.Add(vg.Point{X: vg.Length(real(z)), Y: vg.Length(imag(z))})
}

func arrow(from, to spot, size vg.Length) []vg.Point {
	angle := math.Atan2(float64(from.at.Y-to.at.Y), float64(from.at.X-to.at.X))
	tip := polar(to.at, to.radius+0.5, angle)
	return []vg.Point{tip, polar(tip, size, angle-0.35), polar(tip, size, angle+0.35)}
}

func circle(s spot) (path vg.Path) {
	path.Move(polar(s.at, s.radius, 0))
	path.Arc(s.at, s.radius, 0, 2*math.Pi)
	path.Close()
	return path
}

func drawDot(c draw.Canvas, dot Dot, s spot) {
	c.SetColor(dot.Colour.paint())
	if slices.Contains(dot.Marks, Cross) {
		c.SetColor(paper)
	}
	c.Fill(circle(s))
	c.SetLineStyle(draw.LineStyle{Color: muted, Width: min(0.5, s.radius/8)})
	c.Stroke(circle(s))
	for _, mark := range dot.Marks {
		drawMark(c, mark, s)
	}
}

// reach is how far from its centre the widest mark of a dot extends.
func (s spot) reach() vg.Length { return 1.45 * (s.radius + 2) }

func drawMark(c draw.Canvas, mark Mark, s spot) {
	var path vg.Path
	style := draw.LineStyle{Color: ink, Width: 1}
	polygon := func(corners int, first float64, distance vg.Length) {
		path.Move(polar(s.at, distance, first))
		for i := 1; i < corners; i++ {
			path.Line(polar(s.at, distance, first+2*math.Pi*float64(i)/float64(corners)))
		}
		path.Close()
	}
	across := func(angle float64, distance vg.Length) {
		path.Move(polar(s.at, distance, angle))
		path.Line(polar(s.at, -distance, angle))
	}
	switch mark {
	case Ring:
		path = circle(spot{s.at, s.radius + 2})
	case Cross:
		across(math.Pi/4, s.radius+2)
		across(-math.Pi/4, s.radius+2)
	case Diamond:
		polygon(4, 0, s.reach())
	case Square:
		polygon(4, math.Pi/4, s.reach())
	case Triangle:
		style.Color = hostile
		polygon(3, -math.Pi/2, 1.3*s.reach())
	case Solid, Dashed:
		style = pairStyle(mark == Dashed)
		across(0, 8)
	}
	c.SetLineStyle(style)
	c.Stroke(path)
}

// drawLabels names the targets in order, and then the other marked people, wherever a label hides no other.
func (n Network) drawLabels(c draw.Canvas, spots []spot) {
	const mostNames, mostLabels, tall = 25, 120, 9
	var marked []int
	var taken, dots []vg.Rectangle
	for i, dot := range n.Nodes {
		half := vg.Point{X: spots[i].radius, Y: spots[i].radius}
		dots = append(dots, vg.Rectangle{Min: spots[i].at.Sub(half), Max: spots[i].at.Add(half)})
		if dot.Rank > 0 || len(dot.Marks) > 0 {
			marked, taken = append(marked, i), append(taken, dots[i])
		}
	}
	rank := func(i int) int { return cmp.Or(n.Nodes[i].Rank, math.MaxInt32) }
	slices.SortStableFunc(marked, func(a, b int) int { return rank(a) - rank(b) })
	for place, i := range marked[:min(len(marked), mostLabels)] {
		dot, style := n.Nodes[i], plainText(7.5, ink)
		label := shorten(printable(firstDrawable(dot.Name, dot.ID)), style, 90)
		switch {
		case dot.Rank > 0 && len(marked) <= mostNames && label != "":
			label, style = "#"+strconv.Itoa(dot.Rank)+" "+label, boldText(7.5)
		case dot.Rank > 0:
			label, style = "#"+strconv.Itoa(dot.Rank), boldText(7)
		case place >= mostNames || label == "":
			continue
		}
		wide, gap := style.Width(label)+2, spots[i].reach()+0.5
		if len(dot.Marks) == 1 && dot.Marks[0] == Ring {
			gap = spots[i].radius + 3
		}
		var free []vg.Rectangle
		for _, corner := range []vg.Point{
			{X: gap, Y: -tall / 2.0}, {X: -gap - wide, Y: -tall / 2.0}, {X: -wide / 2, Y: gap}, {X: -wide / 2, Y: -gap - tall},
			{X: 0.7 * gap, Y: 0.7 * gap}, {X: 0.7 * gap, Y: -0.7*gap - tall}, {X: -0.7*gap - wide, Y: 0.7 * gap}, {X: -0.7*gap - wide, Y: -0.7*gap - tall},
		} {
			box := vg.Rectangle{Min: spots[i].at.Add(corner), Max: spots[i].at.Add(corner).Add(vg.Point{X: wide, Y: tall})}
			if c.Contains(box.Min) && c.Contains(box.Max) && !slices.ContainsFunc(taken, overlapping(box)) {
				free = append(free, box)
			}
		}
		if free == nil {
			continue
		}
		box := free[max(0, slices.IndexFunc(free, func(box vg.Rectangle) bool { return !slices.ContainsFunc(dots, overlapping(box)) }))]
		taken, style.YAlign = append(taken, box), text.YCenter
		c.SetColor(color.NRGBA{0xff, 0xff, 0xff, 0xd8})
		c.Fill(box.Path())
		c.FillText(style, box.Min.Add(vg.Point{X: 1, Y: tall/2.0 + 0.5}), label)
	}
}

func overlapping(a vg.Rectangle) func(vg.Rectangle) bool {
	return func(b vg.Rectangle) bool {
		return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
	}
}

// drawKey puts the colours and the marks along the bottom of c, and returns the rest of c.
func (n Network) drawKey(c draw.Canvas) draw.Canvas {
	const tall, barWidth, shades = 36, 150, 75
	style := plainText(8, ink)
	style.YAlign = text.YCenter
	c.FillText(style, c.Min.Add(vg.Point{Y: 28}), shorten(n.Scale.Title, style, barWidth+25))
	for i := range shades {
		low := c.Min.Add(vg.Point{X: barWidth * vg.Length(i) / shades, Y: 13})
		c.SetColor(n.Scale.Colours.At((float64(i) + 0.5) / shades).paint())
		c.Fill(vg.Rectangle{Min: low, Max: vg.Point{X: c.Min.X + barWidth, Y: low.Y + 7}}.Path())
	}
	for i, label := range n.Scale.Labels {
		end := plainText(7.5, muted)
		end.XAlign = text.XAlignment(-0.5 * float64(i))
		c.FillText(end, c.Min.Add(vg.Point{X: barWidth * vg.Length(i) / 2, Y: 2}), label)
	}
	for i, entry := range n.Key {
		s := spot{c.Min.Add(vg.Point{X: barWidth + 40 + 140*vg.Length(i/2), Y: 26 - 17*vg.Length(i%2)}), 2}
		drawMark(c, entry.Mark, s)
		c.FillText(style, s.at.Add(vg.Point{X: 12, Y: 0.5}), entry.Text)
	}
	if len(n.Ties) < withArrows && slices.ContainsFunc(n.Ties, func(tie Tie) bool { return !tie.Mutual }) {
		remark := plainText(7.5, muted)
		remark.XAlign = text.XRight
		c.FillText(remark, vg.Point{X: c.Max.X, Y: c.Min.Y - 8}, "Arrows point to the listener.")
	}
	c.Min.Y += tall
	return c
}
