package table

import (
	"github.com/netsway/netsway/internal/base/message"
)

// In some files the ids start again in each village, school or interview.

// InGroup returns the id of a person within a group.
func InGroup(group, id string) string { return group + "/" + id }

// Group returns the name of a row's group, which is spelt as an id is.
func (d *IDs) Group(row Row, column int) string {
	name := d.Clean(row.Cell(column), row.Line)
	if name == "" {
		d.table.Fail(row.Line, message.New("no-group", "the row has no group in %s", d.table.ColumnName(column)).Try("fill it in, or delete the row"))
	}
	return name
}

// GroupColumn returns a column within whose values the ids of another hardly repeat,
// though they do across the table, or -1. It prefers a heading such as "village", and
// then the fewest groups.
func GroupColumn(header []string, rows []Row, id int) int {
	repeats := len(rows) - len(Occurrences(rows, id))
	best, fewest := -1, 0
	for column, heading := range header[:min(len(header), 200)] {
		if column == id || heading == "" || repeats == 0 {
			continue
		}
		groups, pairs := Occurrences(rows, column), map[[2]string]bool{}
		if _, filled := Tally(rows, column, IsText); len(groups) < 2 || 2*len(groups) > len(rows) || 10*filled < 9*len(rows) {
			continue
		}
		for _, row := range rows {
			pairs[[2]string{row.Cell(column), row.Cell(id)}] = true
		}
		size := len(groups)
		if !IsPlaceHeading(heading) {
			size += len(rows)
		}
		if 10*(len(rows)-len(pairs)) <= repeats && (best < 0 || size < fewest) && !IsNameHeading(heading) {
			best, fewest = column, size
		}
	}
	return best
}
