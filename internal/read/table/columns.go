package table

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/read/input"
)

// PlainRows returns the rows that cannot be comments. It may be the same slice.
func PlainRows(rows []Row) []Row {
	return Without(rows, func(row Row) bool { return row.Comment != "" })
}

// Without leaves out some rows. It copies the others only if it must.
func Without(rows []Row, unwanted func(Row) bool) []Row {
	if !slices.ContainsFunc(rows, unwanted) {
		return rows
	}
	return slices.DeleteFunc(slices.Clone(rows), unwanted)
}

// UsualWidth returns the commonest width, above 1 if there is any.
func UsualWidth(rows []Row) int {
	counts, usual := map[int]int{}, 0
	for _, row := range rows {
		if width := row.Width(); width > 1 {
			if counts[width]++; counts[width] >= counts[usual] {
				usual = width
			}
		}
	}
	return usual
}

// Tally counts the cells of a column that are not empty, and those that pass a test.
func Tally(rows []Row, column int, passes func(string) bool) (passed, filled int) {
	for _, row := range rows {
		if cell := row.Cell(column); !Missing(cell) {
			filled++
			if passes(cell) {
				passed++
			}
		}
	}
	return passed, filled
}

// NearlyAll reports whether a column has cells, and nine in ten pass a test.
func NearlyAll(rows []Row, column int, passes func(string) bool) bool {
	passed, failed := 0, 0
	for part := range slices.Chunk(rows, 100) {
		good, filled := Tally(part, column, passes)
		if passed, failed = passed+good, failed+filled-good; 10*failed > len(rows) {
			return false
		}
	}
	return passed > 0 && passed >= 9*failed
}

func IsEmptyColumn(rows []Row, column int) bool {
	return !slices.ContainsFunc(rows, func(row Row) bool { return row.Cell(column) != "" })
}

func IsDistinctColumn(rows []Row, column int) bool {
	return len(Occurrences(rows, column)) == len(rows)
}

// Occurrences counts each name in the given columns.
func Occurrences(rows []Row, columns ...int) map[string]int {
	counts := map[string]int{}
	for _, row := range rows {
		for _, column := range columns {
			counts[row.Cell(column)]++
		}
	}
	delete(counts, "")
	return counts
}

// FirstUsedColumn skips the empty columns to the left of a table in a sheet.
func FirstUsedColumn(rows []Row) int {
	first := input.MaxColumns
	for _, row := range rows {
		if row.Filled() > 1 {
			first = min(first, slices.IndexFunc(row.Cells, func(cell string) bool { return cell != "" }))
		}
	}
	return first % input.MaxColumns
}

func ColumnOf(rows []Row, column int) []string {
	return list.Map(rows, func(row Row) string { return row.Cell(column) })
}

// IsCount reports whether the names are 0, 1, 2… or 1, 2, 3….
func IsCount(names []string) bool {
	if len(names) > 1 && names[0] == "0" {
		names = names[1:]
	}
	for i, name := range names {
		if name != strconv.Itoa(i+1) {
			return false
		}
	}
	return len(names) > 0
}

// HasColons recognises rows such as "1: 2 3".
func HasColons(rows []Row) bool {
	return NearlyAll(rows, 0, func(cell string) bool { return strings.HasSuffix(cell, ":") })
}

// IsWord is IsText, but for NaN and infinity.
func IsWord(cell string) bool {
	_, special := ParseFloat(cell)
	return !special && IsText(cell)
}

func IsNoTie(cell string) bool { return Missing(cell) || cell == "-" || cell == "." }

// IsDate recognises a date or a time of day.
func IsDate(cell string) bool {
	if IsDigits(cell) {
		return len(cell) == 8 && cell >= "1900" && cell < "2100" && cell[4:6] >= "01" && cell[4:6] <= "12" && cell[6:] >= "01" && cell[6:] <= "31"
	}
	const marks = "-/.: T"
	if cell == "" || cell[0] > '9' && !strings.Contains(marks, cell[:1]) {
		return false
	}
	parts := strings.FieldsFunc(cell, func(c rune) bool { return strings.ContainsRune(marks, c) })
	return !IsNumber(cell) && len(parts) > 1 && IsDigits(parts[0]) && (len(parts) > 2 || IsDigits(parts[1]))
}
