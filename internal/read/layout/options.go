package layout

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// applyOptions finds the columns that the options name, and keeps the rows that they ask for.
func (s *sheet) applyOptions() {
	o := s.options
	s.settled, s.joined = map[int]bool{}, map[int][]int{}
	if o.Names != "" && o.TargetColumn != "" {
		s.Stop(message.New("options-clash", "{names} and {target-column} both give the columns of names").Try("leave out {target-column}"))
	}
	if o.Within == network.NoGroups && s.Column(o.Within) < 0 {
		o.Within = ""
	}
	if s.hasDicts() {
		o.WeightColumn = ""
	}
	if o.Where != "" {
		s.keepWhere()
	}
	columns := []*int{&s.source, &s.target, &s.weight, &s.group}
	for i, name := range []string{o.SourceColumn, o.TargetColumn, o.WeightColumn, o.Within} {
		if *columns[i] = s.joinedColumn(name); *columns[i] >= 0 && slices.ContainsFunc(columns[:i], func(other *int) bool { return *other == *columns[i] }) {
			s.Fail(0, message.New("same-column", "two options both name %s", s.ColumnName(*columns[i])).Try("name two different columns"))
		}
	}
	others := s.requiredColumns(o.OtherColumns)
	for _, column := range others {
		s.settled[column] = true
	}
	names := s.requiredColumns(o.Names)
	s.names = only(names, func(column int) bool {
		return column != s.source && column != s.group && !slices.Contains(others, column)
	})
	if names != nil && s.names == nil {
		s.Fail(0, message.New("no-names", "{names} gives only columns that have another part").Try("give the columns of those whom the respondent named"))
	}
}

// keepWhere drops the rows that lack, in some column that the option names, all of its values.
func (s *sheet) keepWhere() {
	s.needWhole()
	wanted := map[int][]string{}
	for condition := range strings.SplitSeq(s.options.Where, "\n") {
		name, value, _ := strings.Cut(condition, "=")
		column := s.requiredColumn(name)
		cells := slices.Sorted(slices.Values(values(s.Rows, column)))
		matching := only(append(cells, ""), func(cell string) bool {
			return key(cell) == key(value) || value != "" && s.Codebook[s.Heading(column)][cell] == value
		})
		if wanted[column], s.settled[column] = append(wanted[column], matching...), true; matching == nil {
			s.Fail(0, message.New("no-such-value", "no row has %s in %s", input.Quote(value), s.ColumnName(column)).Try("give {where} one of %s", input.List(cells)))
		}
	}
	for column, values := range wanted {
		s.Rows = slices.DeleteFunc(s.Rows, func(row table.Row) bool { return !slices.Contains(values, row.Cell(column)) })
	}
	if len(s.Rows) == 0 {
		s.Fail(0, message.New("no-such-value", "no row meets all the conditions of {where}").Try("leave one out"))
	}
}

// column finds the one that the user gave by its heading, its question, or its number from 1,
// or is −1. @2 is the second column even where another is headed 2.
func (s *sheet) column(name string) int {
	name = strings.TrimSpace(name)
	digits, byPlace := strings.CutPrefix(name, "@")
	number, err := strconv.Atoi(digits)
	if err != nil || number < 1 || number > len(s.Header) && table.IsEmptyColumn(s.Rows, number-1) {
		number = 0
	}
	for _, headings := range [][]string{s.headings(), s.Questions} {
		if column := table.Find(headings, name); column >= 0 && (!byPlace || number == 0) {
			return column
		}
	}
	return number - 1
}

// requiredColumn fails if there is no such column, and is then the first.
func (s *sheet) requiredColumn(name string) int {
	column, absent := s.column(name), message.New("no-such-column", "has no column %s", input.Quote(strings.TrimSpace(name)))
	if column < 0 && s.headings() == nil {
		s.Fail(0, absent.Try("there is no header, so give the column's number, counting from 1"))
	} else if column < 0 {
		s.Fail(0, absent.Try("the columns are %s", input.List(s.headings())))
	}
	return max(column, 0)
}

// joinedColumn is that for a name that may be A+B, or "" for −1.
func (s *sheet) joinedColumn(name string) int {
	names := strings.Split(name, "+")
	if name == "" {
		return -1
	} else if slices.Contains(s.Header, name) {
		names = []string{name}
	}
	columns := make([]int, len(names))
	for i, part := range names {
		columns[i] = s.requiredColumn(part)
		s.settled[columns[i]] = true
	}
	if len(columns) > 1 {
		s.needWhole()
	}
	return s.join(columns)
}

// requiredColumns is listedColumns, but fails on an item that names nothing.
func (s *sheet) requiredColumns(given string) []int {
	columns, absent := s.listedColumns(given)
	if absent != "" {
		for end := range strings.SplitSeq(absent, ":") {
			s.requiredColumn(end)
		}
		s.Fail(0, message.New("no-such-column", "has no columns %s", input.Quote(absent)).Try("give a list, or a range as FIRST:LAST"))
	}
	return columns
}

// join puts the cells of some columns together in the last of them, which it returns.
func (s *sheet) join(columns []int) int {
	last := columns[len(columns)-1]
	if len(columns) > 1 {
		s.Rows, s.joined[last], s.profiles = joinedRows(s.Rows, columns), columns, nil
	}
	return last
}

func joinedRows(rows []table.Row, columns []int) []table.Row {
	rows, last := slices.Clone(rows), columns[len(columns)-1]
	for i, row := range rows {
		rows[i].Cells = slices.Concat(row.Cells, make([]string, max(0, last+1-len(row.Cells))))
		rows[i].Cells[last] = strings.Join(strings.Fields(strings.Join(row.Pick(columns), " ")), " ")
	}
	return rows
}

// parts returns the columns that are joined in one, or else just that one.
func (l *Layout) parts(column int) []int {
	if parts := l.Joined[column]; parts != nil {
		return parts
	}
	return []int{column}
}

// referenceTo is what joinedColumn reads as a column of a layout.
func (s *sheet) referenceTo(l *Layout, column int) string {
	parts := l.parts(column)
	if s.joined[column] != nil {
		parts = s.joined[column]
	}
	return strings.Join(list.Map(parts, s.Reference), "+")
}

// headingOf is a column's heading, or A+B for joined ones.
func (s *sheet) headingOf(column int) string {
	return strings.Join(table.Row{Cells: s.headings()}.Pick((&Layout{Joined: s.joined}).parts(column)), "+")
}

// listedColumns reads a list such as "spouse,net1:net5". A heading may itself hold commas
// and colons, so the longest run of items that names something wins.
func (s *sheet) listedColumns(given string) (columns []int, absent string) {
	const mostCommas = 8 // in one heading
	for items := strings.Split(given, ","); len(items) > 0; {
		count := min(len(items), mostCommas)
		var found []int
		for ; count > 0; count-- {
			if found = s.columnsOf(strings.TrimSpace(strings.Join(items[:count], ","))); found != nil {
				break
			}
		}
		if item := strings.TrimSpace(items[0]); found == nil && item != "" {
			return nil, item
		}
		columns, items = append(columns, found...), items[max(count, 1):]
	}
	return slices.Compact(slices.Sorted(slices.Values(columns))), ""
}

// columnsOf finds one column, a range of them, or all whose headings start alike.
func (s *sheet) columnsOf(item string) []int {
	if item == "" {
		return nil
	}
	// Punctuation is passed over in finding a heading, but here it may be what splits the list.
	one := func(name string) (int, bool) {
		column := s.column(name)
		marks := func(text string) int { return strings.Count(text, ",") + strings.Count(text, ":") }
		return column, column >= 0 && marks(name) <= marks(s.title(column))
	}
	if column, ok := one(item); ok {
		return []int{column}
	}
	for i, c := range item {
		if c != ':' {
			continue
		}
		first, firstOK := one(item[:i])
		if last, lastOK := one(item[i+1:]); firstOK && lastOK {
			return span(min(first, last), max(first, last)+1)
		}
	}
	return only(span(0, len(s.Header)), func(column int) bool { return startsWith(s.Header[column], item) || startsWith(s.title(column), item) })
}

// only returns the items that pass a test, or nil.
func only[T any](items []T, passes func(T) bool) (kept []T) {
	for _, item := range items {
		if passes(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// span returns the columns from first to just before end, or nil.
func span(first, end int) (columns []int) {
	for column := first; column < end; column++ {
		columns = append(columns, column)
	}
	return columns
}

// startsWith reports whether a heading starts with the text, and goes on with something other than a letter.
func startsWith(heading, text string) bool {
	if len(heading) <= len(text) || !strings.EqualFold(heading[:len(text)], text) {
		return false
	}
	words := headingWords(heading[len(text):])
	return len(words) == 0 || !strings.HasPrefix(strings.ToLower(heading[len(text):]), words[0])
}

// runs words each run of neighbouring columns by its first and last.
func runs(columns []int, name func(int) string, between string) (items []string) {
	for len(columns) > 0 {
		last := 0
		for last+1 < len(columns) && columns[last+1] == columns[last]+1 {
			last++
		}
		item := name(columns[0])
		if last > 0 {
			item += between + name(columns[last])
		}
		items, columns = append(items, item), columns[last+1:]
	}
	return items
}

// references is the list that listedColumns reads as the given columns.
func (s *sheet) references(columns []int) string {
	return strings.Join(runs(columns, s.Reference, ":"), ",")
}

// describe words columns for a message.
func (s *sheet) describe(columns []int) string {
	items := runs(columns, func(column int) string {
		if s.Heading(column) == "" {
			return s.ColumnName(column)
		}
		return input.Quote(s.Heading(column))
	}, " to ")
	if len(items) > 4 {
		items = append(items[:3], "others")
	}
	return wording.List(items, "and")
}
