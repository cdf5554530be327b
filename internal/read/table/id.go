package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/read/input"
)

// exactDigits is how many digits of a whole number survive a spreadsheet or a float64.
const exactDigits = 15

// IDs reads cells that name nodes, undoing what other programs do to whole numbers.
type IDs struct {
	table   *Table
	numeric bool // nearly all the ids are whole numbers, however written
	rounded bool // a worksheet has kept only the first digits of long ids
	grouped bool // a spreadsheet has displayed the ids with separators of thousands
}

// IDs returns a reader of the given columns, which it judges by their cells in Rows.
func (t *Table) IDs(columns ...int) *IDs {
	var whole, fractions, words, long, rounded, grouped, ungrouped int
	for cell := range t.cells(columns) {
		if IsDigits(cell) {
			if whole++; len(cell) > 3 {
				ungrouped++
			}
			if len(cell) > exactDigits+1 {
				if long++; strings.Trim(cell[exactDigits:], "0") == "" {
					rounded++
				}
			}
			continue
		}
		_, disguised := WholeNumber(cell)
		switch _, thousands := t.withoutThousands(cell); {
		case thousands:
			grouped++
		case disguised:
			whole++
		case IsNumber(cell) && cell[0] != '-':
			fractions++
		case !Missing(cell):
			words++
		}
	}
	d := &IDs{table: t, grouped: grouped > 0 && ungrouped+fractions+words == 0}
	d.numeric = d.grouped || grouped+fractions == 0 && whole > 2*words
	if _, excel := t.source.(*sheet); excel {
		d.rounded = long > 0 && rounded == long
	} else if long > 2 && rounded == long {
		t.Note(message.New("ids-may-be-rounded", "every long id has only zeros after its 15th digit: if a spreadsheet rounded them, nodes may have merged; export the ids as text"))
	}
	return d
}

// Numeric reports whether the ids are, with few exceptions, whole numbers.
func (d *IDs) Numeric() bool { return d.numeric }

// Clean returns the id in a cell, or "" if it is missing. Accents take their composed
// form; among whole numbers, 7.0 is 7, and 1e+05 and 100,000 are 100000. It fails on a rounded id.
func (d *IDs) Clean(cell string, line int) string {
	switch {
	case cell == "" || IsDigits(cell):
		if d.rounded && len(cell) > exactDigits+1 {
			d.failRounded(cell, line)
		}
		return cell
	case d.numeric && (Missing(cell) || strings.EqualFold(cell, "nan")):
		return ""
	case cell[0] == '#' && slices.Contains([]string{"#N/A", "#NAME?", "#REF!", "#VALUE!", "#DIV/0!", "#NUM!", "#NULL!"}, cell):
		d.table.Fail(line, message.New("spreadsheet-error", "the id is the spreadsheet error %s", cell).Try("correct the cell"))
	case len(cell) > 3 && cell[:2] == `="` && IsDigits(cell[2:len(cell)-1]) && cell[len(cell)-1] == '"':
		return cell[2 : len(cell)-1] // written so that Excel keeps every digit
	case cell[0] == '\'':
		return Tidy(d.table.Text(cell))
	}
	digits, disguised := WholeNumber(cell)
	if plain, thousands := d.table.withoutThousands(cell); thousands && (d.grouped || d.numeric && !strings.Contains(cell, ".")) {
		digits, disguised = plain, true
	}
	if disguised && isRounded(cell, digits) {
		d.failRounded(cell, line)
	} else if disguised && d.numeric {
		d.table.Note(message.New("respelt-id", "read id %s on line %d as %s, and others like it as whole numbers too", input.Quote(cell), line, digits))
		return digits
	}
	return Tidy(cell)
}

func (d *IDs) failRounded(cell string, line int) {
	d.table.Fail(line, message.New("rounded-id", "id %s has been rounded, so different nodes may have merged", input.Quote(cell)).
		Try("export the ids again from their source, as text, without saving them in a spreadsheet"))
}

// WithoutZeros drops the zeros that lead a whole number, and leaves any other text.
func WithoutZeros(id string) string {
	if !IsDigits(id) {
		return id
	}
	return max(strings.TrimLeft(id, "0"), "0")
}

// Text returns a cell without the apostrophe that keeps a spreadsheet from running it.
func (t *Table) Text(cell string) string {
	if t.Header != nil && strings.ContainsRune(",;\t", rune(t.Separator)) {
		return spreadsheet.Unguard(cell)
	}
	return cell
}

// withoutThousands returns the digits of a whole number written as 1,250 or 1 250, or as
// 1.250 where semicolons show a country of decimal commas.
func (t *Table) withoutThousands(cell string) (digits string, ok bool) {
	mark, _ := utf8.DecodeRuneInString(strings.TrimLeft(cell, "0123456789"))
	if !strings.ContainsRune(",. \u00a0\u202f", mark) || t.Separator == 0 || mark == '.' && t.Separator != ';' {
		return "", false
	}
	return strings.ReplaceAll(cell, string(mark), ""), isGrouped(cell, string(mark))
}

// WholeNumber returns the digits of a whole number written as 7.0, 1e+05 or 1,2E+07.
func WholeNumber(cell string) (digits string, ok bool) {
	if cell == "" || cell[0]-'0' > 9 {
		return "", false
	}
	mantissa, exponent, scientific := strings.Cut(strings.Replace(cell, "E", "e", 1), "e+")
	if scientific {
		mantissa = strings.Replace(mantissa, ",", ".", 1)
	}
	whole, fraction, pointed := strings.Cut(mantissa, ".")
	if !IsDigits(whole) || pointed && !IsDigits(fraction) || len(whole) > 1 && whole[0] == '0' {
		return "", false
	}
	shift := 0
	if scientific {
		if !IsDigits(exponent) || len(exponent) > 3 {
			return "", false
		}
		shift, _ = strconv.Atoi(exponent)
	}
	fraction = strings.TrimRight(fraction, "0")
	if len(fraction) > shift || !scientific && !pointed {
		return "", false
	}
	digits = strings.TrimLeft(whole+fraction+strings.Repeat("0", shift-len(fraction)), "0")
	return max(digits, "0"), true
}

// isRounded reports whether digits may have been lost. R and numpy write all that a
// float64 holds; Excel, with a capital E, writes only those that fit the cell.
func isRounded(cell, digits string) bool {
	if mantissa, _, excel := strings.Cut(cell, "E"); excel && len(digits) > 11 && len(mantissa)-1 < len(digits) {
		return true
	}
	return len(digits) > exactDigits
}

// Tidy gives text that looks the same the same bytes: composed accents, plain spaces and plain digits.
func Tidy(text string) string {
	if isASCII(text) {
		return text
	}
	if folded := width.Fold.String(text); IsDigits(folded) {
		return folded
	}
	return norm.NFC.String(strings.ReplaceAll(text, "\u00a0", " "))
}

// plainMarks replaces the spaces, dashes and apostrophes of typesetting.
var plainMarks = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "−", "-", "–", "-", "—", "-", "‘", "'", "’", "'")

// PlainSpelling is the same for two names that a person would take for one.
func PlainSpelling(id string) string {
	plain := strings.ToLower(strings.TrimSuffix(id, "."))
	if !isASCII(plain) {
		plain = plainMarks.Replace(norm.NFKC.String(plain))
	}
	if strings.ContainsAny(plain, "\t\n") || strings.Contains(plain, "  ") {
		return strings.Join(strings.Fields(plain), " ")
	}
	return plain
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }

// InGroup returns the id of a person within a village, school or interview, where ids start again in each.
func InGroup(group, id string) string { return group + "/" + id }

// Group returns the name of a row's group, which is spelt as an id is.
func (d *IDs) Group(row Row, column int) string {
	name := d.Clean(row.Cell(column), row.Line)
	if name == "" {
		d.table.Fail(row.Line, message.New("no-group", "the row has no group in %s", d.table.ColumnName(column)).Try("fill it in, or delete the row"))
	}
	return name
}

// Lookalikes finds two names, among n, that have the same plain spelling. has reports whether
// a name is among them, so that those which are plain already need not be kept.
func Lookalikes(n int, name func(i int) string, has func(string) bool, spelling func(string) string) (first, second string) {
	spelt := map[string]string{}
	for i := range n {
		switch own, plain := name(i), spelling(name(i)); {
		case plain == own:
		case spelt[plain] != "" || has(plain):
			return cmp.Or(spelt[plain], plain), own
		default:
			spelt[plain] = own
		}
	}
	return "", ""
}
