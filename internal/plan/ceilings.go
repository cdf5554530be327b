package plan

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/problem/lever"
)

// At a horizon the slopes overrate a link wherever walks come back to it, so that thousands can
// seem to contest a step. A closer look at the gain before any move gives a ceiling, and since gains
// only diminish, that serves every later step and swap.

// looksCloser reports whether ceilings apply, and are cheaper than judging the moves.
func (g *general) looksCloser() bool {
	const cheap = 1e5
	j, forced := g.job, g.job.options.Engine.Tuning.BallWork > 0
	return j.Horizon > 0 && j.gains() == lever.Diminishing && len(g.lottery(nil).uncertain) == 0 &&
		(forced || j.entries()*j.Horizon > cheap)
}

// closerBatch is how many moves get a ceiling at a time.
func (g *general) closerBatch() int { return max(64, min(4096, 1<<20/g.job.Horizon)) }

// ceiling returns the most that a move can gain in a case, if it is accepted.
func (g *general) ceiling(c, move int) float64 {
	if ceilings := g.ceilings[c]; ceilings != nil {
		return ceilings[move%len(ceilings)]
	}
	return math.Inf(1)
}

// lookCloser finds the ceilings of some moves in some cases.
func (g *general) lookCloser(ctx context.Context, cases, moves []int) error {
	for _, c := range cases {
		lacking := slices.DeleteFunc(slices.Clone(moves), func(move int) bool { return !math.IsInf(g.ceiling(c, move), 1) })
		if len(lacking) == 0 {
			continue
		}
		set := slices.Concat(g.lottery(nil).certain, g.replies[c/g.width()])
		pulls := g.job.changesOf(lacking)
		gains, err := g.forecaster.(*outcome.Horizon).Closer(ctx, set, g.aim.Means()[c%g.width()], pulls)
		if err != nil {
			return err
		}
		if g.ceilings[c] == nil {
			g.ceilings[c] = slices.Repeat([]float64{math.Inf(1)}, g.job.nodes())
		}
		for i, pull := range pulls {
			g.ceilings[c][pull.Node] = gains[i] * (1 + 1e-12)
		}
	}
	return nil
}
