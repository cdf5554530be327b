package plan

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Result is a plan and what is known of it, still as the planning side sees it.
type Result struct {
	Method string
	Limit  search.Limit // its own, if it is a comparison

	Targets          []Pair
	Gains            []float64 // of each in the mean, if everyone accepts and nobody replies
	MeanBefore, Mean float64
	Before, After    []float64
	// The expected polarization and disagreement before and after, if the opponent is uncertain.
	Divisions *[2]Division

	ValueGains         []float64 // of each target in the objective
	ValueBefore, Value float64
	Luck               *Luck // nil if nothing is left to chance
	WorstGroup         int   // its place in the names, from 1; 0 unless the objective is grouped

	Bound   float64 // +Inf if there is none
	Optimal bool
	// Provable is set if the value is exact and the plan obeys its quotas, so that a bound could prove it.
	Provable bool
	// The worst reply to the plan, and to no plan.
	Reply, ReplyBefore *Reply
	Steps              []Step // for each target; nil if all are exact and nobody replies

	SimpleRule, Unaware *Result
	AtRandom            *Draws

	Reasons    []Reason
	MainTarget []int // by node: the place of the target that moves them most, or −1

	Standing            []Standing
	Slack               float64
	Evaluations, Solves int
	Direct              bool
	Notes               []*message.Message
}

// Step is what else is known of the plan up to some target.
type Step struct {
	Reply     []int // the worst that is known
	Estimated bool  // its value comes from a sample, or the other side has not answered it
}

// Division is how divided opinions are.
type Division struct{ Polarization, Disagreement float64 }

// Luck is how a plan's value varies by chance.
type Luck struct {
	Low, High     float64 // nine outcomes in ten lie between
	Sampled       bool
	StandardError float64
}

// Reply is the worst that the other side was found to have.
type Reply struct {
	Nodes    []int
	Mean     float64
	Opinions []float64
	Floor    float64 // no reply takes the value below this; −Inf if that is not known
}

// result finishes the work that the options ask for, and judges the plan.
func (p *Planner) result(ctx context.Context) (*Result, error) {
	// A reply that is hurried would flatter the plan, so no deadline holds from here on.
	p.late = p.Expired()
	p.Deadline, p.options.Deadline, p.Added = time.Time{}, time.Time{}, nil
	if err := p.secureGoal(ctx); err != nil {
		return nil, err
	}
	thorough := p.searched && !p.options.Bare
	floor := math.Inf(-1)
	if p.contest != nil {
		p.contest.exact = p.contest.exact && !p.late
		optimum := p.proof.optimum
		promised := p.State.Value()
		answer, err := p.learnReply(ctx, p.Plan(), !p.options.Bare && !p.late)
		if err != nil {
			return nil, err
		}
		floor = answer.floor
		if p.State.Value() >= promised-p.Space.Noise() {
			p.proof.optimum = optimum
		}
	}
	// With quotas that no plan can meet, there is nothing to bound or to compare with.
	rivalled := p.Limit.Unmeetable() < 0
	if rivalled && (thorough || p.options.Certify) && !p.bounded() {
		if err := p.prove(ctx, byBounds); err != nil {
			return nil, err
		}
	}
	proof := p.proof
	var others comparisons
	if rivalled && (thorough || p.options.Compare) {
		var err error
		if others, err = p.comparisons(ctx); err != nil {
			return nil, err
		}
	}
	if err := p.learnReplies(ctx, prefixesOf(p.Plan())...); err != nil {
		return nil, err
	}
	r, err := p.judge(ctx, p.options.Method.Name, p.Draft, nil)
	if err != nil {
		return nil, err
	}
	p.proof = proof
	p.certify(r, floor)
	if err := others.judge(ctx, p, r); err != nil {
		return nil, err
	}
	if rivalled && (thorough || p.options.Compare || p.options.Method.Name == random.name) {
		if r.AtRandom, err = p.drawAtRandom(ctx); err != nil {
			return nil, err
		}
	}
	if p.options.Explain {
		if err := p.explain(ctx, r); err != nil {
			return nil, err
		}
	}
	return p.stamp(r), nil
}

// secureGoal goes on with a plan that reaches its goal on the search's sample, but not on the
// one that it is judged by.
func (p *Planner) secureGoal(ctx context.Context) error {
	const mostTries = 8
	if !p.builtIn || p.general == nil || !p.general.sampled || !p.Reached() {
		return nil
	}
	for range mostTries {
		var judged Result
		if err := p.general.assess(ctx, &judged, p.Plan(), snapshot{}, false); err != nil || judged.Value >= p.Limit.Goal {
			return err
		}
		limit := p.Limit
		limit.Goal = p.State.Value() + p.Limit.Goal - judged.Value
		further := p.With(limit, p.State.Clone())
		if err := further.Greedy(ctx, search.Query{}); err != nil {
			return err
		}
		p.Hold(further.State)
	}
	return nil
}

// interrupted judges the plan of a search that was cancelled, with a bound that takes no search.
func (p *Planner) interrupted(ctx context.Context) (*Result, error) {
	p.Deadline, p.Added = time.Time{}, nil
	floor := math.Inf(-1)
	if p.contest != nil {
		p.options.Deadline, p.contest.exact = time.Now(), false
		answer, err := p.learnReply(ctx, p.Plan(), false)
		floor = answer.floor
		if err != nil {
			return nil, err
		}
	}
	if !p.bounded() {
		if err := p.prove(ctx, quickly); err != nil {
			return nil, err
		}
	}
	r, err := p.judge(ctx, p.options.Method.Name, p.Draft, nil)
	if err != nil {
		return nil, err
	}
	p.certify(r, floor)
	return p.stamp(r), nil
}

// certify says what the proof shows of the plan as it finally is.
func (p *Planner) certify(r *Result, floor float64) {
	// What is sure of the plan's value: the other side's own search is as tolerant as ours.
	sure := r.Value
	if r.Reply != nil {
		r.Reply.Floor = min(floor, r.Value)
		sure = r.Reply.Floor
		if Closes(r.Value, floor+p.Aim.DrawBreak*2) {
			sure = r.Value
		}
	}
	exact := (r.Luck == nil || !r.Luck.Sampled) && p.Limit.Obeys(p.Plan())
	r.Provable = exact && sure == r.Value
	if p.bounded() && (p.Limit.Obeys(p.Plan()) || p.proof.bound > r.Value) {
		r.Bound = max(r.Value, min(p.proof.bound, p.highest()))
		if p.proof.optimum != nil && sameSet(p.proof.optimum, p.Plan()) && p.gains() == lever.Unknown {
			r.Bound = r.Value // every plan was tried
		}
		r.Optimal = exact && Closes(r.Bound, sure)
	}
	if p.Limit.Kind == search.Goal {
		asked := p.searched || p.options.Certify
		r.Optimal = asked && exact && sure >= p.Limit.Goal-search.Tolerance && p.Reached() && p.Spent() <= p.proof.cheapest
	}
}

// highest is the most that the objective can be.
func (j *Job) highest() float64 {
	if j.Aim.Down {
		return -j.Aim.Low
	}
	return j.Aim.High
}

func (p *Planner) stamp(r *Result) *Result {
	r.Slack, r.Evaluations, r.Solves = p.Slack, p.Evaluations, p.totalSolves()
	r.Notes = slices.Concat(p.Notes, readingNotes(p.Question, p.run(), innateOpinions), p.notes, p.resultNotes(r))
	return r
}

// comparisons are the other plans that a result shows. Those that it does not show are nil.
type comparisons struct {
	rules   []rule
	plans   [][]int
	unaware []int
}

// comparisons finds the other plans, and the replies to them.
func (p *Planner) comparisons(ctx context.Context) (c comparisons, err error) {
	for _, r := range p.simpleRules() {
		moves, err := p.follow(ctx, r)
		if err != nil {
			return c, err
		}
		if p.Limit.Broken(moves) < 0 {
			c.rules, c.plans = append(c.rules, r), append(c.plans, moves)
		}
	}
	if (p.Horizon > 0 || p.Reply > 0) && len(p.Plan()) > 0 && (!p.late || p.unaware != nil) {
		if err := p.planUnaware(ctx); err != nil {
			return c, err
		}
		if len(p.unaware) > 0 && p.Limit.Broken(p.unaware) < 0 {
			c.unaware = p.unaware
		}
	}
	for _, plan := range append(slices.Clip(c.plans), c.unaware) {
		if p.contest == nil {
			break
		}
		if _, err := p.learnReply(ctx, plan, false); err != nil {
			return c, err
		}
	}
	return c, nil
}

func (c comparisons) judge(ctx context.Context, p *Planner, main *Result) error {
	stated := p.comparable()
	if len(p.rules.Scopes.Names) > 0 && p.Limit.Kind != search.Goal {
		stated = p.Question.Limit
	}
	best := math.Inf(-1)
	for i, moves := range c.plans {
		r, err := p.judgeOther(ctx, c.rules[i].name, moves, main, &best)
		if err != nil {
			return err
		}
		if r == nil {
			continue
		}
		r.Limit, main.SimpleRule = stated, r
	}
	var err error
	if c.unaware != nil {
		main.Unaware, err = p.judgeOther(ctx, "unaware", c.unaware, main, new(math.Inf(-1)))
	}
	return err
}
