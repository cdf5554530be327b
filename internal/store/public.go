package store

// PublicGraph is a *graph.Graph, which this package cannot name without an import cycle.
type PublicGraph interface {
	Degree(v int) int
}

var (
	open    func(PublicGraph) *Graph
	publish func(*Graph) PublicGraph
)

// Connect is called by package graph, which alone knows how a PublicGraph holds its arrays.
func Connect(opener func(PublicGraph) *Graph, publisher func(*Graph) PublicGraph) {
	open, publish = opener, publisher
}

// Of returns the arrays behind a *graph.Graph.
func Of(g PublicGraph) *Graph { return open(g) }

// Public returns the arrays as a *graph.Graph, which G must name.
func Public[G any](g *Graph) *G { return any(publish(g)).(*G) }
