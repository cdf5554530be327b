package report

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Options say what a page tells beyond the plan. The zero value is ready to use.
type Options struct {
	Title   string          // such as the network's name
	Command string          // how to make the page again
	Version string          // of the program that made it
	Notes   []*netsway.Note // shown with the plan's own, such as those from reading the network

	By          string  // the name of an attribute, to show the outcome for each of its values
	NeutralBand float64 // opinions this near 0 lean neither way; 0 means [netsway.DefaultNeutral], and -1 no band

	// Solver sets the Engine, Memory and Progress for finding the opinions after each link.
	Solver netsway.Options

	Robustness *netsway.Robustness // of the plan, from [netsway.Robust]
	Compared   []netsway.Result    // from [netsway.Compare], which the plan must be among; it is listed first

	// Anonymize replaces each name by a number, and leaves out the title, the command, the
	// notes and what was given of each person. The ties remain, and may still tell who is who.
	Anonymize bool
}

// HTML writes the plan as one web page, which needs no other file and no network. It has the
// answer and its bound, a picture of the network with a slider over the links, charts of the
// outcome, a table of nodes, and what was assumed.
//
// The page is under 5 MB. Of a network of over 5,000 nodes it draws a sample and says so;
// the figures and charts always cover every node. The slider costs a [netsway.Plan.Trace], and
// the reasons what [netsway.Options.Explain] does, unless the plan has them.
func HTML(ctx context.Context, w io.Writer, plan *netsway.Plan, options Options) error {
	if err := digest.Check(plan); err != nil {
		return err
	}
	if band := options.NeutralBand; band != -1 && !(band >= 0 && band <= 1) {
		return message.New("bad-value", "the neutral band is %v", band).Try("give a number up to 1, such as 0.1, or -1 for none")
	}
	a := digest.Plainly(plan, options.Notes...)
	if options.Compared != nil {
		a.Findings = verdict.Rank(options.Compared)
		at := slices.Index(a.Ranked, plan)
		if at < 0 {
			return message.New("no-plan", "the plan is not among those compared").Try("pass the plan of one of those results")
		}
		a.Plan, a.Ranked = plan, slices.Insert(slices.Delete(a.Ranked, at, at+1), 0, plan)
	}
	a.Robustness, a.Neutral = options.Robustness, max(0, cmp.Or(options.NeutralBand, netsway.DefaultNeutral))
	if options.By != "" {
		attribute, err := plan.Problem.Attribute(options.By)
		if err != nil {
			return err
		}
		a.Groupings, a.By = []string{attribute.Name}, attribute.Name
	}
	return page.Write(ctx, w, a, page.Options{
		Title: options.Title, Command: options.Command, Version: options.Version, Anonymize: options.Anonymize, Solver: options.Solver,
	})
}
