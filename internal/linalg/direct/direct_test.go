package direct

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

func factorise(t testing.TB, w *sparse.Matrix, symmetric bool, anchor []float64) (*Factor, []float64) {
	t.Helper()
	a, err := planned(t.Context(), w, symmetric, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	f, err := a.Factor(t.Context(), anchor)
	if err != nil {
		t.Fatal(err)
	}
	diagonal, err := f.InverseDiagonal(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return f, diagonal
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func drawNetwork(n int, rng *rand.Rand) *network {
	var g *network
	switch rng.IntN(7) {
	case 0:
		g = random(n, rng.IntN(2*n), rng)
	case 1:
		g = random(n, rng.IntN(n*n)/(1+rng.IntN(20)), rng)
	case 2:
		g = mesh(1+n/12, 12)
	case 3:
		g = mesh(1+n/30, 5, 6)
	case 4:
		g = attachment(n, 1+rng.IntN(8), rng)
	case 5:
		g = smallWorld(n, 1+rng.IntN(9), rng.IntN(1+n/8), rng)
	default:
		g = withHubs(random(n, rng.IntN(4*n), rng), 1+rng.IntN(4), rng.Float64(), rng)
	}
	if rng.IntN(2) == 0 {
		g = directed(g, rng.Float64(), rng)
	}
	if rng.IntN(2) == 0 {
		for i := range g.arcs {
			g.arcs[i].weight = math.Exp(rng.Float64() - 0.5)
		}
	}
	return g
}

func TestMatchesDenseInverse(t *testing.T) {
	for seed := range 400 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := seeded(seed)
			g := drawNetwork(1+rng.IntN([]int{8, 40, 120, 300}[seed%4]), rng)
			w := g.matrix()
			anchor := anchors(w, rng)
			for range g.n / 10 { // keeps M well enough conditioned for the reference
				anchor[rng.IntN(g.n)] += rng.Float64()
			}
			m := mat.NewDense(g.n, g.n, nil)
			for i := range g.n {
				m.Set(i, i, w.RowSum(i)+anchor[i])
				for p := w.Start[i]; p < w.Start[i+1]; p++ {
					m.Set(i, int(w.Index[p]), -w.At(p))
				}
			}
			var inverse mat.Dense
			if err := inverse.Inverse(m); err != nil {
				t.Fatal(err)
			}
			tolerance := 1e-14 * mat.Norm(m, 1) * math.Pow(mat.Norm(&inverse, 1), 2)

			f, diagonal := factorise(t, w, g.symmetric, anchor)
			unit, full := make([]float64, g.n), make([]float64, g.n)
			unit[rng.IntN(g.n)] = 1
			for i := range g.n {
				near(t, "diagonal", diagonal[i], inverse.At(i, i), 1e-8*inverse.At(i, i))
				full[i] = rng.NormFloat64()
			}
			for _, b := range [][]float64{unit, full} {
				x, y := slices.Clone(b), slices.Clone(b)
				f.Solve(x)
				f.SolveTransposed(y)
				for i := range g.n {
					near(t, "Solve", x[i], mat.Dot(inverse.RowView(i), mat.NewVecDense(g.n, b)), tolerance)
					near(t, "SolveTransposed", y[i], mat.Dot(inverse.ColView(i), mat.NewVecDense(g.n, b)), tolerance)
				}
			}
		})
	}
}

// With one anchor at the end of a path, M⁻¹[i][j] is the resistance from the anchor to min(i, j).
func TestPathWithExtremeWeights(t *testing.T) {
	const n = 100_000
	rng := seeded(1)
	g, place := &network{n: n, symmetric: true}, rng.Perm(n)
	anchor, resistance := make([]float64, n), make([]float64, n)
	anchor[place[0]], resistance[0] = 1, 1
	for i := 1; i < n; i++ {
		weight := math.Pow(10, 8*rng.Float64()-4)
		g.arcs = append(g.arcs, arc{place[i-1], place[i], weight})
		resistance[i] = resistance[i-1] + 1/weight
	}
	f, diagonal := factorise(t, g.matrix(), true, anchor)
	x := make([]float64, n)
	x[place[n/2]] = 1
	f.Solve(x)
	for i, v := range place {
		near(t, "diagonal", diagonal[v], resistance[i], 1e-12*resistance[i])
		near(t, "column", x[v], resistance[min(i, n/2)], 1e-12*resistance[min(i, n/2)])
	}
}

// largeNetworks are too large for a dense reference, and reach the code that runs on all cores.
func largeNetworks() map[string]*network {
	rng := seeded(2)
	return map[string]*network{
		"grid":            mesh(150, 140),
		"streets":         withHubs(streets(120), 1, 0.01, rng),
		"one-way streets": directed(streets(110), 0.9, rng),
		"mesh":            mesh(22, 23, 24),
		"directed mesh":   directed(mesh(17, 18, 19), 0.9, rng),
		"one-way ring":    directed(smallWorld(20_000, 2, 100, rng), 0.99, rng),
		"social":          attachment(3000, 7, rng),
		"followers":       directed(attachment(2000, 9, rng), 0.5, rng),
		"grid and hubs":   withHubs(mesh(90, 90), 3, 0.6, rng),
	}
}

// M·1 = anchor, so M⁻¹·anchor = 1 however small the anchors are.
func TestNearlySingular(t *testing.T) {
	for name, g := range largeNetworks() {
		t.Run(name, func(t *testing.T) {
			w, rng := g.matrix(), seeded(3)
			anchor := anchors(w, rng)
			for i := range anchor {
				anchor[i] *= 1e-30
			}
			f, _ := factorise(t, w, g.symmetric, anchor)
			f.Solve(anchor)
			for _, x := range anchor {
				near(t, "M⁻¹·anchor", x, 1, 1e-12)
			}
		})
	}
}

func TestLargeDiagonalsMatchSolvesOnAnyCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for name, g := range largeNetworks() {
		t.Run(name, func(t *testing.T) {
			w, rng := g.matrix(), seeded(4)
			anchor := anchors(w, rng)
			results := func(cores int) (diagonal []float64, columns [][]float64) {
				runtime.GOMAXPROCS(cores)
				f, diagonal := factorise(t, w, g.symmetric, anchor)
				return diagonal, parallel.Map(g.n, g.n/10, func(v, _ int) []float64 {
					x := make([]float64, g.n)
					x[v] = 1
					f.Solve(x)
					return x
				})
			}
			diagonal, columns := results(1)
			for i, x := range columns {
				v := i * (g.n / 10)
				near(t, "diagonal", diagonal[v], x[v], 1e-12*x[v])
			}
			if d, c := results(5); !slices.Equal(d, diagonal) || !slices.EqualFunc(c, columns, slices.Equal) {
				t.Error("the results depend on the number of cores")
			}
		})
	}
}

func TestBadPivots(t *testing.T) {
	for _, g := range []*network{mesh(1), mesh(9), random(30, 600, seeded(5))} {
		a, err := planned(t.Context(), g.matrix(), true, Limits{})
		if err != nil {
			t.Fatal(err)
		}
		anchor := make([]float64, g.n)
		for _, anchor[0] = range []float64{0, math.Inf(1), math.NaN(), 1} {
			if _, err := a.Factor(t.Context(), anchor); (err == nil) != (anchor[0] == 1) {
				t.Errorf("%d nodes with an anchor of %v: error %v", g.n, anchor[0], err)
			}
		}
	}
}

// Two links that each let little through put the far end beyond the range of a float64.
func TestOverflowIsAnError(t *testing.T) {
	g := &network{n: 3, symmetric: true, arcs: []arc{{0, 1, 1e-308}, {1, 2, 1e-308}}}
	a := analyze(t, g)
	for _, anchor := range [][]float64{{1, 0, 0}, {0, 0, 1}} {
		f, err := a.Factor(t.Context(), anchor)
		if err == nil {
			_, err = f.InverseDiagonal(t.Context())
		}
		if err == nil {
			t.Errorf("no error with anchors %v", anchor)
		}
	}
}

func TestNoNodes(t *testing.T) {
	f, diagonal := factorise(t, &sparse.Matrix{Start: []int32{0}}, false, nil)
	f.Solve(nil)
	if len(diagonal) != 0 {
		t.Errorf("diagonal = %v", diagonal)
	}
}

func TestCancelled(t *testing.T) {
	w := mesh(12, 12, 12).matrix()
	anchor := anchors(w, seeded(6))
	f, _ := factorise(t, w, true, anchor)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, analyzeErr := planned(ctx, w, true, Limits{})
	_, factorErr := f.analysis.Factor(ctx, anchor)
	_, invertErr := f.InverseDiagonal(ctx)
	for i, err := range []error{analyzeErr, factorErr, invertErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("stage %d: error %v", i, err)
		}
	}
}
