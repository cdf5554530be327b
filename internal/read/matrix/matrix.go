// Package matrix reads adjacency matrices: tables, Matrix Market, MATLAB and NumPy files.
package matrix

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Parser reads an adjacency matrix from a table.
type Parser struct {
	*network.Reader
	matrixLayout
	table   *table.Table
	ids     *table.IDs
	numbers *table.Numbers

	rowIDs     []string
	cells      network.Cells // by row and column number, until all the names are known
	unanswered []position    // rows in which every entry is missing
}

type position struct{ row, line int }

// Read adds the matrix to the network.
func (m *Parser) Read() error {
	m.Format, m.TypedIDs = "matrix", m.names != nil
	if len(m.body) == 0 {
		return m.Empty()
	}
	if m.skipped > 0 {
		m.table.Skip(m.skipped)
	}
	if m.names != nil {
		m.table.Rows = m.table.Rows[1:]
	}
	m.ids, m.numbers = m.table.IDs(m.left-1), m.table.Numbers()
	if err := m.table.Each(m.row); err != nil {
		return err
	}
	rows, columns, err := m.nodes()
	if err != nil {
		return err
	}
	m.cells.Renumber(rows, columns)
	m.cells.Flush(m.Reader, store.Undeclared)
	return nil
}

func (m *Parser) row(row table.Row) error {
	if row.Comment != "" && (!m.rowNames || row.Filled() == 1) {
		return nil
	}
	if totalRow := m.rowNames && isTotal(row.Cell(m.left-1)) && !slices.ContainsFunc(m.names, isTotal); totalRow || m.totalColumn {
		m.Note(message.New("matrix-totals", "left out the matrix's totals"))
		row.Cells = row.Cells[:min(len(row.Cells), m.left+m.size)]
		if totalRow {
			return nil
		}
	}
	if row.Width() > m.left+m.size || m.table.Separator == ' ' && row.Width() < m.left+m.size {
		return m.Refuse(row.Line, message.New("matrix-row-length", "the row has %d entries, but the matrix has %d columns", row.Width()-m.left, m.size).
			Try(input.FormatHint))
	}
	id := ""
	if m.rowNames {
		var err error
		if id, err = m.ids.Clean(row.Cell(m.left-1), row.Line); err != nil {
			return err
		} else if id == "" {
			return m.Refuse(row.Line, message.New("unnamed-row", "the row of the matrix has no name").Try("name the row, or delete it"))
		}
	}
	unanswered := 0
	for column := m.left; column < len(row.Cells); column++ {
		cell, diagonal := row.Cells[column], column-m.left == len(m.rowIDs)
		switch {
		case cell == "0" || cell == "":
		case diagonal && (table.IsNoTie(cell) || strings.EqualFold(cell, "nan") || m.Missing.Has(cell)):
		case m.Missing.Has(cell):
			unanswered++
		case table.IsNoTie(cell):
			m.Note(message.New("blank-entries", "read %s on line %d, and others like it, as no tie", input.Quote(cell), row.Line))
			if table.Missing(cell) {
				unanswered++
			}
		default:
			if err := m.add(column-m.left, cell, row.Line); err != nil {
				return err
			}
		}
	}
	if unanswered > 1 && unanswered >= m.size-1 {
		m.unanswered = append(m.unanswered, position{len(m.rowIDs), row.Line})
	}
	m.rowIDs = append(m.rowIDs, id)
	return nil
}

func (m *Parser) add(column int, cell string, line int) error {
	value, err := m.entry(cell, line)
	if err != nil {
		return err
	}
	return m.cells.Add(m.Reader, store.Key(len(m.rowIDs)), store.Key(column), value, cell, line)
}

func isTruthValue(cell string) bool {
	return slices.Contains([]string{"TRUE", "True", "true", "FALSE", "False", "false"}, cell)
}

func (m *Parser) entry(cell string, line int) (float64, error) {
	switch {
	case !isEntry(cell) && table.IsWord(cell):
		return 0, m.Refuse(line, message.New("entry-not-number", "%s is not a number", input.Quote(cell)).
			Try("write a weight, 1 for a tie or 0 for none, and delete any column that is not a node"))
	case !isTruthValue(cell):
		return m.numbers.Parse(cell, line)
	case network.IsTrue(cell):
		return 1, nil
	}
	return 0, nil
}

// nodes declares the rows and columns, matching them by name if both have names.
func (m *Parser) nodes() (rows, columns []store.Key, err error) {
	rowIDs, columnIDs := m.rowIDs, make([]string, len(m.names))
	for j, name := range m.names {
		if columnIDs[j], err = m.ids.Clean(name, m.headerLine); err != nil {
			return nil, nil, err
		}
	}
	twoMode, naming := len(rowIDs) != m.size, ""
	switch {
	case m.rowNames && m.names != nil:
		rowIDs, columnIDs, twoMode = m.matchNames(rowIDs, columnIDs)
	case twoMode && (m.names != nil || m.rowNames) && m.Options.Format == "":
		return nil, nil, m.Refuse(0, message.New("matrix-not-square", "the matrix has %d columns but %d rows", m.size, len(rowIDs)).
			Try("if it is whole and two-mode, pass {format=matrix}; if it lists edges, {format=csv}"))
	case twoMode:
		if !m.rowNames {
			rowIDs = counted("", len(rowIDs))
		}
		if m.names == nil {
			columnIDs, naming = counted("b:", m.size), network.SecondModeNaming
		}
	case m.rowNames:
		columnIDs = rowIDs
	case m.names != nil:
		rowIDs = columnIDs
	default:
		rowIDs, columnIDs = counted("", m.size), counted("", m.size)
		m.Note(message.New("unnamed-matrix", "read as a matrix without names, numbering the nodes from 1 ({format=edgelist} reads each row as an edge)"))
	}
	m.Ties.Default = store.Entry
	if twoMode {
		m.Ties.Default = store.Edge
		m.NoteTwoMode(naming)
	}
	for _, at := range m.unanswered {
		m.NoAnswer(rowIDs[at.row], at.line)
	}
	if rows, err = m.declare(rowIDs, "rows"); err == nil {
		columns, err = m.declare(columnIDs, "columns")
	}
	return rows, columns, err
}

func (m *Parser) matchNames(rowIDs, columnIDs []string) (rows, columns []string, twoMode bool) {
	if table.IsCount(rowIDs) && len(rowIDs) == m.size && shared(rowIDs, columnIDs) == 0 {
		m.Note(message.New("numbered-rows", "the matrix's rows are numbered, not named, so they were taken to be in the order of its columns"))
		return columnIDs, columnIDs, false
	}
	if slices.EqualFunc(rowIDs, columnIDs, isSameName) {
		return rowIDs, rowIDs, false
	}
	common := shared(rowIDs, columnIDs)
	if odd := len(rowIDs) + len(columnIDs) - 2*common; common > 0 && odd > 0 {
		m.Note(message.New("unmatched-names", "the matrix has %s with a row but no column, or a column but no row: check the spelling", wording.Count(odd, "name", "names")))
	}
	return rowIDs, columnIDs, common == 0
}

// isSameName allows for R, which turns "Ann Lee" into Ann.Lee and 7 into X7 at the head of a column.
func isSameName(row, column string) bool {
	row, column = table.Fold(row), table.Fold(column)
	return row == column || "x"+row == column
}

func (m *Parser) declare(ids []string, what string) ([]store.Key, error) {
	keys, seen := make([]store.Key, len(ids)), map[string]bool{}
	for i, id := range ids {
		if id == "" || seen[id] {
			return nil, m.Refuse(0, message.New("repeated-names", "the matrix's %s repeat or lack a name: %s", what, input.Quote(id)).
				Try("give each a name of its own"))
		}
		keys[i], seen[id] = m.Ties.KeyString(id), true
		m.Ties.Declare(keys[i])
	}
	return keys, nil
}

func counted(prefix string, n int) []string {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = prefix + strconv.Itoa(i+1)
	}
	return ids
}

// shared counts the names of a that are in b.
func shared(a, b []string) int {
	in, count := make(map[string]bool, len(b)), 0
	for _, name := range b {
		in[name] = true
	}
	for _, name := range a {
		if in[name] {
			count++
		}
	}
	return count
}
