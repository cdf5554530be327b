package nodetable

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/layout"
	"github.com/netsway/netsway/internal/read/table"
)

// column is the cells that play a role.
type column struct {
	role, heading string
	cells         []string // nil if no column plays it
	// Where Stata labels values, cells has the labels and numbers the values. Otherwise they are the same.
	numbers []string

	codes table.Codes // that were given for this column
	named bool        // even if they are none
}

// isCode reports whether a row has one of the codes, as its label or its number.
func (col column) isCode(row int, codes table.Codes) bool {
	return codes.Has(col.cells[row]) || codes.Has(col.numbers[row])
}

// missing is the value of the option that gives the column some codes.
func (col column) missing(codes any) string { return col.heading + "=" + fmt.Sprint(codes) }

// eachRow reads a column cell by cell, until one fails. It is nil if no column plays the role.
func eachRow[T any](c *cellReader, col column, read func(row int, cell string) T) (values []T) {
	for row := 0; row < len(col.cells) && !c.Failed(); row++ {
		values = append(values, read(row, col.cells[row]))
	}
	return values
}

// cellReader reads the columns of roles. It keeps all questions, and
// returns nil for a role that no column plays.
type cellReader struct {
	*sheet
	numbers *table.Numbers
	bare    table.Codes // for no column in particular

	questions message.Questions
}

func (c *cellReader) ask(question *message.Message, answers ...message.Answer) {
	c.questions = append(c.questions, message.Asked(c.Ask(question, answers...))...)
}

// span is the numbers that a role allows.
type span struct {
	low, high float64
	answers   bool   // yes is 1, and no 0
	want      string // what to give in place of a cell that is not among them
}

// amounts reads values, costs or stubbornness. A bare code could be any of those, so it asks.
func (c *cellReader) amounts(col column, most float64, want string) []float64 {
	values := c.read(col, span{high: most, want: want})
	var doubtful table.Codes
	for row, x := range values {
		if !col.named && !math.IsNaN(x) && c.bare.Has(col.cells[row]) && !doubtful.Has(col.cells[row]) && (x != 0 || col.role != "stubbornness") {
			doubtful = doubtful.With(col.cells[row])
		}
	}
	if doubtful.Any() {
		c.ask(message.New("code-or-number", "column %s has %s, which {missing} lists: is that no answer, or a real %s?", input.Quote(col.heading), doubtful.String(), col.role),
			input.Answer(message.New("real", "a real %s", col.role), "missing", col.missing("none")),
			input.Answer(message.New("code", "no answer"), "missing", col.missing(doubtful)))
	}
	return values
}

func (c *cellReader) read(col column, allowed span) []float64 {
	return eachRow(c, col, func(row int, cell string) float64 { return c.number(col, row, cell, allowed) })
}

// isBlank allows for the signs of a missing number in Stata, SPSS, pandas and typed sheets.
func isBlank(cell string) bool { return table.Missing(cell) || layout.IsBlank(cell) }

// number returns NaN for a blank.
func (c *cellReader) number(col column, row int, cell string, allowed span) float64 {
	if isBlank(cell) || col.isCode(row, col.codes) {
		return math.NaN()
	}
	if yes, ok := answer(cell, col.role); ok && allowed.answers {
		return map[bool]float64{true: 1}[yes]
	}
	x, ok := c.numbers.Parse(cell, c.line(row))
	if x >= allowed.low && x <= allowed.high {
		return x
	}
	fault, remedy := message.New("out-of-range", "%s %s%s is out of range", col.heading, input.Quote(cell), c.whose(row)), "give "+allowed.want+" or, if it"
	if !ok {
		fault = message.New("not-a-number", "%s %s%s is not a number", col.heading, input.Quote(cell), c.whose(row))
	}
	if cell != col.numbers[row] {
		remedy = "Stata's labels count for their words: drop them if the numbers are meant or, if this one"
	}
	if col.isCode(row, c.bare) {
		c.Note(message.New("code-as-blank", "%s: read %s %s, and other such codes, as blank", c.Name, col.heading, input.Quote(cell)))
	} else {
		c.Fail(c.line(row), fault.Try(remedy+" means no answer, pass {missing=%s}", col.missing(col.numbers[row])))
	}
	return math.NaN()
}

// whose names a row's person, if no line does.
func (c *cellReader) whose(row int) string {
	if c.line(row) > 0 {
		return ""
	}
	return " of node " + input.Quote(c.people.IDs[row])
}

// answer reads a yes or a no, also as in "No, moved away", or as "eligible" and "ineligible" for that role.
func answer(cell, role string) (yes, ok bool) {
	if yes, ok = table.ParseAnswer(cell); ok {
		return yes, ok
	}
	first, _, _ := strings.Cut(strings.ToLower(cell), ",")
	letters := strings.Join(strings.FieldsFunc(first, func(c rune) bool { return !unicode.IsLetter(c) }), "")
	yes = letters == "yes" || letters == role
	return yes, yes || slices.Contains([]string{"no", "in" + role, "not" + role, "non" + role}, letters)
}

func (c *cellReader) answers(col column, blank bool) []bool {
	return eachRow(c, col, func(row int, cell string) bool {
		if yes, ok := answer(cell, col.role); ok && !col.isCode(row, col.codes) {
			return yes
		} else if !c.isBlank(col, row) {
			c.Fail(c.line(row), message.New("not-yes-or-no", "%s %s%s is neither yes nor no", col.role, input.Quote(cell), c.whose(row)).
				Try("write yes or no, true or false, 1 or 0"))
		}
		return blank
	})
}

// isBlank takes any code for a blank too.
func (c *cellReader) isBlank(col column, row int) bool {
	return table.Missing(col.cells[row]) || col.isCode(row, col.codes) || col.isCode(row, c.bare)
}
