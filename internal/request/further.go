package request

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/tuning"
)

// further is what was solved for a response after it was made, so that all its files share that.
type further struct {
	lock      sync.Mutex
	explained *netsway.Plan
	scenarios *netsway.Scenarios
}

// Solving returns the options that bear on how to solve, and none that would search.
func (r *Response) Solving(progress func(netsway.Progress)) netsway.Options {
	return netsway.Options{Seed: r.Solver.Seed, Engine: r.Solver.Engine, Memory: r.Solver.Memory, Progress: progress}
}

// adding returns a copy of the response, to whose findings something has been added.
func (r Response) adding(add func(*findings.Findings, *further) error) (_ *Response, err error) {
	defer message.Recover(&err)
	r.Findings, r.further = new(*r.Findings), cmp.Or(r.further, new(further))
	r.further.lock.Lock()
	defer r.further.lock.Unlock()
	if err := add(r.Findings, r.further); err != nil {
		return nil, err
	}
	return &r, nil
}

// WithReasons returns the response with a reason for each target. That costs what [netsway.Options.Explain] does,
// unless it has them already.
func (r *Response) WithReasons(ctx context.Context, progress func(netsway.Progress)) (*Response, error) {
	if r.Findings == nil || len(r.Findings.Plan.Targets) == 0 || r.Findings.Plan.MainTarget != nil {
		return r, nil
	}
	return r.adding(func(f *findings.Findings, kept *further) (err error) {
		if kept.explained == nil {
			options := r.Solving(progress)
			options.Explain, options.Baseline = true, f.Plan.SimpleRule != nil && f.Plan.AtRandom == nil
			kept.explained, err = enriched(ctx, nil, f.Plan, options)
		}
		if f.Plan = kept.explained; f.Ranked != nil {
			f.Ranked = append([]*netsway.Plan{f.Plan}, f.Ranked[1:]...)
		}
		return err
	})
}

// WithUsualScenarios returns the response with the usual scenarios, as far as a fixed count of work goes, unless
// it has its own. All are left out if it is about too many people, or if the user would not wait for the plan itself.
func (r *Response) WithUsualScenarios(ctx context.Context, progress func(netsway.Progress)) (*Response, error) {
	if r.Findings == nil || len(r.Findings.Plan.Targets) == 0 || r.Findings.Scenarios != nil {
		return r, nil
	}
	stopped := func(note *message.Message) bool { return note.Code == "time-limit" || note.Code == "interrupted" }
	return r.adding(func(f *findings.Findings, kept *further) (err error) {
		if f.Plan.Problem.Graph.Nodes() > tuning.VariedNodes || slices.ContainsFunc(slices.Concat(r.Notes, f.Notes), stopped) {
			kept.scenarios = &netsway.Scenarios{Omitted: []netsway.Scenario{{Variation: netsway.Usual()}}}
		} else if kept.scenarios == nil {
			kept.scenarios, err = new(netsway.Workspace).VaryBriefly(ctx, f.Plan, r.Solving(progress))
		}
		if note := message.Of(err); note != nil && note.Code == "vary-clash" {
			return nil
		}
		f.Scenarios = kept.scenarios
		return err
	})
}

// enriched returns a copy of a plan with the reasons and the comparisons that the options ask for. The
// workspace may be nil.
func enriched(ctx context.Context, w *netsway.Workspace, plan *netsway.Plan, options netsway.Options) (*netsway.Plan, error) {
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
