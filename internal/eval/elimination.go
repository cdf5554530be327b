package eval

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/engine"
)

// judgeByElimination judges the moves of a swap against one reply at a time, the worst first. A further reply
// can only lower a value, so most moves are out after one. They count as all the work that they would have been.
func (c *selection) judgeByElimination(ctx context.Context, moves []int) error {
	e := c.g.parts[0]
	replyWork := e.nextCost(e.changes(c.plan)) / float64(len(e.replies))
	open := make([]ranking.Scored, len(moves)) // with the highest gain that each may have
	for i, move := range moves {
		open[i] = ranking.Scored{Item: move, Score: math.Inf(1)}
	}
	var tried []int
	for _, lowest := range c.lowest.cases {
		reply := lowest / e.width()
		if slices.Contains(tried, reply) || len(open) == 0 || len(tried)+1 == len(e.replies) {
			continue
		}
		tried = append(tried, reply)
		one, err := c.g.against(ctx, reply)
		if err != nil {
			return err
		}
		extended, err := one.extend(ctx, c.plan, values{}, ranking.Items(open))
		if err != nil {
			return err
		}
		for i, after := range extended {
			open[i].Score = min(open[i].Score, after.least()-c.lowest.least)
		}
		// The leader is judged in full, as the others must then beat it too.
		slices.SortStableFunc(open, func(a, b ranking.Scored) int { return cmp.Compare(b.Score/c.cost(b.Item), a.Score/c.cost(a.Item)) })
		if leader := open[0]; c.mayWin(leader) {
			if err := c.judgeInFull(ctx, []int{leader.Item}); err != nil {
				return err
			}
			open = open[1:]
		}
		for len(open) > 0 && !c.mayWin(open[len(open)-1]) {
			last := open[len(open)-1]
			c.judged[last.Item], open = last.Score, open[:len(open)-1]
			e.work += replyWork * float64(len(e.replies)-len(tried))
		}
	}
	return c.judgeInFull(ctx, ranking.Items(open))
}

// mayWin reports whether a move that gains at most its score could beat the best so far, or draw with it.
func (c *selection) mayWin(move ranking.Scored) bool {
	rank := move.Score / c.cost(move.Item)
	return rank > c.Above && (c.best.Node < 0 || rank >= c.rank-engine.Draw*math.Abs(c.rank))
}

// against returns the evaluator that knows only one of the replies.
func (g *general) against(ctx context.Context, reply int) (*general, error) {
	if g.oneReply[reply] == nil {
		part := new(*g.parts[0])
		part.replies = part.replies[reply : reply+1]
		one, err := g.of(ctx, []*expectation{part})
		if err != nil {
			return nil, err
		}
		g.oneReply[reply] = one
	}
	return g.oneReply[reply], nil
}
