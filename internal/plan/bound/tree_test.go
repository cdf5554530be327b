package bound

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

func (q *question) check(t *testing.T, plan search.Plan) {
	t.Helper()
	if want := q.value(setOf(plan.Moves)); !q.limit.Obeys(plan.Moves) || !(math.Abs(plan.Value-want) <= 1e-9) {
		t.Fatalf("seed %d: %v should obey the limit, and have the value %v", q.seed, plan, want)
	}
}

func TestOptimumMatchesBruteForce(t *testing.T) {
	eachQuestion(t, func(t *testing.T, q *question) {
		task, systems := q.anyTask(t)
		found, err := OnSystems(t.Context(), task, systems)
		best := q.optimum()
		if err != nil || !found.Proved || !(found.Best.Value >= best-Tolerance) ||
			!(found.Upper >= best-referenceError && found.Upper <= best+2*Tolerance) {
			t.Fatalf("seed %d: %+v (%v), want a proof of %v", q.seed, found, err, best)
		}
		q.check(t, found.Best)
	})
}

func TestAnAttemptIsTrueWhereverItStops(t *testing.T) {
	stopped := 0
	eachQuestion(t, func(t *testing.T, q *question) {
		task, systems := q.anyTask(t)
		task.Effort = ByAttempt
		tuningtest.Set(t, &tuning.AttemptWork, float64(q.r.IntN(60000)))
		found, err := OnSystems(t.Context(), task, systems)
		best := q.optimum()
		if err != nil || !(found.Upper >= best-referenceError) || found.Proved && !(found.Best.Value >= best-Tolerance) {
			t.Fatalf("seed %d: %+v (%v), but the optimum is %v", q.seed, found, err, best)
		}
		q.check(t, found.Best)
		if !found.Proved {
			stopped++
		}
	})
	if stopped == 0 {
		t.Error("no attempt ran out of work")
	}
}

func TestReachFindsAPlanJustWhenThereIsOne(t *testing.T) {
	eachQuestion(t, func(t *testing.T, q *question) {
		task, systems := q.anyTask(t)
		if q.r.IntN(2) == 0 {
			q.limit = q.limit.Cheaper(task.Draft.Plan())
		}
		best := q.optimum()
		goal := max(best, -0.9) + []float64{-0.05, -1e-6, 1e-6, 0.05}[q.r.IntN(4)]
		task.Limit, task.Reach = q.limit, true
		task.Limit.Goal = goal
		found, err := OnSystems(t.Context(), task, systems)
		if err != nil || found.Proved != (best < goal) || !found.Proved && found.Best.Value < goal {
			t.Fatalf("seed %d: %+v (%v) for the goal %v, but the optimum is %v", q.seed, found, err, goal, best)
		}
		if !found.Proved {
			q.check(t, found.Best)
		}
	})
}

// The networks are large enough for screening, several strips and a second start to matter, so
// here the engine, which has tests of its own, gives the value of each plan.
func TestOptimumMatchesEveryPairAndTripleOnLargerNetworks(t *testing.T) {
	for seed := range uint64(*questions / 10) {
		r := rand.New(rand.NewPCG(seed, 9))
		n, links := 30, 3
		if seed%4 == 0 {
			n, links = 110, 2
		}
		q := &question{seed: seed, r: r, cases: drawCases(r, n), limit: search.Limit{Amount: float64(links)}}
		for _, weight := range q.cases[0].Ours {
			q.allowed = append(q.allowed, weight == 0)
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			runs := q.runs(t)
			task, systems := q.task(t, runs, nil)
			found, err := OnSystems(t.Context(), task, systems)
			if err != nil || !found.Proved {
				t.Fatal(found, err)
			}
			task, systems = q.task(t, runs, found.Best.Moves[:1])
			task.Effort = ByPlanes
			planes, err := OnSystems(t.Context(), task, systems)
			best := q.bestByEngine(t, runs, nil, links)
			if err != nil || !(math.Abs(found.Best.Value-best) <= Tolerance) || !(planes.Upper >= best) {
				t.Fatalf("%+v and the bound %v (%v), but the optimum is %v", found, planes.Upper, err, best)
			}
		})
	}
}

// bestByEngine returns the best value of a plan that adds so many later nodes to this one.
func (q *question) bestByEngine(t *testing.T, runs []*engine.Run, plan []int, more int) float64 {
	values := slices.Repeat([]float64{1}, len(q.allowed))
	for i := 0; more == 1 && i < len(q.cases); i++ {
		state, err := runs[i].With(t.Context(), plan)
		for v := 0; v < len(values) && err == nil; v++ {
			var gain float64
			gain, err = state.Gain(t.Context(), v)
			values[v] = min(values[v], state.Mean()+gain)
		}
		if err != nil {
			t.Fatal(q.seed, err)
		}
	}
	best := -1.0
	for v := len(values) - 1; v >= 0 && !slices.Contains(plan, v); v-- {
		if q.allowed[v] && more > 1 {
			best = max(best, q.bestByEngine(t, runs, append(slices.Clip(plan), v), more-1))
		} else if q.allowed[v] {
			best = max(best, values[v])
		}
	}
	return best
}
