package eval

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// On a large network the same moves make the shortlist step after step, and most are hardly touched by
// what the plan has gained since. A score may be far from the gain, but it shows when the gain has
// moved. So a move that was judged before is judged again only if it might now win, as in lazy greedy.
// Where scores are bounds that prove a choice, none is passed over in this way.

// judgement is the gain of a move when it was last judged, and its score at that time.
type judgement struct{ gain, score float64 }

// highest returns what the gain might have risen to, given the score now.
func (j judgement) highest(score float64) float64 {
	scale := 1.0
	if j.score != 0 {
		scale = min(tuning.LazyScale, max(1, math.Abs(j.gain/j.score)))
	}
	return j.gain + tuning.LazyMargin*math.Abs(j.gain) + 2*scale*max(0, score-j.score)
}

// judgingWork is that of judging one more move once its columns are solved, or 0 if every move is to be judged
// anew: where that is cheap, where one move matters much to another, or where the value moves in steps.
func (c *selection) judgingWork(moves int) float64 {
	e := c.g.parts[0]
	if e.hedged || e.apart != nil || e.Objective.DrawBreak > 0 || e.Nodes() < tuning.LazyNodes {
		return 0
	}
	r := e.withAMove(e.changes(c.plan))
	work := e.exactCost(r)
	if !e.isExact(r) {
		work = e.searchCost(r) * float64(searching().powerOfTwo(e.searchCost(r)))
	}
	if work*float64(moves) < tuning.LazyWork {
		return 0
	}
	return work
}

// judgeFew judges all the candidates of a query, or where a sample would be needed those that might win.
func (c *selection) judgeFew(ctx context.Context, moves []int) error {
	e := c.g.parts[0]
	work := c.judgingWork(len(moves))
	if work == 0 || e.isExact(e.withAMove(e.changes(c.plan))) {
		return c.judge(ctx, moves)
	}
	unscored := list.Map(moves, func(move int) ranking.Scored { return ranking.Scored{Item: move, Score: math.NaN()} })
	return c.judgeLazily(ctx, unscored, work)
}

// contender is a move with the highest rank that it may have.
type contender struct {
	ranking.Scored
	highest  float64
	screened bool
}

// judgeLazily judges those of some scored moves that might win. The others count as judged, and as so much
// work each, so that the search goes no further than if they had been.
func (c *selection) judgeLazily(ctx context.Context, moves []ranking.Scored, work float64) (err error) {
	if c.screen == nil {
		if c.screen, err = c.newScreen(ctx); err != nil {
			return err
		}
	}
	open := make([]contender, len(moves))
	for i, move := range moves {
		open[i] = contender{Scored: move, highest: math.Inf(1)}
		if last, judged := c.g.judgements[move.Item]; judged && !math.IsNaN(move.Score) {
			open[i].highest = last.highest(move.Score*c.cost(move.Item)) / c.cost(move.Item)
		}
	}
	for err == nil {
		open = slices.DeleteFunc(open, func(move contender) bool { _, judged := c.judged[move.Item]; return judged })
		slices.SortStableFunc(open, func(a, b contender) int { return cmp.Compare(b.highest, a.highest) })
		batch := c.nextContenders(open)
		if len(batch) == 0 {
			break
		} else if c.screen.applies && !batch[0].screened && (len(open) > 1 || c.Above > 0) {
			err = c.screenAll(ctx, batch)
		} else {
			err = c.judgeAll(ctx, batch)
		}
	}
	if c.Above > 0 {
		work /= 2 // swaps come back to the same plans, which would have been remembered
	}
	for _, move := range open {
		c.judged[move.Item], c.g.parts[0].work = math.NaN(), c.g.parts[0].work+work
	}
	return err
}

// nextContenders returns those to look at together, of some that are in order. There are none if none might win.
func (c *selection) nextContenders(open []contender) (batch []*contender) {
	for i := range open {
		move := &open[i]
		highest, unknown := move.highest, math.IsInf(move.highest, 1)
		if move.screened && c.best.Node >= 0 {
			highest -= tuning.LazyMargin * math.Abs(highest) // the best is no worse, if it came that near its own estimate
		}
		// Unlike a bound that is not above 0, such a gain may still be the best there is, as when a quota must be met.
		contends := c.contends(highest) || c.Above <= 0 && highest > c.rank
		switch {
		case len(batch) == 0 && contends && move.screened:
			return []*contender{move}
		case move.screened:
		case !contends, len(batch) > 0 && !unknown && (len(batch) >= linalg.Lanes-1 || c.best.Node < 0 && !c.screen.applies):
			return batch
		default:
			batch = append(batch, move)
		}
	}
	return batch
}

func (c *selection) remember(move *contender, gain float64) {
	if !math.IsNaN(move.Score) {
		c.g.judgements[move.Item] = judgement{gain, move.Score * c.cost(move.Item)}
	}
}

func (c *selection) judgeAll(ctx context.Context, batch []*contender) error {
	err := c.judge(ctx, list.Map(batch, func(move *contender) int { return move.Item }))
	for i := 0; err == nil && i < len(batch); i++ {
		c.remember(batch[i], c.judged[batch[i].Item])
	}
	return err
}
