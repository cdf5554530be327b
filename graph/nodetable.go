package graph

// NodeTable is what is known about people apart from their ties. Package graphio reads
// one from a file, and netsway.NewProblem applies it to a graph.
//
// Each column is nil, or has an entry for each of the IDs. A blank cell is NaN or "".
type NodeTable struct {
	IDs    []string
	Labels []string

	Value, Cost, Stubbornness, Innate []float64
	Eligible, Opponent, Ours          []bool

	Headings []string   // of the other columns
	Other    [][]string // one column for each of the Headings

	// Name and Lines say where the rows came from, for messages. Both are optional.
	Name  string
	Lines []int
}
