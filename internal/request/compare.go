package request

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
)

func (j *job) compare(ctx context.Context) error {
	lists := make([][]Name, len(j.plans))
	for i, plan := range j.plans {
		var err error
		if lists[i], err = j.expand(ctx, planOption(plan), plan.Targets); err != nil {
			return err
		}
	}
	if err := j.pose(ctx); err != nil {
		return err
	}
	problem, longest := j.response.Scene.Problem, 0
	var given []netsway.Method
	for i, plan := range j.plans {
		m, err := j.findMoves(planOption(plan), lists[i])
		if err != nil {
			return err
		}
		given, longest = append(given, netsway.GivenPairs(plan.Name, m)), max(longest, len(m))
	}
	if j.limit == nil && problem.Per != "" {
		return UsageError{message.New("no-limit", "{per} needs a limit to hold in each group").Try("pass {k}, {budget} or {goal}")}
	}
	limit := *cmp.Or(j.limit, new(netsway.Links(longest)))
	builtIn := j.contenders(problem, limit)
	methods := slices.Concat(builtIn, given)
	// The methods share no workspace, so that their times compare fairly.
	rows, err := netsway.Compare(ctx, problem, limit, j.timed(j.searchShare()), methods...)
	f := findings.Rank(rows)
	if f.Plan == nil {
		if err == nil {
			err = rows[0].Err
		}
		return err
	}
	// Further plans are made by the winning method, or by the default if a user's plan won.
	if at := slices.IndexFunc(builtIn, named(f.Plan.Method)); at >= 0 {
		j.options.Method = builtIn[at]
	}
	j.noteRanking(f)
	if err == nil {
		err = j.enrich(ctx, f)
	}
	return j.conclude(ctx, f, err)
}

// enrich gives the first plan its reasons, and the plans their simple rule. That comes after the
// comparison, so as not to count against any method.
func (j *job) enrich(ctx context.Context, f *findings.Findings) error {
	first, options := f.Plan, j.thorough(j.searchShare())
	_, byGoal := first.Limit.Goal() // then each plan's rule has that plan's outlay
	simple := first.SimpleRule
	for _, plan := range f.Ranked {
		if !byGoal {
			simple = cmp.Or(simple, plan.SimpleRule)
		}
	}
	if options.Baseline = options.Baseline && (simple == nil || first.AtRandom == nil); options.Baseline || options.Explain {
		with, err := enriched(ctx, j.workspace, first, options)
		if err != nil {
			return err
		}
		*first, simple = *with, cmp.Or(simple, with.SimpleRule)
	}
	for _, plan := range f.Ranked {
		if plan == first || !byGoal {
			plan.SimpleRule = cmp.Or(plan.SimpleRule, simple)
		}
	}
	return nil
}

func planOption(plan Plan) error { return message.New("plan", "{plan} %s", plan.Name) }

func named(name string) func(netsway.Method) bool {
	return func(m netsway.Method) bool { return m.Name == name }
}

// contenders returns each method to run, once. A user's plan of the same name takes its place.
func (j *job) contenders(problem *netsway.Problem, limit netsway.Limit) []netsway.Method {
	methods := slices.Clone(j.methods)
	if j.methodNames == nil {
		methods = append(netsway.Contenders(problem, limit), methods...)
	}
	methods = list.OnceBy(methods, func(m netsway.Method) string { return m.Name })
	return slices.DeleteFunc(methods, func(m netsway.Method) bool { return j.hasPlan(m.Name) })
}

// noteRanking gives the notes that all plans share, each plan's own under its name, and the failures.
func (j *job) noteRanking(f *findings.Findings) {
	for _, plan := range f.Ranked {
		for _, note := range plan.Notes {
			lacks := func(p *netsway.Plan) bool { return !message.Has(p.Notes, note) }
			if slices.ContainsFunc(f.Ranked, lacks) && !strings.HasPrefix(note.Error(), plan.Method+" ") {
				note = message.New(note.Code, "%s: %w", plan.Method, note)
			}
			j.note(note)
		}
	}
	for _, row := range f.Skipped {
		if _, expected := errors.AsType[*netsway.NotApplicableError](row.Err); !expected {
			j.note(message.New("left-out", "%s is left out: %w", row.Method, row.Err))
		}
	}
}
