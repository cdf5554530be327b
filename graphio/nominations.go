package graphio

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/input"
	"github.com/netsway/netsway/internal/store"
	"github.com/netsway/netsway/internal/table"
)

// listParser reads rows that are a node followed by its neighbours: a survey's
// nominations, which are arcs, or networkx's adjacency lists.
type listParser struct {
	*reader
	table       *table.Table
	ids         *table.IDs
	survey      bool
	first       int            // the column of the row's own node
	start       int            // the column of its first neighbour
	respondents map[string]int // in the sample
	others      []int          // columns that hold no names
	colon       string         // ":" if it follows each row's own node
}

func (r *reader) readLists(t *table.Table) error {
	p := &listParser{reader: r, table: t, survey: r.format == "nominations", first: firstUsedColumn(t.Rows)}
	if p.survey {
		r.ties.Default, r.typedIDs = store.Arc, true
	}
	if p.survey || r.opts.Header == Yes {
		p.findHeader()
	}
	if err := p.chooseColumns(); err != nil {
		return err
	}
	if hasColons(plainRows(t.Rows)) {
		p.colon = ":"
	}
	p.ids = t.IDs(p.first, p.start)
	return t.Each(p.row)
}

// hasColons recognises rows such as "1: 2 3".
func hasColons(rows []table.Row) bool {
	return nearlyAll(rows, 0, func(cell string) bool { return strings.HasSuffix(cell, ":") })
}

func (p *listParser) chooseColumns() (err error) {
	t := p.table
	for p.first < len(t.Header)-1 && (isTimeName(t.Header[p.first]) || t.Header[p.first] == "") {
		p.first++
	}
	if p.opts.SourceColumn != "" {
		if p.first, err = p.chosenColumn(p.opts.SourceColumn, t.Header, t.Rows); err != nil {
			return err
		}
	}
	p.start, p.respondents = p.first+1, occurrences(t.Rows, p.first)
	if p.opts.TargetColumn != "" {
		p.start, err = p.chosenColumn(p.opts.TargetColumn, t.Header, t.Rows)
		return err
	}
	var skipped []string
	for column := p.start; column < min(len(t.Header), 200) && t.Whole; column++ {
		if p.isOtherQuestion(column) {
			p.others, skipped = append(p.others, column), append(skipped, t.Header[column])
		}
	}
	if len(skipped) > 0 {
		p.Warnf("ignored %s, where no respondent is named (--target-column reads every column from the one given)", input.List(skipped))
	}
	return nil
}

// isOtherQuestion recognises a column of times, numbers or categories.
func (p *listParser) isOtherQuestion(column int) bool {
	rows := p.table.Rows
	known, filled := tally(rows, column, func(cell string) bool {
		return slices.ContainsFunc(strings.FieldsFunc(cell, isListMark), p.isRespondent) || p.isRespondent(cell)
	})
	if known > 0 || 5*filled < 4*len(rows) {
		return false
	}
	return isTimeName(p.table.Header[column]) || 3*len(occurrences(rows, column)) <= filled ||
		nearlyAll(rows, column, table.IsNumber) && !nearlyAll(rows, p.first, table.IsNumber)
}

func (p *listParser) isRespondent(name string) bool {
	return p.respondents[strings.TrimSpace(name)] > 0
}
func isListMark(c rune) bool { return c == ',' || c == ';' }

// names splits a cell in which a form has listed several ticks, but not a name such as "Lee, J".
func (p *listParser) names(cell string, line int) []string {
	if !p.survey || !strings.ContainsAny(cell, ",;") || p.isRespondent(cell) {
		return []string{cell}
	}
	if strings.Contains(cell, ";") {
		return strings.Split(cell, ";")
	}
	parts := strings.Split(cell, ",")
	if !slices.ContainsFunc(parts, p.isRespondent) {
		return []string{cell}
	}
	p.Warnf("read %s on line %d, and others like it, as several names", input.Quote(cell), line)
	return parts
}

func (p *listParser) findHeader() {
	t := p.table
	if p.opts.Header == No || len(t.Rows) == 0 {
		return
	}
	i := t.Titles()
	row, below := t.Rows[i], t.Rows[i+1:]
	named := func(row table.Row) bool {
		return table.Find(row.Cells[:min(len(row.Cells), p.first+2)], "respondent", "name", "your name", "id", "ego", "source", "from",
			"student", "person", "timestamp", p.opts.SourceColumn) >= 0 && row.Filled() > 1
	}
	if j := slices.IndexFunc(t.Rows[:min(len(t.Rows), table.MaxTitleRows)], named); j >= 0 {
		t.TakeHeader(j)
		return
	}
	recurs := slices.ContainsFunc(below, func(other table.Row) bool {
		return slices.ContainsFunc(other.Cells, func(cell string) bool {
			return cell != "" && slices.Contains(row.Cells[:min(len(row.Cells), 20)], cell)
		})
	})
	switch {
	case p.opts.Header == Yes || p.Kind == input.Parquet:
		t.TakeHeader(i)
	case !recurs && len(below) > 0 && row.Filled() > 1 && !slices.ContainsFunc(row.Cells, table.IsNumber):
		p.Warnf("took line %d as a header, since its names do not recur (--header no reads it as a respondent)", row.Line)
		t.TakeHeader(i)
	}
}

func (p *listParser) row(row table.Row) error {
	if row.Comment != "" && (p.opts.Comments == Yes || p.opts.Comments == Auto && (!p.survey || len(row.Cells[0]) == 1 || strings.HasPrefix(row.Comment[1:], " "))) ||
		p.table.RepeatsHeader(row) {
		return nil
	}
	if !p.survey && slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.HasPrefix(cell, "{") }) {
		return p.Errorf(row.Line, "save the network with write_edgelist or write_graphml", "is networkx's multiline adjacency list, which cannot be read")
	}
	own, err := p.ids.Clean(strings.TrimSuffix(row.Cell(p.first), p.colon), row.Line)
	if err != nil {
		return err
	}
	if own == "" {
		return p.Errorf(row.Line, "fill it in, or delete the row", "the row has no name in %s", p.table.ColumnName(p.first))
	}
	u := p.ties.KeyString(own)
	if p.ties.Declare(u); p.survey {
		if p.roster.listed[u] {
			p.Warnf("%s answers again on line %d: a respondent's rows were merged", input.Quote(own), row.Line)
		} else if err := p.node(own, "", row.Line); err != nil {
			return err
		}
	}
	for column := p.start; column < len(row.Cells); column++ {
		if column == p.first || slices.Contains(p.others, column) {
			continue
		}
		for _, name := range p.names(row.Cells[column], row.Line) {
			if err := p.nominate(u, strings.TrimSpace(name), row.Line); err != nil {
				return err
			}
		}
	}
	return nil
}

func (p *listParser) nominate(u store.Key, name string, line int) error {
	if p.survey && name != "" && (isNoTie(name) && name != "Na" || strings.EqualFold(name, "nobody") || strings.EqualFold(name, "no one")) {
		p.Warnf("read %s on line %d, and others like it, as naming no one", input.Quote(name), line)
		return nil
	}
	id, err := p.ids.Clean(name, line)
	switch {
	case id == "":
	case p.survey:
		p.ties.Add(u, p.endpoint(id, line), store.Undeclared)
	default:
		p.ties.Add(u, p.ties.KeyString(id), store.Undeclared)
	}
	return err
}
