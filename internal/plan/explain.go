package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Exchange is the plan less one target, and with a move in its place unless that is −1.
type Exchange struct {
	Move      int
	Loss      float64 // in the objective; below 0 if the exchange helps
	Estimated bool    // it comes from a sample, or from a plan that the other side has not answered

	value float64 // as the search sees it
}

// Explanation says why each target is in a plan.
type Explanation struct {
	// By target: with nothing in its place; with the best that keeps the limit and the quotas; and with
	// the best that no other target has for its own.
	Dropped, Substitutes, StandIns []Exchange
	MainTarget                     []int // by node: the place of the target that moves them most, or −1
}

// explanation is an [Explanation] on its way.
type explanation struct {
	*Job
	Explanation
	plan      []int
	limit     search.Limit        // on what is spent; the quotas are left to the exchanges
	alone     *search.Exchanges   // that may each be made
	together  *search.Exchanges   // that may be made along with any of the stand-ins so far
	reserved  map[lever.Pair]bool // the targets and their stand-ins
	exhausted map[int]bool        // targets for which no other stand-in was found
}

func (j *Job) newExplanation() *explanation {
	outlay := j.outlay()
	if j.Limit.Kind == search.Goal {
		outlay.Amount = math.Inf(1)
	}
	e := &explanation{Job: j, plan: slices.Clone(j.Plan()), reserved: map[lever.Pair]bool{}, exhausted: map[int]bool{}}
	e.limit = search.Limit{Kind: outlay.Kind, Amount: outlay.Amount, Cost: outlay.Cost, Ends: outlay.Ends}
	e.alone, e.together = outlay.Exchanges(e.plan), outlay.Exchanges(e.plan)
	for _, move := range e.plan {
		e.reserved[j.People(move)] = true
	}
	return e
}

// Explain takes each target out in turn. Who is moved most is judged after a reply, the worst to the whole plan.
func (j *Job) Explain(ctx context.Context, reply []int) (*Explanation, error) {
	const moved = 1e-9 // less than this is solver error
	e := j.newExplanation()
	err := e.learnRepliesToSwaps(ctx)
	e.MainTarget = slices.Repeat([]int{-1}, j.Nodes())
	furthest, whole, end := slices.Repeat([]float64{moved}, j.Nodes()), j.State, 0
	var with, without []float64
	for i := 0; err == nil && i < len(e.plan); i++ {
		j.report(message.New("explaining", "explaining the targets"), i, len(e.plan))
		if i == end {
			if whole, end, err = j.Evaluator.Loosen(ctx, e.plan, i); err != nil {
				return nil, err
			}
			if with, err = whole.Opinions(ctx, reply); err != nil {
				return nil, err
			}
		}
		var state eval.State
		if state, err = whole.Without(ctx, e.plan[i]); err != nil {
			return nil, err
		}
		if without, err = state.Opinions(ctx, reply); err != nil {
			return nil, err
		}
		for v := range with {
			if shift := math.Abs(with[v] - without[v]); shift > furthest[v]+moved*1e-3 {
				furthest[v], e.MainTarget[v] = shift, i
			}
		}
		err = e.replace(ctx, i, state)
	}
	if err != nil {
		return nil, err
	}
	for _, v := range outcome.Removed(problem.ChangesOf(j.Moves, e.plan)) {
		e.MainTarget[v] = -1
	}
	return &e.Explanation, e.weigh(ctx, whole.Value())
}

// replace finds the substitute and the stand-in of a target, given the state without it.
func (e *explanation) replace(ctx context.Context, i int, without eval.State) error {
	substitute, err := e.substitute(ctx, i, without)
	if err != nil {
		return err
	}
	e.Dropped, e.Substitutes = append(e.Dropped, Exchange{Move: -1, value: without.Value()}), append(e.Substitutes, substitute)
	e.StandIns = append(e.StandIns, Exchange{Move: -1})
	switch move := substitute.Move; {
	case move < 0:
	case !e.reserved[e.People(move)] && e.together.Allows(e.plan[i], move):
		e.appoint(i, substitute)
	default:
		_, err = e.findStandIn(ctx, i, without)
	}
	return err
}

// best returns the best move that some exchanges allow in a target's place, on people who are wanted.
func (e *explanation) best(ctx context.Context, i int, without eval.State, exchanges *search.Exchanges, wanted func(lever.Pair) bool) (Exchange, error) {
	allowed := func(move int) bool { return exchanges.Allows(e.plan[i], move) && wanted(e.People(move)) }
	choice, err := e.Apart().With(e.limit, without).Largest(ctx, eval.Query{Allowed: allowed, HasRoom: exchanges.HasRoom(e.plan[i]), Next: e.plan[i+1:]})
	if err != nil || choice.Node < 0 {
		return Exchange{Move: -1}, err
	}
	gain, err := without.Gain(ctx, choice.Node)
	return Exchange{Move: choice.Node, value: without.Value() + gain}, err
}

// substitute returns the best move on other people that can take a target's place.
func (e *explanation) substitute(ctx context.Context, i int, without eval.State) (Exchange, error) {
	own := e.People(e.plan[i])
	return e.best(ctx, i, without, e.alone, func(people lever.Pair) bool { return people != own })
}

func (e *explanation) appoint(i int, standIn Exchange) {
	e.StandIns[i], e.reserved[e.People(standIn.Move)] = standIn, true
	e.together.Reserve(e.plan[i], standIn.Move)
}

// findStandIn prefers someone who keeps the quotas whichever other stand-ins are called on too.
// If nobody is left, it takes over the stand-in of a target that can have another: an augmenting path.
func (e *explanation) findStandIn(ctx context.Context, i int, without eval.State) (bool, error) {
	for _, exchanges := range []*search.Exchanges{e.together, e.alone} {
		found, err := e.best(ctx, i, without, exchanges, func(people lever.Pair) bool { return !e.reserved[people] })
		if err != nil {
			return false, err
		}
		if found.Move >= 0 {
			e.appoint(i, found)
			return true, nil
		}
	}
	e.exhausted[i] = true
	for other, held := range e.StandIns {
		if e.exhausted[other] || held.Move < 0 || !e.alone.Allows(e.plan[i], held.Move) {
			continue
		}
		state, _, err := e.Evaluator.Loosen(ctx, e.plan, other)
		if err == nil {
			state, err = state.Without(ctx, e.plan[other])
		}
		if err != nil {
			return false, err
		}
		if freed, err := e.findStandIn(ctx, other, state); err != nil {
			return false, err
		} else if freed {
			gain, err := without.Gain(ctx, held.Move)
			e.appoint(i, Exchange{Move: held.Move, value: without.Value() + gain})
			delete(e.exhausted, i)
			return true, err
		}
	}
	return false, nil
}

// exchanged returns the plan without a target, and with a move in its place unless that is −1.
func (e *explanation) exchanged(i, move int) []int {
	plan := slices.Delete(slices.Clone(e.plan), i, i+1)
	if move >= 0 {
		plan = append(plan, move)
	}
	return plan
}

// weigh gives each exchange its loss from the whole plan's value, as exact as that can be had.
func (e *explanation) weigh(ctx context.Context, whole float64) error {
	for i, standIn := range e.StandIns {
		if err := e.learnReplies(ctx, e.exchanged(i, standIn.Move)); err != nil {
			return err
		}
	}
	plans, values := [][]int{e.plan}, []float64{whole}
	var exchanges []*Exchange
	for kind, list := range [][]Exchange{e.Dropped, e.Substitutes, e.StandIns} {
		for i, x := range list {
			if kind == 0 || x.Move >= 0 {
				plans, values, exchanges = append(plans, e.exchanged(i, x.Move)), append(values, x.value), append(exchanges, &list[i])
			}
		}
	}
	figures, err := e.figures(ctx, plans, values)
	for i := 0; err == nil && i < len(exchanges); i++ {
		x, f := exchanges[i], figures[i+1]
		if x.Loss, x.Estimated = figures[0].Value-f.Value, figures[0].Estimated || f.Estimated; math.Abs(x.Loss) < max(1e-13, 2*e.Objective.DrawBreak) {
			x.Loss = 0
		}
	}
	return err
}

// learnRepliesToSwaps lets the other side answer the plan without each target, and with each
// substitute that looks best, until it has nothing new.
func (e *explanation) learnRepliesToSwaps(ctx context.Context) error {
	for i := 0; e.answers != nil && e.isThorough() && i < len(e.plan); i++ {
		rest := e.exchanged(i, -1)
		for round, known := 0, eval.Evaluator(nil); round < tuning.ExchangeRounds && known != e.latest; round++ {
			known = e.latest
			without, err := e.holding(ctx, rest)
			if err != nil {
				return err
			}
			substitute, err := e.substitute(ctx, i, without.State)
			if err := cmp.Or(err, e.learnReplies(ctx, rest, e.exchanged(i, substitute.Move))); err != nil {
				return err
			}
		}
	}
	return nil
}
