// Package layout decides how a table holds a network, for every kind of table:
//
//	cells → the header → a profile of each column → candidate layouts → one survivor, or a question
//
// The evidence that matters most is that the ends of ties are the same people. Headings only
// confirm it, or break a draw. An option settles its part of the layout, and each answer to a
// question is a set of options. The packages edgelist, survey and matrix carry a layout out.
package layout

import (
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Kind says what a row of a table is.
type Kind int

// The kinds of table.
const (
	Ties       Kind = iota // a row is a tie
	Survey                 // a respondent, and those whom they named or ticked
	Matrix                 // a row of an adjacency matrix
	Neighbours             // a node and its neighbours
)

// Layout says where a table has each part of its network. A column that is absent is −1.
type Layout struct {
	Kind   Kind
	Source int           // a tie's first end, or the row's own person
	Group  int           // in whose groups the ids start again
	Within string        // the heading of those groups
	Joined map[int][]int // a column that holds a name from several, and those columns

	Default store.Kind // of a tie whose row states no direction
	Roll    *Roll      // how cells of names are read; nil if each holds one id

	// The codes for no answer: in any column of names, in any other, and in single columns besides.
	NameCodes, Codes table.Codes
	ColumnCodes      map[int]table.Codes
	Coded            []string // the names under which the user gave those columns

	// In a table of ties.
	Target, Weight, Sign, Direction int
	Ticks                           bool              // the weights say whether there is a tie, so that a blank is none
	Binary                          bool              // and only that
	Answers                         bool              // the sources are respondents, who may name nobody
	TwoSets                         network.Choice    // as in network.Reader
	Checks                          []func(table.Row) // ask what only a row beyond the sample may raise
	Preamble
	Neo4j

	// In a survey.
	Names          []int          // in order
	Ragged         bool           // cells beyond the header are names too
	Roster         map[int]string // the person whom a column of ticks stands for
	Ratings        bool           // the roster's numbers are weights
	TwoMode        bool           // nobody on the roster is a respondent
	Attributes     []int          // that describe the respondent
	Time, Finished int            // when a response came, and whether it was completed

	Grid // in a matrix
}

func newLayout(kind Kind) *Layout {
	return &Layout{Kind: kind, Source: -1, Group: -1, Target: -1, Weight: -1, Sign: -1, Direction: -1, Time: -1, Finished: -1, TwoSets: network.No, Neo4j: Neo4j{NodeID: -1}}
}

// IsNames reports whether a column of a survey holds names, or ticks on its roster.
func (l *Layout) IsNames(column int) bool {
	_, listed := slices.BinarySearch(l.Names, column)
	return listed || l.Ragged && column > l.Source && column != l.Group && (l.Names == nil || column > l.Names[len(l.Names)-1])
}

// NameCells yields the cells of a row that are in such columns.
func (l *Layout) NameCells(row table.Row) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for column, cell := range row.Cells {
			if l.IsNames(column) && !yield(column, cell) {
				return
			}
		}
	}
}

// IsCode reports whether a cell that should hold a weight or a tick holds a code.
func (l *Layout) IsCode(column int, cell string) bool {
	return l.Codes.Has(cell) || l.ColumnCodes[column].Has(cell)
}

// IsNameCode is IsCode for a cell that should hold a name.
func (l *Layout) IsNameCode(column int, cell string) bool {
	if l.Ragged && l.Names != nil {
		column = min(column, l.Names[len(l.Names)-1])
	}
	return l.NameCodes.Has(cell) || l.ColumnCodes[column].Has(cell)
}

// Use says what a column is taken for, in the words of graphio.PreviewColumn.
func (l *Layout) Use(column int) string {
	own := map[Kind]string{Ties: "source", Survey: "respondent", Neighbours: "respondent"}[l.Kind]
	for use, role := range map[string]int{own: l.Source, "group": l.Group, "target": l.Target, "weight": l.Weight, "direction": l.Direction} {
		if slices.Contains(l.parts(role), column) && l.Kind != Matrix {
			return use
		}
	}
	switch {
	case l.Roster[column] != "":
		return "roster"
	case l.IsNames(column):
		return "names"
	case slices.Contains(l.Attributes, column):
		return "attribute"
	}
	return ""
}
