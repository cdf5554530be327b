package table

import (
	"io"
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

func openExcel(f *input.File, known []string) (_ source, release func(), err error) {
	defer f.Recover(&err)
	book, err := excelize.OpenReader(f.Data)
	if err != nil {
		return nil, nil, f.Damaged(err)
	}
	var name string
	repeats, err := readRepeats(f, book)
	if err == nil {
		name, err = chooseSheet(f, book, known, repeats)
	}
	if err == nil {
		err = checkCalculated(f, book, name)
	}
	var s *sheet
	if err == nil {
		s, err = openSheet(f, book, name)
	}
	if err != nil {
		book.Close()
		return nil, nil, err
	}
	s.repeats = slices.DeleteFunc(repeats, func(r repeat) bool { return r.parent != name })
	f.Parts, f.Chosen = book.GetSheetList(), name
	release = func() { s.rows.Close(); s.dates.close(); book.Close() }
	if s.dates, err = openDates(book, name); err != nil {
		release()
		return nil, nil, f.Damaged(err)
	}
	return s, release, nil
}

// checkCalculated refuses a sheet in which a formula would pass for a blank cell.
func checkCalculated(f *input.File, book *excelize.File, name string) error {
	for _, cell := range f.Uncalculated {
		formula, err := book.GetCellFormula(name, cell)
		if value, _ := book.GetCellValue(name, cell); err != nil || formula != "" && value == "" {
			return f.Refuse(0, message.New("uncalculated-formulas", "has formulas that were never calculated, as in cell %s", input.Quote(cell)).
				Try("open it in a spreadsheet, and save it"))
		}
	}
	return nil
}

func openSheet(f *input.File, book *excelize.File, name string) (*sheet, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, f.Damaged(err)
	}
	return &sheet{file: f, rows: rows}, nil
}

// chooseSheet returns the sheet that the user named or else, of the visible sheets that
// hold anything, the one with the most known column names. It asks if there is a draw.
func chooseSheet(f *input.File, book *excelize.File, known []string, repeats []repeat) (string, error) {
	names := book.GetSheetList()
	if f.Part != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, f.Part) })
		if i < 0 {
			return "", f.Refuse(0, message.New("no-such-sheet", "has no sheet %s", input.Quote(f.Part)).
				Try("name one of its sheets: %s", input.List(names)))
		}
		return names[i], nil
	}
	var filled, best []string
	bestScore := 1
	for _, name := range names {
		joined := slices.ContainsFunc(repeats, func(r repeat) bool { return r.name == name && slices.Contains(names, r.parent) })
		if visible, _ := book.GetSheetVisible(name); !visible && len(names) > 1 || joined {
			continue
		}
		score, err := scoreSheet(f, book, name, known)
		if err != nil {
			return "", err
		}
		if score > 0 {
			filled = append(filled, name)
		}
		if score > bestScore {
			best, bestScore = nil, score
		}
		if score == bestScore {
			best = append(best, name)
		}
	}
	if best == nil {
		return "", f.Refuse(0, message.New("empty-workbook", "has no visible sheet with anything in it").
			Try("check that this is the right workbook"))
	}
	if len(best) > 1 {
		return "", f.AskPart("sheets", slices.Concat(best, slices.DeleteFunc(filled, func(name string) bool { return slices.Contains(best, name) })), nil)
	}
	if len(filled) > 1 {
		f.Note(message.New("chose-sheet", "read sheet %s, and not %s (put :SHEET after the file's name for another)", input.Quote(best[0]), sheetNames(slices.DeleteFunc(filled, func(name string) bool { return name == best[0] }))))
	}
	return best[0], nil
}

type sheetNames []string

func (s sheetNames) String() string { return input.List(s) }

// OtherSheets returns the sheets that were passed over, if the notes say that one was chosen unasked.
func OtherSheets(notes []*message.Message) []string {
	for _, note := range notes {
		if note.Code == "chose-sheet" {
			return note.Args[1].(sheetNames)
		}
	}
	return nil
}

// scoreSheet gives 0 to an empty sheet, 1 to notes, 2 to a table, and more for known names.
func scoreSheet(f *input.File, book *excelize.File, name string, known []string) (int, error) {
	s, err := openSheet(f, book, name)
	if err != nil {
		return 0, err
	}
	defer s.rows.Close()
	rows, _, err := sample(s, MaxTitleRows)
	score := 0
	for _, row := range rows {
		score = max(score, min(row.Filled(), 2)+matches(row, known)*min(row.Filled()-1, 1))
	}
	return score, err
}

func (s *sheet) next() (_ Row, err error) {
	defer s.file.Recover(&err)
	for s.rows.Next() {
		if s.line++; s.line > excelize.TotalRows {
			return Row{}, s.file.Refuse(0, message.New("too-many-rows", "has more than Excel's limit of %d rows", excelize.TotalRows).
				Try("save the workbook again"))
		}
		if err := s.file.Interrupted(); err != nil {
			return Row{}, err
		}
		cells, err := s.rows.Columns(excelize.Options{RawCellValue: true})
		if err == nil && s.dates != nil {
			err = s.dates.spell(cells)
		}
		if err != nil {
			return Row{}, s.file.Damaged(err)
		}
		for i, cell := range cells {
			cells[i] = trim(cell)
		}
		if row := (Row{Line: s.line, Cells: cells}); row.Width() > 0 {
			if len(s.repeats) > 0 {
				row.Cells = s.withRepeats(cells)
			}
			return row, nil
		}
	}
	if err := s.rows.Error(); err != nil {
		return Row{}, s.file.Damaged(err)
	}
	return Row{}, io.EOF
}
