package report

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/export"
	"github.com/netsway/netsway/internal/show/page"
)

// Options say what a file tells beyond the plan. The zero value is ready to use.
type Options struct {
	Title   string          // such as the network's name
	Command string          // how to make the page again
	Version string          // of the program that made it
	Notes   []*netsway.Note // shown with the plan's own, such as those from reading the network

	By          string  // the name of an attribute, to show the outcome for each of its values
	NeutralBand float64 // opinions this near 0 lean neither way; 0 means [netsway.DefaultNeutral], and -1 no band

	// Solver sets the Engine, Memory and Progress for finding the opinions after each link.
	Solver netsway.Options

	Scenarios  *netsway.Scenarios  // of the plan, from [netsway.Vary]; nil means the usual ones, on up to 10,000 nodes
	Robustness *netsway.Robustness // of the plan, from [netsway.Robust]
	Compared   []netsway.Result    // from [netsway.Compare], which the plan must be among; it is listed first

	FieldColumns []string // further attributes, for a [FieldList]

	// Anonymize replaces each name by a number, and leaves out the title, the command, the
	// notes and what was given of each person. The ties remain, and may still tell who is who.
	Anonymize bool
}

// HTML writes the plan as one web page, which needs no other file and no network. It has the
// answer and its bound, a picture of the network with a slider over the links, charts of the
// outcome, a table of nodes, and what was assumed.
//
// The page is under 5 MB. Of a network of over 5,000 nodes it draws a sample and says so;
// the figures and charts always cover every node. The slider costs a [netsway.Plan.Steps]. The reasons cost
// what [netsway.Options.Explain] does, unless the plan has them, and the usual scenarios a few seconds at most.
func HTML(ctx context.Context, w io.Writer, plan *netsway.Plan, options Options) error {
	return options.write(ctx, w, plan, output.Report, "html")
}

func (o Options) write(ctx context.Context, w io.Writer, plan *netsway.Plan, kind output.Kind, format string) error {
	if err := digest.Check(plan); err != nil {
		return err
	}
	if band := o.NeutralBand; band != -1 && !(band >= 0 && band <= 1) {
		return message.New("bad-value", "the neutral band is %v", band).Try("give a number up to 1, such as 0.1, or -1 for none")
	}
	a := digest.Plainly(plan, o.Notes...)
	if o.Compared != nil {
		ranking := findings.Rank(o.Compared)
		a.Ranked, a.Skipped = ranking.Ranked, ranking.Skipped
		at := slices.Index(a.Ranked, plan)
		if at < 0 {
			return message.New("no-plan", "the plan is not among those compared").Try("pass the plan of one of those results")
		}
		a.Ranked = slices.Insert(slices.Delete(a.Ranked, at, at+1), 0, plan)
	}
	r := &request.Response{Findings: a.Findings, Solver: o.Solver}
	a.Scenarios, a.Robustness, a.Neutral = o.Scenarios, o.Robustness, max(0, cmp.Or(o.NeutralBand, netsway.DefaultNeutral))
	if o.By != "" {
		attribute, err := plan.Problem.Attribute(o.By)
		if err != nil {
			return err
		}
		r.Outcomes.By, a.By = []request.Grouping{{Column: attribute.Name}}, attribute.Name
	}
	return output.Writer{
		Response: r, Style: message.Plain, Drawings: new(page.Drawings), Progress: o.Solver.Progress,
		Title: o.Title, Command: o.Command, Version: o.Version, Anonymize: o.Anonymize, Field: export.Field{Columns: o.FieldColumns},
	}.Write(ctx, w, kind, format)
}
