package graphio

import (
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/input"
	"github.com/netsway/netsway/internal/table"
)

// columns says where an edge's parts are. A part that is absent is at -1.
type columns struct{ source, target, weight, direction int }

// chooseColumns settles the columns from the options, the header and the sample's rows.
func (e *edgeParser) chooseColumns(rows []table.Row) error {
	names := e.table.Header
	if names == nil {
		names = e.preamble.names
	}
	e.columns = columns{
		source: table.Find(names, sourceNames()...), target: table.Find(names, targetNames()...),
		weight: table.Find(names, weightNames()...), direction: table.Find(e.table.Header, "type"),
	}
	if err := e.applyChoices(names, rows); err != nil {
		return err
	}
	if e.table.Header == nil {
		left := e.firstEndColumn(rows)
		e.fillEnds([]int{left, left + 1, left + 2})
		return e.judgeThirdColumn(rows, names, left+2)
	}
	if err := e.guessEnds(rows); err != nil {
		return err
	}
	e.noteUnused(rows)
	return nil
}

// firstEndColumn finds where the edges start in a table with no header.
func (e *edgeParser) firstEndColumn(rows []table.Row) int {
	const override = "(--source-column and --target-column choose others)"
	left := firstUsedColumn(rows)
	numbers := func(column int) bool { return nearlyAll(rows, column, table.IsDigits) }
	words := func(column int) bool { return nearlyAll(rows, column, isWord) }
	switch counts := len(rows) > 2 && e.table.Separator != ' ' && isCount(columnOf(rows, left)); {
	case e.source >= 0 || e.target >= 0:
	case counts && words(left+1) && words(left+2):
		left++
		e.Warnf("took column %d as row numbers, and the next two as the edges' ends "+override, left)
	case counts && len(rows) > 9 && numbers(left+1) && numbers(left+2):
		e.Warnf("read column %d as the source, though it may only number the rows "+override, left+1)
	case numbers(left+2) && holdsTimes(rows, left) && !holdsTimes(rows, left+1) && len(rows) > 9:
		e.Warnf("read column %d as the source, though it looks like times "+override, left+1)
	case left > 0 && e.Kind == input.Text:
		e.Warnf("column 1 is empty, so the edges' ends were read from columns %d and %d", left+1, left+2)
	}
	return left
}

func (e *edgeParser) applyChoices(names []string, rows []table.Row) (err error) {
	for _, choice := range [...]struct {
		name   string
		column *int
	}{{e.opts.SourceColumn, &e.source}, {e.opts.TargetColumn, &e.target}, {e.opts.WeightColumn, &e.weight}} {
		if choice.name == "" || choice.column == &e.weight && hasDicts(rows) {
			continue
		}
		column, err := e.chosenColumn(choice.name, names, rows)
		if err != nil {
			return err
		}
		if e.opts.SourceColumn == "" && e.source == column {
			e.source = -1
		}
		if e.opts.TargetColumn == "" && e.target == column {
			e.target = -1
		}
		*choice.column, e.weightSeen = column, choice.column == &e.weight
	}
	if e.source >= 0 && e.source == e.target {
		return e.Errorf(0, "name two different columns", "the source and the target are both %s", e.table.ColumnName(e.source))
	}
	return nil
}

// chosenColumn finds the column that the user gave by name, or by number from 1.
func (r *reader) chosenColumn(name string, names []string, rows []table.Row) (int, error) {
	if column := table.Find(names, name); column >= 0 {
		return column, nil
	}
	if number, err := strconv.Atoi(name); err == nil && number >= 1 && !isEmptyColumn(rows, number-1) {
		return number - 1, nil
	}
	hint := "there is no header, so give the column's number, counting from 1"
	if names != nil {
		hint = "the columns are " + input.List(names)
	}
	return 0, r.Errorf(0, hint, "has no column %s", input.Quote(name))
}

// fillEnds gives the ends that have no column yet the first free candidates.
func (e *edgeParser) fillEnds(candidates []int) {
	for _, column := range candidates {
		switch {
		case column == e.source || column == e.target || column == e.weight:
		case e.source < 0:
			e.source = column
		case e.target < 0:
			e.target = column
		}
	}
}

// guessEnds finds the ends that a header does not name: the first columns that are not
// plainly something else.
func (e *edgeParser) guessEnds(rows []table.Row) error {
	header, hint := e.table.Header, "name the columns with --source-column and --target-column"
	if e.source >= 0 && e.target >= 0 {
		return nil
	}
	named := max(e.source, e.target)
	if named < 0 && table.Find(header, "id") >= 0 && table.Find(header, "label") >= 0 {
		return e.Errorf(0, "give the table of edges here, and this one with --nodes; or "+hint, "looks like a table of nodes, not of edges")
	}
	var candidates []int
	for column, name := range header {
		unnamedIndex := name == "" && isDistinctColumn(rows, column)
		if column != e.weight && column != e.direction && !isTimeName(name) && !unnamedIndex && (len(rows) == 0 || !isEmptyColumn(rows, column)) {
			candidates = append(candidates, column)
		}
	}
	if len(candidates) > 2 && isIndexName(header[candidates[0]]) && isDistinctColumn(rows, candidates[0]) {
		candidates = candidates[1:]
	}
	if e.fillEnds(candidates); e.source < 0 || e.target < 0 {
		return e.Errorf(0, hint, "found no columns for both ends of an edge among %s", input.List(header))
	}
	ends := "ties run from " + e.table.ColumnName(e.source) + " to " + e.table.ColumnName(e.target)
	if e.assumedHeader > 0 && e.opts.Header == Auto {
		e.Warnf("took line %d as a header (--header no reads it as an edge); %s (--source-column and --target-column choose others)", e.assumedHeader, ends)
	} else if len(candidates) > 2 || e.opts.Header == Auto {
		e.Warnf("assumed that %s (--source-column and --target-column choose others)", ends)
	}
	return e.refuseSurvey(rows, candidates)
}

// refuseSurvey recognises a further column that names the same nodes as the first two.
func (e *edgeParser) refuseSurvey(rows []table.Row, others []int) error {
	names := occurrences(rows, e.source, e.target)
	for _, column := range others[:min(len(others), 4)] {
		known, filled := tally(rows, column, func(cell string) bool { return names[cell] > 0 && table.IsText(cell) })
		if column != e.source && column != e.target && 2*known > filled && e.opts.TargetColumn == "" {
			return e.Errorf(0, "if each row is a person and those they named, pass --format nominations; otherwise pass --source-column and --target-column",
				"%s names nodes too, so a row is not one edge", e.table.ColumnName(column))
		}
	}
	return nil
}

// noteUnused mentions the columns of a headed table that the user may expect to count.
func (e *edgeParser) noteUnused(rows []table.Row) {
	for column, name := range e.table.Header[:min(len(e.table.Header), 200)] {
		switch {
		case column == e.source || column == e.target || column == e.weight || isEmptyColumn(rows, column):
		case isTimeName(name):
			e.noteTimes()
		case e.weight < 0 && !e.opts.Unweighted && !isIndexName(name) && nearlyAll(rows, column, table.IsNumber):
			e.Warnf("%s holds numbers but was not used as a weight (--weight-column %d uses it)", e.table.ColumnName(column), column+1)
		}
	}
}

func hasDicts(rows []table.Row) bool {
	return slices.ContainsFunc(rows, func(row table.Row) bool { return table.IsDict(row.Cell(2)) })
}

// judgeThirdColumn decides whether a column that no header names is a weight.
func (e *edgeParser) judgeThirdColumn(rows []table.Row, names []string, third int) error {
	if max(e.source, e.target) >= third {
		if third = max(e.source, e.target) + 1; e.weight < 0 && !e.opts.Unweighted && !isEmptyColumn(rows, third) {
			e.Warnf("column %d was not used as a weight (--weight-column %d uses it)", third+1, third+1)
		}
		return nil
	}
	if err := e.refuseLists(rows, third); err != nil || e.weight >= 0 {
		return err
	}
	numbers, filled := tally(rows, third, func(cell string) bool { return !isWord(cell) || table.IsDict(cell) })
	ones, _ := tally(rows, third, func(cell string) bool { return cell == "1" })
	switch {
	case e.opts.Unweighted || e.preamble.unweighted && ones == filled && filled > 0:
	case e.preamble.konect && !e.preamble.unweighted:
		e.weight = third
	case third < len(names) && isTimeName(names[third]):
		e.noteTimes()
	case holdsTimes(rows, third):
		e.Warnf("column %d looks like times, so it is not a weight and all periods are merged (--weight-column %d uses it)", third+1, third+1)
	case numbers == 0 && holdsCategories(rows, third, e.table.Separator):
		e.Warnf("column %d holds words, which were ignored: every row is one tie", third+1)
	default:
		e.weight = third
		if isRising(rows, third) {
			e.Warnf("column %d never falls, so it may be a time, but it was read as a weight (--unweighted ignores it)", third+1)
		}
	}
	if !isEmptyColumn(rows, third+1) && !e.opts.Unweighted {
		if holdsTimes(rows, third+1) {
			e.noteTimes()
		} else {
			e.Warnf("ignored column %d and any after it (--weight-column chooses the weight)", third+2)
		}
	}
	return nil
}

// refuseLists recognises rows that are a node and all its neighbours.
func (e *edgeParser) refuseLists(rows []table.Row, third int) error {
	if err := e.refuseSurvey(rows, []int{third}); err != nil {
		return err
	}
	widths := map[int]bool{}
	var widest table.Row
	for _, row := range rows {
		if width := row.Width(); width > 1 && !slices.ContainsFunc(row.Cells, func(cell string) bool { return !table.IsDigits(cell) && cell != "" }) {
			if widths[width] = true; width > widest.Width() {
				widest = row
			}
		}
	}
	if e.format == "" && e.opts.WeightColumn == "" && len(widths) > 2 && widest.Width() > third+2 {
		return e.Errorf(widest.Line, "if each row is a node and its neighbours, pass --format adjlist (or metis); otherwise --format edgelist",
			"the rows vary in length, and this one has %d cells, too many for an edge", widest.Width())
	}
	return nil
}

// holdsTimes recognises dates, and Unix times from 1980 on in seconds, ms, µs or ns.
func holdsTimes(rows []table.Row, column int) bool {
	within := func(low, high float64) bool {
		return nearlyAll(rows, column, func(cell string) bool {
			value, _ := table.ParseFloat(cell)
			return value >= low && value <= high
		})
	}
	for unit := 1.0; unit <= 1e9; unit *= 1000 {
		if within(3.15e8*unit, 2.5e9*unit) {
			return true
		}
	}
	return nearlyAll(rows, column, isDate) || len(rows) > 2 && within(1900, 2050) && nearlyAll(rows, column, table.IsDigits)
}

func isDate(cell string) bool {
	if table.IsDigits(cell) {
		return len(cell) == 8 && cell >= "1900" && cell < "2100" && cell[4:6] >= "01" && cell[4:6] <= "12" && cell[6:] >= "01" && cell[6:] <= "31"
	}
	parts := strings.FieldsFunc(cell, func(c rune) bool { return strings.ContainsRune("-/.: T", c) })
	return !table.IsNumber(cell) && len(parts) > 1 && table.IsDigits(parts[0]) && (len(parts) > 2 || table.IsDigits(parts[1]))
}

// holdsCategories tells a sort of tie from the tail of a name that was split at its spaces.
func holdsCategories(rows []table.Row, column int, separator byte) bool {
	kinds := occurrences(rows, column)
	_, filled := tally(rows, column, table.IsText)
	return filled > 0 && (separator != ' ' || filled == len(rows) && 2*len(kinds) <= filled && isEmptyColumn(rows, column+1))
}

func isRising(rows []table.Row, column int) bool {
	last, rises := -1, 0
	for _, row := range rows {
		value, err := strconv.Atoi(row.Cell(column))
		if err != nil || value < last {
			return false
		}
		if value > last {
			last, rises = value, rises+1
		}
	}
	return rises > 3
}
