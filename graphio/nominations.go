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
	table  *table.Table
	ids    *table.IDs
	survey bool
	first  int   // the column of the row's own node
	others []int // columns that hold no names
}

func (r *reader) readLists(t *table.Table) error {
	p := &listParser{reader: r, table: t, survey: r.format == "nominations", first: firstUsedColumn(t.Rows)}
	if p.survey {
		r.ties.Default, r.typedIDs = store.Arc, true
	}
	if p.survey || r.opts.Header == Yes {
		p.findHeader()
	}
	for column, name := range t.Header {
		if isTimeName(name) || name == "" && column == 0 {
			if p.others = append(p.others, column); column == p.first {
				p.first++
			}
		}
	}
	if r.opts.SourceColumn != "" {
		var err error
		if p.first, err = r.chosenColumn(r.opts.SourceColumn, t.Header, t.Rows); err != nil {
			return err
		}
	}
	p.ids = t.IDs(p.first, p.first+1)
	return t.Each(p.row)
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
	if row.Comment != "" && (p.opts.Comments == Yes || p.opts.Comments == Auto && (!p.survey || len(row.Cells[0]) == 1 || row.Comment[1] == ' ')) ||
		p.table.RepeatsHeader(row) {
		return nil
	}
	own, err := p.ids.Clean(row.Cell(p.first), row.Line)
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
	for column := p.first + 1; column < len(row.Cells); column++ {
		if slices.Contains(p.others, column) {
			continue
		}
		for name := range strings.SplitSeq(row.Cells[column], ";") { // as forms list a question's ticks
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
