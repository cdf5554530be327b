package plan

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// RuleOf carries out a lever's rule.
func RuleOf(r lever.Rule) Rule {
	switch {
	case r.Person != nil || r.Pair != nil:
		return Rule{r.Method, r.Person != nil, r.Pair != nil, func(j *Job, ctx context.Context) ([]int, error) {
			known, err := j.known(ctx)
			if err != nil {
				return nil, err
			} else if r.Pair != nil {
				return j.byPairScore(r, known), nil
			}
			return j.byScore(func(v int) float64 { return r.Person(known, v) }), nil
		}}
	case r.Method == GroupDegree.Name:
		return GroupDegree
	}
	return Degree
}

func (w *work) purpose() lever.Purpose {
	if w.Objective.Down {
		return lever.Calming
	}
	return lever.Winning
}

// known rounds the opinions, so that solver error settles no draw.
func (j *Job) known(ctx context.Context) (lever.Known, error) {
	attack, err := j.latest.Figures(ctx, [][]int{nil}, nil)
	if err != nil {
		return lever.Known{}, err
	}
	x, err := j.latest.Start().Opinions(ctx, attack[0].Reply)
	if err != nil {
		return lever.Known{}, err
	}
	k := lever.Known{Setup: j.Setup, Opinion: make([]float64, len(x)), Purpose: j.purpose(), Cuts: j.Lever.Cuts}
	for v := range x {
		k.Opinion[v] = math.Round(x[v]*1e9) / 1e9
	}
	k.Average = j.Weighing().Means(k.Opinion)[0]
	return k, nil
}

// byPairScore lists the pairs of highest score. Of very many it looks at those whose opinions lie furthest out.
func (j *Job) byPairScore(r lever.Rule, known lever.Known) []int {
	classes, _ := j.Limit.Classes()
	x, wanted := known.Opinion, min(j.wanted(), tuning.ListedMoves)
	level := slices.Repeat([]float64{1}, len(x))
	gradient := lever.Gradient{ // in which only the opinions differ
		Gradients: &outcome.Gradients{X: x, Path: x, Said: x, Heard: level, Return: level}, Objective: &outcome.Gradient{Weight: level},
		Classes: classes, Want: min(wanted, tuning.ListedMoves/16),
	}
	score := func(move int) float64 {
		u, v := j.Moves.Ends(move)
		return r.Pair(known, u, v)
	}
	if !r.Spread {
		return ranking.Items(ranking.Top(slices.Values(j.Moves.Shortlist(gradient)), wanted, score, j.Can))
	}
	wanted = min(j.Room(), tuning.SpreadPairs)
	gradient.Want = min(wanted*wanted/4, tuning.ListedMoves/4)
	return j.spread(slices.Clone(j.Moves.Shortlist(gradient)), wanted, score)
}

// spread takes moves by falling score, but none on someone who has more pairs than they must.
func (j *Job) spread(moves []int, wanted int, score func(move int) float64) []int {
	s, pairs, most := j.Selection(), make([]int, j.Nodes()), 0
	free := func(move int) bool {
		u, v := j.Moves.Ends(move)
		return pairs[u] <= most && pairs[v] <= most && s.Allows(move)
	}
	for len(s.Moves) < wanted && !s.Full() {
		top := ranking.Top(slices.Values(moves), min(64*wanted, tuning.ListedMoves/8), score, free)
		if len(top) == 0 {
			if moves = slices.DeleteFunc(moves, func(move int) bool { return !s.Allows(move) }); len(moves) == 0 {
				break
			}
			most++
		}
		for _, move := range ranking.Items(top) {
			if u, v := j.Moves.Ends(move); free(move) {
				s.Take(move)
				pairs[u], pairs[v] = pairs[u]+1, pairs[v]+1
			}
		}
	}
	return s.Moves
}
