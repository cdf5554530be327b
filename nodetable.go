package netsway

import (
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/read/people"
)

// NewProblem returns the problem on g that a node table describes, and notes on
// how well the two match. The table may be nil. Anyone for whom it states no
// stubbornness has the given one; other blanks take the defaults of [Problem].
//
// A row is matched by id, or else by a label that only one node has. People who are in
// the table but not in g are kept, without ties. That numbers the nodes afresh, so look
// names up in the problem's own Graph.
func NewProblem(g *graph.Graph, table *graph.NodeTable, stubbornness float64) (*Problem, []*Note, error) {
	return ProblemFromTables(g, Defaults{Stubbornness: stubbornness}, table)
}

// Defaults hold for everyone of whom no table says otherwise.
type Defaults struct {
	Stubbornness            float64
	Accepts, Susceptibility *float64 // nil leaves them as in [Problem]

	// BlankCost is the cost of anyone who has none when others have one, and +Inf makes them
	// ineligible. If it is nil they are [Problem.Unpriced].
	BlankCost *float64
}

// ProblemFromTables is [NewProblem] for any number of tables, such as those that
// graphio.ReadNetwork returns. Where two tables fill the same cell,
// the later one wins.
func ProblemFromTables(g *graph.Graph, defaults Defaults, tables ...*graph.NodeTable) (*Problem, []*Note, error) {
	if g == nil {
		return nil, nil, (&Problem{}).check()
	}
	everyone := people.Defaults{Accepts: defaults.Accepts, Susceptibility: defaults.Susceptibility, BlankCost: defaults.BlankCost}
	if defaults.Stubbornness != 0 {
		everyone.Stubbornness = &defaults.Stubbornness
	}
	known, err := people.Join(g, everyone, tables)
	if err != nil {
		return nil, nil, err
	}
	p := &Problem{
		Graph: known.Graph, Opponent: known.Opponent, Ours: known.Ours,
		Value: known.Value, Cost: known.Cost, Stubbornness: known.Stubbornness, Innate: known.Innate, Eligible: known.Eligible,
		Accepts: known.Accepts, Susceptibility: known.Susceptibility, OpponentChance: known.OpponentChance,
		Nonrespondents: known.Nonrespondents, Unlisted: known.Unlisted, Unpriced: known.Unpriced,
	}
	for i, heading := range known.Headings {
		p.Attributes = append(p.Attributes, Attribute{heading, known.Other[i]})
	}
	return p, known.Notes, p.checkColumns()
}

// CheckCosts asks, under a [Budget] or a [Goal], about eligible people who are [Problem.Unpriced].
// The error lists answers for [Defaults.BlankCost]. [Target] and [Compare] make this check.
func (p *Problem) CheckCosts(limit Limit) error {
	if _, counted := limit.Links(); counted {
		return nil
	}
	return people.AskCosts(p.Graph, p.Cost, p.Eligible, p.Unpriced)
}
