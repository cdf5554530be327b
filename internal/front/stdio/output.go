package stdio

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/export"
)

// outputs are the keywords that ask for files. They are no part of a request.
type outputs struct {
	FieldList    string   `json:"field_list"`
	FieldColumns []string `json:"field_columns"`
	Draw         string   `json:"draw"`
	Anonymize    bool     `json:"anonymize"`
}

// outputOptions describes the [outputs], which the commands that give a plan take.
func outputOptions() []request.Option {
	option := func(key string, kind request.Kind, help string) request.Option {
		return request.Option{Name: strings.ReplaceAll(key, "_", "-"), Key: key, Value: request.Value{Kind: kind}, Help: help, Section: "Files"}
	}
	return []request.Option{
		option("field_list", request.File, "write a row for each target, with a stand-in, to this .xlsx or .csv"),
		option("field_columns", request.Texts, "further columns of the node table for the field list"),
		option("draw", request.File, "write the picture of the network to this .svg, .png or .pdf"),
		option("anonymize", request.Switch, "replace the names in every file, report and picture that is made of the result"),
	}
}

// takeOutputs moves those keywords out of the order's options.
func (o *order) takeOutputs() error {
	given := object{}
	for _, option := range outputOptions() {
		given[option.Key] = o.Options[option.Key]
		delete(o.Options, option.Key)
	}
	if text, isText := given["field_columns"].(string); isText {
		given["field_columns"] = []string{text}
	}
	text, _ := json.Marshal(given) // it came as JSON
	if json.Unmarshal(text, &o.outputs) != nil {
		return message.New("bad-value", "{field-list} and {draw} take a path, {field-columns} headings, and {anonymize} a yes or no")
	}
	if o.Again {
		o.FieldList, o.Draw = "", ""
	}
	for _, path := range []*string{&o.FieldList, &o.Draw} {
		if *path != "" && !filepath.IsAbs(*path) {
			*path = filepath.Join(o.Folder, *path)
		}
	}
	return nil
}

// check refuses, before any long work, a file that could not be written.
func (o outputs) check(sources []string) error {
	var errs [2]error
	if o.FieldList != "" {
		errs[0] = cmp.Or(export.CheckFieldList(filepath.Ext(o.FieldList)), atomicfile.Check(o.FieldList, sources...))
	}
	if o.Draw != "" {
		errs[1] = cmp.Or(chart.Check(filepath.Ext(o.Draw)), atomicfile.Check(o.Draw, sources...))
	}
	return cmp.Or(errs[:]...)
}

// output is how to show an answer. What its question asked for holds for all that is made of it.
func (t *task) output() request.Output {
	how := request.Output{
		Command: t.Caption, Version: t.version, Style: t.language.style, Progress: t.progress,
		Anonymize: t.Anonymize || t.of.Anonymize, FieldColumns: t.FieldColumns,
	}
	if how.FieldColumns == nil {
		how.FieldColumns = t.of.FieldColumns
	}
	return how
}

// write saves each file that the order names. The extension of its path tells a report from a plot or an export.
func (t *task) write(ctx context.Context, r *request.Response) error {
	how := t.output()
	save := func(path string, fill func(ctx context.Context, w io.Writer, format string, o request.Output) error) error {
		if path == "" {
			return nil
		}
		format := strings.ToLower(filepath.Ext(path))
		return atomicfile.Write(path, func(w io.Writer) error { return fill(ctx, w, format, how) }, r.Request.Files()...)
	}
	byExtension := func(ctx context.Context, w io.Writer, format string, o request.Output) error {
		switch {
		case format == ".html" || format == ".htm":
			return r.Report(ctx, w, o)
		case chart.Check(format) == nil:
			return r.Plot(w, format, o)
		}
		return r.Export(ctx, w, format, o)
	}
	return cmp.Or(save(t.Path, byExtension), save(t.FieldList, r.FieldList), save(t.Draw, r.Draw))
}

// fieldList returns the very cells of the file.
func (t *task) fieldList(ctx context.Context, r *request.Response, p *parcel) (any, error) {
	var text bytes.Buffer
	if err := r.FieldList(ctx, &text, ".csv", t.output()); err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(text.Bytes(), []byte("\ufeff")))).ReadAll()
	if err != nil {
		return nil, err
	}
	var columns []graphio.Column
	for i, heading := range rows[0] {
		cells, numbers := make([]string, len(rows)-1), make([]float64, len(rows)-1)
		numeric := slices.Contains([]string{"order", "cost"}, heading)
		for row := range cells {
			cells[row] = spreadsheet.Unguard(rows[row+1][i])
			numbers[row], err = strconv.ParseFloat(cells[row], 64)
			numeric = numeric && err == nil
		}
		if columns = append(columns, graphio.Column{Name: spreadsheet.Unguard(heading), Values: cells}); numeric {
			columns[i].Values = numbers
		}
	}
	return object{"columns": p.table(columns), "anonymous": t.output().Anonymize}, nil
}
