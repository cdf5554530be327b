// Package nodetable reads tables with a row for each person, and gives their columns roles.
package nodetable

import (
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/table"
)

// Options overrides what would be detected. graphio.NodeOptions explains each field.
type Options struct {
	Columns            map[string]string
	Separator, Decimal rune
	Missing, Within    string
	Encoding           string
	Scale              Scale
}

// Load reads the cells of the table at a path.
func Load(ctx context.Context, path string, opts Options) (*table.Table, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	known := slices.DeleteFunc(Roles(), isOptIn)
	for _, heading := range opts.Columns {
		if heading != "" {
			known = append(known, heading)
		}
	}
	f := input.Open(ctx, path, input.Options{Encoding: opts.Encoding})
	defer f.Close()
	t, err := table.Open(f, table.Options{Known: known, Separator: opts.Separator, Decimal: opts.Decimal})
	if err == nil {
		layout.HoldPeople(t, f.Kind, known)
	}
	return t, aboutNodes(f.Failure(), path)
}

func (o Options) check() error {
	for _, role := range slices.Sorted(maps.Keys(o.Columns)) {
		if !slices.Contains(Roles(), role) {
			return message.New("unknown-role", "a node table has no column %q", role).Try("use one of %s", wording.List(Roles(), "or"))
		}
	}
	return o.Scale.Check()
}

// Own is what a network's file says of its nodes, as text.
type Own struct {
	Table     *graph.NodeTable // or nil
	ByHeading bool             // a column takes a role by its heading, as in a node table
	Codebook  table.Codebook   // of the file that the table came from
}

// Read returns the network's own tables and then the loaded one, each with its roles.
// Any may be absent. A role that the options give goes to whichever has the heading.
func Read(owns []Own, loaded *table.Table, opts Options) ([]*graph.NodeTable, []*message.Message, error) {
	if err := opts.check(); err != nil {
		return nil, nil, err
	}
	var sheets []*sheet
	for _, own := range owns {
		if own.Table == nil {
			continue
		}
		copied := *own.Table
		sheets = append(sheets, &sheet{Table: table.Detached(copied.Name, opts.Decimal), people: &copied, opts: opts, byHeading: own.ByHeading})
		sheets[len(sheets)-1].Codebook = own.Codebook
	}
	if loaded != nil {
		if sheets = append(sheets, readRows(loaded, opts)); loaded.Failed() {
			return nil, nil, loaded.Failure()
		}
	}
	if err := checkHeadings(sheets, opts, loaded != nil); err != nil {
		return nil, nil, err
	}
	var tables []*graph.NodeTable
	var notes []*message.Message
	var questions message.Questions
	for _, s := range sheets {
		if questions = append(questions, s.giveRoles()...); s.Failed() {
			return nil, nil, s.Failure()
		}
		tables, notes = append(tables, s.people), slices.Concat(notes, s.assumed, s.Notes())
	}
	if questions != nil {
		return nil, nil, questions
	}
	if opts.Scale.given() && !slices.ContainsFunc(tables, func(t *graph.NodeTable) bool { return t.Innate != nil }) {
		return nil, nil, message.New("scale-unused", "{scale} is for innate opinions, but no column holds them").
			Try("name the column with {column=innate=HEADING}")
	}
	return tables, notes, nil
}

// Uses returns the role of each column of a loaded table: "attribute" if it has none,
// or "" if it has no heading.
func Uses(t *table.Table, opts Options) []string {
	uses := make([]string, len(t.Header))
	for column, heading := range t.Header {
		if heading != "" {
			uses[column] = "attribute"
		}
	}
	s := &sheet{Table: t, people: &graph.NodeTable{Headings: slices.Clone(t.Header)}, opts: opts, byHeading: true}
	if id := idColumn(t.View(), opts); id >= 0 {
		uses[id], s.people.Headings[id] = "id", ""
	}
	for role, column := range s.roleColumns() {
		uses[column] = role
	}
	return uses
}

// checkHeadings refuses a role for a column that no table has.
func checkHeadings(sheets []*sheet, opts Options, hasNodeTable bool) error {
	var headings []string
	for _, s := range sheets {
		headings = append(headings, s.people.Headings...)
	}
	for _, role := range Roles() {
		heading := opts.Columns[role]
		switch {
		case heading == "" || role == "id" && hasNodeTable:
		case role == "id":
			return message.New("no-node-table", "{column=id=%s} is for a node table", heading).
				Try("give one with {nodes}, or name a survey's respondents with {source-column=%s}", heading)
		case slices.ContainsFunc(sheets, func(s *sheet) bool { return s.find(heading) >= 0 || s.isID(heading) }):
		case len(headings) == 0 && !hasNodeTable:
			return message.New("no-node-table", "no column is headed %s, as the network's file says nothing of its people", input.Quote(heading)).
				Try("give a table of them with {nodes}")
		default:
			return sheets[len(sheets)-1].Refuse(0, message.New("no-such-column", "no column is headed %s", input.Quote(heading)).
				Try("the columns that describe people are %s", input.List(headings)))
		}
	}
	return nil
}

// sheet is a table whose columns are all text until giveRoles.
type sheet struct {
	*table.Table
	people    *graph.NodeTable
	opts      Options
	byHeading bool
	idHeading string             // "" in a network's own table
	assumed   []*message.Message // a note for each of a survey's columns that took a role by its heading
}

// find returns the place among the headings of a column, or -1.
func (s *sheet) find(heading string) int { return table.Find(s.people.Headings, heading) }

func (s *sheet) isID(heading string) bool { return table.Find([]string{s.idHeading}, heading) == 0 }

func (s *sheet) line(row int) int {
	if s.people.Lines == nil {
		return 0
	}
	return s.people.Lines[row]
}
