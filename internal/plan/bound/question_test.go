package bound

import (
	"flag"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

var questions = flag.Int("questions", 400, "how many random questions to check against brute force")

// question is a small problem whose plans are sets of bits, and are valued by the dense model.
type question struct {
	seed    uint64
	r       *rand.Rand
	cases   []reference.Model
	allowed []bool
	limit   search.Limit
	means   map[uint][]float64
}

func nodesOf(plan uint) (nodes []int) {
	for ; plan != 0; plan &= plan - 1 {
		nodes = append(nodes, bits.TrailingZeros(plan))
	}
	return nodes
}

func setOf(nodes []int) (plan uint) {
	for _, v := range nodes {
		plan |= 1 << v
	}
	return plan
}

func eachQuestion(t *testing.T, visit func(t *testing.T, q *question)) {
	t.Helper()
	for seed := range uint64(*questions) {
		r := rand.New(rand.NewPCG(seed, 77))
		n := 4 + r.IntN(6)
		q := &question{seed: seed, r: r, cases: drawCases(r, n), allowed: make([]bool, n), means: map[uint][]float64{}}
		for v := range q.allowed {
			q.allowed[v] = q.cases[0].Ours[v] == 0 && r.IntN(10) > 0
		}
		q.limit = drawLimit(r, n)
		if len(q.plans()) > 0 {
			t.Run(fmt.Sprint(seed), func(t *testing.T) { visit(t, q) })
		}
	}
}

// drawCases returns a model, and half the time others with other values or more opponents.
func drawCases(r *rand.Rand, n int) []reference.Model {
	first := reference.Draw(r, n, reference.Everything)
	if orders := float64(6 * (1 + r.IntN(2))); r.IntN(6) == 0 { // weights over many orders of magnitude
		for i := range n {
			for j := range i {
				factor := math.Pow(10, orders*(r.Float64()-0.5))
				first.W[i][j], first.W[j][i] = factor*first.W[i][j], factor*first.W[j][i]
			}
		}
	}
	cases := []reference.Model{first}
	_, weight := reference.Linked(first.Opponent)
	for range r.IntN(2) * (1 + r.IntN(3)) {
		other := first
		if r.IntN(2) == 0 {
			other.Opponent = slices.Clone(first.Opponent)
			other.Opponent[r.IntN(n)] = weight
		} else {
			other.Value = make([]float64, n)
			for range 1 + r.IntN(n) {
				other.Value[r.IntN(n)] = 1
			}
		}
		cases = append(cases, other)
	}
	r.Shuffle(len(cases), func(i, j int) { cases[i], cases[j] = cases[j], cases[i] })
	return cases
}

func drawLimit(r *rand.Rand, n int) search.Limit {
	limit := search.Limit{Amount: float64(1 + r.IntN(4))}
	if kind := r.IntN(6); kind < 3 {
		for range n {
			limit.Cost = append(limit.Cost, []float64{0.7, float64(r.IntN(4)) / 2, 0.3 + 2*r.Float64()}[kind])
		}
	}
	var rows []search.Row
	for range r.IntN(2) * (1 + r.IntN(4)) {
		row := search.Row{Nodes: nodesOf(r.UintN(1 << n)), Priced: r.IntN(3) == 0, AtLeast: float64(r.IntN(2) * r.IntN(3)), AtMost: math.Inf(1)}
		if r.IntN(3) > 0 {
			row.AtMost = row.AtLeast + float64(r.IntN(3))
		}
		rows = append(rows, row)
	}
	return limit.WithRows(rows, n, func(int) bool { return true })
}

// plans returns all that obey the limit.
func (q *question) plans() (plans []uint) {
	for plan := range uint(1) << len(q.allowed) {
		nodes := nodesOf(plan)
		if !slices.ContainsFunc(nodes, func(v int) bool { return !q.allowed[v] }) && q.limit.Obeys(nodes) {
			plans = append(plans, plan)
		}
	}
	return plans
}

func (q *question) meansOf(plan uint) []float64 {
	if q.means[plan] == nil {
		for _, m := range q.cases {
			q.means[plan] = append(q.means[plan], m.Mean(nodesOf(plan)))
		}
	}
	return q.means[plan]
}

func (q *question) value(plan uint) float64 { return slices.Min(q.meansOf(plan)) }

// expected is the least over the cases of the expected mean, when targets may refuse.
func (q *question) expected(plan uint, accepts []float64) float64 {
	sums := make([]float64, len(q.cases))
	for agreed := plan; ; agreed = (agreed - 1) & plan {
		chance := 1.0
		for _, v := range nodesOf(plan) {
			if agreed>>v&1 == 1 {
				chance *= accepts[v]
			} else {
				chance *= 1 - accepts[v]
			}
		}
		for i, mean := range q.meansOf(agreed) {
			sums[i] += chance * mean
		}
		if agreed == 0 {
			return slices.Min(sums)
		}
	}
}

func (q *question) optimum() float64 {
	best := math.Inf(-1)
	for _, plan := range q.plans() {
		best = max(best, q.value(plan))
	}
	return best
}

// runs returns one for each case with either solver, and half the time sets the thresholds so low that a
// prover stacks branches, evicts columns, folds prefixes and merges planes.
func (q *question) runs(t *testing.T) (runs []*engine.Run) {
	t.Helper()
	options := engine.Options{Strategy: []linalg.Strategy{linalg.Iterative, linalg.Direct}[q.r.IntN(2)]}
	for _, m := range q.cases {
		run, err := engine.New(t.Context(), models.Question(m, 0).Model, options)
		if err != nil {
			t.Fatal(q.seed, err)
		}
		runs = append(runs, run)
	}
	if q.r.IntN(2) == 0 {
		tuningtest.Set(t, &tuning.TreeBytes, q.r.Int64N(300))
		tuningtest.Set(t, &tuning.PrefixLinks, 1)
		tuningtest.Set(t, &tuning.KeptPlanes, 2+q.r.IntN(3))
		tuningtest.Set(t, &tuning.Terminals, 1+q.r.IntN(6))
		tuningtest.Set(t, &tuning.ExcursionNodes, q.r.IntN(20))
	}
	return runs
}

// held stands in for a state, of which a prover asks only the plan and its value.
type held struct {
	eval.State
	plan  []int
	value float64
}

func (h held) Plan() []int    { return h.plan }
func (h held) Value() float64 { return h.value }

// task starts from a plan, and goes on to the end.
func (q *question) task(t *testing.T, runs []*engine.Run, plan []int) (Task, eval.Systems) {
	t.Helper()
	systems, value := eval.Systems{Exact: true}, 1.0
	for _, run := range runs {
		state, err := run.With(t.Context(), plan)
		if err != nil {
			t.Fatal(q.seed, err)
		}
		systems.States, value = append(systems.States, state), min(value, state.Mean())
	}
	moves := lever.Link.New(lever.Setup{Model: models.Question(q.cases[0], 0).Model, Eligible: q.allowed})
	draft := &search.Draft{Tally: new(search.Tally), Moves: moves, State: held{plan: plan, value: value}}
	return Task{Draft: draft, Limit: q.limit, Effort: ByAllMeans, Timed: t.Context(), Report: func(*message.Message, int, int) {}}, systems
}

// anyTask starts from any plan that obeys.
func (q *question) anyTask(t *testing.T) (Task, eval.Systems) {
	t.Helper()
	plans := q.plans()
	return q.task(t, q.runs(t), nodesOf(plans[q.r.IntN(len(plans))]))
}
