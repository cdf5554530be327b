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

	// InnateAsked says that Innate holds answers to a question, so that anyone who gave none
	// gets the mean of those who did, and not 0.
	InnateAsked bool

	// Accepts, Susceptibility and OpponentChance are from 0 to 1. A chance of 1 is the
	// same as true in Opponent.
	Accepts, Susceptibility, OpponentChance []float64

	// Unanswered marks those who did not answer. It is nil unless the ties come from a
	// survey, and then anyone whom only another table lists did not answer either.
	Unanswered []bool

	// FromNetwork says that the table came with the network's own file, so that its ids
	// are right and it need not list everyone.
	FromNetwork bool

	Headings []string   // of the other columns
	Other    [][]string // one column for each of the Headings

	// Name and Lines say where the rows came from, for messages. Both are optional.
	Name  string
	Lines []int
}
