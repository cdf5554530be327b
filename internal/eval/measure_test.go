package eval

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

var everyLever = []*lever.Kind{lever.Link, lever.Recruit, lever.Persuade, lever.Harden, lever.Remove, lever.Tie, lever.Cut}

// Plan after plan on one evaluator comes to use impulse responses, the products of columns, and remembered sets.
func TestTheShortcutsOfALargeNetworkGiveWhatAFreshModelDoes(t *testing.T) {
	tuningtest.Set(t, &tuning.NearArcs, 1e9)
	tuningtest.Set(t, &tuning.ResponseNodes, 0)
	tuningtest.Set(t, &tuning.ResponseWork, 0)
	tuningtest.Set(t, &tuning.RememberedSetWork, 0)
	tuningtest.Set(t, &tuning.FactoredNodes, 0)
	for seed := range uint64(200) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			r := rand.New(rand.NewPCG(seed, 24))
			q := anyQuestion(r, reference.Draw(r, 7+r.IntN(8), reference.Everything), everyLever...)
			moves := q.Lever.New(q.Setup)
			g := must(newGeneral(t.Context(), q, moves, Options{Engine: engine.Options{Strategy: linalg.Iterative}}))
			z, e, value := trial{Evaluator: g, T: t}, g.parts[0], ifAccepted(0.6, afresh(t, q, moves))
			for range 4 {
				plan := somePlan(r, moves)
				z.near("the value", z.holding(plan).Value(), value(plan))
				shaped, isShaped := q.Function.(objective.Shaped)
				if !isShaped {
					continue
				}
				changes := problem.ChangesOf(moves, plan)
				of := outcome.Functions{Derivatives: func(x []float64) [][]float64 { return shaped.Gradients(e.view(x, changes)) }}
				want := must(e.backend.Gradients(t.Context(), changes, of))
				of.Form = e.form()
				for v, weight := range must(e.backend.Gradients(t.Context(), changes, of)).Each[0].Weight {
					if !want.Unanchored(v) {
						z.near("a weight", (weight-want.Each[0].Weight[v])/max(10, math.Abs(weight)), 0)
					}
				}
			}
		})
	}
}

func TestLazyGreedyGainsWhatGreedyDoes(t *testing.T) {
	tuningtest.Set(t, &tuning.LazyWork, 0)
	lazy, eager := 0.0, 0.0
	for seed := range uint64(12) {
		r := rand.New(rand.NewPCG(seed, 25))
		m := reference.Draw(r, 40, reference.Features{Directed: true})
		for v := range m.W {
			m.Stubbornness[v], m.Innate[v] = 0.3, 2*r.Float64()-1
		}
		q := anyQuestion(r, m, lever.Harden, lever.Remove, lever.Tie, lever.Cut)
		q.Accepts = nil
		gain := func(lazyNodes int) (gain float64, judged int) {
			tuningtest.Set(t, &tuning.LazyNodes, lazyNodes)
			g := must(newGeneral(t.Context(), q, q.Lever.New(q.Setup), Options{}))
			s := g.Start()
			for range 4 {
				must(0, s.Add(t.Context(), must(s.Best(t.Context(), Query{})).Node))
			}
			return s.Value() - g.Start().Value(), len(g.known)
		}
		got, few := gain(0)
		want, all := gain(math.MaxInt)
		if lazy, eager = lazy+float64(few), eager+float64(all); got < 0.99*want {
			t.Errorf("seed %d, %s: gains %g, and %g if every move is judged", seed, q.Lever.Name, got, want)
		}
	}
	if lazy > 0.8*eager {
		t.Errorf("judged %v plans of %v", lazy, eager)
	}
}
