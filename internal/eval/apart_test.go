package eval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// villages draws a model of some components of five people.
func villages(r *rand.Rand, count int) reference.Model {
	m, directed := reference.Draw(r, 5*count, reference.Everything), r.IntN(2) == 0
	for first := 0; first < len(m.W); first += 5 {
		for i, row := range reference.Draw(r, 5, reference.Features{Weighted: true, Directed: directed}).W {
			clear(m.W[first+i])
			copy(m.W[first+i][first:], row)
		}
	}
	return m
}

// anyQuestion draws a lever, an objective and a horizon. Each target accepts with the chance 0.6.
func anyQuestion(r *rand.Rand, m reference.Model, levers ...*lever.Kind) *problem.Question {
	m.LinkWeight = 1
	q := models.Question(m, []int{0, 1 + r.IntN(6)}[r.IntN(2)])
	q.Lever, q.Strength, q.Accepts = levers[r.IntN(len(levers))], 0.8, slices.Repeat([]float64{0.6}, len(m.W))
	q.Objective = []*objective.Kind{objective.Mean, objective.Conflict, objective.Disagreement}[r.IntN(3)]
	q.Function = q.Objective.New(objective.Setup{})
	return q
}

// somePlan draws up to four moves.
func somePlan(r *rand.Rand, moves lever.Lever) []int {
	free := slices.Collect(moves.Moves())
	r.Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })
	return free[:min(len(free), 1+r.IntN(4))]
}

// afresh returns the value of a plan that everyone accepts, from a model with the changes made.
func afresh(t *testing.T, q *problem.Question, moves lever.Lever) func(plan []int) float64 {
	return func(plan []int) float64 {
		e := &expectation{Case: q.Cases()[0], session: new(session), weighing: q.Weighing()}
		backend, _, err := e.open(t.Context(), q.Model, q.Listeners, e.weighing)
		must(0, err)
		changes := problem.ChangesOf(moves, plan)
		return e.ofOpinions(must(backend.Confirm(t.Context(), changes)), changes).cases[0]
	}
}

func TestPiecesGiveTheExpectationOverEveryPattern(t *testing.T) {
	tuningtest.Set(t, &tuning.PieceNodes, 2)
	tuningtest.Set(t, &tuning.ExactChances, 0) // so that the whole network would be sampled
	inPieces := 0
	for seed := range uint64(200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 23))
			q := anyQuestion(r, villages(r, 3), lever.Link, lever.Recruit, lever.Persuade, lever.Harden, lever.Remove, lever.Cut)
			moves := q.Lever.New(q.Setup)
			g := must(newGeneral(t.Context(), q, moves, Options{}))
			e := g.parts[0]
			if e.apart == nil {
				return
			}
			inPieces++
			z, plan := trial{Evaluator: g, T: t}, somePlan(r, moves)
			want := ifAccepted(0.6, afresh(t, q, moves))(plan)
			z.near("the value", z.holding(plan).Value(), want)
			z.near("the value reported", must(g.Outcome(t.Context(), plan, nil, Detail{})).Value, want)

			changes, mean := problem.ChangesOf(moves, plan), outcome.Functions{Means: []int{0}}
			joined, whole := must(e.backend.Gradients(t.Context(), changes, mean)), must(e.apart.Backend.Gradients(t.Context(), changes, mean))
			z.near("the mean of the gradient", joined.Each[0].Mean, whole.Each[0].Mean)
			for v, weight := range whole.Each[0].Weight {
				z.near("a weight", (joined.Each[0].Weight[v]-weight)/max(1, math.Abs(weight)), 0)
			}
		})
	}
	if inPieces < 150 {
		t.Errorf("only %d questions were in pieces", inPieces)
	}
}
