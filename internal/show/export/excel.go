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
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
)

// excelRows is how many nodes fit on one of Excel's sheets, under the headings.
const excelRows = excelize.TotalRows - 1

// workbook writes the nodes on as many sheets as they need, and then a summary.
type workbook struct{ sheetRows int }

func (b workbook) write(ctx context.Context, w io.Writer, a digest.Answer, more []graphio.Column) (err error) {
	file := excelize.NewFile().SetZipWriter(newUnderscoreRestorer)
	defer func() { err = errors.Join(err, file.Close()) }()
	columns, n := Columns(a, more...), len(a.Plan.After)
	var sheets []fact
	if err := file.SetSheetName("Sheet1", "nodes"); err != nil {
		return err
	}
	for from := 0; from < n; from += b.sheetRows {
		name, to := "nodes", min(n, from+b.sheetRows)
		if from > 0 {
			name = fmt.Sprintf("nodes %d", 1+from/b.sheetRows)
		}
		if err := writeSheet(ctx, file, name, columns, from, to); err != nil {
			return err
		}
		sheets = append(sheets, fact{"sheet", fmt.Sprintf("%q holds nodes %d to %d of %d", name, from+1, to, n)})
	}
	if !a.InWords { // the sentences have the same figures
		sheets = append(summary(a.Plan), sheets...)
	}
	if err := writeSummary(file, a, sheets); err != nil {
		return err
	}
	return file.Write(w)
}

func writeSheet(ctx context.Context, file *excelize.File, name string, columns []graphio.Column, from, to int) error {
	sheet, err := startSheet(file, name, columns)
	row := make([]any, len(columns))
	for v := from; v < to && err == nil; v++ {
		for i, column := range columns {
			if row[i], err = excelCell(cell(column, v)); err != nil {
				return err
			}
		}
		if err = ctx.Err(); err == nil {
			err = sheet.SetRow(fmt.Sprint("A", v-from+2), row, heightOf(row))
		}
	}
	if err != nil {
		return err
	}
	return sheet.Flush()
}

// startSheet makes a sheet whose headings stay in view.
func startSheet(file *excelize.File, name string, columns []graphio.Column) (*excelize.StreamWriter, error) {
	if _, err := file.NewSheet(name); err != nil {
		return nil, err
	}
	bold, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	wrapped, err := file.NewStyle(&excelize.Style{Alignment: &excelize.Alignment{WrapText: true}})
	if err = cmp.Or(err, fitToPage(file, name)); err != nil {
		return nil, err
	}
	sheet, err := file.NewStreamWriter(name)
	if err != nil {
		return nil, err
	}
	headings := make([]any, len(columns))
	for i, column := range columns {
		headings[i] = excelize.Cell{StyleID: bold, Value: excelText(column.Name)}
	}
	return sheet, errors.Join(
		setWidths(sheet, columns, wrapped),
		sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		sheet.SetRow("A1", headings),
	)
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

// excelCell refuses text that would not come back as it is, since two ids could then merge.
func excelCell(value any) (any, error) {
	text, ok := value.(string)
	if !ok {
		return value, nil
	}
	spelt := excelText(text)
	switch {
	case tooLongForExcel(spelt):
		return nil, message.New("unwritable-text", "Excel cannot hold the text that begins %.30q: it has over %s characters",
			text, wording.Int(excelize.TotalCellChars)).Try("write .csv or .json instead")
	case !utf8.ValidString(text):
		return nil, message.New("unwritable-text", "Excel cannot hold the text %q, which is not UTF-8", text).Try("write .csv instead")
	}
	return spelt, nil
}

func tooLongForExcel(text string) bool {
	return len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars
}
