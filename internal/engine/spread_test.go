package engine_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

var networks = flag.Int("networks", 0, "how many networks of 300 to 10,000 nodes to compare the engines on")

// spreadModel draws a sparse network whose weights run from 10^−orders to 10^orders.
func spreadModel(r *rand.Rand, n int, orders float64, mutual bool) engine.Model {
	rows := make([]map[int32]float64, n)
	for v := range rows {
		rows[v] = map[int32]float64{}
	}
	weight := func() float64 { return math.Pow(10, orders*(2*r.Float64()-1)) }
	returned, degree, shape := []float64{0, 0, 0.5, 1}[r.IntN(4)], 2+r.IntN(4), r.IntN(6)
	tie := func(u, v int) {
		if u == v {
			return
		}
		rows[u][int32(v)] = weight()
		if mutual {
			rows[v][int32(u)] = rows[u][int32(v)]
		} else if r.Float64() < returned {
			rows[v][int32(u)] = weight()
		}
	}
	for v := range n {
		if shape > 0 { // else there are several strong components
			tie(v, (v+1)%n)
		}
		for range degree - 1 + r.IntN(2) {
			tie(v, int(float64(n)*math.Pow(r.Float64(), float64(1+shape%2))))
		}
	}
	m := engine.Model{
		W: &sparse.Matrix{Start: []int32{0}}, Symmetric: mutual,
		Opponent: []int{0, 1, 2}, OpponentWeight: 1, Resistance: []float64{1, 1, 0, 1e-3}[r.IntN(4)],
	}
	for _, row := range rows {
		for _, v := range slices.Sorted(maps.Keys(row)) {
			m.W.Index, m.W.Weight = append(m.W.Index, v), append(m.W.Weight, row[v])
		}
		m.W.Start = append(m.W.Start, int32(len(m.W.Index)))
	}
	m.Innate = make([]float64, n)
	for v := range m.Innate {
		m.Innate[v] = 2*r.Float64() - 1
	}
	switch r.IntN(8) {
	case 0:
		m.Stubbornness = slices.Repeat([]float64{weight() * 1e-3}, n)
	case 1, 2:
		m.Ours, m.OursWeight = []int{3}, weight()
	case 3:
		m.Opponent = nil // so that a closed group finds its consensus
	}
	return m
}

func check[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// compareEngines follows the iterative engine's greedy plan. The reference is the factor,
// with the links in M, where no step subtracts. It returns the largest difference.
func compareEngines(t *testing.T, model engine.Model, links int) (worst float64) {
	ctx := t.Context()
	factored := check(engine.New(ctx, model, engine.Options{Strategy: linalg.Direct}))
	iterated := check(engine.New(ctx, model, engine.Options{Strategy: linalg.Iterative}))
	near := func(what string, got, want float64) {
		t.Helper()
		worst = max(worst, math.Abs(got-want))
		if !(math.Abs(got-want) <= 1e-8) {
			t.Fatalf("%s is %.12g, want %.12g", what, got, want)
		}
	}
	state, truth, single := iterated.Start(), factored.Start(), 0.0
	near("the mean before", state.Mean(), truth.Mean())
	for step := range links {
		gains := check(truth.Bounds(ctx))
		for _, v := range state.Plan() {
			gains[v] = 0
		}
		for v, bound := range check(state.Bounds(ctx)) {
			if !(bound >= gains[v]-4*float64(step+2)*iterated.Accuracy()) {
				t.Fatalf("step %d: node %d gains %v, above its bound of %v", step, v, gains[v], bound)
			}
		}
		if step == 0 {
			single = truth.Mean() + slices.Max(gains)
		}
		choice := check(state.Best(ctx, engine.Query{}))
		near("the chosen gain", choice.Gain, gains[choice.Node])
		near("the best gain", choice.Gain, min(slices.Max(gains), max(choice.Gain, slices.Max(gains)-choice.Slack)))
		check(0, state.Link(ctx, choice.Node))
		truth = check(factored.Folded(ctx, state.Plan()))
		near("the mean before it is confirmed", state.Mean(), truth.Mean())
	}
	moves := lever.Link.New(lever.Setup{Model: engine.Model{W: model.W}})
	for count, reached := range map[int]float64{1: single, links: truth.Mean()} {
		from := check(iterated.With(ctx, state.Plan()[:count]))
		task := bound.Task{
			Draft: &search.Draft{Moves: moves}, Limit: search.Limit{Amount: float64(count), Goal: -1}, Reach: true,
			Effort: bound.ByPlanes, Timed: ctx, Report: func(*message.Message, int, int) {},
		}
		if upper := check(bound.OnSystems(ctx, task, eval.Systems{States: []*engine.State{from}})).Upper; !(upper >= reached-1e-12) {
			t.Fatalf("%d links reach %.12g, above the bound of %.12g", count, reached, upper)
		}
	}
	for _, s := range []*engine.State{state, check(factored.With(ctx, state.Plan()))} {
		check(0, errors.Join(s.ConfirmOpinions(ctx), s.ConfirmGains(ctx)))
		near("the mean", s.Mean(), truth.Mean())
		for v := range iterated.Nodes() {
			near("an opinion", s.Y(v), truth.Y(v))
		}
	}
	return worst
}

func TestTheEnginesAgreeOnWidelySpreadWeights(t *testing.T) {
	for seed := range uint64(24) {
		r := rand.New(rand.NewPCG(seed, 12))
		n, orders, mutual := 400+r.IntN(800), float64(3+seed%4), seed%3 == 2
		if seed < 4 {
			n += 2000
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) { compareEngines(t, spreadModel(r, n, orders, mutual), 3) })
	}
}

func TestTheEnginesAgreeOnManyNetworks(t *testing.T) {
	if *networks == 0 {
		t.Skip("needs -networks COUNT")
	}
	var sizes []int
	worst := 0.0
	for seed := range uint64(*networks) {
		r := rand.New(rand.NewPCG(seed, 13))
		// One in ten has over 1,500 nodes, and one in a hundred over 8,000.
		n, orders := int(300*math.Pow(10_000.0/300, math.Pow(r.Float64(), 7))), float64(1+seed%6)
		n += r.IntN(1 + min(300, 10_000-n))
		sizes = append(sizes, n)
		for _, mutual := range []bool{false, true}[:1+min(1, int(seed%5)/4)] {
			t.Run(fmt.Sprint(seed, mutual), func(t *testing.T) {
				worst = max(worst, compareEngines(t, spreadModel(r, n, orders, mutual), 3))
			})
		}
	}
	slices.Sort(sizes)
	at := func(percent int) int { return sizes[(len(sizes)-1)*percent/100] }
	t.Logf("nodes: least %d, median %d, 90%% %d, 99%% %d, most %d; the largest difference is %.2g", at(0), at(50), at(90), at(99), at(100), worst)
}
