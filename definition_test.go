package netsway_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/testkit/reference"
)

// definition works out any question from the manual's words alone, on dense matrices, by going
// through every plan, refusal, opponent and reply. It shares no code with the planner.
type definition struct {
	*netsway.Problem
	n     int
	sign  float64
	known map[string][]float64
}

func define(p *netsway.Problem) *definition {
	d := &definition{Problem: p, n: p.Graph.Nodes(), sign: 1, known: map[string][]float64{}}
	if p.Side == netsway.OpponentSide {
		d.sign = -1
	}
	return d
}

func entry[T any](column []T, v int, blank T) T {
	if column == nil {
		return blank
	}
	return column[v]
}

// sides returns the nodes that the planning side and the other are sure to have.
func (d *definition) sides() (own, other []int) {
	if d.sign < 0 {
		return d.Opponent, d.Ours
	}
	return d.Ours, d.Opponent
}

// model returns the network after some moves, with further links of the agents at +1 and −1.
func (d *definition) model(moves []netsway.Pair, plus, minus []int) (m reference.Model, gone []bool) {
	n := d.n
	m = reference.Model{Ours: make([]float64, n), Opponent: make([]float64, n), Stubbornness: make([]float64, n), Innate: make([]float64, n)}
	gone = make([]bool, n)
	for range n {
		m.W = append(m.W, make([]float64, n))
	}
	for u := range n {
		m.W[u][u] = d.Graph.SelfWeight(u)
		for v, weight := range d.Graph.Neighbors(u) {
			if d.Arcs == netsway.Influences {
				m.W[v][u] = weight
			} else {
				m.W[u][v] = weight
			}
		}
	}
	for v, row := range m.W {
		m.Stubbornness[v], m.Innate[v] = entry(d.Stubbornness, v, 0), entry(d.Innate, v, 0)
		if d.Susceptibility != nil {
			m.Stubbornness[v] = (1 - d.Susceptibility[v]) / d.Susceptibility[v]
		}
		sum := 0.0
		for _, weight := range row {
			sum += weight
		}
		if normalised := d.Normalize || d.Susceptibility != nil; normalised && sum == 0 {
			m.Stubbornness[v]++
		} else if normalised {
			for u := range row {
				row[u] /= sum
			}
		}
	}
	for _, v := range slices.Concat(d.Ours, plus) {
		m.Ours[v] = cmp.Or(d.LinkWeight, 1)
	}
	for _, v := range slices.Concat(d.Opponent, minus) {
		m.Opponent[v] = cmp.Or(d.OpponentWeight, 1)
	}
	said, weight, strength := d.sign, cmp.Or(d.LinkWeight, 1), cmp.Or(d.Strength, 1)
	if d.Message != nil {
		said = *d.Message
	}
	if d.sign < 0 {
		weight = cmp.Or(d.OpponentWeight, 1)
	}
	for _, move := range moves {
		switch v, to := move.Node, move.To; d.LeverInUse() {
		case netsway.LeverLink:
			m.Ours[v], m.Opponent[v] = m.Ours[v]+weight*(1+said)/2, m.Opponent[v]+weight*(1-said)/2
		case netsway.LeverRecruit:
			if !math.IsInf(m.Stubbornness[v], 1) {
				m.Stubbornness[v], m.Innate[v] = math.Inf(1), said
			}
		case netsway.LeverPersuade:
			m.Innate[v] = said
		case netsway.LeverHarden:
			m.Stubbornness[v] += strength
		case netsway.LeverRemove:
			gone[v] = true
			for u := range n {
				m.W[u][v], m.W[v][u] = 0, 0
			}
		default:
			m.W[v][to] = strength
			if d.Lever == netsway.LeverCut {
				m.W[v][to] = 0
			}
			if !d.Graph.Directed() {
				m.W[to][v] = m.W[v][to]
			}
		}
	}
	return m, gone
}

func (d *definition) groups(attribute string) (groups [][]int) {
	column, _ := d.Attribute(attribute)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(column.Values))) {
		var members []int
		for v, own := range column.Values {
			if own == name {
				members = append(members, v)
			}
		}
		groups = append(groups, members)
	}
	return groups
}

// The places of the measures. Each group's mean follows.
const (
	theMean = iota
	theShare
	thePolarization
	theDisagreement
	theGroups
)

// measures returns every measure for one course of events. That of nobody is NaN.
func (d *definition) measures(moves []netsway.Pair, plus, minus []int) []float64 {
	key := fmt.Sprint(moves, plus, minus)
	if known := d.known[key]; known != nil {
		return known
	}
	m, gone := d.model(moves, plus, minus)
	x := m.At(d.Horizon)
	if d.Horizon == 0 {
		x = m.Opinions(nil)
	}
	average := func(members []int, of func(v int) float64) float64 {
		var valued, value, plain, count float64
		for _, v := range members {
			if !gone[v] {
				valued, value, plain, count = valued+entry(d.Value, v, 1)*of(v), value+entry(d.Value, v, 1), plain+of(v), count+1
			}
		}
		if value == 0 {
			return plain / count
		}
		return valued / value
	}
	var everyone []int
	measures := make([]float64, theGroups)
	for v := range d.n {
		if !gone[v] {
			everyone = append(everyone, v)
		}
		for u, weight := range m.W[v] {
			measures[theDisagreement] += weight * (x[u] - x[v]) * (x[u] - x[v]) / 2
		}
	}
	mean := average(everyone, func(v int) float64 { return x[v] })
	measures[theMean] = mean
	measures[theShare] = average(everyone, func(v int) float64 { return max(0, math.Copysign(1, d.sign*(x[v]-d.Threshold)-1e-10)) })
	measures[thePolarization] = float64(len(everyone)) * average(everyone, func(v int) float64 { return (x[v] - mean) * (x[v] - mean) })
	for _, members := range d.groups("village") {
		measures = append(measures, average(members, func(v int) float64 { return x[v] }))
	}
	d.known[key] = measures
	return measures
}

// expected averages the measures over whom the opponent has, and unless all accept, over who does.
func (d *definition) expected(moves []netsway.Pair, reply []int, allAccept bool) []float64 {
	deciders, sure := slices.Compact(slices.Clone(moves)), []netsway.Pair(nil)
	if allAccept || d.Accepts == nil {
		deciders, sure = nil, moves
	}
	var rumoured []int
	for v, chance := range d.OpponentChance {
		if chance > 0 && !slices.Contains(d.Opponent, v) {
			rumoured = append(rumoured, v)
		}
	}
	var sums []float64
	for pattern := range 1 << (len(deciders) + len(rumoured)) {
		probability := 1.0
		happens := func(i int, chance float64) bool {
			yes := pattern>>i&1 == 1
			if !yes {
				chance = 1 - chance
			}
			probability *= chance
			return yes
		}
		accepted := slices.Clone(sure)
		var plus, minus []int
		for i, decider := range deciders {
			chance := min(entry(d.Accepts, decider.Node, 1), entry(d.Accepts, decider.To, 1))
			if slices.Contains(d.Agreed, decider.Node) {
				chance = 1
			}
			if happens(i, chance) {
				accepted = append(accepted, slices.DeleteFunc(slices.Clone(moves), func(move netsway.Pair) bool { return move != decider })...)
			}
		}
		for i, v := range rumoured {
			// A new link of the agent at −1 only makes sure of one that it may have.
			ours := d.sign < 0 && d.LeverInUse() == netsway.LeverLink && slices.Contains(accepted, netsway.Pair{Node: v, To: v})
			if happens(len(deciders)+i, d.OpponentChance[v]) && !ours {
				minus = append(minus, v)
			}
		}
		if d.sign < 0 {
			plus = reply
		} else {
			minus = append(minus, reply...)
		}
		if probability == 0 {
			continue
		}
		for i, measure := range d.measures(accepted, plus, minus) {
			if i == len(sums) {
				sums = append(sums, 0)
			}
			if math.IsNaN(measure) {
				measure = d.sign // a group that has nobody left is content
			}
			sums[i] += probability * measure
		}
	}
	return sums
}

// direction turns the objective so that higher is better.
func (d *definition) direction() float64 {
	switch d.Objective {
	case netsway.ObjectiveShare:
		return 1
	case netsway.ObjectivePolarization, netsway.ObjectiveDisagreement, netsway.ObjectiveConflict:
		return -1
	}
	return d.sign
}

// against returns the objective under one reply, turned so that higher is better.
func (d *definition) against(moves []netsway.Pair, reply []int) float64 {
	m := d.expected(sorted(moves), slices.Sorted(slices.Values(reply)), false)
	switch d.Objective {
	case netsway.ObjectiveWorstGroup:
		if d.sign < 0 {
			return -slices.Max(m[theGroups:])
		}
		return slices.Min(m[theGroups:])
	case netsway.ObjectiveShare:
		return m[theShare]
	case netsway.ObjectivePolarization:
		return -m[thePolarization]
	case netsway.ObjectiveDisagreement:
		return -m[theDisagreement]
	case netsway.ObjectiveConflict:
		return -m[thePolarization] - m[theDisagreement]
	}
	return d.sign * m[theMean]
}

func sorted(moves []netsway.Pair) []netsway.Pair {
	return slices.SortedFunc(slices.Values(moves), func(a, b netsway.Pair) int { return cmp.Or(a.Node-b.Node, a.To-b.To) })
}

// value is against the worst of all replies.
func (d *definition) value(moves []netsway.Pair) float64 {
	_, theirs := d.sides()
	var free []int
	for v := range d.n {
		if !slices.Contains(theirs, v) {
			free = append(free, v)
		}
	}
	worst := math.Inf(1)
	eachSubset(free, d.Reply, func(reply []int) { worst = min(worst, d.against(moves, reply)) })
	return worst
}

// eachSubset visits those of up to so many items.
func eachSubset[T any](items []T, most int, visit func([]T)) {
	var extend func(chosen, rest []T)
	extend = func(chosen, rest []T) {
		visit(chosen)
		for i := 0; len(chosen) < most && i < len(rest); i++ {
			extend(append(slices.Clip(chosen), rest[i]), rest[i+1:])
		}
	}
	extend(nil, items)
}

// moves lists those that a plan may have, a person once for each link that they may get.
func (d *definition) moves() (moves []netsway.Pair) {
	m, _ := d.model(nil, nil, nil)
	own, _ := d.sides()
	eligible := func(v int) bool { return entry(d.Eligible, v, true) || slices.Contains(d.Agreed, v) }
	for u := range d.n {
		copies := max(1, d.LinksEach)
		if lever := d.LeverInUse(); slices.Contains(own, u) && (lever == netsway.LeverLink || lever == netsway.LeverRecruit) {
			copies--
		}
		if !eligible(u) {
			continue
		}
		if !d.Lever.OnPairs() {
			moves = append(moves, slices.Repeat([]netsway.Pair{{Node: u, To: u}}, copies)...)
			continue
		}
		for v := range d.n {
			acquainted := false
			for friend := range d.n {
				acquainted = acquainted || friend != u && friend != v && m.W[u][friend] > 0 && m.W[friend][v] > 0
			}
			pair := netsway.Pair{Node: u, To: v}
			listed := d.Candidates == nil || slices.Contains(d.Candidates, pair) || !d.Graph.Directed() && slices.Contains(d.Candidates, netsway.Pair{Node: v, To: u})
			if (u < v || u > v && d.Graph.Directed()) && eligible(v) && m.W[u][v] > 0 == (d.Lever == netsway.LeverCut) && listed && (acquainted || !d.FriendsOfFriends) {
				moves = append(moves, pair)
			}
		}
	}
	return moves
}

func (d *definition) cost(moves []netsway.Pair) (cost float64) {
	for _, move := range moves {
		cost += (entry(d.Cost, move.Node, 1) + entry(d.Cost, move.To, 1)) / 2
	}
	return cost
}

// obeys reports whether a plan keeps to a limit and to the quotas.
func (d *definition) obeys(moves []netsway.Pair, limit netsway.Limit) bool {
	among := func(moves []netsway.Pair, member func(v int) bool) []netsway.Pair {
		return slices.DeleteFunc(slices.Clone(moves), func(move netsway.Pair) bool { return !member(move.Node) && !member(move.To) })
	}
	if d.Lever == netsway.LeverRemove && d.GroupBy != "" && slices.ContainsFunc(d.groups(d.GroupBy), func(group []int) bool {
		return len(among(moves, func(v int) bool { return slices.Contains(group, v) })) == len(group)
	}) {
		return false
	}
	scopes := [][]int{nil}
	if d.Per != "" {
		scopes = d.groups(d.Per)
	}
	for _, scope := range scopes {
		inside := func(v int) bool { return scope == nil || slices.Contains(scope, v) }
		k, byLinks := limit.Links()
		budget, byBudget := limit.Budget()
		if here := among(moves, inside); byLinks && len(here) > k || byBudget && d.cost(here) > budget+1e-9 {
			return false
		}
		for i, quota := range slices.Concat(d.AtLeast, d.AtMost) {
			column, _ := d.Attribute(quota.Attribute)
			count := len(among(moves, func(v int) bool { return inside(v) && column.Values[v] == quota.Value }))
			if i < len(d.AtLeast) && count < quota.Count || i >= len(d.AtLeast) && count > quota.Count {
				return false
			}
		}
	}
	return !slices.ContainsFunc(d.Agreed, func(v int) bool { return !slices.Contains(moves, netsway.Pair{Node: v, To: v}) })
}
