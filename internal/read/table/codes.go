package table

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Codes are what a file writes where it has no name, weight or answer, such as 0, -9 or
// "refused". The zero value has none.
type Codes struct {
	words   []string
	numbers []float64
}

// SplitList splits at commas, or at semicolons if there are any.
func SplitList(list string) []string {
	if strings.Contains(list, ";") {
		return strings.Split(strings.TrimSuffix(list, ";"), ";")
	}
	return strings.Split(list, ",")
}

// With returns the codes together with more.
func (c Codes) With(more ...string) Codes {
	for _, code := range more {
		if code = Tidy(trim(code)); code != "" {
			c.words = append(slices.Clip(c.words), code)
		}
		if x, ok := codeNumber(code); ok {
			c.numbers = append(slices.Clip(c.numbers), x)
		}
	}
	return c
}

// String lists the codes as SplitList reads them.
func (c Codes) String() string {
	if slices.ContainsFunc(c.words, func(word string) bool { return strings.Contains(word, ",") }) {
		return strings.Join(c.words, ";") + ";"
	}
	return strings.Join(c.words, ",")
}

// Words returns the codes as they were written.
func (c Codes) Words() []string { return c.words }

// Any reports whether there are codes.
func (c Codes) Any() bool { return c.words != nil }

// Has reports whether a cell is a code, in any case, and however its number is written.
func (c Codes) Has(cell string) bool {
	if c.words == nil || cell == "" {
		return false
	}
	if x, ok := codeNumber(cell); ok {
		return slices.Contains(c.numbers, x)
	}
	cell = Tidy(cell)
	return slices.ContainsFunc(c.words, func(word string) bool { return strings.EqualFold(word, cell) })
}

// codeNumber leaves out numbers so long that two ids could share a float64.
func codeNumber(cell string) (float64, bool) {
	if len(cell) > exactDigits || !strings.ContainsAny(cell, "0123456789") {
		return 0, false
	}
	if whole, fraction, ok := strings.Cut(cell, ","); ok && len(fraction) != 3 {
		cell = whole + "." + fraction
	}
	return ParseFloat(strings.Replace(cell, "−", "-", 1))
}

// LooksLikeCode recognises the numbers that surveys use for no answer: 0, a negative
// one, and such as 9, 99, 98, 97, 96, 999, 998, 77 or 888.
func LooksLikeCode(cell string) bool {
	if IsDigits(cell) && cell[0] > '0' && cell[0] < '6' { // most ids, without parsing them
		return false
	}
	x, ok := codeNumber(cell)
	if !ok || x <= 0 {
		return ok
	}
	digits := strings.TrimSuffix(cell, ".0")
	if !IsDigits(digits) {
		return false
	}
	lead, last := digits[:len(digits)-1], digits[len(digits)-1]
	if lead == "" {
		return last == '9'
	}
	return strings.Trim(lead, "9") == "" && last >= '5' || last >= '6' && strings.Trim(lead, string(last)) == ""
}

// LikelyScale returns the range of a column's numbers as LOW:HIGH, and apart from it those
// that look like codes, such as 99 beside answers from 1 to 5. The range is "" if it is a
// single number, or lies within −1 to 1.
func LikelyScale(cells []string) (scale string, codes Codes) {
	low, high, suspects := math.Inf(1), math.Inf(-1), map[float64]string{}
	for _, cell := range cells {
		switch x, ok := codeNumber(cell); {
		case !ok || math.IsInf(x, 0):
		case (x >= 9 || x < 0) && LooksLikeCode(cell) && x == math.Trunc(x):
			suspects[x] = cell
		default:
			low, high = min(low, x), max(high, x)
		}
	}
	for _, x := range slices.Sorted(maps.Keys(suspects)) {
		if x > high+1 && x > 0 || x <= -7 && x < low-1 && x < -high || x < min(low, 0) && high > 2-x && (low > 0 || x == -1) {
			codes = codes.With(suspects[x])
		} else {
			low, high = min(low, x), max(high, x)
		}
	}
	if low < high && (low < -1 || high > 1) {
		scale = fmt.Sprint(low, ":", high)
	}
	return scale, codes
}

// MissingCodes are the codes that a user gave: some for any column, and some for one alone.
type MissingCodes struct {
	Bare    Codes
	Columns []ColumnCodes
}

// ColumnCodes belong to a column, which is named as the user wrote it.
type ColumnCodes struct {
	Column string
	Codes  Codes
}

// ParseMissing reads lines that are each CODES or COLUMN=CODES.
func ParseMissing(lines string) (m MissingCodes) {
	for line := range strings.SplitSeq(lines, "\n") {
		if i := strings.LastIndexByte(line, '='); i > 0 {
			m.Columns = append(m.Columns, ColumnCodes{strings.TrimSpace(line[:i]), Codes{}.With(SplitList(line[i+1:])...)})
		} else {
			m.Bare = m.Bare.With(SplitList(line)...)
		}
	}
	return m
}

// Of returns the codes that were given for a heading by name. The code "none" stands for no code.
func (m MissingCodes) Of(heading string) (codes Codes, named bool) {
	for _, given := range m.Columns {
		if Find([]string{heading}, given.Column) == 0 {
			codes, named = codes.With(given.Codes.words...), true
		}
	}
	return codes, named
}
