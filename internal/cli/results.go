package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/atomicfile"
	"github.com/netsway/netsway/report"
)

// results are the flags on what to print and write about one plan.
type results struct {
	json    bool
	out     []string
	plot    string
	by      string
	neutral float64
}

func declareJSON(f *pflag.FlagSet, into *bool) {
	f.BoolVar(into, "json", false, "print one JSON object, and nothing else")
}

func (r *results) declare(cmd *cobra.Command) {
	r.neutral = netsway.DefaultNeutral
	section(cmd, "Results", func(f *pflag.FlagSet) {
		declareJSON(f, &r.json)
		f.StringArrayVar(&r.out, "out", nil, "write each node's opinions to `FILE`: .csv, .tsv, .json, .xlsx, .graphml or .gexf")
		f.StringVar(&r.plot, "plot", "", "draw the outcome as links are added in `FILE`: .svg, .png or .pdf")
		f.StringVar(&r.by, "by", "", "also give the outcome for each group in this `COLUMN` of the node table")
		f.Var(number(&r.neutral, 0, 1, "a number from 0 to 1"), "neutral", "opinions from -`X` to X lean neither way (default 0.1)")
	})
}

// check refuses what could not be written, given the files that will be read.
func (r *results) check(in *inputs, alsoRead ...string) error {
	if r.by != "" && in.source.Nodes == "" {
		return usagef("name the table that has that column with --nodes", "--by needs a node table")
	}
	destinations := []destination{{"--plot", r.plot, report.CheckPlot}}
	for _, path := range r.out {
		destinations = append(destinations, destination{"--out", path, report.CheckExport})
	}
	return checkDestinations(destinations, append(in.files(), alsoRead...))
}

// checkGroups refuses a --by column that the table lacks.
func (r *results) checkGroups(problem *netsway.Problem) (err error) {
	if r.by != "" {
		_, err = problem.Attribute(r.by)
	}
	return err
}

// showBaseline reports whether anything will show the top-degree plan.
func (r *results) showBaseline() bool { return !r.json || r.plot != "" }

// findings are all that target and evaluate have to say.
type findings struct {
	*scene
	plan    *netsway.Plan
	neutral float64
	by      string
	groups  []netsway.Outcome

	interrupted bool
}

func (f *findings) warnings() []string { return slices.Concat(f.scene.Warnings, f.plan.Warnings) }

// present prints a plan and writes its files. The files come first, so that a closed pipe
// loses none, and the plan is printed even if one of them fails.
func (a *app) present(ctx context.Context, r *results, f *findings) (err error) {
	if f.interrupted = ctx.Err() != nil; f.interrupted {
		ctx = context.WithoutCancel(ctx)
	}
	f.neutral, f.by = r.neutral, r.by
	if r.by != "" {
		if f.groups, err = f.plan.OutcomeBy(r.by, r.neutral); err != nil {
			return err
		}
	}
	a.note(f.plan.Warnings...)
	err = a.writeFiles(ctx, r, f)
	a.endProgress()
	if r.json {
		return errors.Join(err, a.printJSON(planDocument(f)))
	}
	a.printFindings(f)
	return err
}

func (a *app) writeFiles(ctx context.Context, r *results, f *findings) error {
	var err error
	for _, path := range r.out {
		err = cmp.Or(err, a.write(path, func(w io.Writer) error { return report.Export(ctx, w, f.plan, filepath.Ext(path)) }))
	}
	return cmp.Or(err,
		a.write(r.plot, func(w io.Writer) error { return report.Plot(w, f.plan, filepath.Ext(r.plot)) }),
	)
}

// write makes a file, unless its path is "".
func (a *app) write(path string, fill func(io.Writer) error) error {
	if path == "" {
		return nil
	}
	a.progress(netsway.Progress{Stage: "writing " + path})
	return atomicfile.Write(path, fill)
}
