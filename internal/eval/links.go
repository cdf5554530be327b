package eval

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// links is the [Evaluator] of links or recruits that raise the settled mean. Its work counts solves.
type links struct {
	question *problem.Question
	run      *engine.Run
	outcomes map[string]*Outcome // of long plans, each of which took a fold
}

func (l *links) Start() State               { return linked{l.run.Start()} }
func (l *links) Work() float64              { return float64(l.run.Solves()) }
func (l *links) Softened(float64) Evaluator { return l }
func (l *links) Samples() int               { return 0 }
func (l *links) IsLong(plan []int) bool     { return l.run.IsLong(len(plan)) }

func (l *links) Traits() Traits {
	return Traits{
		Monotone: true, Noise: max(1e-12, 4*l.run.Accuracy()), Direct: l.run.Direct(), QuickGreedy: true,
		ClosedGroup: l.question.ClosedGroupOf(l.run),
	}
}

func (l *links) Answer(context.Context, []int, Solver) (Evaluator, float64, error) {
	return l, math.Inf(1), nil
}

// SwapEffort comes on a large network to a few passes over the plan, and to as many solves again as
// the starts have taken.
func (l *links) SwapEffort(length int) (tries int, until float64) {
	length = min(length, l.movable())
	tries = max(2*length+2, int(tuning.SwapPassWork)/(l.run.Nodes()*(length+16)+length*length*length+2000))
	solves := 2*l.run.Solves() + int(tuning.SwapSolveWork)/(l.run.Entries()+2000)
	if l.run.Direct() {
		solves += 2 * tries
	}
	return tries, float64(solves)
}

// movable is how many targets of a plan are open to swaps.
func (l *links) movable() int { return min(tuning.SwappedLinks, l.run.MostLinks()*3/4) }

// holding folds some links into M, and adds others that can be taken out again.
func (l *links) holding(ctx context.Context, folded, loose []int) (State, error) {
	state, err := l.run.Folded(ctx, folded)
	if err != nil {
		return nil, err
	}
	return linked{state}, state.Link(ctx, loose...)
}

func (l *links) Resume(ctx context.Context, plan []int, cost []float64) (State, int, error) {
	fixed := len(plan) - l.movable()
	if fixed <= 0 || cost == nil && len(plan) <= l.run.MostLinks() {
		fixed = 0
	} else if whole, err := l.run.Folded(ctx, plan); err != nil {
		return nil, 0, err
	} else {
		// h_v y_v is about what a link is worth. For recruits it is 0, and the order stands.
		worth := func(v int) float64 { return Query{Cost: cost}.Rank(Choice{Node: v, Gain: whole.H(v) * whole.Y(v)}) }
		plan = slices.SortedStableFunc(slices.Values(plan), func(u, v int) int { return cmp.Compare(worth(v), worth(u)) })
	}
	state, err := l.holding(ctx, plan[:fixed], plan[fixed:])
	return state, fixed, err
}

func (l *links) Loosen(ctx context.Context, plan []int, at int) (State, int, error) {
	batch := max(1, min(tuning.ExplainedLinks, l.run.MostLinks()/2))
	start := at / batch * batch
	end := min(len(plan), start+batch)
	state, err := l.holding(ctx, slices.Concat(plan[:start], plan[end:]), plan[start:end])
	return state, end, err
}

// quickest returns the state of one of so many plans: link by link if few lack a column, and else by one
// fold, which with a factor costs as much as dozens of columns.
func (l *links) quickest(ctx context.Context, plan []int, plans int) (State, error) {
	few := linalg.Lanes
	if l.run.Direct() {
		few *= max(1, 8/plans)
	}
	if len(plan) <= l.run.MostLinks() && len(slices.DeleteFunc(slices.Clone(plan), l.run.Pinned)) <= few {
		return l.holding(ctx, nil, plan)
	}
	return l.holding(ctx, plan, nil)
}

func (l *links) Hastily(ctx context.Context, plan []int) (State, error) {
	return l.quickest(ctx, plan, 1)
}

func (l *links) Figures(ctx context.Context, plans [][]int, values []float64) ([]Figure, error) {
	figures := make([]Figure, len(plans))
	for i, plan := range plans {
		if values != nil {
			figures[i].Value = values[i]
		} else if l.IsLong(plan) {
			o, err := l.Outcome(ctx, plan, nil, Detail{})
			if err != nil {
				return nil, err
			}
			figures[i].Value = o.Value
		} else if state, err := l.quickest(ctx, plan, len(plans)); err != nil {
			return nil, err
		} else {
			figures[i].Value = state.Value()
		}
	}
	return figures, nil
}

func (l *links) Outcome(ctx context.Context, plan []int, held State, detail Detail) (o *Outcome, err error) {
	brief := held == nil && !detail.Steps
	if o = l.outcomes[Key(plan)]; brief && o != nil {
		return new(*o), nil
	} else if brief {
		held, err = l.quickest(ctx, plan, 1)
	} else if held == nil {
		held, err = l.holding(ctx, nil, plan)
	}
	if err != nil {
		return nil, err
	}
	state := held.(linked).State.Clone()
	if err := state.ConfirmOpinions(ctx); err != nil {
		return nil, err
	}
	o = &Outcome{Opinions: state.Opinions(), Mean: state.Mean(), Value: state.Mean()}
	if brief && l.IsLong(plan) {
		l.outcomes[Key(plan)] = new(*o)
	}
	return o, detail.steps(ctx, func(ctx context.Context) error {
		err := state.ConfirmGains(ctx)
		for i := 0; err == nil && i < len(plan); i++ {
			gain := max(state.Gains()[i], 0)
			o.Steps = append(o.Steps, Step{Gain: gain, ValueGain: gain})
		}
		return err
	})
}

// linked is the [State] of [links].
type linked struct{ *engine.State }

func (s linked) Value() float64                              { return s.Mean() }
func (s linked) Clone() State                                { return linked{s.State.Clone()} }
func (s linked) Add(ctx context.Context, nodes ...int) error { return s.Link(ctx, nodes...) }
func (s linked) Trials(float64) *Trials                      { return nil }

// Likeliest leaves a few links to Best, which knows their gains.
func (s linked) Likeliest(_ context.Context, q Query) ([]int, error) {
	if q.Ahead <= linalg.Batch {
		return nil, nil
	}
	worth := func(v int) float64 { return q.Rank(Choice{Node: v, Gain: s.RoughGain(v)}) }
	return ranking.Nodes(s.Run().Nodes(), q.Ahead, worth, func(v int) bool { return worth(v) > q.Above && q.Allowed(v) }), nil
}

func (s linked) Expect(ctx context.Context, nodes []int) error {
	if len(s.Plan()) == 0 {
		return s.Run().Expect(ctx, nodes)
	}
	return s.State.Expect(ctx, nodes)
}

func (s linked) Without(ctx context.Context, v int) (State, error) {
	state, err := s.State.Without(ctx, v)
	return linked{state}, err
}

func (s linked) Opinions(context.Context, []int) ([]float64, error) { return s.State.Opinions(), nil }

func (s linked) Expected(context.Context, []int) ([]float64, float64, error) {
	return s.State.Opinions(), s.Mean(), nil
}

func (s linked) Systems(context.Context, bool) (Systems, error) {
	return Systems{States: []*engine.State{s.State}, Exact: true}, nil
}
