package netsway

import (
	"fmt"
	"math"
	"time"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
)

// Plan is the result of every method: the targets, what they achieve, and how far that
// can be trusted. Mean opinions are right to 1e-8.
type Plan struct {
	Problem *Problem
	Limit   Limit
	Method  string

	Targets          []Link     // in order of choice
	MeanBefore, Mean float64    // mean opinion, weighted by [Problem.Value]
	Before, After    []float64  // each node's opinion
	Standing         []Standing // of each node

	// Objective is the outcome in the terms of the question. The means and opinions above are those if
	// every target accepts and nobody replies; where the opponent is uncertain they are expectations.
	Objective Score
	Reply     *Reply // nil unless the other side replies

	// Optimal is true only when it is proved that no plan is better in the objective by more than
	// 1e-8, or under a Goal that no cheaper plan reaches it.
	Optimal bool
	// Slack is the most that any one greedy step may have missed; 0 if each was exact, or was taken
	// from a shortlist as [Greedy] describes.
	Slack float64

	// SimpleRule is what the same outlay achieves by the best of the rules of thumb, or nil.
	SimpleRule *Plan
	// Unaware is the plan for the question without its reply, or else without its horizon, judged on
	// the question as it is; or nil.
	Unaware *Plan

	// AtRandom is what the same outlay achieves by chance, within the quotas, or nil. It comes with [Random],
	// with [Options.Explain] if there is a SimpleRule, and on a small network with [Options.Baseline].
	AtRandom *Draws

	Hedge *Hedging // nil unless the plan is from [Hedge]

	// MainTarget gives for each node the place in Targets of the one that moves it most, or −1. It is
	// nil without [Options.Explain].
	MainTarget []int

	Evaluations int    // candidates looked at, as the paper counts them
	Solves      int    // linear systems solved
	Engine      Engine // the one that was used
	Elapsed     time.Duration
	Notes       []*Note

	divisions [2]*eval.Division // expected, before and after; nil if the opponent is certain
	replies   [][]int           // the worst found to the plan up to each target

	// What [Plan.certify] goes by: the value that the plan is sure of, as the planning side sees it, or if it is
	// hedged its lowest share with the tolerance of a proof; and a cost below which no plan reaches the goal.
	sure, cheapest float64
	outside        bool // it breaks a quota, or has a target who is not eligible
}

// Score is a plan's outcome in the objective, with refusals and the reply allowed for.
type Score struct {
	Name   Objective `json:"name"`
	Before float64   `json:"before"`
	Value  float64   `json:"value"`
	Group  string    `json:"group,omitempty"` // the worst one, for [ObjectiveWorstGroup]

	// Bound is a value that no plan within the limit passes, or nil if none is known. Under a [Goal] it
	// covers the plans that cost no more than this one.
	Bound *float64 `json:"bound"`
	// Guaranteed is a value that no reply takes this plan past; nil without a reply, or if none is known.
	Guaranteed *float64 `json:"guaranteed,omitempty"`

	// Range holds nine outcomes in ten, the lower end first, where any are left to chance; or nil.
	Range *[2]float64 `json:"range,omitempty"`
	// StandardError is that of Value where it comes from a sample, and else nil.
	StandardError *float64 `json:"standard_error,omitempty"`
}

// Reply is the worst answer to a plan that the other side was found to have.
type Reply struct {
	Targets  []int     // the nodes that it links to
	Mean     float64   // the mean opinion after it; an expectation if targets may refuse
	Opinions []float64 // each node's after it, if every target accepts

	// The same for the worst reply to no plan.
	TargetsBefore []int
	MeanBefore    float64
	Before        []float64
}

// Draws sums up the objective over plans that were drawn at random, from [Options.Seed].
type Draws struct {
	Count     int     `json:"draws"`
	Mean      float64 `json:"mean"`
	Spread    float64 `json:"spread"` // the standard deviation of one draw
	Low       float64 `json:"min"`
	High      float64 `json:"max"`
	Estimated bool    `json:"estimated,omitempty"` // as for [Link.Estimated]
}

// Reason is why a target is in a plan. Losses are in the objective, and positive if it gets worse.
type Reason struct {
	LossIfDropped float64
	// Followers is how many people dropping this target would move more than dropping any other, after
	// the worst reply to the whole plan.
	Followers int

	// Substitute is the best that could take its place within the limit and the quotas, or nil. Of it,
	// only the people and the cost are set.
	Substitute     *Link
	SubstituteLoss float64
	// StandIn is the same among those who are no target and no other target's stand-in. Wherever there is
	// such a choice, the quotas hold however many of the stand-ins are called on together.
	StandIn     *Link
	StandInLoss float64

	Estimated bool // as for [Link.Estimated], of any of the losses
}

// Link is one target of a plan.
type Link struct {
	Node      int
	ID, Label string
	Gain      float64 // the change in mean opinion, after the links before it
	Cost      float64

	// To is the second person of a pair. For a lever on people it is Node, and its names are "".
	To            int
	ToID, ToLabel string

	ObjectiveGain float64 // the change in the objective, after the links before it
	Reason        *Reason // nil without [Options.Explain]
	// Estimated is set if the objective after this target comes from a sample, or is against the replies
	// to other plans and so may be too good.
	Estimated bool
}

// Standing marks the nodes that the rest of the network cannot move.
type Standing uint8

// The standings, before any new link. The first that fits applies.
const (
	Listening       Standing = iota // none of those below
	Immovable                       // infinitely stubborn
	ListensToNobody                 // has no tie to listen along
	InClosedGroup                   // its group hears nobody outside, and has no link or stubbornness
)

// String words the standing, as in "listens to nobody".
func (s Standing) String() string {
	names := [...]string{"listening", "never moves", "listens to nobody", "in a closed group"}
	if int(s) >= len(names) {
		return fmt.Sprintf("Standing(%d)", s)
	}
	return names[s]
}

// Nodes returns the targets' node numbers in order.
func (p *Plan) Nodes() []int {
	nodes := make([]int, len(p.Targets))
	for i, target := range p.Targets {
		nodes[i] = target.Node
	}
	return nodes
}

// Pairs returns the targets of a lever on pairs, in order. For one on people it has each person twice.
func (p *Plan) Pairs() []Pair {
	if !p.Problem.Lever.OnPairs() {
		return peopleOf(p.Nodes())
	}
	return list.Map(p.Targets, func(target Link) Pair { return Pair{Node: target.Node, To: target.To} })
}

// Cost returns the total cost of the targets.
func (p *Plan) Cost() float64 {
	sum := 0.0
	for _, target := range p.Targets {
		sum += target.Cost
	}
	return sum
}

// MeetsGoal reports whether the plan reaches its [Goal], to 1e-8. It is true under any other limit.
func (p *Plan) MeetsGoal() bool {
	goal, given := p.Limit.Goal()
	return !given || p.Objective.Name.Direction(p.Problem.Side)*(goal-p.Objective.Value) <= wording.Accuracy
}

// certify takes in an upper bound, as the planning side sees it, on the plans within this one's limit, and
// a cost below which none reaches its goal. It is the one place where [Plan.Optimal] is derived.
func (p *Plan) certify(upper, cheapest float64) {
	sign := p.Objective.Name.Direction(p.Problem.Side)
	if p.outside && upper <= sign*p.Objective.Value+bound.Tolerance {
		return // the bound covers only the plans that are allowed
	}
	if upper = min(upper, p.upperBound()); !math.IsInf(upper, 1) {
		p.Objective.Bound = new(sign*max(upper, sign*p.Objective.Value) + 0)
	}
	p.cheapest = max(p.cheapest, cheapest)
	if h := p.Hedge; h != nil {
		p.Optimal = h.Bound != nil && *h.Bound <= p.sure
	} else if goal, byGoal := p.Limit.Goal(); byGoal {
		p.Optimal = p.sure >= sign*goal-bound.Tolerance && p.Cost() <= p.cheapest*(1+search.Rounding)
	} else {
		p.Optimal = bound.Closes(p.upperBound(), p.sure)
	}
}

// upperBound is [Score.Bound] as the planning side sees it, or +Inf.
func (p *Plan) upperBound() float64 {
	if p.Objective.Bound == nil {
		return math.Inf(1)
	}
	return p.Objective.Name.Direction(p.Problem.Side) * *p.Objective.Bound
}
