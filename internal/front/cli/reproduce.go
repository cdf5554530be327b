package cli

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/study/experiments"
)

type reproduceFlags struct {
	options experiments.Options
	out     string
	seed    int
	json    bool
}

func (a *app) reproduceCommand() *cobra.Command {
	var r reproduceFlags
	cmd := &cobra.Command{
		Use:   "reproduce [N...]",
		Short: "Run the paper's experiments, and set the results beside its own",
		Long: `Run the experiments of Bini, Frasca, Ravazzi and Dabbene at the paper's sizes, and write
a CSV table and SVG figures for each. Name some by number, or none for all:

  1  degree, greedy and blocking on Erdős–Rényi graphs
  2  the tree walk on Poisson trees
  3  the tree-like walk on Erdős–Rényi graphs
  4  the tree-like walk on the Facebook network, if --facebook gives it
  5  the tree-like walk against greedy, with five links

Each is a sweep, kept in DIR/experiment-N with its spec and every run.`,
		Example: `  netsway reproduce --out paper
  netsway reproduce 4 --facebook facebook_combined.txt.gz --out paper`,
		RunE: func(cmd *cobra.Command, args []string) error { return a.reproduce(cmd.Context(), &r, args) },
	}
	section(cmd, "The experiments", func(f *pflag.FlagSet) {
		f.StringVar(&r.out, "out", "", "folder `DIR` for the tables and figures")
		f.StringVar(&r.options.Facebook, "facebook", "", "`FILE` of SNAP's Facebook network, for experiment 4")
		f.Var(whole(&r.seed, 1), "seed", "seed `S` of every draw (default 1)")
		f.Var(whole(&r.options.Repeats, 1), "repeats", "`N` instances of each case (default: as in the paper)")
		declareRunning(f, &r.options.Sweep)
		declareJSON(f, &r.json)
	})
	return cmd
}

func experimentNumbers(args []string) (numbers []int, err error) {
	for _, word := range strings.FieldsFunc(strings.Join(args, ","), func(r rune) bool { return r == ',' }) {
		n, err := strconv.Atoi(word)
		if err != nil || n < 1 || n > experiments.Count {
			return nil, usage(message.New("usage", "there is no experiment %q", word).Try("give numbers from 1 to 5, or none for all"))
		}
		numbers = append(numbers, n)
	}
	for n := 1; len(args) == 0 && n <= experiments.Count; n++ {
		numbers = append(numbers, n)
	}
	return slices.Compact(slices.Sorted(slices.Values(numbers))), nil
}

func (a *app) reproduce(ctx context.Context, r *reproduceFlags, args []string) error {
	numbers, err := experimentNumbers(args)
	if err != nil {
		return err
	}
	if r.out == "" {
		return usage(message.New("usage", "reproduce needs a folder for its results").Try("pass --out DIR"))
	}
	r.options.Seed, r.options.Sweep.Note = uint64(r.seed), func(text string) { a.note("sweep", text) }
	document := reproducedJSON{FormatVersion: request.FormatVersion}
	for _, n := range numbers {
		r.options.Sweep.Progress = func(p netsway.Progress) {
			p.Stage, p.Note = fmt.Sprintf("experiment %d: %s", n, p.Stage), nil
			a.progress(p)
		}
		result, err := experiments.Run(ctx, n, r.out, r.options)
		a.endProgress()
		switch {
		case errors.Is(err, experiments.ErrNoFacebook) && len(numbers) > 1:
			a.note("left-out", err.Error()+", and is left out: "+remedy(err))
		case err != nil:
			return resumable(ctx, err, "the same command finishes what is left")
		case r.json:
			document.Experiments = append(document.Experiments, experimentOf(n, result))
		default:
			a.printExperiment(n, result)
		}
	}
	if r.json {
		document.Notes = a.notes()
		return a.printJSON(document)
	}
	return nil
}

func (a *app) printExperiment(number int, r *experiments.Result) {
	fmt.Fprintf(a.out, "Experiment %d. %s\nThe paper: %s.\n\n", number, r.Title, r.Claim)
	a.printTable(findingsTable(r))
	a.paragraph("Wrote " + wording.List(r.Files, "and") + ".")
	fmt.Fprintln(a.out)
}

// findingsTable has a row for each case. Each measure has a column, and another for the
// paper's figure, which drops out if there is none.
func findingsTable(r *experiments.Result) digest.Table {
	headings := slices.Clone(r.Factors)
	for _, f := range r.Findings {
		if !slices.Contains(headings, f.Measure) {
			headings = append(headings, f.Measure, "(paper)")
		}
	}
	table := digest.NewTable(strings.Repeat("r", len(headings)), headings...)
	for i, f := range r.Findings {
		if i == 0 || !slices.Equal(f.Case, r.Findings[i-1].Case) {
			table.Add(f.Case...)
		}
		cells := table.Rows[len(table.Rows)-1][slices.Index(headings, f.Measure):]
		cells[0] = fmt.Sprintf("%.4f", f.Ours.Mean)
		if !math.IsNaN(f.Paper) {
			cells[1] = fmt.Sprintf("(%.4f)", f.Paper)
		}
	}
	return table
}

type reproducedJSON struct {
	FormatVersion int              `json:"format_version"`
	Experiments   []experimentJSON `json:"experiments"`
	Notes         []message.Worded `json:"notes"`
}

type experimentJSON struct {
	Number   int           `json:"number"`
	Title    string        `json:"title"`
	Files    []string      `json:"files"`
	Findings []measureJSON `json:"findings"`
}

type measureJSON struct {
	Case    map[string]string `json:"case"`
	Measure string            `json:"measure"`
	Ours    intervalJSON      `json:"ours"`
	Paper   *float64          `json:"paper"`
}

func experimentOf(number int, r *experiments.Result) experimentJSON {
	e := experimentJSON{Number: number, Title: r.Title, Files: r.Files}
	for _, f := range r.Findings {
		where := map[string]string{}
		for i, factor := range r.Factors {
			where[factor] = f.Case[i]
		}
		e.Findings = append(e.Findings, measureJSON{where, f.Measure, intervalOf(f.Ours), unlessNaN(f.Paper)})
	}
	return e
}
