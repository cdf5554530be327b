package chart

import (
	"bytes"
	"io"
	"path/filepath"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/netsway/netsway/internal/base/atomicfile"
)

// Formats are those of every figure.
var Formats = atomicfile.Formats{Of: "a plot", Known: []string{"svg", "png", "pdf"}}

// Write draws the figure in one of the [Formats].
func (f Figure) Write(w io.Writer, format string) error { return f.sheet().write(w, format) }

// sheet is anything to draw, and its height. All have the same width.
type sheet struct {
	height vg.Length
	draw   func(draw.Canvas)
}

func (f Figure) sheet() sheet { return sheet{height, f.draw} }

func (s sheet) write(w io.Writer, format string) error {
	switch atomicfile.Format(format) {
	case "svg":
		return s.writeSVG(w)
	case "png":
		return s.writePNG(w)
	case "pdf":
		return s.writePDF(w)
	}
	return Formats.Check(format)
}

// Save writes the figure to a file, whole or not at all, in the format of its extension.
func (f Figure) Save(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return f.Write(w, filepath.Ext(path)) })
}

func (s sheet) writeSVG(w io.Writer) error {
	canvas := vgsvg.New(width, s.height)
	s.draw(draw.New(outlining{canvas, true}))
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// The text lies unseen over its outlines, for searching and for screen readers.
	_, err := w.Write(bytes.ReplaceAll(svg.Bytes(), []byte("<text "), []byte(`<text opacity="0" `)))
	return err
}

func (s sheet) writePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(width, s.height), vgimg.UseDPI(240))
	s.draw(draw.New(canvas))
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func (s sheet) writePDF(w io.Writer) error {
	canvas := vgpdf.New(width, s.height)
	s.draw(draw.New(outlining{canvas, false}))
	_, err := canvas.WriteTo(w)
	return err
}
