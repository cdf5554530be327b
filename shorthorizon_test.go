package netsway_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// drawCrowd has far more pairs than a step of the search judges.
func drawCrowd(t testing.TB, seed, n int) *netsway.Problem {
	r := seeded(seed)
	var b graph.Builder
	for v := 1; v < n; v++ {
		for range 1 + r.IntN(3) {
			from, to, weight := strconv.Itoa(v), strconv.Itoa(int(float64(v)*r.Float64()*r.Float64())), math.Exp(float64(seed%2)*(3*r.Float64()-2))
			if seed%3 == 0 {
				b.AddWeightedArc(from, to, weight)
			} else {
				b.AddWeightedEdge(from, to, weight)
			}
		}
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	p := &netsway.Problem{Graph: g, Opponent: []int{0, r.IntN(n)}, Lever: netsway.LeverTie, Strength: []float64{0.3, 1, 5}[r.IntN(3)], Normalize: r.IntN(4) == 0}
	for range n {
		p.Innate, p.Stubbornness = append(p.Innate, 2*r.Float64()-1), append(p.Stubbornness, float64(r.IntN(3))/2)
	}
	return p
}

func TestNewTiesAtShortHorizonsGetWhatTheBestPairDoes(t *testing.T) {
	objectives := []netsway.Objective{netsway.ObjectiveMean, netsway.ObjectiveShare, netsway.ObjectivePolarization, netsway.ObjectiveDisagreement, netsway.ObjectiveConflict}
	for seed := range 31 {
		n := 90
		if seed == 30 {
			n = 1040 // of whose pairs only those among a few people are scored
		}
		p := drawCrowd(t, seed+2, n)
		p.Objective, p.Horizon = objectives[seed%5], 1+seed/5%2
		if n > 1000 {
			p.Objective, p.Horizon = netsway.ObjectivePolarization, 1
		}
		gain := func(method netsway.Method, k int) float64 {
			score := mustTarget(t, p, netsway.Links(k), netsway.Options{Method: method}).Objective
			return p.Objective.Direction(p.Side) * (score.Value - score.Before)
		}
		one, two, best := gain(netsway.Greedy(), 1), gain(netsway.Greedy(), 2), bestPair(t, p)
		if one < 0.99*best-1e-9 || two < 0.99*best-1e-9 {
			t.Errorf("seed %d, %s at step %d: one tie gains %v and two %v, and the best single one %v", seed, p.Objective, p.Horizon, one, two, best)
		}
	}
}

// bestPair tries every pair, by the model's own definition of one or two steps.
func bestPair(t testing.TB, p *netsway.Problem) (best float64) {
	d := define(p)
	m, _ := d.model(nil, nil, nil)
	heard, n := make([][]int, d.n), float64(d.n)
	for u, row := range m.W {
		for v, weight := range row {
			if weight > 0 {
				heard[u] = append(heard[u], v)
			}
		}
	}
	average := func(x []float64, u int) float64 {
		sum, weight := m.Stubbornness[u]*m.Innate[u]-m.Opponent[u], m.Stubbornness[u]+m.Opponent[u]
		for _, v := range heard[u] {
			sum, weight = sum+m.W[u][v]*x[v], weight+m.W[u][v]
		}
		if weight == 0 {
			return x[u]
		}
		return sum / weight
	}
	x, last, first := make([]float64, d.n), make([]float64, d.n), m.At(1)
	value := func(a, b int) (value float64) {
		copy(x, first)
		x[a], x[b] = average(m.Innate, a), average(m.Innate, b)
		for range p.Horizon - 1 {
			copy(last, x)
			for u := range x {
				x[u] = average(last, u)
			}
		}
		var sum, squares, share, disagreement float64
		for u, own := range x {
			if sum, squares = sum+own, squares+own*own; own > 1e-10 {
				share++
			}
			for i := 0; d.n < 1000 && i < len(heard[u]); i++ {
				disagreement += m.W[u][heard[u][i]] * (own - x[heard[u][i]]) * (own - x[heard[u][i]]) / 2
			}
		}
		polarization := squares - sum*sum/n
		switch p.Objective {
		case netsway.ObjectiveMean:
			return sum / n
		case netsway.ObjectiveShare:
			return share / n
		case netsway.ObjectivePolarization:
			return -polarization
		case netsway.ObjectiveDisagreement:
			return -disagreement
		}
		return -polarization - disagreement
	}
	before := value(0, 0)
	near(t, "the value before", before, d.value(nil), 1e-9)
	for u := range d.n {
		for v := range d.n {
			if u == v || m.W[u][v] > 0 || u > v && !p.Graph.Directed() {
				continue
			}
			ownU, ownV := heard[u], heard[v]
			m.W[u][v], heard[u] = p.Strength, append(ownU, v)
			if !p.Graph.Directed() {
				m.W[v][u], heard[v] = p.Strength, append(ownV, u)
			}
			best = max(best, value(u, v)-before)
			if m.W[u][v], heard[u], heard[v] = 0, ownU, ownV; !p.Graph.Directed() {
				m.W[v][u] = 0
			}
		}
	}
	return best
}

// Those who listen to a hub hear its first opinion for one step, which no average of its later ones shows.
func TestARemovalAtAHorizonFindsTheHubWhoseFirstOpinionHurts(t *testing.T) {
	tuningtest.Set(t, &tuning.ShortlistMoves, 4)
	for seed := range 12 {
		p := drawCrowd(t, 6*seed+2, 120)
		p.Lever, p.Strength, p.Normalize, p.Horizon, p.Opponent = netsway.LeverRemove, 0, false, 3+seed%4, nil
		p.Stubbornness = slices.Repeat([]float64{0.05}, 120)
		plan, best := mustTarget(t, p, netsway.Links(1), netsway.Options{Method: netsway.Greedy()}).Objective, math.Inf(-1)
		for v, d := 0, define(p); v < d.n; v++ {
			best = max(best, d.value([]netsway.Pair{{Node: v, To: v}}))
		}
		near(t, "the best removal's value", plan.Value, best, 1e-9)
	}
}
