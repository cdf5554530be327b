package electrical_test

import (
	"log"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/electrical"
	"github.com/netsway/netsway/graph"
)

type wire struct {
	u, v        int
	conductance float64
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func build(wires ...wire) *graph.Graph {
	var b graph.Builder
	for _, w := range wires {
		b.AddWeightedEdge(strconv.Itoa(w.u), strconv.Itoa(w.v), w.conductance)
	}
	g, _, err := b.Build()
	return must(g, err)
}

// draw returns a weighted tree with some more wires.
func draw(r *rand.Rand, n, extra int) *graph.Graph {
	var wires []wire
	for i := 1; i < n+extra; i++ {
		v := 1 + (i-1)%(n-1)
		wires = append(wires, wire{r.IntN(v), v, math.Exp(4*r.Float64() - 2)})
	}
	return build(wires...)
}

func expect(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestResistanceMatchesThePseudoinverse(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 1))
		n := 2 + r.IntN(20)
		g, shifted := draw(r, n, r.IntN(2*n)), mat.NewDense(n, n, nil)
		shifted.Apply(func(int, int, float64) float64 { return 1 }, shifted) // L + 11ᵀ
		for u := range n {
			shifted.Set(u, u, 1+g.Strength(u))
			for v, weight := range g.Neighbors(u) {
				shifted.Set(u, v, 1-weight)
			}
		}
		var inverse mat.Dense
		if err := inverse.Inverse(shifted); err != nil {
			t.Fatal(err)
		}
		u, v := r.IntN(n), r.IntN(n)
		expect(t, "the resistance", must(electrical.Resistance(t.Context(), g, u, v)), inverse.At(u, u)+inverse.At(v, v)-2*inverse.At(u, v))
	}
}

func TestResistanceInAndBetweenComponents(t *testing.T) {
	g := build(wire{0, 1, 4}, wire{2, 3, 1}, wire{4, 4, 1})
	expect(t, "the resistance", must(electrical.Resistance(t.Context(), g, 0, 1)), 0.25)
	if got := must(electrical.Resistance(t.Context(), g, 0, 2)); !math.IsInf(got, 1) {
		t.Errorf("the resistance between components is %v", got)
	}
}

func TestCircuitObeysKirchhoffAndOhm(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 2))
		n := 2 + r.IntN(20)
		g, order := draw(r, n, r.IntN(2*n)), r.Perm(n)
		plus, minus := order[0], order[1]
		c := must(electrical.Solve(t.Context(), &netsway.Problem{Graph: g, Opponent: []int{minus}}, []int{plus}))
		// Two volts across the two links and the network, in series.
		total := 2 / (2 + must(electrical.Resistance(t.Context(), g, plus, minus)))
		expect(t, "our target's voltage", c.Voltage(plus), 1-total)
		for u := range n {
			leaving, want := 0.0, map[int]float64{plus: total, minus: -total}[u]
			for v := range n {
				leaving += c.Current(u, v)
			}
			expect(t, "the current that leaves a node", leaving, want)
			expect(t, "the current that enters it", c.Input(u), want)
		}
	}
}

func TestTreeMeansMatchTheEngine(t *testing.T) {
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 3))
		n := 2 + r.IntN(20)
		p := &netsway.Problem{Graph: draw(r, n, 0), Opponent: []int{r.IntN(n)}}
		for v, mean := range must(electrical.TreeMeans(p.Graph, p.Opponent[0])) {
			expect(t, "the mean", mean, must(netsway.Evaluate(t.Context(), p, []int{v}, netsway.Options{})).Mean)
		}
	}
	means := must(electrical.TreeMeans(build(wire{0, 1, 2}, wire{1, 2, 1}, wire{2, 3, 0.5}, wire{3, 4, 1}), 0))
	for v, want := range []float64{0, 3.0 / 25, 1.0 / 7, 1.0 / 55, -1.0 / 13} {
		expect(t, "the mean on a weighted path", means[v], want)
	}
}

func TestRefusals(t *testing.T) {
	var b graph.Builder
	b.AddArc("a", "b")
	oneWay, _, _ := b.Build()
	triangle := build(wire{0, 1, 1}, wire{1, 2, 1}, wire{2, 0, 1})
	failure := func(_ any, err error) error { return err }
	for i, err := range []error{
		failure(electrical.Solve(t.Context(), nil, nil)),
		failure(electrical.Solve(t.Context(), &netsway.Problem{Graph: oneWay, Opponent: []int{0}}, nil)),
		failure(electrical.Resistance(t.Context(), oneWay, 0, 1)),
		failure(electrical.Resistance(t.Context(), triangle, 0, 3)),
		failure(electrical.TreeMeans(triangle, 0)),
		failure(electrical.TreeMeans(nil, 0)),
	} {
		if netsway.Hint(err) == "" {
			t.Errorf("case %d gives %v", i, err)
		}
	}
}
