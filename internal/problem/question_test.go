package problem_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"

	"github.com/netsway/netsway/internal/base/list"
)

// gainsOf returns a question's gain from a link at each node, by the dense model.
func gainsOf(m reference.Model, horizon int, plan []int) []float64 {
	return list.Map(list.Upto[int](len(m.W)), func(v int) float64 {
		return models.Mean(m, horizon, problem.Distinct(append([]int{v}, plan...))) - models.Mean(m, horizon, plan)
	})
}

func TestGainsThatAreSaidToDiminishDo(t *testing.T) {
	for seed := range uint64(40) {
		m, horizon := reference.Draw(rand.New(rand.NewPCG(seed, 24)), 5, reference.Everything), int(seed%2)*3
		if q := models.Question(m, horizon); q.Gains() != lever.Diminishing || q.PullsOnMeans() != (horizon == 0) {
			t.Fatalf("seed %d: the gains are of kind %d", seed, q.Gains())
		}
		first := gainsOf(m, horizon, nil)
		for v, later := range gainsOf(m, horizon, []int{0, 1}) {
			if !(later >= -1e-12 && later <= first[v]+1e-12) {
				t.Fatalf("seed %d: node %d gains %v, and later %v", seed, v, first[v], later)
			}
		}
	}
}

func TestNothingIsKnownOfTheGainsWhereABoundWouldBeWrong(t *testing.T) {
	plain := *models.Question(reference.Draw(rand.New(rand.NewPCG(1, 24)), 5, reference.Features{}), 0)
	unknown := plain
	unknown.Lever = lever.Harden
	for beyond, c := range map[string]struct {
		change func(*problem.Question)
		gains  lever.Gains
	}{
		"":         {func(*problem.Question) {}, lever.Diminishing},
		"horizon":  {func(q *problem.Question) { q.Horizon = 2 }, lever.Diminishing},
		"replies":  {func(q *problem.Question) { q.Reply = 1 }, lever.Diminishing},
		"persuade": {func(q *problem.Question) { q.Lever = lever.Persuade }, lever.Additive},
		"message":  {func(q *problem.Question) { q.Message = 0.5 }, lever.Unknown},
		"hedged":   {func(q *problem.Question) { q.Hedge = []problem.Case{{Question: &plain}, {Question: &unknown}} }, lever.Unknown},
		"share": {func(q *problem.Question) {
			q.Objective, q.Function = objective.Share, objective.Share.New(objective.Setup{})
		}, lever.Unknown},
	} {
		q := plain
		if c.change(&q); q.Gains() != c.gains || !strings.Contains(q.BeyondLinks(), beyond) || q.BeyondLinks() == "" != (beyond == "") {
			t.Errorf("with %q the gains are of kind %d, and the question is beyond links as %q", beyond, q.Gains(), q.BeyondLinks())
		}
	}
}

func TestEachFurtherLinkToAPersonIsAMoveOfItsOwn(t *testing.T) {
	q := models.Question(reference.Draw(rand.New(rand.NewPCG(1, 24)), 5, reference.Features{}), 0)
	q.Copies, q.Model.Ours = 3, []int{2}
	moves, err := q.MovesOn(q.Lever.New(q.Setup), []lever.Pair{{Node: 1, To: 1}, {Node: 2, To: 2}, {Node: 1, To: 1}}, func(move int) bool { return move == 1 })
	if want := []int{5 + 1, 5 + 2, 10 + 1}; err != nil || !slices.Equal(moves, want) {
		t.Errorf("the moves are %v, %v; want %v", moves, err, want)
	}
}
