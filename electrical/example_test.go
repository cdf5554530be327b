package electrical_test

import (
	"context"
	"fmt"
	"log"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/electrical"
	"github.com/netsway/netsway/graph"
)

// chain ties each id to the next.
func chain(ids ...string) *graph.Graph {
	var b graph.Builder
	for i, id := range ids[1:] {
		b.AddEdge(ids[i], id)
	}
	g, _, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleSolve() {
	problem := &netsway.Problem{Graph: chain("a", "b", "c", "d"), Opponent: []int{0}}
	circuit, err := electrical.Solve(context.Background(), problem, []int{3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("c is at %.1f V; %.1f A enters at d, and %.1f A flows from c to b\n",
		circuit.Voltage(2), circuit.Input(3), circuit.Current(2, 1))
	// Output: c is at 0.2 V; 0.4 A enters at d, and 0.4 A flows from c to b
}

func ExampleResistance() {
	square := chain("a", "b", "c", "d", "a")
	ohms, err := electrical.Resistance(context.Background(), square, 0, 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f\n", ohms) // 1 in parallel with 3
	// Output: 0.75
}

func ExampleTreeMeans() {
	means, err := electrical.TreeMeans(chain("a", "b", "c", "d", "e", "f"), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", means[:4])
	// Output: [0.000 0.222 0.250 0.200]
}
