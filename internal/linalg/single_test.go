package linalg

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// whole returns the iteration on all of a symmetric system, as a large network gets it.
func whole(t *testing.T, sys System) (*symmetric, Solver) {
	t.Helper()
	m, err := newSymmetric(t.Context(), sys, false, &resources{largest: largestFactor})
	if err != nil {
		t.Fatal(err)
	}
	return m, iterative{method: m, anchor: sys.Anchor, accuracy: Tolerance, thrifty: true}
}

// evenSystem has up to three components, with weights of one order of magnitude or none.
func evenSystem(seed uint64) (*rand.Rand, System) {
	r := rand.New(rand.NewPCG(seed, 11))
	var s sketch
	var firsts []int
	for range 1 + seed%3 {
		first, n := len(s), 200+r.IntN(300)
		s, firsts = append(s, newSketch(n)...), append(firsts, first)
		for v, row := range knit(r, n, n-r.IntN(10), 1, true) {
			for u, w := range row {
				s.tie(first+v, first+int(u), w, false)
			}
		}
	}
	sys, scale := s.system(true, 1), math.Pow(10, 16*r.Float64()-8)
	if Scale(sys.W.Weight, scale); seed%2 == 0 {
		sys.W.Weight, scale = nil, 1
	}
	for v := range sys.Anchor {
		if sys.Anchor[v] = 0; slices.Contains(firsts, v) || seed%5 == 0 {
			sys.Anchor[v] = scale * math.Pow(10, 4*r.Float64()-3)
		}
	}
	return r, sys
}

func TestSinglePrecisionReachesTheBoundUnaided(t *testing.T) {
	for seed := range uint64(30) {
		r, sys := evenSystem(seed)
		m, solver := whole(t, sys)
		vectors := rightHandSides(r, sys, 4+r.IntN(20))
		Scale(vectors[1], math.Pow(10, 120*r.Float64()-60))
		got := solved(t, solver, vectors, false)
		if m.seidel.single == nil || m.seidel.double.made || m.sampled.made {
			t.Fatalf("seed %d: it took double precision", seed)
		}
		agreeInEnergy(t, sys, vectors, got)
	}
}

func agreeInEnergy(t *testing.T, sys System, vectors, got [][]float64) {
	t.Helper()
	for i, want := range solved(t, mustNew(t, sys, Direct), vectors, false) {
		if size, allowed := energy(sys, difference(got[i], want)), Tolerance*Tolerance*energy(sys, want); !(size <= allowed) {
			t.Fatalf("vector %d of %d nodes: the error has energy %.3g, and %.3g is allowed", i, len(want), size, allowed)
		}
	}
}

func TestSixteenLanesGiveTheBitsOfOne(t *testing.T) {
	for seed := range uint64(6) {
		r, sys := evenSystem(seed)
		_, solver := whole(t, sys)
		vectors := rightHandSides(r, sys, Batch)
		sources := make([]Source, len(vectors))
		for i, b := range vectors {
			if sources[i].B = b; i >= 3 {
				sources[i] = Source{Node: slices.Index(b, 1)}
			}
		}
		together, err := Solutions(t.Context(), solver, len(sys.Anchor), sources, false)
		for i := range vectors {
			if err != nil || !slices.Equal(together[i], solved(t, solver, vectors[i:i+1], false)[0]) {
				t.Fatalf("seed %d, vector %d: it differs from its solution alone (%v)", seed, i, err)
			}
		}
	}
}

// Rounds of single precision gain little across the one tie between the two ends.
func TestDoublePrecisionFinishesWhatSingleCannot(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 12))
	s := append(knit(r, 1000, 1000, 0, true), newSketch(1000)...)
	for v := 1000; v < 2000; v++ {
		s.tie(v, 1000+(v+1)%1000, 1, true)
		s.tie(v, 1000+r.IntN(1000), 1, true)
	}
	s.tie(5, 1005, 1e-6, true)
	sys := s.system(true, 1)
	sys.Anchor[1000], sys.Anchor[1999] = 0, 0
	m, solver := whole(t, sys)
	vectors := rightHandSides(r, sys, 12)
	agreeInEnergy(t, sys, vectors, solved(t, solver, vectors, false))
	if m.seidel.single == nil || !m.seidel.double.made && !m.sampled.made {
		t.Fatal("it did not take both precisions")
	}
}

func TestNeighboursDifferInColourInALargeClique(t *testing.T) {
	const clique = 150
	s := knit(rand.New(rand.NewPCG(1, 13)), 400, 400, 0, true)
	for pair := range clique * clique {
		s.tie(pair/clique, pair%clique, 1, true)
	}
	g := newGrounded(s.system(true, 1))
	for _, along := range []*tree{nil, new(newTree(g))} {
		rows, ends := colourRows(g, along)
		colourOf := func(v int32) int {
			c, _ := slices.BinarySearch(ends, int(rows[v])+1)
			return c
		}
		for v := range int32(len(s)) {
			for u := range s[v] {
				if colourOf(u) == colourOf(v) {
					t.Fatalf("nodes %d and %d share a colour", u, v)
				}
			}
		}
	}
}

func TestALargeWorkspaceIsGivenUp(t *testing.T) {
	var space workspace[byte]
	small, needed := space.next(8), space.next(largeVector)
	space.next(largeVector)
	space.releaseLarge(needed[:5])
	if &space.held[0][0] != &small[0] || &space.held[1][0] != &needed[0] || space.held[2] != nil {
		t.Fatal("it should keep just the small vector and the needed one")
	}
}

func TestAPlacedVectorHasItsEntriesInTheirRows(t *testing.T) {
	const nodes, grounds = 500, 3
	r := rand.New(rand.NewPCG(1, 14))
	for trial := range 40 {
		b := slices.Repeat([]float64{float64(trial % 2)}, nodes)
		for range r.IntN(16) {
			b[r.IntN(nodes)] = float64(r.IntN(5))
		}
		var rows []int32
		for _, row := range r.Perm(nodes + grounds) {
			rows = append(rows, int32(row))
		}
		p, got := place(Source{B: b}, rows), make([]float64, len(rows))
		for lo := 0; lo < len(rows); lo += 37 {
			for i, value := range p.between(lo, min(lo+37, len(rows))) {
				got[i] += value
			}
		}
		for v, want := range append(b, make([]float64, grounds)...) {
			if got[rows[v]] != want {
				t.Fatalf("trial %d: node %d has %v, want %v", trial, v, got[rows[v]], want)
			}
		}
	}
}
