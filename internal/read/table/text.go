package table

import (
	"bytes"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// scanner splits delimited text. encoding/csv will not do: it knows neither runs of
// blanks, nor lines that end in CR, nor padding after a quote, nor which cells were quoted.
type scanner struct {
	log       *input.Log
	lines     *input.Lines
	separator byte // ' ' stands for runs of blanks

	rest       string // of the current line
	comment    bool   // the current line may be a comment, in which quotes need not close
	started    bool
	quotesText bool // the first row was quoted, as R writes it, so a bare NA is missing
	width      int  // of the last row
}

func (s *scanner) next() Row {
	for line, ok := s.lines.Next(); ok; line, ok = s.lines.Next() {
		if input.IsFence(line) || s.separator == '|' && isRule(line) {
			continue
		}
		if row := s.split(strings.TrimPrefix(string(line), "\ufeff")); row.Width() > 0 && !s.log.Failed() {
			return row
		}
	}
	return Row{}
}

// isRule recognises the line under the header of a table that Markdown or a database has drawn.
func isRule(line []byte) bool {
	return len(bytes.Trim(line, "-:+| ")) == 0 && bytes.Contains(line, []byte("--"))
}

func (s *scanner) split(line string) Row {
	row := Row{Line: s.lines.Number, Cells: make([]string, 0, s.width)}
	if text := strings.TrimLeft(line, " \t"); text != "" && (text[0] == '#' || text[0] == '%') {
		row.Comment = text
	}
	s.rest, s.comment = line, row.Comment != ""
	allQuoted := true
	for more := true; more && !s.log.Failed(); {
		s.rest = s.skipPadding(s.rest)
		if s.separator == ' ' && s.rest == "" {
			break
		}
		if len(row.Cells) == input.MaxColumns {
			s.log.Fail(row.Line, message.New("too-many-cells", "the row has more than the limit of %d cells", input.MaxColumns).
				Try("check that this is the right file, and that its lines end"))
		}
		cell, quoted := s.cell(len(row.Cells))
		if cell = trim(cell); cell == "NA" && !quoted && s.quotesText {
			cell = ""
		}
		row.Cells, allQuoted = append(row.Cells, cell), allQuoted && quoted
		if more = s.rest != ""; more {
			s.rest = s.rest[1:]
		}
	}
	if !s.started && !s.comment && len(row.Cells) > 1 {
		s.started, s.quotesText = true, allQuoted
	}
	s.width = min(len(row.Cells), 64)
	return row
}

func (s *scanner) skipPadding(text string) string {
	for text != "" && (text[0] == ' ' || text[0] == '\t' && s.separator != '\t') {
		text = text[1:]
	}
	return text
}

// cell takes one cell, and leaves rest empty or at a separator.
func (s *scanner) cell(column int) (cell string, quoted bool) {
	if strings.HasPrefix(s.rest, `"`) {
		if cell, quoted = s.quotedCell(); quoted {
			return cell, true
		}
	}
	end := 0
	if column >= 2 && IsDict(s.rest) {
		end = len(s.rest)
	} else if column < 2 {
		end = s.tupleLength()
	}
	for end < len(s.rest) && !s.separates(s.rest[end]) {
		end++
	}
	cell, s.rest = s.rest[:end], s.rest[end:]
	return cell, false
}

// tupleLength returns the length of a name such as (0, 1), which networkx leaves unquoted, or 0.
func (s *scanner) tupleLength() int {
	if !strings.HasPrefix(s.rest, "(") || s.separator != ' ' && s.separator != ',' {
		return 0
	}
	length := strings.IndexByte(s.rest, ')') + 1
	if _, ends := s.endsCell(s.rest[length:]); !ends || strings.Contains(s.rest[:length], "\t") {
		return 0
	}
	return length
}

func (s *scanner) separates(c byte) bool { return c == s.separator || c == '\t' && s.separator == ' ' }

// IsDict recognises networkx's attributes, which run to the end of the line.
func IsDict(text string) bool {
	return strings.HasPrefix(text, "{") && strings.HasSuffix(strings.TrimRight(text, " \t"), "}")
}

// endsCell reports whether only padding precedes the next separator, and returns text from there.
func (s *scanner) endsCell(text string) (string, bool) {
	if s.separator != ' ' {
		text = s.skipPadding(text)
	}
	return text, text == "" || s.separates(text[0])
}

// quotedCell takes a cell that opens with a quote, unless the quote proves to be part of
// a name such as "Red" Adair.
func (s *scanner) quotedCell() (cell string, quoted bool) {
	var built []byte
	escapes := false // the cell writes a quote as \", as R may, where "" is usual
	text, opened := s.rest[1:], s.lines.Number
	for !s.log.Failed() {
		before, after, found := strings.Cut(text, `"`)
		rest, ends := s.endsCell(after)
		switch {
		case found && ends:
			s.rest = rest
			if built != nil {
				before = string(append(built, before...))
			}
			return before, true
		case found && strings.HasSuffix(before, `\`) && (escapes || after[0] != '"'):
			escapes = true
			built, text = append(append(built, before[:len(before)-1]...), '"'), after
		case found && after[0] == '"':
			built, text = append(append(built, before...), '"'), after[1:]
		case opened == s.lines.Number && (found || s.comment && (s.separator == ' ' || !s.started)):
			return "", false
		case len(built) > input.MaxLine:
			s.log.TooLong(opened, "the quoted cell")
		default:
			line, ok := s.lines.Next()
			if found || !ok {
				s.log.Fail(opened, message.New("unclosed-quote", "a quote opens and is not closed").
					Try(`close the quote; inside a quoted cell, write a quote twice ("")`))
			}
			built, text = append(append(built, text...), '\n'), string(line)
		}
	}
	return "", false
}

// trim removes padding, with the NULs of fixed-width exports and the marks that web pages leave.
func trim(cell string) string {
	if cell == "" || cell[0]-'!' < 94 && cell[len(cell)-1]-'!' < 94 {
		return cell
	}
	return strings.Trim(cell, " \t\r\n\x00\x1a\u00a0\u202f\u200b\u200e\u200f\u3000\ufeff")
}
