// Package table reads tables of edges or of nodes: delimited text as people and
// spreadsheets save it, Excel workbooks, Parquet and Stata files.
//
// Open gives a stream of rows and a sample from which to judge them. Load also finds
// the header, and keeps every row.
package table

import (
	"context"
	"errors"
	"io"
	"slices"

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
	Encoding  string   // for Load, as in input.Options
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

// source yields rows, then io.EOF.
type source interface {
	next() (Row, error)
}

// Table is a table being read.
type Table struct {
	*input.Log
	Header    []string // nil until TakeHeader
	Questions []string // the text under each heading, after SkipQuestions, or nil
	Rows      []Row    // after Open, a sample that Next will yield first; after Load, all
	Whole     bool     // Rows holds every row
	Separator byte     // 0 unless the table is text
	Codebook  Codebook // nil unless it is Stata's

	source  source
	served  int
	revise  func(Row) (Row, bool) // see Revise
	decimal rune
	close   func()
}

// Open starts to read the table in f. The caller closes both.
func Open(f *input.File, opts Options) (*Table, error) {
	t := &Table{Log: &f.Log, decimal: opts.Decimal, close: func() {}}
	opts.Known = foldAll(opts.Known)
	var err error
	switch f.Kind {
	case input.Excel:
		t.source, t.close, err = openExcel(f, opts.Known)
	case input.Parquet:
		var rows *parquetRows
		if rows, t.close, err = openParquet(f); err == nil {
			t.source = rows
		}
	case input.Stata:
		var rows *stataRows
		if rows, err = openStata(f); err == nil {
			t.source, t.Codebook = rows, rows.codebook()
		}
	case input.MATLAB, input.NumPy:
		err = f.Refuse(0, message.New("not-a-table", "holds matrices, not a table with headings").Try("save the table as CSV"))
	case input.Text:
		var text *scanner
		if text, err = openText(f, opts); err == nil {
			t.source, t.Separator = text, text.separator
		}
	}
	if err != nil {
		return nil, err
	}
	if t.Rows, t.Whole, err = sample(t.source, sampleRows); err != nil {
		t.Close()
		return nil, err
	}
	return t, nil
}

// Detached returns a table with no rows, for reading cells that were gathered elsewhere.
func Detached(name string, decimal rune) *Table {
	return &Table{Log: &input.Log{Name: name}, Whole: true, decimal: decimal, close: func() {}}
}

// View returns the table with rows and notes of its own, to try a layout on. Beyond the
// sample, it shares its source with t.
func (t *Table) View() *Table {
	view := *t
	view.Log, view.Rows = &input.Log{Name: t.Name}, slices.Clone(t.Rows)
	return &view
}

// Hold makes the sample about so many rows long, or the whole table. No row may have been read.
func (t *Table) Hold(rows int) error {
	for !t.Whole && len(t.Rows) < rows {
		more, whole, err := sample(t.source, sampleRows)
		if err != nil {
			return err
		}
		t.Rows, t.Whole = append(t.Rows, more...), whole
	}
	return nil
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

// Close releases what Open took.
func (t *Table) Close() { t.close() }

func sample(s source, most int) (rows []Row, whole bool, err error) {
	for size, plain := 0, 0; plain < most && (size < sampleBytes || len(rows) < 3); {
		row, err := s.next()
		if errors.Is(err, io.EOF) {
			return rows, true, nil
		} else if err != nil {
			return rows, false, err
		}
		rows = append(rows, row)
		if row.Comment == "" {
			plain++
		}
		for _, cell := range row.Cells {
			size += len(cell) + 4
		}
	}
	return rows, false, nil
}

// Next returns the next row, or io.EOF.
func (t *Table) Next() (Row, error) {
	if t.served < len(t.Rows) {
		t.served++
		return t.Rows[t.served-1], nil
	}
	if t.Whole {
		return Row{}, io.EOF
	}
	for {
		row, err := t.source.next()
		keep := true
		if err == nil && t.revise != nil {
			row, keep = t.revise(row)
		}
		if keep {
			return row, err
		}
	}
}

// Each calls visit on each remaining row, until one fails.
func (t *Table) Each(visit func(Row) error) error {
	for {
		row, err := t.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(row)
		}
		if err != nil {
			return err
		}
	}
}

// Streaming reports whether Next has passed the sample, and so reads straight from the file.
func (t *Table) Streaming() bool { return !t.Whole && t.served == len(t.Rows) }

// Load reads a whole table that has a header. The path is as for input.Open.
func Load(ctx context.Context, path string, opts Options) (*Table, error) {
	f, err := input.Open(ctx, path, input.Options{Encoding: opts.Encoding})
	if err != nil {
		return nil, err
	}
	defer f.Close()
	t, err := Open(f, opts)
	if err != nil {
		return nil, err
	}
	defer t.Close()
	if len(t.Rows) == 0 {
		return nil, t.Refuse(0, message.New("empty-file", "is empty").
			Try("check that this is the right file, and that it was saved in full"))
	}
	header := t.QualtricsHeader()
	if header < 0 {
		header = t.likeliestHeader(foldAll(opts.Known))
	}
	t.TakeHeader(header)
	t.SkipQuestions()
	if err := t.ReadAll(t.CheckWidth); err != nil {
		return nil, err
	}
	return t, nil
}

// ReadAll puts every row in Rows, but for repeats of the header. Each must pass check.
func (t *Table) ReadAll(check func(Row) error) error {
	var rows []Row
	err := t.Each(func(row Row) error {
		if !t.RepeatsHeading(row) {
			rows = append(rows, row)
		}
		return check(row)
	})
	t.Rows, t.Whole, t.served = slices.Clip(rows), true, 0
	return err
}
