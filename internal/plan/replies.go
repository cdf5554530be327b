package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// answer is what the other side's search made of one plan.
type answer struct {
	lower    float64 // no reply takes the plan below this; −Inf if that is not known
	thorough bool    // such a bound was looked for
}

// learnReply lets the other side answer a plan. A plan whose own reply is known is judged truly. The
// job keeps its own plan, with the value that it now has.
func (j *Job) learnReply(ctx context.Context, plan []int, thorough bool) (answer, error) {
	key, hurried := eval.Key(plan), false
	found := answer{thorough: thorough || j.isThorough()}
	if known, asked := j.answers[key]; asked && (known.thorough || !found.thorough) {
		return known, j.faceReplies(ctx)
	}
	j.report(message.New("replying", "finding the other side's reply"), len(j.answers), 0)
	method := (*Job).ByBest
	if j.exact && found.thorough {
		method = (*Job).ByExact
	}
	next, lower, err := j.latest.Answer(ctx, plan, func(q *problem.Question, links int) ([]int, float64, error) {
		theirs, err := j.aside(ctx, q, search.Limit{Amount: float64(links)}, !found.thorough, method)
		if failed(err) {
			return nil, 0, err
		}
		j.Evaluations, hurried = j.Evaluations+theirs.Evaluations, hurried || err != nil
		return theirs.Plan(), theirs.proof.upper, nil
	})
	if err != nil {
		return found, err
	}
	if j.latest, found.lower = next, lower; !hurried {
		j.answers[key] = found
	}
	return found, j.faceReplies(ctx)
}

// learnReplies learns those to some side plans, if that is quick.
func (j *Job) learnReplies(ctx context.Context, plans ...[]int) (err error) {
	for i := 0; err == nil && j.answers != nil && j.isThorough() && !j.late && len(j.Plan()) <= tuning.RepliedPrefixes && i < len(plans); i++ {
		_, err = j.learnReply(ctx, plans[i], false)
	}
	return err
}

// isUnanswered reports whether the value of a plan is against the replies to other plans, and so may be too high.
func (w *work) isUnanswered(plan []int) bool {
	_, answered := w.answers[eval.Key(plan)]
	return w.answers != nil && !answered
}

// faceReplies moves the draft to the evaluator that knows every reply so far.
func (j *Job) faceReplies(ctx context.Context) error {
	if j.Evaluator == j.latest {
		return nil
	}
	draft, err := j.holding(ctx, j.Plan())
	if err == nil {
		*j.Draft, j.proof.optimum = *draft, nil
	}
	return err
}

// planUnaware finds the plan for the question without its reply, or else without its horizon.
func (j *Job) planUnaware(ctx context.Context) error {
	if j.unaware != nil {
		return nil
	}
	q := *j.Question
	if q.Reply == 0 && q.Hedge == nil {
		q.Horizon = 0
	}
	q.Reply, q.Hedge = 0, nil
	unaware, err := j.aside(ctx, &q, j.stated, true, func(unaware *Job, ctx context.Context) error {
		if most, err := unaware.Reachable(ctx); err != nil || most < j.Limit.Goal {
			return err
		} else if j.Searched {
			return unaware.ByBest(ctx)
		}
		return unaware.Stepwise(ctx, (*Job).ByGreedy)
	})
	if failed(err) {
		return err
	}
	j.unaware = append([]int{}, unaware.Plan()...)
	return nil
}

// anticipate learns the reply to the plan that expects none.
func (j *Job) anticipate(ctx context.Context) error {
	if err := j.planUnaware(ctx); err != nil {
		return err
	}
	_, err := j.learnReply(ctx, j.unaware, false)
	return err
}

// searchAgainstReplies plans against the known replies, lets the other side answer that plan, and repeats until
// the answer is no worse than what was planned against. It does so by swaps first, and then with
// the proof. It ends with the plan whose true worst case is best.
func (j *Job) searchAgainstReplies(ctx context.Context, effort bound.Effort) error {
	j.exact = effort == bound.ByAllMeans
	rounds := tuning.ReplyRounds
	if j.isThorough() {
		rounds = tuning.ThoroughRounds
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
		incumbent, err := j.holding(ctx, best)
		if err != nil {
			return err
		}
		// A plan that the proof is about stays, unless it is worse.
		if j.prefers(incumbent.Snapshot(), j.Snapshot()) {
			j.Hold(incumbent.State)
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
		case proving && (settled || effort < bound.ByAllMeans && round > rounds), !proving && j.options.Bare && !j.exact && (settled || round >= rounds):
			return nil
		case settled || round >= rounds:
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
	leads := func(plan []int) bool {
		var own, other *search.Draft
		if own, err = j.holding(ctx, plan); err == nil {
			other, err = j.holding(ctx, best)
		}
		return err == nil && j.prefers(own.Snapshot(), other.Snapshot())
	}
	for _, plan := range plans {
		if err != nil || !leads(plan) {
			continue
		}
		if _, err = j.learnReply(ctx, plan, false); err == nil && leads(plan) {
			best = plan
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
