package plan

import (
	"context"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// simpleRules are what someone would do without a model, as the lever lists them.
func (j *Job) simpleRules() (rules []Rule) {
	for _, r := range j.Lever.Rules {
		if (r.Suits == lever.AnyPurpose || r.Suits == j.purpose()) && (len(rules) < tuning.SimpleRules || j.isThorough()) {
			rules = append(rules, RuleOf(r))
		}
	}
	return rules
}

// follow returns the moves that a rule makes for no more than the plan's outlay.
func (j *Job) follow(ctx context.Context, r Rule) ([]int, error) {
	other := j.Beside(j.With(j.comparable(), j.Evaluator.Start()))
	key := fmt.Sprint(r.Name, other.Limit.Amount)
	if moves, known := j.followed[key]; known {
		return moves, nil
	}
	moves, err := r.list(other, ctx)
	if err == nil {
		j.followed[key] = other.Fitting(slices.Values(moves))
	}
	return j.followed[key], err
}

// followRules returns the simple rules that keep the quotas with their plans, and learns the replies to those.
func (j *Job) followRules(ctx context.Context) (names []string, plans [][]int, err error) {
	for _, rule := range j.simpleRules() {
		moves, err := j.follow(ctx, rule)
		if err == nil && j.Limit.Broken(moves) < 0 {
			if names, plans = append(names, rule.Name), append(plans, moves); j.answers != nil {
				_, err = j.learnReply(ctx, moves, false)
			}
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return names, plans, nil
}

// prepareComparisons finds the other plans, and the replies to them.
func (j *Job) prepareComparisons(ctx context.Context) error {
	_, _, err := j.followRules(ctx)
	switch {
	case err != nil, j.Horizon == 0 && j.Reply == 0, len(j.Plan()) == 0, j.late && j.unaware == nil:
		return err
	case j.answers != nil:
		return j.anticipate(ctx)
	}
	return j.planUnaware(ctx)
}

// Unaware returns the plan for the question without its reply, or else without its horizon, if there is one to show.
func (j *Job) Unaware() []int {
	if len(j.Plan()) == 0 || len(j.unaware) == 0 || j.Limit.Broken(j.unaware) >= 0 {
		return nil
	}
	return j.unaware
}

// SimpleRule returns the best of the simple rules with its plan and its limit, or "" if none keeps the quotas.
func (j *Job) SimpleRule(ctx context.Context) (name string, plan []int, limit search.Limit, err error) {
	if limit = j.comparable(); len(j.Scopes.Names) > 0 && j.Limit.Kind != search.Goal {
		limit = j.stated
	}
	names, plans, err := j.followRules(ctx)
	if err != nil {
		return "", nil, limit, err
	}
	figures, err := j.latest.Figures(ctx, plans, nil)
	best := math.Inf(-1)
	for i := 0; err == nil && i < len(plans); i++ {
		if figures[i].Value > best+j.latest.Traits().Noise {
			name, plan, best = names[i], plans[i], figures[i].Value
		}
	}
	return name, plan, limit, err
}

// AtRandom judges plans of the same outlay that keep the quotas and are otherwise left to chance. On a
// large network even a few would slow the run, so there it gives none unless they are wanted anyway.
func (j *Job) AtRandom(ctx context.Context, wanted bool) ([]eval.Figure, error) {
	cheap := j.isThorough() && (!Skips(ctx, RandomPlans) || j.Entries() <= tuning.UnaskedEntries)
	if len(j.Plan()) == 0 || j.late || !cheap && !wanted {
		return nil, nil
	}
	empty, lots := j.With(j.comparable(), j.Evaluator.Start()), j.lots(rand.New(rand.NewPCG(j.options.Seed, 0x6472617773)))
	plans := make([][]int, min(32, max(8, int(tuning.RandomPlansWork)/(j.Entries()*len(j.Plan())))))
	for i := range plans {
		plans[i] = empty.Fitting(lots)
	}
	return j.figures(ctx, plans, nil)
}

// lots yields moves in a new random order each time. Pairs that are too many to list are drawn
// as two people, so they may come twice or not be free.
func (j *Job) lots(random *rand.Rand) iter.Seq[int] {
	most, n, count := tuning.ListedMoves, j.Nodes(), j.Moves.Count()
	if j.Lever.Pairs && count > most && (count/n > n/64 || count > 1<<24 && !j.Lever.Cuts) {
		return func(yield func(int) bool) {
			for range most {
				if move, _ := j.Moves.Move(random.IntN(n), random.IntN(n), func(int) bool { return false }); move >= 0 && !yield(move) {
					return
				}
			}
		}
	}
	moves := slices.Collect(j.Moves.Moves())
	return func(yield func(int) bool) {
		for i := range moves {
			j := i + random.IntN(len(moves)-i)
			if moves[i], moves[j] = moves[j], moves[i]; !yield(moves[i]) {
				return
			}
		}
	}
}

// Extra is a part of a result that a caller inside the module can do without.
type Extra int

// The extras.
const (
	ComparisonGains Extra = iota // of each target in the plans that are compared with the main one, which are then 0
	RandomPlans                  // unless they are wanted anyway, or the network is tiny
)

// Skip marks a request whose caller will not show an extra.
func Skip(ctx context.Context, extra Extra) context.Context {
	return context.WithValue(ctx, extra, true)
}

// Skips reports whether a request has the mark of [Skip].
func Skips(ctx context.Context, extra Extra) bool { return ctx.Value(extra) != nil }
