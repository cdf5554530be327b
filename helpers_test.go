package netsway_test

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/testkit/reference"
)

var engines = []netsway.Engine{netsway.DirectEngine, netsway.IterativeEngine}

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

// problemOf states a reference model through the public API. Node v has the id v.
func problemOf(t testing.TB, m reference.Model) *netsway.Problem {
	t.Helper()
	var b graph.Builder
	for i, row := range m.W {
		b.AddNode(strconv.Itoa(i))
		for j, w := range row {
			if w > 0 {
				b.AddWeightedArc(strconv.Itoa(i), strconv.Itoa(j), w)
			}
		}
	}
	g, _, err := b.Build()
	if err != nil {
		t.Fatal(err)
	}
	p := &netsway.Problem{Graph: g, Value: m.Value, Stubbornness: m.Stubbornness, Innate: m.Innate}
	p.Opponent, p.OpponentWeight = reference.Linked(m.Opponent)
	p.Ours, p.LinkWeight = reference.Linked(m.Ours)
	if math.IsInf(m.LinkWeight, 1) {
		p.Lever = netsway.LeverRecruit
	} else {
		p.LinkWeight = m.LinkWeight
	}
	return p
}

func mustTarget(t testing.TB, p *netsway.Problem, limit netsway.Limit, options netsway.Options) *netsway.Plan {
	t.Helper()
	plan, err := netsway.Target(t.Context(), p, limit, options)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// near fails on NaN too.
func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %.12g, want %.12g", what, got, want)
	}
}
