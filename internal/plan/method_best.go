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
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Search improves several starts by swaps, and proves what it can with the effort. At the time limit it
// fills the plan, and still bounds it.
func (j *Job) Search(ctx context.Context, effort bound.Effort) error {
	if j.Searched = true; j.answers != nil {
		err := j.inTime(ctx, func(ctx context.Context) error { return j.searchAgainstReplies(ctx, effort) })
		if failed(err) || err == nil {
			return err
		}
		return j.concludeInHaste(ctx)
	}
	// Where gains add up, they can be sorted once.
	if j.Gains() == lever.Additive && j.Limit.Kind == search.Count && len(j.Function.Means()) == 1 && j.Hedge == nil {
		moves, err := j.Likeliest(ctx, j.wanted(), 1e-15)
		j.Evaluations += j.Moves.Count()
		if err := cmp.Or(err, j.Add(ctx, moves...), j.Prove(ctx, bound.ByPlanes)); err != nil {
			return err
		} else if bound.Closes(j.proof.upper, j.State.Value()) && j.Limit.Obeys(j.Plan()) {
			return nil
		}
		j.Hold(j.Evaluator.Start())
	}
	stopped := j.inTime(ctx, func(ctx context.Context) error { return j.improve(ctx) })
	switch {
	case failed(stopped):
		return stopped
	case stopped != nil:
		return j.concludeInHaste(ctx)
	case j.options.Bare && effort < bound.ByAllMeans && !j.isThorough():
		return nil
	}
	return j.inTime(ctx, func(ctx context.Context) error { return j.Prove(ctx, effort) })
}

// ByBest is [Job.Search] with a fixed count of work for the proof.
func (j *Job) ByBest(ctx context.Context) error { return j.Search(ctx, bound.ByAttempt) }

// ByExact is [Job.Search] with no limit on the proof.
func (j *Job) ByExact(ctx context.Context) error { return j.Search(ctx, bound.ByAllMeans) }

// improve leaves the job with the best plan that swaps find. After an error it has the best so far.
func (j *Job) improve(ctx context.Context, also ...[]int) error {
	if j.Hedge != nil {
		return j.improveHedge(ctx, also)
	}
	inTurns := len(j.Scopes.Names) > 1 && j.Limit.Kind == search.Count && j.Gains() == lever.Unknown && !j.isThorough()
	if err := j.Greedy(ctx, eval.Query{Takes: j.scopesTaken(), InTurns: inTurns}); err != nil {
		return err
	}
	greedy := slices.Clone(j.Plan())
	starts, err := j.starts(ctx, also)
	if err != nil {
		return err
	}
	winner, stopped := j.swap(ctx, starts)
	if failed(stopped) || (!inTurns || j.options.Bare) && slices.Equal(winner.Moves, greedy) && slices.Equal(j.Plan(), greedy) {
		return stopped
	}
	return cmp.Or(j.adopt(ctx, winner.Moves), stopped)
}

// scopesTaken returns how many scopes a move counts in, or nil if that is always one. A pair between two
// uses up a place in each, so by gain alone greedy could end with half as many pairs as fit.
func (j *Job) scopesTaken() func(move int) float64 {
	if !j.Lever.Pairs || len(j.Scopes.Names) < 2 || j.Limit.Kind == search.Goal || j.Lever.Cuts && j.scopesAreApart() {
		return nil
	}
	return func(move int) float64 {
		if u, v := j.Moves.Ends(move); j.Scopes.Of[u] != j.Scopes.Of[v] {
			return 2
		}
		return 1
	}
}

// starts returns the plans to improve, the best first. The job holds the greedy plan on
// entry, and the best of them on return.
func (j *Job) starts(ctx context.Context, also [][]int) ([]search.Plan, error) {
	starts := []search.Plan{j.Snapshot()}
	greedy, long := starts[0].Moves, j.Evaluator.IsLong(j.Plan())
	// The blocking and simple rules' moves can be solved for in one batch.
	others, err := j.otherPlans(ctx)
	likely := slices.Concat(others...)
	if len(greedy) > len(j.Model.Opponent)-len(j.Model.Ours) {
		likely = append(likely, j.Model.Opponent...)
	}
	if err == nil && j.Limit.Kind != search.Goal && !long {
		err = j.Evaluator.Start().Expect(ctx, likely)
	}
	if err != nil {
		return nil, err
	}
	begun := map[string]bool{}
	for _, begin := range j.beginnings() {
		other := j.Beside(j.Fresh())
		if err := begin(other, ctx); err != nil {
			return nil, err
		}
		// Greedy from moves that it makes anyway would end much where it did.
		first := other.Plan()
		if problem.SameSet(first, greedy[:min(len(first), len(greedy))]) || begun[eval.Key(first)] || long && problem.SameSet(slices.Concat(first, greedy), greedy) {
			continue
		}
		begun[eval.Key(first)] = true
		if err := other.Greedy(ctx, eval.Query{}); err != nil {
			return nil, err
		}
		starts = j.enter(starts, other.Draft)
	}
	for _, other := range append(others, also...) {
		// A long plan is worth its columns only if it leads. Under a goal a lower value may cost less.
		if j.Evaluator.IsLong(other) && j.Evaluator.Samples() == 0 && j.Limit.Kind != search.Goal && j.Limit.Obeys(starts[0].Moves) {
			if figures, err := j.Evaluator.Figures(ctx, [][]int{other}, nil); err != nil {
				return nil, err
			} else if figures[0].Value <= starts[0].Value+j.Evaluator.Traits().Noise {
				continue
			}
		}
		d := j.Fresh()
		if err := d.AddInOrder(ctx, other); err != nil {
			return nil, err
		}
		starts = j.enter(starts, d)
	}
	return starts, nil
}

// beginnings returns the ways to begin a plan that greedy then completes.
func (j *Job) beginnings() (ways []func(*Job, context.Context) error) {
	if j.Gains() == lever.Diminishing && (j.Evaluator.Traits().QuickGreedy || j.isThorough()) {
		ways = append(ways,
			func(j *Job, ctx context.Context) error { return j.Block(ctx, false) },
			func(j *Job, ctx context.Context) error { return j.Block(ctx, true) })
	}
	if j.scopesTaken() != nil && j.Nodes() < tuning.LazyNodes {
		ways = append(ways, func(j *Job, ctx context.Context) error { return j.Greedy(ctx, eval.Query{}) })
	}
	if j.Limit.Kind != search.Budget || j.Limit.Cost == nil {
		return ways
	}
	// Going by gain per cost can crowd out one dear move that is worth more than all the rest.
	return append(ways, func(j *Job, ctx context.Context) error {
		single, err := j.Largest(ctx, eval.Query{})
		if err != nil || single.Gain <= 0 {
			return err
		}
		return j.Add(ctx, single.Node)
	})
}

// otherPlans returns whole plans that the winner should be no worse than: those of the simple
// rules, and those for a simpler question.
func (j *Job) otherPlans(ctx context.Context) (plans [][]int, err error) {
	for _, rule := range j.simpleRules() {
		if j.options.Bare && rule.Name != Degree.Name && !j.isThorough() {
			continue
		}
		moves, err := j.follow(ctx, rule)
		if err != nil {
			return nil, err
		}
		plans = append(plans, moves)
	}
	if j.Horizon > 0 && j.Reply == 0 && !j.options.Bare {
		if err := j.planUnaware(ctx); err != nil {
			return nil, err
		}
		plans = append(plans, j.unaware)
	}
	// A share moves in steps, so that greedy can be slow to see where the mean's plan would take it.
	if j.Objective.DrawBreak > 0 && j.Limit.Kind != search.Goal {
		mean, err := j.aside(ctx, j.OfMean(), j.stated, true, (*Job).ByGreedy)
		if err != nil {
			return nil, err
		}
		plans = append(plans, mean.Plan())
	}
	return plans, nil
}

// enter adds a draft's plan to the starts, in order of merit, and takes it over if it leads.
func (j *Job) enter(starts []search.Plan, d *search.Draft) []search.Plan {
	plan := d.Snapshot()
	if j.Limit.Kind == search.Goal && !d.Reached() || !j.Limit.Obeys(plan.Moves) {
		return starts
	}
	at := len(starts)
	for at > 0 && j.prefers(plan, starts[at-1]) {
		at--
	}
	if at == 0 {
		j.Hold(d.State)
	}
	return slices.Insert(starts, at, plan)
}

// prefers reports whether a plan is clearly better than another.
func (j *Job) prefers(plan, other search.Plan) bool {
	if obeys := j.Limit.Obeys(plan.Moves); obeys != j.Limit.Obeys(other.Moves) {
		return obeys
	}
	if j.Limit.Kind == search.Goal && min(plan.Value, other.Value) >= j.Limit.Goal {
		if cost, otherCost := j.Limit.Spent(plan.Moves), j.Limit.Spent(other.Moves); cost != otherCost {
			return cost < otherCost
		}
	}
	return plan.Value > other.Value+j.Evaluator.Traits().Noise
}

// swap improves each start in turn, and returns the best plan even with an error.
func (j *Job) swap(ctx context.Context, starts []search.Plan) (winner search.Plan, err error) {
	// On a long plan swaps and a new order take twice greedy's work, and among equal prices they
	// gain next to nothing.
	if winner = starts[0]; j.Evaluator.IsLong(winner.Moves) && j.Limit.Kind == search.Count {
		return winner, nil
	}
	timed, cancel := j.timed(ctx)
	defer cancel()
	s := search.NewSwapper(j.Draft, func() { j.report(message.New("swapping", "swapping targets"), 0, 0) })
	defer func() { j.Evaluations, err = j.Evaluations+s.Evaluations, whyStopped(ctx, err) }()
	for _, plan := range starts {
		switch {
		case j.rounds != nil:
			plan, err = j.swapAgain(timed, s, plan)
		case j.Limit.Kind != search.Goal:
			plan, err = s.Improve(timed, plan, j.outlay())
		case plan.Value >= j.Limit.Goal:
			plan, err = s.Cheapen(timed, plan, j.Limit)
		}
		if j.prefers(plan, winner) {
			winner = plan
		}
		if err != nil {
			return winner, err
		}
	}
	if j.Limit.Kind != search.Goal {
		return winner, nil
	}
	return s.Improve(timed, winner, j.Limit.Within(j.Limit.Spent(winner.Moves)))
}
