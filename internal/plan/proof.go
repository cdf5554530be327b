package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/bound"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// proof is what has been shown about a question. It says nothing of any one plan, so it stays
// true whatever a method does afterwards.
type proof struct {
	upper  float64 // no plan that costs at most outlay has a higher value
	outlay float64
	// No plan that costs less than this reaches the goal.
	cheapest float64
	// A search that ran to its end found no better plan than this, unless it is nil.
	optimum []int
}

var noProof = proof{upper: math.Inf(1)}

// bounded reports whether the proof has a bound that covers the plan.
func (j *Job) bounded() bool {
	return !math.IsInf(j.proof.upper, 1) && j.proof.outlay >= j.outlay().Amount
}

// settle asks each prover in turn, until one settles the matter.
func (j *Job) settle(ctx, timed context.Context, limit search.Limit, reach bool, effort bound.Effort) (bound.Certificate, error) {
	t := bound.Task{Draft: j.Draft, Limit: limit, Reach: reach, Effort: effort, Timed: timed, Report: j.report}
	all := t.Nothing()
	for _, prover := range []func(context.Context, bound.Task) (bound.Certificate, error){j.proveSeparately, j.proveOnSystems, j.proveByTrying} {
		next, err := prover(ctx, t)
		if all.Upper, all.Proved = min(all.Upper, next.Upper), next.Proved; next.Best.Value > all.Best.Value {
			all.Best = next.Best
		}
		found := reach && (all.Best.Value >= limit.Goal || all.Upper < limit.Goal)
		if err != nil || next.Proved || found || !reach && bound.Closes(all.Upper, all.Best.Value) {
			return all, whyStopped(ctx, err)
		}
	}
	return all, nil
}

// proveOnSystems uses the bounds on links, and their branch and bound.
func (j *Job) proveOnSystems(ctx context.Context, t bound.Task) (bound.Certificate, error) {
	systems, err := j.State.Systems(ctx, t.Effort == bound.Quickly)
	if err != nil || systems.States == nil {
		return t.Nothing(), err
	}
	return bound.OnSystems(ctx, t, systems)
}

// proveByTrying draws planes where the gains are known, and tries the plans that they leave.
// Where none can be drawn, it tries plans only if it can expect to try them all.
func (j *Job) proveByTrying(ctx context.Context, t bound.Task) (bound.Certificate, error) {
	trials := j.State.Trials(j.Limit.Longest())
	if trials == nil {
		return t.Nothing(), nil
	}
	plans, bounded, work := t.Limit.Plans(j.Moves.Moves(), j.Moves.Count()), trials.Gains != lever.Unknown, 0.0
	switch toTheEnd := t.Effort == bound.ByAllMeans; {
	case t.Effort <= bound.ByPlanes, trials.Sampled && !toTheEnd:
	case trials.Sampled:
		j.Note(message.New("too-uncertain", "the outcome has too many chances to go through, so it is estimated from a sample, and no plan is proved optimal"))
	case !toTheEnd && (plans*trials.PlanWork <= tuning.EnumerationWork || bounded && j.isThorough() && (j.Hedge == nil || plans <= tuning.HedgedPlans)):
		work = tuning.EnumerationWork
	case !toTheEnd:
	case bounded || plans*trials.PlanWork <= tuning.ExhaustiveWork || !j.Deadline.IsZero() && j.Moves.Count() <= tuning.CountedPairs:
		work = math.Inf(1)
	default:
		j.noteTooManyPlans(plans)
	}
	if work == 0 && (!bounded || trials.Redundant) {
		return t.Nothing(), nil
	}
	samples := j.Evaluator.Samples()
	found, err := bound.Enumerate(ctx, t, trials, work)
	if j.Evaluator.Samples() > samples && work > 0 {
		// Plans were passed over by their estimates, so only the planes show anything.
		planes, planeErr := bound.Enumerate(ctx, t, trials, 0)
		return bound.Certificate{Best: found.Best, Upper: planes.Upper}, cmp.Or(err, planeErr)
	}
	if !found.Proved && !bounded && t.Effort == bound.ByAllMeans && err != nil {
		j.noteTooManyPlans(plans)
	}
	return found, err
}

// Prove bounds the optimum, and takes over any better plan that it meets.
func (j *Job) Prove(ctx context.Context, effort bound.Effort) error {
	timed, cancel := j.timed(ctx)
	defer cancel()
	var stopped error
	if j.Limit.Kind == search.Goal && j.Reached() && effort > bound.Quickly {
		if stopped = j.proveCheapest(ctx, timed, effort); failed(stopped) {
			return stopped
		}
		effort = bound.ByPlanes
	}
	limit := j.outlay()
	if j.Limit.Kind == search.Goal && !j.Reached() && effort > bound.ByPlanes {
		return j.seekGoal(ctx, timed, effort)
	}
	found, err := j.settle(ctx, timed, limit, false, effort)
	if j.proof.outlay != limit.Amount {
		j.proof.upper, j.proof.outlay, j.proof.optimum = math.Inf(1), limit.Amount, nil
	}
	if found.Upper < 1 || err == nil {
		j.proof.upper = min(j.proof.upper, found.Upper)
	}
	if effort > bound.ByPlanes && !math.IsInf(found.Best.Value, -1) && !problem.SameSet(found.Best.Moves, j.Plan()) {
		// Its columns are solved already, so this is quick even after an interruption.
		if err := j.adopt(context.WithoutCancel(ctx), found.Best.Moves); err != nil {
			return err
		}
	}
	if found.Proved && effort > bound.ByPlanes {
		j.proof.optimum, j.Slack = append([]int{}, j.Plan()...), 0 // no step of greedy matters any more
	}
	return cmp.Or(err, stopped)
}

// proveCheapest looks for a cheaper plan that reaches the goal, until there is none.
func (j *Job) proveCheapest(ctx, timed context.Context, effort bound.Effort) error {
	for j.Spent() > 0 {
		found, err := j.settle(ctx, timed, j.Limit.Cheaper(j.Plan()), true, effort)
		if err != nil {
			return err
		}
		if found.Proved || found.Upper < j.Limit.Goal {
			break
		}
		if found.Best.Value < j.Limit.Goal || effort <= bound.ByPlanes {
			return nil
		}
		if err := j.adopt(ctx, found.Best.Moves); err != nil {
			return err
		}
	}
	j.proof.cheapest = j.Spent()
	if effort > bound.ByPlanes {
		j.Slack = 0
	}
	return nil
}

// seekGoal searches for any plan that reaches a goal which greedy fell short of, the shortest first.
func (j *Job) seekGoal(ctx, timed context.Context, effort bound.Effort) error {
	everything := j.Limit.Spent(slices.Collect(j.Moves.Moves()))
	for parts := 1; ; parts *= 2 {
		amount := everything * min(1, float64(parts)/float64(j.Moves.Count()))
		found, err := j.settle(ctx, timed, j.Limit.Within(amount), true, effort)
		if err != nil {
			return err
		}
		if found.Best.Value >= j.Limit.Goal {
			if err := j.adopt(ctx, found.Best.Moves); err != nil || !j.Reached() {
				return err
			}
			return j.Prove(ctx, effort)
		}
		if !found.Proved && found.Upper >= j.Limit.Goal || parts >= j.Moves.Count() {
			return j.Prove(ctx, bound.ByPlanes)
		}
	}
}
