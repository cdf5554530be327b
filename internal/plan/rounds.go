package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// rounds is what the swaps of one round against replies leave to the next.
type rounds struct {
	ended  map[string]search.Plan // by start: where its swaps ended, with the value against the replies known then
	rivals [][]int                // where they ended in this round
}

// searchAgainstReplies plans against the known replies, lets the other side answer that plan, and repeats until
// the answer is no worse than what was planned against. It does so by swaps first, and then with
// the proof. It ends with the plan whose true worst case is best.
func (j *Job) searchAgainstReplies(ctx context.Context, effort bound.Effort) error {
	j.exact = effort == bound.ByAllMeans
	most := tuning.ReplyRounds
	if j.isThorough() {
		most = tuning.ThoroughRounds
	}
	if j.Limit.Kind != search.Goal && j.Hedge == nil {
		j.rounds = &rounds{ended: map[string]search.Plan{}}
		defer func() { j.rounds = nil }()
	}
	best, err := j.firstIncumbent(ctx)
	if err != nil {
		return err
	}
	proving := false
	var stopped error
	for round := 1; ; round++ {
		if proving {
			stopped = j.Prove(ctx, effort)
		} else {
			stopped = j.counter(ctx, best)
		}
		if failed(stopped) {
			return stopped
		}
		promised := j.State.Value()
		if _, err := j.learnReply(ctx, j.Plan(), proving); err != nil {
			return err
		}
		settled := j.State.Value() >= promised-j.Evaluator.Traits().Noise
		// A plan that the proof is about stays, unless it is worse.
		if err := cmp.Or(j.takeIfBetter(ctx, best), j.tryRivals(ctx)); err != nil {
			return err
		}
		best = slices.Clone(j.Plan())
		if !proving && !j.exact && !j.isThorough() && j.Limit.Kind != search.Goal {
			settled = settled || promised-j.State.Value() <= tuning.ReplySlack*(promised-j.Evaluator.Start().Value())
		}
		short := j.Limit.Kind == search.Goal && !j.Reached() && !settled
		switch {
		case stopped != nil || j.Expired():
			return search.ErrOutOfTime
		case short:
			proving = false
		case proving && (settled || effort < bound.ByAllMeans && round > most), !proving && j.options.Bare && !j.exact && (settled || round >= most):
			return nil
		case settled || round >= most:
			proving = true
		}
	}
}

// firstIncumbent learns the replies to the plan that expects none and to the simple rules, and
// returns the best of those plans.
func (j *Job) firstIncumbent(ctx context.Context) ([]int, error) {
	if err := j.anticipate(ctx); err != nil {
		return nil, err
	}
	if err := j.Add(ctx, j.unaware...); err != nil {
		return nil, err
	}
	_, plans, err := j.followRules(ctx)
	best := j.Snapshot()
	for i := 0; err == nil && i < len(plans); i++ {
		var d *search.Draft
		if d, err = j.holding(ctx, plans[i]); err == nil && j.prefers(d.Snapshot(), best) {
			best = d.Snapshot()
		}
	}
	if err != nil || !j.Lever.Pairs || j.Hedge != nil {
		return best.Moves, err
	}
	return j.orUnawareRule(ctx, best.Moves)
}

// orUnawareRule returns a plan, or a rule's that expects no reply and is better. Rules on pairs go by opinions
// alone, so a reply draws them all to its own few targets.
func (j *Job) orUnawareRule(ctx context.Context, best []int) ([]int, error) {
	q := *j.Question
	q.Reply = 0
	var plans [][]int
	_, err := j.aside(ctx, &q, j.stated, true, func(unaware *Job, ctx context.Context) (err error) {
		if j.Limit.Kind != search.Goal {
			_, plans, err = unaware.followRules(ctx)
		}
		return err
	})
	for i := 0; err == nil && i < len(plans); i++ {
		var better *search.Draft
		if better, err = j.ifBetter(ctx, plans[i], best); better != nil {
			best = plans[i]
		}
	}
	return best, err
}

// counter leaves the job with a good plan against the known replies. On a large network it only swaps
// from the plan given.
func (j *Job) counter(ctx context.Context, plan []int) error {
	j.Hold(j.Evaluator.Start())
	if j.isThorough() {
		return j.improve(ctx, plan)
	}
	if err := j.Add(ctx, plan...); err != nil {
		return err
	}
	if err := j.Greedy(ctx, eval.Query{}); err != nil {
		return err
	}
	winner, stopped := j.swap(ctx, []search.Plan{j.Snapshot()})
	if failed(stopped) || problem.SameSet(winner.Moves, j.Plan()) {
		return stopped
	}
	return cmp.Or(j.adopt(ctx, winner.Moves), stopped)
}

// swapAgain improves a start from where its swaps ended in an earlier round. New replies raise no plan,
// so if they have not lowered that one, no swap will help it now.
func (j *Job) swapAgain(ctx context.Context, s *search.Swapper, start search.Plan) (search.Plan, error) {
	key := eval.Key(start.Moves)
	if last, swapped := j.rounds.ended[key]; swapped {
		d, err := j.holding(ctx, last.Moves)
		if err != nil {
			return start, err
		} else if now := d.Snapshot(); !j.prefers(last, now) {
			return now, nil
		} else if j.prefers(now, start) {
			start = now
		}
	}
	plan, err := s.Improve(ctx, start, j.outlay())
	if j.rounds.rivals = append(j.rounds.rivals, plan.Moves); err == nil && !s.Exhausted() {
		j.rounds.ended[key], j.rounds.ended[eval.Key(plan.Moves)] = plan, plan
	}
	return plan, err
}

// tryRivals takes over the best of the round's other plans. On a small network a reply costs far less than a round,
// and each one that is learnt here spares a later round.
func (j *Job) tryRivals(ctx context.Context) (err error) {
	if j.rounds == nil || !j.isThorough() {
		return nil
	}
	held := j.Plan()
	for ; err == nil && len(j.rounds.rivals) > 0 && !j.Expired(); j.rounds.rivals = j.rounds.rivals[1:] {
		err = j.takeIfBetter(ctx, j.rounds.rivals[0])
	}
	if err != nil || slices.Equal(held, j.Plan()) {
		return err
	}
	return j.adopt(ctx, j.Plan())
}

// takeIfBetter holds a plan if it is better than the job's.
func (j *Job) takeIfBetter(ctx context.Context, plan []int) error {
	better, err := j.ifBetter(ctx, plan, j.Plan())
	if better != nil {
		j.Hold(better.State)
	}
	return err
}

// ifBetter returns a draft of a plan that beats another even once the other side has answered it, and else nil.
// That answer is learnt only if the plan leads without it.
func (j *Job) ifBetter(ctx context.Context, plan, other []int) (*search.Draft, error) {
	ifLeading := func() (*search.Draft, error) {
		own, err := j.holding(ctx, plan)
		if err != nil {
			return nil, err
		}
		rival, err := j.holding(ctx, other)
		if err != nil || !j.prefers(own.Snapshot(), rival.Snapshot()) {
			return nil, err
		}
		return own, nil
	}
	if own, err := ifLeading(); own == nil {
		return nil, err
	}
	if _, err := j.learnReply(ctx, plan, false); err != nil {
		return nil, err
	}
	return ifLeading()
}
