package plan

import (
	"cmp"
	"context"

	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// Course calls see with the expected opinions and mean after the first moves on some people, for each of
// some rising lengths, until it returns false. Each length has its own reply, and nothing is searched for.
func Course(ctx context.Context, q *problem.Question, people []problem.Pair, lengths []int, reply func(length int) []int, options Options,
	see func(opinions []float64, mean float64) bool,
) error {
	j, err := open(ctx, q, search.Limit{Amount: float64(len(people))}, options)
	if err != nil {
		return err
	}
	moves, err := j.MovesOn(j.Moves, people, nil)
	for i := 0; err == nil && i < len(lengths); i++ {
		if made := len(j.Plan()); made < lengths[i] {
			if err := cmp.Or(j.State.Expect(ctx, moves[made:]), j.Add(ctx, moves[made:lengths[i]]...)); err != nil {
				return err
			}
		}
		if x, mean, err := j.State.Expected(ctx, reply(lengths[i])); err != nil || !see(x, mean) {
			return err
		}
	}
	return err
}
