package store

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSplitTiesComeBackAsTheyWere(t *testing.T) {
	split := 0
	for seed := range uint64(60) {
		r, b := rand.New(rand.NewPCG(seed, 1)), Builder{Options: Options{Directed: seed%2 == 0}}
		for range 40 {
			weight := 1.0
			if r.IntN(20) == 0 {
				weight = 2.5
			}
			if err := b.AddWeighted(Key(r.IntN(60)), Key(r.IntN(60)), Undeclared, weight); err != nil {
				t.Fatal(err)
			}
		}
		g, _, err := b.Build()
		if err != nil {
			t.Fatal(err)
		}
		want := g.Out()
		g.SplitOff(g.LargestComponent())
		got := g.Out()
		if !slices.Equal(got.Start, want.Start) || !slices.Equal(got.Index, want.Index) || !slices.Equal(got.Weight, want.Weight) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
		if got != want {
			split++
		}
	}
	if split == 0 {
		t.Fatal("no graph was split")
	}
}
