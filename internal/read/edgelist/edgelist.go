// Package edgelist reads tables with one tie on each row, as a layout describes them.
package edgelist

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/intedges"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

type parser struct {
	*network.Reader
	layout        *layout.Layout
	table         *table.Table
	ids, groups   *table.IDs
	numbers       *table.Numbers
	unlabelled    map[string]string // the weight behind each of Stata's labels
	directionName string            // the heading of that column, folded

	numbered bool      // the sample has numbers at both ends
	first    table.Row // if it is no header
	held     bool      // it has been held back, as it may count the rows below
	count    int       // rows that are ties
	lone     []int     // lines with one name

	answered map[string]bool // whether each source has any answer, where a column ticks the ties
	noes     bool            // some row says outright that it is no tie
}

// Read adds the table's ties to the network.
func Read(r *network.Reader, l *layout.Layout, t *table.Table) {
	e := &parser{Reader: r, layout: l, table: t, directionName: table.Fold(t.Heading(l.Direction)), answered: map[string]bool{}}
	e.holdCounts(table.PlainRows(t.Rows))
	if !l.Binary {
		e.unlabelled = t.Codebook[t.Heading(l.Weight)]
	}
	e.ids, e.groups, e.numbers = t.IDs(l.Source, l.Target), t.IDs(l.Group), t.Numbers(l.Weight)
	e.numbered = table.NearlyAll(t.Rows, l.Source, table.IsNumber) && table.NearlyAll(t.Rows, l.Target, table.IsNumber)
	e.TypedIDs, e.Asked = !e.ids.Numeric(), l.Answers || l.NameCodes.Any()
	fast := e.fastPath()
	for row, streaming := range t.All {
		t.CheckWidth(row)
		for _, check := range l.Checks {
			check(row)
		}
		if e.row(row); streaming && fast != nil {
			e.count += fast.Run(e.Reader)
		}
	}
	e.conclude()
}

// fastPath returns the fast path, if the rest of the file is likely to suit it.
func (e *parser) fastPath() *network.FastPath {
	l, separator, width := e.layout, e.table.Separator, table.UsualWidth(e.table.Rows)
	weighted := width == 3 && l.Direction != 2 && (l.Weight != 2 || e.numbers.Plain() || e.Options.Unweighted)
	if separator == 0 || separator == '|' || !e.ids.Numeric() || l.Source != 0 || l.Target != 1 || width != 2 && !weighted ||
		l.Bipartite || l.Codes.Any() || l.ColumnCodes != nil || l.Group >= 0 || l.Spaces[0] != "" || l.Ticks || l.Sign >= 0 && l.Sign != l.Weight {
		return nil
	}
	return &network.FastPath{Shape: intedges.Shape{Separator: separator, Weighted: weighted}, Unweighted: l.Weight != 2}
}

func (e *parser) row(row table.Row) {
	l := e.layout
	switch cell := row.Cell(l.Target); {
	case row.Cell(l.NodeID) != "" && row.Cell(l.Source) == "" && cell == "":
		e.nodeRow(row)
	case l.Roll == nil || cell == "":
		e.tie(row, cell)
	default:
		for _, name := range l.Roll.Split(cell) {
			if e.tie(row, name); name != cell {
				e.Note(message.New("several-names", "read %s on line %d, and others like it, as several names", input.Quote(cell), row.Line))
			}
		}
	}
}

// tie adds the row's tie to one target.
func (e *parser) tie(row table.Row, name string) {
	l := e.layout
	source, target := e.id(row, l.Source, row.Cell(l.Source)), e.id(row, l.Target, name)
	if source == "" || target == "" {
		e.incomplete(row, source, target)
		return
	}
	u, v := e.Ties.KeyString(l.Spaces[0]+source), store.Key(0)
	if l.Bipartite {
		v = e.SecondMode(target)
	} else {
		v = e.Ties.KeyString(l.Spaces[1] + target)
	}
	e.count++
	kind, weight := layout.StatedKind(e.directionName, row.Cell(l.Direction)), row.Cell(l.Weight)
	if number := e.unlabelled[weight]; number != "" {
		weight = number
		e.Note(message.New("value-labels", "%s: %s was read as the numbers behind its labels", e.Name, e.table.ColumnName(l.Weight)))
	}
	if l.Ticks {
		tick := l.Tick(l.Weight, weight)
		if e.answered[source], e.noes = e.answered[source] || tick != layout.Blank, e.noes || tick == layout.No; tick <= layout.No {
			e.Ties.Declare(u)
			e.Ties.Declare(v)
			e.NamedNobody[source] = true
			return
		} else if l.Binary && !layout.IsNegative(weight) {
			weight = ""
		}
	} else if l.ColumnCodes != nil && l.ColumnCodes[l.Weight].Has(weight) {
		weight = ""
	}
	switch {
	case l.Sign >= 0 && layout.IsNegative(row.Cell(l.Sign)):
		e.Stop(e.Ties.AddWeighted(u, v, kind, -1)) // which only counts it
	case !e.States(weight):
		if e.Options.Unweighted && table.IsDict(weight) {
			e.IgnoreWeight(e.dictWeight(weight))
		}
		e.Ties.Add(u, v, kind)
	case table.IsDict(weight):
		e.Tie(u, v, kind, e.dictWeight(weight), row.Line)
	default:
		value, _ := e.numbers.Parse(weight, row.Line) // or else NaN, which is refused
		e.WeightedTie(u, v, kind, value, weight, row.Line)
	}
}

// id returns the full id of one end, or "" if the cell names nobody.
func (e *parser) id(row table.Row, column int, cell string) string {
	if e.layout.IsNameCode(column, cell) {
		return ""
	}
	id := e.ids.Clean(cell, row.Line)
	switch {
	case id == "" || table.IsDigits(id):
	case id == "NA" || id == "NULL" || id == "NaN" || id == "nan":
		e.Note(message.New("missing-value-as-node", "read %s on line %d as a node's name", id, row.Line).Try("if it marks a missing value, pass {missing=%s}", id))
	case e.ids.Numeric() && e.numbered && !table.IsNumber(id):
		e.Note(message.New("word-among-numbers", "read %s on line %d as a node, though the other ids are numbers", input.Quote(id), row.Line))
	}
	if id == "" || e.layout.Group < 0 {
		return id
	}
	return e.InGroup(e.groups.Group(row, e.layout.Group), id)
}

// incomplete takes as a node someone who named nobody, or a lone name in a list. It refuses
// any other row that lacks an end.
func (e *parser) incomplete(row table.Row, source, target string) {
	l, blanks := e.layout, e.table.Separator == ' ' || e.table.Separator == '\t'
	end, column := "source", l.Source
	if source != "" {
		end, column = "target", l.Target
	}
	switch {
	case l.IsNameCode(l.Source, row.Cell(l.Source)) || l.IsNameCode(l.Target, row.Cell(l.Target)) || l.Answers && source != "":
		e.NamedNobody[source] = true
	case source != "" && e.table.Header == nil && (len(row.Cells) == 1 || blanks && row.Width() == 1):
		e.lone = append(e.lone, row.Line)
	default:
		e.Fail(row.Line, message.New("missing-end", "the row has no %s in %s", end, e.table.ColumnName(column)).
			Try("fill it in, or delete the row if it is a total, a note or a node without ties"))
	}
	if id := source + target; id != "" {
		e.Ties.Declare(e.Ties.KeyString(id))
	}
}

// nodeRow declares a node from the rows that APOC writes above the ties, with its label and attributes.
func (e *parser) nodeRow(row table.Row) {
	var attributes []network.Attribute
	for column, heading := range e.table.Header {
		if column != e.layout.NodeID {
			attributes = append(attributes, network.Attribute{Name: heading, Value: row.Cell(column)})
		}
	}
	e.Node(row.Cell(e.layout.NodeID), "", attributes, row.Line)
}

func (e *parser) conclude() {
	l := e.layout
	e.settleCounts()
	if len(e.lone) > 0 && e.count == 0 && e.Format == "" && l.Default == store.Undeclared {
		e.Fail(e.lone[0], message.New("no-edges", "no row has two cells, so there are no edges").
			Try("write two names on each line, with a space, tab, comma or semicolon between them"))
	} else if len(e.lone) > 0 {
		e.Note(message.New("lone-names", "read %s with just one name as a node each, without a tie; the first is line %d", wording.Count(len(e.lone), "line", "lines"), e.lone[0]))
	}
	if l.Spaces[0] != "" {
		e.Naming = "; ids start with " + input.Quote(l.Spaces[0]) + " or " + input.Quote(l.Spaces[1])
	}
	if e.Naming != "" {
		e.TwoMode()
	}
	if l.EdgesLine > 0 && e.count != l.Edges && e.count != 2*l.Edges && e.Options.Where == "" {
		e.Note(message.New("edge-count-differs", "line %d declares %d edges, but the file has %d: check that it is whole", l.EdgesLine, l.Edges, e.count))
	}
	for source, answered := range e.answered {
		if !answered && e.noes {
			e.Unanswered = append(e.Unanswered, source)
		}
	}
	switch {
	case e.Failed():
	case e.Kind != input.Text:
		e.Format = "" // a workbook or the like is named after its kind
	case e.table.Header == nil:
		e.Format = "edgelist"
	default:
		e.Format = "csv"
	}
}

// ReadAdjacencyList reads rows that are a node and then its neighbours.
func ReadAdjacencyList(r *network.Reader, l *layout.Layout, t *table.Table) {
	r.Format, r.Within = "adjlist", ""
	ids := t.IDs(l.Source, l.Source+1)
	for row := range t.All {
		own := ids.Clean(strings.TrimSuffix(row.Cell(l.Source), ":"), row.Line)
		if slices.ContainsFunc(row.Cells, func(cell string) bool { return strings.HasPrefix(cell, "{") }) {
			r.Fail(row.Line, message.New("multiline-adjacency-list", "is networkx's multiline adjacency list, which cannot be read").
				Try("save the network with write_edgelist or write_graphml"))
		} else if own == "" {
			r.Fail(row.Line, message.New("no-respondent", "the row has no name in %s", t.ColumnName(l.Source)).Try("fill it in, or delete the row"))
		}
		u := r.Ties.KeyString(own)
		r.Ties.Declare(u)
		for column, cell := range l.NameCells(row) {
			if id := ids.Clean(cell, row.Line); id != "" && !l.IsNameCode(column, cell) {
				r.Ties.Add(u, r.Ties.KeyString(id), store.Undeclared)
			}
		}
	}
}
