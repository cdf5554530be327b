package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/table"
)

// mostEnds is how many columns are tried in pairs as the ends of ties.
const mostEnds = 24

func tiesBetween(source, target int) *Layout {
	l := newLayout(Ties)
	l.Source, l.Target = source, target
	return l
}

// namedTies returns the table of ties whose ends the options or the headings name, or nil.
func (s *sheet) namedTies() []candidate {
	headings := slices.Clone(s.headings())
	for column := range headings {
		if s.settled[column] {
			headings[column] = ""
		}
	}
	source, target := endColumns(headings)
	if s.source < 0 && s.target < 0 && isStacked(s.Header, s.Rows) {
		source, target = 0, 1
	}
	if s.source >= 0 {
		source = s.source
	}
	if s.target >= 0 {
		target = s.target
	}
	if source < 0 || target < 0 {
		return nil
	}
	named := []candidate{{Layout: tiesBetween(source, target)}}
	if s.source >= 0 && s.target >= 0 || s.Header == nil {
		return named
	}
	for column, heading := range headings[:min(len(headings), widest)] { // as in "ego, alter, alter2" or "id1, id2, id3"
		if column != source && column != target && s.target < 0 && stem(heading) != "" && slices.Equal(headingWords(heading), headingWords(headings[target])) {
			return nil
		}
	}
	named[0].doubt = s.pairOf(s.profile(source), s.profile(target)).absurdity()
	return named
}

// pair is two columns, as the ends of ties.
type pair struct {
	*sheet
	a, b          *profile
	common, loops int
}

func (s *sheet) pairOf(a, b *profile) pair {
	p := pair{sheet: s, a: a, b: b, common: a.common(b)}
	for _, row := range s.Rows {
		if cell := row.Cell(a.column); p.common > 0 && cell != "" && cell == row.Cell(b.column) {
			p.loops++
		}
	}
	return p
}

func (p pair) people() int { return len(p.a.keys) + len(p.b.keys) - p.common }

func (p pair) namesEnds() bool {
	return wordsNameEnds(p.a.title, p.b.title) || areSiblings(p.a.title, p.b.title)
}

// score is high for two columns with many people in common, and few rows that have one twice.
// The headings, and then the columns' places, break a draw.
func (p pair) score() float64 {
	score := (float64(p.common*p.common)/float64(p.people()+1) + 1e-6) * math.Pow(1-float64(p.loops)/float64(len(p.Rows)+1), 4)
	if areSiblings(p.a.title, p.b.title) || wordsNameEnds(p.a.title, p.b.title) && !asksForNames(p.a.title) {
		score *= 3
	}
	if p.b.column == p.a.column+1 {
		score *= 1.2
	}
	for _, end := range []*profile{p.a, p.b} {
		if isAttributeHeading(end.title) {
			score /= 2
		}
	}
	return score
}

// absurdity says why two columns cannot be ends whatever their headings, or is nil.
func (p pair) absurdity() *message.Message {
	both := p.describe([]int{p.a.column}) + " and " + p.describe([]int{p.b.column})
	switch rows := len(p.Rows); {
	case rows < 4:
	case 2*p.loops > rows && p.people() > 2 && p.loops > p.people():
		return message.New("loops", "%s are the same in most rows", both)
	case p.a.isMeasure() && p.b.isMeasure() && p.common == 0 || p.a.isMeasure() != p.b.isMeasure():
		return message.New("measures", "%s hold times or decimals", both)
	case p.b.isBinary() && (p.common == 0 || p.a.isBinary() && rows > 8) && p.b.isNumeric() && len(p.b.keys) == 2:
		return message.New("binary", "%s would have people called 0 and 1", both)
	}
	return nil
}

// doubt says why two columns whose headings are not the usual ones may not be ends, or is nil.
func (p pair) doubt(others []*profile) *message.Message {
	both, rows := p.describe([]int{p.a.column})+" and "+p.describe([]int{p.b.column}), len(p.Rows)
	numeric, fewer := p.a.isNumeric() && p.b.isNumeric(), min(len(p.a.keys), len(p.b.keys))
	first := p.profile(p.left)
	listed := first.isDistinct() && !first.isMeasure() && !p.isIndex(first) && !isTimeName(first.title) // the rows have names, as in a list of prices
	switch {
	case p.absurdity() != nil:
		return p.absurdity()
	case 2*p.loops > rows && rows > 2:
		return message.New("loops", "%s are the same in most rows", both)
	case asksForNames(p.a.title) && stem(p.a.title) != "" && p.isTool(p.left):
		return message.New("anonymous", "%s seem to be a survey's answers, but no column names the respondent", both)
	case p.a.filled < rows && p.b.filled < rows:
		return message.New("gaps", "%s both have gaps", both)
	case p.a.isNumeric() != p.b.isNumeric() && p.common == 0 && (rows > 1 || !p.namesEnds()) && !wordsNameEnds(p.a.title, p.b.title),
		10*p.common < fewer && rows >= 3 && (!p.namesEnds() || rows >= 8 && p.people() == 2*rows):
		return message.New("apart", "%s have hardly anyone in common", both)
	case numeric && rows >= 8 && ((listed || p.a.isDistinct() || p.Whole && 4*p.common < p.people()) && !p.namesEnds() || len(p.a.title) == 1 && p.a.isDistinct() && 2*p.common < p.people() ||
		listed && first != p.a && !wordsNameEnds(p.a.title, p.b.title) ||
		p.people() <= 12 && 20*p.loops > rows && 3*combinations(p.Rows, p.a.column, p.b.column) < 2*rows):
		return message.New("chance", "the numbers in %s may be alike by chance", both)
	}
	for _, c := range others {
		known := max(c.common(p.a), c.common(p.b))
		if c != p.a && c != p.b && 2*known > len(c.keys) && (!numeric || areSiblings(c.title, p.b.title) && 2*len(c.keys) > p.people() && rows >= 8) {
			return message.New("third-end", "%s names the same people as %s", p.ColumnName(c.column), both)
		}
	}
	return nil
}

// tablesOfTies returns the pair of columns that is most like the ends of ties, and its rivals.
func (s *sheet) tablesOfTies() []candidate {
	if named := s.namedTies(); named != nil {
		return named
	} else if s.Header == nil {
		return s.unheadedTies()
	}
	ends := s.possibleEnds()
	var pairs []pair
	for i, a := range ends {
		for _, b := range ends[i+1:] {
			if given := max(s.source, s.target); given < 0 || given == a.column || given == b.column {
				pairs = append(pairs, s.pairOf(a, b))
			}
		}
	}
	scores := map[pair]float64{}
	for _, p := range pairs {
		scores[p] = p.score()
	}
	if pairs == nil {
		return nil
	}
	leading := pairs[0]
	scores[leading] *= 1.5
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(scores[q], scores[p]) })
	var candidates []candidate
	for i, p := range pairs {
		if i > 2 && p != leading {
			continue
		}
		c := candidate{tiesBetween(p.a.column, p.b.column), p.doubt(ends)}
		if p.b.column == s.source || p.a.column == s.target || max(s.source, s.target) < 0 && isRespondentHeading(p.b.title) && asksForNames(p.a.title) {
			c.Source, c.Target = c.Target, c.Source
		}
		if candidates == nil && p != leading && s.short { // the top of a sorted list shows little in common
			c.doubt = message.New("sample", "few rows have been seen")
		}
		if candidates != nil && (p.common == 0 || candidates[0].doubt == nil && (c.doubt != nil || scores[p] < 0.7*scores[pairs[0]] && (p != leading || scores[p] < 0.3*scores[pairs[0]] && (!wordsNameEnds(p.a.title, p.b.title) || 4*p.common < pairs[0].common)))) {
			continue
		}
		candidates = append(candidates, c)
	}
	return candidates
}

// possibleEnds returns the columns that are not plainly something else.
func (s *sheet) possibleEnds() []*profile {
	weight, direction := s.weightColumn(), s.directionColumn()
	ends := only(s.columns(), func(p *profile) bool {
		describes := attributeWords.In(p.title) && !nodeWords.In(p.title) && !respondentWords.In(p.title) && (p.isNumeric() || table.Fold(p.title) == "label")
		return p.column != weight && p.column != direction && 2*p.filled > len(s.Rows) && !p.isMeasure() && !describes &&
			!s.isTool(p.column) && !isTimeName(s.Heading(p.column)) && (!p.isBinary() || len(s.Rows) < 8)
	})
	if given := max(s.source, s.target); given >= 0 {
		ends = append(ends, s.profile(given))
		slices.SortFunc(ends, func(p, q *profile) int { return p.column - q.column })
	}
	for len(ends) > 2 && !s.settled[ends[0].column] && s.isIndex(ends[0]) {
		ends = ends[1:]
	}
	return ends[:min(len(ends), mostEnds)]
}

// isIndex recognises a column that numbers or labels the rows.
func (s *sheet) isIndex(p *profile) bool {
	return len(p.keys) == len(s.Rows) && (isIndexName(p.title) || len(s.Rows) > 9 && table.IsCount(table.ColumnOf(s.Rows, p.column)))
}

// weightColumn allows for a unit or a type after the name: "Weight (hours)", "weight:float".
func (s *sheet) weightColumn() int {
	names := s.headings()
	column := table.Find(names, table.WeightNames()...)
	if column < 0 {
		column = slices.IndexFunc(names, func(name string) bool {
			end := strings.IndexAny(name, "([:")
			return end > 0 && table.Fold(name[:end]) == "weight"
		})
	}
	if column < 0 && len(names) == 3 && names[2] == "0" { // the values of a matrix that pandas stacked
		column = 2
	}
	if s.weight >= 0 || s.settled[column] {
		return s.weight
	}
	return column
}
