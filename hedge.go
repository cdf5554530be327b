package netsway

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// Hedging is what a hedged plan is sure of. All else in that plan describes it on the stated question,
// but for [Plan.Optimal]: that no plan has a higher lowest share, with every best gain proved.
type Hedging struct {
	Share float64 `json:"share"` // the plan's lowest
	// Bound is a lowest share that no plan within the limit passes, given the best gains; nil if none is known.
	Bound *float64 `json:"bound"`

	// Of the plan for the stated question alone: its lowest share, and its gain on that question.
	UnhedgedShare float64 `json:"unhedged_share"`
	UnhedgedGain  float64 `json:"unhedged_gain"`

	over []Variation
}

// Hedge chooses the plan whose lowest share over some scenarios is highest, and returns it with those
// scenarios, as [Vary] would. With no variation it takes the [Usual]. A contagion takes no part, nor does a
// scenario in which nothing gains; if none is left, the plan is that of [Target] and has no [Plan.Hedge].
//
// The limit is a number of moves or a budget, and the method is [Best], [Exact] or [Greedy]. If ctx ends, the
// plan for the stated question may come with the error.
func Hedge(ctx context.Context, problem *Problem, limit Limit, options Options, variations ...Variation) (*Plan, *Scenarios, error) {
	return once.Hedge(ctx, problem, limit, options, variations...)
}

// Hedge is the function [Hedge].
func (w *Workspace) Hedge(ctx context.Context, p *Problem, limit Limit, options Options, variations ...Variation) (_ *Plan, _ *Scenarios, err error) {
	defer message.Recover(&err)
	began := time.Now()
	if options.Method.Choose == nil && options.Method.Name == "" {
		options.Method = Best()
	}
	if _, byGoal := limit.Goal(); byGoal {
		return nil, nil, message.New("hedge-clash", "{hedge} does not go with {goal}, as a share compares plans within one limit").Try("give {k} or {budget}")
	}
	if !searches(options.Method.Name) {
		return nil, nil, message.New("hedge-clash", "{hedge} does not go with {method=%s}, which does not search", options.Method.Name).
			Try("use best, exact or greedy, or pass {vary} alone")
	}
	if len(variations) == 0 {
		variations = []Variation{Usual()}
	}
	t, err := w.newTrial(&Plan{Problem: p, Limit: limit}, options, variations)
	if err != nil {
		return nil, nil, err
	}
	// The time goes half to the best plans, and half to the hedge.
	first, deadline := options, t.deadline
	if first.Explain, first.Baseline = false, true; options.TimeLimit > 0 {
		first.TimeLimit, t.deadline = max(1, options.TimeLimit/time.Duration(2*len(t.variants))), began.Add(options.TimeLimit/2)
	}
	stated, err := t.Target(ctx, p, limit, first)
	if err == nil {
		_, err = t.run(ctx, stated)
	}
	if t.deadline = deadline; err != nil {
		return stated, nil, err
	}
	hedged, err := t.hedge(ctx, stated)
	if err != nil {
		return stated, nil, err
	}
	if hedged.Elapsed = time.Since(began); hedged.Hedge != nil {
		hedged.Hedge.over = slices.Clone(variations)
	}
	return hedged, t.sumUp(hedged), nil
}

// searches reports whether the method of that name seeks the best plan, and does not just follow a rule.
func searches(method string) bool {
	return slices.Contains([]string{Best().Name, Exact().Name, Greedy().Name}, method)
}

// hedge searches again if the hedged plan raises the best gain of the scenario that it is weakest in.
func (t *trial) hedge(ctx context.Context, stated *Plan) (hedged *Plan, err error) {
	for _, v := range t.variants {
		v.unhedged = v.Gain
	}
	starts := [][]Pair{stated.Pairs()}
	if stated.SimpleRule != nil {
		starts = append(starts, stated.SimpleRule.Pairs())
	}
	found := hedgeFound{targets: stated.Pairs(), upper: math.Inf(1)}
	for round := 1; ; round++ {
		if len(t.shared()) > 0 {
			if found, err = t.searchHedge(ctx, starts); err != nil {
				return nil, err
			}
		}
		options := t.options
		options.Method, options.Baseline, options.Certify, options.TimeLimit = GivenPairs("given", found.targets), true, false, t.timeLeft()
		options.Method.Name = stated.Method
		if hedged, err = t.Target(ctx, stated.Problem, t.limit, options); err != nil {
			return nil, err
		}
		if err := t.judge(ctx, hedged); err != nil {
			return nil, err
		}
		share, _ := t.lowestShares()
		if starts = [][]Pair{found.targets}; !found.exact || round == tuning.HedgeRounds || share >= found.share-t.tolerance() {
			break
		}
	}
	hedged.Evaluations, hedged.Solves = hedged.Evaluations+stated.Evaluations+found.evaluations, hedged.Solves+stated.Solves+found.solves
	hedged.certify(stated.upperBound(), -1)
	for _, note := range slices.Concat(stated.Notes, found.notes) {
		if note.Code == "time-limit" || note.Code == "too-many-plans" || note.Code == "too-uncertain" {
			t.variants[0].note(note)
			hedged.Notes = message.Once(append(hedged.Notes, note))
		}
	}
	if len(t.shared()) == 0 {
		t.variants[0].note(message.New("nothing-to-hedge", "no plan gains in any scenario, so there is nothing to hedge"))
		return hedged, nil
	}
	if !slices.ContainsFunc(t.variants[1:], func(v *variant) bool { return v.omitted || !v.unfit && v.gains() }) {
		t.variants[0].note(message.New("nothing-to-hedge", "no other scenario has a best gain to take a share of, so {hedge} changes nothing").Try("add {vary=usual}"))
	}
	h := &Hedging{UnhedgedGain: stated.gain()}
	h.Share, h.UnhedgedShare = t.lowestShares()
	if upper := found.upper; !math.IsInf(upper, 1) {
		if slices.ContainsFunc(t.shared(), func(v *variant) bool { return v.Proved }) {
			upper = min(upper, 1)
		}
		h.Bound = new(max(upper, h.Share))
	}
	sure := found.exact && h.Share <= found.lower+2*t.tolerance()
	for _, v := range t.variants {
		sure = sure && !v.omitted && (v.Contagion || v.unfit || v.Proved)
	}
	if hedged.Hedge, hedged.sure = h, math.Inf(-1); sure {
		hedged.sure = h.Share + t.tolerance()
	}
	hedged.certify(math.Inf(1), -1)
	return hedged, nil
}

// timeLeft is the time limit for the next part of the work, or 0 if there is none.
func (t *trial) timeLeft() time.Duration {
	if t.deadline.IsZero() {
		return 0
	}
	return max(1, time.Until(t.deadline))
}

// shared lists the scenarios that have a share.
func (t *trial) shared() []*variant {
	return slices.DeleteFunc(slices.Clone(t.variants), func(v *variant) bool { return v.omitted || v.unfit || !v.gains() })
}

// lowestShares are those of the plan that was judged last and of the unhedged one, beside the best gains as they now are.
func (t *trial) lowestShares() (judged, unhedged float64) {
	judged, unhedged = math.Inf(1), math.Inf(1)
	for _, v := range t.shared() {
		judged, unhedged = min(judged, v.Gain / *v.BestGain), min(unhedged, v.unhedged / *v.BestGain)
	}
	return judged, unhedged
}

// tolerance is that of a proof, as a share of the smallest best gain.
func (t *trial) tolerance() float64 {
	const coarsest = 1e-4
	smallest := 1.0
	for _, v := range t.shared() {
		smallest = min(smallest, *v.BestGain)
	}
	return min(coarsest, bound.Tolerance/smallest)
}

// hedgeFound is the end of one search, in shares.
type hedgeFound struct {
	targets      []Pair
	share        float64
	lower, upper float64 // on this plan against any reply, and on every plan
	exact        bool    // no share came from a sample

	evaluations, solves int
	notes               []*Note
}

// searchHedge runs the method on the least of the shares, from some plans and the best of each scenario.
func (t *trial) searchHedge(ctx context.Context, starts [][]Pair) (found hedgeFound, err error) {
	p, options := t.variants[0].problem, t.options
	q, within, err := p.question(t.limit)
	if err != nil {
		return found, err
	}
	for _, v := range t.shared() {
		own, _, err := v.problem.question(t.limit)
		if err != nil {
			return found, err
		}
		q.Hedge = append(q.Hedge, problem.Case{Question: own, Offset: own.Stated(v.before), Scale: 1 / *v.BestGain})
		starts = append(starts, v.Best)
	}
	options.TimeLimit = t.timeLeft()
	forJob := options.forJob(nil)
	forJob.Prepared = t.prepare(q.Model)
	for _, start := range starts {
		q.Starts = append(q.Starts, p.network().Possible(unnamed(start)))
	}
	job, err := plan.Start(ctx, q, within, forJob)
	if err != nil {
		return found, err
	}
	stopped := options.Method.Choose(ctx, &Planner{job: job, problem: p, limit: t.limit, method: options.Method.Name})
	if found.lower, err = job.Conclude(ctx, stopped, true, false); err != nil {
		return found, cmp.Or(ctx.Err(), err)
	}
	for _, move := range job.Plan() {
		found.targets = append(found.targets, job.People(move))
	}
	found.share, found.exact = job.State.Value(), job.Evaluator.Samples() == 0
	found.upper, _ = job.Bounds(found.share)
	found.evaluations, found.solves, found.notes = job.Evaluations, job.Solves(), job.SearchNotes()
	return found, nil
}
