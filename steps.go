package netsway

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/plan"
)

// Step is the outcome of the first few targets of a plan, in the terms of the question.
type Step struct {
	Length int     // how many targets
	Value  float64 // the objective: [Score.Before] and those targets' [Link.ObjectiveGain]
	// Opinions are each node's, after the Reply. Where anything is left to chance they are expectations,
	// and so is Mean, which is that of those who remain.
	Opinions []float64
	Mean     float64

	Reply     []int // the worst that was found to these targets
	Estimated bool  // see [Link.Estimated]
}

// Steps yields the steps of the given lengths, or of all from 0 if that is nil, shortest first. Unlike
// [Trace] it allows for refusals and the reply. It searches for nothing.
func (p *Plan) Steps(ctx context.Context, options Options, lengths []int) iter.Seq2[Step, error] {
	steps := []Step{{Value: p.Objective.Before}}
	if p.Reply != nil {
		steps[0].Reply = p.Reply.TargetsBefore
	}
	for i, target := range p.Targets {
		steps = append(steps, Step{Length: i + 1, Value: steps[i].Value + target.ObjectiveGain, Estimated: target.Estimated})
		if i < len(p.replies) {
			steps[i+1].Reply = p.replies[i]
		}
	}
	steps[len(p.Targets)].Value = p.Objective.Value
	steps = slices.DeleteFunc(steps, func(step Step) bool { return lengths != nil && !slices.Contains(lengths, step.Length) })
	return func(yield func(Step, error) bool) {
		if err := p.follow(ctx, options, steps, yield); err != nil {
			yield(Step{}, err)
		}
	}
}

// follow yields some steps with their opinions.
func (p *Plan) follow(ctx context.Context, options Options, steps []Step, yield func(Step, error) bool) error {
	q, _, err := p.Problem.question(Links(len(p.Targets)))
	if err := cmp.Or(err, p.Problem.checkPairs(p.Pairs())); err != nil || len(steps) == 0 {
		return err
	}
	q = q.OfMean()
	q.Reply = p.Problem.Reply
	after, err := plan.Follow(ctx, q, unnamed(p.Pairs()), options.forJob(p.Pairs()))
	if err != nil {
		return err
	}
	for _, step := range steps {
		x, mean, err := after(ctx, step.Length, step.Reply)
		if step.Opinions, step.Mean = signed(x, q.Side), q.Side*mean+0; p.Objective.Name.kind().IsMean {
			step.Mean = step.Value // which may come from a larger sample
		}
		if err != nil || !yield(step, nil) {
			return err
		}
	}
	return nil
}

// Trace yields everyone's opinion with none of the targets linked, then with the first, the first two,
// and so on, as if all accept and nobody replies. After an error it yields nothing more.
func Trace(ctx context.Context, problem *Problem, targets []int, options Options) iter.Seq2[[]float64, error] {
	links := list.Map(targets, func(v int) Link { return Link{Node: v, To: v} })
	return (&Plan{Problem: problem, Targets: links}).Trace(ctx, options)
}

// Trace is the function [Trace] for the plan's own targets, which may be pairs.
func (p *Plan) Trace(ctx context.Context, options Options) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		if err := cmp.Or(options.check(), p.Problem.checkFields()); err != nil {
			yield(nil, err)
			return
		}
		assured := *p.Problem
		assured.Reply, assured.Accepts = 0, nil
		(&Plan{Problem: &assured, Targets: p.Targets}).Steps(ctx, options, nil)(func(step Step, err error) bool { return yield(step.Opinions, err) })
	}
}
