package table

import (
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/internal/read/input"
)

// KoboToolbox saves a repeated group of questions on a sheet of its own, whose rows name the
// response that they belong to. They are read as further columns of the responses, with a list in each cell.

// repeat is such a sheet.
type repeat struct {
	name, parent string
	headings     []string
	rows         map[string][]Row // by the parent's _index
}

// readRepeats returns the workbook's repeated groups.
func readRepeats(f *input.File, book *excelize.File) (repeats []repeat) {
	for _, name := range book.GetSheetList() {
		t := topOf(f, book, name, 2)
		if len(t.Rows) < 2 || !slices.Contains(t.Rows[0].Cells, "_parent_index") || !slices.Contains(t.Rows[0].Cells, "_parent_table_name") {
			continue
		}
		t.Hold(math.MaxInt)
		t.TakeHeader(0)
		index, parent := slices.Index(t.Header, "_parent_index"), slices.Index(t.Header, "_parent_table_name")
		own := slices.IndexFunc(t.Header, func(heading string) bool { return strings.HasPrefix(heading, "_") }) // the tool's columns come last
		r := repeat{name, t.Rows[0].Cell(parent), t.Header[:own], map[string][]Row{}}
		for _, row := range t.Rows {
			r.rows[row.Cell(index)] = append(r.rows[row.Cell(index)], row)
		}
		repeats = append(repeats, r)
	}
	return repeats
}

// withRepeats adds the repeated groups to a row of the responses, the first of which is their header.
func (s *sheet) withRepeats(cells []string) []string {
	if s.header == nil {
		s.header = cells
		for _, r := range s.repeats {
			cells = slices.Concat(cells, r.headings)
		}
		return cells
	}
	index := Row{Cells: cells}.Cell(slices.Index(s.header, "_index"))
	cells = slices.Concat(cells, make([]string, len(s.header)))[:len(s.header)]
	for _, r := range s.repeats {
		for column := range r.headings {
			cells = append(cells, strings.Join(ColumnOf(r.rows[index], column), ";"))
		}
	}
	return cells
}
