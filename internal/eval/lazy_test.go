package eval

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/testkit/models"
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

// On a ring walks return often, so with little stubbornness a weaker link is a poor stand-in for an uncertain one.
func TestAStandInServesOnlyWhereItIsCloseAndNeverAsAFigure(t *testing.T) {
	tuningtest.Set(t, &tuning.LazyNodes, 0)
	tuningtest.Set(t, &tuning.SampledPlan, 4)
	const n, accepts = 60, 0.7
	plan := []int{3, 11, 20, 28, 41, 50}
	for _, c := range []struct {
		stubbornness, within float64
		count                int
	}{{0.001, 1e-9, 6}, {0.2, 1e-9, 0}, {0.2, 0.06, 6}} {
		m := reference.Draw(rand.New(rand.NewPCG(1, 2)), n, reference.Features{})
		for v := range m.W {
			clear(m.W[v])
			m.W[v][(v+1)%n], m.W[v][(v+n-1)%n], m.Stubbornness[v] = 1, 1, c.stubbornness
		}
		want := 0.0
		for pattern := range 1 << len(plan) {
			accepted := slices.DeleteFunc(slices.Clone(plan), func(v int) bool { return pattern>>slices.Index(plan, v)&1 == 0 })
			want += math.Pow(accepts, float64(len(accepted))) * math.Pow(1-accepts, float64(len(plan)-len(accepted))) * m.Mean(accepted)
		}
		q := models.Question(m, 0)
		q.Accepts = slices.Repeat([]float64{accepts}, n)
		g := must(newGeneral(t.Context(), q, q.Lever.New(q.Setup), Options{Count: c.count}))
		s := g.Start()
		must(0, s.Add(t.Context(), plan...))
		if off := math.Abs(s.Value()-want) / (want - m.Mean(nil)); off > c.within || g.parts[0].standsIn != (c.within > 1e-6) {
			t.Errorf("%+v: the search's value is off by %g of the gain, standing in: %v", c, off, g.parts[0].standsIn)
		}
		if f := must(g.Figures(t.Context(), [][]int{plan}, nil))[0]; math.Abs(f.Value-want) > 1e-9 || f.Estimated {
			t.Errorf("%+v: the figure is %+v, want %g", c, f, want)
		}
	}
}
