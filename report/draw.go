package report

import (
	"context"
	"io"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/front/output"
)

// Draw writes the picture of the network that [HTML] has, with the whole plan in place, as svg, png
// or pdf. [Export] has its coordinates.
func Draw(ctx context.Context, w io.Writer, plan *netsway.Plan, format string, options Options) error {
	return options.write(ctx, w, plan, output.Picture, format)
}

// FieldList writes, as xlsx or csv, a row for each target with their reason and a stand-in of their own.
// The rows go group by group. Of the problem's attributes it has only those that the question uses,
// [Options.By] and [Options.FieldColumns].
func FieldList(ctx context.Context, w io.Writer, plan *netsway.Plan, format string, options Options) error {
	return options.write(ctx, w, plan, output.FieldList, format)
}
