package plan

import (
	"context"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// answer is what the other side's search made of one plan.
type answer struct {
	lower    float64 // no reply takes the plan below this; −Inf if that is not known
	thorough bool    // such a bound was looked for
}

// learnReply lets the other side answer a plan. A plan whose own reply is known is judged truly. The
// job keeps its own plan, with the value that it now has.
func (j *Job) learnReply(ctx context.Context, plan []int, thorough bool) (answer, error) {
	key, hurried := eval.Key(plan), false
	found := answer{thorough: thorough || j.isThorough()}
	if known, asked := j.answers[key]; asked && (known.thorough || !found.thorough) {
		return known, j.faceReplies(ctx)
	}
	j.report(message.New("replying", "finding the other side's reply"), len(j.answers), 0)
	method := (*Job).ByBest
	if j.exact && found.thorough {
		method = (*Job).ByExact
	}
	next, lower, err := j.latest.Answer(ctx, plan, func(q *problem.Question, links int) ([]int, float64, error) {
		theirs, err := j.aside(ctx, q, search.Limit{Amount: float64(links)}, !found.thorough, method)
		if failed(err) {
			return nil, 0, err
		}
		j.Evaluations, hurried = j.Evaluations+theirs.Evaluations, hurried || err != nil
		return theirs.Plan(), theirs.proof.upper, nil
	})
	if err != nil {
		return found, err
	}
	if j.latest, found.lower = next, lower; !hurried {
		j.answers[key] = found
	}
	return found, j.faceReplies(ctx)
}

// learnReplies learns those to some side plans, if that is quick.
func (j *Job) learnReplies(ctx context.Context, plans ...[]int) (err error) {
	for i := 0; err == nil && j.answers != nil && j.isThorough() && !j.late && len(j.Plan()) <= tuning.RepliedPrefixes && i < len(plans); i++ {
		_, err = j.learnReply(ctx, plans[i], false)
	}
	return err
}

// isUnanswered reports whether the value of a plan is against the replies to other plans, and so may be too high.
func (w *work) isUnanswered(plan []int) bool {
	_, answered := w.answers[eval.Key(plan)]
	return w.answers != nil && !answered
}

// faceReplies moves the draft to the evaluator that knows every reply so far.
func (j *Job) faceReplies(ctx context.Context) error {
	if j.Evaluator == j.latest {
		return nil
	}
	draft, err := j.holding(ctx, j.Plan())
	if err == nil {
		*j.Draft, j.proof.optimum = *draft, nil
	}
	return err
}

// planUnaware finds the plan for the question without its reply, or else without its horizon.
func (j *Job) planUnaware(ctx context.Context) error {
	if j.unaware != nil {
		return nil
	}
	q := *j.Question
	if q.Reply == 0 && q.Hedge == nil {
		q.Horizon = 0
	}
	q.Reply, q.Hedge = 0, nil
	unaware, err := j.aside(ctx, &q, j.stated, true, func(unaware *Job, ctx context.Context) error {
		if most, err := unaware.Reachable(ctx); err != nil || most < j.Limit.Goal {
			return err
		} else if j.Searched {
			return unaware.ByBest(ctx)
		}
		return unaware.Stepwise(ctx, (*Job).ByGreedy)
	})
	if failed(err) {
		return err
	}
	j.unaware = append([]int{}, unaware.Plan()...)
	return nil
}

// anticipate learns the reply to the plan that expects none.
func (j *Job) anticipate(ctx context.Context) error {
	if err := j.planUnaware(ctx); err != nil {
		return err
	}
	_, err := j.learnReply(ctx, j.unaware, false)
	return err
}
