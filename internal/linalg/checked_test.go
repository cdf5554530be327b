package linalg

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/netsway/netsway/internal/linalg/direct"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// energy returns xᵀMx for a symmetric M, as a sum of squares.
func energy(sys System, x []float64) (sum float64) {
	for v, own := range x {
		sum += sys.Anchor[v] * own * own
		for p := sys.W.Start[v]; p < sys.W.Start[v+1]; p++ {
			across := own - x[sys.W.Index[p]]
			sum += sys.W.At(p) * across * across / 2
		}
	}
	return sum
}

func difference(a, b []float64) []float64 {
	d := slices.Clone(a)
	AddScaled(d, -1, b)
	return d
}

func largest(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

// spreadSystem has weights over up to twelve orders of magnitude, and anchors over eight.
func spreadSystem(seed uint64) (*rand.Rand, System) {
	r := rand.New(rand.NewPCG(seed, 8))
	n, mutual := 300+r.IntN(500), seed%2 == 0
	return r, knit(r, n, n-r.IntN(100), float64(seed/2%5*3), mutual).system(mutual, math.Pow(10, 8*r.Float64()-4))
}

func TestEverySolutionKeepsToItsBound(t *testing.T) {
	for seed := range uint64(60) {
		r, sys := spreadSystem(seed)
		solver, factor, vectors := mustNew(t, sys, Iterative), mustNew(t, sys, Direct), rightHandSides(r, sys, 6)
		diagonal, err := factor.InverseDiagonal(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, transposed := range []bool{false, true} {
			got := solved(t, solver, vectors, transposed)
			for i, want := range solved(t, factor, vectors, transposed) {
				wrong, allowed := difference(got[i], want), solver.Accuracy()*largest(want)
				size := largest(wrong)
				if sys.Symmetric {
					size, allowed = math.Sqrt(energy(sys, wrong)), solver.Accuracy()*math.Sqrt(energy(sys, want))
					// Both solutions are rounded.
					allowed += 1e-15 * largest(want) * math.Sqrt(float64(len(want))*slices.Max(sys.Diagonal()))
				} else if transposed {
					supplied := 0.0
					for v := range wrong {
						wrong[v], supplied = wrong[v]/diagonal[v], supplied+vectors[i][v]
					}
					size, allowed = largest(wrong), solver.Accuracy()*supplied
				}
				if !(size <= allowed) {
					t.Fatalf("seed %d, vector %d, transposed %v: the error is %.3g, and %.3g is allowed", seed, i, transposed, size, allowed)
				}
			}
		}
	}
}

func TestSolveWithinKeepsToLooseBoundsAndTightOnes(t *testing.T) {
	for seed := range uint64(30) {
		r, sys := spreadSystem(seed)
		for v := 0; seed%3 == 0 && v < len(sys.Anchor); v++ {
			sys.Anchor[v] += r.Float64()
		}
		solver, vectors := mustNew(t, sys, Iterative), rightHandSides(r, sys, 4)
		for i, want := range solved(t, mustNew(t, sys, Direct), vectors, false) {
			for _, share := range []float64{1e3, 0.9, 1e-3, 1e-12} {
				got, within := slices.Clone(vectors[i]), share*largest(want)+1e-100
				err := solver.SolveWithin(t.Context(), [][]float64{got}, false, within)
				if size := largest(difference(got, want)); err != nil || !(size <= within) {
					t.Fatalf("seed %d, vector %d: the error is %.3g, and %.3g is allowed (%v)", seed, i, size, within, err)
				}
			}
		}
	}
}

func TestATreeBoundsTheEnergyAndTheDiagonal(t *testing.T) {
	for seed := uint64(0); seed < 40; seed += 2 {
		r, sys := spreadSystem(seed)
		if seed%3 == 0 {
			sys.W.Weight = nil
		}
		factor, vectors, g := mustNew(t, sys, Direct), rightHandSides(r, sys, Lanes), newGrounded(sys)
		tree, flows := newTree(g), make([]lanes.Row, g.size())
		for l, b := range vectors {
			for v, value := range b {
				flows[v][l] = value
			}
		}
		bounds := tree.energy(flows)
		for l, x := range solved(t, factor, vectors, false) {
			if want := energy(sys, x); !(bounds[l] >= want*(1-1e-9) && bounds[l] <= 1e4*want) {
				t.Fatalf("seed %d, vector %d: the bound is %v, and the energy %v", seed, l, bounds[l], want)
			}
		}
		if diagonal, err := factor.InverseDiagonal(t.Context()); err != nil || !(tree.furthest >= slices.Max(diagonal)) {
			t.Fatalf("seed %d: the bound is %v, and the diagonal reaches %v (%v)", seed, tree.furthest, slices.Max(diagonal), err)
		}
	}
}

func TestWhatCannotBeProvedIsAnError(t *testing.T) {
	for _, mutual := range []bool{true, false} {
		r := rand.New(rand.NewPCG(1, 9))
		sys := knit(r, 1500, 1500, 0, mutual).system(mutual, 1)
		for _, flops := range []float64{1, largestFactor.Flops} {
			solver, err := newIterative(t.Context(), sys, direct.Limits{Flops: flops}, Options{})
			if err != nil {
				t.Fatal(err)
			}
			vectors := rightHandSides(r, sys, 4)
			want := solved(t, mustNew(t, sys, Direct), vectors, false)
			if err = solver.SolveWithin(t.Context(), vectors, false, 1e-60); errors.Is(err, errUnproved) != (flops == 1) {
				t.Fatalf("mutual %v, %v flops: got %v", mutual, flops, err)
			}
			if err == nil {
				agree(t, vectors, want, 1e-12)
			}
		}
	}
}

// The long loop is slow for some vectors and not for others, and so are the spread weights.
func TestNoSolutionDependsOnOtherVectorsOrCalls(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 9))
	loop := knit(r, 4000, 3200, 0, true)
	for v := 3200; v < 3997; v++ {
		loop.tie(v, v+2, 1, true)
		loop.tie(v, v+3, 1, true)
	}
	systems := []System{loop.system(true, 1)}
	for seed := range uint64(10) {
		_, sys := spreadSystem(seed)
		systems = append(systems, sys)
	}
	for i, sys := range systems {
		vectors, shared := rightHandSides(r, sys, 11), mustNew(t, sys, Iterative)
		for _, transposed := range []bool{false, true} {
			var alone [][]float64
			for j := range vectors {
				alone = append(alone, solved(t, mustNew(t, sys, Iterative), vectors[j:j+1], transposed)...)
			}
			var callers sync.WaitGroup
			for range 3 {
				picks := r.Perm(len(vectors))[:2+r.IntN(9)]
				callers.Go(func() {
					var batch [][]float64
					for _, j := range picks {
						batch = append(batch, slices.Clone(vectors[j]))
					}
					err := shared.Solve(t.Context(), batch, transposed)
					for l, j := range picks {
						if err != nil || !slices.Equal(batch[l], alone[j]) {
							t.Errorf("system %d, vector %d: it differs from its solution alone (%v)", i, j, err)
						}
					}
				})
			}
			callers.Wait()
		}
	}
}

func TestAnotherAnchorGivesWhatANewSolverWould(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 9))
	s := knit(r, 1500, 1500, 1, false)
	s = append(s, newSketch(300)...)
	for v := 1500; v < 1800; v++ {
		s.tie(v, r.IntN(v), 1, false)
		s.tie(v, v^1, 1, false)
	}
	sys := s.system(false, 1)
	for _, v := range []int{7, 1600} {
		other := sys
		other.Anchor = slices.Clone(sys.Anchor)
		other.Anchor[v] = 2
		solver, err := mustNew(t, sys, Iterative).WithAnchor(t.Context(), other.Anchor)
		if err != nil {
			t.Fatal(err)
		}
		vectors := rightHandSides(r, other, 4)
		agree(t, solved(t, solver, vectors, true), solved(t, mustNew(t, other, Iterative), vectors, true), 0)
	}
}
