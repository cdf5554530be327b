package eval

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// rescore returns the scores of the state. With bounds on the gains, those of the empty plan are nearly as low
// and cost nothing, so they may be had first.
func (c *selection) rescore(ctx context.Context, mayBeStale bool) (s *scores, stale bool, err error) {
	if c.given == nil {
		c.given, err = c.sharedScores(ctx)
	}
	if c.given != nil || err != nil {
		return c.given, false, err
	}
	if mayBeStale && c.g.firstScores != nil {
		return c.g.firstScores, len(c.plan) > 0, nil
	}
	if last := c.g.lastScores; mayBeStale && last != nil && (slices.Equal(last.plan, c.plan) || c.onlyOrders() && last.ordering && list.IsPrefix(last.plan, c.plan)) {
		return last, false, nil
	}
	if s, err = c.g.score(ctx, c.plan, c.lowest.cases); err == nil && !s.rough {
		c.g.lastScores, s.plan, s.ordering = s, c.plan, c.Among != nil
	}
	if err == nil && len(c.plan) == 0 && len(c.cases) == 1 && c.g.parts[0].boundsGains() {
		c.g.firstScores = s
	}
	return s, false, err
}

// onlyOrders reports whether the query only puts given moves in order, lazily. Their earlier gains then say as
// much as new scores would.
func (c *selection) onlyOrders() bool {
	return c.Among != nil && c.Ahead == len(c.Among)-len(c.plan) && len(c.cases) == 1 &&
		c.g.question.Gains() == lever.Unknown && c.judgingWork(len(c.Among)) > 0 && c.shortlist(false) >= linalg.Lanes
}

// rankBy returns so many of the allowed moves of highest score.
func (c *selection) rankBy(s *scores, count int, allowed func(move int) bool) []ranking.Scored {
	const block = 1 << 9
	moves, charged := problem.Distinct(c.Among), 0
	if c.Among == nil && s.slopes != nil {
		s.slopes.gradient.Want = s.gradient.Want
		moves, allowed = ranking.Items(c.rankBy(s.slopes, max(2*count, tuning.RescoredMoves), allowed)), nil
	} else if c.Among == nil {
		if open := c.openPeople(); s.moves == nil || !slices.Equal(open, s.gradient.Open) {
			s.gradient.Open = open
			s.moves = c.g.moves.Shortlist(s.gradient)
		}
		if moves = s.moves; s.gradient.Open == nil {
			c.g.listed = len(moves)
		}
		charged = c.g.listed // so that swaps under quotas go on for no longer
	}
	e := c.g.parts[0]
	e.ranks, e.work = slices.Grow(e.ranks[:0], len(moves))[:len(moves)], e.work+float64(10*max(charged, len(moves))*s.terms)
	parallel.Blocks(len(moves), block, func(lo, hi int) { c.score(e.ranks[lo:hi], s, moves[lo:hi]) })
	return ranking.TopOf(moves, e.ranks, count, allowed)
}

// openPeople marks those whom the quotas leave room for, or is nil if that is everyone.
func (c *selection) openPeople() []bool {
	classes := c.g.parts[0].options.Classes
	if c.HasRoom == nil || classes == nil || c.open != nil {
		return c.open
	}
	hasRoom := make([]bool, slices.Max(classes)+1)
	for class := range hasRoom {
		hasRoom[class] = c.HasRoom(int32(class))
	}
	if c.HasRoom = nil; slices.Contains(hasRoom, false) {
		c.open = make([]bool, c.g.question.Nodes())
		for v := range c.open {
			c.open[v] = hasRoom[classes[v]]
		}
	}
	return c.open
}

// score sets the estimated gain of each of some moves, for its cost.
func (c *selection) score(ranks []float64, s *scores, moves []int) {
	if cases := len(s.cases); cases == 1 && c.lowest.softness == 0 {
		s.cases[0].rises(ranks, moves)
	} else {
		const strip = 64
		rises := make([]float64, cases*strip)
		for lo := 0; lo < len(moves); lo += strip {
			some := moves[lo:min(len(moves), lo+strip)]
			for i := range s.cases {
				s.cases[i].rises(rises[i*strip:][:len(some)], some)
			}
			for at := range some {
				ranks[lo+at] = c.lowest.gain(rises[at:], strip, math.Inf(1))
			}
		}
	}
	for i := 0; (c.Cost != nil || c.Takes != nil) && i < len(moves); i++ {
		ranks[i] /= c.cost(moves[i])
	}
}
