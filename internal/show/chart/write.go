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
func (f Figure) Write(w io.Writer, format string) error {
	return sheet{height, f.draw}.write(w, format)
}

// sheet is anything to draw, and its height. All have the same width.
type sheet struct {
	height vg.Length
	draw   func(draw.Canvas)
}

func (s sheet) write(w io.Writer, format string) error {
	var file io.WriterTo
	switch atomicfile.Format(format) {
	case "svg":
		canvas := vgsvg.New(width, s.height)
		s.draw(draw.New(outlining{canvas, true}))
		var svg bytes.Buffer
		_, _ = canvas.WriteTo(&svg) // a buffer never fails
		// The text lies unseen over its outlines, for searching and for screen readers.
		file = bytes.NewReader(bytes.ReplaceAll(svg.Bytes(), []byte("<text "), []byte(`<text opacity="0" `)))
	case "png":
		canvas := vgimg.NewWith(vgimg.UseWH(width, s.height), vgimg.UseDPI(240))
		s.draw(draw.New(canvas))
		file = vgimg.PngCanvas{Canvas: canvas}
	case "pdf":
		canvas := vgpdf.New(width, s.height)
		s.draw(draw.New(outlining{canvas, false}))
		file = canvas
	default:
		return Formats.Check(format)
	}
	_, err := file.WriteTo(w)
	return err
}

// Save writes the figure to a file, whole or not at all, in the format of its extension.
func (f Figure) Save(path string) error {
	return atomicfile.Write(path, func(w io.Writer) error { return f.Write(w, filepath.Ext(path)) })
}
