// Package table reads tables of edges or of nodes: delimited text as people and
// spreadsheets save it, Excel workbooks, Parquet and Stata files.
//
// Open gives a stream of rows, and a sample from which package layout judges them.
package table

import (
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// The sample ends at whichever of these comes first.
const (
	sampleRows  = 1000
	sampleBytes = 1 << 20

	// MaxTitleRows is how far down a header is looked for.
	MaxTitleRows = 30
)

// Options overrides what would be detected.
type Options struct {
	Known     []string // column names that mark the header row, and the right sheet
	Separator rune     // ',', ';', '\t', '|', or ' ' for runs of blanks
	Decimal   rune     // '.' or ','
	Ragged    bool     // many rows may have only one cell
}

// Row is a row that is not blank. Its cells are trimmed.
type Row struct {
	Line    int
	Cells   []string
	Comment string // the whole line, if it starts with # or %; it may still be data
}

// Cell returns a cell, or "" if the row has no such column.
func (r Row) Cell(column int) string {
	if column < 0 || column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// Width returns the number of cells up to the last that is not empty.
func (r Row) Width() int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

// Filled returns the number of cells that are not empty.
func (r Row) Filled() int {
	filled := 0
	for _, cell := range r.Cells {
		if cell != "" {
			filled++
		}
	}
	return filled
}

// source yields rows, and then the zero Row at the end or after its file's failure.
type source interface {
	next() Row
}

// Table is a table being read.
type Table struct {
	*input.Log
	Header    []string // nil until TakeHeader
	Questions []string // the text under each heading, after SkipQuestions, or nil
	Rows      []Row    // a sample, which All will yield first
	Whole     bool     // Rows holds every row
	Separator byte     // 0 unless the table is text
	Codebook  Codebook // nil unless it is Stata's

	source source

	revise  func(Row) (Row, bool) // see Revise
	decimal rune
}

// Open starts to read the table in f.
func Open(f *input.File, opts Options) (*Table, error) {
	t := &Table{Log: &f.Log, decimal: opts.Decimal}
	opts.Known = list.Map(opts.Known, Fold)
	if f.Failed() {
		return nil, f.Failure()
	}
	switch f.Kind {
	case input.Excel:
		t.source = openExcel(f, opts.Known)
	case input.Parquet:
		t.source = openParquet(f)
	case input.Stata:
		rows := openStata(f)
		t.source, t.Codebook = rows, rows.codebook()
	case input.MATLAB, input.NumPy:
		f.Fail(0, message.New("not-a-table", "holds matrices, not a table with headings").Try("save the table as CSV"))
	case input.Text:
		text := openText(f, opts)
		t.source, t.Separator = text, text.separator
	}
	t.sample(sampleRows)
	return t, f.Failure()
}

// Detached returns a table with no rows, for reading cells that were gathered elsewhere.
func Detached(name string, decimal rune) *Table {
	return &Table{Log: &input.Log{Name: name}, Whole: true, decimal: decimal}
}

// View returns the table with rows and notes of its own, to try a layout on. Beyond the
// sample, it shares its source with t.
func (t *Table) View() *Table {
	view := *t
	view.Log, view.Rows = &input.Log{Name: t.Name}, slices.Clone(t.Rows)
	return &view
}

// Hold makes the sample about so many rows long, or the whole table. No row may have been read.
func (t *Table) Hold(rows int) {
	for !t.Whole && len(t.Rows) < rows && !t.Failed() {
		if cap(t.Rows)-len(t.Rows) < sampleRows { // append would grow by only a quarter, and so copy often
			t.Rows = slices.Grow(t.Rows, len(t.Rows))
		}
		t.sample(sampleRows)
	}
}

// sample adds so many rows to Rows, comments aside, or fewer if they are long.
func (t *Table) sample(most int) {
	for size, plain := 0, 0; plain < most && (size < sampleBytes || len(t.Rows) < 3) && !t.Failed(); {
		row := t.source.next()
		if t.Whole = row.Cells == nil; t.Whole {
			return
		}
		if t.Rows = append(t.Rows, row); row.Comment == "" {
			plain++
		}
		for _, cell := range row.Cells {
			size += len(cell) + 4
		}
	}
}

// All yields the sample and then the rest, until the file fails. With each row it says whether
// the sample is done, so that what follows comes straight from the file.
func (t *Table) All(yield func(row Row, streaming bool) bool) {
	for i, row := range t.Rows {
		if t.Failed() || !yield(row, !t.Whole && i == len(t.Rows)-1) {
			return
		}
	}
	for !t.Whole && !t.Failed() {
		row, keep := t.source.next(), true
		if row.Cells != nil && t.revise != nil {
			row, keep = t.revise(row)
		}
		if row.Cells == nil || keep && !yield(row, true) {
			return
		}
	}
}

// Revise passes every row through a function, which may change it or drop it: those in Rows
// at once, and the rest as they come.
func (t *Table) Revise(revise func(Row) (_ Row, keep bool)) {
	kept := t.Rows[:0]
	for _, row := range t.Rows {
		if row, keep := revise(row); keep {
			kept = append(kept, row)
		}
	}
	t.Rows, t.revise = kept, revise
}

// Pick returns the cells of some columns.
func (r Row) Pick(columns []int) []string {
	cells := make([]string, len(columns))
	for i, column := range columns {
		cells[i] = r.Cell(column)
	}
	return cells
}
