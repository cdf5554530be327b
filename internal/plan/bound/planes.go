package bound

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
)

// plane is F(A) ≤ base + Σ_{v ∈ A} gain_v.
type plane struct {
	base   float64
	gain   []float64
	weight float64 // in the last mixture
}

// cuttingPlanes keeps the best that a series of planes has shown. A mixture of planes is a plane,
// and is often lower than any of them, so it also keeps as many as it has room for.
type cuttingPlanes struct {
	knapsack
	bound     float64   // no plan has a higher mean
	upperWith []float64 // nor one with this candidate in it; nil if not wanted
	best      []pick    // the highest point of the lowest plane, or of the last mixture

	size    int // how many candidates there are
	most    int // how many planes are kept
	planes  []plane
	mixed   bool   // no plane has come since the last mixture
	peaks   []pick // candidates that were in some highest point since then
	picks   []pick // scratch
	program program
	work    float64 // so far, in entries of vectors, without the program's
}

// newCuttingPlanes returns none yet for the plans made of the moves, which rise and index the
// limit's costs and rows. No plan has a mean above top.
func newCuttingPlanes(limit search.Limit, moves []int, top float64) *cuttingPlanes {
	e := new(cuttingPlanes)
	e.reset(newKnapsack(limit, moves), len(moves), top)
	return e
}

// reset starts again in the same memory.
func (e *cuttingPlanes) reset(k knapsack, size int, top float64) {
	e.knapsack, e.size, e.bound, e.mixed = k, size, top, true
	e.best, e.planes, e.peaks = e.best[:0], e.planes[:0], e.peaks[:0]
	e.most = max(2, min(tuning.KeptPlanes, tuning.KeptPlaneBytes/(8*size+1)))
}

// screen asks for an upper bound with each candidate. It comes before the first plane.
func (e *cuttingPlanes) screen() {
	e.upperWith = resize(e.upperWith, e.size)
	for i := range e.upperWith {
		e.upperWith[i] = e.bound
	}
}

// add takes in the plane F(A) ≤ base + Σ gain, and returns its highest point, which
// lasts until the next call. A plane with a NaN in it shows nothing.
func (e *cuttingPlanes) add(base float64, gain []float64) packing {
	if sum := base + dense.Sum(gain); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return packing{}
	}
	e.keep(base, gain)
	e.work += float64(400 + 6*e.size + 150*len(e.best))
	top, rise, charged := e.highest(gain)
	if e.lower(base+rise, charged, top) || len(e.best) == 0 {
		e.best = append(e.best[:0], top.picks...)
	}
	if e.most > 0 && len(e.rows) <= tuning.DenseRows {
		e.peaks = append(e.peaks, top.picks...)
	}
	top.total += rise
	return top
}

// highest returns the highest point of the gains. Under quotas its total and rate are those
// of the gains once they are charged for their rows, which are lower by rise.
func (e *cuttingPlanes) highest(gain []float64) (top packing, rise float64, charged []float64) {
	if e.rows == nil {
		top = e.pack(gain, e.picks)
		e.picks = top.picks
		return top, 0, gain
	}
	if len(e.rows) > tuning.DenseRows {
		top, rise = e.program.solveApart(&e.knapsack, gain)
	} else {
		top, rise = e.program.solve(&e.knapsack, []plane{{gain: gain}}, e.best)
	}
	return top, rise, e.program.gain
}

// lower applies a plane whose highest point is known, and reports whether the bound fell.
func (e *cuttingPlanes) lower(base float64, gain []float64, top packing) bool {
	bound := base + top.total
	for i, upperWith := range e.upperWith {
		// Making room for i loses at least the rate on its cost. Where that is a gain
		// instead, i is already picked, and bound alone applies.
		if forced := bound - positive(top.rate*e.price(i)-gain[i]); forced < upperWith {
			e.upperWith[i] = forced
		}
	}
	if bound < e.bound {
		e.bound = bound
		return true
	}
	return false
}

// keep copies a plane. To make room it drops those that the best mixture leaves out, and
// if that is too few, puts the mixture in place of them all.
func (e *cuttingPlanes) keep(base float64, gain []float64) {
	if e.most == 0 {
		return
	}
	if len(e.rows) > tuning.DenseRows {
		e.planes = e.planes[:0]
	}
	if len(e.planes) >= e.most {
		e.mix()
		used := 0
		for j, p := range e.planes {
			if p.weight > 0 {
				e.planes[used], e.planes[j] = p, e.planes[used]
				used++
			}
		}
		e.planes = e.planes[:used]
		if 4*used > 3*e.most {
			e.program.gain = resize(e.program.gain, e.size)
			first := &e.planes[0]
			first.base, first.weight = combine(e.program.gain, e.planes), 1
			first.gain, e.program.gain = e.program.gain, first.gain
			e.planes = e.planes[:1]
		}
	}
	last := len(e.planes)
	e.planes, e.mixed = resizeKeeping(e.planes, last+1), false
	e.planes[last] = plane{base: base, gain: append(e.planes[last].gain[:0], gain...)}
}

// mix lowers the bounds by the best mixture of the planes so far.
func (e *cuttingPlanes) mix() {
	if e.mixed || len(e.planes) < 2 {
		return
	}
	top, base := e.program.solve(&e.knapsack, e.planes, append(e.peaks, e.best...))
	e.lower(base, e.program.gain, top)
	e.best, e.peaks, e.mixed = append(e.best[:0], top.picks...), append(e.peaks[:0], top.picks...), true
}

// takeWork returns the work since the last call, in entries of vectors.
func (e *cuttingPlanes) takeWork() float64 {
	work := e.work + e.program.simplex.work
	e.work, e.program.simplex.work = 0, 0
	return work
}

// narrow keeps only the candidates at the given places, which rise.
func (e *cuttingPlanes) narrow(places []int32) {
	e.knapsack, e.upperWith, e.size = e.among(places, knapsack{}), gather(nil, e.upperWith, places), len(places)
	e.planes, e.program = slices.Clone(e.planes), program{}
	for j, p := range e.planes {
		e.planes[j].gain = gather(nil, p.gain, places)
	}
	e.best, e.peaks = renumber(nil, e.best, places), renumber(nil, e.peaks, places)
	e.most, e.mixed = max(e.most, min(tuning.KeptPlanes, tuning.KeptPlaneBytes/(8*e.size+1))), false
}

// renumber appends to dst the picks that are among the places, by their position there.
func renumber(dst, picks []pick, places []int32) []pick {
	for _, item := range picks {
		if at, found := slices.BinarySearch(places, int32(item.at)); found {
			item.at = at
			dst = append(dst, item)
		}
	}
	return dst
}
