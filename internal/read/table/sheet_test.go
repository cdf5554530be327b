package table_test

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/testkit/readtest"
)

// edited is a workbook of two weighted ties, after a change to its sheet S.
func edited(change func(*excelize.File) error) string {
	book := readtest.Must(excelize.OpenReader(strings.NewReader(readtest.Workbook("S", "from,to,weight\na,b,2\n\nb,c,3"))))
	defer book.Close()
	readtest.Must(0, change(book))
	return readtest.Must(book.WriteToBuffer()).String()
}

// displayed puts 1 March 2024, as a serial number, in a cell with the given style.
func displayed(cell string, style excelize.Style) string {
	return edited(func(book *excelize.File) error {
		readtest.Must(0, book.SetCellInt("S", cell, 45352))
		return book.SetCellStyle("S", cell, cell, readtest.Must(book.NewStyle(&style)))
	})
}

// tampered is a workbook whose archive is sound, after a replacement in its sheet's XML.
func tampered(old, replacement string) string {
	whole := readtest.Workbook("S", "from,to\na,b\nb,c")
	var members []string
	for _, member := range readtest.Must(zip.NewReader(strings.NewReader(whole), int64(len(whole)))).File {
		content := string(readtest.Must(io.ReadAll(readtest.Must(member.Open()))))
		members = append(members, member.Name, strings.Replace(content, old, replacement, 1))
	}
	return readtest.Zipped(members...)
}

// indexed is a table as pandas stores it, with its last column as a named index.
func indexed(rows ...[3]string) string {
	type row struct{ A, B, Ref string }
	var table []row
	for _, cells := range rows {
		table = append(table, row{cells[0], cells[1], cells[2]})
	}
	var out bytes.Buffer
	readtest.Must(0, parquet.Write(&out, table, parquet.KeyValueMetadata("pandas", `{"index_columns": ["Ref"]}`)))
	return out.String()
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
	for _, f := range []readtest.Fixture{
		{Name: "lists", Text: readtest.ParquetOf(answer{"a", []string{"b", "c"}}, answer{"b", nil}, answer{"c", []string{"a"}}), Opts: readtest.AsSurvey, Want: "a>b a>c c>a",
			Warns: readtest.Warns("every name blank")},
		{Name: "stored values", Text: readtest.Workbook("S", "Ties in May\n\n,From,To,Weight\n,1000,2000,0.125\n\n,2000,Bo,3"),
			Want: "1000-2000=0.125 2000-Bo=3", Warns: readtest.Warns("title")},
		{Name: "no header", Text: readtest.Workbook("S", "\n,a,b,2\n,b,c,3"), Want: "a-b=2 b-c=3"},
		{Name: "row number", Text: readtest.Workbook("S", "from,to\n\n\na"), Fails: "4: the row has no target"},
		{Name: "rounded ids", Text: readtest.Workbook("S", "from,to\n1450320000000000123,5"), Fails: "2: id"},
		{Name: "matrix", Text: readtest.Workbook("S", ",a,b,c\na,,1\nb,1\nc"), Want: "a-b c"},
		{Name: "a repeated group", Text: readtest.Workbook("Main", "hhid,age,_index\n101,30,1\n102,40,2\n103,50,3", "advisers",
			"adviser_id,_index,_parent_table_name,_parent_index\n102,1,Main,1\n103,2,Main,1\n101,3,Main,3\n102,4,Main,3"),
			Want: "101>102 101>103 103>101 103>102", Warns: readtest.Warns(`"age" as describing`, "every name blank")},
		{Name: "survey", Text: readtest.Workbook("S", "Name,First,Second\na,b,c\nb\nc,,a"), Opts: readtest.AsSurvey, Want: "a>b a>c c>a", Warns: readtest.Warns("every name blank")},
		{Name: "weight turned date", Text: displayed("C4", excelize.Style{NumFmt: 16}), Fails: `4: weight "2024-03-01" is not a number`},
		{Name: "id turned date", Text: displayed("A2", excelize.Style{CustomNumFmt: new(`dd\.mmm`)}), Want: "2024-03-01-b=2 b-c=3"},
		{Name: "East Asian date", Text: displayed("C4", excelize.Style{NumFmt: 31}), Fails: `weight "2024-03-01" is not`},
		{Name: "era and month", Text: displayed("C4", excelize.Style{CustomNumFmt: new(`[$-411]ggge"年"m"月"`)}), Fails: `weight "2024-03-01" is not`},
		{Name: "milliseconds", Text: displayed("C4", excelize.Style{CustomNumFmt: new(`yyyy-mm-dd hh:mm:ss.000`)}), Fails: `weight "2024-03-01" is not`},
		{Name: "duration", Text: displayed("C4", excelize.Style{CustomNumFmt: new(`[h]:mm`)}), Want: "a-b=2 b-c=45352"},
		{Name: "Parquet date", Text: readtest.ParquetOf(dated{"a", "b", 19783}), Fails: `weight "2024-03-01" is not`},
		{Name: "Parquet timestamp", Text: readtest.ParquetOf(stamped{"a", "b", 1709251201500}), Fails: `weight "2024-03-01 00:00:01.5" is not`},
		{Name: "pandas' index levels", Text: readtest.ParquetOf(stacked{2, "a", "b"}, stacked{3, "b", "c"}), Opts: graphio.Options{Direction: graphio.Directed}, Want: "a>b=2 b>c=3"},
		{Name: "a named index", Text: indexed([3]string{"a", "b", "t1"}, [3]string{"b", "c", "t2"}), Want: "a-b b-c", Warns: readtest.Warns(`between "A"`)},
		{Name: "a named index of sources", Text: indexed([3]string{"b", "kin", "a"}, [3]string{"c", "kin", "b"}), Want: "a-b b-c", Warns: readtest.Warns(`between "Ref"`)},
		{Name: "stacked", Text: ",,weight\na,b,2.0\nb,c,3.0\n", Want: "a-b=2 b-c=3"},
		{Name: "stacked series", Text: ",,0\n1,2,2.0\n1,3,0.0\n", Want: "1-2=2 3", Warns: readtest.Warns("weight 0")},
		{Name: "unit, not date", Text: displayed("C4", excelize.Style{CustomNumFmt: new(`[Red]General" days a month"`)}), Want: "a-b=2 b-c=45352"},
		{Name: "formula without a value", Text: edited(func(book *excelize.File) error { return book.SetCellFormula("S", "D2", "1/4") }),
			Fails: "never calculated"},
		{Name: "formula with a value", Text: tampered("</row>", `<c><f>1</f><v>1</v></c><c t="str"><f>""</f><v/></c></row>`), Want: "a-b b-c"},
		{Name: "malformed sheet", Text: tampered(`<row r="3"`, `<<row r="3"`), Fails: "damaged"},
		{Name: "deep sheet", Text: tampered("<sheetData>", "<sheetData>"+strings.Repeat("<a>", 2000)), Fails: "limit of 1000 levels"},
		{Name: "wide row", Text: tampered("</row>", strings.Repeat("<c/>", 20000)+"</row>"), Fails: "limit of 16384 cells"},
		{Name: "packed", Text: readtest.Gzipped(readtest.Workbook("S", "from,to\na,b")), Want: "a-b"},
		{Name: "empty", Text: readtest.Workbook(), Fails: "no visible sheet"},
		{Name: "wrong format", Text: readtest.Workbook("S", "a,b"), Opts: graphio.Options{Format: "gml"}, Fails: "is xlsx, not gml"},
		{Name: "Parquet", Text: readtest.ParquetFile(), Want: "7-1000000=1 1000000-18446744073709551615=0.1", Warns: readtest.Warns("gave weight 1")},
		{Name: "decimals", Text: readtest.ParquetOf(priced{"a", "b", 125}), Want: "a-b=1.25", Warns: readtest.Warns("between")},
	} {
		t.Run(f.Name, f.Check)
	}
}
