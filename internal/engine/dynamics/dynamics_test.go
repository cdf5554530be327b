package dynamics_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"

	"github.com/netsway/netsway/internal/base/list"
)

func noGroup(int) int { return -1 }

func TestStepsAreThoseOfTheDenseModelAndDampedOnesReachItsLimit(t *testing.T) {
	for seed := range uint64(60) {
		m := reference.Draw(rand.New(rand.NewPCG(seed, 24)), 7, reference.Everything)
		model, limit := models.Question(m, 0).Model, m.Opinions(nil)
		model.OursWeight = slices.Max(m.Ours)
		plain := dynamics.Start(dynamics.NewSystem(model), false, slices.Clone(m.Innate), limit, noGroup)
		for step := 1; step <= 5; step++ {
			plain.Step()
			want, distance := m.At(step), 0.0
			for v, x := range want {
				if distance = max(distance, math.Abs(x-limit[v])); !(math.Abs(plain.Opinions[v]-x) <= 1e-12) {
					t.Fatalf("seed %d: at step %d opinions are %v, want %v", seed, step, plain.Opinions, want)
				}
			}
			if off := math.Abs(plain.Mean-models.Mean(m, step, nil)) + math.Abs(plain.Distance-distance) + math.Abs(plain.Min-slices.Min(want)) + math.Abs(plain.Max-slices.Max(want)); !(off <= 1e-12) {
				t.Fatalf("seed %d: the measures of %v are %+v", seed, want, plain.Measures)
			}
		}
		damped := dynamics.Start(dynamics.NewSystem(model), true, slices.Clone(m.Innate), limit, noGroup)
		for step := 0; step < 1e6 && damped.Change > 1e-14; step++ {
			damped.Step()
		}
		if !(damped.Distance <= 1e-8) {
			t.Fatalf("seed %d: opinions come to rest %v from their limit", seed, damped.Distance)
		}
	}
}

// The ring is longer than a block, so its measures are put together from several.
func TestARingOscillatesUnlessItAgreesIsDampedOrHasASelfWeight(t *testing.T) {
	const n = 1500
	ring := &sparse.Matrix{Start: list.Upto[int32](n + 1), Index: append(list.Upto[int32](n)[1:], 0)}
	selfWeight := append(make([]float64, n-1), 1)
	for _, c := range []struct {
		last   float64
		damped bool
		self   []float64
		period int
	}{{1, false, nil, n}, {0, false, nil, 0}, {1, true, nil, 0}, {1, false, selfWeight, 0}} {
		start, limit := append(make([]float64, n-1), c.last), slices.Repeat([]float64{c.last / n}, n)
		r := dynamics.Start(dynamics.NewSystem(engine.Model{W: ring, Self: c.self}), c.damped, start, limit, func(int) int { return 0 })
		if r.Max != c.last || r.Mean != c.last/n {
			t.Errorf("the start has the measures %+v", r.Measures)
		}
		if r.Step(); r.Period(1e-6) != c.period {
			t.Errorf("damped %v, with one at %v: the period is %d, want %d", c.damped, c.last, r.Period(1e-6), c.period)
		}
	}
}
