package layout

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// HoldPeople finds the header of a table of people, which must have one, and holds its rows
// less all that is no data. The header is likely to have some of the known headings.
func HoldPeople(t *table.Table, kind input.Kind, known []string) {
	s := &sheet{Table: t, kind: kind, known: known, options: network.Options{Header: network.Yes}}
	if len(t.Rows) == 0 {
		t.Stop(t.Empty("has no rows"))
	} else if s.findHeader(); t.Header == nil && len(t.Rows) > 0 { // a single column
		t.TakeHeader(max(slices.IndexFunc(t.Rows, func(row table.Row) bool { return table.Find(row.Cells, known...) >= 0 }), 0))
	}
	t.Hold(math.MaxInt)
	s.dropRemarks()
	for _, row := range t.Rows {
		t.CheckWidth(row)
	}
}

// findHeader takes the header out of the table, if it has one, with any title above it and
// any questions below.
func (s *sheet) findHeader() {
	s.left = table.FirstUsedColumn(s.Rows)
	told := s.options.Header
	if told == network.No || len(s.Rows) == 0 || told == network.Auto && (s.preamble.isHeader || s.options.Format == "adjlist") {
		return
	}
	i := s.familiarRow()
	if i < 0 {
		if i = s.unfamiliarRow(); i < 0 {
			return
		}
		s.guessed = s.Rows[i].Line
	}
	s.TakeHeader(i)
	s.SkipQuestions()
	s.left = table.FirstUsedColumn(append([]table.Row{{Cells: s.Header}}, s.Rows...))
}

// headings are the header, or else the names that a comment gives the columns.
func (s *sheet) headings() []string {
	if s.Header == nil {
		return s.preamble.names
	}
	return s.Header
}

// familiarRow returns the row with the most headings of the kinds that networks have, or −1.
func (s *sheet) familiarRow() int {
	if s.kind.NamesColumns() || len(s.Rows) > 1 && s.Rows[0].Filled() == 1 && s.Rows[0].Width() == 3 && isStacked(s.Rows[0].Cells, s.Rows[1:]) {
		return 0
	}
	if i := s.QualtricsHeader(); i >= 0 {
		return i
	}
	o := s.options
	given := only([]string{o.SourceColumn, o.TargetColumn, o.WeightColumn, o.Within}, func(name string) bool { return table.IsWord(name) && name != network.NoGroups })
	best, bestScore, plain := -1, 0, 0
	for i := 0; i < len(s.Rows) && plain < table.MaxTitleRows; i++ {
		row := s.Rows[i]
		if row.Comment != "" && (s.Separator == ' ' || len(row.Cells[0]) > 1) {
			continue // but # alone may head a column of row numbers
		}
		if plain++; !slices.ContainsFunc(row.Cells, table.IsText) {
			continue
		}
		cells := row.Cells[:min(len(row.Cells), widest)]
		source, target := endColumns(cells)
		person := table.Find(cells, usualRespondents...)
		score := count(source >= 0, target >= 0, table.Find(cells, table.WeightNames()...) >= 0, table.Find(cells, given...) >= 0,
			person >= 0 && person <= s.left+1, person >= 0 && slices.ContainsFunc(cells, nameWords.In))
		score += len(only(s.known, func(name string) bool { return table.Find(cells, name) >= 0 }))
		if score > bestScore && row.Filled() > 1 && (score > 1 || plain == 1 || i == s.Titles()) && s.headsRowsBelow(i, source, target) {
			best, bestScore = i, score
		}
	}
	return best
}

func count(conditions ...bool) (n int) {
	for _, holds := range conditions {
		if holds {
			n++
		}
	}
	return n
}

// headsRowsBelow tells a header from a tie between nodes with names such as "to", and
// from a title such as "Links from papers to authors".
func (s *sheet) headsRowsBelow(i, source, target int) bool {
	header, below := s.Rows[i], s.below(i)
	if s.Separator == ' ' && len(below) > 0 && !s.fitsRowsBelow(i) && header.Width() > 3 {
		return false
	}
	if source < 0 || target < 0 {
		source, target = s.left, s.left+1
	} else if i == 0 && table.Find(header.Cells, "source") >= 0 {
		return true
	}
	names := table.Occurrences(below, s.left, s.left+1)
	return names[header.Cell(source)]+names[header.Cell(target)] == 0 && !table.IsNumber(header.Cell(source)) && !table.IsNumber(header.Cell(target))
}

// below returns the rows under one, less comments and copies of it.
func (s *sheet) below(i int) []table.Row {
	return table.Without(s.Rows[i+1:], func(row table.Row) bool { return row.Comment != "" || slices.Equal(row.Cells, s.Rows[i].Cells) })
}

func (s *sheet) fitsRowsBelow(i int) bool {
	return s.HasRowNames(i) || s.labelsRows(i) || slices.ContainsFunc(s.below(i), func(row table.Row) bool { return row.Width() == s.Rows[i].Width() })
}

// unfamiliarRow returns the row that is so unlike those below that it must head them, or −1.
func (s *sheet) unfamiliarRow() int {
	first := slices.IndexFunc(s.Rows, func(row table.Row) bool { return row.Comment == "" && row.Filled() > 1 })
	if first < 0 {
		return -1
	}
	told := s.options.Header == network.Yes
	switch last := s.lastRowOfWords(first); {
	case last >= 0 && s.Separator == ' ' && !s.fitsRowsBelow(last) && !told:
		s.Skip(last + 1)
		return -1
	case last >= 0:
		return last
	case s.labelsRows(first) || s.isIndexHeader(first) || s.numbersMatrix(first):
		return first
	case told && table.IsDigits(strings.Join(s.Rows[first].Cells, "")) && s.options.Format != "matrix" && s.options.Format != "nominations":
		s.Rows = slices.Delete(s.Rows, first, first+1) // counts, not names
		return -1
	case told:
		return first
	}
	if above := s.Rows[max(first-1, 0)]; s.Rows[first].Line > above.Line+1 && above.Comment == "" && table.IsWord(above.Cell(0)) {
		s.Skip(first)
		first = 0
	}
	return s.rowApart(first)
}

// lastRowOfWords returns the leading row that has words above numbers, or −1. Rows of the
// same shape may precede it only if a blank line sets them apart.
func (s *sheet) lastRowOfWords(first int) int {
	rows, last := s.Rows, -1
	for i := first; i < min(len(rows)-1, first+table.MaxTitleRows); i++ {
		row := rows[i]
		if row.Comment != "" || row.Filled() < 2 {
			continue
		}
		if table.IsNumber(row.Cell(0)) && table.IsNumber(row.Cell(1)) || row.Cell(0) != "" && i > first && slices.Contains(rows[first].Cells[1:], row.Cell(0)) {
			break
		}
		apart := i == first || row.Line > rows[i-1].Line+1 || row.Filled() > rows[i-1].Filled() || s.Separator == ' ' && row.Filled() != rows[i-1].Filled()
		if apart && wordsAboveNumbers(row, table.PlainRows(rows[i+1:min(len(rows), i+100)])) {
			last = i
		}
	}
	return last
}

func wordsAboveNumbers(row table.Row, below []table.Row) bool {
	left, words := table.FirstUsedColumn(below), 0
	for column := left; column < min(row.Width(), left+widest); column++ {
		switch cell := row.Cell(column); {
		case cell == "" || !table.NearlyAll(below, column, IsEntry):
		case !IsEntry(cell) && table.IsWord(cell):
			words++
		case words < 2 && (words == 0 || row.Width() < 8): // a wide row may be a roster of numbered people
			return false
		}
	}
	names := table.Occurrences(below, left, left+1)
	isEnd := func(column int) bool {
		return table.IsNumber(row.Cell(column)) || names[row.Cell(column)] > 0 && !table.NearlyAll(below, left+1, IsEntry)
	}
	return words > 0 && !isEnd(left) && !isEnd(left+1)
}

// labelsRows recognises the top of a matrix: it has most of the names that start the rows
// below, whose other cells name nobody.
func (s *sheet) labelsRows(i int) bool {
	row, below := s.Rows[i], s.below(i)
	labels := table.ColumnOf(below, s.left)
	if len(below) < 2 || 2*Shared(labels, row.Cells) <= len(labels) {
		return false
	}
	ticks, filled := table.Tally(below, s.left+1, func(cell string) bool { return ReadTick(cell, "") < Word || !slices.Contains(row.Cells, cell) })
	return table.IsDistinctColumn(below, s.left) && ticks == filled && !IsEntry(row.Cell(s.left)) &&
		(filled > 0 && row.Width() > 2 || row.Width() > 4 || s.options.Format == "matrix") && !slices.ContainsFunc(row.Cells, func(cell string) bool { return table.IsNumber(cell) && !table.IsNumber(labels[0]) })
}

// isIndexHeader recognises ",a,b" above numbered or named rows, and pandas' "0,1" above names.
func (s *sheet) isIndexHeader(i int) bool {
	row, below := s.Rows[i], s.Rows[i+1:]
	if row.Cell(s.left) == "" && row.Width() > 2 {
		return len(below) > 0 && table.IsDistinctColumn(below, s.left)
	}
	hasNumber := func(row table.Row) bool { return table.IsNumber(row.Cell(0)) || table.IsNumber(row.Cell(1)) }
	return s.Separator != ' ' && row.Cell(0) == "0" && row.Cell(1) == "1" && len(below) > 1 && !slices.ContainsFunc(below, hasNumber) ||
		row.Width() > 2 && table.IsWord(row.Cell(s.left)) && table.NearlyAll(below, s.left, table.IsNumber) && s.fitsRowsBelow(i)
}

// numbersMatrix recognises whole numbers above a square matrix, nearly all different.
func (s *sheet) numbersMatrix(i int) bool {
	corner := s.left + count(table.IsWord(s.Rows[i].Cell(s.left)))
	cells := s.Rows[i].Cells[corner:max(corner, s.Rows[i].Width())]
	if len(cells) < 3 || slices.ContainsFunc(cells, func(cell string) bool { return !table.IsDigits(cell) }) ||
		4*len(slices.Compact(slices.Sorted(slices.Values(cells)))) <= 3*len(cells) || len(s.Rows)-i-1 != len(cells) && (s.Whole || !table.IsCount(cells)) {
		return false
	}
	headed := *s
	headed.Table = s.View()
	headed.TakeHeader(i)
	matrix := headed.matrix()
	return s.options.Format == "matrix" || matrix.namesMatch() || matrix.isLikely()
}

// rowApart judges a first row of words. It is a tie if any of them recurs. If none does, it is a
// header in a spreadsheet, and a pair apart in a plain list, unless its looks speak against that.
func (s *sheet) rowApart(i int) int {
	row, below := s.Rows[i], s.below(i)
	if slices.ContainsFunc(row.Cells, table.IsNumber) || table.IsDict(row.Cell(2)) || len(below) == 0 && (row.Filled() < 3 || s.Separator == ' ') {
		return -1
	}
	names := table.Occurrences(below, span(s.left, min(row.Width(), s.left+20))...)
	if slices.ContainsFunc(row.Cells, func(cell string) bool { return names[cell] > 0 }) {
		return -1
	}
	telling := len(names) < 2*len(below) || len(below) > 3 && s.Separator != ' ' // that its names do not recur
	switch format, like := s.options.Format, isLikeTie(row, below, names); {
	case wordsNameEnds(row.Cell(s.left), row.Cell(s.left+1)) || s.Separator != ' ' && row.Filled() > 2:
		return i
	case s.short:
		s.Stop(errMoreRows)
	case s.Separator != ' ' && telling && !like || format == "csv" || format == "nominations":
		return i
	case telling && (s.Separator != ' ' || !like):
		s.ask(message.New("header-or-tie", "line %d, %s, may be a header or a tie", row.Line, input.List(row.Cells)), isTie, isHeader)
	}
	s.Note(message.New("assumed-no-header", "took line %d, %s, as a tie, though its names do not recur ({header=yes} skips it)", row.Line, input.Quote(strings.Join(row.Cells, " "))))
	return -1
}

// isLikeTie reports whether a pair of words is written as the names below are, and could well
// stand apart from them: they are letters or have numbers, are few, or have another such pair.
func isLikeTie(row table.Row, below []table.Row, names map[string]int) bool {
	type look struct{ letter, capital, digit, blank bool }
	lookOf := func(name string) look {
		return look{len(name) == 1, strings.ContainsFunc(name, unicode.IsUpper), strings.ContainsFunc(name, unicode.IsDigit), strings.Contains(name, " ")}
	}
	words, cells := only(row.Cells, table.IsText), slices.Collect(maps.Keys(names))
	for _, word := range words {
		if isPerson(word) || thingWords.In(word) || !slices.ContainsFunc(cells, func(name string) bool { return lookOf(name) == lookOf(word) }) {
			return false
		}
	}
	return len(below) <= 8 || slices.ContainsFunc(words, func(word string) bool { return lookOf(word).letter || lookOf(word).digit }) ||
		slices.ContainsFunc(below, func(other table.Row) bool {
			return len(only(other.Cells, func(cell string) bool { return names[cell] == 1 })) == 2
		})
}

// The answers to a question about the first row.
var (
	isHeader = input.Answer(message.New("header", "it is a header"), "header", "yes")
	isTie    = input.Answer(message.New("tie", "it is a tie"), "header", "no")
)

// isStacked recognises the two unnamed levels of an index that pandas' stack makes.
func isStacked(header []string, rows []table.Row) bool {
	if len(header) < 3 || header[0] != "" || header[1] != "" || table.IsEmptyColumn(rows, 0) {
		return false
	}
	sources := table.Occurrences(rows, 0)
	return len(header) == 3 || slices.ContainsFunc(rows, func(row table.Row) bool { return row.Cell(1) != row.Cell(0) && sources[row.Cell(1)] > 0 })
}
