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
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Stepwise runs a method that adds move by move. It fills the plan at the time limit, and under a goal
// goes on until the other side's reply leaves the goal met.
func (j *Job) Stepwise(ctx context.Context, method func(*Job, context.Context) error) error {
	for {
		err := j.inTime(ctx, func(ctx context.Context) error { return method(j, ctx) })
		if errors.Is(err, search.ErrOutOfTime) {
			return cmp.Or(j.hurry(ctx), err)
		}
		if err != nil || j.answers == nil || !j.Reached() {
			return err
		}
		if _, err := j.learnReply(ctx, j.Plan(), false); err != nil || j.Reached() {
			return err
		}
	}
}

// ByGreedy adds the move of largest gain, again and again.
func (j *Job) ByGreedy(ctx context.Context) error {
	if j.answers != nil && len(j.Plan()) == 0 {
		if err := j.anticipate(ctx); failed(err) {
			return err
		}
	}
	return j.Greedy(ctx, eval.Query{})
}

// hurry fills a plan that the time limit cut short, from the gains that are known already.
func (j *Job) hurry(ctx context.Context) error {
	defer func(deadline time.Time) { j.Deadline = deadline }(j.Deadline)
	j.Deadline = time.Time{}
	goal, unknown, least := j.Limit.Kind == search.Goal, j.Gains() == lever.Unknown, 0.0
	if j.Limit.Full {
		least = math.Inf(-1)
	}
	// Judging moves one by one is what took the time, so they go by their scores. Under a goal they
	// come in doubling batches, and not at all where any number of them might fall short.
	for batch := 1; !j.Done() && (!goal || !unknown); batch *= 2 {
		if !goal {
			batch = min(j.wanted(), tuning.ListedMoves)
		}
		moves, err := j.Likeliest(ctx, batch, least)
		if err == nil && len(moves) > 0 {
			err = j.hasten(ctx, slices.Concat(j.Plan(), moves))
		}
		if err != nil {
			return err
		} else if len(moves) == 0 || !goal {
			break
		}
	}
	if unknown && j.Limit.Obeys(j.Plan()) {
		return nil
	}
	return j.Greedy(ctx, eval.Query{Hurry: true})
}

// adopt makes the moves the plan, in greedy's order. With an error the old plan stands.
func (j *Job) adopt(ctx context.Context, moves []int) error {
	j.report(message.New("ordering", "ordering the targets"), 0, 0)
	ordered, err := j.Apart().Ordered(ctx, moves)
	if err == nil && j.Limit.Full { // a plan of k links has k, even if the last add nothing
		err = ordered.Greedy(ctx, eval.Query{})
	}
	if err == nil {
		j.Hold(ordered.State)
	}
	return err
}
