package table

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/internal/read/input"
)

// dates finds the cells that a worksheet stores as numbers but displays as dates. Excel
// makes a date of a weight such as 1.5 or an id such as MARCH1, and its serial number
// must not pass for what was typed. excelize streams no styles, so a second pass over the
// rows, as displayed, keeps step with the first.
type dates struct {
	displayed *excelize.Rows
	from1904  bool
}

// openDates returns nil if no style of the workbook displays a date.
func openDates(f *input.File, book *excelize.File, sheet string) *dates {
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return nil
	}
	const general, dateAndTime = 0, 22
	found := false
	custom := map[int]string{}
	if defined := book.Styles.NumFmts; defined != nil {
		for _, format := range defined.NumFmt {
			custom[format.NumFmtID] = format.FormatCode
		}
		defined.NumFmt = nil
	}
	for i, style := range book.Styles.CellXfs.Xf { // from here on, only a date is displayed with a colon
		format := general
		if style.NumFmtID != nil && showsDate(*style.NumFmtID, custom) {
			format, found = dateAndTime, true
		}
		book.Styles.CellXfs.Xf[i].NumFmtID = &format
	}
	properties, err := book.GetWorkbookProps()
	if !found || f.Damaged(err) {
		return nil
	}
	return &dates{rowsOf(f, book, sheet), properties.Date1904 != nil && *properties.Date1904}
}

var (
	// literals matches the parts of a number format that are not codes: "text", [Red], \x and _x.
	literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|general|standard|am/pm|a/p`)
	// clock matches hours, minutes and seconds, so that any other m is a month.
	clock   = regexp.MustCompile(`h+([^a-z]*m+)?|(m+[^a-z]*)?s+(\.0+)?`)
	elapsed = strings.NewReplacer("[h]", "h", "[hh]", "h", "[m]", "s", "[mm]", "s", "[s]", "s", "[ss]", "s")
)

// showsDate takes a number format's id, and the codes of those that the workbook defines.
// A time alone is no date: it may be a duration, and so a weight.
func showsDate(format int, custom map[int]string) bool {
	if code, defined := custom[format]; defined {
		codes := clock.ReplaceAllString(literals.ReplaceAllString(elapsed.Replace(strings.ToLower(code)), ""), "")
		return !strings.ContainsAny(codes, "#0?") && strings.ContainsAny(codes, "dmyeb") // e and b are years of other eras
	}
	// ECMA-376, part 1, 18.8.30: the built-in dates, then those of East Asia and of Thailand.
	return slices.ContainsFunc([][2]int{{14, 17}, {22, 22}, {27, 31}, {34, 36}, {50, 58}, {71, 74}, {77, 77}, {81, 81}},
		func(span [2]int) bool { return format >= span[0] && format <= span[1] })
}

// spell rewrites the dates among the next row's stored values as 2024-03-01.
func (d *dates) spell(cells []string) error {
	d.displayed.Next()
	shown, err := d.displayed.Columns()
	for i := range min(len(cells), len(shown)) {
		serial, isNumber := ParseFloat(cells[i])
		if !isNumber || !strings.Contains(shown[i], ":") {
			continue
		}
		if date, err := excelize.ExcelDateToTime(serial, d.from1904); err == nil {
			cells[i] = dateText(date.Round(time.Second))
		}
	}
	return err
}
