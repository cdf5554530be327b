package table

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"

	"github.com/netsway/netsway/internal/read/input"
)

// parquetRows streams a Parquet file as text. The column names are line 1.
type parquetRows struct {
	file     *input.File
	reader   parquet.RowReader
	names    []string
	leaves   []parquet.LeafColumn
	logical  []string // each one's type
	batch    []parquet.Row
	ready    []parquet.Row
	order    []int // of the columns, with pandas' index first, where it stands in a CSV file
	line     int
	declared int64
}

// openParquet returns nil if the file fails.
func openParquet(f *input.File) *parquetRows {
	defer f.Recover()
	file, err := parquet.OpenFile(f.Data, f.Data.Size(), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if f.Damaged(err) {
		return nil
	}
	p := &parquetRows{file: f, batch: make([]parquet.Row, 256)}
	var unpacked int64
	for _, group := range file.Metadata().RowGroups {
		p.declared += group.NumRows
		unpacked += max(group.TotalByteSize, 8*min(group.NumRows, 1<<40))
	}
	if f.CheckExpansion(f.Data.Size(), unpacked); f.Failed() {
		return nil
	}
	for _, path := range file.Schema().Columns() {
		name := strings.Join(path, ".")
		leaf, _ := file.Schema().Lookup(path...)
		p.names, p.leaves = append(p.names, name), append(p.leaves, leaf)
	}
	p.order = indexFirst(file, p.names)
	for i, name := range p.names {
		if strings.HasPrefix(name, unnamedLevel) {
			p.names[i] = ""
		}
	}
	for _, element := range file.Metadata().Schema[1:] { // Schema has no word for FLOAT16, and this none for an older writer's types
		if column := len(p.logical); element.NumChildren.V == 0 && column < len(p.leaves) {
			p.logical = append(p.logical, cmp.Or(element.LogicalType.String(), p.leaves[column].Node.Type().String()))
		}
	}
	reader := parquet.NewGenericReader[any](file)
	f.CloseWith(reader)
	p.reader = reader
	return p
}

func (p *parquetRows) next() Row {
	defer p.file.Recover()
	if p.line == 0 {
		p.line++
		return Row{Line: 1, Cells: Row{Cells: p.names}.Pick(p.order)}
	}
	for len(p.ready) > 0 || p.readBatch() {
		p.line++
		row := Row{Line: p.line, Cells: make([]string, len(p.names))}
		lists := map[int][]string{}
		for _, value := range p.ready[0] {
			column := value.Column()
			if text := parquetText(value, p.leaves[column].Node.Type(), p.logical[column]); p.leaves[column].MaxRepetitionLevel > 0 {
				lists[column] = append(lists[column], text)
			} else {
				row.Cells[column] = text
			}
		}
		for column, items := range lists {
			row.Cells[column] = strings.Join(items, ";")
		}
		p.ready = p.ready[1:]
		if row.Width() > 0 {
			row.Cells = row.Pick(p.order)
			return row
		}
	}
	return Row{}
}

// readBatch reports whether there are more rows.
func (p *parquetRows) readBatch() bool {
	n, err := p.reader.ReadRows(p.batch)
	if p.ready = p.batch[:n]; !errors.Is(err, io.EOF) {
		p.file.Damaged(err)
	}
	if n == 0 && int64(p.line-1) != p.declared {
		p.file.Damaged(io.ErrUnexpectedEOF)
	}
	return n > 0 && !p.file.Interrupted()
}

const unnamedLevel = "__index_level_"

// indexFirst orders the columns: the levels of pandas' index, which it stores last, then the rest.
func indexFirst(file *parquet.File, names []string) (order []int) {
	var pandas struct {
		Levels []any `json:"index_columns"` // a name, or an object for a range that is not stored
	}
	metadata, _ := file.Lookup("pandas")
	_ = json.Unmarshal([]byte(metadata), &pandas) // without it, unnamed levels are known by their headings
	rank := func(column int) int {
		if level := slices.Index(pandas.Levels, any(names[column])); level >= 0 || strings.HasPrefix(names[column], unnamedLevel) {
			return level
		}
		return len(pandas.Levels)
	}
	for column := range names {
		order = append(order, column)
	}
	slices.SortStableFunc(order, func(a, b int) int { return rank(a) - rank(b) })
	return order
}
