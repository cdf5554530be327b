package outcome_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"
	"github.com/netsway/netsway/internal/tuning"
	"github.com/netsway/netsway/internal/tuning/tuningtest"
)

// stubbornTrial has everyone stubborn.
func stubbornTrial(t *testing.T, seed uint64, scale float64) (trial, *outcome.Settled) {
	r, features := rand.New(rand.NewPCG(seed, 29)), reference.Everything
	features.Directed = seed%3 > 0
	m := reference.Draw(r, 24, features)
	for v := range m.W {
		m.Stubbornness[v], m.Innate[v] = scale*(0.02+r.Float64()*r.Float64()), 2*r.Float64()-1
	}
	q, options := models.Question(m, 0), engine.Options{Strategy: linalg.Iterative}
	run, err := engine.New(t.Context(), q.Model, options)
	if err != nil {
		t.Fatal(err)
	}
	s := outcome.NewSettled(run, q.Model, outcome.Weighing{Value: q.Model.Value}, options)
	return trial{s, t, r, m, 0}, s
}

// drawRemovals returns sets that share most of their few people, as the realizations of a plan do.
func (z trial) drawRemovals(count int) [][]outcome.Change {
	people, sets := z.r.Perm(len(z.model.W)), make([][]outcome.Change, count)
	for i := range sets {
		if z.r.IntN(3) == 0 {
			sets[i] = append(sets[i], link(people[z.r.IntN(9)], 1.5, -1))
		}
		for at, v := range people[:7] {
			if at == i%7 || z.r.IntN(3) > 0 {
				sets[i] = append(sets[i], outcome.Change{Kind: outcome.Remove, Node: v})
			}
		}
	}
	return sets
}

func TestMeansAfterRemovalsKeepTheirToleranceWithNoNewSolver(t *testing.T) {
	for seed := range uint64(90) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			slow := seed%5 == 0
			if tuningtest.Set(t, &tuning.RemovalShifts, linalg.Batch); slow {
				tuningtest.Set(t, &tuning.RemovalSteps, 1)
			}
			z, s := stubbornTrial(t, seed, 1)
			for range 4 { // with more people than shifts are kept for
				sets := z.drawRemovals(1 + z.r.IntN(40))
				means, err := z.Means(z.Context(), sets)
				z.must(err)
				for i, set := range sets {
					if want := z.mean(set, 0); !(math.Abs(means[i][0]-want) <= 4e-9) {
						t.Fatalf("the mean after %v is %.12g, want %.12g", set, means[i][0], want)
					}
				}
			}
			if s.Prunes() == slow {
				t.Fatalf("pruning is %v, where iteration is slow: %v", s.Prunes(), slow)
			}
		})
	}
}

func TestMeansAfterRemovalsKeepTheirDigitsWherePeopleAreHardlyStubborn(t *testing.T) {
	for seed := range uint64(60) {
		z, _ := stubbornTrial(t, seed, 1e-10)
		sets := z.drawRemovals(8)
		means, err := z.Means(z.Context(), sets)
		z.must(err)
		for i, set := range sets {
			z.near(fmt.Sprint("the mean after ", set), means[i][0], z.mean(set, 0))
		}
	}
}

func TestTheGradientAfterRemovalsIsAboutTheSlope(t *testing.T) {
	for seed := range uint64(20) {
		z, s := stubbornTrial(t, seed, 1)
		set := z.drawRemovals(1)[0]
		g, err := z.Gradients(z.Context(), set, outcome.Functions{Means: []int{0}, RoughReturn: true})
		if z.must(err); !s.Prunes() {
			t.Fatal("a solver was made")
		}
		z.checkSlopes(set, g, 0.03)
	}
}

func TestTheGradientAtAHorizonIsTheSlopeAfterAnyChanges(t *testing.T) {
	eachTrial(t, func(z trial) {
		if set := z.drawSet(); z.horizon > 0 {
			g, err := z.Gradients(z.Context(), set, outcome.Functions{Means: []int{0}})
			z.must(err)
			z.checkSlopes(set, g, 1e-4)
		}
	})
}

// checkSlopes compares the gradient of the mean with what a weak link gains, to a share of the largest gain.
func (z trial) checkSlopes(set []outcome.Change, g *outcome.Gradients, share float64) {
	const weak = 1e-6
	before, got, want := z.mean(set, 0), make([]float64, len(g.X)), make([]float64, len(g.X))
	z.near("the mean", g.Each[0].Mean, before)
	for v := range g.X {
		if !g.Unanchored(v) {
			got[v], want[v] = g.Pull(&g.Each[0], v, weak, 1), z.mean(append(slices.Clip(set), link(v, weak, 1)), 0)-before
		}
	}
	for v := range got {
		if !(math.Abs(got[v]-want[v]) <= share*slices.Max(want)+1e-13) {
			z.Fatalf("after %v a weak link at %d gains %v, and by the gradient %v", set, v, want[v], got[v])
		}
	}
}
