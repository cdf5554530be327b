package graphio

import (
	"archive/zip"
	"bytes"
	"io"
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

// edited is a workbook of two weighted ties, after a change to its sheet S.
func edited(change func(*excelize.File) error) string {
	book := must(excelize.OpenReader(strings.NewReader(workbook("S", "from,to,weight\na,b,2\n\nb,c,3"))))
	defer book.Close()
	must(0, change(book))
	return must(book.WriteToBuffer()).String()
}

// displayed puts 1 March 2024, as a serial number, in a cell with the given style.
func displayed(cell string, style excelize.Style) string {
	return edited(func(book *excelize.File) error {
		must(0, book.SetCellInt("S", cell, 45352))
		return book.SetCellStyle("S", cell, cell, must(book.NewStyle(&style)))
	})
}

// tampered is a workbook whose archive is sound, after a replacement in its sheet's XML.
func tampered(old, replacement string) string {
	whole := workbook("S", "from,to\na,b\nb,c")
	var members []string
	for _, member := range must(zip.NewReader(strings.NewReader(whole), int64(len(whole)))).File {
		content := string(must(io.ReadAll(must(member.Open()))))
		members = append(members, member.Name, strings.Replace(content, old, replacement, 1))
	}
	return zipped(members...)
}

func parquetOf[Row any](rows ...Row) string {
	var out bytes.Buffer
	must(0, parquet.Write(&out, rows))
	return out.String()
}

// indexed is a table as pandas stores it, with its last column as a named index.
func indexed(rows ...[3]string) string {
	type row struct{ A, B, Ref string }
	var table []row
	for _, cells := range rows {
		table = append(table, row{cells[0], cells[1], cells[2]})
	}
	var out bytes.Buffer
	must(0, parquet.Write(&out, table, parquet.KeyValueMetadata("pandas", `{"index_columns": ["Ref"]}`)))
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
	type dated struct {
		From, To string
		Weight   int32 `parquet:"weight,date"`
	}
	type stamped struct {
		From, To string
		Weight   int64 `parquet:"weight,timestamp(millisecond)"`
	}
	type stacked struct {
		Weight float64 `parquet:"weight"`
		First  string  `parquet:"__index_level_0__"`
		Second string  `parquet:"__index_level_1__"`
	}
	type answer struct {
		Name    string
		Friends []string `parquet:"friends,list"`
	}
	for _, f := range []fixture{
		{name: "lists", text: parquetOf(answer{"a", []string{"b", "c"}}, answer{"b", nil}, answer{"c", []string{"a"}}), opts: survey, want: "a>b a>c c>a",
			warns: warns("every name blank")},
		{name: "stored values", text: workbook("S", "Ties in May\n\n,From,To,Weight\n,1000,2000,0.125\n\n,2000,Bo,3"),
			want: "1000-2000=0.125 2000-Bo=3", warns: warns("title")},
		{name: "no header", text: workbook("S", "\n,a,b,2\n,b,c,3"), want: "a-b=2 b-c=3"},
		{name: "row number", text: workbook("S", "from,to\n\n\na"), fails: "4: the row has no target"},
		{name: "rounded ids", text: workbook("S", "from,to\n1450320000000000123,5"), fails: "2: id"},
		{name: "matrix", text: workbook("S", ",a,b,c\na,,1\nb,1\nc"), want: "a-b c"},
		{name: "a repeated group", text: workbook("Main", "hhid,age,_index\n101,30,1\n102,40,2\n103,50,3", "advisers",
			"adviser_id,_index,_parent_table_name,_parent_index\n102,1,Main,1\n103,2,Main,1\n101,3,Main,3\n102,4,Main,3"),
			want: "101>102 101>103 103>101 103>102", warns: warns(`"age" as describing`, "every name blank")},
		{name: "survey", text: workbook("S", "Name,First,Second\na,b,c\nb\nc,,a"), opts: survey, want: "a>b a>c c>a", warns: warns("every name blank")},
		{name: "weight turned date", text: displayed("C4", excelize.Style{NumFmt: 16}), fails: `4: weight "2024-03-01" is not a number`},
		{name: "id turned date", text: displayed("A2", excelize.Style{CustomNumFmt: new(`dd\.mmm`)}), want: "2024-03-01-b=2 b-c=3"},
		{name: "East Asian date", text: displayed("C4", excelize.Style{NumFmt: 31}), fails: `weight "2024-03-01" is not`},
		{name: "era and month", text: displayed("C4", excelize.Style{CustomNumFmt: new(`[$-411]ggge"年"m"月"`)}), fails: `weight "2024-03-01" is not`},
		{name: "milliseconds", text: displayed("C4", excelize.Style{CustomNumFmt: new(`yyyy-mm-dd hh:mm:ss.000`)}), fails: `weight "2024-03-01" is not`},
		{name: "duration", text: displayed("C4", excelize.Style{CustomNumFmt: new(`[h]:mm`)}), want: "a-b=2 b-c=45352"},
		{name: "Parquet date", text: parquetOf(dated{"a", "b", 19783}), fails: `weight "2024-03-01" is not`},
		{name: "Parquet timestamp", text: parquetOf(stamped{"a", "b", 1709251201500}), fails: `weight "2024-03-01 00:00:01.5" is not`},
		{name: "pandas' index levels", text: parquetOf(stacked{2, "a", "b"}, stacked{3, "b", "c"}), opts: Options{Direction: Directed}, want: "a>b=2 b>c=3"},
		{name: "a named index", text: indexed([3]string{"a", "b", "t1"}, [3]string{"b", "c", "t2"}), want: "a-b b-c", warns: warns(`between "A"`)},
		{name: "a named index of sources", text: indexed([3]string{"b", "kin", "a"}, [3]string{"c", "kin", "b"}), want: "a-b b-c", warns: warns(`between "Ref"`)},
		{name: "stacked", text: ",,weight\na,b,2.0\nb,c,3.0\n", want: "a-b=2 b-c=3"},
		{name: "stacked series", text: ",,0\n1,2,2.0\n1,3,0.0\n", want: "1-2=2 3", warns: warns("weight 0")},
		{name: "unit, not date", text: displayed("C4", excelize.Style{CustomNumFmt: new(`[Red]General" days a month"`)}), want: "a-b=2 b-c=45352"},
		{name: "formula without a value", text: edited(func(book *excelize.File) error { return book.SetCellFormula("S", "D2", "1/4") }),
			fails: "never calculated"},
		{name: "formula with a value", text: tampered("</row>", `<c><f>1</f><v>1</v></c><c t="str"><f>""</f><v/></c></row>`), want: "a-b b-c"},
		{name: "malformed sheet", text: tampered(`<row r="3"`, `<<row r="3"`), fails: "damaged"},
		{name: "deep sheet", text: tampered("<sheetData>", "<sheetData>"+strings.Repeat("<a>", 2000)), fails: "limit of 1000 levels"},
		{name: "wide row", text: tampered("</row>", strings.Repeat("<c/>", 20000)+"</row>"), fails: "limit of 16384 cells"},
		{name: "packed", text: gzipped(workbook("S", "from,to\na,b")), want: "a-b"},
		{name: "empty", text: workbook(), fails: "no visible sheet"},
		{name: "wrong format", text: workbook("S", "a,b"), opts: Options{Format: "gml"}, fails: "is xlsx, not gml"},
		{name: "Parquet", text: parquetFile(), want: "7-1000000=1 1000000-18446744073709551615=0.1", warns: warns("gave weight 1")},
		{name: "decimals", text: parquetOf(priced{"a", "b", 125}), want: "a-b=1.25", warns: warns("between")},
	} {
		t.Run(f.name, f.check)
	}
}
