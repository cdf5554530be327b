// Package search makes and improves plans: the draft, greedy, swaps, and the limit with its quotas.
package search

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// ErrOutOfTime ends a method at the time limit. Its plan so far stands.
var ErrOutOfTime = errors.New("the time limit has passed")

// Tally is what the drafts of one method have in common.
type Tally struct {
	Evaluations int       // candidates whose gain was looked at
	Slack       float64   // the most that one greedy step may have missed
	Deadline    time.Time // zero if there is none
	Added       func(length int)
}

// Expired reports whether the deadline has passed.
func (t *Tally) Expired() bool { return !t.Deadline.IsZero() && time.Now().After(t.Deadline) }

// Plan is some moves, and the value that they reach.
type Plan struct {
	Moves []int
	Value float64
}

// Draft is a plan in the making: a state, and the limit that it must keep to.
type Draft struct {
	*Tally
	Evaluator eval.Evaluator
	Moves     lever.Lever
	Limit     Limit
	State     eval.State

	openings *openings
}

// Hold makes the state's plan the draft's own. All else is derived from the state, so a
// move that fails spends nothing.
func (d *Draft) Hold(state eval.State) {
	d.State, d.openings = state, d.Limit.openings(state.Plan())
}

// With returns a draft of another state, under another limit.
func (d Draft) With(limit Limit, state eval.State) *Draft {
	d.Limit = limit
	d.Hold(state)
	return &d
}

// Apart returns a copy that counts on its own, and has no deadline.
func (d Draft) Apart() *Draft {
	d.Tally = new(Tally)
	return &d
}

// Fresh returns a draft with no move.
func (d *Draft) Fresh() *Draft { return d.With(d.Limit, d.Evaluator.Start()) }

// Clone returns an independent copy.
func (d *Draft) Clone() *Draft { return d.With(d.Limit, d.State.Clone()) }

// Plan returns the moves in order. The caller must not change it.
func (d *Draft) Plan() []int { return d.State.Plan() }

// Snapshot returns the plan as it stands.
func (d *Draft) Snapshot() Plan { return Plan{slices.Clone(d.Plan()), d.State.Value()} }

// Spent returns the cost of the plan.
func (d *Draft) Spent() float64 { return d.Limit.Spent(d.Plan()) }

// Has reports whether the plan has the move.
func (d *Draft) Has(move int) bool { return d.openings.taken[move] }

// Can reports whether the move is free, fits, and leaves the quotas within reach.
func (d *Draft) Can(move int) bool {
	return d.Moves.Free(move) && d.openings.allows(move) && !d.openings.taken[move]
}

// Reached reports whether the limit is a goal, and the plan reaches it.
func (d *Draft) Reached() bool { return d.Limit.Kind == Goal && d.State.Value() >= d.Limit.Goal }

// Done reports whether the limit is reached, or no move can be added.
func (d *Draft) Done() bool {
	if d.Reached() && d.openings.owed == 0 || d.Room() == 0 {
		return true
	}
	if d.Limit.pairs != nil {
		// The few pairs that quotas leave may be anywhere among very many.
		people := d.openings.withRoom(tuning.RoomyPeople)
		for _, u := range people {
			if slices.ContainsFunc(people, func(v int) bool {
				move, _ := d.Moves.Move(u, v, d.Has)
				return move >= 0 && d.Can(move)
			}) {
				return false
			}
		}
		if len(people) < tuning.RoomyPeople {
			return true
		}
	}
	tried := 0
	for move := range d.Moves.Moves() {
		if tried++; d.Can(move) || d.Limit.Ends != nil && tried > tuning.CountedPairs {
			return false
		}
	}
	return true
}

// Room is the most moves that may still be added.
func (d *Draft) Room() int {
	if d.Limit.Cost != nil {
		return d.Moves.Count()
	}
	return int(math.Max(0, math.Min(d.openings.room, float64(d.Moves.Count()+len(d.Plan())))))
}

// Add makes the moves, which the caller has found to be allowed.
func (d *Draft) Add(ctx context.Context, moves ...int) error {
	err := d.State.Add(ctx, moves...)
	d.Hold(d.State)
	if d.Added != nil {
		d.Added(len(d.Plan()))
	}
	return err
}

// Without returns a new draft that lacks one of the moves.
func (d *Draft) Without(ctx context.Context, move int) (*Draft, error) {
	state, err := d.State.Without(ctx, move)
	if err != nil {
		return nil, err
	}
	return d.With(d.Limit, state), nil
}

// Best answers a query among the moves that can be added, by gain per cost.
func (d *Draft) Best(ctx context.Context, q eval.Query) (eval.Choice, error) {
	q.Cost = d.Limit.Cost
	return d.Largest(ctx, q)
}

// Likeliest returns up to so many of the moves that could be added in their order, by their estimated
// gains alone, which must be above some least.
func (d *Draft) Likeliest(ctx context.Context, count int, least float64) ([]int, error) {
	moves, err := d.State.Likeliest(ctx, eval.Query{Allowed: d.Can, Cost: d.Limit.Cost, Ahead: count, Above: least})
	return d.Fitting(slices.Values(moves)), err
}

// Largest is [Draft.Best] by gain alone, unless the query has costs.
func (d *Draft) Largest(ctx context.Context, q eval.Query) (eval.Choice, error) {
	if d.Expired() {
		return eval.Choice{Node: -1}, ErrOutOfTime
	}
	if also := q.Allowed; also == nil {
		q.Allowed = d.Can
	} else {
		q.Allowed = func(move int) bool { return also(move) && d.Can(move) }
	}
	if d.Limit.classes != nil {
		q.HasRoom = d.openings.hasRoom
	}
	d.Evaluations += d.candidates(q.Among)
	choice, err := d.State.Best(ctx, q)
	if err != nil {
		return eval.Choice{Node: -1}, err
	}
	d.Slack = max(d.Slack, choice.Slack)
	return choice, nil
}

// candidates counts the moves that a query chooses among, as the paper counts evaluations.
func (d *Draft) candidates(among []int) (count int) {
	if among == nil && (d.Limit.Kind != Budget || d.Limit.Cost == nil || d.Limit.Ends != nil) {
		return d.Moves.Count() - len(d.Plan())
	}
	for _, move := range among {
		if d.Can(move) {
			count++
		}
	}
	if among != nil {
		return count
	}
	for move := range d.Moves.Moves() {
		if d.Limit.Cost[move] <= d.openings.room {
			count++
		}
	}
	for _, move := range d.Plan() {
		if d.Moves.Free(move) && d.Limit.Cost[move] <= d.openings.room {
			count--
		}
	}
	return count
}
