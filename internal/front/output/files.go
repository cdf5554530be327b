package output

import (
	"cmp"
	"context"
	"io"
	"iter"
	"path/filepath"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/export"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/tuning"
)

// Kind is a kind of file.
type Kind struct {
	Option  message.Option // that asks for one
	Formats atomicfile.Formats
	write   func(o Writer, ctx context.Context, w io.Writer, format string) error
}

// The kinds of file on a plan. A simulation has a plot too.
var (
	Report    = Kind{"report", atomicfile.Formats{Of: "a report", Known: []string{"html", "htm"}}, Writer.report}
	Export    = Kind{"out", export.Formats, Writer.export}
	FieldList = Kind{"field-list", export.FieldListFormats, Writer.fieldList}
	Plot      = Kind{"plot", chart.Formats, Writer.plot}
	Picture   = Kind{"draw", chart.Formats, Writer.picture}
)

// File is one that is asked for, unless its path is "". The extension gives its format.
type File struct {
	Kind
	Path string
}

// Check refuses, before any long work, a file that has the wrong extension, cannot be written, or is also an
// input or another of the files.
func Check(files []File, inputs []string) error {
	files = slices.DeleteFunc(slices.Clone(files), func(f File) bool { return f.Path == "" })
	for i, f := range files {
		if err := f.Formats.Check(filepath.Ext(f.Path)); err != nil {
			return request.UsageError{Err: message.New("cannot-write", "%s %s: %w", f.Option, f.Path, err)}
		}
		for _, earlier := range files[:i] {
			if atomicfile.Same(f.Path, earlier.Path) {
				return request.UsageError{Err: message.New("cannot-write", "%s and %s would both write %s", earlier.Option, f.Option, f.Path).Try("give each its own name")}
			}
		}
		err := atomicfile.Check(f.Path, inputs...)
		if refusal := message.Of(err); refusal != nil && refusal.Code == "overwrites-input" {
			return request.UsageError{Err: message.New(refusal.Code, "%s %w", f.Option, err)}
		} else if err != nil {
			return err
		}
	}
	return nil
}

// Save tries every file, in order, and returns the first error.
func (o Writer) Save(ctx context.Context, files ...File) (err error) {
	for _, f := range files {
		if f.Path == "" || f.write == nil {
			continue
		}
		if o.Progress != nil {
			o.Progress(request.Stage(message.New("writing", "writing %s", f.Path)))
		}
		fill := func(w io.Writer) error { return o.Write(ctx, w, f.Kind, filepath.Ext(f.Path)) }
		err = cmp.Or(err, atomicfile.Write(f.Path, fill, append(o.Request.Files(), o.AlsoRead...)...))
	}
	return err
}

// Write writes one file, in one of the formats of its kind.
func (o Writer) Write(ctx context.Context, w io.Writer, kind Kind, format string) (err error) {
	defer message.Recover(&err)
	if o.Findings == nil && (o.Simulation == nil || kind.Option != Plot.Option) {
		return o.noPlan()
	}
	if err := kind.Formats.Check(format); err != nil {
		return err
	}
	return kind.write(o, ctx, w, format)
}

func (o Writer) noPlan() error {
	return message.New("no-plan", "%s gives no plan to write", o.Request.Command).Try("ask with target, evaluate or compare")
}

func (o Writer) shown() digest.Answer {
	if o.Anonymize {
		return o.Answer().Anonymous()
	}
	return o.Answer()
}

func (o Writer) withReasons(ctx context.Context) (*request.Response, error) {
	if o.Punctual && slices.ContainsFunc(o.Findings.Plan.Notes, func(note *message.Message) bool { return note.Code == "no-time" }) {
		return o.Response, nil
	}
	return o.WithReasons(ctx, o.Progress)
}

func (o Writer) report(ctx context.Context, w io.Writer, _ string) (err error) {
	if o.Response, err = o.withReasons(ctx); err != nil {
		return err
	}
	if o.Response, err = o.WithUsualScenarios(ctx, o.Progress); err != nil {
		return err
	}
	a, options := o.shown(), page.Options{Version: o.Version}
	options.Steps = func(lengths []int) iter.Seq2[netsway.Step, error] {
		return o.Findings.Plan.Steps(ctx, o.Solving(o.Progress), lengths)
	}
	if !o.Anonymize {
		options.Title, options.Command = o.Title, o.Command
	}
	if options.Drawing, err = o.Drawings.For(ctx, o.Findings.Plan, a.Order); err != nil {
		return err
	}
	return cmp.Or(ctx.Err(), page.Write(w, a, options))
}

// export gives the rows the picture's coordinates if the network is small, or if the picture has been made already.
func (o Writer) export(ctx context.Context, w io.Writer, format string) error {
	a := o.shown()
	if a.Plan.Problem.Graph.Nodes() > tuning.PlacedNodes && o.Drawings.Find(o.Findings.Plan, o.Anonymize) == nil {
		return export.Write(ctx, w, a, format)
	}
	drawing, err := o.Drawings.For(ctx, o.Findings.Plan, a.Order)
	if err != nil {
		return err
	}
	x, y := drawing.Places()
	return export.Write(ctx, w, a, format, graphio.Column{Name: "x", Values: x}, graphio.Column{Name: "y", Values: y})
}

func (o Writer) fieldList(ctx context.Context, w io.Writer, format string) error {
	list, err := o.FieldList(ctx)
	if err != nil {
		return err
	}
	return list.Write(ctx, w, format)
}

// FieldList returns what the file of that kind holds.
func (o Writer) FieldList(ctx context.Context) (_ *export.FieldList, err error) {
	defer message.Recover(&err)
	if o.Findings == nil {
		return nil, o.noPlan()
	}
	if err := CheckFieldColumns(o.Field.Columns, o.Anonymize); err != nil {
		return nil, err
	}
	if o.Response, err = o.withReasons(ctx); err != nil {
		return nil, err
	}
	return export.NewFieldList(o.shown(), o.Field)
}

// CheckFieldColumns refuses to put people's own columns in an anonymous list.
func CheckFieldColumns(columns []string, anonymize bool) error {
	if anonymize && len(columns) > 0 {
		return message.New("contradiction", "{field-columns} would tell who is who, which {anonymize} is to hide").Try("leave out one of them")
	}
	return nil
}

func (o Writer) plot(_ context.Context, w io.Writer, format string) error {
	if s := o.Simulation; s != nil { // it names nobody
		return digest.Course(s.Course, s.Without, o.Style).Write(w, format)
	}
	return o.shown().Figure().Write(w, format)
}

func (o Writer) picture(ctx context.Context, w io.Writer, format string) error {
	sketch, err := o.Sketch(ctx)
	if err != nil {
		return err
	}
	return sketch.Write(w, format)
}

// Sketch returns the report's picture of the network, as plain data.
func (o Writer) Sketch(ctx context.Context) (_ chart.Network, err error) {
	defer message.Recover(&err)
	if o.Findings == nil {
		return chart.Network{}, o.noPlan()
	}
	a := o.shown()
	drawing, err := o.Drawings.For(ctx, o.Findings.Plan, a.Order)
	if err != nil {
		return chart.Network{}, err
	}
	return drawing.Sketch(a), nil
}
