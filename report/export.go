package report

import (
	"context"
	"io"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/show/export"
)

// Export writes every node's opinion before and after the plan, with its part in the plan
// and the problem's data on it. The formats csv, tsv, json and xlsx have a row for each
// node; graphml and gexf hold the ties too. On a network of up to 2,000 nodes the rows have their
// coordinates in the picture of [Draw]. docs/report.md lists the columns.
//
// Names stay text. In csv and tsv, one that a spreadsheet would run as a formula gets a
// leading apostrophe, which netsway removes on reading.
func Export(ctx context.Context, w io.Writer, plan *netsway.Plan, format string) error {
	return Options{}.Export(ctx, w, plan, format)
}

// Export is the function [Export] under these options, which can make it anonymous.
func (o Options) Export(ctx context.Context, w io.Writer, plan *netsway.Plan, format string) error {
	return o.write(ctx, w, plan, output.Export, format)
}

// CheckExport returns an error if [Export] cannot write format. Call it before long work.
func CheckExport(format string) error { return export.Formats.Check(format) }
