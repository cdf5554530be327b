package plan

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// puzzle is a question that is small enough to value every plan by the dense model.
type puzzle struct {
	*testing.T
	r        *rand.Rand
	question *problem.Question
	limit    search.Limit
	options  Options
	value    func(plan []int) float64
}

// eachPuzzle asks the paper's question, and then with a horizon, a reply, and a hedge over another matrix.
// Half take the routes of a large network.
func eachPuzzle(t *testing.T, count uint64, visit func(*puzzle)) {
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			z := &puzzle{T: t, r: rand.New(rand.NewPCG(seed, 23))}
			if seed/4%2 == 1 {
				tuningtest.AsIfLarge(t)
				tuningtest.Set(t, &tuning.ThoroughEntries, 0)
				tuningtest.Set(t, &tuning.LongPlanWork, 0)
				z.options.Engine.Strategy = linalg.Iterative
			}
			z.draw(reference.Draw(z.r, 6+z.r.IntN(3), reference.Everything), seed%4)
			visit(z)
		})
	}
}

func (z *puzzle) draw(m reference.Model, kind uint64) {
	horizon, other := 1+z.r.IntN(5), m
	z.question, z.value, z.limit = models.Question(m, 0), m.Mean, search.Limit{Amount: float64(2 + z.r.IntN(2))}
	if z.r.IntN(3) == 0 {
		z.limit.Kind = search.Budget
		for range m.W {
			z.limit.Cost = append(z.limit.Cost, 0.8+z.r.Float64())
		}
	}
	switch kind {
	case 1:
		z.question, z.value = models.Question(m, horizon), func(plan []int) float64 { return models.Mean(m, horizon, plan) }
	case 2:
		z.question.Reply, z.value = 1, func(plan []int) float64 {
			worst := m.Mean(plan)
			for v, had := range m.Opponent {
				if other.Opponent = slices.Clone(m.Opponent); had == 0 {
					other.Opponent[v] = slices.Max(m.Opponent)
					worst = min(worst, other.Mean(plan))
				}
			}
			return worst
		}
	case 3:
		other.W = reference.Draw(z.r, len(m.W), reference.Everything).W
		first, second := m.Mean(nil), models.Mean(other, horizon, nil)
		z.question.Hedge = []problem.Case{
			{Question: models.Question(m, 0), Offset: first, Scale: 1}, {Question: models.Question(other, horizon), Offset: second, Scale: 3},
		}
		z.value = func(plan []int) float64 { return min(m.Mean(plan)-first, 3*(models.Mean(other, horizon, plan)-second)) }
	}
}

func (z *puzzle) must(err error) {
	z.Helper()
	if err != nil {
		z.Fatal(err)
	}
}

func (z *puzzle) start() *Job {
	z.Helper()
	j, err := Start(z.Context(), z.question, z.limit, z.options)
	z.must(err)
	return j
}

// optimum is the highest value of the plans that begin so, and go on with later moves.
func (z *puzzle) optimum(j *Job, limit search.Limit, plan ...int) float64 {
	best := z.value(plan)
	for move := range j.Moves.Moves() {
		if longer := append(slices.Clip(plan), move); (len(plan) == 0 || move > plan[len(plan)-1]) && limit.Obeys(longer) {
			best = max(best, z.optimum(j, limit, longer...))
		}
	}
	return best
}

// conclude finishes a job, holds its value and its bound against every plan, and returns them with the optimum.
func (z *puzzle) conclude(j *Job, stopped error) (value, upper, optimum float64) {
	z.Helper()
	_, err := j.Conclude(z.Context(), stopped, true, false)
	z.must(err)
	value, optimum = j.State.Value(), z.optimum(j, j.outlay())
	if upper, _ = j.Bounds(value); !j.Limit.Obeys(j.Plan()) || !(math.Abs(value-z.value(j.Plan())) <= 1e-7) || !(upper >= optimum-1e-10) {
		z.Fatalf("%v has the value %v and the bound %v; its true value is %v, and the optimum %v", j.Plan(), value, upper, z.value(j.Plan()), optimum)
	}
	return value, upper, optimum
}
