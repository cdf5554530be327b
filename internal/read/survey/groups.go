package survey

import (
	"slices"
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
)

// settleGroups explains respondents who answer more than once. Either ids start again in
// each group, or the same people answered in several waves. The heading tells which; if
// it does not, and the ids are counted, the file is refused.
func (s *sheet) settleGroups() error {
	repeats := len(s.Rows) - len(s.respondents)
	if s.options.Within != "" || repeats <= 0 {
		return nil
	}
	headings := make([]string, max(len(s.Header), s.respondent))
	for column := range headings {
		if !s.isNames(column) && !s.isBookkeeping(column) && (column < s.respondent || !attributeWords.In(s.Heading(column)) || table.IsWaveHeading(s.Heading(column))) {
			headings[column] = s.Heading(column)
		}
		if s.Header == nil {
			headings[column] = strconv.Itoa(column + 1)
		}
	}
	column := table.GroupColumn(headings, s.Rows, s.respondent)
	if column < 0 && 5*repeats >= len(s.Rows) && repeats > 1 {
		s.Note(message.New("answers-again", "%s rows repeat an earlier respondent, and each respondent's rows were merged", wording.Int(repeats)).
			Try("if ids start again in each village or class, name that column with {within}"))
	}
	if column < 0 {
		return nil
	}
	heading, name := s.title(column), s.reference(column)
	throughout := 5*repeats >= len(s.Rows) && s.isCounted(column)
	switch {
	case throughout && table.IsPlaceHeading(heading):
		s.group = column
		s.Note(message.New("assumed-groups", "ids start again in each %s, so each is written as GROUP/ID", input.Quote(headings[column])).
			Try("to confirm that, pass {within=%s}; if an id is one person everywhere, {within=none}; to plan for each, {per=%s}", name, headings[column]))
	case throughout && !table.IsWaveHeading(heading) && (column < s.respondent || table.NearlyAll(s.Rows, column, table.IsNumber)):
		return s.Refuse(0, message.New("ids-restart", "the same ids answer again under each value of %s", s.ColumnName(column)).
			Try("if they are different people, pass {within=%s}; if an id is one person everywhere, {within=none}", name))
	case 5*repeats >= len(s.Rows) || table.IsPlaceHeading(heading):
		s.Note(message.New("answers-again", "some respondents answer again under another value of %s, and their rows were merged", s.ColumnName(column)).
			Try("if they are different people, pass {within=%s}", name))
	}
	return nil
}

// isCounted reports whether the ids could have been handed out within each group: numbers,
// or a letter or two and a number, over a range not far beyond the largest group.
func (s *sheet) isCounted(group int) bool {
	largest := 0
	for _, size := range table.Occurrences(s.Rows, group) {
		largest = max(largest, size)
	}
	var numbers []int
	for id := range s.respondents {
		digits := len(id)
		for digits > 0 && id[digits-1]-'0' <= 9 {
			digits--
		}
		number, err := strconv.Atoi(id[digits:])
		if err != nil || digits > 3 {
			return false
		}
		numbers = append(numbers, number)
	}
	return len(numbers) > 0 && (slices.Max(numbers)-slices.Min(numbers) < 20*largest || slices.Max(numbers) < 10_000)
}
