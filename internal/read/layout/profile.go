package layout

import (
	"math"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/read/table"
)

// profile says what a column holds. Its counts are of cells that are not blank.
type profile struct {
	column int
	title  string
	cells  map[string]int // as they are written
	keys   map[string]int // see key

	filled, numbers, fractions, negatives, dates int
	yeses, noes                                  int // 1 and 0 among them
}

// profile returns that of a column, making it on first use.
func (s *sheet) profile(column int) *profile {
	if p := s.profiles[column]; p != nil {
		return p
	}
	p := &profile{column: column, title: s.title(column), cells: table.Occurrences(s.Rows, column), keys: map[string]int{}}
	s.profiles = setIn(s.profiles, column, p)
	for cell, n := range p.cells {
		if IsBlank(cell) {
			delete(p.cells, cell)
			continue
		}
		name := key(cell)
		p.filled, p.keys[name] = p.filled+n, p.keys[name]+n
		switch {
		case table.IsDigits(name):
			p.numbers += n
		case table.IsNumber(cell):
			p.numbers += n
			if x, ok := table.ParseFloat(cell); ok && x != math.Trunc(x) || !ok && !strings.Contains(cell, " ") && strings.LastIndexByte(cell, ',') != len(cell)-4 {
				p.fractions += n
			}
			if cell[0] == '-' {
				p.negatives += n
			}
		case table.IsDate(cell) && (strings.Contains(cell, ":") || len(cell) <= 10 && len(cell) >= 6 && strings.Count(cell, "/")+strings.Count(cell, "-")+strings.Count(cell, ".") == 2):
			p.dates += n
		}
		tick := ReadTick(cell, "")
		p.yeses, p.noes = p.yeses+n*count(tick == Yes), p.noes+n*count(tick == No)
	}
	return p
}

// columns returns the profiles of the leading columns that hold anything, and have no part by an option.
func (s *sheet) columns() (free []*profile) {
	for column := range min(max(len(s.Header), table.UsualWidth(s.Rows)), widest) {
		if p := s.profile(column); p.filled > 0 && !s.settled[column] {
			free = append(free, p)
		}
	}
	return free
}

func (p *profile) mostly(count int) bool { return count > 0 && 10*count >= 9*p.filled }
func (p *profile) isNumeric() bool       { return p.mostly(p.numbers) }
func (p *profile) isBinary() bool        { return p.yeses+p.noes == p.filled && len(p.keys) <= 2 }
func (p *profile) isDistinct() bool      { return p.mostly(len(p.keys)) }

// isMeasure recognises times and decimals, which are not people.
func (p *profile) isMeasure() bool {
	return 2*p.dates > p.filled || p.isNumeric() && 5*p.fractions > p.filled
}

// common counts the values that two columns share.
func (p *profile) common(other *profile) int { return overlap(p.keys, other.keys) }

func overlap(a, b map[string]int) (count int) {
	for name := range a {
		if b[name] > 0 {
			count++
		}
	}
	return count
}

// values returns a column's cells, each once, in the order in which they first come.
func values(rows []table.Row, column int) []string {
	return only(list.Once(table.ColumnOf(rows, column)), func(cell string) bool { return cell != "" })
}

// combinations counts the different rows that some columns make. A column of −1 is none.
func combinations(rows []table.Row, columns ...int) int {
	return len(list.Set(list.Map(rows, func(row table.Row) string { return strings.Join(row.Pick(columns), "\x00") })))
}

// key is the same for cells that may well name the same person, such as 7, 07 and 7.0, or Ann and ann.
func key(cell string) string {
	if table.IsDigits(cell) {
		return table.WithoutZeros(cell)
	}
	if digits, ok := table.WholeNumber(cell); ok {
		return digits
	}
	return table.PlainSpelling(strings.TrimSpace(cell))
}

// Shared counts the names of a that are in b.
func Shared(a, b []string) int {
	inB := list.Set(b)
	return list.Count(a, func(name string) bool { return inB[name] })
}
