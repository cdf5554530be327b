package netsway

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/problem"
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
	return func(yield func(Step, error) bool) {
		var wanted []int
		for length := range steps {
			if lengths == nil || slices.Contains(lengths, length) {
				wanted = append(wanted, length)
			}
		}
		err := p.Problem.course(ctx, p.people(), wanted, func(length int) []int { return steps[length].Reply }, options, func(x []float64, mean float64) bool {
			step := steps[wanted[0]]
			if step.Opinions, step.Mean, wanted = x, mean, wanted[1:]; p.Objective.Name.kind().IsMean {
				step.Mean = step.Value // which may come from a larger sample
			}
			return yield(step, nil)
		})
		if err != nil {
			yield(Step{}, err)
		}
	}
}

// Trace yields everyone's opinion with none of the targets linked, then with the first, the first two,
// and so on, as if all accept and nobody replies. After an error it yields nothing more.
func Trace(ctx context.Context, problem *Problem, targets []int, options Options) iter.Seq2[[]float64, error] {
	return problem.trace(ctx, peopleOf(targets), options)
}

// Trace is the function [Trace] for the plan's own targets, which may be pairs.
func (p *Plan) Trace(ctx context.Context, options Options) iter.Seq2[[]float64, error] {
	return p.Problem.trace(ctx, p.people(), options)
}

func (p *Problem) trace(ctx context.Context, people []problem.Pair, options Options) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		lengths, err := make([]int, len(people)+1), cmp.Or(options.check(), p.checkFields())
		for i := range lengths {
			lengths[i] = i
		}
		if err == nil {
			assured := *p
			assured.Reply, assured.Accepts = 0, nil
			err = assured.course(ctx, people, lengths, func(int) []int { return nil }, options, func(x []float64, _ float64) bool { return yield(x, nil) })
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// course is [plan.Course], in true signs.
func (p *Problem) course(ctx context.Context, people []problem.Pair, lengths []int, reply func(length int) []int, options Options,
	see func(opinions []float64, mean float64) bool,
) error {
	q, _, err := p.question(Links(len(people)))
	if err := cmp.Or(err, p.checkPeople(people)); err != nil || len(lengths) == 0 {
		return err
	}
	q = q.OfMean()
	q.Reply = p.Reply
	return plan.Course(ctx, q, people, lengths, reply, options.forJob(people), func(x []float64, mean float64) bool {
		return see(signed(x, q.Side), q.Side*mean+0)
	})
}
