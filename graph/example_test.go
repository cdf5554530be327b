package graph_test

import (
	"errors"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/netsway/netsway/graph"
)

func ExampleBuilder() {
	var b graph.Builder
	b.AddWeightedEdge("ana", "bo", 2)
	b.AddWeightedEdge("bo", "cy", 0.5)
	b.AddWeightedEdge("cy", "cy", 1)
	b.AddNode("dee")
	g, notes, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Nodes(), "nodes,", g.Edges(), "edges")
	fmt.Println(notes[0])
	// Output:
	// 4 nodes, 2 edges
	// kept 1 self-loop as self-weight, which slows a node's change of mind and is not counted as a tie
}

// office has a group of three, and a pair that talks only to itself.
func office() *graph.Graph {
	var b graph.Builder
	b.AddWeightedArc("ana", "bo", 2)
	b.AddWeightedArc("bo", "ana", 3)
	b.AddWeightedArc("bo", "cy", 1)
	b.AddWeightedEdge("dee", "eli", 1)
	b.SetLabel("cy", "Cyrus")
	g, _, err := b.Build()
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleGraph_Find() {
	g := office()
	fmt.Println(g.Find("bo", "Cyrus"))

	_, err := g.Find("Anna")
	fmt.Println(err)
	var remedy interface{ Hint() string }
	if errors.As(err, &remedy) {
		fmt.Println(remedy.Hint())
	}
	// Output:
	// [1 2] <nil>
	// unknown node "Anna"
	// did you mean "ana"? (ids run from "ana" to "eli")
}

func ExampleGraph_Neighbors() {
	g := office()
	fmt.Println(g.ID(1), "has degree", g.Degree(1), "and strength", g.Strength(1))
	for v, weight := range g.Neighbors(1) {
		fmt.Println(g.ID(v), weight)
	}
	// Output:
	// bo has degree 2 and strength 4
	// ana 3
	// cy 1
}

func ExampleGraph_Components() {
	fmt.Println(office().Components())
	// Output: [0 0 0 1 1] 2
}

func ExampleGraph_LargestComponent() {
	g := office().LargestComponent()
	fmt.Println(g.Nodes(), "nodes, ending in", g.Label(2))
	// Output: 3 nodes, ending in Cyrus
}

func ExampleGraph_Without() {
	g := office().Without([]int{1})
	fmt.Println(g.Nodes(), "nodes,", g.Edges(), "edge")
	// Output: 4 nodes, 1 edge
}

func ExampleGraph_Undirected() {
	g := office().Undirected()
	fmt.Println(g.Directed(), g.Symmetric(), g.Strength(0))
	// Output: false true 3
}

func ExampleFromGonum() {
	from := simple.NewWeightedDirectedGraph(0, 0)
	from.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(10), T: simple.Node(-4), W: 2.5})
	g, _, err := graph.FromGonum(from)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Directed(), g.Weighted(), g.ID(1), g.Strength(1))
	// Output: true true 10 2.5
}
