package netsway

import (
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/store"
)

// Problem is a network, the forces on it, and the question to ask of them. Graph and Opponent alone
// give the paper's. The parts combine freely; one that does not go with another is an error, and never
// ignored. No function changes a Problem, so one may serve many goroutines.
type Problem struct {
	Graph *graph.Graph
	Arcs  Arcs // what an arc of a directed graph means

	Opponent []int // nodes linked to the agent at −1; optional if anyone is stubborn
	Ours     []int // nodes already linked to the agent at +1

	LinkWeight     float64 // of each link to +1, old or new; 0 means 1
	OpponentWeight float64 // of each link to −1, old or new; 0 means 1

	Side Side // whom to plan for

	// Each slice below is nil, for the default, or has an entry for every node.

	Value        []float64 // weight in the mean, ≥ 0; default 1
	Cost         []float64 // price as a target under a [Budget] or [Goal], ≥ 0; default 1
	Stubbornness []float64 // pull towards Innate, ≥ 0, or +Inf for never moving; default 0
	Innate       []float64 // from −1 to 1; default 0
	Eligible     []bool    // may be a target; default true

	// Attributes are further facts about each node, such as a district. They serve groups and quotas.
	Attributes []Attribute

	// Nonrespondents did not answer the survey, and Unlisted have no row in the node table, so
	// that their ties or their columns are guesses. They change no plan, only what is said of it.
	Nonrespondents, Unlisted []int
	// Unpriced have no cost, though others have. A [Budget] or [Goal] is refused while one of them is eligible.
	Unpriced []int

	// What we may do.

	Lever     Lever
	Message   *float64 // the opinion that a link, a recruit or persuasion carries; nil is the planning side's
	Strength  float64  // of hardening, or of a new tie; 0 means 1
	LinksEach int      // the most links to one person, any in Ours included; 0 means 1

	// Candidates, unless nil, are the only pairs to tie or cut. FriendsOfFriends keeps to pairs in which
	// the first listens to someone who listens to the second. A pair needs both its people eligible,
	// and costs the average of their costs.
	Candidates       []Pair
	FriendsOfFriends bool

	// What we want.

	Objective Objective
	GroupBy   string  // the attribute of [ObjectiveWorstGroup]
	Threshold float64 // of [ObjectiveShare]

	// Horizon, unless 0, takes every figure at that step of [Simulate], from the innate opinions.
	Horizon int

	// Normalize scales each person's ties, any self-weight included, to sum 1: once, before any move.
	// Someone who listens to nobody gets 1 more stubbornness instead.
	Normalize bool
	// Susceptibility A, from 0 to 1, is as Friedkin and Johnsen have it: Normalize, with stubbornness
	// (1 − A)/A. It is nil, or has an entry for every node.
	Susceptibility []float64

	// Within what, beside the [Limit].

	Per             string // an attribute, in each of whose groups the limit and every quota hold
	AtLeast, AtMost []Quota
	Agreed          []int // nodes that are in every plan, and do not refuse
	// For a lever on pairs: those that are in every plan and do not refuse, and those that are in none.
	AgreedPairs, ExcludedPairs []Pair

	// Against whom, and by what chance. Chances are nil or have an entry for every node, and come true
	// independently. The objective is then an expectation.

	Accepts        []float64 // that a target agrees; one who refuses still uses up the limit
	OpponentChance []float64 // that the agent at −1 has a link to the node, beside those in Opponent
	// Reply is how many links the other side adds once it has seen the plan, but not who will refuse.
	// It adds those that are worst for the objective, at anyone that it has no link to.
	Reply int
}

// Attribute is a named column of text, with an entry for every node.
type Attribute struct {
	Name   string
	Values []string
}

// Arcs says what the arc a→b means.
type Arcs int

// The meanings of a→b.
const (
	Follows    Arcs = iota // a listens to b
	Influences             // b listens to a
)

// Side is the agent that a plan is for. Opinions keep their signs on either side.
type Side int

// The sides. No other number is one.
const (
	OurSide      Side = 0  // the agent at +1, which raises the mean
	OpponentSide Side = -1 // the agent at −1, which lowers it
)

// sign turns an opinion into the planning agent's view of it, and back.
func (s Side) sign() float64 {
	if s == OpponentSide {
		return -1
	}
	return 1
}

// MostListenedTo returns the n nodes with the greatest total weight of listeners, which
// on an unweighted undirected graph is the degree. The greatest comes first, and the
// lowest node wins a draw.
func (p *Problem) MostListenedTo(n int) []int {
	return ranking.Nodes(p.Graph.Nodes(), n, p.listeners().RowSum, nil)
}

// listens returns W, whose row i lists whom i listens to.
func (p *Problem) listens() *sparse.Matrix { return store.Of(p.Graph).Arcs(p.Arcs == Influences) }

// listeners returns Wᵀ, whose row j lists who listens to j.
func (p *Problem) listeners() *sparse.Matrix { return store.Of(p.Graph).Arcs(p.Arcs != Influences) }

// Without returns the problem less the given nodes, their ties and their links to either
// agent. The other nodes keep their ids and all that is known of them, but are numbered
// afresh. Like a slice, it panics on a node number that is out of range.
func (p *Problem) Without(nodes []int) *Problem { return p.on(p.Graph.Without(nodes)) }

// LargestComponent is [Problem.Without] the nodes outside [graph.Graph.LargestComponent].
func (p *Problem) LargestComponent() *Problem { return p.on(p.Graph.LargestComponent()) }

// on restates p on a graph that has some of its nodes.
func (p *Problem) on(part *graph.Graph) *Problem {
	q := *p
	if part == p.Graph {
		return &q
	}
	q.Graph = part
	from, to := store.Of(p.Graph), store.Of(part)
	for _, nodes := range []*[]int{&q.Opponent, &q.Ours, &q.Agreed, &q.Nonrespondents, &q.Unlisted, &q.Unpriced} {
		*nodes = to.Surviving(*nodes, from)
	}
	for _, pairs := range []*[]Pair{&q.Candidates, &q.AgreedPairs, &q.ExcludedPairs} {
		*pairs = problem.SurvivingPairs(*pairs, from, to)
	}
	// Each node's number in p is found only if some column needs it.
	origins := sync.OnceValue(func() []int { return from.Surviving(list.Upto[int](part.Nodes()), to) })
	q.Value, q.Cost = gathered(p.Value, origins), gathered(p.Cost, origins)
	q.Stubbornness, q.Innate = gathered(p.Stubbornness, origins), gathered(p.Innate, origins)
	q.Eligible, q.Susceptibility = gathered(p.Eligible, origins), gathered(p.Susceptibility, origins)
	q.Accepts, q.OpponentChance = gathered(p.Accepts, origins), gathered(p.OpponentChance, origins)
	q.Attributes = slices.Clone(p.Attributes)
	for i := range q.Attributes {
		q.Attributes[i].Values = gathered(p.Attributes[i].Values, origins)
	}
	return &q
}

func gathered[T any](column []T, origins func() []int) []T {
	if column == nil {
		return nil
	}
	return list.Gather(column, origins())
}

// RandomNodes returns n distinct nodes, or all if there are fewer, each set being equally
// likely. With one seed, a smaller draw is the start of a larger one.
func (p *Problem) RandomNodes(n int, seed uint64) []int {
	random := rand.New(rand.NewPCG(seed, 0x6e6f646573))
	nodes := make([]int, max(0, min(n, p.Graph.Nodes())))
	moved := make(map[int]int, len(nodes)) // a Fisher–Yates shuffle that stores only its swaps
	at := func(i int) int {
		if v, ok := moved[i]; ok {
			return v
		}
		return i
	}
	for i := range nodes {
		j := i + random.IntN(p.Graph.Nodes()-i)
		nodes[i], moved[j] = at(j), at(i)
	}
	return nodes
}
