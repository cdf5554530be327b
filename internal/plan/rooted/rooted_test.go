package rooted_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netsway/netsway/internal/plan/rooted"
	"github.com/netsway/netsway/internal/testkit/models"
	"github.com/netsway/netsway/internal/testkit/reference"

	"github.com/netsway/netsway/internal/base/list"
)

func TestGainsOnATreeAreThoseOfTheDenseModel(t *testing.T) {
	for seed := range uint64(60) {
		r := rand.New(rand.NewPCG(seed, 24))
		n, weight := 2+r.IntN(9), func() float64 { return math.Exp(r.NormFloat64()) }
		zeros := func(int) []float64 { return make([]float64, n) }
		m := reference.Model{W: list.Map(make([]int, n), zeros), Ours: zeros(0), Opponent: zeros(0), Stubbornness: zeros(0), Innate: zeros(0), LinkWeight: weight()}
		for v := range n {
			if m.Value = append(m.Value, weight()); v > 0 {
				u, w := r.IntN(v), weight()
				m.W[u][v], m.W[v][u] = w, w
			}
		}
		root := r.IntN(n)
		if m.Opponent[root] = weight(); seed%3 == 0 {
			m.LinkWeight = math.Inf(1)
		}
		model := models.Question(m, 0).Model
		if seed%2 == 0 {
			m.Value, model.Value = slices.Repeat([]float64{1}, n), nil
		}
		tree := rooted.New(model.W, root, 1/m.Opponent[root], model.Value)
		for v := range n {
			if got, want := tree.Gain(v, 1/m.LinkWeight), m.Mean([]int{v})+1; !(math.Abs(got-want) <= 1e-10) {
				t.Fatalf("seed %d: node %d gains %v, want %v", seed, v, got, want)
			}
		}
	}
}
