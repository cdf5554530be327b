// Package output writes the files on a plan. It does the solves that a file needs beyond the plan
// itself, hides the names if asked to, and hands the finished figures to the packages under show.
package output

import (
	"cmp"
	"context"
	"io"
	"iter"
	"slices"
	"sync"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/export"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/tuning"
)

// Writer writes the files on one answer.
type Writer struct {
	Answer                  digest.Answer
	Title, Command, Version string
	Anonymize               bool
	Solver                  netsway.Options
	Kept                    *Kept // may be nil
}

// Kept holds what is slow to work out, so that the files on one answer share it. The zero value is ready.
type Kept struct {
	lock      sync.Mutex
	explained *netsway.Plan
	scenarios *netsway.Scenarios
	drawings  map[bool]*page.Drawing // by whether they are anonymous
}

// Report writes the web page.
func (o Writer) Report(ctx context.Context, w io.Writer) error {
	o, err := o.explained(ctx)
	if err == nil {
		o, err = o.Varied(ctx)
	}
	if err != nil {
		return err
	}
	a, options := o.shown(), page.Options{Version: o.Version}
	options.Steps = func(lengths []int) iter.Seq2[netsway.Step, error] {
		return o.Answer.Plan.Steps(ctx, o.solver(), lengths)
	}
	if !o.Anonymize {
		options.Title, options.Command = o.Title, o.Command
	}
	if options.Drawing, err = o.drawing(ctx, a); err != nil {
		return err
	}
	return cmp.Or(ctx.Err(), page.Write(w, a, options))
}

// mostPlacedUnasked is the most people who are laid out for an export alone. Beyond it the layout takes
// many times as long as the plan.
const mostPlacedUnasked = 2000

// Export writes a row for each person. The rows have the picture's coordinates if the network is small, if
// places are wanted, or if the picture has been made already.
func (o Writer) Export(ctx context.Context, w io.Writer, format string, places bool) error {
	if err := export.Check(format); err != nil {
		return err
	}
	if o.Kept != nil {
		o.Kept.lock.Lock()
		places = places || o.Kept.drawings[o.Anonymize] != nil
		o.Kept.lock.Unlock()
	}
	a := o.shown()
	if !places && a.Plan.Problem.Graph.Nodes() > mostPlacedUnasked {
		return export.Write(ctx, w, a, format)
	}
	drawing, err := o.drawing(ctx, a)
	if err != nil {
		return err
	}
	x, y := drawing.Places()
	return export.Write(ctx, w, a, format, graphio.Column{Name: "x", Values: x}, graphio.Column{Name: "y", Values: y})
}

// Plot draws the outcome as the moves are made.
func (o Writer) Plot(w io.Writer, format string) error { return o.shown().Figure().Write(w, format) }

// PlotScenarios draws the answer's scenarios, or else the usual ones.
func (o Writer) PlotScenarios(ctx context.Context, w io.Writer, format string) error {
	o, err := o.Varied(ctx)
	if err != nil {
		return err
	}
	figure, err := o.shown().ScenarioFigure()
	if err != nil {
		return err
	}
	return figure.Write(w, format)
}

// Sketch returns the report's picture of the network.
func (o Writer) Sketch(ctx context.Context) (chart.Network, error) {
	a := o.shown()
	drawing, err := o.drawing(ctx, a)
	if err != nil {
		return chart.Network{}, err
	}
	return drawing.Sketch(a), nil
}

// Draw writes the [Writer.Sketch].
func (o Writer) Draw(ctx context.Context, w io.Writer, format string) error {
	if err := chart.Check(format); err != nil {
		return err
	}
	sketch, err := o.Sketch(ctx)
	if err != nil {
		return err
	}
	return sketch.Write(w, format)
}

// FieldList writes the list for those who carry the plan out.
func (o Writer) FieldList(ctx context.Context, w io.Writer, format string, field export.Field) error {
	if err := cmp.Or(export.CheckFieldList(format), CheckFieldColumns(field.Columns, o.Anonymize)); err != nil {
		return err
	}
	o, err := o.explained(ctx)
	if err != nil {
		return err
	}
	return export.FieldList(ctx, w, o.shown(), format, field)
}

// CheckFieldColumns refuses to put people's own columns in an anonymous list.
func CheckFieldColumns(columns []string, anonymize bool) error {
	if anonymize && len(columns) > 0 {
		return message.New("contradiction", "{field-columns} would tell who is who, which {anonymize} is to hide").Try("leave out one of them")
	}
	return nil
}

func (o Writer) shown() digest.Answer {
	if o.Anonymize {
		return o.Answer.Anonymous()
	}
	return o.Answer
}

func (o Writer) drawing(ctx context.Context, a digest.Answer) (*page.Drawing, error) {
	kept := cmp.Or(o.Kept, new(Kept))
	kept.lock.Lock()
	defer kept.lock.Unlock()
	if drawing := kept.drawings[o.Anonymize]; drawing != nil {
		return drawing, nil
	}
	drawing, err := page.DrawInOrder(ctx, a.Plan, a.Order)
	if kept.drawings == nil {
		kept.drawings = map[bool]*page.Drawing{}
	}
	kept.drawings[o.Anonymize] = drawing
	return drawing, err
}

// solver has the options that bear on how to solve, and none that would search.
func (o Writer) solver() netsway.Options {
	return netsway.Options{Seed: o.Solver.Seed, Engine: o.Solver.Engine, Memory: o.Solver.Memory, Progress: o.Solver.Progress}
}

// explained gives each target its reason, unless it has one. That costs what [netsway.Options.Explain] does.
func (o Writer) explained(ctx context.Context) (_ Writer, err error) {
	if plan := o.Answer.Plan; len(plan.Targets) == 0 || plan.MainTarget != nil {
		return o, nil
	}
	kept := cmp.Or(o.Kept, new(Kept))
	kept.lock.Lock()
	defer kept.lock.Unlock()
	if kept.explained == nil {
		options := o.solver()
		options.Explain, options.Baseline = true, o.Answer.Plan.SimpleRule != nil && o.Answer.Plan.AtRandom == nil
		if kept.explained, err = Enriched(ctx, nil, o.Answer.Plan, options); err != nil {
			return o, err
		}
	}
	f := *o.Answer.Findings
	if f.Plan = kept.explained; f.Ranked != nil {
		f.Ranked = append([]*netsway.Plan{f.Plan}, f.Ranked[1:]...)
	}
	o.Answer.Findings = &f
	return o, nil
}

// Varied adds the usual scenarios, as far as a fixed count of work goes, unless the answer has its own.
// All are left out if it is about too many people, or if the user would not wait for the plan itself.
func (o Writer) Varied(ctx context.Context) (_ Writer, err error) {
	f := *o.Answer.Findings
	if f.Scenarios != nil || len(f.Plan.Targets) == 0 {
		return o, nil
	}
	if f.Plan.Problem.Graph.Nodes() > tuning.VariedNodes || f.Hurried() {
		f.Scenarios, o.Answer.Findings = &netsway.Scenarios{Omitted: []netsway.Scenario{{Variation: netsway.Usual()}}}, &f
		return o, nil
	}
	kept := cmp.Or(o.Kept, new(Kept))
	kept.lock.Lock()
	defer kept.lock.Unlock()
	if kept.scenarios == nil {
		kept.scenarios, err = new(netsway.Workspace).VaryBriefly(ctx, f.Plan, o.solver())
		if note := message.Of(err); note != nil && note.Code == "vary-clash" {
			return o, nil
		}
	}
	f.Scenarios, o.Answer.Findings = kept.scenarios, &f
	return o, err
}

// Enriched returns a copy of a plan with the reasons and the comparisons that the options ask for. The
// workspace may be nil.
func Enriched(ctx context.Context, w *netsway.Workspace, plan *netsway.Plan, options netsway.Options) (*netsway.Plan, error) {
	options.Method, options.Certify = netsway.GivenPairs(plan.Method, plan.Pairs()), false
	again, err := w.Target(ctx, plan.Problem, plan.Limit, options)
	if err != nil && ctx.Err() == nil { // such as a goal that is out of reach
		again, err = w.Target(ctx, plan.Problem, netsway.Links(len(plan.Targets)), options)
	}
	if err != nil {
		return nil, cmp.Or(ctx.Err(), err)
	}
	with := *plan
	with.Targets, with.MainTarget = slices.Clone(plan.Targets), again.MainTarget
	with.SimpleRule, with.AtRandom = cmp.Or(plan.SimpleRule, again.SimpleRule), cmp.Or(plan.AtRandom, again.AtRandom)
	for i := range with.Targets {
		with.Targets[i].Reason = again.Targets[i].Reason
	}
	return &with, nil
}
