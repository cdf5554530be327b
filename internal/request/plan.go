package request

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/tuning"
)

func (j *job) target(ctx context.Context) error {
	if err := j.pose(ctx); err != nil {
		return err
	}
	j.options.Method = j.methods[0]
	scene := j.response.Scene
	if err := j.checkVariations(); err != nil {
		return err
	}
	f, notes, err := j.choose(ctx, scene.Problem, scene.Removed, *j.limit, j.thorough(j.searchShare()))
	if f.Plan == nil {
		return err
	}
	j.note(notes...)
	return j.conclude(ctx, &f, err)
}

// choose makes a plan, hedged if that is asked for, on a problem from which some people are removed. If ctx
// ends, a plan may come with the error.
func (j *job) choose(ctx context.Context, p *netsway.Problem, removed []string, limit netsway.Limit, options netsway.Options) (f findings.Findings, notes []*message.Message, err error) {
	if !j.hedge {
		if f.Plan, err = j.workspace.Target(ctx, p, limit, options); f.Plan != nil {
			notes = f.Plan.Notes
		}
		return f, notes, err
	}
	variations, err := j.restated(p, removed)
	if err == nil {
		f.Plan, f.Scenarios, err = j.workspace.Hedge(ctx, p, limit, options, variations...)
	}
	switch {
	case err == nil:
		return f, slices.Concat(f.Plan.Notes, f.Scenarios.Notes), nil
	case f.Plan == nil || ctx.Err() == nil:
		return findings.Findings{}, nil, err
	}
	return f, append(f.Plan.Notes, message.New("interrupted", "the search was stopped before the hedge, so this plan is for the stated question alone")), err
}

// thorough is [job.timed] for the plan that is shown.
func (j *job) thorough(share float64) netsway.Options {
	options := j.timed(share)
	options.Baseline = j.baseline || len(j.variations) > 0 || j.caller.Baseline || !j.caller.PlanOnly && j.response.Scene.Problem.Graph.Nodes() <= tuning.BaselineNodes
	options.Explain = j.explain || j.caller.Explain
	return options
}

// searchShare is the part of the time that the plan itself may take, where more searches follow.
func (j *job) searchShare() float64 {
	if len(j.variations) > 0 && !j.hedge {
		return 0.25
	}
	if j.trials > 0 || j.plansIntact() || j.showsExposure() {
		return 0.5
	}
	return 1
}

// plansIntact reports whether a second plan is made, with nobody removed.
func (j *job) plansIntact() bool {
	return j.Command != Evaluate && len(j.response.Scene.Removed) > 0 && !j.caller.PlanOnly
}

func (j *job) evaluate(ctx context.Context) error {
	given, err := j.poseWithPlan(ctx)
	if err == nil {
		err = j.checkVariations()
	}
	if err != nil {
		return err
	}
	plan, err := j.judge(ctx, given)
	if plan == nil {
		return err
	}
	j.note(plan.Notes...)
	return j.conclude(ctx, &findings.Findings{Plan: plan}, err)
}

// judge evaluates a given plan, against any limit.
func (j *job) judge(ctx context.Context, given []netsway.Pair) (*netsway.Plan, error) {
	problem, options := j.response.Scene.Problem, j.thorough(j.searchShare())
	if j.limit == nil {
		options.Baseline = options.Baseline && len(given) > 0
		return j.workspace.EvaluatePairs(ctx, problem, given, options)
	}
	options.Method = netsway.GivenPairs("given", given)
	plan, err := j.workspace.Target(ctx, problem, *j.limit, options)
	if _, unreachable := errors.AsType[*netsway.UnreachableError](err); !unreachable {
		return plan, err
	}
	// The plan still has an outcome, though there is nothing to bound or to plan again.
	j.note(message.Of(err))
	options.Certify, j.options.Certify, j.trials = false, false, 0
	if plan, err = j.workspace.EvaluatePairs(ctx, problem, given, options); plan != nil {
		plan.Limit = *j.limit
	}
	return plan, err
}

// conclude tests a plan and puts it in the response. The plan may come with the error that
// cut its search short, and is kept whatever else fails.
func (j *job) conclude(ctx context.Context, f *findings.Findings, err error) error {
	shown := "the plan shown is the best found so far"
	if f.Ranked != nil {
		shown = "the plans shown are those found so far"
	}
	f.Removed, f.Certify, f.Neutral, f.Stopped = j.response.Scene.Removed, j.options.Certify, j.neutral, err != nil && ctx.Err() != nil
	f.By = cmp.Or(j.firstGrouping(), f.Plan.Problem.Per)
	j.response.Findings = f
	if err == nil && !j.caller.PlanOnly {
		shown, err = "the plan shown is complete, but the tests of it are not", j.probe(ctx, f)
	}
	if j.response.Interrupted = err != nil && ctx.Err() != nil; j.response.Interrupted {
		err = message.New("interrupted", "%w", err).Try("%s", shown)
		f.Notes = append(f.Notes, message.New("interrupted", "the run was interrupted, so %s", shown))
	}
	return cmp.Or(j.sumUp(f.Plan), err)
}

// sumUp gives the response the spread and leanings of everyone, and of any groups.
func (j *job) sumUp(plan *netsway.Plan) error {
	o := Outcomes{Neutral: j.neutral, Everyone: plan.Outcome(j.neutral)}
	columns := j.by
	if per, err := plan.Problem.Attribute(plan.Problem.Per); columns == nil && plan.Problem.Per != "" && err == nil {
		columns = []string{per.Name}
	}
	for _, column := range columns {
		groups, err := plan.OutcomeBy(column, j.neutral)
		if err != nil {
			return err
		}
		o.By = append(o.By, Grouping{column, groups})
	}
	j.response.Outcomes = o
	return nil
}

// probe tries the plan under other assumptions, and on other networks: the one with nobody removed, and perturbed ones.
func (j *job) probe(ctx context.Context, f *findings.Findings) (err error) {
	if err := j.vary(ctx, f); err != nil {
		return err
	}
	if j.showsExposure() {
		if err := j.expose(ctx, f); err != nil {
			return err
		}
	}
	if len(f.Removed) > 0 {
		if err := j.probeIntact(ctx, f); ctx.Err() != nil {
			return cmp.Or(err, ctx.Err())
		} else if err != nil {
			j.note(message.New("no-intact-outcome", "there is no outcome without {remove} to compare with: %w", err))
		}
	}
	if j.trials == 0 {
		return nil
	}
	if f.Robustness, err = netsway.Robust(ctx, f.Plan, j.trials, j.timed(1)); err == nil {
		j.note(f.Robustness.Notes...)
	}
	return err
}

// probeIntact finds what the same targets would do with nobody removed, and what a plan made
// for that network would. The first alone can make a removal seem to help the planner.
func (j *job) probeIntact(ctx context.Context, f *findings.Findings) (err error) {
	problem, share := j.intact(), 1.0
	if j.trials > 0 {
		share = 0.5
	}
	if given := survivingPairs(f.Plan.Pairs(), f.Plan.Problem, problem); len(given) == len(f.Plan.Targets) {
		if f.Intact, err = j.workspace.EvaluatePairs(ctx, problem, given, j.plain(share/2)); err != nil {
			return err
		}
	}
	if !j.plansIntact() || f.Plan.Limit == netsway.Links(0) {
		return nil
	}
	options := j.plain(share)
	fresh, notes, err := j.choose(ctx, problem, nil, f.Plan.Limit, options)
	if _, unfit := errors.AsType[*netsway.NotApplicableError](err); unfit {
		options.Method = netsway.Best()
		fresh, notes, err = j.choose(ctx, problem, nil, f.Plan.Limit, options)
	}
	if f.Replanned = fresh.Plan; err == nil && slices.ContainsFunc(notes, func(n *message.Message) bool { return n.Code == "time-limit" }) {
		j.note(message.New("time-limit", "the fresh plan with nobody removed was stopped at the time limit").Try("raise {time-limit} to finish"))
	}
	return err
}
