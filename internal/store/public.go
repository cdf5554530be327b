package store

// PublicGraph is a *graph.Graph, which this package cannot name without an import cycle.
type PublicGraph interface {
	Degree(v int) int
}

// Of returns the arrays behind a *graph.Graph. Package graph sets it. The way back is a plain conversion.
var Of func(PublicGraph) *Graph
