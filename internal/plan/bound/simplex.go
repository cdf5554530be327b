package bound

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
)

// simplex maximises a linear function of columns x, with 0 ≤ x ≤ most and each line's sum
// between two ends. It is the dual method on a dense tableau, and passes many bounds in one
// step, so a knapsack takes one pivot. gonum's simplex has no bounds on variables and returns
// no dual, which is what is wanted here.
//
// The variables are the columns and then the lines' sums. Each line of the tableau gives one
// basic variable in terms of the others, which all stand at one of their ends.
type simplex struct {
	value []float64 // by variable
	dual  []float64 // by line: how fast the maximum rises with its sum

	low, high   []float64 // by variable
	basic, free []int     // the variable of each line, and of each column
	tableau     []float64
	profit      []float64 // by column
	breaks      []pick
	work        float64 // so far, in entries of vectors
}

func (s *simplex) reset(lines, columns int) {
	n := lines + columns
	s.value, s.low, s.high = resize(s.value, n), resize(s.low, n), resize(s.high, n)
	s.basic, s.dual = resize(s.basic, lines), resize(s.dual, lines)
	s.free, s.profit = resize(s.free, columns), resize(s.profit, columns)
	s.tableau = resize(s.tableau, lines*columns)
	clear(s.tableau)
	s.work += float64(1500 + 4*lines*columns + 50*n)
}

func (s *simplex) line(i int) []float64 { return s.tableau[i*len(s.free):][:len(s.free)] }

// setColumn needs a finite most if the profit is positive.
func (s *simplex) setColumn(j int, profit, most float64) {
	s.free[j], s.profit[j], s.low[j], s.high[j], s.value[j] = j, profit, 0, most, 0
	if profit > 0 {
		s.value[j] = most
	}
}

// setLine gives the ends of a line whose entries and columns are set. It scales the line so
// that its largest entry is 1, and returns the factor.
func (s *simplex) setLine(i int, low, high float64) float64 {
	line, largest, scale := s.line(i), 0.0, 1.0
	for _, entry := range line {
		largest = atLeast(math.Abs(entry), largest)
	}
	if largest > 0 && largest != 1 {
		scale = 1 / largest
		linalg.Scale(line, scale)
	}
	v := len(s.free) + i
	s.basic[i], s.low[v], s.high[v], s.value[v] = v, low*scale, high*scale, 0
	for j, entry := range line {
		if entry != 0 {
			s.value[v] += entry * s.value[j]
		}
	}
	return scale
}

// solve sets value and dual. If it stalls it stops, with a dual that is not the best.
func (s *simplex) solve() {
	for range 50 + 20*len(s.basic) {
		worst, end, beyond := -1, 0.0, 1e-12
		for i, v := range s.basic {
			if s.low[v]-s.value[v] > beyond {
				worst, end, beyond = i, s.low[v], s.low[v]-s.value[v]
			} else if s.value[v]-s.high[v] > beyond {
				worst, end, beyond = i, s.high[v], s.value[v]-s.high[v]
			}
		}
		if worst < 0 || !s.restore(worst, end) {
			break
		}
	}
	clear(s.dual)
	for j, v := range s.free {
		if v >= len(s.free) {
			s.dual[v-len(s.free)] = s.profit[j]
		}
	}
}

// restore brings a line's variable back to one of its ends, by moving the columns that lose
// least for it. The last of those becomes basic in its place.
func (s *simplex) restore(i int, end float64) bool {
	const smallest = 1e-11 // pivot
	line, leaving := s.line(i), s.basic[i]
	towards := math.Copysign(1, end-s.value[leaving])
	s.breaks = s.breaks[:0]
	for j, entry := range line {
		if math.Abs(entry) <= smallest {
			continue
		}
		v := s.free[j]
		span := s.high[v] - s.low[v]
		if s.value[v] == s.high[v] {
			span = -span
		}
		if towards*span*entry > 0 {
			s.breaks = append(s.breaks, pick{at: j, share: span, ratio: -math.Abs(s.profit[j] / entry)})
		}
	}
	s.work += float64(80*len(s.breaks) + 10*len(s.basic) + 2*len(line))
	slices.SortFunc(s.breaks, byRatio)
	for n, item := range s.breaks {
		j, v := item.at, s.free[item.at]
		needed := (end - s.value[leaving]) / line[j]
		if math.Abs(needed) <= math.Abs(item.share) || n == len(s.breaks)-1 {
			s.move(j, s.value[v]+needed)
			s.value[leaving] = end
			s.pivot(i, j)
			return true
		}
		if item.share > 0 {
			s.move(j, s.high[v])
		} else {
			s.move(j, s.low[v])
		}
	}
	return false
}

func (s *simplex) move(j int, to float64) {
	by := to - s.value[s.free[j]]
	s.value[s.free[j]] = to
	for i, v := range s.basic {
		s.value[v] += by * s.tableau[i*len(s.free)+j]
	}
}

func (s *simplex) pivot(i, j int) {
	line := s.line(i)
	inverse := 1 / line[j]
	linalg.Scale(line, -inverse)
	line[j] = inverse
	substitute := func(other []float64) {
		if factor := other[j]; factor != 0 {
			other[j], s.work = 0, s.work+float64(10+len(line)/3)
			linalg.AddScaled(other, factor, line)
		}
	}
	for other := range s.basic {
		if other != i {
			substitute(s.line(other))
		}
	}
	substitute(s.profit)
	s.basic[i], s.free[j] = s.free[j], s.basic[i]
}
