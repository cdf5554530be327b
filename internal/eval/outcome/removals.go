package outcome

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// removals gives the mean after removals with no new solver, where everyone is stubborn.
// Removals hardly affect each other, so a set's x and h are guessed from those of a like set and from what each
// change did alone. A few steps of [pruning] then bring the mean within its tolerance.
type removals struct {
	*pruning
	none   *solution
	recent []*solution
	shifts map[Change]*solution // what one change has added to x and h
	room   int                  // for shifts
}

// solution holds x and h after a set, as a [pruning] scales and numbers them.
type solution struct {
	set  []Change
	x, h []float64
	mean float64
}

const (
	// removalTolerance is proved for each mean.
	removalTolerance = 4e-9
	// mostLeak keeps the rounding of a residual, which M_vv/anchor magnifies, far below that.
	mostLeak = 1e6
	// recentSolutions is enough for a few rounds of a search's sample.
	recentSolutions = 2 * linalg.Batch
)

// removalsFor returns nil unless the sets can be taken that way, and would otherwise each need an iterative solver.
func (s *Settled) removalsFor(ctx context.Context, sets [][]Change) (*removals, error) {
	if s.foldsRemovals || len(sets) == 0 || !Removes(sets[len(sets)-1]) || slices.ContainsFunc(sets, isNotPruning) {
		return nil, nil
	} else if s.removals != nil {
		return s.removals, nil
	}
	m := &s.model
	if s.foldsRemovals = s.weighing.Groups > 0 || !s.foldsIterate() || m.Stubbornness == nil ||
		!(slices.Min(m.Stubbornness) > 0) || math.IsInf(slices.Max(m.Stubbornness), 1); s.foldsRemovals {
		return nil, nil
	}
	if err := s.invert(ctx); err != nil {
		return nil, err
	}
	const vectors = 5*linalg.Batch/2 + recentSolutions // as columns count them
	room := min(tuning.RemovalShifts, int(s.run.SpareBytes()/2/int64(16*len(s.x)))-vectors)
	if s.foldsRemovals = room < linalg.Batch; s.foldsRemovals {
		return nil, nil
	}
	p := newPruning(m, s.listeners(), s.weighing.Weights(0, len(s.x)))
	if s.foldsRemovals = slices.Max(p.leak) > mostLeak; s.foldsRemovals {
		return nil, nil
	}
	s.removals = &removals{pruning: p, none: p.solutionOf(s.x, s.h[0]), shifts: map[Change]*solution{}, room: room}
	return s.removals, nil
}

func isNotPruning(set []Change) bool {
	return slices.ContainsFunc(set, func(c Change) bool { return c.Kind != Remove && (c.Kind != Pull || math.IsInf(c.Weight, 1)) })
}

// solve calls use with the solution of each set, whose opinions are close too if that is asked. It stops where
// iteration turns out slow, and returns how many it did.
func (r *removals) solve(ctx context.Context, sets [][]Change, close bool, use func(i int, found *solution)) (done int, err error) {
	for group := range slices.Chunk(sets, 2*prunedSets) {
		guesses, starts, unknown := make([]guess, len(group)), make([]*solution, len(group)), make([][]Change, len(group))
		parallel.Each(len(group), func(i int) { guesses[i], starts[i], unknown[i] = r.guess(group[i]) })
		errs := parallel.Map(len(group), prunedSets, func(lo, hi int) error { return r.refine(ctx, guesses[lo:hi], close, lo/prunedSets) })
		if err := cmp.Or(errs...); err != nil || slices.ContainsFunc(guesses, func(g guess) bool { return math.IsNaN(g.mean) }) {
			return done, err
		}
		for i, g := range guesses {
			if len(unknown[i]) == 1 {
				r.learn(unknown[i][0], starts[i], g.solution)
			}
			r.recent = append(r.recent[max(0, len(r.recent)+1-recentSolutions):], g.solution)
			use(done+i, g.solution)
		}
		done += len(group)
	}
	return done, nil
}

// eachDifference visits the changes that one set lacks of another, with the sign 1, and those it has too many, with −1.
func eachDifference(from, to []Change, visit func(c Change, sign float64)) {
	for len(from)+len(to) > 0 {
		switch {
		case len(from) > 0 && len(to) > 0 && from[0] == to[0]:
			from, to = from[1:], to[1:]
		case len(from) == 0 || len(to) > 0 && to[0].Node <= from[0].Node:
			visit(to[0], 1)
			to = to[1:]
		default:
			visit(from[0], -1)
			from = from[1:]
		}
	}
}

// guess starts from the nearest solution. If that leaves some changes out, it lists them and returns a copy of the guess.
func (r *removals) guess(unordered []Change) (g guess, start *solution, unknown []Change) {
	var set []Change
	for _, c := range unordered {
		set = InsertByNode(set, c)
	}
	nearest, least := r.none, math.Inf(1)
	for _, known := range append([]*solution{r.none}, r.recent...) {
		distance := 0.0
		eachDifference(known.set, set, func(c Change, _ float64) {
			const shifted = 0.01 // of the error that a change would leave with no shift
			if size := float64(4 + len(r.listeners.Row(c.Node))); r.shifts[c] != nil {
				distance += shifted * size
			} else {
				distance += size
			}
		})
		if distance < least {
			nearest, least = known, distance
		}
	}
	weights, xs, hs := []float64{1}, [][]float64{nearest.x}, [][]float64{nearest.h}
	eachDifference(nearest.set, set, func(c Change, sign float64) {
		if shift := r.shifts[c]; shift != nil {
			weights, xs, hs = append(weights, sign), append(xs, shift.x), append(hs, shift.h)
		} else {
			unknown = append(unknown, c)
		}
	})
	g = guess{solution: &solution{set: set, x: linalg.Uncleared(len(nearest.x)), h: linalg.Uncleared(len(nearest.x))}, tolerance: removalTolerance}
	linalg.Combine(g.x, weights, xs, 0)
	linalg.Combine(g.h, weights, hs, 0)
	if len(unknown) == 1 {
		start, g.tolerance = &solution{x: linalg.Clone(g.x), h: linalg.Clone(g.h)}, g.tolerance/tuning.ShiftCloser
	}
	return g, start, unknown
}

// learn keeps what one change made of a guess, which it overwrites.
func (r *removals) learn(c Change, guessed, found *solution) {
	if len(r.shifts) >= r.room {
		for old := range r.shifts {
			if !slices.Contains(found.set, old) || len(found.set) >= r.room {
				delete(r.shifts, old)
			}
		}
	}
	linalg.AddScaled(guessed.x, -1, found.x)
	linalg.AddScaled(guessed.h, -1, found.h)
	if slices.Contains(found.set, c) {
		linalg.Scale(guessed.x, -1)
		linalg.Scale(guessed.h, -1)
	}
	r.shifts[c] = guessed
}

// meansByRemovals sets the means of the first few sets, or of all, and returns how many.
func (s *Settled) meansByRemovals(ctx context.Context, sets [][]Change, means [][]float64) (int, error) {
	r, err := s.removalsFor(ctx, sets)
	if r == nil {
		return 0, err
	}
	done, err := r.solve(ctx, sets, false, func(i int, found *solution) {
		means[i], s.work = []float64{found.mean}, s.work+s.Cost(sets[i], false)
	})
	s.foldsRemovals = err == nil && done < len(sets)
	s.run.Count(2 * done)
	return done, err
}

// gradientsByRemovals returns nil unless it can give those of everyone's mean, as estimates.
func (s *Settled) gradientsByRemovals(ctx context.Context, set []Change, of Functions) (gradients *Gradients, err error) {
	if !of.RoughReturn || of.Derivatives != nil {
		return nil, nil
	}
	r, err := s.removalsFor(ctx, [][]Change{set})
	if r == nil {
		return nil, err
	}
	done, err := r.solve(ctx, [][]Change{set}, true, func(_ int, found *solution) { gradients = r.gradients(found) })
	s.work, s.foldsRemovals = s.work+tuning.SetWork+float64(10*len(s.x)), err == nil && done == 0
	return gradients, err
}
