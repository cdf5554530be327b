package plan

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/plan/ranking"
	"github.com/netsway/netsway/internal/problem/lever"
)

// mostPairs is how many pairs a rule lists.
const mostPairs = 1 << 16

// leverMethods returns the simple rules that the levers define, as methods.
func leverMethods() (methods []Method) {
	for _, kind := range lever.Kinds {
		for _, r := range kind.Rules {
			if (r.Person != nil || r.Pair != nil) && !slices.ContainsFunc(methods, func(m Method) bool { return m.Name == r.Method }) {
				methods = append(methods, ruleOf(r).method())
			}
		}
	}
	return methods
}

// ruleOf carries out a lever's rule.
func ruleOf(r lever.Rule) rule {
	switch {
	case r.Person != nil:
		return rule{r.Method, onPeople, func(ctx context.Context, p *Planner) ([]int, error) {
			known, err := p.known(ctx)
			if err != nil {
				return nil, err
			}
			return p.byScore(func(v int) float64 { return r.Person(known, v) }), nil
		}}
	case r.Pair != nil:
		return rule{r.Method, onPairs, func(ctx context.Context, p *Planner) ([]int, error) { return p.byPairScore(ctx, r) }}
	case r.Method == groupDegree.name:
		return groupDegree
	}
	return degree
}

// onPairs is the Supports of a method that ranks pairs.
func onPairs(q *Question) *NotApplicable {
	if !q.Lever.Pairs {
		return &NotApplicable{Reason: "it picks pairs, and the lever " + q.Lever.Name + " takes people", Instead: "degree"}
	}
	return nil
}

func (q *Question) purpose() lever.Purpose {
	if q.Aim.Down {
		return lever.Calming
	}
	return lever.Winning
}

// known rounds the opinions, so that solver error settles no draw.
func (p *Planner) known(ctx context.Context) (lever.Known, error) {
	var attack []int
	if p.contest != nil {
		attack = p.contest.replies[p.general.worstReply(p.general.none)]
	}
	x, err := p.opinionsAgainst(ctx, p.space().Start(), attack)
	if err != nil {
		return lever.Known{}, err
	}
	k := lever.Known{Setup: p.Setup, Opinion: make([]float64, len(x)), Purpose: p.purpose(), Cuts: p.Lever.Cuts}
	for v := range x {
		k.Opinion[v] = math.Round(x[v]*1e9) / 1e9
	}
	k.Average = p.weighing().Means(k.Opinion)[0]
	return k, nil
}

// byPairScore lists the pairs of highest score. Of very many it looks at those whose opinions lie furthest out.
func (p *Planner) byPairScore(ctx context.Context, r lever.Rule) ([]int, error) {
	known, err := p.known(ctx)
	if err != nil {
		return nil, err
	}
	x, wanted := known.Opinion, min(p.wanted(), mostPairs)
	level := slices.Repeat([]float64{1}, len(x))
	sight := lever.Gradient{ // in which only the opinions differ
		Slopes: &outcome.Slopes{X: x, Path: x, Heard: level, Return: level}, Objective: &outcome.Slope{Weight: level},
		Classes: p.Limit.Classes(), Want: min(wanted, mostPairs/16),
	}
	score := func(move int) float64 {
		u, v := p.moves.Ends(move)
		return r.Pair(known, u, v)
	}
	if !r.Spread {
		return ranking.Items(ranking.Top(p.moves.Shortlist(sight), wanted, score, p.Can)), nil
	}
	const longest = 1 << 12
	wanted = min(p.Room(), longest)
	sight.Want = min(wanted*wanted/4, mostPairs/4)
	return p.spread(slices.Collect(p.moves.Shortlist(sight)), wanted, score), nil
}

// spread takes moves by falling score, but none on someone who has more pairs than they must.
func (p *Planner) spread(moves []int, wanted int, score func(move int) float64) []int {
	s, pairs, most := p.Selection(), make([]int, p.nodes()), 0
	free := func(move int) bool {
		u, v := p.moves.Ends(move)
		return pairs[u] <= most && pairs[v] <= most && s.Allows(move)
	}
	for len(s.Moves) < wanted && !s.Full() {
		top := ranking.Top(slices.Values(moves), min(64*wanted, mostPairs/8), score, free)
		if len(top) == 0 {
			if moves = slices.DeleteFunc(moves, func(move int) bool { return !s.Allows(move) }); len(moves) == 0 {
				break
			}
			most++
		}
		for _, move := range ranking.Items(top) {
			if u, v := p.moves.Ends(move); free(move) {
				s.Take(move)
				pairs[u], pairs[v] = pairs[u]+1, pairs[v]+1
			}
		}
	}
	return s.Moves
}
