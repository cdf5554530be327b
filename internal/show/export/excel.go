package export

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
)

// excelRows is how many nodes fit on one of Excel's sheets, under the headings.
const excelRows = excelize.TotalRows - 1

// workbook is an Excel file in the making. It keeps its first error.
type workbook struct {
	*excelize.File
	err error
}

// writeWorkbook writes the sheets that fill adds, of which it must name the first.
func writeWorkbook(w io.Writer, first string, fill func(*workbook)) error {
	b := &workbook{File: excelize.NewFile().SetZipWriter(newUnderscoreRestorer)}
	b.check(b.SetSheetName("Sheet1", first))
	if fill(b); b.err == nil {
		b.err = b.Write(w)
	}
	return errors.Join(b.err, b.Close())
}

func (b *workbook) check(errs ...error) { b.err = cmp.Or(b.err, cmp.Or(errs...)) }

func (b *workbook) newStyle(style excelize.Style) int {
	id, err := b.NewStyle(&style)
	b.check(err)
	return id
}

// writeExcel writes the nodes on as many sheets as they need, and then a summary.
func writeExcel(ctx context.Context, w io.Writer, a digest.Answer, more []graphio.Column, sheetRows int) error {
	return writeWorkbook(w, "nodes", func(b *workbook) {
		var figures []fact
		if !a.InWords { // the sentences have the same figures
			figures = summary(a.Plan)
		}
		columns, n := Columns(a, more...), len(a.Plan.After)
		for from := 0; from < n; from += sheetRows {
			name, to := "nodes", min(n, from+sheetRows)
			if from > 0 {
				name = fmt.Sprintf("nodes %d", 1+from/sheetRows)
			}
			b.addTable(ctx, name, columns, from, to)
			if !a.InWords || n > sheetRows {
				figures = append(figures, fact{"sheet", fmt.Sprintf("%q holds nodes %d to %d of %d", name, from+1, to, n)})
			}
		}
		b.addRows("summary", summarySheet(a, figures))
	})
}

// addTable adds a sheet with some rows of the columns, under headings that stay in view.
func (b *workbook) addTable(ctx context.Context, name string, columns []graphio.Column, from, to int) {
	_, err := b.NewSheet(name)
	b.check(err, fitToPage(b.File, name))
	sheet, err := b.NewStreamWriter(name)
	if b.check(err); b.err != nil {
		return
	}
	bold := b.newStyle(excelize.Style{Font: &excelize.Font{Bold: true}})
	wrapped := b.newStyle(excelize.Style{Alignment: &excelize.Alignment{WrapText: true}})
	b.check(
		setWidths(sheet, columns, wrapped),
		sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		sheet.SetRow("A1", list.Map(columns, func(c graphio.Column) any { return excelize.Cell{StyleID: bold, Value: excelText(c.Name)} })),
	)
	row := make([]any, len(columns))
	for v := from; v < to && b.err == nil; v++ {
		for i, column := range columns {
			row[i] = b.spell(cell(column, v))
		}
		b.check(ctx.Err(), sheet.SetRow(fmt.Sprint("A", v-from+2), row, heightOf(row)))
	}
	b.check(sheet.Flush())
}

// addRows adds a sheet of sentences and small tables.
func (b *workbook) addRows(name string, rows sheet) {
	_, err := b.NewSheet(name)
	b.check(err)
	for i, row := range rows[:min(len(rows), excelize.TotalRows)] {
		for j, value := range row {
			if text, ok := value.(string); ok {
				row[j] = excelText(text)
			}
		}
		b.check(b.SetSheetRow(name, fmt.Sprint("A", i+1), &row))
	}
	b.check(b.SetColWidth(name, "A", "B", 24))
}

// widestColumn is in characters. A longer text is wrapped.
const widestColumn = 70

// heightOf makes room for a row's wrapped texts, as not every spreadsheet does that by itself.
func heightOf(row []any) (options excelize.RowOpts) {
	const lineHeight = 15
	for _, value := range row {
		if text, _ := value.(string); utf8.RuneCountInString(text) > widestColumn {
			lines := 1 + utf8.RuneCountInString(text)/widestColumn
			options.Height = max(options.Height, min(excelize.MaxRowHeight, float64(lineHeight*lines)))
		}
	}
	return options
}

// fitToPage has a sheet print one page wide, with its headings on every page.
func fitToPage(file *excelize.File, name string) error {
	return errors.Join(
		file.SetSheetProps(name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		file.SetPageLayout(name, &excelize.PageLayoutOptions{Orientation: new("landscape"), FitToWidth: new(1), FitToHeight: new(0)}),
		file.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + name + "'!$1:$1", Scope: name}),
	)
}

// setWidths fits each column to its heading and its first texts, and wraps long ones.
func setWidths(sheet *excelize.StreamWriter, columns []graphio.Column, wrapped int) (err error) {
	const least, sampled = 10, 200
	for i, column := range slices.Backward(columns) { // each goes in front of the others in the file
		texts, _ := column.Values.([]string)
		width := utf8.RuneCountInString(column.Name)
		for _, text := range texts[:min(len(texts), sampled)] {
			width = max(width, utf8.RuneCountInString(text))
		}
		err = cmp.Or(err, sheet.SetColWidth(i+1, i+1, float64(min(widestColumn, max(least, width+2)))))
		if width > widestColumn {
			err = cmp.Or(err, sheet.SetColStyle(i+1, i+1, wrapped))
		}
	}
	return err
}

// spell refuses text that would not come back as it is, since two ids could then merge.
func (b *workbook) spell(value any) any {
	text, ok := value.(string)
	if !ok {
		return value
	}
	spelt := excelText(text)
	switch {
	case tooLongForExcel(spelt):
		b.check(message.New("unwritable-text", "Excel cannot hold the text that begins %.30q: it has over %s characters",
			text, wording.Int(excelize.TotalCellChars)).Try("write .csv or .json instead"))
	case !utf8.ValidString(text):
		b.check(message.New("unwritable-text", "Excel cannot hold the text %q, which is not UTF-8", text).Try("write .csv instead"))
	}
	return spelt
}

func tooLongForExcel(text string) bool {
	return len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars
}
