package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/tuning"
)

// screen is one certain realization that stands in for the many of a plan. Moves are first judged there,
// and only the best of them in all.
type screen struct {
	applies bool
	changes []outcome.Change
	before  values
}

func (c *selection) newScreen(ctx context.Context) (s *screen, err error) {
	e, s := c.g.parts[0], new(screen)
	r := e.changes(c.plan)
	quick := e.Entries() <= tuning.ThoroughEntries && e.isExact(r)
	if len(r.uncertain) > 1 && !quick && !e.standsIn && c.g.question.Copies <= 1 && !e.sharesChances() {
		s.changes, s.applies, err = e.standIn(ctx, r)
	}
	return s, err
}

func (c *selection) screenAll(ctx context.Context, batch []*contender) error {
	e, s := c.g.parts[0], c.screen
	var plans []randomChanges
	for _, move := range batch {
		plans = append(plans, randomChanges{certain: append(slices.Clip(s.changes), e.moves.Change(move.Item))})
	}
	if s.before.cases == nil {
		plans = append(plans, randomChanges{certain: s.changes})
	}
	found, err := e.expect(ctx, len(plans), func(i int) randomChanges { return plans[i] })
	if err != nil {
		return err
	} else if s.before.cases == nil {
		s.before = found[len(batch)]
	}
	for i, move := range batch {
		gain := c.lowest.gainOver(s.before, found[i], e.acceptance(move.Item), math.Inf(1))
		move.highest, move.screened = gain/c.cost(move.Item), true
		c.remember(move, gain)
	}
	return nil
}
