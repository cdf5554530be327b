package plan

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func (z *puzzle) wantProof(value, upper, optimum float64) {
	z.Helper()
	if !(value >= optimum-2e-8) || !bound.Closes(upper, value) {
		z.Fatalf("the plan reaches %v under a bound of %v, and the optimum is %v", value, upper, optimum)
	}
}

// proveFromRandom leaves all the work to the proof, as swaps nearly always find the optimum here.
func (z *puzzle) proveFromRandom() {
	z.Helper()
	j := z.start()
	z.must(j.ByRule(z.Context(), Random))
	z.wantProof(z.conclude(j, j.Prove(z.Context(), bound.ByAllMeans)))
}

func TestExactProvesTheOptimum(t *testing.T) {
	eachPuzzle(t, 160, func(z *puzzle) {
		j := z.start()
		z.wantProof(z.conclude(j, j.ByExact(z.Context())))
	})
}

func TestTheProofAloneFindsTheOptimum(t *testing.T) {
	eachPuzzle(t, 400, func(z *puzzle) {
		if z.question.Reply == 0 {
			z.proveFromRandom()
		}
	})
}

func TestAGoalIsReachedAsCheaplyAsIsProved(t *testing.T) {
	proved := 0
	eachPuzzle(t, 120, func(z *puzzle) {
		reached := z.optimum(z.start(), z.limit)
		z.limit.Kind, z.limit.Amount, z.limit.Goal = search.Goal, math.Inf(1), reached-0.2*z.r.Float64()*(reached-z.value(nil))-1e-7
		j := z.start()
		value, _, _ := z.conclude(j, j.ByExact(z.Context()))
		if _, cheapest := j.Bounds(value); value < z.limit.Goal || cheapest != j.Spent() {
			z.Fatalf("%v reaches %v of %v at a cost of %v, and %v is proved", j.Plan(), value, z.limit.Goal, j.Spent(), cheapest)
		} else if cheapest > 0 {
			if proved++; z.optimum(j, j.Limit.Cheaper(j.Plan())) >= z.limit.Goal+1e-9 {
				z.Fatalf("a plan that is cheaper than %v reaches the goal", j.Plan())
			}
		}
	})
	if proved < 60 {
		t.Fatalf("only %d goals took a move", proved)
	}
}

// drawTwins returns a network of a few kinds of people, tied by kind, in which a few then
// differ from their kind in one respect. It also returns their costs.
func drawTwins(r *rand.Rand, n int) (reference.Model, []float64) {
	kinds, mutual := 1+r.IntN(3), r.IntN(2) == 0
	m := reference.Model{
		LinkWeight: []float64{1, math.Inf(1)}[r.IntN(2)], Ours: make([]float64, n), Opponent: make([]float64, n),
		Stubbornness: make([]float64, n), Innate: make([]float64, n), Value: slices.Repeat([]float64{1}, n),
	}
	cost, ties := slices.Clone(m.Value), [3][3]float64{}
	for a := range kinds {
		for b := range kinds {
			ties[a][b] = float64(r.IntN(3))
			if mutual && b < a {
				ties[a][b] = ties[b][a]
			}
		}
	}
	for i := range n {
		m.W = append(m.W, make([]float64, n))
		for j := range n {
			if i != j {
				m.W[i][j] = ties[i%kinds][j%kinds]
			}
		}
	}
	m.Opponent[r.IntN(n)] = 1
	for range r.IntN(4) {
		v := r.IntN(n)
		u := (v + 1 + r.IntN(n-1)) % n
		*[]*float64{&m.W[u][v], &m.W[v][u], &m.Value[v], &m.Stubbornness[v], &m.Innate[v], &cost[v]}[r.IntN(6)] = 0.5
		if mutual {
			m.W[u][v] = min(m.W[u][v], m.W[v][u])
			m.W[v][u] = m.W[u][v]
		}
	}
	return m, cost
}

func TestTwinsHideNoBetterPlan(t *testing.T) {
	for seed := range uint64(600) {
		z := &puzzle{T: t, r: rand.New(rand.NewPCG(seed, 1))}
		m, cost := drawTwins(z.r, 5+z.r.IntN(5))
		z.question, z.value, z.options.Seed = models.Question(m, 0), m.Mean, seed
		z.limit = search.Limit{Kind: search.Budget, Cost: cost, Amount: float64(2+z.r.IntN(5)) / 2}
		z.proveFromRandom()
	}
}

// onGrid has no tight bound, so that the search has thousands of branches.
func onGrid(t *testing.T) *puzzle {
	const side = 12
	m := reference.Model{LinkWeight: 1, Opponent: make([]float64, side*side), Value: slices.Repeat([]float64{1}, side*side)}
	for v := range side * side {
		m.W = append(m.W, make([]float64, side*side))
		for u := range v {
			if u == v-side || u == v-1 && v%side > 0 {
				m.W[u][v], m.W[v][u] = 1, 1
			}
		}
	}
	m.Opponent[1], m.Opponent[3*side+7], m.Opponent[side*side-4] = 1, 1, 1
	return &puzzle{T: t, question: models.Question(m, 0), limit: search.Limit{Amount: 4}}
}

func TestTheOptimumIsTheSameFromAnyStartInAnyMemory(t *testing.T) {
	z := onGrid(t)
	exact := z.start()
	z.must(exact.ByExact(t.Context()))
	for _, z.options.Engine = range []engine.Options{{}, {Strategy: linalg.Iterative}, {Memory: 150 << 10}} {
		j := z.start()
		z.must(errors.Join(j.ByRule(t.Context(), Random), j.Prove(t.Context(), bound.ByAllMeans)))
		z.wantProof(j.State.Value(), j.proof.upper, exact.State.Value())
	}
}

func TestAProofThatIsInterruptedLaterHasNoHigherBound(t *testing.T) {
	z, previous := onGrid(t), 1.0
	exact := z.start()
	z.must(exact.ByExact(t.Context()))
	for _, rounds := range []int{1, 4, 12} {
		ctx, cancel := context.WithCancel(t.Context())
		z.options.Progress = func(stage *message.Message, _, _ int) {
			if stage.Code == "proving" {
				if rounds--; rounds == 0 {
					cancel()
				}
			}
		}
		j := z.start()
		err := errors.Join(j.ByRule(ctx, Degree), j.Prove(ctx, bound.ByAllMeans))
		cancel()
		upper, _ := j.Bounds(j.State.Value())
		if !errors.Is(err, context.Canceled) || len(j.Plan()) != 4 || bound.Closes(upper, j.State.Value()) || !(upper >= exact.State.Value() && upper <= previous) {
			t.Fatalf("%v (%v) has the bound %v after %v; the optimum is %v", j.Plan(), err, upper, previous, exact.State.Value())
		}
		previous = upper
	}
}
