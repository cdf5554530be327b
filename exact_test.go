package netsway_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestExactEqualsBruteForce(t *testing.T) {
	eachPuzzle(t, func(t *testing.T, z *puzzle, engine netsway.Engine) {
		// Best is nearly always optimal here, so a poor start is what tests the search.
		for _, method := range []netsway.Method{netsway.Exact(), netsway.ExactFrom(netsway.Random())} {
			plan := mustTarget(t, z.problem, z.limit, netsway.Options{Method: method, Engine: engine})
			z.check(t, plan)
			if !plan.Optimal {
				t.Fatal("the plan is not proved optimal")
			}
			if goal, aims := z.limit.Goal(); !aims {
				near(t, "the mean", z.sign*plan.Mean, z.highest(math.Inf(1)), 1e-8)
				near(t, "the bound", *plan.Objective.Bound, plan.Mean, 1e-8)
			} else if z.sign*plan.Mean < z.sign*goal-1e-9 {
				t.Fatalf("the plan reaches only %v", plan.Mean)
			}
		}
	})
}

// onGrid is a problem on which no bound is tight, so the search has thousands of branches.
func onGrid(t *testing.T, side int) *netsway.Problem {
	g, err := gen.Spec{Kind: gen.Grid, Sides: []int{side, side}}.Generate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return &netsway.Problem{Graph: g, Opponent: []int{1, 3*side + 7, side*side - 4}}
}

func TestExactIsTheSameFromAnyStartInAnyMemory(t *testing.T) {
	problem, limit := onGrid(t, 12), netsway.Links(4)
	want := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact()})
	for _, options := range []netsway.Options{
		{Method: netsway.ExactFrom(netsway.Degree())},
		{Method: netsway.ExactFrom(netsway.Random()), Engine: netsway.IterativeEngine},
		{Method: netsway.ExactFrom(netsway.Random()), Memory: 150 << 10},
	} {
		got := mustTarget(t, problem, limit, options)
		near(t, "the mean", got.Mean, want.Mean, 1e-8)
		if !got.Optimal {
			t.Fatal("the plan is not proved optimal")
		}
	}
}

func TestAnInterruptedExactGivesItsBestPlanAndATrueBound(t *testing.T) {
	problem, limit := onGrid(t, 12), netsway.Links(4)
	optimum := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact()}).Mean
	previous := 1.0
	for _, rounds := range []int{1, 4, 12} {
		ctx, cancel := context.WithCancel(t.Context())
		plan, err := netsway.Target(ctx, problem, limit, netsway.Options{
			Method: netsway.ExactFrom(netsway.Degree()),
			Progress: func(p netsway.Progress) {
				if strings.HasPrefix(p.Stage, "proving") {
					if rounds--; rounds == 0 {
						cancel()
					}
				}
			},
		})
		cancel()
		if !errors.Is(err, context.Canceled) || plan == nil {
			t.Fatalf("got the plan %v and the error %v", plan, err)
		}
		if plan.Optimal || len(plan.Targets) != 4 || !(*plan.Objective.Bound >= optimum && *plan.Objective.Bound <= previous) {
			t.Fatalf("%d links, optimal %v, bound %v after %v; the optimum is %v", len(plan.Targets), plan.Optimal, *plan.Objective.Bound, previous, optimum)
		}
		previous = *plan.Objective.Bound
	}
}

func TestExactStopsAtTheTimeLimit(t *testing.T) {
	problem, limit := onGrid(t, 30), netsway.Links(12) // far out of reach
	plan := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact(), TimeLimit: 200 * time.Millisecond})
	best := mustTarget(t, problem, limit, netsway.Options{})
	if plan.Optimal || plan.Objective.Bound == nil || *plan.Objective.Bound < best.Mean || !strings.Contains(fmt.Sprint(plan.Notes), "time limit") {
		t.Fatalf("optimal %v, bound %v against a plan of %v, warnings %q", plan.Optimal, *plan.Objective.Bound, best.Mean, plan.Notes)
	}
}

// These spread their weights over twelve orders, where rounding must not drain through a weak tie.
func TestWeakTiesCostTheIterativeEngineNoDigits(t *testing.T) {
	for _, seed := range []int{9777, 16264} {
		z := drawPuzzle(t, seed)
		z.check(t, mustTarget(t, z.problem, z.limit, netsway.Options{Method: netsway.Exact(), Engine: netsway.IterativeEngine}))
	}
}

func TestTheTimeLimitLeavesAWholePlanWithATrueBound(t *testing.T) {
	problem, limit := onGrid(t, 12), netsway.Links(100)
	plan := mustTarget(t, problem, limit, netsway.Options{TimeLimit: time.Nanosecond})
	whole := mustTarget(t, problem, limit, netsway.Options{})
	if links := len(plan.Targets); links != 100 || plan.Optimal || plan.Objective.Bound == nil || *plan.Objective.Bound < whole.Mean {
		t.Fatalf("%d links, optimal %v, bound %v against a plan of %v", links, plan.Optimal, *plan.Objective.Bound, whole.Mean)
	}
}

func TestAPlanWithEveryoneInItIsOptimal(t *testing.T) {
	for _, engine := range engines {
		if plan := mustTarget(t, onGrid(t, 8), netsway.Links(100), netsway.Options{Engine: engine}); !plan.Optimal {
			t.Errorf("engine %d: the plan reaches %v, under a bound of %v", engine, plan.Mean, *plan.Objective.Bound)
		}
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

func TestExactEqualsBruteForceAmongTwins(t *testing.T) {
	for seed := range 600 {
		r := seeded(seed)
		n, budget := 5+r.IntN(7), float64(2+r.IntN(6))/2
		m, cost := drawTwins(r, n)
		z := puzzle{model: m, problem: problemOf(t, m), limit: netsway.Budget(budget), sign: 1}
		z.problem.Cost, z.problem.Eligible = cost, slices.Repeat([]bool{true}, n)
		z.enumerate(nil, r.Perm(n), 0, budget)
		plan := mustTarget(t, z.problem, z.limit, netsway.Options{Method: netsway.ExactFrom(netsway.Random())})
		z.check(t, plan)
		if !plan.Optimal {
			t.Fatalf("seed %d: the plan is not proved optimal", seed)
		}
	}
}

func TestExactTriesTwinsOnlyOnce(t *testing.T) {
	g, err := gen.Spec{Kind: gen.Complete, Nodes: 40}.Generate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	problem, limit := &netsway.Problem{Graph: g, Opponent: []int{7}}, netsway.Links(20) // 1e11 plans
	plan := mustTarget(t, problem, limit, netsway.Options{Method: netsway.Exact(), TimeLimit: time.Minute})
	want := mustTarget(t, problem, limit, netsway.Options{Method: netsway.ClosedForm()})
	near(t, "the mean", plan.Mean, want.Mean, 1e-8)
	if !plan.Optimal {
		t.Fatal("the plan is not proved optimal")
	}
}
