package cli

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// outputs are the flags on how to show a response, which are no part of the request.
type outputs struct {
	json, anonymize               bool
	out, fieldColumns             []string
	report, plot, draw, fieldList string
	every                         int
}

// onPlan reports whether a file is asked for that only a plan can fill.
func (o *outputs) onPlan() bool { return o.report != "" || o.draw != "" || o.fieldList != "" }

func (o *outputs) any() bool { return o.onPlan() || o.plot != "" || len(o.out) > 0 }

func declareJSON(f *pflag.FlagSet, into *bool) {
	f.BoolVar(into, "json", false, "print one JSON object, and nothing else")
}

// declare adds the flags that suit a command, or all of them for "".
func (o *outputs) declare(f *pflag.FlagSet, command request.Command) {
	declareJSON(f, &o.json)
	switch command {
	case request.Info:
		return
	case request.Simulate:
		f.StringArrayVar(&o.out, "out", nil, "write a row for each step to `FILE`: .csv or .tsv")
		f.StringVar(&o.plot, "plot", "", "draw the opinions over time in `FILE`: .svg, .png or .pdf")
	default:
		f.StringVar(&o.report, "report", "", "`FILE.html`: write an interactive report that opens offline")
		f.StringVar(&o.fieldList, "field-list", "", "list the targets, with reasons and stand-ins, in `FILE`: .xlsx or .csv")
		f.StringSliceVar(&o.fieldColumns, "field-columns", nil, "`A,B`: add these columns of the node table to the field list")
		f.StringArrayVar(&o.out, "out", nil, "write each node's opinions to `FILE`: .csv, .tsv, .json, .xlsx, .graphml or .gexf")
		f.StringVar(&o.plot, "plot", "", "draw the outcome as targets are added in `FILE`: .svg, .png or .pdf")
		f.StringVar(&o.draw, "draw", "", "draw the network and the plan in `FILE`: .svg, .png or .pdf")
		f.BoolVar(&o.anonymize, "anonymize", false, "replace the names in every file that is written")
	}
	if command == request.Simulate || command == "" {
		f.Var(whole(&o.every, 1), "every", "write only every `N`th step of a simulation, and the last")
	}
}

// check refuses what a request cannot give, and what could not be written.
func (o *outputs) check(r request.Request, alsoRead []string) error {
	simulates := r.Command == request.Simulate
	switch {
	case r.Command == request.Info && o.any(), simulates && o.onPlan():
		return usage(message.New("no-plan", "%s has no such file to write", r.Command).Try("see netsway %s {help}", r.Command))
	case o.anonymize && simulates:
		return usage(message.New("wrong-command", "%s does not take {anonymize}", r.Command).Try("leave it out"))
	case o.anonymize && !o.any():
		return usage(message.New("no-file", "{anonymize} applies to the files that are written, but none is asked for").Try("add {report=plan.html}"))
	case o.fieldColumns != nil && o.fieldList == "":
		return usage(message.New("no-file", "{field-columns} adds to the field list, but none is asked for").Try("add {field-list=list.xlsx}"))
	case o.every > 0 && !simulates:
		return usage(message.New("no-steps", "%s has no steps for {every} to choose", r.Command).Try("leave it out"))
	case simulates && o.out == nil && (o.every > 0 || r.Options["follow"] != nil && o.plot == ""):
		return usage(message.New("no-file", "{every} and {follow} choose what is written, but no file is named for it").Try("add {out=steps.csv}"))
	case simulates:
		o.out = o.out[max(0, len(o.out)-1):]
	}
	if err := output.CheckFieldColumns(o.fieldColumns, o.anonymize); err != nil {
		return usage(err)
	}
	return output.Check(o.files(r.Command), append(r.Files(), alsoRead...))
}

// files has the exports last, as they take their coordinates from any picture that has been made.
func (o *outputs) files(command request.Command) []output.File {
	files := []output.File{{Kind: output.FieldList, Path: o.fieldList}, {Kind: output.Plot, Path: o.plot}, {Kind: output.Picture, Path: o.draw}, {Kind: output.Report, Path: o.report}}
	out := output.Export
	if command == request.Simulate { // which writes that file itself
		out = output.Kind{Option: "out", Formats: atomicfile.Formats{Of: "the steps", Known: []string{"csv", "tsv"}}}
	}
	for _, path := range o.out {
		files = append(files, output.File{Kind: out, Path: path})
	}
	return files
}

// ask has a request answered, writes the files and prints the response, whatever else fails.
// The files come first, so that a closed pipe loses none.
func (a *app) ask(ctx context.Context, r request.Request, o *outputs, alsoRead ...string) error {
	r, err := r.Check()
	if err == nil {
		err = o.check(r, alsoRead)
	}
	if err != nil {
		return err
	}
	response, err := a.answer(ctx, r, o, alsoRead)
	if response == nil {
		return err
	}
	if response.Description != nil {
		a.printQuestions(response.Description.Questions)
	}
	if response.Interrupted {
		ctx = context.WithoutCancel(ctx)
	}
	shown := output.For(response, request.Flag)
	shown.Command, shown.Version, shown.Progress = request.CommandLine(a.args), a.version, a.progress
	shown.Anonymize, shown.Field.Columns, shown.AlsoRead, shown.Punctual = o.anonymize, o.fieldColumns, alsoRead, true
	err = cmp.Or(shown.Save(ctx, o.files(r.Command)...), err)
	a.endProgress()
	if o.json {
		return cmp.Or(a.printJSON(shown.Document()), err)
	}
	a.printResponse(shown)
	return err
}

func (a *app) answer(ctx context.Context, r request.Request, o *outputs, alsoRead []string) (response *request.Response, err error) {
	if memory, capped := r.Options["memory"].(int64); capped {
		limitMemory(memory)
	}
	session := request.Session{OneOff: true}
	caller := request.Caller{
		Progress: a.progress, Baseline: !o.json || o.plot != "" || o.onPlan(), Explain: o.report != "" || o.fieldList != "",
		Brief: !o.any(), Columns: o.fieldColumns,
	}
	// Where notes and results appear together, one that the verdict repeats is told only if no verdict follows.
	var held []*message.Message
	holds := !o.json && r.Command != request.Info && sameScreen(a.out.to, a.stderr)
	caller.Note = func(note *message.Message) {
		if holds && verdict.Undermines(note) {
			held = append(held, note)
		} else {
			a.tell(note)
		}
	}
	defer func() {
		if response == nil {
			a.tell(held...)
		}
	}()
	if r.Command != request.Simulate || len(o.out) == 0 || o.out[0] == "" {
		return session.Answer(ctx, r, caller)
	}
	// The steps are written as they are taken.
	err = atomicfile.Write(o.out[0], func(w io.Writer) error {
		caller.Steps = &request.StepFile{To: w, Tabs: strings.EqualFold(filepath.Ext(o.out[0]), ".tsv"), Every: o.every}
		if response, err = session.Answer(ctx, r, caller); err != nil {
			response = nil // as the file is not kept
		}
		return err
	}, append(r.Files(), alsoRead...)...)
	return response, err
}

func sameScreen(stdout, stderr io.Writer) bool {
	out, isFile := stdout.(*os.File)
	other, bothFiles := stderr.(*os.File)
	if !isFile || !bothFiles {
		return stdout == stderr
	}
	a, errA := out.Stat()
	b, errB := other.Stat()
	return errA == nil && errB == nil && os.SameFile(a, b)
}
