package plan

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Conclude finishes the work on a plan that a method has left, with any error that stopped it. It finds
// the reply, a bound if certify is set, and the plans to compare with if compare is. It returns a value
// that no reply takes the plan below.
func (j *Job) Conclude(ctx context.Context, stopped error, certify, compare bool) (lower float64, err error) {
	if failed(stopped) {
		return 0, stopped
	} else if stopped != nil {
		j.noteTimeLimit()
	}
	// The search for a way to meet very many quotas may give up on the way.
	if broken := j.Limit.Broken(j.Plan()); j.BuiltIn && broken >= 0 {
		return 0, message.New("quota-unmet", "no plan was found within %s and the other quotas that has %s", describe(j.Question, j.stated), j.Limit.Rows[broken].Name).
			Try("raise the limit, loosen {at-least} or {at-most}, or try {method=exact}")
	}
	// From here on it is parts of the answer that are given up, and not steps of a search.
	j.late = j.Expired()
	j.Deadline, j.options.Deadline, j.Added, j.exact = time.Time{}, time.Time{}, nil, j.exact && !j.late
	if err := j.secureGoal(ctx); err != nil {
		return 0, err
	}
	if lower, err = j.answerInTime(ctx); err == nil && certify && !j.bounded() {
		err = j.IfTime(ctx, theBound, func(ctx context.Context) error { return j.Prove(ctx, bound.ByPlanes) })
	}
	if err != nil {
		return 0, err
	}
	defer func(kept proof) { j.proof = kept }(j.proof) // replies to other plans take nothing from it
	if compare {
		err = j.IfTime(ctx, TheComparisons, j.prepareComparisons)
	}
	if err != nil || j.answers == nil {
		return lower, err
	}
	return lower, j.IfTime(ctx, "the reply to each step", func(ctx context.Context) error { return j.learnReplies(ctx, eval.Prefixes(j.Plan())...) })
}

// answerInTime learns the reply to the plan. One that is hurried would flatter the plan, so that comes last.
func (j *Job) answerInTime(ctx context.Context) (lower float64, err error) {
	err = j.inTime(ctx, func(ctx context.Context) (err error) {
		lower, err = j.answerPlan(ctx, !j.options.Bare && !j.late)
		return err
	})
	if !errors.Is(err, search.ErrOutOfTime) {
		return lower, err
	}
	j.Note(message.New("time-limit", "the search for the other side's reply was stopped at the time limit, so a worse one may exist").Try("raise {time-limit} to finish"))
	j.options.Deadline, j.exact = j.ends, false
	return j.answerPlan(ctx, false)
}

// Interrupt is [Job.Conclude] for a search that was cancelled, with a bound that takes no search.
func (j *Job) Interrupt(ctx context.Context) (lower float64, err error) {
	j.Deadline, j.options.Deadline, j.Added, j.exact, j.ends = time.Time{}, time.Now(), nil, false, time.Time{}
	if lower, err = j.answerPlan(ctx, false); err == nil && !j.bounded() {
		err = j.Prove(ctx, bound.Quickly)
	}
	return lower, err
}

// answerPlan learns the reply to the plan itself. An optimum stays one unless that reply is worse than was thought.
func (j *Job) answerPlan(ctx context.Context, thorough bool) (lower float64, err error) {
	if j.answers == nil {
		return math.Inf(1), nil
	}
	optimum, promised := j.proof.optimum, j.State.Value()
	answer, err := j.learnReply(ctx, j.Plan(), thorough)
	if j.State.Value() >= promised-j.Evaluator.Traits().Noise {
		j.proof.optimum = optimum
	}
	return answer.lower, err
}

// secureGoal goes on with a plan that reaches its goal on the search's sample, but not on the
// one that it is judged by.
func (j *Job) secureGoal(ctx context.Context) error {
	if !j.BuiltIn || j.Evaluator.Samples() == 0 || !j.Reached() {
		return nil
	}
	for range tuning.GoalTries {
		judged, err := j.Evaluator.Outcome(ctx, j.Plan(), j.State, eval.Detail{Rough: true})
		if err != nil || judged.Value >= j.Limit.Goal {
			return err
		}
		limit := j.Limit
		limit.Goal = j.State.Value() + j.Limit.Goal - judged.Value
		further := j.With(limit, j.State.Clone())
		if err := further.Greedy(ctx, eval.Query{}); err != nil {
			return err
		}
		j.Hold(further.State)
	}
	return nil
}

// Outcome describes the job's own plan, or another one.
func (j *Job) Outcome(ctx context.Context, plan []int, detail eval.Detail) (*eval.Outcome, error) {
	var held eval.State
	if len(plan) > 0 && slices.Equal(plan, j.Plan()) {
		held = j.State
	}
	o, err := j.latest.Outcome(ctx, plan, held, detail)
	for i := 0; err == nil && j.answers != nil && i < len(o.Steps); i++ {
		o.Steps[i].Estimated = o.Steps[i].Estimated || j.isUnanswered(plan[:i+1])
	}
	return o, err
}

// OwnOutcome describes the job's own plan with its steps. Those that there is no time for share the gain equally.
func (j *Job) OwnOutcome(ctx context.Context, before *eval.Outcome) (o *eval.Outcome, err error) {
	detail := eval.Detail{Before: before, Steps: true, IfTime: func(steps func(context.Context) error) error {
		return j.giveUp("each target's own gain", j.inTime(ctx, steps))
	}}
	describe := func(ctx context.Context) (err error) {
		o, err = j.Outcome(ctx, j.Plan(), detail)
		return err
	}
	if j.Evaluator.Samples() == 0 {
		err = describe(ctx)
	} else if err = j.inTime(ctx, describe); errors.Is(err, search.ErrOutOfTime) {
		err = cmp.Or(j.giveUp("a full sample of who accepts", err), j.hasten(ctx, j.Plan()), describe(ctx))
	}
	if count := float64(len(j.Plan())); err == nil && o.Steps == nil {
		share := eval.Step{Gain: (o.Mean - before.Mean) / count, ValueGain: (o.Value - before.Value) / count, Estimated: true}
		if o.Reply != nil {
			share.Reply = o.Reply.Nodes
		}
		o.Steps = slices.Repeat([]eval.Step{share}, len(j.Plan()))
	}
	return o, err
}

// figures is [eval.Evaluator.Figures], which also marks the plans that the other side has not answered.
func (j *Job) figures(ctx context.Context, plans [][]int, values []float64) ([]eval.Figure, error) {
	figures, err := j.latest.Figures(ctx, plans, values)
	for i := 0; err == nil && i < len(plans); i++ {
		figures[i].Estimated = figures[i].Estimated || j.isUnanswered(plans[i])
	}
	return figures, err
}

// Bounds returns what has been proved, given the plan's confirmed value: an upper bound on the plans within
// its limit, or +Inf, and a cost below which no plan reaches a goal.
func (j *Job) Bounds(value float64) (upper, cheapest float64) {
	switch {
	case !j.bounded() || !j.Limit.Obeys(j.Plan()) && j.proof.upper <= value:
		upper = math.Inf(1)
	case j.proof.optimum != nil && problem.SameSet(j.proof.optimum, j.Plan()) && j.Gains() == lever.Unknown:
		upper = value // every plan was tried
	case j.Hedge != nil:
		upper = j.proof.upper
	case j.Objective.Down:
		upper = min(j.proof.upper, -j.Objective.Low)
	default:
		upper = min(j.proof.upper, j.Objective.High)
	}
	return upper, j.proof.cheapest
}
