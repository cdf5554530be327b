package netsway_test

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/testkit/reference"
)

var (
	puzzles     = flag.Int("puzzles", 1500, "how many seeded problems to check against brute force")
	firstPuzzle = flag.Int("first-puzzle", 0, "the seed of the first")
	puzzleSize  = flag.Int("puzzle-size", 11, "the most nodes that one has")
)

// puzzle is a small problem with all options drawn together, and all its answers.
type puzzle struct {
	model   reference.Model // from the planning side
	problem *netsway.Problem
	limit   netsway.Limit
	sign    float64
	extreme bool     // weights span many orders of magnitude
	answers []answer // every plan within the limit; under a goal, every plan
}

type answer struct{ cost, mean float64 }

func drawPuzzle(t *testing.T, seed int) puzzle {
	r := seeded(seed)
	n := 2 + r.IntN(*puzzleSize-1)
	z := puzzle{model: reference.Draw(r, n, reference.Everything), sign: 1, extreme: r.IntN(4) == 0}
	if z.extreme {
		stretch(r, &z.model)
	}
	z.problem = problemOf(t, z.model)
	if p := z.problem; r.IntN(4) == 0 && len(p.Ours) > 0 {
		p.Ours, p.Opponent, p.LinkWeight, p.OpponentWeight = p.Opponent, p.Ours, p.OpponentWeight, p.LinkWeight
		p.Side, p.Innate, z.sign = netsway.OpponentSide, slices.Clone(p.Innate), -1
		for v := range p.Innate {
			p.Innate[v] = -p.Innate[v]
		}
	}
	kind, choosy := r.IntN(3), r.IntN(3) == 0
	z.problem.Cost, z.problem.Eligible = drawCosts(r, n), make([]bool, n)
	var free []int
	for v := range n {
		// A goal has every plan tried, so it gets few nodes to choose from.
		z.problem.Eligible[v] = (!choosy || r.IntN(3) > 0) && (kind != 2 || n <= 11 || r.IntN(n) < 10)
		if z.problem.Eligible[v] && z.model.Ours[v] == 0 {
			free = append(free, v)
		}
	}
	room := []float64{float64(r.IntN(5)), float64(r.IntN(11)) / 2, math.Inf(1)}[kind]
	z.limit = []netsway.Limit{netsway.Links(int(room)), netsway.Budget(room), netsway.Goal(0)}[kind]
	z.enumerate(nil, free, 0, room)
	if kind == 2 {
		// Half the goals are met with nothing to spare.
		goal := z.answers[r.IntN(len(z.answers))].mean
		goal -= float64(r.IntN(2)) * r.Float64() * (goal - z.answers[0].mean)
		z.limit = netsway.Goal(z.sign * max(-1, min(1, goal)))
	}
	return z
}

func drawCosts(r *rand.Rand, n int) []float64 {
	kind, costs := r.IntN(5), make([]float64, n)
	for v := range costs {
		costs[v] = []float64{0, 1.5, float64(r.IntN(8)), float64(5+r.IntN(25)) / 10, math.Exp(2*r.Float64() - 0.7)}[kind]
	}
	if kind == 0 {
		return nil
	}
	return costs
}

// stretch spreads all weights over up to twelve orders of magnitude.
func stretch(r *rand.Rand, m *reference.Model) {
	orders, symmetric := float64(4+r.IntN(9)), m.Symmetric()
	factor := func() float64 { return math.Pow(10, orders*(r.Float64()-0.5)) }
	ours, theirs := factor(), factor()
	m.LinkWeight *= ours
	for i, row := range m.W {
		m.Ours[i] *= ours
		m.Opponent[i] *= theirs
		m.Stubbornness[i] *= factor()
		for j := range row {
			row[j] *= factor()
			if symmetric && j < i {
				row[j] = m.W[j][i]
			}
		}
	}
}

func (z *puzzle) cost(v int) float64 {
	if _, counted := z.limit.Links(); counted || z.problem.Cost == nil {
		return 1
	}
	return z.problem.Cost[v]
}

func (z *puzzle) enumerate(plan, rest []int, spent, room float64) {
	z.answers = append(z.answers, answer{spent, quickMean(z.model, plan)})
	for i, v := range rest {
		if cost := spent + z.cost(v); cost <= room*(1+1e-12) {
			z.enumerate(append(plan, v), rest[i+1:], cost, room)
		}
	}
}

// highest returns the best mean of the plans that cost at most the amount.
func (z *puzzle) highest(amount float64) float64 {
	best := math.Inf(-1)
	for _, a := range z.answers {
		if a.cost <= amount {
			best = max(best, a.mean)
		}
	}
	return best
}

// check fails unless the plan is what it says, and its bound and proof are true.
func (z *puzzle) check(t *testing.T, plan *netsway.Plan) {
	t.Helper()
	mean, sum := z.sign*plan.Mean, plan.MeanBefore
	near(t, "the mean", mean, quickMean(z.model, plan.Nodes()), 1e-8)
	for _, target := range plan.Targets {
		sum += target.Gain
		if !z.problem.Eligible[target.Node] || z.model.Ours[target.Node] > 0 {
			t.Fatalf("node %d is not free", target.Node)
		}
	}
	near(t, "the sum of the gains", sum, plan.Mean, 1e-8)
	optimum := z.highest(math.Inf(1))
	goal, aims := z.limit.Goal()
	if aims {
		optimum = z.highest(plan.Cost() * (1 + 1e-13))
	}
	if budget, ok := z.limit.Budget(); ok && plan.Cost() > budget*(1+1e-11) {
		t.Fatalf("the plan costs %v, with %v", plan.Cost(), z.limit)
	}
	if plan.Objective.Bound == nil || !(z.sign**plan.Objective.Bound >= optimum-1e-14) {
		t.Fatalf("the bound is %.15g, but a plan reaches %.15g", z.sign**plan.Objective.Bound, optimum)
	}
	switch {
	case aims && plan.Optimal && plan.Cost() > 0 && z.highest(plan.Cost()*(1-1e-8)) >= z.sign*goal-1e-10+1e-14:
		t.Fatalf("false proof: a plan for less than %v reaches %v", plan.Cost(), z.limit)
	case !aims && plan.Optimal && optimum > mean+1e-8:
		t.Fatalf("false proof: the plan reaches %.12g, and another %.12g", mean, optimum)
	}
}

// quickMean is reference.Model.Mean by elimination without subtraction, fast enough to
// try every plan. A vanishing pull to the innate opinions settles the closed groups.
func quickMean(m reference.Model, targets []int) float64 {
	n := len(m.W)
	rows, cells := make([][]float64, n), make([]float64, n*(n+2))
	for i := range rows {
		row, pull := cells[i*(n+2):][:n+2], m.Stubbornness[i] // +1, −1, then the nodes
		switch targeted := slices.Contains(targets, i); {
		case math.IsInf(pull, 1):
			pull = 1
		case targeted && math.IsInf(m.LinkWeight, 1):
			row[0], pull = 1, 0
		default:
			row[0], row[1] = m.Ours[i], m.Opponent[i]
			copy(row[2:], m.W[i])
			if targeted {
				row[0] += m.LinkWeight
			}
		}
		pull += max(1e-120*sumOf(row), 1e-200)
		row[0] += pull * (1 + m.Innate[i]) / 2
		row[1] += pull * (1 - m.Innate[i]) / 2
		rows[i] = row
	}
	for v := n - 1; v >= 0; v-- {
		row := rows[v][:v+2]
		total := sumOf(row)
		for j := range row {
			row[j] /= total
		}
		for _, other := range rows[:v] {
			for j := 0; j < len(row) && other[v+2] > 0; j++ {
				other[j] += other[v+2] * row[j]
			}
		}
	}
	x, mean := []float64{1, -1}, 0.0
	for v, row := range rows {
		opinion := 0.0
		for j, known := range x {
			opinion += row[j] * known
		}
		x, mean = append(x, opinion), mean+m.Value[v]*opinion
	}
	return mean / sumOf(m.Value)
}

func sumOf(x []float64) float64 {
	sum := 0.0
	for _, value := range x {
		sum += value
	}
	return sum
}

// eachPuzzle runs a test on the seeded puzzles, with each engine.
func eachPuzzle(t *testing.T, test func(t *testing.T, z *puzzle, engine netsway.Engine)) {
	failures := 0
	for seed := *firstPuzzle; seed < *firstPuzzle+*puzzles && failures < 10; seed++ {
		z := drawPuzzle(t, seed)
		for _, engine := range engines {
			name := fmt.Sprintf("seed %d, engine %d, %v, extreme %v", seed, engine, z.limit, z.extreme)
			if !t.Run(name, func(t *testing.T) { test(t, &z, engine) }) {
				failures++
			}
		}
	}
}

func TestQuickMeanIsTheLimitOfTheDampedDynamics(t *testing.T) {
	for seed := range 600 {
		r := seeded(seed)
		n := 2 + r.IntN(10)
		m := reference.Draw(r, n, reference.Everything)
		targets := slices.DeleteFunc(r.Perm(n)[:r.IntN(3)], func(v int) bool { return m.Ours[v] > 0 })
		near(t, "the mean", quickMean(m, targets), m.Mean(targets), 1e-12)
	}
}
