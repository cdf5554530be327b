package table

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/parquet-go/parquet-go"

	"github.com/netsway/netsway/internal/read/input"
)

// A mark that the sample left open is settled by a later cell, unless a guess rests on it.
func TestLateDecimalMark(t *testing.T) {
	for cells, want := range map[string]string{"2 0,5 1,250": "[2 0.5 1.25]", "1.250 0,5": "refused", "0.5 1,25": "refused", "nan": "refused"} {
		numbers := (&Table{Log: &input.Log{}, Separator: '\t'}).Numbers(0)
		var values []float64
		got := ""
		for cell := range strings.FieldsSeq(cells) {
			value, ok := numbers.Parse(cell, 1)
			values = append(values, value)
			got = fmt.Sprint(values)
			if !ok || numbers.table.Failed() {
				got = "refused"
			}
		}
		if got != want {
			t.Errorf("%s: %s; want %s", cells, got, want)
		}
	}
}

func TestScannerReadsWhatEncodingCSVWrites(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[ab"\\,;#]([ab"\\,;\n\t ]{0,3}[ab",;])?`)
		want := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 4), 1, 4).Draw(t, "rows")
		separator := rapid.SampledFrom([]byte(",;\t")).Draw(t, "separator")
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma = rune(separator)
		if err := w.WriteAll(append([][]string{{"x", "y"}}, want...)); err != nil {
			t.Fatal(err)
		}
		table := &Table{Log: &input.Log{}}
		table.source = &scanner{log: table.Log, lines: input.LinesOf([]byte(text.String())), separator: separator}
		table.sample(10)
		rows, err := table.Rows, table.Failure()
		var got [][]string
		for _, row := range rows[1:] {
			got = append(got, row.Cells)
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%q gives %q, %v", text.String(), got, err)
		}
	})
}

// FuzzCell checks the readers of single cells against strconv.
func FuzzCell(f *testing.F) {
	for _, seed := range []string{"7.0", "1e+05", "1,250", "1.234,5", "1 000", "-0,5", "1.45032E+18", "１２", "'=x"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, cell string) {
		table := &Table{Log: &input.Log{}, Separator: ',', Rows: []Row{{Cells: []string{cell}}, {Cells: []string{"1"}}}}
		want, notPlain := strconv.ParseFloat(cell, 64)
		got, ok := table.Numbers(0).Parse(cell, 1)
		if ok && (math.IsNaN(got) || notPlain == nil && got != want) {
			t.Fatalf("number %q read as %v", cell, got)
		}
		id := table.IDs(0).Clean(cell, 1)
		if value, _ := strconv.ParseFloat(id, 64); !table.Failed() && id != "" && notPlain == nil && value != want {
			t.Fatalf("id %q read as %q", cell, id)
		}
	})
}

func TestParquetValues(t *testing.T) {
	half, cents := parquet.FixedLenByteArrayValue([]byte{0, 0xc1}), parquet.FixedLenByteArrayValue([]byte{0xff, 0x83})
	for _, c := range []struct {
		value         parquet.Value
		column        parquet.Node
		logical, want string
	}{
		{half, parquet.Leaf(parquet.FixedLenByteArrayType(2)), "FLOAT16", "-2.5"},
		{cents, parquet.Decimal(2, 4, parquet.FixedLenByteArrayType(2)), "", "-1.25"},
		{parquet.Int32Value(-125), parquet.Decimal(2, 4, parquet.Int32Type), "", "-1.25"},
		{parquet.Int32Value(-1), parquet.Uint(32), "", "4294967295"},
		{parquet.Int32Value(-1), parquet.Int(32), "", "-1"},
		{parquet.Int32Value(3_600_500), parquet.Time(parquet.Millisecond), "", "01:00:00.5"},
		{parquet.Int64Value(86_401_000_000), parquet.Timestamp(parquet.Microsecond), "", "1970-01-02 00:00:01"},
	} {
		if got := parquetText(c.value, c.column.Type(), cmp.Or(c.logical, c.column.Type().String())); got != c.want {
			t.Errorf("%v is %s; want %s", c.column.Type(), got, c.want)
		}
	}
}
