package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// Separators lists the separators, from the one least often found inside a cell.
const Separators = "\t;|, "

func openText(f *input.File, opts Options) *scanner {
	prefix, _ := f.Lines.Prefix()
	if isBinary(prefix) {
		f.Fail(0, message.New("binary-file", "is binary data of an unknown kind").
			Try("save it as CSV, .xlsx, Parquet or GraphML"))
	}
	s := &scanner{log: &f.Log, lines: f.Lines, separator: byte(opts.Separator)}
	first, _ := input.LinesOf(prefix).Next()
	declared, found := bytes.CutPrefix(bytes.ToLower(bytes.Trim(first, `" `)), []byte("sep="))
	if found && len(declared) > 0 && len(bytes.Trim(declared[1:], string(declared[:1]))) == 0 {
		if s.separator == 0 {
			s.separator = declared[0]
		}
		f.Lines.Next()
	}
	if s.separator == 0 {
		s.separator = detectSeparator(prefix, opts)
	}
	return s
}

func isBinary(prefix []byte) bool {
	prefix = prefix[:min(len(prefix), 2048)]
	controls := list.Count(prefix, func(c byte) bool { return c > 0 && c < '\t' || c > '\r' && c < 0x1a })
	return controls > len(prefix)/100 || bytes.Count(prefix, []byte{0}) > len(prefix)/2
}

// detectSeparator tries each separator on the first rows. A header of known names settles
// the matter; otherwise the first in Separators that splits nearly as many rows as any does.
func detectSeparator(prefix []byte, opts Options) byte {
	if _, rows, snap := bytes.Cut(prefix, []byte("# FromNodeId\tToNodeId")); snap && !opts.Ragged && isTabbed(trial(rows, '\t')) {
		return '\t'
	}
	var split [len(Separators)]int
	var samples [len(Separators)][]Row
	header, mostNames := byte(0), 1
	for i, separator := range []byte(Separators) {
		if separator != ' ' && bytes.IndexByte(prefix, separator) < 0 {
			continue
		}
		samples[i] = trial(prefix, separator)
		for j, row := range samples[i] {
			if len(row.Cells) < 2 {
				continue
			}
			split[i]++
			if j < MaxTitleRows && IsText(row.Cells[1]) && separator != ' ' {
				if names := matches(row, opts.Known); names > mostNames {
					header, mostNames = separator, names
				}
			}
		}
	}
	if header != 0 {
		return header
	}
	blank := len(Separators) - 1
	for i, separator := range []byte(Separators[:blank]) {
		enough := 2*split[i] > slices.Max(split[:])
		if opts.Ragged {
			enough = split[i] > 0 && split[i] == slices.Max(split[:blank])
		}
		if enough && !listsInCells(separator, samples[i], samples[blank-1]) && !blanksFitBetter(separator, samples[i], samples[blank]) {
			return separator
		}
	}
	if isOneColumn(samples[blank], opts.Known) {
		return '\t'
	}
	return ' '
}

// listsInCells recognises "Al,Bo;Cy" under "name,friends": commas split every row as they
// do the first, and the other separator is only inside later cells.
func listsInCells(separator byte, rows, byCommas []Row) bool {
	if separator != ';' && separator != '|' || len(byCommas) < 3 || len(rows) == 0 || len(rows[0].Cells) > 1 || len(byCommas[0].Cells) < 2 {
		return false
	}
	return !slices.ContainsFunc(byCommas[:len(byCommas)-1], func(row Row) bool { // the last may be cut short
		return len(row.Cells) != len(byCommas[0].Cells) || strings.IndexByte(row.Cells[0], separator) >= 0 || strings.HasPrefix(row.Cells[1], " ")
	})
}

// isOneColumn recognises a lone heading above names, which may hold spaces.
func isOneColumn(byBlanks []Row, known []string) bool {
	return len(byBlanks) > 0 && len(byBlanks[0].Cells) == 1 && matches(byBlanks[0], known) == 1 &&
		!slices.ContainsFunc(byBlanks[1:], func(row Row) bool { return matches(row, known) > 0 })
}

// isTabbed reports whether tabs alone split the rows, but for lone names after them.
func isTabbed(rows []Row) bool {
	lone := slices.IndexFunc(rows, func(row Row) bool { return len(row.Cells) == 1 })
	return lone < 0 || lone > 0 && !slices.ContainsFunc(rows[lone:], func(row Row) bool { return len(row.Cells) > 1 })
}

// trial splits the first rows that are not comments.
func trial(prefix []byte, separator byte) []Row {
	s := &scanner{log: &input.Log{}, lines: input.LinesOf(prefix), separator: separator}
	var rows, comments []Row
	for cells := 0; len(rows) < 100 && cells < sampleBytes/4; {
		row := s.next()
		if row.Cells == nil {
			break
		}
		if row.Comment == "" {
			rows = append(rows, row)
		} else if len(comments) < 100 && !strings.HasPrefix(row.Comment[1:], " ") {
			comments = append(comments, row)
		}
		cells += len(row.Cells)
	}
	if len(rows) < 2 { // hashtags, it may be
		return append(rows, comments...)
	}
	return rows
}

// blanksFitBetter recognises rows that hold a separator and are yet split by blanks:
// "1 2<tab>5", "a b 0,5", "a b {'x': 1, 'y': 2}" and `a b "x, y"`.
func blanksFitBetter(separator byte, rows, byBlanks []Row) bool {
	spaced := slices.ContainsFunc(rows, func(row Row) bool {
		return strings.Contains(row.Cell(0), " ") || separator == '\t' && strings.Contains(row.Cell(1), " ")
	})
	if 2*cutOpen(rows) > len(rows) && separator != '\t' && cutOpen(byBlanks) == 0 {
		return true
	}
	if separator == '\t' && (slices.ContainsFunc(rows, hasSpacedName) || isHeaded(rows)) {
		return false
	}
	fit := 0
	for _, row := range byBlanks {
		ends := row.Cell(0) + row.Cell(1)
		switch {
		case len(row.Cells) < 2 || separator != '\t' && strings.IndexByte(ends, separator) >= 0:
		case IsDigits(row.Cell(0)) && IsDigits(row.Cell(1)) && (len(row.Cells) == 2 || !IsText(row.Cell(2))):
			fit++
		case separator == '\t':
		case len(row.Cells) == 3 && (IsDict(row.Cell(2)) || separator == ',' && IsNumber(row.Cell(2))):
			fit++
		case slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.Contains(cell, " ") }):
			fit++
		}
	}
	return spaced && fit > 0 && 10*(fit+1) >= 9*len(byBlanks) && 2*fit > len(byBlanks)
}

// isHeaded reports whether the first row starts with two words, and all have as many cells as it.
func isHeaded(rows []Row) bool {
	return len(rows) > 1 && IsText(rows[0].Cell(0)) && IsText(rows[0].Cell(1)) &&
		!slices.ContainsFunc(rows[:len(rows)-1], func(row Row) bool { return len(row.Cells) != len(rows[0].Cells) }) // the last may be cut short
}

func hasSpacedName(row Row) bool {
	return len(row.Cells) > 1 && slices.ContainsFunc(row.Cells[:2], func(cell string) bool {
		return strings.Contains(cell, " ") && slices.ContainsFunc(strings.Fields(cell), IsText)
	})
}

// cutOpen counts the rows whose first cell opens a quote or bracket and does not close it.
func cutOpen(rows []Row) int {
	return list.Count(ColumnOf(rows, 0), func(cell string) bool {
		return strings.HasPrefix(cell, `"`) && strings.Count(cell, `"`) == 1 || strings.HasPrefix(cell, "(") && !strings.Contains(cell, ")")
	})
}

// IsText reports whether a cell holds something other than a number or a sign that one is missing.
func IsText(cell string) bool { return !Missing(cell) && !IsNumber(cell) }
