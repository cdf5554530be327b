package nodetable

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
)

// Roles returns the parts that a column can play.
func Roles() []string {
	return []string{"id", "label", "value", "cost", "stubbornness", "innate", "eligible", "opponent", "ours", "accepts", "susceptibility"}
}

// isOptIn reports whether a role needs to be asked for: a column of its name is plain text.
func isOptIn(role string) bool { return role == "accepts" || role == "susceptibility" }

// giveRoles turns the columns that play a role from text into what they mean.
func (s *sheet) giveRoles() message.Questions {
	columns := s.takeColumns()
	c := cellReader{sheet: s, bare: table.ParseMissing(s.opts.Missing).Bare}
	var numeric []string
	for _, role := range []string{"value", "cost", "stubbornness", "innate", "accepts", "susceptibility", "opponent"} {
		numeric = append(numeric, columns[role].numbers...)
	}
	c.numbers = s.NumbersAmong(slices.Values(numeric))
	t := s.people
	if labels := columns["label"].cells; labels != nil {
		t.Labels = labels
	}
	t.Value = c.amounts(columns["value"], math.MaxFloat64, "a finite number that is 0 or more")
	t.Cost = c.amounts(columns["cost"], math.MaxFloat64, "a finite number that is 0 or more (to rule someone out, set eligible to no)")
	t.Stubbornness = c.amounts(columns["stubbornness"], math.Inf(1), "a number that is 0 or more, or inf for someone who never moves")
	t.Innate = c.opinions(columns["innate"])
	t.InnateAsked = t.Innate != nil && (s.opts.Scale.given() || s.byHeading && t.FromNetwork)
	t.Accepts = c.read(columns["accepts"], span{high: 1, answers: true, want: "a chance from 0 to 1, a percentage such as 40%%, or yes or no"})
	t.Susceptibility = c.read(columns["susceptibility"], span{high: 1, answers: true, want: "a number from 0 to 1"})
	t.Eligible, t.Ours = c.answers(columns["eligible"], true), c.answers(columns["ours"], false)
	t.Opponent, t.OpponentChance = splitChances(c.read(columns["opponent"], span{high: 1, answers: true, want: "yes or no, or a chance from 0 to 1"}))
	for row, cell := range columns["eligible"].cells {
		if !s.Failed() && table.Missing(cell) && (t.Unanswered == nil || !t.Unanswered[row]) {
			c.checkRuledOut(columns["eligible"])
			break
		}
	}
	s.refuseTotals()
	return c.questions
}

// checkRuledOut asks about a column that marks some as eligible, and leaves the rest blank.
func (c *cellReader) checkRuledOut(col column) {
	if !slices.Contains(c.people.Eligible, false) && slices.ContainsFunc(col.cells, func(cell string) bool { return !table.Missing(cell) }) {
		c.ask(message.New("nobody-ruled-out", "column %s rules nobody out, as it has only yes and blanks: may everyone be a target?", input.Quote(col.heading)).
			Try("if not, write no for those who may not"),
			input.Answer(message.New("all-eligible", "everyone may"), "column", "eligible="))
	}
}

// roleColumns returns the place among the headings of each role that a column plays.
func (s *sheet) roleColumns() map[string]int {
	places, taken := map[string]int{}, map[int]bool{}
	for _, role := range Roles()[1:] {
		if i := s.find(s.opts.Columns[role]); i >= 0 {
			places[role], taken[i] = i, true
		}
	}
	for _, role := range Roles()[1:] {
		_, given := s.opts.Columns[role]
		if i := s.find(role); s.byHeading && !given && !isOptIn(role) && i >= 0 && !taken[i] {
			places[role] = i
		}
	}
	return places
}

// takeColumns moves the columns that play a role out of the plain ones.
func (s *sheet) takeColumns() map[string]column {
	t, places := s.people, s.roleColumns()
	columns, taken := map[string]column{}, map[int]bool{}
	for _, role := range Roles() {
		i, played := places[role]
		if !played {
			continue
		}
		if s.opts.Columns[role] == "" {
			checkHeadedOnce(s.Table, t.Headings[i:])
		}
		if s.opts.Columns[role] == "" && t.FromNetwork && role != "label" {
			s.assumed = append(s.assumed, message.New("assumed-role", "%s: column %s plays the role %q in the model, by its heading", s.Name, input.Quote(t.Headings[i]), role).
				Try("if it is only an answer, pass {column=%s=}", role))
		}
		columns[role], taken[i] = s.column(role, t.Headings[i], t.Other[i]), true
	}
	headings, other := t.Headings, t.Other
	t.Headings, t.Other = nil, nil
	for i, heading := range headings {
		if !taken[i] {
			t.Headings, t.Other = append(t.Headings, heading), append(t.Other, other[i])
		}
	}
	return columns
}

// column gives the cells both their labels and their numbers. A few labels on a column of
// amounts count only if they are on codes, such as 99 for "refused".
func (s *sheet) column(role, heading string, cells []string) column {
	col := column{role: role, heading: heading, cells: cells, numbers: cells}
	col.codes, col.named = table.ParseMissing(s.opts.Missing).Of(heading)
	numberOf, labelOf := s.Codebook[heading], map[string]string{}
	if numberOf == nil {
		return col
	}
	for label, number := range numberOf {
		if !slices.Contains([]string{"value", "cost", "stubbornness"}, role) || number != "0" && table.LooksLikeCode(number) {
			labelOf[number] = label
		}
	}
	col.cells, col.numbers = make([]string, len(cells)), make([]string, len(cells))
	for row, cell := range cells {
		col.cells[row], col.numbers[row] = cmp.Or(labelOf[cell], cell), cmp.Or(numberOf[cell], cell)
	}
	return col
}

// splitChances returns who is sure, and the chances too if any lies between 0 and 1.
func splitChances(chances []float64) (sure []bool, fractions []float64) {
	for _, chance := range chances {
		sure = append(sure, chance == 1)
		if chance > 0 && chance < 1 {
			fractions = chances
		}
	}
	return sure, fractions
}

// refuseTotals tells a row of totals from a node that is named Total: it has the sum of
// the values or costs above it.
func (s *sheet) refuseTotals() {
	for _, amounts := range [][]float64{s.people.Value, s.people.Cost} {
		sum := 0.0
		for row, x := range amounts {
			if id := s.people.IDs[row]; row > 1 && math.Abs(x-sum) < 0.01*sum && table.IsTotal(id) {
				s.Fail(s.line(row), message.New("row-of-totals", "the row %s adds up the rows above it", input.Quote(id)).
					Try("delete the row, or it would count as a person"))
			}
			if !math.IsNaN(x) {
				sum += x
			}
		}
	}
}
