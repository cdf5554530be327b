package netsway

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/store"
)

// Lever is what one move of a plan does.
type Lever string

// The levers. The zero Lever is LeverLink.
const (
	LeverLink     Lever = "link"     // a link to a person, of the planning side's weight
	LeverRecruit  Lever = "recruit"  // a person takes the message for good, unless infinitely stubborn or linked to our side already
	LeverPersuade Lever = "persuade" // a person's innate opinion becomes the message
	LeverHarden   Lever = "harden"   // a person's stubbornness rises by [Problem.Strength]
	LeverRemove   Lever = "remove"   // a person leaves; outcomes are over those who remain
	LeverTie      Lever = "tie"      // a new tie of [Problem.Strength] between two people who have none
	LeverCut      Lever = "cut"      // a tie is removed
)

// Levers lists the levers, the default first.
func Levers() (levers []Lever) {
	for _, kind := range lever.Kinds {
		levers = append(levers, Lever(kind.Name))
	}
	return levers
}

// OnPairs reports whether the lever's targets are pairs, and not people.
func (l Lever) OnPairs() bool { return l.kind() != nil && l.kind().Pairs }

func (l Lever) kind() *lever.Kind { return lever.Named(l) }

// Objective is what a plan is for.
type Objective string

// The objectives. The zero Objective is ObjectiveMean.
const (
	ObjectiveMean       Objective = "mean"        // the mean opinion, towards the planning side
	ObjectiveWorstGroup Objective = "worst-group" // the mean of the [Problem.GroupBy] group that is worst for it
	// ObjectiveShare is the share of value whose opinion is strictly above [Problem.Threshold], or on
	// the [OpponentSide] below it. It is raised, and the mean settles draws.
	ObjectiveShare        Objective = "share"
	ObjectivePolarization Objective = "polarization" // lowered; see [Opinions]
	ObjectiveDisagreement Objective = "disagreement" // lowered
	ObjectiveConflict     Objective = "conflict"     // the sum of those two, lowered
)

// Objectives lists the objectives, the default first.
func Objectives() (objectives []Objective) {
	for _, kind := range objective.Kinds {
		objectives = append(objectives, Objective(kind.Name))
	}
	return objectives
}

// Direction returns +1 if a plan for the side is meant to raise the objective, and −1 if to lower it.
func (o Objective) Direction(side Side) float64 {
	return cmp.Or(o.kind(), objective.Mean).Sign(side.sign())
}

func (o Objective) kind() *objective.Kind { return objective.Named(o) }

// Pair is two nodes. On a directed network, Node listens to To.
type Pair struct{ Node, To int }

// LeverInUse returns the lever, which may be the default.
func (p *Problem) LeverInUse() Lever { return cmp.Or(p.Lever, LeverLink) }

// question states a problem, which [Problem.checkFields] has passed, and its limit as the planning side sees them.
func (p *Problem) question(limit Limit) (*problem.Question, search.Limit, error) {
	q := p.network()
	q.Horizon, q.Reply, q.Eligible, q.FriendsOfFriends = p.Horizon, p.Reply, p.Eligible, p.FriendsOfFriends
	if k, counted := limit.Links(); counted {
		q.Copies = min(q.Copies-1, k) + 1 // one may be there already
	}
	q.Pairs, q.AgreedPairs, q.Excluded = unnamed(p.Candidates), unnamed(p.AgreedPairs), unnamed(p.ExcludedPairs)
	if slices.ContainsFunc(p.Accepts, func(chance float64) bool { return chance < 1 }) {
		q.Accepts = slices.Clone(p.Accepts)
		for _, v := range p.Agreed {
			q.Accepts[v] = 1
		}
	}
	if !q.Model.Symmetric {
		q.Notes = append(q.Notes, [...]*Note{
			message.New("arcs-follow", `an arc "a b" is read as a listens to b`).Try("for the reverse pass {arcs=influences}"),
			message.New("arcs-influence", `an arc "a b" is read as b listens to a`).Try("for the reverse pass {arcs=follows}"),
		}[p.Arcs])
	}
	if err := p.addObjective(q, limit); err != nil {
		return nil, search.Limit{}, err
	}
	within := limit.on(q, p.Cost)
	return q, within, p.addQuotas(q, &within)
}

// network is the part of the question that says what a plan does to whom.
func (p *Problem) network() *problem.Question {
	sign := p.Side.sign()
	q := &problem.Question{Graph: store.Of(p.Graph), Side: sign, Lever: p.LeverInUse().kind()}
	q.Setup = lever.Setup{Model: p.model(), Listeners: p.listeners, Directed: p.Graph.Directed(), Message: 1}
	q.Strength, q.Copies = cmp.Or(p.Strength, 1), max(1, p.LinksEach)
	if p.Message != nil {
		q.Message = sign * *p.Message
	}
	if p.Side == OpponentSide {
		q.Model = outcome.Flipped(q.Model)
	}
	if q.Lever.Fixes {
		q.Model.Resistance = 0
	}
	certain := p.opponent()
	for v, chance := range p.OpponentChance {
		if _, linked := slices.BinarySearch(certain, v); chance > 0 && !linked {
			link := outcome.Change{Kind: outcome.Pull, Node: v, Weight: cmp.Or(p.OpponentWeight, 1) * q.Model.ScaleAt(v), Opinion: -sign}
			q.Background = append(q.Background, problem.Chance{Key: v, Probability: chance, Changes: []outcome.Change{link}, Ours: sign < 0})
		}
	}
	return q
}

// opponent returns the nodes that the agent at −1 is sure to have.
func (p *Problem) opponent() []int {
	nodes := slices.Clone(p.Opponent)
	for v, chance := range p.OpponentChance {
		if chance == 1 {
			nodes = append(nodes, v)
		}
	}
	return problem.Distinct(nodes)
}

// model states the problem as the agent at +1 sees it. To normalise, it leaves the ties as they are
// and scales all else that a person hears by their sum, which keeps mutual ties symmetric.
func (p *Problem) model() engine.Model {
	g := store.Of(p.Graph)
	m := engine.Model{
		W: p.listens(), Symmetric: g.Symmetric(), Self: g.SelfWeights(),
		Ours: problem.Distinct(p.Ours), OursWeight: cmp.Or(p.LinkWeight, 1),
		Opponent: p.opponent(), OpponentWeight: cmp.Or(p.OpponentWeight, 1),
		Stubbornness: p.Stubbornness, Innate: p.Innate, Resistance: 1 / cmp.Or(p.LinkWeight, 1),
	}
	if m.Symmetric {
		_, pieces := g.Components()
		m.Connected = pieces == 1
	}
	if p.Value != nil {
		m.Value = outcome.Weighing{Value: p.Value}.Weights(0, g.Nodes())
	}
	if !p.Normalize && p.Susceptibility == nil {
		return m
	}
	m.Scale, m.Stubbornness = make([]float64, g.Nodes()), make([]float64, g.Nodes())
	copy(m.Stubbornness, p.Stubbornness)
	for v := range m.Scale {
		if p.Susceptibility != nil {
			m.Stubbornness[v] += (1 - p.Susceptibility[v]) / p.Susceptibility[v]
		}
		if m.Scale[v] = m.W.RowSum(v) + p.Graph.SelfWeight(v); m.Scale[v] == 0 {
			m.Scale[v], m.Stubbornness[v] = 1, m.Stubbornness[v]+1
		}
		m.Stubbornness[v] *= m.Scale[v]
	}
	return m
}

func (p *Problem) addObjective(q *problem.Question, limit Limit) (err error) {
	by := p.GroupBy
	q.Objective = p.Objective.kind()
	if p.Per != "" && limit.kind == search.Goal {
		if !q.Objective.IsMean && (!q.Objective.LeastMean || !strings.EqualFold(by, p.Per)) {
			return message.New("per-goal-objective", "a {goal} in each group of {per} is a level of that group's mean, so it cannot go with {objective=%s}", q.Objective.Name).
				Try("leave out {per}, or give {k} or {budget}")
		}
		q.Objective, by = objective.WorstGroup, p.Per
	}
	if q.Objective.Grouped {
		if q.Groups, err = p.grouping(q, by, "are in no group"); err != nil {
			return err
		}
	}
	q.Function = q.Objective.New(objective.Setup{Groups: len(q.Groups.Names), Group: q.Groups.Of, Threshold: q.Side * p.Threshold})
	return limit.checkGoal(q.Objective)
}

// grouping sorts the nodes by an attribute, and notes what becomes of those for whom it is blank.
func (p *Problem) grouping(q *problem.Question, attribute, blanks string) (problem.Grouping, error) {
	column, err := p.Attribute(attribute)
	if err != nil {
		return problem.Grouping{}, err
	}
	names, members := column.groups()
	g := problem.Grouping{Attribute: column.Name, Names: slices.DeleteFunc(names, isBlank), Of: make([]int32, len(column.Values))}
	for i, name := range g.Names {
		for _, v := range members[name] {
			g.Of[v] = int32(i + 1)
		}
	}
	if len(g.Names) == 0 {
		return g, message.New("no-groups", "the attribute %q is blank for everyone", column.Name).Try("fill it in, or name another")
	}
	if blank := len(members[""]); blank > 0 {
		q.Notes = append(q.Notes, message.New("blank-group", "those who have no %s %s (%s)", column.Name, blanks, count(blank, "person", "people")))
	}
	return g, nil
}

func isBlank(entry string) bool { return entry == "" }

// numbers reads an attribute as scores. A blank is NaN.
func (p *Problem) numbers(attribute string) ([]float64, error) {
	column, err := p.Attribute(attribute)
	if err != nil {
		roles := map[string][]float64{"value": p.Value, "cost": p.Cost, "stubbornness": p.Stubbornness, "innate": p.Innate}
		if role := roles[strings.ToLower(attribute)]; role != nil {
			return role, nil
		}
		return nil, err
	}
	numbers := slices.Repeat([]float64{math.NaN()}, len(column.Values))
	for v, entry := range column.Values {
		if entry == "" {
			continue
		}
		if numbers[v], err = strconv.ParseFloat(entry, 64); err != nil {
			return nil, message.New("rank-not-number", "the %s of node %q is %q, which is no number to rank by", column.Name, p.Graph.ID(v), entry).
				Try("give scores with a decimal point, the highest for the first choice")
		}
	}
	return numbers, nil
}

// peopleOf returns each node as both people of a move.
func peopleOf(nodes []int) []Pair {
	return list.Map(nodes, func(v int) Pair { return Pair{Node: v, To: v} })
}

// unnamed returns a list of pairs as the planner takes it. It is nil only if they are.
func unnamed(pairs []Pair) []lever.Pair {
	if pairs == nil {
		return nil
	}
	return list.Map(pairs, func(pair Pair) lever.Pair { return pair })
}

// possible is [problem.Question.Possible].
func (p *Problem) possible(targets []Pair) (kept []Pair) {
	for _, pair := range p.network().Possible(unnamed(targets)) {
		kept = append(kept, pair)
	}
	return kept
}
