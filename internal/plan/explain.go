package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/plan/search"
)

// Reason is why a target is in the plan.
type Reason struct {
	Loss      float64 // in the objective, if it is dropped
	Followers int     // whom dropping it would move more than dropping any other target

	// Substitute is the best that could take its place within the limit and the quotas. StandIn is
	// the best that no other target has for its own. Each may be nil.
	Substitute, StandIn         *Pair
	SubstituteLoss, StandInLoss float64 // below 0 if the exchange helps

	Estimated bool // some loss comes from a sample, or from a plan that the other side has not answered
}

// variant is the plan less one target, and with a move in its place unless that is −1.
type variant struct {
	move  int
	value float64 // as the search sees it
}

// explanation is the reasons for a plan on their way.
type explanation struct {
	*Planner
	plan      []int
	limit     search.Limit      // on what is spent; the quotas are left to the exchanges
	alone     *search.Exchanges // that may each be made
	together  *search.Exchanges // that may be made along with any of the stand-ins so far
	reserved  map[Pair]bool     // the targets and their stand-ins
	exhausted map[int]bool      // targets for which no other stand-in was found

	dropped, substitutes, standIns []variant // by target
}

func (p *Planner) newExplanation() *explanation {
	outlay := p.outlay()
	if p.Limit.Kind == search.Goal {
		outlay.Amount = math.Inf(1)
	}
	e := &explanation{Planner: p, plan: slices.Clone(p.Plan()), reserved: map[Pair]bool{}, exhausted: map[int]bool{}}
	e.limit = search.Limit{Kind: outlay.Kind, Amount: outlay.Amount, Cost: outlay.Cost, Ends: outlay.Ends}
	e.alone, e.together = outlay.Exchanges(e.plan), outlay.Exchanges(e.plan)
	for _, people := range p.People() {
		e.reserved[people] = true
	}
	return e
}

// explain takes each target out in turn. Followers are counted after the worst reply to the whole plan.
func (p *Planner) explain(ctx context.Context, r *Result) error {
	const moved = 1e-9 // less than this is solver error
	e := p.newExplanation()
	if err := e.learnRepliesToSwaps(ctx); err != nil {
		return err
	}
	var reply []int
	if r.Reply != nil {
		reply = r.Reply.Nodes
	}
	r.MainTarget = slices.Repeat([]int{-1}, p.nodes())
	furthest := slices.Repeat([]float64{moved}, p.nodes())
	var whole search.State
	var with []float64
	for i, move := range e.plan {
		p.report(message.New("explaining", "explaining the targets"), i, len(e.plan))
		if batch := p.explainedAtOnce(); i%batch == 0 {
			var err error
			if whole, err = p.loosened(ctx, e.plan, i, min(len(e.plan), i+batch)); err != nil {
				return err
			}
			if with, err = p.opinionsAgainst(ctx, whole, reply); err != nil {
				return err
			}
		}
		state, err := whole.Without(ctx, move)
		if err != nil {
			return err
		}
		without, err := p.opinionsAgainst(ctx, state, reply)
		if err != nil {
			return err
		}
		for v := range with {
			if shift := math.Abs(with[v] - without[v]); shift > furthest[v]+moved*1e-3 {
				furthest[v], r.MainTarget[v] = shift, i
			}
		}
		if err := e.replace(ctx, i, state); err != nil {
			return err
		}
	}
	if err := e.weigh(ctx, r, whole); err != nil {
		return err
	}
	for _, v := range outcome.Removed(p.changesOf(e.plan)) {
		r.MainTarget[v] = -1
	}
	for _, target := range r.MainTarget {
		if target >= 0 {
			r.Reasons[target].Followers++
		}
	}
	return nil
}

// replace finds the substitute and the stand-in of a target, given the state without it.
func (e *explanation) replace(ctx context.Context, i int, without search.State) error {
	substitute, err := e.substitute(ctx, i, without)
	if err != nil {
		return err
	}
	e.dropped, e.substitutes = append(e.dropped, variant{-1, without.Value()}), append(e.substitutes, substitute)
	e.standIns = append(e.standIns, variant{move: -1})
	switch move := substitute.move; {
	case move < 0:
	case !e.reserved[e.pairOf(move)] && e.together.Allows(e.plan[i], move):
		e.appoint(i, substitute)
	default:
		_, err = e.findStandIn(ctx, i, without)
	}
	return err
}

func (j *Job) pairOf(move int) Pair {
	u, v := j.moves.Ends(move)
	return Pair{u, v}
}

// best returns the best of the allowed moves to add to a state.
func (e *explanation) best(ctx context.Context, without search.State, allowed func(move int) bool) (variant, error) {
	choice, err := search.NewDraft(e.Space, e.limit, without, &search.Tally{}).Largest(ctx, search.Query{Allowed: allowed})
	if err != nil || choice.Node < 0 {
		return variant{move: -1}, err
	}
	gain, err := without.Gain(ctx, choice.Node)
	return variant{choice.Node, without.Value() + gain}, err
}

// substitute returns the best move on other people that can take a target's place.
func (e *explanation) substitute(ctx context.Context, i int, without search.State) (variant, error) {
	own := e.pairOf(e.plan[i])
	return e.best(ctx, without, func(move int) bool { return e.pairOf(move) != own && e.alone.Allows(e.plan[i], move) })
}

func (e *explanation) appoint(i int, standIn variant) {
	e.standIns[i], e.reserved[e.pairOf(standIn.move)] = standIn, true
	e.together.Reserve(e.plan[i], standIn.move)
}

// findStandIn prefers someone who keeps the quotas whichever other stand-ins are called on too.
// If nobody is left, it takes over the stand-in of a target that can have another: an augmenting path.
func (e *explanation) findStandIn(ctx context.Context, i int, without search.State) (bool, error) {
	for _, exchanges := range []*search.Exchanges{e.together, e.alone} {
		found, err := e.best(ctx, without, func(move int) bool { return !e.reserved[e.pairOf(move)] && exchanges.Allows(e.plan[i], move) })
		if err != nil {
			return false, err
		}
		if found.move >= 0 {
			e.appoint(i, found)
			return true, nil
		}
	}
	e.exhausted[i] = true
	for other, held := range e.standIns {
		if e.exhausted[other] || held.move < 0 || !e.alone.Allows(e.plan[i], held.move) {
			continue
		}
		state, err := e.loosened(ctx, e.plan, other, other+1)
		if err == nil {
			state, err = state.Without(ctx, e.plan[other])
		}
		if err != nil {
			return false, err
		}
		if freed, err := e.findStandIn(ctx, other, state); err != nil {
			return false, err
		} else if freed {
			gain, err := without.Gain(ctx, held.move)
			e.appoint(i, variant{held.move, without.Value() + gain})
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

// weigh turns the variants into reasons, with each loss as exact as it can be had.
func (e *explanation) weigh(ctx context.Context, r *Result, whole search.State) error {
	for i, standIn := range e.standIns {
		if err := e.learnReplies(ctx, e.exchanged(i, standIn.move)); err != nil {
			return err
		}
	}
	if len(e.plan) == 0 {
		return nil
	}
	if e.general != nil && e.general.patterns != nil {
		e.general.patterns.allowance += judging.exact / 4
	}
	all, err := e.figure(ctx, e.plan, whole.Value())
	r.Reasons = make([]Reason, len(e.plan))
	loss := func(i int, v variant) float64 {
		f, failure := e.figure(ctx, e.exchanged(i, v.move), v.value)
		err, r.Reasons[i].Estimated = cmp.Or(err, failure), r.Reasons[i].Estimated || all.isEstimate() || f.isEstimate()
		if math.Abs(all.value-f.value) < max(1e-13, 2*e.Aim.DrawBreak) {
			return 0
		}
		return all.value - f.value
	}
	for i := range r.Reasons {
		r.Reasons[i].Loss = loss(i, e.dropped[i])
	}
	for i := range r.Reasons {
		reason := &r.Reasons[i]
		if v := e.substitutes[i]; v.move >= 0 {
			reason.Substitute, reason.SubstituteLoss = new(e.pairOf(v.move)), loss(i, v)
		}
		if v := e.standIns[i]; v.move >= 0 {
			reason.StandIn, reason.StandInLoss = new(e.pairOf(v.move)), loss(i, v)
		}
	}
	return err
}

// figure improves on the value that the search gave a plan, where there is anything to improve.
func (e *explanation) figure(ctx context.Context, plan []int, searched float64) (figure, error) {
	g := e.general
	switch {
	case g == nil:
		return figure{value: searched}, nil
	case e.contest == nil:
		return g.figureOf(ctx, plan, outlook{cases: []float64{searched}})
	}
	figures, err := g.figures(ctx, [][]int{plan})
	if err != nil {
		return figure{}, err
	}
	return figures[0], nil
}

// learnRepliesToSwaps lets the other side answer the plan without each target, and with each
// substitute that looks best, until it has nothing new.
func (e *explanation) learnRepliesToSwaps(ctx context.Context) error {
	const mostRounds = 12
	for i := 0; e.contest != nil && e.isSmall() && i < len(e.plan); i++ {
		rest := e.exchanged(i, -1)
		for round, known := 0, -1; round < mostRounds && known < len(e.contest.replies); round++ {
			known = len(e.contest.replies)
			without, err := e.holding(ctx, rest)
			if err != nil {
				return err
			}
			substitute, err := e.substitute(ctx, i, without.State)
			if err := cmp.Or(err, e.learnReplies(ctx, rest, e.exchanged(i, substitute.move))); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *Planner) explainedAtOnce() int {
	if p.links == nil {
		return math.MaxInt32
	}
	return max(1, min(32, p.links.Run.MostLinks()/2))
}

// loosened returns the plan's state, from which those from lo to hi are cheap to take out.
func (p *Planner) loosened(ctx context.Context, plan []int, lo, hi int) (search.State, error) {
	if p.links == nil {
		return p.State, nil
	}
	state, err := p.links.Run.Folded(ctx, slices.Concat(plan[:lo], plan[hi:]))
	if err != nil {
		return nil, err
	}
	return search.Linked{State: state}, state.Link(ctx, plan[lo:hi]...)
}

func opinionsOf(ctx context.Context, s search.State) ([]float64, error) {
	if linked, ok := s.(search.Linked); ok {
		return linked.Opinions(), nil
	}
	return s.(*state).opinions(ctx)
}

// opinionsAgainst returns those of a state after a reply, if everyone accepts.
func (p *Planner) opinionsAgainst(ctx context.Context, s search.State, reply []int) ([]float64, error) {
	if len(reply) == 0 {
		return opinionsOf(ctx, s)
	}
	return p.general.opinionsAfter(ctx, slices.Concat(p.changesOf(s.Plan()), p.hostileLinks(reply)), false)
}
