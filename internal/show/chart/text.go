package chart

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// drawHeading writes up to three lines at the top of c, and returns the rest of c.
func drawHeading(c draw.Canvas, heading string, style text.Style) draw.Canvas {
	const mostLines = 3
	style.YAlign = text.YTop
	room, words := c.Size().X, strings.Fields(printable(heading))
	for line := 1; len(words) > 0; line++ {
		n := len(words)
		for line < mostLines && n > 1 && style.Width(strings.Join(words[:n], " ")) > room {
			n--
		}
		c.FillText(style, vg.Point{X: c.Min.X, Y: c.Max.Y}, shorten(strings.Join(words[:n], " "), style, room))
		c.Max.Y -= 1.35 * style.Font.Size
		words = words[n:]
	}
	return c
}

// drawLegend flows the names along the bottom of c, and returns the rest of c.
func drawLegend(c draw.Canvas, curves []curve) draw.Canvas {
	const sample, gap, rowHeight, mostRows = 20, 13, 14, 8
	style := plainText(9, ink)
	style.YAlign = text.YCenter
	type entry struct {
		curve
		x vg.Length
	}
	var rows [][]entry
	var used []vg.Length
	for _, curve := range curves {
		if curve.name == "" || len(curve.points) == 0 {
			continue
		}
		curve.name = shorten(curve.name, style, c.Size().X-2*sample)
		size := sample + 5 + style.Width(curve.name)
		if len(rows) == 0 || used[len(rows)-1]+size > c.Size().X {
			rows, used = append(rows, nil), append(used, 0)
		}
		last := len(rows) - 1
		rows[last] = append(rows[last], entry{curve, used[last]})
		used[last] += size + gap
	}
	if len(rows) == 0 {
		return c
	}
	pitch := rowHeight * min(1, mostRows/vg.Length(len(rows)))
	for i, row := range rows {
		y := c.Min.Y + pitch*(vg.Length(len(rows)-i)-0.6)
		for _, e := range row {
			x := c.Min.X + (c.Size().X-used[i]+gap)/2 + e.x
			if e.line.Width > 0 {
				c.StrokeLine2(e.line, x, y, x+sample, y)
			}
			c.DrawGlyphNoClip(e.marker, vg.Point{X: x + sample/2, Y: y})
			c.FillText(style, vg.Point{X: x + sample + 5, Y: y + 1}, e.name)
		}
	}
	c.Min.Y += pitch*vg.Length(len(rows)) + 6
	return c
}

func shorten(line string, style text.Style, room vg.Length) string {
	for runes := []rune(line); len(runes) > 1 && style.Width(line) > room; {
		runes = runes[:len(runes)-1]
		line = string(runes) + "…"
	}
	return line
}

// printable drops what XML cannot hold, and the part of a text that could never fit. An ellipsis stands for
// each run of letters that cannot be drawn.
func printable(line string) string {
	const longest = 400
	var kept []rune
	for _, r := range line {
		switch {
		case len(kept) == longest:
			return string(kept)
		case !unicode.IsGraphic(r):
			kept = append(kept, ' ')
		case !undrawable(r):
			kept = append(kept, r)
		case len(kept) == 0 || kept[len(kept)-1] != '…':
			kept = append(kept, '…')
		}
	}
	return string(kept)
}

// undrawable reports whether the font lacks a character. It has Hebrew, but that would be drawn backwards.
func undrawable(r rune) bool {
	style := plainText(1, ink)
	glyph, _ := style.Handler.Cache().Lookup(style.Font, 1).Face.GlyphIndex(nil, r)
	return unicode.IsGraphic(r) && glyph == 0 || unicode.Is(unicode.Hebrew, r)
}

// firstDrawable returns the first of some texts that can be drawn whole, or "".
func firstDrawable(texts ...string) string {
	for _, text := range texts {
		if !strings.ContainsFunc(text, undrawable) {
			return text
		}
	}
	return ""
}
