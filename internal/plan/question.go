// Package plan answers a question: it runs a method on a draft, bounds the optimum, and judges
// the plan. Everything here is seen from the planning side, which is at +1 and wants a higher value.
package plan

import (
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/store"
)

// Question is a checked problem with its limit. Nothing changes it once it is made.
type Question struct {
	Graph *store.Graph
	Side  float64 // the planning side's true sign, for messages

	// What we may do. The setup holds the model.
	Lever *lever.Kind
	lever.Setup

	// What we want.
	Aim       *objective.Kind
	Objective objective.Objective
	Groups    Grouping // of a grouped objective

	// By when; 0 is once opinions have settled.
	Horizon int

	// Within what. The limit is as it was stated, before the constraints add their rows.
	Limit       search.Limit
	Cost        []float64 // by node; nil is 1 each
	Constraints []Constraint

	// Against whom, and with what luck.
	Reply       int
	Background  []Chance  // changes that are none of our doing
	Accepts     []float64 // by node; nil if everyone does
	AgreedPairs []Pair    // that do not refuse

	// Numbers reads an attribute of the nodes, with NaN for a blank.
	Numbers func(attribute string) ([]float64, error)

	Notes []*message.Message // on how the problem was understood
}

// Chance is some changes that happen together or not at all.
type Chance struct {
	Key         int // tells it from the others in a sample
	Probability float64
	Changes     []outcome.Change
	Ours        bool // it is a link of the planning side's, which a new link at that node only makes sure of
}

// Grouping sorts people into named groups.
type Grouping struct {
	Attribute string
	Names     []string
	Of        []int32 // by node: a place in Names, from 1, or 0 for none
}

func (q *Question) nodes() int { return q.Model.W.Rows() }

// entries is the size of the network, which the cost of a pass over it grows with.
func (q *Question) entries() int { return q.nodes() + len(q.Model.W.Index) }

func (q *Question) listeners() *sparse.Matrix { return q.Listeners() }

func (q *Question) weighing() outcome.Weighing {
	return outcome.Weighing{Value: q.Model.Value, Group: q.Groups.Of, Groups: len(q.Groups.Names)}
}

// gains says what is known of the gains in each mean of the objective.
func (q *Question) gains() lever.Gains {
	if q.Objective.Means() == nil || q.Lever.Gains == lever.Diminishing && q.Message != 1 {
		return lever.Unknown
	}
	return q.Lever.Gains
}

// pullsOnMeans reports whether each mean of the objective is a problem for the engine's own
// bounds: links or recruits at our opinion, one each, and opinions that have settled.
func (q *Question) pullsOnMeans() bool {
	return q.gains() == lever.Diminishing && q.Copies <= 1 && q.Horizon == 0
}

// beyondEngine names the first part of the question that the engine's states do not cover,
// or returns "".
func (q *Question) beyondEngine() string {
	switch {
	case q.Lever.Gains != lever.Diminishing:
		return "the lever is " + q.Lever.Name
	case !q.Aim.IsMean:
		return "the objective is " + q.Aim.Name
	case q.Message != 1:
		return "the message is not the planning side's own opinion"
	case q.Copies > 1:
		return "a person may have several links"
	case q.Horizon > 0:
		return "there is a horizon"
	case q.Accepts != nil:
		return "targets may refuse"
	case q.Reply > 0:
		return "the other side replies"
	case len(q.Background) > 0:
		return "the opponent is uncertain"
	}
	return ""
}

// IsPlain reports whether the engine's own states cover the question.
func (q *Question) IsPlain() bool { return q.beyondEngine() == "" }

// beyondPaper is beyondEngine for the paper's formulas and rules of thumb.
func (q *Question) beyondPaper() string {
	switch {
	case q.beyondEngine() != "":
		return q.beyondEngine()
	case q.Model.Scale != nil:
		return "ties are normalised"
	case len(q.Constraints) > 0:
		return "there are quotas"
	}
	return ""
}

// AnyStubborn reports whether anyone is pulled towards their innate opinion.
func (q *Question) AnyStubborn() bool {
	return slices.ContainsFunc(q.Model.Stubbornness, func(s float64) bool { return s > 0 })
}

// Price returns what a move on two people, or twice the same, costs.
func (q *Question) Price(u, v int) float64 {
	if q.Cost == nil {
		return 1
	}
	return (q.Cost[u] + q.Cost[v]) / 2
}

func (q *Question) countMoves(n int) string { return wording.Count(n, q.Lever.One, q.Lever.Many) }

// describe words a limit, as in "5 links" or "a budget of 250".
func (q *Question) describe(limit search.Limit) string {
	switch limit.Kind {
	case search.Budget:
		return "a budget of " + wording.Amount(limit.Amount)
	case search.Goal:
		return "a goal of " + wording.Amount(q.StatedGoal())
	}
	return q.countMoves(int(limit.Amount))
}

// GoalRounding is how far short of a goal a value may fall and still reach it.
const GoalRounding = 1e-10

// StatedGoal returns the goal in the user's terms.
func (q *Question) StatedGoal() float64 { return q.Stated(q.Limit.Goal + GoalRounding) }

// Stated turns a value of the objective into the user's terms. It never gives −0.
func (q *Question) Stated(value float64) float64 { return q.Aim.Sign(q.Side)*value + 0 }

func varies(x []float64) bool {
	return slices.ContainsFunc(x, func(value float64) bool { return value != x[0] })
}

// Distinct returns the nodes in rising order, once each.
func Distinct(nodes []int) []int { return slices.Compact(slices.Sorted(slices.Values(nodes))) }

func sameSet(a, b []int) bool { return slices.Equal(Distinct(a), Distinct(b)) }
