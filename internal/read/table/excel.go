package table

import (
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// sheet streams the rows of a worksheet, with values as stored rather than as displayed.
type sheet struct {
	file  *input.File
	rows  *excelize.Rows
	dates *dates // nil if the workbook has none
	line  int

	repeats []repeat // that belong to its rows
	header  []string // its own, once there are such
}

// openExcel returns nil if the file fails.
func openExcel(f *input.File, known []string) *sheet {
	defer f.Recover()
	book, err := excelize.OpenReader(f.Data)
	if f.Damaged(err) {
		return nil
	}
	f.CloseWith(book)
	repeats := readRepeats(f, book)
	name := chooseSheet(f, book, known, repeats)
	if f.Failed() {
		return nil
	}
	for _, cell := range f.Uncalculated { // which would pass for a blank
		formula, err := book.GetCellFormula(name, cell)
		if value, _ := book.GetCellValue(name, cell); err != nil || formula != "" && value == "" {
			f.Fail(0, message.New("uncalculated-formulas", "has formulas that were never calculated, as in cell %s", input.Quote(cell)).
				Try("open it in a spreadsheet, and save it"))
		}
	}
	f.Parts = book.GetSheetList()
	repeats = slices.DeleteFunc(repeats, func(r repeat) bool { return r.parent != name })
	return &sheet{file: f, rows: rowsOf(f, book, name), dates: openDates(f, book, name), repeats: repeats}
}

func rowsOf(f *input.File, book *excelize.File, name string) *excelize.Rows {
	rows, err := book.Rows(name)
	if !f.Damaged(err) {
		f.CloseWith(rows)
	}
	return rows
}

// topOf returns a sheet as a table with a sample of so many rows.
func topOf(f *input.File, book *excelize.File, name string, rows int) *Table {
	t := &Table{Log: &f.Log, source: &sheet{file: f, rows: rowsOf(f, book, name)}}
	t.sample(rows)
	return t
}

// chooseSheet returns the sheet that the user named or else, of the visible sheets that
// hold anything, the one with the most known column names. It asks if there is a draw.
func chooseSheet(f *input.File, book *excelize.File, known []string, repeats []repeat) string {
	names := book.GetSheetList()
	if f.Part != "" {
		return f.Choose("sheet", "sheets", names, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !strings.EqualFold(name, f.Part) }))
	}
	scores := map[string]int{} // 0 for an empty sheet, 1 for notes, 2 for a table, and more for known names
	for _, name := range names {
		joined := slices.ContainsFunc(repeats, func(r repeat) bool { return r.name == name && slices.Contains(names, r.parent) })
		if visible, _ := book.GetSheetVisible(name); (visible || len(names) == 1) && !joined {
			for _, row := range topOf(f, book, name, MaxTitleRows).Rows {
				scores[name] = max(scores[name], min(row.Filled(), 2)+matches(row, known)*min(row.Filled()-1, 1))
			}
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return scores[name] == 0 })
	slices.SortStableFunc(names, func(a, b string) int { return scores[b] - scores[a] })
	if len(names) == 0 {
		f.Fail(0, message.New("empty-workbook", "has no visible sheet with anything in it").Try("check that this is the right workbook"))
	}
	return f.Choose("sheet", "sheets", names, slices.DeleteFunc(slices.Clone(names), func(name string) bool { return scores[name] < scores[names[0]] }))
}

func (s *sheet) next() Row {
	defer s.file.Recover()
	for !s.file.Interrupted() && s.rows.Next() {
		if s.line++; s.line > excelize.TotalRows {
			s.file.Fail(0, message.New("too-many-rows", "has more than Excel's limit of %d rows", excelize.TotalRows).Try("save the workbook again"))
		}
		cells, err := s.rows.Columns(excelize.Options{RawCellValue: true})
		if !s.file.Damaged(err) && s.dates != nil {
			s.file.Damaged(s.dates.spell(cells))
		}
		for i, cell := range cells {
			cells[i] = trim(cell)
		}
		if row := (Row{Line: s.line, Cells: cells}); row.Width() > 0 {
			if len(s.repeats) > 0 {
				row.Cells = s.withRepeats(cells)
			}
			return row
		}
	}
	s.file.Damaged(s.rows.Error())
	return Row{}
}
