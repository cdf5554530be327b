package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// Fold reduces a column name to its letters and digits, in lower case.
func Fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, Tidy(name))
}

// Find returns the index in cells of the first of the names that is there, or -1.
// Case, spaces and punctuation matter only between cells that differ in nothing else.
func Find(cells []string, names ...string) int {
	folded := list.Map(cells, Fold)
	for _, name := range names {
		if i := slices.Index(cells, name); i >= 0 && name != "" {
			return i
		}
		if name = Fold(name); name != "" && slices.Contains(folded, name) {
			return slices.Index(folded, name)
		}
	}
	return -1
}

// Column returns the column with the first of the names that the header has, or -1.
func (t *Table) Column(names ...string) int { return Find(t.Header, names...) }

// Heading returns a column's heading, or "" if the header does not reach it.
func (t *Table) Heading(column int) string { return Row{Cells: t.Header}.Cell(column) }

// ColumnName names a column for a message.
func (t *Table) ColumnName(column int) string {
	if column < len(t.Header) && t.Header[column] != "" {
		return "column " + input.Quote(t.Header[column])
	}
	return "column " + strconv.Itoa(column+1)
}

// Reference is how an option can name a column: by its heading if that is short and plain, or else by its number.
func (t *Table) Reference(column int) string {
	heading := t.Heading(column)
	if heading != "" && len(heading) <= 30 && heading != "none" && !strings.ContainsAny(heading, ",:+={}\"'\n$`\\!#~@") && heading[0] != '-' && slices.Index(t.Header, heading) == column {
		return heading
	}
	number := strconv.Itoa(column + 1)
	if Find(t.Header, number) >= 0 {
		return "@" + number
	}
	return number
}

// matches counts the known names in a row. They have been folded.
func matches(row Row, known []string) int {
	folded := list.Map(row.Cells[:min(len(row.Cells), 200)], Fold)
	return list.Count(folded, func(cell string) bool { return cell != "" && slices.Contains(known, cell) })
}

// Titles returns the number of leading rows that are comments or lone cells above wider rows.
func (t *Table) Titles() int {
	for i, row := range t.Rows[:min(len(t.Rows), MaxTitleRows)] {
		if row.Filled() > 1 && !strings.HasPrefix(row.Comment, "# ") {
			return i
		}
	}
	return 0
}

// Skip drops the first n rows of the sample as a title.
func (t *Table) Skip(n int) {
	if slices.ContainsFunc(t.Rows[:n], func(row Row) bool { return row.Comment == "" }) {
		t.Note(message.New("skipped-title", "took what comes before line %d as a title, and skipped it", t.Rows[n].Line))
	}
	t.Rows = t.Rows[n:]
}

// TakeHeader makes Rows[i] the header, and drops it and the rows above it.
func (t *Table) TakeHeader(i int) {
	shifted := t.HasRowNames(i)
	t.Skip(i)
	t.Header, t.Rows = t.Rows[0].Cells, t.Rows[1:]
	if shifted {
		t.Header = slices.Insert(slices.Clone(t.Header), 0, "")
	}
}

// HasRowNames reports whether Rows[i] is a header that leaves out the first column, as
// R's write.table does, and pandas between blanks.
func (t *Table) HasRowNames(i int) bool {
	text, ok := t.source.(*scanner)
	width, below := len(t.Rows[i].Cells), t.Rows[i+1:]
	if !ok || len(below) == 0 {
		return false
	}
	seen, counting := map[string]bool{}, t.Separator != ','
	start := 1
	if below[0].Cell(0) == "0" {
		start = 0
	}
	for j, row := range below {
		if len(row.Cells) != width+1 || seen[row.Cells[0]] {
			return false
		}
		seen[row.Cells[0]] = true
		counting = counting && row.Cells[0] == strconv.Itoa(j+start)
	}
	filled := slices.ContainsFunc(below, func(row Row) bool { return row.Width() > width })
	return filled && (text.quotesText || counting && (len(below) > 3 || IsText(below[0].Cell(1))))
}

// RepeatsHeading recognises, and notes, a copy of the header or of the rows under it, such as joining files leaves.
func (t *Table) RepeatsHeading(row Row) bool {
	if t.Questions != nil && slices.Equal(row.Cells, t.Questions) || isImportRow(row) {
		return true
	} else if len(t.Header) < 2 || !slices.Equal(row.Cells, t.Header) {
		return false
	}
	t.Note(message.New("repeated-header", "skipped line %d, and any like it, as a repeat of the header", row.Line))
	return true
}

// CheckWidth fails on a row that has more cells than the header: its columns have shifted.
func (t *Table) CheckWidth(row Row) {
	if t.Header != nil && row.Width() > len(t.Header) && t.Separator != 0 {
		t.Fail(row.Line, message.New("row-too-wide", "the row has %d cells, but the header has %d", row.Width(), len(t.Header)).
			Try("put quotes round any cell that holds the separator, or name every column"))
	}
}

// IsTotal recognises the name of a row or column of totals.
func IsTotal(name string) bool {
	return slices.Contains([]string{"total", "totals", "grandtotal", "sum"}, Fold(name))
}

// The names of columns, as Fold leaves them, best first.

func SourceNames() []string {
	return strings.Fields(`source from sourceid fromid sourcenode fromnode fromnodeid sourcenodeid sourcename fromname
		src srcid startid startnodeid startnode sender origin ego follower followerid node1 nodeid1 node1id id1 vertex1 user1 nodea
		level0 var1`)
}

func TargetNames() []string {
	return strings.Fields(`target to targetid toid targetnode tonode tonodeid targetnodeid targetname toname
		dst dstid trg tgt endid endnodeid endnode dest destination receiver recipient alter followee followeeid followed
		node2 nodeid2 node2id id2 vertex2 user2 nodeb level1 var2`)
}

func WeightNames() []string { return []string{"weight", "weights", "edgeweight"} }
