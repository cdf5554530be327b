package linalg

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// Sweeps wait for memory, and in single precision a cache line holds twice the lanes. A round then
// gains about six digits. The next starts from the residual of all before it, taken in double precision.
const (
	singleReach      = 1e-13
	mostSingleRounds = 4
	singleMargin     = 3 // for the last round's rounding; a failed check costs several steps
)

// suitsSingle reports whether single precision has the range for a graph whose weights are not
// spread. An anchor far stronger than the ties would leave their share of a pivot to rounding.
func suitsSingle(g *grounded) bool {
	weakest, strongest := 1.0, 1.0
	if len(g.W.Weight) > 0 {
		weakest, strongest = slices.Min(g.W.Weight), slices.Max(g.W.Weight)
	}
	anchors := g.anchored.Weight
	return len(anchors) > 0 && min(weakest, slices.Min(anchors)) > 1e-30 && strongest < 1e15 && slices.Max(anchors) < 100*strongest
}

func shortened(weights []float64) []float32 {
	if weights == nil {
		return nil
	}
	short := hugepage.Uncleared[float32](len(weights))
	parallel.Blocks(len(short), 16*rowBlock, func(lo, hi int) {
		for p := lo; p < hi; p++ {
			short[p] = float32(weights[p])
		}
	})
	return short
}

// iterateSingle is an [iteration] on one or two groups.
func (s *seidel) iterateSingle(ctx context.Context, cg *gradients, b []*sides, space *workspace[lanes.Row]) (x [][]lanes.Row, spare []lanes.Row, err error) {
	size, groups := len(s.rows), len(b)
	cg.keepTo(pace{singleMargin * s.stretch, mostSeidelSteps, singleReach})
	for l, own := range cg.each {
		// A power of 2 leaves room above the first rᵀz and below the last, without rounding.
		_, exponent := math.Frexp(own.least)
		*lane(&cg.unit, l) = math.Ldexp(1, 24-exponent/2)
	}
	slabs := [][]lanes.Row{space.next(max(size, (3*s.inner()*groups+1)/2))}
	var corrections [][]lanes.Short
	var unused []lanes.Short
	for awake := cg.wake(); awake != (lanes.Pair{}) && len(corrections) < mostSingleRounds; awake = cg.wake() {
		if len(unused) == 0 {
			slabs = append(slabs, space.next(size))
			unused = lanes.Shorts(slabs[len(slabs)-1])
		}
		t := unused[:size*groups]
		err := s.single.newRound(cg, t, lanes.Shorts(slabs[0])).run(ctx, func(dst []lanes.Short, lo int) {
			s.shortResidual(dst, lo, b, corrections, &cg.unit, &awake)
		})
		if err != nil {
			return nil, nil, err
		}
		corrections, unused = append(corrections, t), unused[len(t):]
	}
	// The sums take the place of the round's vectors and, for a second group, of the first correction.
	for _, slab := range slabs[:groups] {
		x = append(x, slab[:size])
	}
	addUp(x, corrections, &cg.unit)
	if len(slabs) == groups {
		return x, space.next(size), nil
	}
	return x, slabs[groups], nil
}

// shortResidual sets dst to unit·b − A Σ corrections on the rows from lo, or to 0 in a lane that is not awake.
func (s *seidel) shortResidual(dst []lanes.Short, lo int, b []*sides, corrections [][]lanes.Short, unit, awake *lanes.Pair) {
	var room [strip]lanes.Row
	groups, by, sign := len(b), lanes.Pair{*negated(unit[0]), *negated(unit[1])}, lanes.Pair{*negated(awake[0]), *negated(awake[1])}
	for ; len(dst) > 0; dst, lo = dst[min(len(dst), strip):], lo+strip/groups {
		excess := room[:min(len(dst), strip)]
		clear(excess)
		for g, group := range b {
			group.write(excess[g:], groups, lo, lo+len(excess)/groups, &by[g])
		}
		for _, x := range corrections {
			s.lower.ShortDifferences(lo, excess, x, groups)
			s.upper.ShortDifferences(lo, excess, x, groups)
		}
		lanes.Shorten(dst, excess, &sign, groups)
	}
}

// addUp sets each group's x to Σ corrections/unit. A row of x may lie over the same row of a correction.
func addUp(x [][]lanes.Row, corrections [][]lanes.Short, unit *lanes.Pair) {
	groups, by := len(x), lanes.Pair{}
	for l := range Batch {
		*lane(&by, l) = 1 / *lane(unit, l)
	}
	parallel.Blocks(len(x[0]), rowBlock, func(lo, hi int) {
		var room [strip]lanes.Row
		for ; lo < hi; lo += strip / groups {
			sum := room[:min(strip, (hi-lo)*groups)]
			clear(sum)
			for _, correction := range corrections {
				lanes.Lengthen(sum, correction[lo*groups:], &by, groups)
			}
			for g, x := range x {
				for i, at := lo, g; at < len(sum); i, at = i+1, at+groups {
					x[i] = sum[at]
				}
			}
		}
	})
}
