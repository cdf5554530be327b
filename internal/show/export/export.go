// Package export writes what a plan does to each person, for a spreadsheet or Gephi.
package export

import (
	"context"
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/store"
)

// Write writes a row for each person, with any further columns that have a value for each node.
func Write(ctx context.Context, w io.Writer, a digest.Answer, format string, more ...graphio.Column) error {
	write, err := exporterFor(format)
	if err != nil {
		return err
	}
	return write(ctx, stoppable{ctx, w}, a, more)
}

// Check returns an error if [Write] cannot write format.
func Check(format string) error {
	_, err := exporterFor(format)
	return err
}

type exporter func(context.Context, io.Writer, digest.Answer, []graphio.Column) error

func exporterFor(format string) (exporter, error) {
	const hint = "end the file's name with .csv, .tsv, .json, .xlsx, .graphml or .gexf"
	switch extension(format) {
	case "csv":
		return delimited(','), nil
	case "tsv":
		return delimited('\t'), nil
	case "json":
		return writeJSON, nil
	case "xlsx":
		return workbook{sheetRows: excelRows}.write, nil
	case "graphml":
		return withTies(graphio.WriteGraphML), nil
	case "gexf":
		return withTies(graphio.WriteGEXF), nil
	case "":
		return nil, message.New("bad-extension", "the file for the opinions needs an extension").Try(hint)
	}
	return nil, message.New("bad-extension", "cannot write opinions as %q", format).Try(hint)
}

func extension(format string) string { return strings.ToLower(strings.TrimPrefix(format, ".")) }

// stoppable fails once its context is done, which ends any writer at its next buffer.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}

func withTies(write func(io.Writer, *graph.Graph, ...graphio.Column) error) exporter {
	return func(_ context.Context, w io.Writer, a digest.Answer, more []graphio.Column) error {
		g, columns := a.Plan.Problem.Graph, nodeColumns(a, more)
		if a.Order == nil {
			return write(w, g, columns...)
		}
		renumbered, was := store.Of(g).Renumbered()
		return write(w, store.Public[graph.Graph](renumbered), rearranged(columns, was)...)
	}
}

func delimited(separator rune) exporter {
	return func(_ context.Context, w io.Writer, a digest.Answer, more []graphio.Column) error {
		return writeDelimited(w, separator, Columns(a, more...), len(a.Plan.After))
	}
}

func writeDelimited(w io.Writer, separator rune, columns []graphio.Column, rows int) error {
	out := csv.NewWriter(w)
	out.Comma = separator
	row := make([]string, len(columns))
	for i, column := range columns {
		row[i] = spreadsheet.Guard(column.Name)
	}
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
