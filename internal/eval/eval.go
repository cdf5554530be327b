// Package eval is the one interface over the ways of evaluating a plan. The paper's question, with any
// weights, values and stubbornness, goes to the engine's own states. Any other is the least of some cases,
// each an expectation over chance, whose opinions come from package outcome: by updates of low rank,
// or at a horizon by steps.
//
// A plan is a list of moves, as its lever numbers them. Values are turned so that higher is better.
package eval

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Evaluator gives the values of the plans of one question. It is not safe for concurrent use.
type Evaluator interface {
	// Start returns the state with no move.
	Start() State
	// Resume returns the state of a plan, ready for swaps. It may put first some moves that are worth
	// most for their cost, which is nil if all cost the same. Those are not to be swapped; fixed counts them.
	Resume(ctx context.Context, plan []int, cost []float64) (state State, fixed int, err error)
	// Loosen returns the state of a plan from which the moves from a place up to end are cheap to take out.
	Loosen(ctx context.Context, plan []int, at int) (state State, end int, err error)
	// Hastily returns the state of a plan by the quickest route. From then on, samples have only a few draws.
	Hastily(ctx context.Context, plan []int) (State, error)

	// Figures returns those of some plans by the quickest route or, given the values that states of
	// theirs had, as exactly as can be afforded.
	Figures(ctx context.Context, plans [][]int, values []float64) ([]Figure, error)
	// Outcome describes a plan, by a route that does not share the errors of a search. A state that
	// holds the plan, if there is one, saves work.
	Outcome(ctx context.Context, plan []int, held State, detail Detail) (*Outcome, error)
	// Answer has the other side answer a plan. It returns the evaluator that also knows those replies, which
	// is this one if none is new, and a value that no reply takes the plan below.
	Answer(ctx context.Context, plan []int, solve Solver) (next Evaluator, lower float64, err error)
	// Softened returns the evaluator whose value is a soft least of the cases, over about that width in value.
	// With the width 0 it is the least itself.
	Softened(width float64) Evaluator

	Traits() Traits
	// Work is how much has been computed so far, in a unit of the evaluator's own. Samples is how many
	// values were estimated from a sample.
	Work() float64
	Samples() int
	// SwapEffort returns how many tries the swaps on a plan of this length may take, and the Work at
	// which they stop in any case.
	SwapEffort(length int) (tries int, until float64)
	// IsLong reports whether another pass over a plan would cost as much as choosing it did, and gain next to nothing.
	IsLong(plan []int) bool
}

// Traits are what never changes of an evaluator.
type Traits struct {
	Monotone    bool            // no move can lower the value, nor raise the gain of another
	Noise       float64         // the largest difference of two values that error could explain
	Direct      bool            // its linear systems are factored
	QuickGreedy bool            // one more greedy run takes few new solves, if any
	ClosedGroup func(v int) int // the lowest node of v's closed group, or −1
}

// State is a question after some moves.
type State interface {
	// Plan returns the moves in order. The caller must not change it.
	Plan() []int
	Value() float64
	Clone() State
	// Add makes the moves in order: all of them, or with an error none.
	Add(ctx context.Context, moves ...int) error
	// Expect names moves that will probably be added, so that they can be solved for in one batch.
	Expect(ctx context.Context, moves []int) error
	// Without returns a new state that lacks one of the moves.
	Without(ctx context.Context, move int) (State, error)

	// Gain returns exactly what one more move would add.
	Gain(ctx context.Context, move int) (float64, error)
	// Best returns the candidate of largest gain, never one of the plan.
	Best(ctx context.Context, q Query) (Choice, error)
	// Likeliest returns up to q.Ahead candidates whose estimated gain is above q.Above, the highest first. It
	// returns none if Best in a hurry is as quick.
	Likeliest(ctx context.Context, q Query) ([]int, error)

	// Opinions returns those of a typical case if everyone accepts, after the other side has linked to
	// some nodes. Expected returns their expectation, and that of the mean of those who remain.
	Opinions(ctx context.Context, reply []int) ([]float64, error)
	Expected(ctx context.Context, reply []int) (opinions []float64, mean float64, err error)

	// Systems returns the lowest few cases as linear systems, for the bounds on links; none if those do not apply.
	Systems(ctx context.Context, onlyLowest bool) (Systems, error)
	// Trials returns what it takes to try plans of up to some length one by one, or nil if Systems always suffice.
	Trials(longest float64) *Trials
}

// For a lever on people a move is the node, so the engine's queries and choices serve every lever.
type (
	// Query says which move [State.Best] should find.
	Query = engine.Query
	// Choice is the answer to a [Query].
	Choice = engine.Choice
)

// Systems is a plan in some cases, the least of whose expected means no plan's value passes.
type Systems struct {
	States  []*engine.State
	Accepts []float64 // by node: the chance that a target agrees; nil is 1
	Exact   bool      // that least is the value, and nothing is left to chance
}

// Solver finds the other side's best reply of so many links, and a value of theirs that no reply passes.
type Solver func(theirs *problem.Question, links int) (reply []int, upper float64, err error)

// Options say how to evaluate.
type Options struct {
	Seed     uint64           // of samples
	Prepared *engine.Prepared // nil shares no solves
	Engine   engine.Options
	Count    int     // how many moves a plan may have, if the limit is a count; else 0
	Bare     bool    // the plan is only a comparison, or a start for another search
	Classes  []int32 // people who count towards the same quotas, or nil
}

// New finds the opinions before any of the moves.
func New(ctx context.Context, q *problem.Question, moves lever.Lever, options Options) (Evaluator, error) {
	if q.BeyondLinks() != "" {
		return newGeneral(ctx, q, moves, options)
	}
	run, err := options.Prepared.Start(ctx, q.Model, options.Engine)
	if err != nil {
		return nil, err
	}
	return &links{q, run, map[string]*Outcome{}}, nil
}

// Key is the same for plans that have the same moves.
func Key(plan []int) string {
	var key []byte
	for _, move := range slices.Sorted(slices.Values(plan)) {
		key = binary.AppendUvarint(key, uint64(move))
	}
	return string(key)
}

// Prefixes returns the beginnings of a plan, from the empty one to the whole.
func Prefixes(plan []int) [][]int {
	prefixes := make([][]int, len(plan)+1)
	for i := range prefixes {
		prefixes[i] = plan[:i]
	}
	return prefixes
}
