package bound

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
)

// tree is a branch and bound. It works in rounds: all cores split a batch of branches
// against the same best plan, and then the results are merged in order. So the number of
// cores changes nothing.
type tree struct {
	*prover
	reduced []*reduced // one for each case, on the same nodes
	knapsack
	margin  float64
	twins   []int32 // by place; equal for those that can stand in for each other
	likely  []int32 // places that may yet be needed, the likeliest first
	open    frontier
	current float64 // the highest bound of the branches in hand
}

func (t *tree) bound() float64 { return t.open.bound(max(t.current, t.need+t.allowance(0))) }

func (t *tree) search(ctx context.Context) (Certificate, error) {
	err := t.screen(ctx)
	if err == nil {
		err = t.branch(t.Timed)
	}
	return Certificate{t.best, t.bound(), err == nil && !t.won() && t.open.bound(t.current) <= t.need}, err
}

func (t *tree) branch(ctx context.Context) error {
	branchers := sync.Pool{New: func() any { return new(brancher) }}
	for done, dearest := 0, 0.0; t.open.size() > 0 && !t.won() && t.spent < t.allowedWork; {
		t.Report(message.New("proving", "proving the optimum, with a gap of %.1e", t.bound()-max(t.best.Value, t.need)), done, 0)
		batch := t.nextBatch((t.allowedWork - t.spent) / max(dearest, 1))
		if err := ctx.Err(); err != nil {
			return err
		}
		if ready, err := t.prepare(ctx, batch); !ready {
			return err
		}
		outcomes := make([]outcome, len(batch))
		parallel.Each(len(batch), func(i int) {
			w := branchers.Get().(*brancher)
			outcomes[i] = w.split(t, batch[i])
			branchers.Put(w)
		})
		dearest = 0
		// Backwards, so that a stack keeps its order.
		for i, result := range slices.Backward(outcomes) {
			if err := t.consider(ctx, batch[i].plan, result.mean); err != nil {
				return err
			}
			t.Draft.Evaluations, t.spent = t.Draft.Evaluations+len(batch[i].candidates), t.spent+result.work
			dearest = max(dearest, result.work)
			for _, child := range result.children {
				t.open.push(child)
			}
		}
		t.current, done = -infinity, done+len(batch)
	}
	return nil
}

// screen rules out nodes on the whole network, and opens one branch with the survivors.
func (t *tree) screen(ctx context.Context) error {
	c, states := t.root(), t.states
	err := c.build(ctx)
	if t.current = c.result(); err != nil || c.bound <= t.need || t.spent > t.allowedWork {
		return err
	}
	c.narrow()
	if t.reduced, err = c.reduceAll(ctx, states); err != nil {
		return err
	}
	first := branch{bound: c.bound, guess: positions(c.nodes, states[0].Plan())}
	for i, upperWith := range c.upperWith {
		if upperWith > t.need {
			first.candidates = append(first.candidates, int32(i))
		}
	}
	t.knapsack, t.margin, t.likely = c.knapsack, c.margin, slices.Clone(first.candidates)
	slices.SortStableFunc(t.likely, func(a, b int32) int { return cmp.Compare(c.upperWith[b], c.upperWith[a]) })
	t.twins, t.open.room, t.current = t.twinsAmong(c.nodes, &t.knapsack), t.memory(), -infinity
	// Excursions make a branch several times as dear. That pays only among few nodes, and where they did much for the root.
	if len(c.nodes) <= tuning.ExcursionNodes && c.bound-t.need < (c.beforeExcursions-t.need)/2 {
		first.terminals = c.terminals
	}
	t.open.push(first)
	return nil
}

// nextBatch takes a few milliseconds of work, and about as many branches as can be afforded.
func (t *tree) nextBatch(affordable float64) []branch {
	const fewest = 8
	var batch []branch
	for entries := 0; t.open.size() > 0 && len(batch) < int(min(float64(tuning.BatchBranches), 1+affordable)) && (entries < tuning.BatchCandidates || len(batch) < fewest); {
		if b := t.open.pop(); b.bound > t.need {
			batch, entries, t.current = append(batch, b), entries+len(b.candidates)*len(t.reduced), max(t.current, b.bound)
		}
	}
	return batch
}

// prepare solves the columns that a batch needs, and in any spare lanes the likeliest others.
// It is not ready if that would take more work than is left.
func (t *tree) prepare(ctx context.Context, batch []branch) (ready bool, err error) {
	var wanted []int32
	for _, b := range batch {
		wanted = append(append(wanted, b.plan...), placesOf(b.terminals)...)
	}
	slices.Sort(wanted)
	wanted, likely := slices.Compact(wanted), t.likely
	for _, r := range t.reduced {
		needed := slices.Concat(r.hubs, wanted)
		missing := r.unsolved(needed)
		if len(missing) == 0 {
			continue
		}
		r.forget(needed, t.memory()/int64(len(t.reduced)))
		for t.likely = likely; !r.engine.Direct() && len(missing)%linalg.Lanes != 0 && len(t.likely) > 0; t.likely = t.likely[1:] {
			missing = r.unsolved(append(missing, t.likely[0]))
		}
		if t.spent += r.solveWork(len(missing)); t.spent > t.allowedWork {
			return false, nil
		}
		if err := r.solve(ctx, missing); err != nil {
			return false, err
		}
	}
	return true, nil
}

// consider takes a branch's own plan if it is better than the best. Its mean is at most that given.
func (t *tree) consider(ctx context.Context, places []int32, mean float64) error {
	if mean <= t.need || t.won() {
		return nil
	}
	plan := search.Plan{Moves: gather(nil, t.reduced[0].nodes, places), Value: infinity}
	if !t.Limit.Obeys(plan.Moves) {
		return nil
	}
	// The engine has the last word on every mean that is reported.
	for _, r := range t.reduced {
		t.spent += float64(len(places) * (2000 + (4+len(places))*r.engine.Nodes()))
		state, err := r.engine.With(ctx, plan.Moves)
		if err != nil || state.Mean() <= t.need {
			return err
		}
		plan.Value = min(plan.Value, state.Mean())
	}
	t.take(plan)
	return nil
}
