package table

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// stataRows streams a Stata file as text. The variables' names are line 1.
type stataRows struct {
	stataLayout
	data   *bufio.Reader
	row    []byte
	line   int
	shared int64 // bytes of long strings and labels, which any number of cells may repeat
}

func openStata(f *input.File) *stataRows {
	s := &stataRows{stataLayout: stataLayout{Fields: input.NewFields(f), longStrings: map[[2]uint64]string{}, labelSets: map[string]*stataLabels{}}}
	read := s.readUntagged
	if s.release = int(s.Uint(1)); s.release == '<' {
		s.Expect("stata_dta><header><release>")
		s.release, _ = strconv.Atoi(string(s.Bytes(3)))
		read = s.readTagged
	}
	if s.release < 108 || s.release > 121 {
		f.Fail(0, message.New("foreign-format", "is a Stata file of release %d, which cannot be read", s.release).
			Try("in Stata, save it again with saveold, version(14), or export it as CSV"))
	}
	if read(); !f.Failed() {
		s.chooseLabels()
		s.rewind()
	}
	return s
}

func (s *stataRows) rewind() {
	s.data = bufio.NewReader(io.NewSectionReader(s.Data, s.dataAt, s.rows*int64(s.rowBytes)))
	s.row, s.line, s.shared = make([]byte, min(s.rows, 1)*int64(s.rowBytes)), 0, 0
}

func (s *stataRows) next() Row {
	for int64(s.line) <= s.rows && !s.Interrupted() {
		s.line++
		row := Row{Line: s.line, Cells: make([]string, len(s.variables))}
		if s.line > 1 {
			_, err := io.ReadFull(s.data, s.row)
			s.Damaged(err)
		}
		for i := range s.variables {
			row.Cells[i] = s.cell(&s.variables[i])
		}
		if s.CheckExpansion(s.Data.Size(), s.shared); row.Width() > 0 {
			return row
		}
	}
	return Row{}
}

func (s *stataRows) cell(v *stataVariable) string {
	if s.line == 1 {
		return v.name
	}
	text := s.value(v, s.row[v.from:v.to])
	if v.labels != nil {
		text = cmp.Or(v.labels.byCode[text], text)
	}
	s.shared += int64(max(len(text)-32, 0) + 1)
	return text
}

func (s *stataRows) value(v *stataVariable, field []byte) string {
	switch v.kind {
	case stataAlias:
		return ""
	case stataStrL:
		split := s.since(118, 2, 4)
		if s.hasManyVariables() {
			split = 3
		}
		return s.longStrings[[2]uint64{input.Uint(field[:split], s.Order), input.Uint(field[split:], s.Order)}]
	case stataDouble:
		return v.numberText(math.Float64frombits(s.Order.Uint64(field)), 0x1p1023, 64)
	case stataFloat:
		return v.numberText(float64(math.Float32frombits(s.Order.Uint32(field))), 0x1p127, 32)
	case stataByte, stataInt, stataLong:
		missing := int64(1)<<(8*len(field)-1) - s.since(113, 27, 1) // ., and .a to .z
		return v.numberText(float64(input.Int(field, s.Order)), float64(missing), 64)
	}
	return s.text(string(field))
}

// numberText spells a number that is below those which stand for missing ones. A date is
// spelt as one, so that its count of days cannot pass for a weight.
func (v *stataVariable) numberText(value, missing float64, bits int) string {
	const epoch, day = -315_619_200, 24 * 60 * 60 // 1 January 1960
	format := strings.TrimLeft(v.format, "%-")
	switch {
	case !(value < missing):
		return ""
	case strings.HasPrefix(format, "td") || strings.HasPrefix(format, "d"):
		return dateText(time.Unix(epoch+int64(value)*day, 0))
	case strings.HasPrefix(format, "tc") || strings.HasPrefix(format, "tC"):
		return dateText(time.UnixMilli(1000*epoch + int64(value)))
	case len(format) > 1 && format[0] == 't':
		if perYear := map[byte]float64{'w': 52, 'm': 12, 'q': 4, 'h': 2}[format[1]]; perYear > 0 {
			year := math.Floor(value / perYear)
			return fmt.Sprintf("%.0f%c%.0f", 1960+year, format[1], value-year*perYear+1)
		}
	}
	return floatText(value, bits)
}
