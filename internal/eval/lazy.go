package eval

import (
	"cmp"
	"context"
	"math"
	"slices"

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
	const mostScale = 4
	scale := 1.0
	if j.score != 0 {
		scale = min(mostScale, max(1, math.Abs(j.gain/j.score)))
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

// judgeLazily judges those of some scored moves that might win. The others count as judged, and as so much
// work each, so that the search goes no further than if they had been.
func (c *selection) judgeLazily(ctx context.Context, moves []ranking.Scored, work float64) error {
	highest := func(move ranking.Scored) float64 {
		if last, judged := c.g.judgements[move.Item]; judged {
			return last.highest(move.Score*c.cost(move.Item)) / c.cost(move.Item)
		}
		return math.Inf(1)
	}
	// Unlike a bound that is not above 0, such a gain may still be the best there is, as when a quota must be met.
	contends := func(move ranking.Scored) bool {
		return c.contends(highest(move)) || c.Above <= 0 && highest(move) > c.rank
	}
	moves = slices.Clone(moves)
	slices.SortStableFunc(moves, func(a, b ranking.Scored) int { return cmp.Compare(highest(b), highest(a)) })
	for len(moves) > 0 && contends(moves[0]) {
		batch := 1
		for batch < len(moves) && (math.IsInf(highest(moves[batch]), 1) || c.best.Node >= 0 && batch < linalg.Lanes && contends(moves[batch])) {
			batch++
		}
		if err := c.judge(ctx, ranking.Items(moves[:batch])); err != nil {
			return err
		}
		for _, move := range moves[:batch] {
			c.g.judgements[move.Item] = judgement{c.judged[move.Item], move.Score * c.cost(move.Item)}
		}
		moves = moves[batch:]
	}
	if c.Above > 0 {
		work /= 2 // swaps come back to the same plans, which would have been remembered
	}
	for _, move := range moves {
		c.judged[move.Item], c.g.parts[0].work = math.NaN(), c.g.parts[0].work+work
	}
	return nil
}
