package survey

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
)

// listedColumns reads a list such as "spouse,net1:net5". A heading may itself hold commas
// and colons, so the longest run of items that names something wins.
func (s *sheet) listedColumns(list string) ([]int, error) {
	const mostCommas = 8 // in one heading
	var columns []int
	for items := strings.Split(list, ","); len(items) > 0; {
		count := min(len(items), mostCommas)
		var found []int
		for ; count > 0; count-- {
			if found = s.columnsOf(strings.TrimSpace(strings.Join(items[:count], ","))); found != nil {
				break
			}
		}
		if found == nil && strings.TrimSpace(items[0]) != "" {
			return nil, s.noSuchColumns(strings.TrimSpace(items[0]))
		}
		columns, items = append(columns, found...), items[max(count, 1):]
	}
	return slices.Compact(slices.Sorted(slices.Values(columns))), nil
}

// columnsOf finds one column, a range of them, or all whose headings start alike.
func (s *sheet) columnsOf(item string) []int {
	// Punctuation is passed over in finding a heading, but here it may be what splits the list.
	one := func(name string) (int, bool) {
		column, err := s.column(strings.TrimSpace(name))
		marks := func(text string) int { return strings.Count(text, ",") + strings.Count(text, ":") }
		return column, err == nil && marks(name) <= marks(s.title(column))
	}
	if column, ok := one(item); ok {
		return []int{column}
	}
	var columns []int
	for i, c := range item {
		if c != ':' {
			continue
		}
		first, firstOK := one(item[:i])
		last, lastOK := one(item[i+1:])
		for column := min(first, last); firstOK && lastOK && column <= max(first, last); column++ {
			columns = append(columns, column)
		}
		if columns != nil {
			return columns
		}
	}
	for column := range s.Header {
		for _, heading := range []string{s.Header[column], s.title(column)} {
			if item != "" && len(heading) > len(item) && strings.EqualFold(heading[:len(item)], item) && !startsWithLetter(heading[len(item):]) {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

func startsWithLetter(text string) bool {
	words := table.HeadingWords(text)
	return len(words) > 0 && strings.HasPrefix(strings.ToLower(text), words[0])
}

func (s *sheet) noSuchColumns(item string) error {
	for end := range strings.SplitSeq(item, ":") {
		if _, err := s.column(strings.TrimSpace(end)); err != nil {
			return err
		}
	}
	return s.Refuse(0, message.New("no-such-column", "has no columns %s", input.Quote(item)).Try("give a list, or a range as FIRST:LAST"))
}

// reference is how an option can name a column: by its heading if that is short and plain.
func (s *sheet) reference(column int) string {
	heading := s.Heading(column)
	if heading == "" || len(heading) > 30 || len(s.Header) > 10*widest || strings.ContainsAny(heading, ",:{}\"'\n") || s.Column(heading) != column {
		return strconv.Itoa(column + 1)
	}
	return heading
}

// runs returns the first and last of each run of neighbouring columns.
func runs(columns []int) [][2]int {
	var runs [][2]int
	for i, column := range columns {
		if i > 0 && column == columns[i-1]+1 {
			runs[len(runs)-1][1] = column
		} else {
			runs = append(runs, [2]int{column, column})
		}
	}
	return runs
}

// references is the list that listedColumns reads as the given columns.
func (s *sheet) references(columns []int) string {
	var items []string
	for _, run := range runs(columns) {
		items = append(items, s.reference(run[0]))
		if run[1] > run[0] {
			items[len(items)-1] += ":" + s.reference(run[1])
		}
	}
	return strings.Join(items, ",")
}

// describe words columns for a note.
func (s *sheet) describe(columns []int) string {
	var items []string
	for _, run := range runs(columns) {
		if len(items) == 4 {
			return wording.List(append(items, "others"), "and")
		}
		items = append(items, input.Quote(s.Header[run[0]]))
		if run[1] > run[0] {
			items[len(items)-1] += " to " + input.Quote(s.Header[run[1]])
		}
	}
	return wording.List(items, "and")
}
