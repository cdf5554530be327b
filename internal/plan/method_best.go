package plan

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/ranking"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// Best improves several starts by swaps, and spends a fixed count of work on a proof.
func Best() Method { return searchMethod("best", byAttempt) }

// Exact is [Best] with no limit on the proof.
func Exact() Method { return searchMethod("exact", byAllMeans) }

func searchMethod(name string, effort effort) Method {
	return Method{Name: name, Whole: true, Run: func(ctx context.Context, p *Planner) error {
		if len(p.Plan()) > 0 {
			return errNotEmpty(name)
		}
		p.searched = true
		if p.contest != nil {
			return p.searchContest(ctx, effort)
		}
		return p.search(ctx, effort)
	}}
}

func errNotEmpty(method string) error {
	return message.New("plan-not-empty", "method %s cannot add to a plan that has links", method).Try("call it first, or go on with Greedy()")
}

// search improves the plan and proves what it can. At the time limit it fills the plan, and
// still bounds it.
func (p *Planner) search(ctx context.Context, effort effort) error {
	if p.gains() == lever.Additive && p.Limit.Kind == search.Count && len(p.general.none.cases) == 1 {
		if err := p.addByGain(ctx); failed(err) {
			return err
		}
		if err := p.prove(ctx, byBounds); err != nil || Closes(p.proof.bound, p.State.Value()) && p.Limit.Obeys(p.Plan()) {
			return err
		}
		p.Hold(p.Space.Start())
	}
	stopped := p.improve(ctx)
	switch {
	case failed(stopped):
		return stopped
	case stopped != nil:
		return p.concludeInHaste(ctx)
	case p.options.Bare && effort < byAllMeans && !p.isSmall():
		return nil
	}
	return p.prove(ctx, effort)
}

// concludeInHaste fills the plan at the time limit, and gives it a bound that takes no search.
func (p *Planner) concludeInHaste(ctx context.Context) error {
	if err := p.hurry(ctx); err != nil {
		return err
	}
	return cmp.Or(p.prove(ctx, quickly), search.ErrOutOfTime)
}

// addByGain takes the moves of largest gain, where gains add up and so can be sorted once.
func (p *Planner) addByGain(ctx context.Context) error {
	scores, err := p.general.score(ctx, nil, p.State.(*state).focus(false))
	if err != nil {
		return err
	}
	p.Evaluations += p.Space.Count()
	gain := func(move int) float64 { return scores.rise(0, move) }
	top := ranking.Top(p.Space.Moves(), p.wanted(), gain, func(move int) bool { return gain(move) > 1e-15 })
	if err := p.AddInOrder(ctx, ranking.Items(top)); err != nil || p.Limit.Obeys(p.Plan()) {
		return err
	}
	return p.Greedy(ctx, search.Query{})
}

// improve leaves the planner with the best plan that swaps find. After an error it has the best so far.
func (p *Planner) improve(ctx context.Context, also ...[]int) error {
	if err := p.Greedy(ctx, search.Query{}); err != nil {
		return err
	}
	greedy := slices.Clone(p.Plan())
	starts, err := p.starts(ctx, also)
	if err != nil {
		return err
	}
	winner, stopped := p.swap(ctx, starts)
	if failed(stopped) || slices.Equal(winner.Nodes, greedy) && slices.Equal(p.Plan(), greedy) {
		return stopped
	}
	return cmp.Or(p.adopt(ctx, winner.Nodes), stopped)
}

// starts returns the plans to improve, the best first. The planner holds the greedy plan on
// entry, and the best of them on return.
func (p *Planner) starts(ctx context.Context, also [][]int) ([]search.Plan, error) {
	starts := []search.Plan{p.Snapshot()}
	greedy := starts[0].Nodes
	if err := p.expectStarts(ctx); err != nil {
		return nil, err
	}
	var begun [][]int
	for _, opening := range p.openings() {
		q := p.beside(p.Fresh())
		if err := opening(ctx, q); err != nil {
			return nil, err
		}
		first := q.Plan()
		if sameSet(first, greedy[:min(len(first), len(greedy))]) || slices.ContainsFunc(begun, func(other []int) bool { return sameSet(first, other) }) {
			continue
		}
		// Greedy from moves that it makes anyway would end much where it did.
		if p.links.IsLong(greedy) && !slices.ContainsFunc(first, func(move int) bool { return !slices.Contains(greedy, move) }) {
			continue
		}
		begun = append(begun, slices.Clone(first))
		if err := q.Greedy(ctx, search.Query{}); err != nil {
			return nil, err
		}
		starts = p.enter(starts, q.Draft)
	}
	others, err := p.otherPlans(ctx)
	if err != nil {
		return nil, err
	}
	for _, other := range append(others, also...) {
		// Under a goal a lower value may cost less.
		if p.Limit.Kind != search.Goal && p.Limit.Obeys(starts[0].Nodes) {
			short, err := p.links.FallsShort(ctx, other, starts[0].Mean)
			if err != nil {
				return nil, err
			}
			if short {
				continue
			}
		}
		d := p.Fresh()
		if err := d.AddInOrder(ctx, other); err != nil {
			return nil, err
		}
		starts = p.enter(starts, d)
	}
	return starts, nil
}

// expectStarts solves in one batch for the links that the blocking and simple rules will make.
func (p *Planner) expectStarts(ctx context.Context) error {
	if p.links == nil || p.Limit.Kind == search.Goal || p.links.IsLong(p.Plan()) {
		return nil
	}
	plans, err := p.otherPlans(ctx)
	if err != nil {
		return err
	}
	if len(p.Plan()) > len(p.Model.Opponent)-len(p.Model.Ours) {
		plans = append(plans, p.Model.Opponent)
	}
	return p.links.Run.Expect(ctx, slices.Concat(plans...))
}

// openings returns the ways to begin a plan that greedy then completes.
func (p *Planner) openings() (openings []func(context.Context, *Planner) error) {
	if p.gains() == lever.Diminishing && (p.links != nil || p.isSmall()) {
		openings = append(openings,
			func(ctx context.Context, q *Planner) error { return q.block(ctx, false) },
			func(ctx context.Context, q *Planner) error { return q.block(ctx, true) })
	}
	if p.Limit.Kind != search.Budget || p.Limit.Cost == nil {
		return openings
	}
	// Going by gain per cost can crowd out one dear move that is worth more than all the rest.
	return append(openings, func(ctx context.Context, q *Planner) error {
		single, err := q.Largest(ctx, search.Query{})
		if err != nil || single.Gain <= 0 {
			return err
		}
		return q.Add(ctx, single.Node)
	})
}

// otherPlans returns whole plans that the winner should be no worse than: those of the simple
// rules, and those for a simpler question.
func (p *Planner) otherPlans(ctx context.Context) (plans [][]int, err error) {
	for _, rule := range p.simpleRules() {
		if p.options.Bare && rule.name != degree.name && !p.isSmall() {
			continue
		}
		moves, err := p.follow(ctx, rule)
		if err != nil {
			return nil, err
		}
		plans = append(plans, moves)
	}
	if p.Horizon > 0 && p.Reply == 0 && !p.options.Bare {
		if err := p.planUnaware(ctx); err != nil {
			return nil, err
		}
		plans = append(plans, p.unaware)
	}
	// A share moves in steps, so that greedy can be slow to see where the mean's plan would take it.
	if p.Aim.DrawBreak > 0 && p.Limit.Kind != search.Goal {
		q := *p.Question
		q.Aim, q.Objective, q.Reply = objective.Mean, objective.Mean.New(objective.Setup{}), 0
		mean, err := p.aside(ctx, &q, func(mean *Planner) error { return mean.Greedy(ctx, search.Query{}) })
		if err != nil {
			return nil, err
		}
		plans = append(plans, mean.Plan())
	}
	return plans, nil
}

// enter adds a draft's plan to the starts, in order of merit, and takes it over if it leads.
func (p *Planner) enter(starts []search.Plan, d *search.Draft) []search.Plan {
	plan := d.Snapshot()
	if p.Limit.Kind == search.Goal && !d.Reached() || !p.Limit.Obeys(plan.Nodes) {
		return starts
	}
	at := len(starts)
	for at > 0 && p.prefers(plan, starts[at-1]) {
		at--
	}
	if at == 0 {
		p.Hold(d.State)
	}
	return slices.Insert(starts, at, plan)
}

// prefers reports whether a plan is clearly better than another.
func (p *Planner) prefers(plan, other search.Plan) bool {
	if obeys := p.Limit.Obeys(plan.Nodes); obeys != p.Limit.Obeys(other.Nodes) {
		return obeys
	}
	if p.Limit.Kind == search.Goal && min(plan.Mean, other.Mean) >= p.Limit.Goal {
		if cost, otherCost := p.Limit.Spent(plan.Nodes), p.Limit.Spent(other.Nodes); cost != otherCost {
			return cost < otherCost
		}
	}
	return plan.Mean > other.Mean+p.Space.Noise()
}

// swap improves each start in turn, and returns the best plan even with an error.
func (p *Planner) swap(ctx context.Context, starts []search.Plan) (winner search.Plan, err error) {
	// On a long plan swaps and a new order take twice greedy's work, and among equal prices they
	// gain next to nothing.
	if winner = starts[0]; p.links.IsLong(winner.Nodes) && p.Limit.Kind == search.Count {
		return winner, nil
	}
	timed, cancel := p.timed(ctx)
	defer cancel()
	s := search.NewSwapper(p.Space, len(winner.Nodes), func() { p.report(message.New("swapping", "swapping targets"), 0, 0) })
	defer func() { p.Evaluations, err = p.Evaluations+s.Evaluations, whyStopped(ctx, err) }()
	for _, plan := range starts {
		switch {
		case p.Limit.Kind != search.Goal:
			plan, err = s.Improve(timed, plan, p.outlay())
		case plan.Mean >= p.Limit.Goal:
			plan, err = s.Cheapen(timed, plan, p.Limit)
		}
		if p.prefers(plan, winner) {
			winner = plan
		}
		if err != nil {
			return winner, err
		}
	}
	if p.Limit.Kind != search.Goal {
		return winner, nil
	}
	return s.Improve(timed, winner, p.Limit.Within(p.Limit.Spent(winner.Nodes)))
}

// ExactFrom is [Exact] from the plan of another method, which leaves all the work to the proof.
func ExactFrom(start Method) Method {
	return Method{Name: "exact", Whole: true, Run: func(ctx context.Context, p *Planner) error {
		if err := start.Choose(ctx, p); err != nil {
			return err
		}
		p.searched = true
		return p.prove(ctx, byAllMeans)
	}}
}
