package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/read/table"
)

// Without a header, the ends are the first two columns unless the cells speak against that.

// unheadedTies returns that reading and its rivals.
func (s *sheet) unheadedTies() []candidate {
	rows, left := s.Rows, s.left
	free := only(span(left, left+6), func(column int) bool { return !s.settled[column] })
	switch {
	case len(free) < 2:
		return nil
	case s.source >= 0:
		return []candidate{{Layout: tiesBetween(s.source, free[0])}}
	case s.target >= 0:
		return []candidate{{Layout: tiesBetween(free[0], s.target)}}
	}
	first, next := candidate{Layout: tiesBetween(free[0], free[1])}, candidate{Layout: tiesBetween(left+1, left+2)}
	if free[1] != left+1 || s.preamble.DeclaresEdges() {
		return []candidate{first}
	}
	lists, own := s.unheadedLists(), s.profile(left)
	if lists != nil && lists[0].doubt != nil {
		return append(lists, first)
	} else if lists != nil {
		return lists
	}
	// In "t i j" the second and third columns name the same people, and never the same one in a row.
	later := s.pairOf(s.profile(left+1), s.profile(left+2))
	fewer, more := min(len(later.a.keys), len(later.b.keys)), max(len(later.a.keys), len(later.b.keys))
	alike := len(rows) > 2 && later.b.filled == len(rows) && later.loops == 0 && later.common > 0 && more <= 4*fewer && !s.settled[left+2]
	apart, rising := 20*(own.common(later.a)+own.common(later.b)) <= len(own.keys), isRising(rows, left)
	timed := own.isMeasure() && !later.a.isMeasure() || holdsTimes(rows, left) && !holdsTimes(rows, left+1)
	switch {
	case alike && apart && (timed && 4*later.common >= fewer || own.isNumeric() && !later.a.isNumeric() || rising && 2*later.common >= more):
		return []candidate{next}
	case len(rows) > 9 && timed && later.b.filled == len(rows), alike && rising && fewer > 5 && (apart || 4*later.common >= 3*more || own.isDistinct() && s.Separator != ' '):
		return []candidate{next, first}
	case len(rows) > 4 && own.isBinary() && later.a.isBinary() && widthOf(rows) > left+3:
		first.doubt = message.New("binary", "the first two columns would have people called 0 and 1")
	case len(rows) > 3 && (own.numbers == 0 && later.a.isNumeric() || own.isNumeric() && later.a.numbers == 0 && later.a.filled > 0 || later.a.isMeasure() && own.common(later.a) == 0):
		first.doubt = message.New("apart", "the first two columns hold different kinds of thing")
	}
	return []candidate{first}
}

// unheadedLists returns the readings in which a row is a node and several others, if the rows look so.
func (s *sheet) unheadedLists() []candidate {
	if s.options.Format != "" || s.options.WeightColumn != "" {
		return nil
	} else if table.HasColons(s.Rows) {
		return []candidate{s.neighbours(Neighbours)}
	} else if !slices.ContainsFunc(s.Rows, func(row table.Row) bool { return row.Width() > s.left+2 }) {
		return nil
	}
	lists := []candidate{s.neighbours(Survey), s.neighbours(Neighbours)}
	own, second, third := s.profile(s.left), s.profile(s.left+1), s.profile(s.left+2)
	widths, longest := map[int]bool{}, 0
	for _, row := range s.Rows {
		if row.Width() > s.left+1 && !slices.ContainsFunc(row.Cells, func(cell string) bool { return cell != "" && !table.IsDigits(cell) }) {
			widths[row.Width()], longest = true, max(longest, row.Width()-s.left)
		}
	}
	among := func(p *profile) bool { return 4*(p.common(own)+1) >= 3*len(p.keys) && 3*len(p.keys) >= len(own.keys) }
	switch {
	case len(widths) > 2 && longest > 3 && own.isDistinct() || len(widths) > 2 && longest > 4:
		lists[0], lists[1] = lists[1], lists[0]
		lists[0].doubt = message.New("ragged", "the rows vary in length")
	case !third.isNumeric() && 2*max(third.common(own), third.common(second)) > len(third.keys) && !own.isNumeric() && !own.isMeasure(),
		len(s.Rows) >= 6 && len(own.keys) == len(s.Rows) && among(second) && among(third):
		lists[0].doubt = message.New("third-end", "column %d names the same people as those before it", s.left+3)
	default:
		return nil
	}
	return lists
}

// neighbours returns the layout in which all that follows a row's own person is names.
func (s *sheet) neighbours(kind Kind) candidate {
	l := newLayout(kind)
	l.Source, l.Ragged = s.source, true
	for column := s.left; l.Source < 0; column++ {
		if !s.settled[column] {
			l.Source = column
		}
	}
	if s.target >= 0 {
		l.Names = only(span(s.target, max(s.target+1, len(s.Header))), func(column int) bool { return column != l.Source && column != s.group })
	}
	return candidate{Layout: l}
}

func (s *sheet) hasDicts() bool {
	return slices.ContainsFunc(s.Rows, func(row table.Row) bool { return table.IsDict(row.Cell(2)) })
}

// judgeThirdColumn decides whether the column after the ends is a weight.
func (s *sheet) judgeThirdColumn(l *Layout) {
	if s.mayNumberColumns() {
		s.ask(message.New("header-or-tie", "line 1 may number the columns, as pandas does"), isHeader, isTie)
	}
	rows, third := s.Rows, max(l.Source, l.Target)+1
	if third == l.Group {
		third++
	}
	shifted := len(only(span(s.left, third), func(column int) bool { return column != l.Group })) > 2
	if shifted && s.source < 0 && s.target < 0 {
		s.Note(message.New("assumed-ends", "took column %d as times or row numbers, and the next two as the ends of ties ({source-column} and {target-column} choose others)", s.left+1))
	} else if s.left > 0 && s.kind == input.Text && s.source < 0 {
		s.Note(message.New("empty-first-column", "column 1 is empty, so the edges' ends were read from columns %d and %d", l.Source+1, l.Target+1))
	}
	numbers, filled := table.Tally(rows, third, func(cell string) bool { return table.IsDict(cell) || !table.IsWord(cell) })
	ones, _ := table.Tally(rows, third, func(cell string) bool { return cell == "1" })
	switch {
	case l.Weight >= 0 || s.settled[third]:
		return
	case shifted: // contact lists go on with each person's class
		if !s.unweighted() && numbers > 0 && table.IsEmptyColumn(rows, third+1) {
			s.Note(message.New("unused-weight", "column %d was not used as a weight ({weight-column=%[1]d} uses it)", third+1))
		}
		return
	case s.unweighted() || s.preamble.konect && !s.preamble.unweighted:
		l.Weight = third
	case s.preamble.unweighted && ones == filled && filled > 0:
	case third < len(s.preamble.names) && isTimeName(s.preamble.names[third]):
		s.Note(network.TimesMerged())
	case holdsTimes(rows, third):
		s.Note(message.New("times-as-column", "column %d looks like times, so it is not a weight and all periods are merged ({weight-column=%[1]d} uses it)", third+1))
	case numbers == 0 && filled > 0 && (s.Separator != ' ' || filled == len(rows) && 2*len(s.profile(third).keys) <= filled && table.IsEmptyColumn(rows, third+1)):
		s.Note(message.New("words-as-column", "column %d holds words, which were ignored: every row is one tie", third+1))
		s.askAboutSort(l, s.profile(third))
		return
	case isRising(rows, third) && len(rows) > 9:
		s.ask(message.New("weight-or-time", "column %d never falls, so it may hold times", third+1),
			input.Answer(message.New("times", "they are times, and all periods are merged"), "other-columns", s.Reference(third)),
			input.Answer(message.New("weights", "they are weights"), "weight-column", s.Reference(third)))
	default:
		l.Weight = third
	}
	switch {
	case table.IsEmptyColumn(rows, third+1) || s.unweighted():
	case holdsTimes(rows, third+1):
		s.Note(network.TimesMerged())
	default:
		s.Note(message.New("ignored-columns", "ignored column %d and any after it ({weight-column} chooses the weight)", third+2))
	}
}

// unweighted reports whether weights go unread. To drop the negative ties, their signs are read.
func (s *sheet) unweighted() bool { return s.options.Unweighted && !s.options.DropNegative }

// mayNumberColumns recognises a first line 0,1 or 0,1,2, which pandas writes above unnamed
// columns, unless the rows below bear it out as the first edge of a sorted list whose nodes count from 0.
func (s *sheet) mayNumberColumns() bool {
	if len(s.Rows) < 3 || s.options.Header != network.Auto || s.Separator == ' ' || s.Rows[0].Line != 1 || s.Rows[0].Cell(0) != "0" || !table.IsCount(s.Rows[0].Cells) {
		return false
	}
	below := s.Rows[1:]
	around := func(id string) map[string]int { // the nodes in its rows
		return table.Occurrences(only(below, func(row table.Row) bool { return row.Cell(0) == id || row.Cell(1) == id }), 0, 1)
	}
	zero, one, next := around("0"), around("1"), below[0]
	borneOut := zero["1"] > 0 || (zero["2"]+one["2"] > 0 || overlap(zero, one) > 0) && (next.Cell(0) != "0" || zero[next.Cell(1)] == 1) // or else ties are listed both ways, but not this one
	whole, filled := table.Tally(below, 2, table.IsDigits)
	return slices.ContainsFunc(below, func(row table.Row) bool { return row.Cell(0) == "0" && row.Cell(1) == "1" }) || whole == 0 && filled > 0 || !borneOut ||
		zero["0"] == 0 && one["1"] != 1 || !slices.Contains([]string{"0", "1", "2"}, next.Cell(0)) && next.Cell(1) != "0" && next.Cell(1) != "1"
}

// holdsTimes recognises dates, years, and Unix times from 1980 on in seconds, ms, µs or ns.
func holdsTimes(rows []table.Row, column int) bool {
	return table.NearlyAll(rows, column, func(cell string) bool {
		value, _ := table.ParseFloat(cell)
		for unit := 1.0; unit <= 1e9; unit *= 1000 {
			if value >= 3.15e8*unit && value <= 2.5e9*unit {
				return true
			}
		}
		return table.IsDate(cell) || len(rows) > 2 && table.IsDigits(cell) && value >= 1900 && value <= 2050
	})
}

// isRising recognises whole numbers that never fall, and rise several times.
func isRising(rows []table.Row, column int) bool {
	cells := table.ColumnOf(rows, column)
	return slices.IsSortedFunc(cells, byNumber) && !slices.ContainsFunc(cells, func(cell string) bool { return !table.IsDigits(cell) }) && len(slices.Compact(cells)) > 3
}

// byNumber orders whole numbers by their digits.
func byNumber(a, b string) int { return cmp.Or(len(a)-len(b), strings.Compare(a, b)) }
