package layout

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// Grid says where the names and entries of a matrix are.
type Grid struct {
	Left, Size  int      // the entries' first column, and how many columns they fill
	ColumnNames []string // or nil
	RowNames    bool     // are in the column before Left
	TotalColumn bool     // follows the entries
	Triangle    bool     // one half is left blank, so ties are mutual
	titles      int      // rows above it
}

// IsCrossedOut recognises a mark such as X on the diagonal.
func (g Grid) IsCrossedOut(i, j int, cell string) bool {
	return i == j && g.Size > 3 && len(cell) <= 3 && !IsEntry(cell) && !strings.EqualFold(cell, "inf")
}

// matrix is the table, supposing that it is one.
type matrix struct {
	*Layout
	sheet  *sheet
	corner string
	body   []table.Row
}

func (s *sheet) matrix() *matrix {
	m := &matrix{Layout: newLayout(Matrix), sheet: s, body: s.Rows}
	if m.Left = s.left; s.Header == nil {
		m.titles = s.Titles()
		m.body = s.Rows[m.titles:]
	} else {
		m.ColumnNames = s.Header[m.Left:max(m.Left, table.Row{Cells: s.Header}.Width())]
	}
	widest := widthOf(m.body)
	m.RowNames = table.NearlyAll(m.body, m.Left, func(cell string) bool { return !IsEntry(cell) })
	switch names := m.ColumnNames; {
	case len(names) == 0:
	case names[0] != "" && widest == m.Left+len(names)+1 && table.IsDistinctColumn(m.body, m.Left): // no corner cell
		m.RowNames = true
	case m.RowNames || names[0] == "" || m.hasCorner():
		m.RowNames, m.corner, m.ColumnNames = true, names[0], names[1:]
	}
	if m.RowNames {
		m.Left++
		if last := len(m.ColumnNames) - 1; last > 0 && IsTotal(m.ColumnNames[last]) {
			m.ColumnNames, m.TotalColumn = m.ColumnNames[:last], true
		}
		if last := len(m.body) - 1; last > 0 && IsTotal(m.body[last].Cell(m.Left-1)) {
			m.body = m.body[:last]
		}
	}
	if m.Size = len(m.ColumnNames); m.ColumnNames == nil && len(m.body) > 0 {
		if m.Size = widest - m.Left; s.Whole && len(m.body[0].Cells)-m.Left == len(m.body) { // the last columns may be blank
			m.Size = max(m.Size, len(m.body))
		}
	}
	return m
}

// IsTotal allows for All, the margin of pandas' crosstab.
func IsTotal(name string) bool { return table.IsTotal(name) || name == "All" }

// IsTruthValue recognises an entry as R, pandas or a spreadsheet writes a logical one.
func IsTruthValue(cell string) bool {
	return slices.Contains([]string{"TRUE", "True", "true", "FALSE", "False", "false"}, cell)
}

// IsEntry reports whether a cell could be in a matrix.
func IsEntry(cell string) bool {
	return table.IsNoTie(cell) || table.IsNumber(cell) || IsTruthValue(cell) || cell == "NaN" || cell == "nan"
}

// isSameName allows for R, which turns "Ann Lee" into Ann.Lee and 7 into X7 at the head of a column.
func isSameName(row, column string) bool {
	row, column = table.Fold(row), table.Fold(column)
	return row == column || "x"+row == column
}

// hasCorner recognises a word in the corner when the rows' names are numbers.
func (m *matrix) hasCorner() bool {
	ids, names := table.ColumnOf(m.body, m.Left), m.ColumnNames
	return !IsEntry(names[0]) && table.IsDistinctColumn(m.body, m.Left) &&
		(2*Shared(ids, names[1:]) > len(ids) || isIndexName(names[0]) || m.sheet.Whole && len(ids) == len(names)-1 && len(ids) > 3)
}

// entries describes the sample's entries.
type entries struct {
	cells, words, zeros, ones int
	zeroDiagonal, symmetric   bool
}

func (m *matrix) entries() entries {
	p := entries{zeroDiagonal: true, symmetric: true}
	for i, row := range m.body {
		p.cells += m.Size
		p.zeros += max(m.Left+m.Size-max(len(row.Cells), m.Left), 0)
		for j := 0; j < m.Size && m.Left+j < len(row.Cells); j++ {
			cell := row.Cells[m.Left+j]
			value, isNumber := table.ParseFloat(cell)
			zero := table.IsNoTie(cell) || m.sheet.missing.Bare.Has(cell) || math.IsNaN(value) || isNumber && value == 0 || m.IsCrossedOut(i, j, cell)
			switch {
			case zero:
				p.zeros++
			case value == 1 || IsTruthValue(cell):
				p.ones++
			case !isNumber && !IsEntry(cell):
				p.words++
			}
			p.zeroDiagonal = p.zeroDiagonal && (i != j || zero)
			p.symmetric = p.symmetric && (j >= len(m.body) || cell == m.body[j].Cell(m.Left+i)) && (i != j || cell == m.body[0].Cell(m.Left))
		}
	}
	return p
}

// describesRows reports whether some column is no person's, but says something of the row.
func (m *matrix) describesRows() bool {
	ids := table.Occurrences(m.body, m.Left-1)
	for j, name := range m.ColumnNames {
		if m.sheet.settled[m.Left+j] || ids[name] == 0 && (isTrait(name) || m.sheet.isTool(m.Left+j)) {
			return true
		}
	}
	return false
}

// namesMatch reports whether it surely is a matrix: the rows bear the columns' names, or most of them.
func (m *matrix) namesMatch() bool {
	ids := table.ColumnOf(m.body, m.Left-1)
	if !m.RowNames || m.ColumnNames == nil || m.Size < 2 || table.IsCount(ids) && len(ids) > 2*m.Size { // an index, beside columns that pandas numbered
		return false
	}
	same := m.sheet.Whole && slices.EqualFunc(ids, m.ColumnNames, isSameName)
	if !same && (2*Shared(ids, m.ColumnNames) <= max(len(ids), 2) || len(ids) >= 2*m.Size || m.describesRows()) {
		return false
	}
	p := m.entries()
	if p.words > 0 || len(ids) > m.Size && p.zeros == 0 {
		return false
	}
	members, known := roster{}, map[string]bool{}
	for j, name := range m.ColumnNames {
		members[m.Left+j], known[name] = name, slices.Contains(ids, name)
	}
	if !same && m.sheet.Whole && 2*p.ones > p.cells-p.zeros { // or else it is a roster, with other columns beside it
		m.sheet.dropStrangers(members, known)
	}
	return len(members) == m.Size
}

// isLikely tells any other matrix from a table of ties, which can be as square and as numeric.
func (m *matrix) isLikely() bool {
	rows, whole := len(m.body), m.sheet.Whole
	if m.Size < 2 || rows < 2 || !whole && !m.RowNames && m.Size < 5 || table.Find(m.ColumnNames, table.WeightNames()...) >= 0 && m.Size < 50 {
		return false
	}
	if lastRow := *m; m.ColumnNames == nil && m.Size < 5 && rows > m.Size { // only 0 and 1 could make it one
		lastRow.body = m.body[rows-1:]
		if p := lastRow.entries(); p.zeros+p.ones < p.cells {
			return false
		}
	}
	p := m.entries()
	square := rows == m.Size || !whole && rows < m.Size
	binary, sparse := p.zeros+p.ones == p.cells && p.zeros > 0, 4*p.zeros >= p.cells
	switch {
	case m.ColumnNames != nil && p.zeros == p.cells || table.IsNumber(m.corner) || m.describesRows() && (!square || !p.zeroDiagonal):
		return false
	case 20*p.words > p.cells || m.RowNames && !table.IsDistinctColumn(m.body, m.Left-1):
		return false
	case m.RowNames && m.ColumnNames != nil: // two-mode, or numbered rows
		if !table.IsNumber(m.body[0].Cell(m.Left - 1)) {
			return binary || sparse && (m.Size > 2 || m.corner == "")
		}
		return binary && rows > 2 || sparse && m.Size > 4 && 2*p.ones > p.cells-p.zeros || square && m.Size > 2 && (p.zeroDiagonal || p.symmetric)
	case m.sheet.Separator != 0 && slices.ContainsFunc(m.body, func(row table.Row) bool { return len(row.Cells) < m.Left+m.Size }):
		return m.Size > 4 && binary
	case square && m.Size == 2:
		return m.ColumnNames != nil && p.zeroDiagonal && !IsEntry(m.ColumnNames[0])
	case square:
		return m.Size > 4 && (m.ColumnNames == nil || sparse) || m.Size > 8 || p.zeroDiagonal || p.symmetric || binary
	}
	return m.ColumnNames == nil && (m.Size > 2 && rows > 2 && binary || m.Size > 4 && 2*p.zeros >= p.cells && m.isSpread()) || m.ColumnNames != nil && binary && m.Size > 2
}

// doubt recognises a two-mode matrix that could as well be a table of people, with a column for each trait.
func (m *matrix) doubt() *message.Message {
	if m.corner == "" || Shared(table.ColumnOf(m.body, m.Left-1), m.ColumnNames) > 0 || len(m.body) == m.Size && m.entries().zeroDiagonal {
		return nil
	}
	return message.New("apart", "its rows and its columns have nobody in common")
}

// isSpread tells the zeros of a matrix from those that fill the ends of a survey's rows.
func (m *matrix) isSpread() bool {
	zeros, filled := table.Tally(m.body, m.Left, func(cell string) bool { return key(cell) == "0" })
	return m.RowNames || 5*zeros > filled
}

func isMatrixCode(cell string) bool {
	value, _ := table.ParseFloat(cell)
	return network.IsMatrixCode(value)
}

// areMatrixCodes reports whether some answers, in order, are 1 and then only codes such as 9 or 99.
func areMatrixCodes(answers []string) bool {
	return len(answers) > 1 && answers[0] == "1" && len(only(answers, isMatrixCode)) == len(answers)-1
}

// completeMatrix asks about entries that may be codes, and finds whether only half is filled in.
func (s *sheet) completeMatrix(l *Layout) {
	if l.titles > 0 {
		s.Skip(l.titles)
	}
	used, silent := map[string]int{}, false
	var blanks, filled [2]int // below the diagonal, and above it
	for i, row := range s.Rows[:min(len(s.Rows), l.Size)] {
		codes := 0
		for j := range l.Size {
			if cell, side := row.Cell(l.Left+j), count(j > i); cell == "" && i != j {
				blanks[side]++
			} else if i != j {
				filled[side], used[key(cell)], codes = filled[side]+1, used[key(cell)]+1, codes+count(isMatrixCode(cell))
			}
		}
		silent = silent || codes == l.Size-1 && l.Size > 4
	}
	l.Triangle = l.Size > 2 && len(s.Rows) == l.Size && (filled[0]+blanks[1] == 0 || filled[1]+blanks[0] == 0)
	answers := only(slices.SortedFunc(maps.Keys(used), byNumber), func(cell string) bool {
		return ReadTick(cell, "") > No && !l.IsCode(l.Left, cell) && cell != "11" // RSiena's tie that must exist
	})
	structural := l.Size > 4 && used["10"] > 0 && used["11"] > 0
	switch told := l.Codes.Has("none") || l.ColumnCodes[l.Left].Any(); {
	case !told && (silent || structural) && areMatrixCodes(answers): // a row of nothing else, or both of RSiena's own, show what they are
		l.Codes = l.Codes.With(answers[1:]...)
		s.Note(message.New("assumed-codes", "read %s as codes for missing answers and absent people, as in RSiena ({missing=none} reads them as weights)", input.List(answers[1:])))
	case !told && l.Size > 4 && blanks == [2]int{} && len(used) == len(answers) && len(answers) <= 7 && table.IsDigits(strings.Join(answers, "")) && len(answers) > 1 && answers[0] == "1":
		s.askAboutScale(span(l.Left, l.Left+l.Size), answers)
	}
}

// bringNamesForward moves the last column to the front if it names the rows of a square matrix.
func (s *sheet) bringNamesForward() {
	size := widthOf(s.Rows) - 1
	if o := s.options; size < 3 || len(s.Rows) < 2 || len(s.Rows) > size+1 || o.SourceColumn+o.TargetColumn+o.WeightColumn+o.Names != "" || o.Format != "" && o.Format != "matrix" {
		return
	}
	body := s.Rows[count(len(s.Rows) > size || !s.Whole):]
	for i, row := range body {
		if row.Width() != size+1 || len(only(row.Cells[:size], IsEntry)) < size || s.Whole && len(s.Rows) == size && ReadTick(row.Cell(i), "") > No {
			return
		}
	}
	names := table.ColumnOf(body, size)
	headed := Shared(names, s.Rows[0].Cells[:min(size, len(s.Rows[0].Cells))]) == len(names)
	named := headed || len(s.Rows) <= size && size > 4 && !slices.ContainsFunc(names, IsEntry)
	if named && table.IsDistinctColumn(body, size) && s.needWhole() && len(body) == size {
		for i, row := range s.Rows {
			s.Rows[i].Cells = row.Pick(append([]int{size}, span(0, size)...))
		}
	}
}
