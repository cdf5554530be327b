// Package people puts node tables on a graph: it finds each row's node, turns columns of
// rows into columns of nodes, and says where the tables and the graph do not match.
package people

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/store"
)

// Defaults are for everyone of whom no table says otherwise. Nil is none.
type Defaults struct {
	Stubbornness, Accepts, Susceptibility *float64
	BlankCost                             *float64 // +Inf rules people out
}

// People is what the tables say, by node. The fields are those of netsway.Problem.
type People struct {
	Graph *graph.Graph // with the tables' labels and extra people

	Value, Cost, Stubbornness, Innate       []float64
	Accepts, Susceptibility, OpponentChance []float64
	Eligible                                []bool

	Opponent, Ours, Nonrespondents, Unlisted, Unpriced []int

	Headings []string
	Other    [][]string

	Notes []*message.Message

	tables  []*rows
	origins []string // the table that each of the Headings first came from
}

// Join applies the tables to g. Where two fill the same cell, the later one wins.
func Join(g *graph.Graph, defaults Defaults, tables []*graph.NodeTable) (*People, error) {
	p := &People{Graph: g}
	for _, table := range tables {
		if table == nil {
			continue
		}
		t := &rows{NodeTable: table, name: cmp.Or(table.Name, "the node table")}
		if ambiguity := store.Of(p.Graph).Ambiguity(t.IDs); ambiguity != "" && t.Labels == nil && !t.FromNetwork {
			p.note(message.New("id-or-label", "%s: %s", t.name, ambiguity))
		}
		var err error
		if p.Graph, err = t.match(p.Graph, p.note); err != nil {
			return nil, err
		}
		p.tables = append(p.tables, t)
	}
	for _, t := range p.tables {
		if err := t.number(p.Graph); err != nil {
			return nil, err
		}
	}
	p.fillNumbers(defaults)
	p.fillMarks()
	p.settleCosts(defaults.BlankCost)
	p.settleOpinions()
	p.fillAttributes()
	for _, t := range p.tables {
		if err := p.noteMismatch(t); err != nil {
			return nil, err
		}
		p.noteBlankValues(t)
	}
	p.noteUnusedRoles()
	return p, nil
}

func (p *People) note(note *message.Message) { p.Notes = append(p.Notes, note) }

// fillNumbers leaves NaN for a cost or an opinion that no table gives.
func (p *People) fillNumbers(defaults Defaults) {
	fill := func(column func(*rows) []float64, everyone *float64, blank float64) []float64 {
		var values []float64
		if everyone != nil {
			values = slices.Repeat([]float64{*everyone}, p.Graph.Nodes())
		}
		for _, t := range p.tables {
			if values == nil && column(t) != nil {
				values = slices.Repeat([]float64{blank}, p.Graph.Nodes())
			}
			for row, x := range column(t) {
				if !math.IsNaN(x) {
					values[t.nodes[row]] = x
				}
			}
		}
		return values
	}
	p.Value = fill(func(t *rows) []float64 { return t.Value }, nil, 1)
	p.Cost = fill(func(t *rows) []float64 { return t.Cost }, nil, math.NaN())
	p.Innate = fill(func(t *rows) []float64 { return t.Innate }, nil, math.NaN())
	p.Stubbornness = fill(func(t *rows) []float64 { return t.Stubbornness }, defaults.Stubbornness, 0)
	p.Accepts = fill(func(t *rows) []float64 { return t.Accepts }, defaults.Accepts, 1)
	p.Susceptibility = fill(func(t *rows) []float64 { return t.Susceptibility }, defaults.Susceptibility, 1)
	p.OpponentChance = fill(func(t *rows) []float64 { return t.OpponentChance }, nil, 0)
}

// fillMarks follows fillNumbers, since a chance of 1 is a mark.
func (p *People) fillMarks() {
	surveyed := false
	for _, t := range p.tables {
		p.Opponent, p.Ours = append(p.Opponent, t.marked(t.Opponent)...), append(p.Ours, t.marked(t.Ours)...)
		p.Nonrespondents = append(p.Nonrespondents, t.marked(t.Unanswered)...)
		if surveyed {
			for _, row := range t.added {
				p.Nonrespondents = append(p.Nonrespondents, t.nodes[row])
			}
		}
		surveyed = surveyed || t.Unanswered != nil
		if p.Eligible == nil && t.Eligible != nil {
			p.Eligible = slices.Repeat([]bool{true}, p.Graph.Nodes())
		}
		for row, eligible := range t.Eligible {
			p.Eligible[t.nodes[row]] = p.Eligible[t.nodes[row]] && eligible
		}
	}
	p.settleChances()
	p.Opponent, p.Ours, p.Nonrespondents = distinct(p.Opponent), distinct(p.Ours), distinct(p.Nonrespondents)
}

// settleChances moves those whom the opponent surely has from the chances to its nodes.
func (p *People) settleChances() {
	sure := distinct(p.Opponent)
	for v, chance := range p.OpponentChance {
		if _, marked := slices.BinarySearch(sure, v); marked || chance == 1 {
			p.Opponent, p.OpponentChance[v] = append(p.Opponent, v), 0
		}
	}
	if !slices.ContainsFunc(p.OpponentChance, func(chance float64) bool { return chance != 0 }) {
		p.OpponentChance = nil
	}
}

func distinct(nodes []int) []int { return slices.Compact(slices.Sorted(slices.Values(nodes))) }
