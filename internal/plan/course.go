package plan

import (
	"cmp"
	"context"

	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Course gives the expected opinions and mean after the first so many moves of a plan, and a reply to them. The
// lengths that it is asked for must rise.
type Course func(ctx context.Context, length int, reply []int) (opinions []float64, mean float64, err error)

// Follow returns the course of the moves on some people. It searches for nothing.
func Follow(ctx context.Context, q *problem.Question, people []lever.Pair, options Options) (Course, error) {
	j, err := open(ctx, q, search.Limit{Amount: float64(len(people))}, options)
	if err != nil {
		return nil, err
	}
	moves, err := j.MovesOn(j.Moves, people, nil)
	return func(ctx context.Context, length int, reply []int) ([]float64, float64, error) {
		if made := len(j.Plan()); made < length {
			if err := cmp.Or(j.State.Expect(ctx, moves[made:]), j.Add(ctx, moves[made:length]...)); err != nil {
				return nil, 0, err
			}
		}
		return j.State.Expected(ctx, reply)
	}, err
}
