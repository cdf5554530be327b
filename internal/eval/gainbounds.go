package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// At a horizon the gradient overrates a link wherever walks come back to it, so that thousands can
// seem to contend for a step. Counting those returns gives a tight upper bound on the gain before any
// move, and since gains only diminish, that serves every later step and swap.

// boundsGains reports whether such bounds apply, and are cheaper than judging the moves.
func (e *expectation) boundsGains() bool {
	return e.stepper != nil && (e.apart == nil || !e.hedged) && e.Gains() == lever.Diminishing && len(e.changes(nil).uncertain) == 0 &&
		float64(e.Entries()*e.Horizon) > tuning.GainBoundWork
}

// lacksBound reports whether the gain of a move has no bound yet in a case.
func (g *general) lacksBound(c, move int) bool {
	bounds := g.gainBounds[c]
	return bounds == nil || math.IsInf(bounds[g.parts[0].person(move)], 1)
}

// boundGains bounds the gains of the highest scores, until those that lead all have a bound.
func (c *selection) boundGains(ctx context.Context, s *scores) error {
	cases := slices.DeleteFunc(slices.Clone(c.lowest.cases), func(k int) bool { return c.Hurry || !c.g.partOf(k).boundsGains() })
	lacks := func(move int) bool {
		return slices.ContainsFunc(cases, func(k int) bool { return c.g.lacksBound(k, move) })
	}
	for batch := 0; batch < tuning.GainBoundBatches && len(cases) > 0; batch++ {
		if !slices.ContainsFunc(c.rankBy(s, linalg.Lanes, c.allowed), func(top ranking.Scored) bool { return top.Score > c.Above && lacks(top.Item) }) {
			break
		}
		size := max(64, min(4096, 1<<20/c.g.partOf(cases[0]).Horizon))
		next := ranking.Items(c.rankBy(s, size, func(move int) bool { return lacks(move) && c.allowed(move) }))
		for _, k := range cases {
			if err := c.g.boundGains(ctx, k, next); err != nil {
				return err
			}
			s.cases[slices.Index(c.lowest.cases, k)].bounds = c.g.gainBounds[k]
		}
	}
	return nil
}

// boundGains bounds those of some moves in a case, if they are accepted.
func (g *general) boundGains(ctx context.Context, c int, moves []int) error {
	e := g.partOf(c)
	pulls := problem.ChangesOf(e.moves, slices.DeleteFunc(slices.Clone(moves), func(move int) bool { return !g.lacksBound(c, move) }))
	if len(pulls) == 0 {
		return nil
	}
	reply, mean := e.split(c)
	gains, err := e.stepper.GainBounds(ctx, slices.Concat(e.changes(nil).certain, e.hostileLinks(reply)), mean, pulls)
	if err != nil {
		return err
	}
	if g.gainBounds[c] == nil {
		g.gainBounds[c] = slices.Repeat([]float64{math.Inf(1)}, e.Nodes())
	}
	for i, pull := range pulls {
		g.gainBounds[c][pull.Node] = gains[i] * (1 + 1e-12)
	}
	return nil
}
