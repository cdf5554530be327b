package graphio

import (
	"bytes"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"
)

// workbook takes sheets' names and comma-separated contents in turn. Numbers are stored
// as numbers, and displayed rounded.
func workbook(sheets ...string) string {
	book := excelize.NewFile()
	defer book.Close()
	rounded := must(book.NewStyle(&excelize.Style{NumFmt: 3}))
	for i := 0; i < len(sheets); i += 2 {
		must(book.NewSheet(sheets[i]))
		for y, line := range strings.Split(sheets[i+1], "\n") {
			for x, text := range strings.Split(line, ",") {
				cell := must(excelize.CoordinatesToCellName(x+1, y+1))
				if number, err := strconv.ParseFloat(text, 64); err == nil {
					must(0, book.SetCellFloat(sheets[i], cell, number, -1, 64))
					must(0, book.SetCellStyle(sheets[i], cell, cell, rounded))
				} else if text != "" {
					must(0, book.SetCellStr(sheets[i], cell, text))
				}
			}
		}
	}
	return must(book.WriteToBuffer()).String()
}

func parquetOf[Row any](rows ...Row) string {
	var out bytes.Buffer
	must(0, parquet.Write(&out, rows))
	return out.String()
}

func parquetFile() string {
	type row struct {
		Weight *float32 `parquet:"weight,optional"`
		Tags   []string `parquet:"tags,list"`
		Source uint64   `parquet:"source"`
		Target float64  `parquet:"target"`
	}
	return parquetOf(row{new(float32(0.1)), []string{"x", "y"}, 1<<64 - 1, 1e6}, row{nil, nil, 7, 1e6})
}

func TestSheets(t *testing.T) {
	type priced struct {
		A, B   string
		Weight int64 `parquet:"weight,decimal(2:10)"`
	}
	for _, f := range []fixture{
		{name: "stored values", text: workbook("S", "Ties in May\n\n,From,To,Weight\n,1000,2000,0.125\n\n,2000,Bo,3"),
			want: "1000-2000=0.125 2000-Bo=3", warns: warns("title")},
		{name: "no header", text: workbook("S", "\n,a,b,2\n,b,c,3"), want: "a-b=2 b-c=3"},
		{name: "row number", text: workbook("S", "from,to\n\n\na"), fails: "4: the row has no target"},
		{name: "rounded ids", text: workbook("S", "from,to\n1450320000000000123,5"), fails: "2: id"},
		{name: "matrix", text: workbook("S", ",a,b,c\na,,1\nb,1\nc"), want: "a-b c"},
		{name: "survey", text: workbook("S", "Name,First,Second\na,b,c\nb\nc,,a"), opts: survey, want: "a>b a>c c>a"},
		{name: "packed", text: gzipped(workbook("S", "from,to\na,b")), want: "a-b"},
		{name: "empty", text: workbook(), fails: "no visible sheet"},
		{name: "wrong format", text: workbook("S", "a,b"), opts: Options{Format: "gml"}, fails: "is xlsx, not gml"},
		{name: "Parquet", text: parquetFile(), want: "7-1000000=1 1000000-18446744073709551615=0.1", warns: warns("gave weight 1")},
		{name: "decimals", text: parquetOf(priced{"a", "b", 125}), want: "a-b=1.25", warns: warns("assumed")},
	} {
		t.Run(f.name, f.check)
	}
}
