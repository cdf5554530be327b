package edgelist

import (
	"slices"
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// A first row may count what is below it: "n m", or "n n m" as in a Matrix Market file
// without its banner. It is held back until the rows have been counted.

// holdCounts takes such a row out of the sample, whose plain rows are given.
func (e *parser) holdCounts(rows []table.Row) {
	if len(rows) < 2 || e.table.Header != nil || e.Options.Header != network.Auto {
		return
	}
	e.first = rows[0]
	if e.held = isSizeLine(e.first) || e.first.Width() == 2 && !e.layout.DeclaresEdges() && e.fitsCounts(e.first, rows[1:]); e.held {
		e.table.Rows = slices.DeleteFunc(e.table.Rows, func(row table.Row) bool { return row.Line == e.first.Line })
	}
}

func isSizeLine(row table.Row) bool {
	return row.Width() == 3 && row.Cell(0) == row.Cell(1) && table.IsDigits(row.Cell(0)+row.Cell(2)) && row.Cell(0) > "0"
}

// fitsCounts reports whether the sample agrees with a row "n m" about both numbers.
func (e *parser) fitsCounts(row table.Row, below []table.Row) bool {
	n, nodesErr := strconv.Atoi(row.Cell(0))
	m, edgesErr := strconv.Atoi(row.Cell(1))
	if nodesErr != nil || edgesErr != nil || n < 2 || m < 2 || 2*m < len(below) || e.table.Whole && m != len(below) && 2*m != len(below) {
		return false
	}
	names := table.Occurrences(below, 0, 1)
	numbered, highest := numbering(names, n)
	isNode := names[row.Cell(1)] > 0
	switch {
	case len(names) > n:
		return false
	case table.UsualWidth(below) > 2:
		return numbered || len(names) == n || !e.table.Whole
	case isNode && (n <= 3 || below[0].Cell(0) == row.Cell(1) || below[0].Cell(0) == row.Cell(0)):
		return false // the rows go on from it, as an edge's do
	case !e.table.Whole:
		return n <= 2*m
	}
	return len(names) == n || numbered && (highest >= n-1 || !isNode && n <= 2*m)
}

// numbering reports whether the names all lie from 1 to n, or from 0 to n−1.
func numbering(names map[string]int, n int) (numbered bool, highest int) {
	for name := range names {
		number, err := strconv.Atoi(name)
		if err != nil || number < 0 || strconv.Itoa(number) != name {
			return false, 0
		}
		highest = max(highest, number)
	}
	return highest < n || highest == n && names["0"] == 0, highest
}

// settleCounts skips the row held back if it has counted the edges, perhaps each listed both
// ways, and otherwise reads it as an edge.
func (e *parser) settleCounts() {
	row, pair := e.first, e.first.Width() == 2
	n, _ := strconv.Atoi(row.Cell(0))
	switch m, _ := strconv.Atoi(row.Cell(row.Width() - 1)); {
	case !e.held && pair && m == e.count-1 && n > 3 && e.count >= n:
		e.Note(message.New("may-be-counts", "read line %d as an edge, though it may count the nodes and edges below it ({header=yes} skips it)", row.Line))
	case !e.held:
	case e.count == m || pair && e.count == 2*m && isMutual(e.table.Rows):
		e.Note(message.New("counts-line", "took line %d as a size line, with the numbers of nodes and edges, which fit the rows below ({header=no} reads it as an edge)", row.Line))
		names := table.Occurrences(table.PlainRows(e.table.Rows), 0, 1)
		if numbered, _ := numbering(names, e.NodeCount(row.Cell(0), row.Line)); numbered && e.layout.Source == 0 {
			if names["0"] > 0 || pair && !e.table.Whole { // 1 to n−1 are nodes whichever way they are numbered
				n--
			}
			e.DeclareNumbered(n, row.Line)
		}
	case !pair && table.UsualWidth(e.table.Rows) == 2: // its third cell is no weight of the others' kind
		e.Note(message.New("size-line-differs", "line %d looks like a size line, but %d rows follow: check that the file is whole", row.Line, e.count))
		e.row(table.Row{Line: row.Line, Cells: row.Cells[:2]})
	default:
		e.row(row)
	}
}

// isMutual reports whether any row is another's reverse.
func isMutual(rows []table.Row) bool {
	pairs := map[[2]string]bool{}
	return slices.ContainsFunc(rows, func(row table.Row) bool {
		reversed := pairs[[2]string{row.Cell(1), row.Cell(0)}]
		pairs[[2]string{row.Cell(0), row.Cell(1)}] = true
		return reversed
	})
}
