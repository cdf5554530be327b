package direct

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/netsway/netsway/internal/linalg/direct/order"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

func analyze(t *testing.T, g *network) *Analysis {
	t.Helper()
	a, err := planned(t.Context(), g.matrix(), g.symmetric, Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

func TestCostsOfKnownShapes(t *testing.T) {
	const n = 100
	complete := &network{n: n, symmetric: true}
	for v := range n * n {
		complete.link(v/n, v%n)
	}
	a := analyze(t, complete)
	near(t, "flops of a complete graph", a.Flops(), (n-1)*n*(2*n-1)/6, 0)
	near(t, "entries of a complete graph", a.Entries(), n*(n+1)/2, 0)
	a = analyze(t, tree(n, func(int) int { return 0 }))
	near(t, "entries of a star", a.Entries(), 2*n-1, 0)
}

func TestLimitsAreKept(t *testing.T) {
	for seed := range 60 {
		g := drawNetwork(300, seeded(seed))
		a, w := analyze(t, g), g.matrix()
		for limits, want := range map[Limits]error{
			{Flops: 2 * a.Flops(), Entries: 2 * a.Entries()}: nil,
			{Flops: a.Flops() / 2}:                           ErrTooDense,
			{Entries: a.Entries() / 2}:                       ErrTooDense,
		} {
			if _, err := planned(t.Context(), w, g.symmetric, limits); !errors.Is(err, want) {
				t.Errorf("seed %d, %+v: error %v, want %v", seed, limits, err, want)
			}
		}
	}
}

func TestOnlyWellMixedGraphsLookTooDense(t *testing.T) {
	const n = 40_000
	rng := seeded(7)
	for name, c := range map[string]struct {
		g     *network
		dense bool
	}{
		"regular":        {regular(n, 2), true},
		"social":         {attachment(n, 3, rng), true},
		"followers":      {directed(attachment(n, 5, rng), 0.7, rng), true},
		"small world":    {smallWorld(n, 3, n/2, rng), true},
		"small":          {regular(5000, 9), false},
		"ring":           {smallWorld(n, 3, 300, rng), false},
		"grid":           {mesh(200, 200), false},
		"mesh":           {mesh(30, 30, 30), false},
		"grid and hubs":  {withHubs(mesh(200, 200), 10, 0.1, rng), false},
		"tree with hubs": {attachment(n, 1, rng), false},
		"stars":          {withHubs(random(n, 0, rng), 3, 1, rng), false},
		"no ties":        {random(n, 0, rng), false},
	} {
		if got := order.LooksTooDense(c.g.matrix(), order.Cost{Flops: 1e9, Entries: math.Inf(1)}); got != c.dense {
			t.Errorf("%s: looks too dense = %v", name, got)
		}
	}
}

func TestMixedLimitSparesMeshes(t *testing.T) {
	limits := Limits{Mixed: 1e9}
	if _, err := planned(t.Context(), regular(20_000, 2).matrix(), true, limits); !errors.Is(err, ErrTooDense) {
		t.Errorf("random graph: error %v", err)
	}
	if a, err := planned(t.Context(), mesh(32, 32, 32).matrix(), true, limits); err != nil || a.Flops() < limits.Mixed {
		t.Errorf("mesh: error %v, or too cheap to tell", err)
	}
}

func TestLargeMeshIsDissected(t *testing.T) {
	g := mesh(36, 36, 36)
	w, a := g.matrix(), analyze(t, g)
	_, cost, err := order.MinimumDegree(t.Context(), w, Limits{}.budget(1))
	if err != nil || a.Flops() > cost.Flops/2 {
		t.Fatalf("%g flops against %g by minimum degree; error %v", a.Flops(), cost.Flops, err)
	}
	if _, err := planned(t.Context(), w, true, Limits{Flops: a.Flops() * 1.01}); err != nil {
		t.Errorf("within a limit that only dissection meets: %v", err)
	}
	anchor := anchors(w, seeded(8))
	f, err := a.Factor(t.Context(), anchor)
	if err != nil {
		t.Fatal(err)
	}
	f.Solve(anchor)
	for _, x := range anchor {
		near(t, "M⁻¹·anchor", x, 1, 1e-12)
	}
}

func planned(ctx context.Context, w *sparse.Matrix, symmetric bool, limits Limits) (*Analysis, error) {
	return makePlan(ctx, w, symmetric, limits, func(*Analysis) {})
}
