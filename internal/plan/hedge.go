package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
)

// improveHedge is [Job.improve] for the least of several shares. Greedy and swaps stall on that, where
// two cases are nearly as low and no single move raises both. So they first go by a soft least, which weighs
// each case by how far it lags, and which is then sharpened.
func (j *Job) improveHedge(ctx context.Context, also [][]int) error {
	plans := slices.Clone(also)
	for _, people := range j.Starts {
		moves, err := j.MovesOn(j.Moves, people, nil)
		if err != nil {
			return err
		}
		plans = append(plans, moves)
	}
	var stopped error
	for i, width := range append(slices.Clone(tuning.SoftWidths), 0) {
		stage := j.Beside(j.Fresh())
		stage.Evaluator = j.Evaluator.Softened(width)
		stage.Hold(stage.Evaluator.Start())
		var starts []search.Plan
		if i == 0 {
			stopped = stage.Greedy(ctx, eval.Query{})
			starts = []search.Plan{stage.Snapshot()}
		}
		// The plans that were given are tried first and last, so that the winner is no worse than any.
		others := plans[len(plans)-min(1, i, len(plans)):]
		if i == 0 || width == 0 {
			others = plans
		}
		for _, plan := range others {
			d := stage.Fresh()
			if err := cmp.Or(ctx.Err(), d.AddInOrder(ctx, plan)); err != nil || failed(stopped) {
				return cmp.Or(err, stopped)
			}
			starts = stage.enter(starts, d)
		}
		if len(starts) == 0 {
			return cmp.Or(stopped, j.Greedy(ctx, eval.Query{}))
		}
		winner := starts[0]
		// A long plan has so many swaps that the other starts would end much where the first does. On a large
		// network each swap takes a gradient in every case, so only the softened stages have any.
		if j.isThorough() {
			starts = starts[:max(1, min(len(starts), tuning.HedgeStartMoves/max(1, len(winner.Moves))))]
		} else {
			starts = starts[:1]
		}
		if stopped == nil && (width > 0 || j.isThorough()) {
			winner, stopped = stage.swap(ctx, starts)
		}
		plans = append(plans, winner.Moves)
	}
	return cmp.Or(j.adopt(context.WithoutCancel(ctx), plans[len(plans)-1]), stopped)
}

// SearchNotes returns what the search has noted, for a job whose own outcome is not reported.
func (w *work) SearchNotes() []*message.Message { return w.notes }
