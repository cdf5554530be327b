package chart

import (
	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// outlining draws text as shapes. vgpdf garbles every character beyond ASCII, such as a
// minus sign, and an SVG's text overruns its place when a viewer substitutes a wider font.
type outlining struct {
	vg.CanvasSizer
	keepText bool // write the text itself as well
}

// FillString implements vg.Canvas.
func (c outlining) FillString(face font.Face, at vg.Point, line string) {
	if c.keepText {
		c.CanvasSizer.FillString(face, at, line)
	}
	const em = 2048
	var buffer sfnt.Buffer
	var path vg.Path
	unit := face.Font.Size / em
	for _, r := range line {
		// A glyph that cannot be found or read is the font's empty box, or a gap.
		glyph, _ := face.Face.GlyphIndex(&buffer, r)
		advance, _ := face.Face.GlyphAdvance(&buffer, glyph, em, xfont.HintingNone)
		segments, _ := face.Face.LoadGlyph(&buffer, glyph, em, nil)
		trace(&path, segments, func(p fixed.Point26_6) vg.Point {
			return vg.Point{X: at.X + unit*vg.Length(p.X), Y: at.Y - unit*vg.Length(p.Y)}
		})
		at.X += unit * vg.Length(advance)
	}
	if len(path) > 0 {
		c.Fill(path)
	}
}

func trace(path *vg.Path, segments sfnt.Segments, place func(fixed.Point26_6) vg.Point) {
	var pen vg.Point
	for _, segment := range segments {
		a, b := place(segment.Args[0]), place(segment.Args[1])
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(a)
			pen = a
		case sfnt.SegmentOpLineTo:
			path.Line(a)
			pen = a
		case sfnt.SegmentOpQuadTo: // TrueType has only these curves, and PDF only cubics
			path.CubeTo(pen.Add(a.Scale(2)).Scale(1.0/3), b.Add(a.Scale(2)).Scale(1.0/3), b)
			pen = b
		}
	}
}
