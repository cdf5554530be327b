// Package matrix reads adjacency matrices: tables, Matrix Market, MATLAB and NumPy files.
package matrix

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// parser reads an adjacency matrix from a table.
type parser struct {
	*network.Reader
	layout.Grid
	layout  *layout.Layout
	table   *table.Table
	ids     *table.IDs
	numbers *table.Numbers

	rowIDs []string
	cells  network.Cells // by row and column number, until all the names are known
	silent map[int]bool  // the rows with no answer, and whether they have codes; blanks mean something only where others write 0 or leave no blank
	zeros  bool          // some entry says outright that there is no tie
	loops  bool          // some entry on the diagonal is a tie
	gaps   bool          // some row that has answers has blanks too
}

// Read adds the matrix to the network.
func Read(r *network.Reader, l *layout.Layout, t *table.Table) {
	m := &parser{Reader: r, Grid: l.Grid, layout: l, table: t, ids: t.IDs(l.Left - 1), numbers: t.Numbers(), silent: map[int]bool{}}
	m.Format, m.TypedIDs, m.Within = "matrix", m.ColumnNames != nil, ""
	if m.Size < 1 {
		m.Stop(m.Empty(network.NoNodes))
	}
	for row := range t.All {
		m.row(row)
	}
	if !m.Failed() {
		m.cells.Renumber(m.nodes())
		m.cells.Flush(m.Reader, store.Undeclared)
	}
}

func (m *parser) row(row table.Row) {
	if totalRow := m.RowNames && layout.IsTotal(row.Cell(m.Left-1)) && !slices.ContainsFunc(m.ColumnNames, layout.IsTotal); totalRow || m.TotalColumn {
		m.Note(message.New("matrix-totals", "left out the matrix's totals"))
		row.Cells = row.Cells[:min(len(row.Cells), m.Left+m.Size)]
		if totalRow {
			return
		}
	}
	if row.Width() > m.Left+m.Size || m.table.Separator == ' ' && !m.Triangle && row.Width() < m.Left+m.Size {
		m.Fail(row.Line, message.New("matrix-row-length", "the row has %d entries, but the matrix has %d columns", row.Width()-m.Left, m.Size).
			Try(input.FormatHint))
	}
	id := ""
	if m.RowNames {
		if id = m.ids.Clean(row.Cell(m.Left-1), row.Line); id == "" {
			m.Fail(row.Line, message.New("unnamed-row", "the row of the matrix has no name").Try("name the row, or delete it"))
		}
	}
	answered, coded, written := false, false, 0
	for column := m.Left; column < len(row.Cells); column++ {
		cell, diagonal := row.Cells[column], column-m.Left == len(m.rowIDs)
		if !diagonal && !table.IsNoTie(cell) && !strings.EqualFold(cell, "nan") {
			written++
		}
		switch code := cell != "0" && m.layout.IsCode(column, cell); {
		case cell == "" || m.IsCrossedOut(len(m.rowIDs), column-m.Left, cell):
		case cell == "0" || code && !table.LooksLikeCode(cell) && cell != "10" && table.IsNumber(cell):
			answered, m.zeros = answered || !diagonal, m.zeros || !diagonal
		case code:
			coded = coded || !diagonal
		case table.IsNoTie(cell) || strings.EqualFold(cell, "nan"):
			if answered = answered || !diagonal && cell == "-"; !diagonal {
				m.Note(message.New("blank-entries", "read %s on line %d, and others like it, as no tie", input.Quote(cell), row.Line))
			}
		default:
			value, _ := m.numbers.Parse(cell, row.Line) // or else NaN, which is refused
			if layout.IsTruthValue(cell) {
				value = map[bool]float64{true: 1}[network.IsTrue(cell)]
			}
			m.cells.Add(m.Reader, store.Key(len(m.rowIDs)), store.Key(column-m.Left), value, cell, row.Line)
			answered, m.zeros, m.loops = answered || !diagonal, m.zeros || value == 0 && !diagonal, m.loops || value != 0 && diagonal
		}
	}
	if m.gaps = m.gaps || answered && written < m.Size-1; !answered {
		m.silent[len(m.rowIDs)] = coded
	}
	m.rowIDs = append(m.rowIDs, id)
}

// nodes declares the rows and columns, matching them by name if both have names.
func (m *parser) nodes() (rows, columns []store.Key) {
	rowIDs, columnIDs := m.rowIDs, make([]string, len(m.ColumnNames))
	for j, name := range m.ColumnNames {
		columnIDs[j] = m.ids.Clean(name, 0)
	}
	twoMode := len(rowIDs) != m.Size
	switch {
	case m.RowNames && m.ColumnNames != nil:
		rowIDs, columnIDs, twoMode = m.matchNames(rowIDs, columnIDs)
	case twoMode && (m.ColumnNames != nil || m.RowNames) && m.Options.Format == "":
		m.Fail(0, message.New("matrix-not-square", "the matrix has %d columns but %d rows", m.Size, len(rowIDs)).
			Try("if it is whole and two-mode, pass {format=matrix}; if it lists edges, {format=csv}"))
		fallthrough
	case twoMode:
		if !m.RowNames {
			rowIDs = input.Counted("", len(rowIDs))
		}
		if m.ColumnNames == nil {
			columnIDs, m.Naming = input.Counted("b:", m.Size), network.SecondModeNaming
		}
	case m.RowNames:
		columnIDs = rowIDs
	case m.ColumnNames != nil:
		rowIDs = columnIDs
	default:
		rowIDs, columnIDs = input.Counted("", m.Size), input.Counted("", m.Size)
		m.Note(message.New("unnamed-matrix", "read as a matrix without names, numbering the nodes from 1 ({format=edgelist} reads each row as an edge)"))
	}
	m.Ties.Default = store.Entry
	if twoMode || m.Triangle {
		m.Ties.Default, m.silent = store.Edge, nil
	}
	if twoMode {
		m.TwoMode()
	}
	for row, coded := range m.silent {
		if coded || m.zeros || !m.gaps {
			m.Unanswered = append(m.Unanswered, rowIDs[row])
		}
	}
	return m.declare(rowIDs, "rows"), m.declare(columnIDs, "columns")
}

func (m *parser) matchNames(rowIDs, columnIDs []string) (rows, columns []string, twoMode bool) {
	common := layout.Shared(rowIDs, columnIDs)
	switch apart := len(rowIDs) == m.Size && common == 0; {
	case apart && table.IsCount(rowIDs):
		m.Note(message.New("numbered-rows", "the matrix's rows are numbered, not named, so they were taken to be in the order of its columns"))
		return columnIDs, columnIDs, false
	case apart && table.IsCount(columnIDs) && !m.loops:
		m.Note(message.New("numbered-columns", "the matrix's columns are numbered, not named, so they were taken to be in the order of its rows"))
		return rowIDs, rowIDs, false
	case slices.EqualFunc(rowIDs, columnIDs, func(row, column string) bool { return strings.Contains(table.Fold(column), table.Fold(row)) }): // as in V101
		return rowIDs, rowIDs, false
	}
	if odd := len(rowIDs) + len(columnIDs) - 2*common; common > 0 && odd > 0 {
		m.Note(message.New("unmatched-names", "the matrix has %s with a row but no column, or a column but no row: check the spelling", wording.Count(odd, "name", "names")))
	}
	return rowIDs, columnIDs, common == 0
}

func (m *parser) declare(ids []string, what string) []store.Key {
	keys, seen := make([]store.Key, len(ids)), map[string]bool{"": true}
	for i, id := range ids {
		if seen[id] {
			m.Fail(0, message.New("repeated-names", "the matrix's %s repeat or lack a name: %s", what, input.Quote(id)).Try("give each a name of its own"))
		}
		keys[i], seen[id] = m.Ties.KeyString(id), true
		m.Ties.Declare(keys[i])
	}
	return keys
}
