package chart

import (
	"bytes"
	"fmt"
	"io"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/parallel"
)

// Grid is figures in rows of two, or of three if there are many.
type Grid []Figure

// Save writes the figures to one SVG file, as [atomicfile.Write] does.
func (g Grid) Save(path string, sources ...string) error {
	pictures := make([]bytes.Buffer, len(g))
	parallel.Each(len(g), func(i int) { _ = g[i].Write(&pictures[i], "svg") }) // a buffer never fails
	columns := max(1, min(len(g), 2+len(g)/7))
	w, h := width.Points(), height.Points()
	return atomicfile.Write(path, func(out io.Writer) error {
		across, down := w*float64(columns), h*float64((len(g)+columns-1)/columns)
		fmt.Fprintf(out, `<svg xmlns="http://www.w3.org/2000/svg" width="%gpt" height="%gpt" viewBox="0 0 %[1]g %[2]g">`, across, down)
		fmt.Fprintln(out, `<rect width="100%" height="100%" fill="white"/>`)
		for i := range pictures {
			_, picture, _ := bytes.Cut(pictures[i].Bytes(), []byte(" viewBox="))
			fmt.Fprintf(out, `<svg x="%g" y="%g" width="%g" height="%g" viewBox=%s`, w*float64(i%columns), h*float64(i/columns), w, h, picture)
		}
		_, err := fmt.Fprintln(out, "</svg>")
		return err
	}, sources...)
}
