package layout

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Preamble is what the comments above an edge list declare.
type Preamble struct {
	Bipartite        bool // each end is numbered on its own
	Edges, EdgesLine int  // how many follow, and the line that says so

	names              []string // of the columns
	namesLine          int
	isHeader           bool // they are SNAP's, so no other header follows
	konect, unweighted bool
	direction          store.Kind
}

// DeclaresEdges reports whether the comments say that the rows are edges.
func (p Preamble) DeclaresEdges() bool { return p.konect || p.names != nil || p.EdgesLine > 0 }

func (s *sheet) readPreamble() {
	if len(s.Rows) == 0 || s.Rows[0].Comment == "" || !slices.Contains([]string{"", "csv", "edgelist", "two-mode"}, s.options.Format) {
		return
	}
	width := table.UsualWidth(table.PlainRows(s.Rows))
	for _, row := range s.Rows {
		if row.Comment == "" {
			return
		}
		text := strings.ToLower(row.Comment[:min(len(row.Comment), 1024)])
		terms := strings.FieldsFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' })
		hashtags := text[0] == '#' && row.Width() == width && len(row.Cells[0]) > 1 && !strings.HasPrefix(text, "# ")
		if len(terms) > 0 && (s.namesColumns(row, width) || !hashtags) {
			s.declaration(terms, text[0], row.Line)
		}
	}
}

// declaration reads the conventions of KONECT, SNAP and Network Repository.
func (s *sheet) declaration(terms []string, mark byte, line int) {
	p := &s.preamble
	switch first := terms[0]; {
	case mark == '%' && (first == "sym" || first == "asym" || first == "bip") && !p.konect:
		p.konect, p.Bipartite, p.unweighted = true, first == "bip", slices.Contains(terms, "unweighted")
		p.direction = network.KindOf(first == "asym")
	case p.konect && len(terms) == 3 && table.IsDigits(first):
		p.Edges, _ = strconv.Atoi(first)
		p.EdgesLine = line
	case first == "nodes" && len(terms) == 4 && terms[2] == "edges":
		p.Edges, _ = strconv.Atoi(terms[3])
		p.EdgesLine = line
	case p.direction == store.Undeclared:
		p.direction = statedDirection(terms)
		if p.direction == store.Arc && first != "directed" && !s.options.SetsDirection() {
			s.Note(message.New("directed-by-comment", "read as directed, going by the comment on line %d ({undirected} overrides)", line))
		}
	}
}

// statedDirection finds the first "directed" or "undirected" in free text.
func statedDirection(terms []string) store.Kind {
	for i, term := range terms {
		before, after := terms[max(i-1, 0)], terms[min(i+1, len(terms)-1)]
		if term != "directed" && term != "undirected" || after == "by" {
			continue
		}
		denied := before == "not" || before == "non" || before == "un" ||
			i == len(terms)-2 && (after == "false" || after == "no" || after == "0")
		return network.KindOf((term == "directed") != denied)
	}
	return store.Undeclared
}

// namesColumns recognises, and keeps, a header written as a comment.
func (s *sheet) namesColumns(row table.Row, width int) bool {
	names := strings.FieldsFunc(strings.TrimLeft(row.Comment, "#% "), func(c rune) bool {
		return c == rune(s.Separator) || c == '\t' || c == ' ' && !strings.Contains(row.Comment, string(s.Separator))
	})
	if len(names) != width || width < 2 {
		return false
	}
	source, target := endColumns(names)
	given := table.Find(names, s.options.SourceColumn) >= 0 && table.Find(names, s.options.TargetColumn) >= 0
	if (source < 0 || target < 0) && !given && table.Find(names, table.WeightNames()...) < 2 && (width < 3 || !isTimeName(names[2])) {
		return false
	}
	s.preamble.names, s.preamble.namesLine, s.preamble.isHeader = names, row.Line, table.Find(names, "fromnodeid") == 0
	return true
}

// dropRemarks leaves out all that is no data: comments, copies of the header, and the trial
// runs and rejected responses that a survey's tool exports with the rest.
func (s *sheet) dropRemarks() {
	isComment, isTrial := s.commentTest(), s.trialTest()
	s.Revise(func(row table.Row) (table.Row, bool) {
		if row.Comment != "" && isComment(row) || s.Header != nil && (s.RepeatsHeading(row) || isTrial(row)) {
			return row, false
		}
		for i := 2; i < len(row.Cells) && s.Separator == ' ' && s.Header == nil && s.options.Comments != network.No; i++ {
			if strings.HasPrefix(row.Cells[i], "#") {
				row.Cells = row.Cells[:i]
			}
		}
		return row, true
	})
}

// dropTotals leaves out a last row that is no person's, and is called a total or adds up most of the columns.
func (s *sheet) dropTotals() {
	if len(s.Rows) < 3 || !s.Whole || len(s.Header) < 3 {
		return
	}
	rows, last := s.Rows[:len(s.Rows)-1], s.Rows[len(s.Rows)-1]
	addsUp := func(column int) bool {
		rest, _ := table.ParseFloat(last.Cell(column))
		for _, cell := range only(table.ColumnOf(rows, column), table.IsDigits) {
			x, _ := table.ParseFloat(cell)
			rest -= x
		}
		return rest == 0 && table.IsDigits(last.Cell(column)) && last.Cell(column) != "0"
	}
	name := last.Cell(s.left)
	stranger := name == "" || !table.IsNumber(name) && !slices.Contains(s.Header, name)
	if stranger && 2*len(only(span(s.left+1, len(s.Header)), addsUp)) > max(len(s.Header), 6) || table.IsTotal(name) && table.NearlyAll(rows, s.left, table.IsNumber) {
		s.Rows = rows
		s.Note(message.New("row-of-totals", "left out line %d, as a row of totals", last.Line))
	}
}

// commentTest decides about a row that starts with # or %, which a hashtag does too.
func (s *sheet) commentTest() func(table.Row) bool {
	if told := s.options.Comments; told != network.Auto || s.options.Format == "adjlist" {
		return func(table.Row) bool { return told != network.No }
	}
	plain := table.PlainRows(s.Rows[:min(len(s.Rows), 2000)])
	width, firstLine := table.UsualWidth(s.Rows), 0
	if len(plain) > 0 {
		width, firstLine = table.UsualWidth(plain), plain[0].Line
	}
	tagged := slices.ContainsFunc(s.Rows, func(row table.Row) bool { // some name further down is a hashtag
		return row.Line >= firstLine && (strings.HasPrefix(row.Cell(0), "#") || strings.HasPrefix(row.Cell(1), "#"))
	})
	var numeric [3]bool
	for column := range numeric {
		numeric[column] = table.NearlyAll(plain, column, table.IsNumber)
	}
	return func(row table.Row) bool {
		bare := strings.Trim(row.Cells[0], "#%") == ""
		marked := bare || strings.HasPrefix(strings.TrimLeft(row.Comment, "#%"), " ")
		if s.Header != nil || s.options.Format == "nominations" {
			return marked && (row.Filled() == 1 || s.Separator == ' ' || len(row.Cells) != len(s.Header))
		}
		shaped := row.Width() == width && !bare && row.Line != s.preamble.namesLine && (!numeric[2] || table.IsNumber(row.Cell(2)))
		switch {
		case !shaped || numeric[1] && table.IsText(row.Cell(1)) || marked && row.Line < firstLine:
			return true
		case marked || numeric[0] || row.Line < firstLine && !tagged:
			s.Note(message.New("skipped-comment", "skipped line %d, %s, and any like it, as a comment, though it is shaped like an edge ({comments=no} reads it)",
				row.Line, input.Quote(row.Comment)))
			return true
		}
		s.Note(message.New("comment-as-edge", "read line %d, %s, and any like it, as an edge, though it starts like a comment ({comments=yes} skips it)",
			row.Line, input.Quote(row.Comment)))
		return false
	}
}

// trialTest recognises a row that the survey's tool marks as no real response.
func (s *sheet) trialTest() func(table.Row) bool {
	marks := only(span(0, len(s.Header)), func(column int) bool { return trialMarks[table.Fold(s.Header[column])] != nil && s.isTool(column) })
	return func(row table.Row) bool {
		for _, column := range marks {
			if cell := row.Cell(column); trialMarks[table.Fold(s.Header[column])][table.Fold(cell)] {
				s.Note(message.New("trial-response", "skipped line %d, and any like it, as no real response: %s is %s", row.Line, s.ColumnName(column), input.Quote(cell)))
				return true
			}
		}
		return false
	}
}
