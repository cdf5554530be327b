// Package edgelist reads tables with one edge on each row, with or without a header.
package edgelist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/intedges"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Parser reads a table with one edge on each row, with or without a header.
type Parser struct {
	*network.Reader
	columns
	table       *table.Table
	preamble    preamble
	ids, groups *table.IDs
	numbers     *table.Numbers

	// The shape of the sample's rows, against which comments are judged.
	width, firstLine, namesLine               int
	firstNumeric, secondNumeric, thirdNumeric bool

	assumedHeader int // its line, if its names are unfamiliar
	held          *heldRow
	size, counts  *table.Row // a first row "n n m" or "n m" that may count the rows below
	first         table.Row  // any other first row
	count         int        // rows that are edges
	lone          []int      // lines with one name

	neo4j    neo4j
	restarts *restarts       // nil unless a column may hold groups
	grouped  map[string]bool // the nodes whose group is on record
	asked    bool            // the sources are a survey's respondents
}

// NewParser starts on a table, by reading the comments above it.
func NewParser(r *network.Reader, t *table.Table) *Parser {
	e := &Parser{Reader: r, table: t, neo4j: neo4j{node: -1}, grouped: map[string]bool{}}
	e.readPreamble()
	return e
}

// Declared reports whether the opening comments say that the rows are edges.
func (e *Parser) Declared() bool { return e.preamble.declaresEdges() }

// Read adds the table's edges to the network.
func (e *Parser) Read() error {
	t := e.table
	e.findHeader()
	rows := e.sampleEdges()
	if err := e.chooseColumns(rows); err != nil {
		return err
	}
	e.show()
	t.DecodeColumn(e.weight)
	e.ids, e.groups, e.numbers = t.IDs(e.source, e.target), t.IDs(e.group), t.Numbers(e.weight)
	e.noteCodes(rows)
	e.TypedIDs = !e.ids.Numeric()
	fast := e.fastPath(rows)
	err := t.Each(func(row table.Row) error {
		err := e.visit(row)
		if err == nil && fast != nil && t.Streaming() {
			e.count += fast.Run(e.Reader)
		}
		return err
	})
	if err != nil {
		return err
	}
	return e.conclude()
}

// sampleEdges returns the sample without its comments, and holds back a likely size line.
func (e *Parser) sampleEdges() []table.Row {
	t := e.table
	rows := table.PlainRows(t.Rows)
	if len(rows) > 0 {
		e.firstLine = rows[0].Line
		e.width = table.UsualWidth(rows)
	} else {
		e.width = table.UsualWidth(t.Rows)
	}
	e.firstNumeric, e.secondNumeric = table.NearlyAll(rows, 0, table.IsNumber), table.NearlyAll(rows, 1, table.IsNumber)
	e.thirdNumeric = table.NearlyAll(rows, 2, table.IsNumber)
	e.holdCounts(rows)
	rows = slices.DeleteFunc(slices.Clone(t.Rows), e.isComment)
	for i := range rows {
		rows[i] = e.withoutRemark(rows[i])
	}
	return rows
}

// withoutRemark cuts a comment from the end of a row.
func (e *Parser) withoutRemark(row table.Row) table.Row {
	if e.table.Header != nil || e.Options.Comments == network.No {
		return row
	}
	for i := 2; i < len(row.Cells); i++ {
		if strings.HasPrefix(row.Cells[i], "#") && e.table.Separator == ' ' {
			row.Cells = row.Cells[:i]
		}
	}
	return row
}

// fastPath returns the fast path, if the rest of the file is likely to suit it.
func (e *Parser) fastPath(rows []table.Row) *network.FastPath {
	width := table.UsualWidth(rows)
	weighted := width == 3 && e.direction != 2 && (e.weight != 2 || e.numbers.Plain() || e.Options.Unweighted)
	if e.table.Separator == 0 || e.table.Separator == '|' || !e.ids.Numeric() || e.source != 0 || e.target != 1 ||
		e.preamble.twoMode || e.Missing.Any() || e.group >= 0 || e.restarts != nil || e.neo4j.spaces[0] != "" || width != 2 && !weighted {
		return nil
	}
	return &network.FastPath{Shape: intedges.Shape{Separator: e.table.Separator, Weighted: weighted}, Unweighted: e.weight != 2}
}

func (e *Parser) visit(row table.Row) error {
	if e.isComment(row) || e.table.RepeatsHeader(row) {
		return nil
	}
	if err := e.table.CheckWidth(row); err != nil {
		return err
	}
	if e.isNodeRow(row) {
		e.nodeRow(row)
		return nil
	}
	return e.row(e.withoutRemark(row))
}

func (e *Parser) row(row table.Row) error {
	source, err := e.id(row, e.source)
	if err != nil {
		return err
	}
	target, err := e.id(row, e.target)
	if err != nil {
		return err
	}
	if e.restarts != nil {
		e.restarts.see(row.Cell(e.restarts.column), source, target)
	}
	if e.group >= 0 {
		if err := e.inGroup(row, &source, &target); err != nil {
			return err
		}
	}
	if source == "" || target == "" {
		return e.incomplete(row, source, target)
	}
	source, target = e.neo4j.spaces[0]+source, e.neo4j.spaces[1]+target
	u, v := e.Ties.KeyString(source), store.Key(0)
	if e.preamble.twoMode {
		v = e.SecondMode(target)
	} else {
		v = e.Ties.KeyString(target)
	}
	e.count++
	kind, weight := statedKind(e.directionName, row.Cell(e.direction)), row.Cell(max(e.weight, e.ignored))
	switch {
	case !e.States(weight):
		if e.Options.Unweighted && table.IsDict(weight) {
			e.IgnoreWeight(e.dictWeight(weight))
		}
		e.Ties.Add(u, v, kind)
		return nil
	case table.IsDict(weight):
		return e.Tie(u, v, kind, e.dictWeight(weight), row.Line)
	}
	value, err := e.parseWeight(weight, row.Line)
	if err != nil {
		return err
	}
	return e.WeightedTie(u, v, kind, value, weight, row.Line)
}

// parseWeight reads a number from a table's cell.
func (e *Parser) parseWeight(cell string, line int) (float64, error) {
	value, err := e.numbers.Parse(cell, line)
	if err != nil && !table.IsNumber(cell) {
		hint := "correct it, or pass {unweighted} to ignore the weights; if names hold spaces, put tabs or commas between them"
		err = e.Refuse(line, message.New("weight-not-a-number", "weight %s is not a number", input.Quote(cell)).
			Try(hint))
	}
	return value, err
}

func (e *Parser) id(row table.Row, column int) (string, error) {
	if e.Missing.Has(row.Cell(column)) {
		return "", nil
	}
	id, err := e.ids.Clean(row.Cell(column), row.Line)
	if id == "" || table.IsDigits(id) {
		return id, err
	}
	if e.held != nil && slices.Contains(e.held.row.Cells, row.Cell(column)) {
		e.held.recurs = true
	}
	if id == "NA" || id == "NULL" || id == "NaN" || id == "nan" {
		e.Note(message.New("missing-value-as-node", "read %s on line %d as a node's name", id, row.Line).
			Try("if it marks a missing value, pass {missing=%s}", id))
	} else if e.ids.Numeric() && e.firstNumeric && e.secondNumeric && !table.IsNumber(id) {
		e.Note(message.New("word-among-numbers", "read %s on line %d as a node, though the other ids are numbers", input.Quote(id), row.Line))
	}
	return id, err
}

// incomplete takes as a node someone who named nobody, or a lone name in a list. It refuses
// any other row that lacks an end.
func (e *Parser) incomplete(row table.Row, source, target string) error {
	if e.Missing.Has(row.Cell(e.source)) || e.Missing.Has(row.Cell(e.target)) || e.asked && source != "" {
		if id := source + target; id != "" {
			e.Ties.Declare(e.Ties.KeyString(id))
		}
		e.NamedNobody(source)
		return nil
	}
	blanks := e.table.Separator == ' ' || e.table.Separator == '\t'
	if source != "" && e.table.Header == nil && (len(row.Cells) == 1 || blanks && row.Width() == 1) {
		e.Ties.Declare(e.Ties.KeyString(source))
		e.lone = append(e.lone, row.Line)
		return nil
	}
	end, column := "source", e.source
	if source != "" {
		end, column = "target", e.target
	}
	return e.Refuse(row.Line, message.New("missing-end", "the row has no %s in %s", end, e.table.ColumnName(column)).
		Try("fill it in, or delete the row if it is a total, a note or a node without ties"))
}

func (e *Parser) conclude() error {
	if err := cmp.Or(e.settleHeldRow(), e.settleSize(), e.settleCounts()); err != nil {
		return err
	}
	if len(e.lone) > 0 && e.count == 0 && e.Format == "" && e.Ties.Default == store.Undeclared {
		return e.Refuse(e.lone[0], message.New("no-edges", "no row has two cells, so there are no edges").
			Try("write two names on each line, with a space, tab, comma or semicolon between them"))
	}
	if len(e.lone) > 0 {
		e.Note(message.New("lone-names", "read %s with just one name as a node each, without a tie; the first is line %d", wording.Count(len(e.lone), "line", "lines"), e.lone[0]))
	}
	if e.preamble.twoMode {
		e.NoteTwoMode(network.SecondModeNaming)
	}
	e.checkDeclaredEdges()
	e.noteRestarts()
	if e.table.Header == nil {
		e.NameTableFormat("edgelist")
	} else {
		e.NameTableFormat("csv")
	}
	return nil
}
