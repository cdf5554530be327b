package eval

import (
	"math"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// lowest is the few lowest cases of a state, by which moves are scored.
type lowest struct {
	cases    []int
	level    []float64 // the state's value in each
	lean     []float64 // how much a gain in each counts for its own sake
	least    float64
	softness float64 // if it is not 0, least is the soft one, and so is every gain
}

// lowestCases leans a little on all the cases that are nearly the lowest. Without that no single move
// would gain while two of them draw.
func (s *state) lowestCases(leaning bool) lowest {
	const lean, near = 1e-3, 0.01
	l := lowest{least: s.least()}
	most := tuning.LowestCases
	if s.g.question.Hedge != nil {
		most = tuning.HedgeCases
	}
	l.cases = ranking.Nodes(len(s.cases), most, func(c int) float64 { return -s.cases[c] }, nil)
	total := 0.0
	for _, c := range l.cases {
		weight := math.Exp((l.least - s.cases[c]) / near)
		l.level, l.lean, total = append(l.level, s.cases[c]), append(l.lean, weight), total+weight
	}
	if !leaning || len(l.cases) == 1 {
		total = math.Inf(1)
	}
	linalg.Scale(l.lean, lean/total)
	if l.softness = s.g.softness; l.softness > 0 {
		l.least = softLeast(len(l.level), func(i int) float64 { return l.level[i] }, l.softness)
	}
	return l
}

// gain returns what it is worth to raise each of the cases by so much, if no case at all
// ends up below the least given. The rises lie some stride apart.
func (l *lowest) gain(rises []float64, stride int, least float64) float64 {
	if l.softness > 0 {
		return softLeast(len(l.level), func(i int) float64 { return l.level[i] + rises[i*stride] }, l.softness) - l.least
	} else if len(l.cases) == 1 {
		return min(rises[0], least-l.least)
	}
	leaning := 0.0
	for i, level := range l.level {
		up := rises[i*stride]
		if leaning += l.lean[i] * up; !(level+up >= least) {
			least = level + up
		}
	}
	return least - l.least + leaning
}

// gainOver is gain for a share of the rise from some values to others.
func (l *lowest) gainOver(before, after values, share, least float64) float64 {
	rises := make([]float64, len(l.cases))
	for i, c := range l.cases {
		rises[i] = share * (after.cases[c] - before.cases[c])
	}
	return l.gain(rises, 1, least)
}
