package stdio

import (
	"cmp"
	"context"
	"encoding/json"
	"path/filepath"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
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

// files are those that the order names. The extension of its path tells a report from a plot or an export.
func (o *order) files() []output.File {
	own := output.File{Kind: output.Export, Path: o.Path}
	for _, kind := range []output.Kind{output.Report, output.Plot} {
		if kind.Formats.Check(filepath.Ext(o.Path)) == nil {
			own.Kind = kind
		}
	}
	return []output.File{own, {Kind: output.FieldList, Path: o.FieldList}, {Kind: output.Picture, Path: o.Draw}}
}

// writer shows the answer of a task. What its question asked for holds for all that is made of it.
func (t *task) writer(asked *task) output.Writer {
	o := output.For(asked.response, t.language.style)
	o.Command, o.Version, o.Progress, o.Drawings = cmp.Or(t.Caption, o.Command), t.version, t.progress, &asked.drawings
	if o.Anonymize, o.Field.Columns = t.Anonymize || asked.Anonymize, t.FieldColumns; t.FieldColumns == nil {
		o.Field.Columns = asked.FieldColumns
	}
	return o
}

func fieldList(ctx context.Context, o output.Writer, p *parcel) (any, error) {
	list, err := o.FieldList(ctx)
	if err != nil {
		return nil, err
	}
	return object{"columns": p.table(list.Columns()), "anonymous": o.Anonymize}, nil
}
