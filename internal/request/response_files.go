package request

import (
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request/output"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/export"
	"github.com/netsway/netsway/internal/store"
)

// Output says how to write a file on a response. Every field may be left out.
type Output struct {
	Style     message.Style // default [Flag]
	Anonymize bool
	InWords   bool // headings are plain words and not keys, and a report gives no command
	Progress  func(netsway.Progress)

	Command string // that a report gives; default: the request as a command line
	Version string // of the program

	Places bool // an export has the picture's coordinates even on a large network

	FieldColumns []string      // of the table of people, for a field list
	Answers      []FieldAnswer // so far, for the same
}

// FieldAnswer is what a person or a pair, named by id, said when asked.
type FieldAnswer struct {
	Name               Name
	Called             string // what to call them if the network lacks them
	Answer, Date, Note string
}

// Report writes the web page of a plan.
func (r *Response) Report(ctx context.Context, w io.Writer, o Output) error {
	return r.write(o, func(files output.Writer) error { return files.Report(ctx, w) })
}

// Export writes every node's opinions in a format that [export.Check] accepts.
func (r *Response) Export(ctx context.Context, w io.Writer, format string, o Output) error {
	return r.write(o, func(files output.Writer) error { return files.Export(ctx, w, format, o.Places) })
}

// Plot draws the plans' outcomes, or the simulation's course, in a format that [chart.Check] accepts.
func (r *Response) Plot(w io.Writer, format string, o Output) error {
	if r.Simulation != nil { // it names nobody
		return digest.Course(r.Simulation.Course, r.Simulation.Without, o.style()).Write(w, format)
	}
	return r.write(o, func(files output.Writer) error { return files.Plot(w, format) })
}

// PlotScenarios draws the scenarios that were asked for, or else the usual ones, in the same formats.
func (r *Response) PlotScenarios(ctx context.Context, w io.Writer, format string, o Output) error {
	return r.write(o, func(files output.Writer) error { return files.PlotScenarios(ctx, w, format) })
}

// WithUsualScenarios returns the response with the scenarios that a report would show. It is the same
// response if that has its own already, or has no plan to vary.
func (r *Response) WithUsualScenarios(ctx context.Context, progress func(netsway.Progress)) (*Response, error) {
	if r.Findings == nil {
		return r, nil
	}
	f := *r.Findings
	err := r.write(Output{Progress: progress}, func(files output.Writer) (err error) {
		files, err = files.Varied(ctx)
		f.Scenarios = files.Answer.Scenarios
		return err
	})
	if err != nil {
		return nil, err
	} else if f.Scenarios == r.Findings.Scenarios {
		return r, nil
	}
	return &Response{Request: r.Request, Scene: r.Scene, Notes: r.Notes, Interrupted: r.Interrupted, Findings: &f, Outcomes: r.Outcomes, options: r.options}, nil
}

// Draw writes the report's picture of the network, in the same formats.
func (r *Response) Draw(ctx context.Context, w io.Writer, format string, o Output) error {
	return r.write(o, func(files output.Writer) error { return files.Draw(ctx, w, format) })
}

// Sketch returns that picture as plain data.
func (r *Response) Sketch(ctx context.Context, o Output) (sketch chart.Network, err error) {
	err = r.write(o, func(files output.Writer) (err error) {
		sketch, err = files.Sketch(ctx)
		return err
	})
	return sketch, err
}

// FieldList writes a row for each target, as xlsx or csv.
func (r *Response) FieldList(ctx context.Context, w io.Writer, format string, o Output) error {
	return r.write(o, func(files output.Writer) error {
		field, g := export.Field{Columns: o.FieldColumns}, store.Of(r.Scene.Problem.Graph)
		for _, said := range o.Answers {
			u, hasFirst := g.Lookup(said.Name.ID)
			v, hasSecond := g.Lookup(cmp.Or(said.Name.To, said.Name.ID))
			answered := export.Answered{Pair: netsway.Pair{Node: u, To: v}, Answer: said.Answer, Date: said.Date, Note: said.Note}
			if !hasFirst || !hasSecond {
				id := strings.TrimSuffix(said.Name.ID+"; "+said.Name.To, "; ")
				answered.Pair, answered.AbsentName, answered.AbsentID = netsway.Pair{Node: -1, To: -1}, cmp.Or(said.Called, id), id
			}
			field.Answers = append(field.Answers, answered)
		}
		return files.FieldList(ctx, w, format, field)
	})
}

func (o Output) style() message.Style {
	if o.Style == nil {
		return Flag
	}
	return o.Style
}

func (r *Response) write(o Output, file func(output.Writer) error) (err error) {
	defer recoverInto(&err)
	answer, err := r.Answer(o.style())
	if err != nil {
		return err
	}
	files := output.Writer{
		Answer: answer, Title: r.Scene.Name, Command: cmp.Or(o.Command, CommandLine(r.Request.Arguments())), Version: o.Version,
		Anonymize: o.Anonymize, Solver: r.options, Kept: &r.kept,
	}
	files.Solver.Progress, files.Answer.InWords = o.Progress, o.InWords
	if o.InWords {
		files.Command = ""
	}
	return file(files)
}
