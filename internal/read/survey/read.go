// Package survey reads tables in which a row is a person and those they named, as a layout describes them.
package survey

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// answers turns a survey's rows into ties, and into a table of the people.
type answers struct {
	*table.Table
	*layout.Layout
	reader      *network.Reader
	ids, groups *table.IDs
	numbers     *table.Numbers // nil unless a roster's answers are weights

	people  []*person // in the order in which the file first names them
	byID    map[string]*person
	members map[string]string // the id of each on the roster
}

// person is someone who answered or was named.
type person struct {
	id, group string
	key       store.Key
	rows      []table.Row // their own
	tally                 // of those rows' names
}

// Read reads a table of nominations or a roster, all of whose rows are held.
func Read(r *network.Reader, l *layout.Layout, t *table.Table) {
	r.Format, r.TypedIDs, r.LineOf = "nominations", true, map[string]int{}
	a := &answers{Table: t, Layout: l, reader: r, groups: t.IDs(l.Group), byID: map[string]*person{}, members: map[string]string{}}
	judged := []int{l.Source}
	if l.IsNames(l.Source+1) && l.Roster == nil && !table.NearlyAll(t.Rows, l.Source, table.IsDigits) {
		judged = append(judged, l.Source+1)
	}
	if a.ids = t.IDs(judged...); l.Ratings && !r.Options.Unweighted {
		a.numbers = t.Numbers(l.Names...)
	}
	var respondents []*person
	for _, row := range t.Rows {
		if p := a.respondent(row); p != nil && len(p.rows) == 1 {
			respondents = append(respondents, p)
		}
	}
	for _, p := range respondents {
		if r.Options.KeepLast {
			p.rows = []table.Row{a.last(p.rows)}
		}
		for _, row := range p.rows {
			for column, cell := range a.NameCells(row) {
				if a.Roster[column] != "" {
					a.tick(p, column, cell, row.Line)
				} else {
					a.nominate(p, column, cell, row.Line)
				}
			}
		}
	}
	if l.TwoMode {
		r.TwoMode()
	} else {
		a.settleSilence()
	}
	for _, column := range l.Attributes {
		cells := r.NewAttribute(t.Text(t.Heading(column)))
		for _, p := range respondents {
			for _, row := range p.rows {
				cells.Add(p.id, t.Text(row.Cell(column)))
			}
		}
	}
}

// respondent gives a row to its person. It is nil for a response that was abandoned.
func (a *answers) respondent(row table.Row) *person {
	if !a.Ragged {
		a.CheckWidth(row)
	}
	own, group := a.ids.Clean(strings.TrimSuffix(row.Cell(a.Source), ":"), row.Line), ""
	if strings.Trim(own, "-–—.") == "" {
		if a.namesAnyone(row) {
			a.Fail(row.Line, message.New("no-respondent", "the row has no name in %s", a.ColumnName(a.Source)).Try("fill it in, or delete the row"))
		}
		a.Note(message.New("empty-response", "skipped line %d, and any like it, as it has no respondent and names nobody", row.Line))
		return nil
	}
	if a.Group >= 0 {
		group = a.groups.Group(row, a.Group)
	}
	p := a.person(own, group, row.Line)
	p.rows = append(p.rows, row)
	return p
}

func (a *answers) namesAnyone(row table.Row) bool {
	for column, cell := range a.NameCells(row) {
		if nobody, _ := a.Roll.Nobody(cell); !nobody && !a.IsNameCode(column, cell) && (a.Roster[column] == "" || a.Tick(column, cell) > layout.No) {
			return true
		}
	}
	return false
}

// last returns the latest of a respondent's rows: by their times if those start with the year
// and keep a 24-hour clock, or else by their order. One that was left empty replaces none.
func (a *answers) last(rows []table.Row) table.Row {
	moment := func(row table.Row) (fields []int) {
		cell := row.Cell(a.Time)
		for _, digits := range strings.FieldsFunc(cell, func(c rune) bool { return !unicode.IsDigit(c) }) {
			number, _ := strconv.Atoi(digits)
			fields = append(fields, number)
		}
		if len(fields) < 3 || fields[0] < 1900 || strings.Contains(cell, " AM") || strings.Contains(cell, " PM") {
			return nil
		}
		return fields
	}
	slices.SortStableFunc(rows, func(x, y table.Row) int { return slices.Compare(moment(x), moment(y)) })
	for _, row := range slices.Backward(rows) {
		for _, cell := range a.NameCells(row) {
			if cell != "" {
				return row
			}
		}
	}
	return rows[len(rows)-1]
}

// person finds or adds someone.
func (a *answers) person(id, group string, line int) *person {
	if a.Group >= 0 {
		id = a.reader.InGroup(group, id)
	}
	p := a.byID[id]
	if p == nil {
		p = &person{id: id, group: group, key: a.reader.Ties.KeyString(id)}
		a.byID[id], a.people = p, append(a.people, p)
		a.reader.Ties.Declare(p.key)
		a.reader.LineOf[id] = line
	}
	return p
}

func (a *answers) nominate(p *person, column int, cell string, line int) {
	for _, name := range a.Roll.Split(cell) {
		if name != cell && !strings.Contains(cell, ";") {
			a.Note(message.New("several-names", "read %s on line %d, and others like it, as several names", input.Quote(cell), line))
		}
		if nobody, blank := a.Roll.Nobody(name); nobody || a.IsNameCode(column, name) {
			if p.countNobody(name, blank); nobody && !blank {
				a.Note(message.New("names-nobody", "read %s on line %d, and others like it, as naming no one", input.Quote(name), line))
			}
			continue
		}
		id := a.ids.Clean(name, line)
		if typed, spelt := id, a.Roll.Spell(id); spelt != id {
			if id = a.ids.Clean(spelt, line); id != typed {
				a.Note(message.New("respelt-name", "read %s on line %d as the respondent %s, and others like it likewise", input.Quote(name), line, input.Quote(id)))
			}
		}
		if id != "" {
			a.tie(p, id, "", line)
		}
	}
}

// tie adds a nomination, with any rating. To name oneself is a slip or a tick down the whole
// roster, and says nothing of a self-weight.
func (a *answers) tie(p *person, id, rating string, line int) {
	named := a.person(id, p.group, line)
	if p == named {
		p.nobody++
		a.Note(message.New("named-themselves", "passed over respondents naming themselves, first on line %d", line))
	} else if p.named++; a.numbers == nil || rating == "" {
		a.reader.IgnoreWeight(rating)
		a.reader.Ties.Add(p.key, named.key, store.Undeclared)
	} else {
		weight, _ := a.numbers.Parse(rating, line) // or else NaN, which is refused
		a.reader.WeightedTie(p.key, named.key, store.Undeclared, weight, rating, line)
	}
}

// enrol returns the id of a member of a roster, or "" for a choice such as "none" or 999.
func (a *answers) enrol(member string, line int) (id string) {
	if nobody, _ := a.Roll.Nobody(member); !nobody && !a.NameCodes.Has(member) && !a.Roll.IsBeyond(member) {
		id = a.ids.Clean(member, line)
	}
	a.members[member] = id
	if id != "" && a.Group < 0 { // otherwise the roster lists the people of every group
		a.person(id, "", line)
	}
	return id
}

// tick reads what someone said of one member of a roster.
func (a *answers) tick(p *person, column int, cell string, line int) {
	id, seen := a.members[a.Roster[column]]
	if !seen {
		id = a.enrol(a.Roster[column], line)
	}
	switch kind := a.Tick(column, cell); {
	case kind == layout.Blank:
	case kind == layout.No || id == "":
		p.nobody++
	case kind == layout.Rating:
		a.tie(p, id, cell, line)
	default:
		a.tie(p, id, "1", line)
	}
}
