package netsway

import (
	"context"
	"iter"
	"slices"
	"time"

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
// [Plan.Trace] it allows for refusals and the reply. It searches for nothing.
func (p *Plan) Steps(ctx context.Context, options Options, lengths []int) iter.Seq2[Step, error] {
	steps := []Step{{Value: p.Objective.Before, Mean: p.MeanBefore}}
	if p.Reply != nil {
		steps[0].Reply = p.Reply.TargetsBefore
	}
	for i, target := range p.Targets {
		last := steps[i]
		steps = append(steps, Step{
			Length: i + 1, Value: last.Value + target.ObjectiveGain, Mean: last.Mean + target.Gain,
			Estimated: target.Estimated,
		})
		if i < len(p.replies) {
			steps[i+1].Reply = p.replies[i]
		}
	}
	steps[len(p.Targets)].Value = p.Objective.Value
	wanted := slices.DeleteFunc(slices.Clone(steps), func(s Step) bool { return lengths != nil && !slices.Contains(lengths, s.Length) })
	return func(yield func(Step, error) bool) {
		for step, err := range p.withOpinions(ctx, options, steps, wanted) {
			if p.Objective.Name.kind().IsMean {
				step.Mean = step.Value // which may come from a larger sample
			}
			if !yield(step, err) {
				return
			}
		}
	}
}

// withOpinions yields the wanted ones among all the steps.
func (p *Plan) withOpinions(ctx context.Context, options Options, all, wanted []Step) iter.Seq2[Step, error] {
	return func(yield func(Step, error) bool) {
		q, err := p.Problem.question(Links(len(p.Targets)))
		if err != nil {
			yield(Step{}, err)
			return
		}
		if len(wanted) == 0 {
			return
		}
		next := 0
		if q.Accepts == nil && q.Reply == 0 && len(q.Background) == 0 {
			length := 0
			for x, err := range p.Trace(ctx, options) {
				if step := wanted[next]; err != nil || length == step.Length {
					if step.Opinions, next = x, next+1; !yield(step, err) || err != nil || next == len(wanted) {
						return
					}
				}
				length++
			}
			return
		}
		lengths := make([]int, len(wanted))
		for i, step := range wanted {
			lengths[i] = step.Length
		}
		for m, err := range plan.Moments(ctx, q, p.people(), lengths, func(length int) []int { return all[length].Reply }, options.inner(time.Now())) {
			step := wanted[next]
			if step.Opinions, step.Mean, next = signed(m.Opinions, q), q.Side*m.Mean+0, next+1; !yield(step, err) {
				return
			}
		}
	}
}
