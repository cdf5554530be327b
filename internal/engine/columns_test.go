package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/testkit/reference"
)

func TestColumnsBoundsAndSolvesAgreeWithTheGains(t *testing.T) {
	eachState(t, func(seed uint64, m reference.Model, s *State) {
		e, n := s.basis.engine, len(m.W)
		r, start := rand.New(rand.NewPCG(seed, 1)), e.Start()
		lowerBounds, err := e.DiagonalBounds(t.Context())
		must(t, err)
		lowerBounds = slices.Clone(lowerBounds)
		nodes := r.Perm(n)
		columns, err := e.Columns(t.Context(), nodes)
		must(t, err)
		x, want, wantRow := make([]float64, n), make([]float64, n), make([]float64, n)
		for i, v := range nodes {
			x[v] = r.NormFloat64()
			linalg.AddScaled(want, x[v], columns[i].Down)
			linalg.AddScaled(wantRow, x[v], columns[i].Across)
			if !(lowerBounds[v] <= columns[i].Down[v]*(1+1e-9)) {
				t.Fatalf("seed %d: the lower bound at %d is %v, above %v", seed, v, lowerBounds[v], columns[i].Down[v])
			}
			if m.Ours[v] > 0 || e.Fixed(v) {
				continue
			}
			for u, opinion := range m.Opinions([]int{v}) {
				got := 1 - start.Y(u) + columns[i].Down[u]*start.Y(v)/(e.Resistance(v)+columns[i].Down[v])
				if !(math.Abs(got-opinion) <= 1e-8) {
					t.Fatalf("seed %d: by column %d, node %d holds %v, want %v", seed, v, u, got, opinion)
				}
			}
		}
		row := slices.Clone(x)
		must(t, e.Solve(t.Context(), [][]float64{x}, [][]float64{row}))
		for v := range x {
			if !(math.Abs(x[v]-want[v])+math.Abs(row[v]-wantRow[v]) <= 1e-7) {
				t.Fatalf("seed %d, node %d: solved %v and %v, want %v and %v", seed, v, x[v], row[v], want[v], wantRow[v])
			}
		}
	})
}

func TestSelfWeightsCountInAClosedGroup(t *testing.T) {
	e, err := New(t.Context(), Model{
		W: &sparse.Matrix{
			Start: []int32{0, 2, 4, 6, 7}, Index: []int32{1, 2, 0, 2, 0, 1, 0}, Weight: []float64{.1, .1, .4, .4, .4, .4, 1},
		},
		Self: []float64{.8, .2, .2, 5}, Innate: []float64{1, -1, -1, 0}, Resistance: 1,
	}, Options{})
	must(t, err)
	weights, err := e.Consensus(t.Context())
	must(t, err)
	for v, want := range []float64{2. / 3, 1. / 6, 1. / 6, 0} {
		if !(math.Abs(weights[v]-want) <= 1e-12) {
			t.Fatalf("the weights are %v", weights)
		}
	}
	if mean := e.Start().Mean(); !(math.Abs(mean-1./3) <= 1e-12) {
		t.Fatalf("the mean is %v, want 1/3", mean)
	}
}

// Dividing a node's ties and stubbornness by a number is the same as scaling its links.
func TestScaledLinks(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 2))
		m := reference.Draw(r, 4+r.IntN(12), reference.Everything)
		clear(m.Innate) // a closed group's consensus does not depend on the scale of a row
		model := modelOf(m)
		model.Stubbornness = slices.Clone(m.Stubbornness)
		for v, row := range m.W {
			model.Scale = append(model.Scale, math.Exp(4*r.Float64()-2))
			linalg.Scale(row, 1/model.Scale[v])
			m.Stubbornness[v] /= model.Scale[v]
		}
		e, err := New(t.Context(), model, tiny(t))
		must(t, err)
		s, free := e.Start(), func(v int) bool { return m.Ours[v] == 0 }
		for range 3 {
			choice, err := s.Best(t.Context(), Query{Allowed: free})
			must(t, err)
			before := m.Mean(s.Plan())
			for v := range m.W {
				gain := m.Mean(append(slices.Clone(s.Plan()), v)) - before
				if free(v) && gain > choice.Gain+1e-9 || v == choice.Node && !(math.Abs(gain-choice.Gain) <= 1e-9) {
					t.Fatalf("seed %d: chose %+v, and node %d gains %v", seed, choice, v, gain)
				}
			}
			if choice.Node >= 0 {
				must(t, s.Link(t.Context(), choice.Node))
			}
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
