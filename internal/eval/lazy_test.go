package eval

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

func TestScreeningInOneRealizationGainsWhatJudgingInAllDoes(t *testing.T) {
	tuningtest.Set(t, &tuning.LazyWork, 0)
	tuningtest.Set(t, &tuning.RememberedSetWork, 0)
	tuningtest.Set(t, &tuning.ThoroughEntries, 0)
	var screened, judged int
	for seed := range uint64(16) {
		r := rand.New(rand.NewPCG(seed, 29))
		m := reference.Draw(r, 40, reference.Features{Directed: true})
		for v := range m.W {
			m.Stubbornness[v], m.Innate[v] = 0.3, 2*r.Float64()-1
		}
		q := anyQuestion(r, m, lever.Harden, lever.Remove, lever.Tie, lever.Cut)
		q.Accepts = make([]float64, len(m.W))
		for v := range q.Accepts {
			q.Accepts[v] = 0.6 + 0.3*r.Float64()
		}
		gain := func(lazyNodes int, sets *int) float64 {
			tuningtest.Set(t, &tuning.LazyNodes, lazyNodes)
			g := must(newGeneral(t.Context(), q, q.Lever.New(q.Setup), Options{}))
			s := g.Start()
			for range 5 {
				must(0, s.Add(t.Context(), must(s.Best(t.Context(), Query{})).Node))
			}
			*sets += len(g.parts[0].measured)
			return s.Value() - g.Start().Value()
		}
		if got, want := gain(0, &screened), gain(math.MaxInt, &judged); got < 0.99*want {
			t.Errorf("seed %d, %s: gains %g, and %g if every move is judged", seed, q.Lever.Name, got, want)
		}
	}
	if 2*screened > judged {
		t.Errorf("measured %d sets of %d", screened, judged)
	}
}
