package nodetable

import (
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/table"
)

// readRows takes each row's id, and keeps its other cells as text.
func readRows(t *table.Table, opts Options) *sheet {
	id := idColumn(t, opts)
	s := &sheet{Table: t, people: &graph.NodeTable{Name: t.Name}, opts: opts, byHeading: true, idHeading: t.Heading(id)}
	s.readIDs(id)
	for column, heading := range t.Header {
		if heading == "" || column == id && !s.isRoleToo(heading) {
			continue
		}
		cells := list.Map(t.Rows, func(row table.Row) string { return t.Text(row.Cell(column)) })
		s.people.Headings, s.people.Other = append(s.people.Headings, t.Text(heading)), append(s.people.Other, cells)
	}
	return s
}

// isRoleToo reports whether the options give the ids' column a second role.
func (s *sheet) isRoleToo(heading string) bool {
	return slices.ContainsFunc(Roles()[1:], func(role string) bool { return table.Find([]string{heading}, s.opts.Columns[role]) == 0 })
}

const otherSheet = "give {nodes} a table with one row for each person; in a workbook, put :SHEET after the file's name"

// neo4jID matches such as "personId:ID(Person)".
var neo4jID = regexp.MustCompile(`:ID(\(.*\))?$`)

// idColumn is −1 if it fails.
func idColumn(t *table.Table, opts Options) int {
	heading, given := opts.Columns["id"]
	column := t.Column(heading)
	if heading != "" && column < 0 {
		t.Fail(0, message.New("no-such-column", "no column is headed %s", input.Quote(heading)).Try("its columns are %s", input.List(t.Header)))
	}
	if !given {
		free := slices.Clone(t.Header)
		for _, heading := range opts.Columns {
			if taken := t.Column(heading); taken >= 0 {
				free[taken] = ""
			}
		}
		if column = table.Find(free, "id", "node id", "node", "name", "record id", "respondent id", "respondent"); column < 0 {
			column = slices.IndexFunc(free, neo4jID.MatchString)
		}
		if column >= 0 {
			checkHeadedOnce(t, t.Header[column:])
		}
	}
	if source, target := t.Column(table.SourceNames()...), t.Column(table.TargetNames()...); source >= 0 && target >= 0 {
		sources := table.Occurrences(t.Rows, source)
		shared, filled := table.Tally(t.Rows, target, func(cell string) bool { return sources[cell] > 0 })
		if column < 0 || len(sources) > 2 && 3*shared > filled && len(table.Occurrences(t.Rows, target)) > 2 { // and not marks of 0 and 1
			t.Fail(0, message.New("table-of-ties", "is a table of ties, not of people").Try(otherSheet))
		}
	}
	if column < 0 {
		t.Stop(askID(t))
	} else if t.Failed() {
		return -1
	}
	return column
}

// checkHeadedOnce fails if the first of some headings recurs.
func checkHeadedOnce(t *table.Table, headings []string) {
	if table.Find(headings[1:], headings[0]) >= 0 {
		t.Fail(0, message.New("repeated-heading", "two columns are headed %s", input.Quote(headings[0])).Try("rename or delete one of them"))
	}
}

func (s *sheet) readIDs(column int) {
	group := s.Column(s.opts.Within)
	ids, groups, first := s.IDs(column), s.IDs(group), make(map[string]int, len(s.Rows))
	if s.opts.Within != "" && group < 0 && !table.NearlyAll(s.Rows, column, func(id string) bool { return strings.Contains(id, "/") }) {
		s.Fail(0, message.New("no-such-column", "has no column %s, though ids start again in each", input.Quote(s.opts.Within)).
			Try("add that column, or write each id as GROUP/ID; the columns are %s", input.List(s.Header)))
	} else if len(s.Rows) == 0 {
		s.Fail(0, message.New("no-rows", "the node table has no rows").Try("add a row for each person below the header"))
	}
	for row := range s.All {
		id := ids.Clean(row.Cell(column), row.Line)
		if id == "" {
			s.Fail(row.Line, message.New("no-id", "the row has no id").Try("give every row an id, and delete any row of totals or remarks"))
		} else if group >= 0 {
			name := groups.Group(row, group)
			id = table.InGroup(name, strings.TrimPrefix(id, name+"/"))
		}
		if line, repeated := first[id]; repeated {
			s.Fail(row.Line, s.repeatedID(id, column, line))
		}
		first[id] = row.Line
		s.people.IDs, s.people.Lines = append(s.people.IDs, id), append(s.people.Lines, row.Line)
	}
}

func (s *sheet) repeatedID(id string, column, earlier int) *message.Message {
	repeat := message.New("repeated-row", "id %s is already on line %d", input.Quote(id), earlier)
	if group := layout.GroupColumn(s.Header, s.Rows, column); group >= 0 && s.opts.Within == "" && (group < column || layout.IsPlaceHeading(s.Header[group])) {
		return repeat.Try("if ids start again in each %[1]s, pass {within=%[2]s}; otherwise keep one row for each person", input.Quote(s.Header[group]), s.Header[group])
	}
	return repeat.Try(otherSheet)
}
