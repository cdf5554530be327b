package table

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// Missing reports whether a cell that should hold a number says that it has none.
func Missing(cell string) bool {
	if cell == "" || cell[0] >= '0' && cell[0] <= '9' || len(cell) > 4 {
		return cell == ""
	}
	switch strings.ToLower(cell) {
	case "na", "n/a", "null", "none", "<na>":
		return true
	}
	return false
}

// ParseAnswer reads a yes or no. Spreadsheets save truth values in their own language, and
// pandas saves 1.0 beside blanks.
func ParseAnswer(cell string) (yes, ok bool) {
	switch strings.ToLower(cell) {
	case "1", "1.0", "1,0", "yes", "y", "true", "t", "x", "wahr", "vrai", "vero", "verdadero", "waar", "ja", "oui", "si", "sí", "sì":
		return true, true
	case "0", "0.0", "0,0", "no", "n", "false", "f", "falsch", "faux", "falso", "onwaar", "nein", "nee", "non":
		return false, true
	}
	return false, false
}

// ParseFloat reads a number written with a decimal point. Unlike strconv.ParseFloat it
// refuses Go's own syntax (0x10, 1_0), and a number so small that it would become 0.
func ParseFloat(text string) (float64, bool) {
	if text == "" || text[0] > '9' && text[0]|' ' != 'i' && text[0]|' ' != 'n' { // a word other than inf or nan, whose error is costly
		return 0, false
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || strings.ContainsAny(text, "xX_") {
		return 0, false
	}
	if value == 0 {
		mantissa, _, _ := strings.Cut(strings.ToLower(text), "e")
		return 0, !strings.ContainsAny(mantissa, "123456789")
	}
	return value, true
}

// IsNumber reports whether a cell is a number, with either decimal mark.
func IsNumber(cell string) bool {
	if IsDigits(cell) {
		return true
	}
	isLetter := func(c rune) bool { return c > '9' && c != 'e' && c != 'E' }
	if isASCII(cell) && (strings.ContainsFunc(cell, isLetter) || !strings.ContainsAny(cell, "0123456789")) {
		return false
	}
	_, ok := parseWith(cell, '.')
	if !ok {
		_, ok = parseWith(cell, ',')
	}
	return ok
}

// IsDigits reports whether a cell is nothing but ASCII digits.
func IsDigits(cell string) bool {
	for i := range len(cell) {
		if cell[i]-'0' > 9 {
			return false
		}
	}
	return cell != ""
}

// parseWith reads a number with the given decimal mark, and perhaps a unit or groups of thousands.
func parseWith(cell string, mark rune) (float64, bool) {
	if !isASCII(cell) {
		cell = plainMarks.Replace(width.Fold.String(cell))
	}
	if number, unit := cutUnit(cell); unit == '%' {
		value, ok := parseBare(number, mark)
		return value / 100, ok
	} else if unit != 0 {
		cell = number
	}
	return parseBare(cell, mark)
}

// cutUnit takes off a currency or percent sign, which a spreadsheet saves as it displays it.
func cutUnit(cell string) (number string, unit rune) {
	if cell == "" || cell[0]-'0' <= 9 && cell[len(cell)-1]-'0' <= 9 {
		return cell, 0
	}
	if last, size := utf8.DecodeLastRuneInString(cell); last == '%' || unicode.Is(unicode.Sc, last) {
		return strings.TrimSpace(cell[:len(cell)-size]), last
	}
	if first, size := utf8.DecodeRuneInString(cell); unicode.Is(unicode.Sc, first) {
		return strings.TrimSpace(cell[size:]), first
	}
	return cell, 0
}

func parseBare(cell string, mark rune) (float64, bool) {
	whole, fraction, hasFraction := strings.Cut(cell, string(mark))
	if i := strings.IndexAny(whole, ".,' "); i >= 0 {
		digits := strings.TrimLeft(whole, "+-")
		if !isGrouped(digits, whole[i:i+1]) {
			return 0, false
		}
		whole = strings.ReplaceAll(whole, whole[i:i+1], "")
	} else if mark == '.' {
		return ParseFloat(cell)
	}
	if hasFraction {
		whole += "." + fraction
	}
	return ParseFloat(whole)
}

// isGrouped recognises digits that a mark splits into thousands.
func isGrouped(number, mark string) bool {
	groups := strings.Split(number, mark)
	return IsDigits(groups[0]) && len(groups[0]) <= 3 && number[0] != '0' &&
		!slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 || !IsDigits(group) })
}

// Numbers reads the numbers of some columns, which share one decimal mark.
type Numbers struct {
	table   *Table
	mark    rune
	settled bool // by the user, or by a cell that can be read only one way
	guessed int  // the line of the first cell that rested on an unsettled mark
	money   rune // the first currency sign
}

// Numbers returns a reader of the given columns, or of all if none is given. It takes
// the decimal mark from their cells in Rows.
func (t *Table) Numbers(columns ...int) *Numbers { return t.NumbersAmong(t.cells(columns)) }

// NumbersAmong returns a reader that takes the decimal mark from the given cells.
func (t *Table) NumbersAmong(cells iter.Seq[string]) *Numbers {
	if t.decimal != 0 {
		return &Numbers{table: t, mark: t.decimal, settled: true}
	}
	var points, commas, whole, ambiguousPoints, ambiguousCommas int
	for cell := range cells {
		if points+commas == sampleRows { // which is enough to settle it
			break
		} else if IsDigits(cell) {
			whole++
			continue
		} else if IsDict(cell) {
			continue
		}
		byPoint, point := parseWith(cell, '.')
		byComma, comma := parseWith(cell, ',')
		switch {
		case point && comma && byPoint < byComma:
			ambiguousPoints++
		case point && comma && byPoint > byComma:
			ambiguousCommas++
		case point && !comma:
			points++
		case comma && !point:
			commas++
		}
	}
	n := &Numbers{table: t, mark: '.', settled: points+commas > 0}
	// 1,250 beside 980 is thousands, unless semicolons show a country of decimal commas.
	if commas > points || !n.settled && ambiguousCommas > 0 && ambiguousPoints == 0 &&
		(t.Separator == ';' || t.Separator != ',' && whole == 0) {
		n.mark = ','
	}
	return n
}

// cells yields the cells of some columns of Rows, or of all.
func (t *Table) cells(columns []int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, row := range t.Rows {
			for i := range cmp.Or(len(columns), len(row.Cells)) {
				if len(columns) > 0 {
					i = columns[i]
				}
				if cell := row.Cell(i); cell != "" && (row.Comment == "" || t.Header != nil) && !yield(cell) {
					return
				}
			}
		}
	}
}

// Plain reports whether a parser that knows only decimal points would read the same values.
func (n *Numbers) Plain() bool {
	return n.mark == '.' && (n.settled || n.table.Separator != ';')
}

// Parse reads one cell, and reports whether it is a number. Infinities are, and NaN is not.
// It fails on a number whose decimal mark or currency clashes with the others.
func (n *Numbers) Parse(cell string, line int) (value float64, ok bool) {
	value, ok = parseWith(cell, n.mark)
	if plain := n.settled && ok && n.mark == '.' && !strings.Contains(cell, ","); !plain && !IsDigits(cell) {
		value, ok = n.weigh(cell, line)
	}
	switch _, unit := cutUnit(cell); {
	case !ok || math.IsNaN(value):
		return math.NaN(), false
	case unit == '%':
		n.table.Note(message.New("percentage", "read %s on line %d as %v, and other percentages likewise", input.Quote(cell), line, value))
	case unit != 0 && n.money == 0:
		n.money = unit
	case unit != 0 && unit != n.money:
		n.table.Fail(line, message.New("mixed-currencies", "%s is not in %c, as earlier amounts are", input.Quote(cell), n.money).
			Try("give every amount in one currency"))
	}
	return value, true
}

var markNames = map[rune]string{'.': "point", ',': "comma"}

// weigh reads a cell both ways, to settle the mark, find a conflict or own up to a guess.
func (n *Numbers) weigh(cell string, line int) (value float64, ok bool) {
	other := '.' + ',' - n.mark
	value, ok = parseWith(cell, n.mark)
	otherwise, otherOK := parseWith(cell, other)
	switch {
	case ok && !otherOK:
		n.settled = true
	case ok && value != otherwise && !math.IsNaN(value):
		if !n.settled && n.guessed == 0 {
			n.guessed = line
		}
		usual := !strings.Contains(cell, ",") && n.mark == '.' && n.table.Separator != ';'
		if n.table.decimal == 0 && !usual && (!n.settled || math.Abs(value) > math.Abs(otherwise)) {
			n.table.Note(message.New("assumed-decimal-mark", "read %s on line %d as %v, and others like it the same way ({decimal=%s} reads it as %v)",
				input.Quote(cell), line, value, markNames[other], otherwise))
		}
	case !ok && otherOK && (n.settled || n.guessed > 0):
		n.table.Fail(line, message.New("mixed-decimal-marks", "%s does not fit the decimal %s of the other numbers", input.Quote(cell), markNames[n.mark]).
			Try("use one decimal mark throughout, and name it with {decimal=point} or {decimal=comma}"))
	case !ok && otherOK:
		n.mark, n.settled = other, true
		return otherwise, true
	}
	return value, ok
}
