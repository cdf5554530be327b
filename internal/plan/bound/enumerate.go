package bound

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

var errOutOfWork = errors.New("out of work")

// Enumerate does a task by trying plans, depth first, for so much of the evaluator's work: 0 for none,
// and +Inf for no limit. Where cutting planes can be drawn it bounds the optimum first, and passes
// over the plans that they rule out.
func Enumerate(ctx context.Context, task Task, trials *eval.Trials, work float64) (Certificate, error) {
	evaluator := task.Draft.Evaluator
	t := &trial{Trials: trials, moves: task.affordable()}
	// Without planes nothing is gained by a tolerance, and what settles draws lives below it.
	noise := evaluator.Traits().Noise
	if t.incumbent = newIncumbent(task, noise); t.Gains != lever.Unknown {
		t.incumbent = newIncumbent(task, max(0, 0.9*Tolerance-noise))
	}
	upper, places := infinity, list.Upto[int32](len(t.moves))
	if t.Gains != lever.Unknown {
		e := newCuttingPlanes(t.Limit, t.moves, t.Highest())
		e.screen()
		err := t.drawPlanes(ctx, e)
		if upper, t.planes = e.bound, e.planes; err != nil || upper <= t.need {
			return Certificate{t.best, upper, err == nil}, err
		}
		places = slices.DeleteFunc(places, func(i int32) bool { return e.upperWith[i] <= t.need })
	}
	if work == 0 {
		return Certificate{t.best, upper, false}, nil
	}
	t.until = evaluator.Work() + work
	t.consider(nil, evaluator.Start().Value())
	err := t.descend(t.Timed, nil, nil, places)
	if err == nil && !t.won() {
		return Certificate{t.best, min(upper, t.need+noise), true}, nil
	} else if errors.Is(err, errOutOfWork) {
		err = nil
	}
	return Certificate{t.best, upper, false}, err
}

type trial struct {
	incumbent
	*eval.Trials
	moves  []int
	planes []plane // that hold for every plan

	until, spent float64 // the work to stop at, and that done here and not by the evaluator
	tried        int
}

// drawPlanes draws them at the plan in hand, at some of its prefixes, and on Frank–Wolfe steps from it.
func (t *trial) drawPlanes(ctx context.Context, e *cuttingPlanes) error {
	evaluator, plan := t.Draft.Evaluator, t.Draft.Plan()
	add := func(base float64, gain []float64) { e.add(base, gain) }
	if t.Gains == lever.Additive {
		defer e.mix()
		return t.Planes(ctx, nil, t.moves, add)
	} else if t.Effort == Quickly {
		return t.Planes(ctx, plan, t.moves, add)
	}
	// Where planes are dear, a gap of a hundredth of the gain is not worth narrowing.
	start, near := evaluator.Work(), t.need+(t.need-evaluator.Start().Value())/100
	for _, length := range slices.Compact([]int{0, len(plan), len(plan) / 2}) {
		err := t.Planes(ctx, plan[:length], t.moves, add)
		if err != nil || e.bound <= t.need || e.bound <= near && evaluator.Work()-start > tuning.EnumerationWork/10 {
			return err
		}
	}
	z := positions(t.moves, plan)
	for step := 0; step < tuning.HorizonSteps && e.bound > t.need && (step < 3 || evaluator.Work()-start < tuning.EnumerationWork); step++ {
		shares := map[int]float64{}
		for _, item := range z {
			shares[item.at] = item.share
		}
		tangents, err := t.Tangents(ctx, t.moves, shares)
		for _, tangent := range tangents {
			if tangent.Rest > 0 {
				(&logPlane{Tangent: tangent}).add(e)
			}
		}
		if e.mix(); err != nil || tangents == nil {
			return err
		}
		z = blend(z, e.best, 2/float64(step+3))
	}
	return nil
}

func (t *trial) consider(plan []int, value float64) {
	if value > t.need && !t.won() && t.Limit.Obeys(plan) {
		t.take(search.Plan{Moves: slices.Clone(plan), Value: value})
	}
}

// descend tries every plan that adds some of the candidates to a plan. Both the plan's moves
// and the candidates, which rise, are also given by their places in t.moves. It takes one
// candidate at a time, or a batch if each would be the plan's last move.
func (t *trial) descend(ctx context.Context, plan []int, chosen, candidates []int32) error {
	fits := t.Limit.Fits(plan)
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(i int32) bool { return !fits(t.moves[i]) })
	last := t.Limit.Cost == nil && t.Limit.Left(plan) < 2
	planes, err := t.planesAt(ctx, plan, chosen, candidates)
	moves, left := gather(nil, t.moves, candidates), list.Upto[int](len(candidates))
	for err == nil && !t.won() {
		if t.spent += float64(200 + 20*len(left)*(len(planes)+1)); t.Draft.Evaluator.Work()+t.spent > t.until {
			return errOutOfWork
		}
		var order, next []int
		order, left = t.promising(plan, moves, left, planes, last)
		for i := 0; i < len(order) && (len(next) == 0 || last && len(next) < tuning.EnumeratedBatch); i++ {
			if !t.Repeats(plan, moves[order[i]]) {
				next = append(next, order[i])
			}
		}
		if len(next) == 0 {
			break
		}
		var values []float64
		if values, err = t.Values(ctx, plan, gather(nil, moves, next)); err != nil {
			break
		}
		t.tried, t.Draft.Evaluations = t.tried+len(next), t.Draft.Evaluations+len(next)
		t.Report(message.New("trying-plans", "trying every plan"), t.tried, 0)
		for i, at := range next {
			t.consider(append(slices.Clip(plan), moves[at]), values[i])
		}
		left = slices.DeleteFunc(left, func(at int) bool { return slices.Contains(next, at) })
		if !last {
			err = t.descend(ctx, append(slices.Clip(plan), moves[next[0]]), append(slices.Clip(chosen), candidates[next[0]]), gather(nil, candidates, left))
		}
		err = cmp.Or(err, ctx.Err())
	}
	return err
}

// planesAt returns the planes over the candidates, for what may be added to a plan.
func (t *trial) planesAt(ctx context.Context, plan []int, chosen, candidates []int32) (planes []plane, err error) {
	for _, p := range t.planes {
		planes = append(planes, plane{base: p.base + dense.Sum(gather(nil, p.gain, chosen)), gain: gather(nil, p.gain, candidates)})
	}
	if t.Gains != lever.Diminishing || len(plan) == 0 || len(candidates) < tuning.EnumeratedBranch {
		return planes, nil
	}
	err = t.Planes(ctx, plan, gather(nil, t.moves, candidates), func(base float64, gain []float64) {
		planes = append(planes, plane{base: base, gain: slices.Clone(gain)})
	})
	return planes, err
}

// promising takes the places of the moves that are left, and returns those that the planes do not rule out: from the
// most promising down, and in rising order.
func (t *trial) promising(plan, moves, left []int, planes []plane, last bool) (order, kept []int) {
	if len(planes) == 0 || len(left) == 0 {
		return left, left
	}
	e := newCuttingPlanes(t.Limit.After(plan), gather(nil, moves, left), t.Highest())
	e.screen()
	var gain []float64
	for _, p := range planes {
		gain = gather(gain, p.gain, left)
		e.add(p.base, gain)
	}
	if e.bound > t.need && !last {
		e.mix()
	}
	if e.bound <= t.need {
		return nil, nil
	}
	ranks := slices.DeleteFunc(list.Upto[int](len(left)), func(at int) bool { return e.upperWith[at] <= t.need })
	kept = gather(nil, left, ranks)
	slices.SortStableFunc(ranks, func(a, b int) int {
		return cmp.Or(cmp.Compare(e.upperWith[b], e.upperWith[a]), cmp.Compare(gain[b], gain[a]))
	})
	return gather(nil, left, ranks), kept
}
