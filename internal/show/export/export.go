// Package export writes what a plan does to each person, for a spreadsheet or Gephi.
package export

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/store"
)

// Formats are those of [Write].
var Formats = atomicfile.Formats{Of: "opinions", Known: []string{"csv", "tsv", "json", "xlsx", "graphml", "gexf"}}

// Write writes a row for each person, with any further columns that have a value for each node.
func Write(ctx context.Context, w io.Writer, a digest.Answer, format string, more ...graphio.Column) error {
	w = atomicfile.Until(ctx, w)
	switch atomicfile.Format(format) {
	case "csv":
		return writeDelimited(w, ',', Columns(a, more...), len(a.Plan.After))
	case "tsv":
		return writeDelimited(w, '\t', Columns(a, more...), len(a.Plan.After))
	case "json":
		return writeJSON(w, a, more)
	case "xlsx":
		return writeExcel(ctx, w, a, more, excelRows)
	case "graphml":
		return withTies(graphio.WriteGraphML, w, a, more)
	case "gexf":
		return withTies(graphio.WriteGEXF, w, a, more)
	}
	return Formats.Check(format)
}

func withTies(write func(io.Writer, *graph.Graph, ...graphio.Column) error, w io.Writer, a digest.Answer, more []graphio.Column) error {
	g, columns := a.Plan.Problem.Graph, nodeColumns(a, more)
	if a.Order == nil {
		return write(w, g, columns...)
	}
	renumbered, was := store.Of(g).Renumbered()
	return write(w, (*graph.Graph)(renumbered), rearranged(columns, was)...)
}

func writeDelimited(w io.Writer, separator rune, columns []graphio.Column, rows int) error {
	out := csv.NewWriter(w)
	out.Comma = separator
	row := list.Map(columns, func(c graphio.Column) string { return spreadsheet.Guard(c.Name) })
	err := out.Write(row)
	for v := 0; v < rows && err == nil; v++ {
		for i, column := range columns {
			row[i] = delimitedCell(cell(column, v))
		}
		err = out.Write(row)
	}
	out.Flush()
	return out.Error()
}

func delimitedCell(value any) string {
	switch value := value.(type) {
	case string:
		return spreadsheet.Guard(value)
	case float64:
		return strconv.FormatFloat(value, 'g', -1, 64)
	case int:
		return strconv.Itoa(value)
	case bool:
		if value {
			return "TRUE" // R, pandas and Excel all read capitals as logical
		}
		return "FALSE"
	}
	return ""
}
