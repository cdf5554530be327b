package plan

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
)

// timeLimit is what a job's drafts share of it. A search looks at the clock between its steps. A step that
// runs on past the limit is stopped, and so is all that a whole plan with its value can do without.
type timeLimit struct {
	ends    time.Time // zero if there is none
	solved  time.Time // when the first solve was done
	givenUp []string
}

// overtime returns a context that ends a little after the time limit, or after now if that has passed.
func (j *Job) overtime(ctx context.Context) (context.Context, context.CancelFunc) {
	if j.ends.IsZero() {
		return context.WithCancel(ctx)
	}
	left := time.Until(j.ends)
	if j.isThorough() {
		return context.WithTimeout(ctx, max(0, left+tuning.ThoroughOvertime)+tuning.Overtime)
	}
	return context.WithTimeout(ctx, min(max(0, left)+tuning.Overtime, max(left, time.Until(j.solved))+tuning.LastOvertime))
}

// inTime does some work, and returns [search.ErrOutOfTime] if that had to be stopped.
func (j *Job) inTime(ctx context.Context, do func(context.Context) error) error {
	timed, cancel := j.overtime(ctx)
	defer cancel()
	return whyStopped(ctx, do(timed))
}

// IfTime works out a part of the answer, unless the time limit leaves no time for it or for an earlier one.
func (j *Job) IfTime(ctx context.Context, part string, do func(context.Context) error) error {
	if len(j.givenUp) > 0 {
		return j.giveUp(part, search.ErrOutOfTime)
	}
	return j.giveUp(part, j.inTime(ctx, do))
}

func (j *Job) giveUp(part string, err error) error {
	if !errors.Is(err, search.ErrOutOfTime) {
		return err
	}
	if !slices.Contains(j.givenUp, part) {
		j.givenUp = append(j.givenUp, part)
	}
	return nil
}

// The parts that are given up in more than one place.
const (
	theBound       = "the bound"
	TheComparisons = "the plans to compare with"
)

// hasten makes the moves the plan, by the quickest route, and has all later expectations taken from a few draws.
func (j *Job) hasten(ctx context.Context, plan []int) error {
	state, err := j.Evaluator.Hastily(ctx, plan)
	if err == nil {
		j.Hold(state)
	}
	return err
}

// concludeInHaste fills the plan at the time limit, and gives it a bound that takes no search.
func (j *Job) concludeInHaste(ctx context.Context) error {
	if err := j.hurry(ctx); err != nil {
		return err
	}
	return cmp.Or(j.IfTime(ctx, theBound, func(ctx context.Context) error { return j.Prove(ctx, bound.Quickly) }), search.ErrOutOfTime)
}

// GivenUp returns a note on the parts that there was no time for, if there are any.
func (j *Job) GivenUp() []*message.Message {
	if j.givenUp == nil {
		return nil
	}
	return []*message.Message{message.New("no-time", "the time limit left no time for %s", wording.List(j.givenUp, "or")).Try("raise {time-limit}")}
}
