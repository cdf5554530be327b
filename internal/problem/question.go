// Package problem holds a question as the planning side sees it, which is at +1 and wants a higher
// value. Its subpackages have the levers and the objectives.
package problem

import (
	"fmt"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/store"
)

// Question is the numbers that a stated problem comes to. Nothing changes it once it is made.
type Question struct {
	Graph *store.Graph
	Side  float64 // the planning side's true sign

	// What we may do. The setup holds the model.
	Lever *lever.Kind
	lever.Setup
	Scopes Grouping // the limit and each quota hold in every one of these groups, if there are any

	// What we want, and by when. A horizon of 0 is once opinions have settled.
	Objective *objective.Kind
	Function  objective.Objective
	Groups    Grouping // of a grouped objective
	Horizon   int

	// Against whom, and by what chance.
	Reply       int
	Background  []Chance     // changes that are none of our doing
	Accepts     []float64    // by node; nil if everyone does
	AgreedPairs []lever.Pair // that do not refuse

	// Hedge, unless nil, makes the value of a plan the least of its values in these cases. The
	// question itself then only says which moves there are, and what a result describes.
	Hedge  []Case
	Starts [][]lever.Pair // the people of some plans that a search for the hedge starts from too

	Notes []*message.Message // on how the problem was understood
}

// Case is a question on the same people, whose value counts as (value − Offset) × Scale, with Scale > 0.
type Case struct {
	*Question
	Offset, Scale float64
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

// Cases returns those of the hedge, or else the question alone.
func (q *Question) Cases() []Case {
	if q.Hedge == nil {
		return []Case{{q, 0, 1}}
	}
	return q.Hedge
}

// OfMean returns a copy whose objective is the mean opinion, with no reply.
func (q Question) OfMean() *Question {
	q.Objective, q.Function, q.Reply, q.Hedge = objective.Mean, objective.Mean.New(objective.Setup{}), 0, nil
	return &q
}

// Nodes is the number of people.
func (q *Question) Nodes() int { return q.Model.W.Rows() }

// Entries is the size of the network, which the cost of a pass over it grows with.
func (q *Question) Entries() int { return q.Nodes() + len(q.Model.W.Index) }

// Weighing says which means there are.
func (q *Question) Weighing() outcome.Weighing {
	return outcome.Weighing{Value: q.Model.Value, Group: q.Groups.Of, Groups: len(q.Groups.Names)}
}

// Gains says what is known of the gains in each mean of the objective, in every case.
func (q *Question) Gains() lever.Gains {
	gains := q.Lever.Gains
	if q.Function.Means() == nil || gains == lever.Diminishing && q.Message != 1 {
		return lever.Unknown
	}
	for _, c := range q.Hedge {
		if own := c.Gains(); own != lever.Diminishing && gains != lever.Unknown {
			gains = own
		}
	}
	return gains
}

// PullsOnMeans reports whether each mean of the objective is a problem for the bounds on links: links
// or recruits at our opinion, one each, and opinions that have settled.
func (q *Question) PullsOnMeans() bool {
	return q.Gains() == lever.Diminishing && q.Copies <= 1 && q.Horizon == 0 && q.Hedge == nil
}

// BeyondLinks names the first part of the question that takes it beyond links or recruits that raise
// the settled mean for certain, or returns "".
func (q *Question) BeyondLinks() string {
	switch {
	case q.Lever.Gains != lever.Diminishing:
		return "the lever is " + q.Lever.Name
	case !q.Objective.IsMean:
		return "the objective is " + q.Objective.Name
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
	case q.Hedge != nil:
		return "the plan is hedged"
	}
	return ""
}

// AnyStubborn reports whether anyone is pulled towards their innate opinion.
func (q *Question) AnyStubborn() bool {
	return slices.ContainsFunc(q.Model.Stubbornness, func(s float64) bool { return s > 0 })
}

// Stated turns a value of the objective into the user's terms, and back. It never gives −0.
func (q *Question) Stated(value float64) float64 { return q.Objective.Sign(q.Side)*value + 0 }

// ClosedGroupOf returns a function that gives the lowest node of a node's closed group in a run, or −1.
// A group that an uncertain link may reach does not count, and a nil run has none.
func (q *Question) ClosedGroupOf(run *engine.Run) func(v int) int {
	if run == nil {
		return func(int) int { return -1 }
	}
	reached := map[int]bool{}
	for _, c := range q.Background {
		for _, change := range c.Changes {
			reached[run.Group(change.Node)] = true
		}
	}
	return func(v int) int {
		if head := run.Group(v); head >= 0 && !reached[head] {
			return head
		}
		return -1
	}
}

// MovesOn numbers a lever's moves on some people, after those that are taken, whoever is eligible.
func (q *Question) MovesOn(l lever.Lever, people []lever.Pair, taken func(int) bool) (moves []int, err error) {
	named := map[int]bool{}
	for _, pair := range people {
		if pair.Node != pair.To && !q.Lever.Pairs {
			return nil, message.New("pair-for-person", "the lever %s takes people, not pairs", q.Lever.Name).Try("give {targets}, or choose {lever=tie} or {lever=cut}")
		}
		move, impossible := l.Move(pair.Node, pair.To, func(move int) bool { return named[move] || taken != nil && taken(move) })
		if impossible != "" {
			return nil, q.NotFree(pair, impossible)
		}
		moves, named[move] = append(moves, move), true
	}
	return moves, nil
}

// NotFree is the error for people who cannot be targeted.
func (q *Question) NotFree(pair lever.Pair, why string) error {
	if q.Lever.Pairs {
		return message.New("pair-not-free", "the pair %s is not free to target: it %s", q.Name(pair), why).
			Try("name each pair once: for a new tie two people who have none, for a cut two who have one")
	}
	return message.New("node-not-free", "node %s is not free to target: it %s", q.Name(pair), why).
		Try("target each node once, and only those that are eligible and not linked already")
}

// Name quotes the people of a move.
func (q *Question) Name(pair lever.Pair) string {
	if q.Lever.Pairs {
		return fmt.Sprintf("%q", q.Graph.ID(pair.Node)+","+q.Graph.ID(pair.To))
	}
	return fmt.Sprintf("%q", q.Graph.ID(pair.Node))
}

// uncounted returns the lever without the work of counting its pairs, for moves that are known by their people.
func (q *Question) uncounted() lever.Lever {
	setup := q.Setup
	setup.Pairs, setup.FriendsOfFriends = []lever.Pair{}, false
	return q.Lever.New(setup)
}

// Changes returns what the moves on some people do to the model.
func (q *Question) Changes(people []lever.Pair) ([]outcome.Change, error) {
	l := q.uncounted()
	moves, err := q.MovesOn(l, people, nil)
	return ChangesOf(l, moves), err
}

// Possible leaves out the targets of another question's plan on whom there is no move here, and who so change
// nothing: a pair that is tied already once ties are mutual, a tie that is gone, or someone who has as many links as they may.
func (q *Question) Possible(people []lever.Pair) (kept []lever.Pair) {
	l, named := q.uncounted(), map[int]bool{}
	for _, pair := range people {
		if move, impossible := l.Move(pair.Node, pair.To, func(move int) bool { return named[move] }); impossible == "" {
			pair.Node, pair.To = l.Ends(move)
			kept, named[move] = append(kept, pair), true
		}
	}
	return kept
}

// SurvivingPairs is [store.Graph.Surviving] for pairs. It is nil only if they are.
func SurvivingPairs[P ~lever.Pair](pairs []P, from, to *store.Graph) []P {
	kept := pairs[:0:0]
	for _, pair := range pairs {
		if ends := to.Surviving([]int{lever.Pair(pair).Node, lever.Pair(pair).To}, from); len(ends) == 2 {
			kept = append(kept, P{ends[0], ends[1]})
		}
	}
	return kept
}

// ChangesOf returns what some of a lever's moves do to the model.
func ChangesOf(l lever.Lever, moves []int) []outcome.Change { return list.Map(moves, l.Change) }

// Distinct returns some nodes or moves in rising order, once each.
func Distinct(nodes []int) []int { return slices.Compact(slices.Sorted(slices.Values(nodes))) }

// SameSet reports whether two lists have the same nodes or moves.
func SameSet(a, b []int) bool { return slices.Equal(Distinct(a), Distinct(b)) }

// IsComplete reports whether everyone has a mutual tie to everyone.
func (q *Question) IsComplete() bool {
	n := int64(q.Nodes())
	return q.Graph.Symmetric() && int64(q.Graph.Edges()) == n*(n-1)/2
}

// IsTree reports whether the network is a tree with mutual ties.
func (q *Question) IsTree() bool { return q.Model.Connected && q.Graph.Edges() == q.Nodes()-1 }

// IsLine reports whether it is a tree with no branch.
func (q *Question) IsLine() bool {
	for v := range q.Nodes() {
		if len(q.Model.W.Row(v)) > 2 {
			return false
		}
	}
	return q.IsTree()
}

// Varies reports whether any two entries differ.
func Varies(x []float64) bool {
	return slices.ContainsFunc(x, func(value float64) bool { return value != x[0] })
}
