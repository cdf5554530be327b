// Package bound finds upper bounds on the optimum, and the optimum itself by branch and bound.
// Everything is seen from the agent at +1; docs/method.md has the proofs.
//
// Every bound is a cutting plane: numbers base and g_v ≥ 0 such that each plan A has
//
//	F(A) ≤ base + Σ_{v ∈ A} g_v.
//
// Its highest point within the limit bounds the optimum, and its highest point with v
// in the plan may rule v out.
package bound

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/tuning"
)

// Tolerance is how much better than an optimal plan another may be.
const Tolerance = 1e-8

// Closes reports whether an upper bound shows that nothing beats a value by the tolerance.
func Closes(upper, value float64) bool { return upper <= value+0.98*Tolerance }

var infinity = math.Inf(1)

// Effort is how hard to try for a proof.
type Effort int

// The efforts.
const (
	Quickly    Effort = iota // one pass over the network
	ByPlanes                 // bounds, but no branching
	ByAttempt                // branching too, for a fixed count of work
	ByAllMeans               // branching to the end
)

// Task is to beat the plan of a draft within a limit or, with Reach set, to find any plan within it that
// reaches the limit's goal. The draft's plan then only shows where good plans lie.
type Task struct {
	Draft  *search.Draft
	Limit  search.Limit
	Reach  bool
	Effort Effort

	// Timed ends at the time limit. A plane of each kind is always completed, and all else stops then.
	Timed  context.Context
	Report func(stage *message.Message, done, total int)
}

// Certificate is how far a task got. It is true even if it comes with an error.
type Certificate struct {
	Best   search.Plan // found; its value is −Inf if there is none
	Upper  float64     // no plan within the limit has a higher value
	Proved bool        // the search ran to its end
}

// Nothing returns what is known before any work.
func (t Task) Nothing() Certificate {
	if t.Reach || !t.Limit.Obeys(t.Draft.Plan()) {
		return Certificate{Best: search.Plan{Value: -infinity}, Upper: infinity}
	}
	return Certificate{Best: t.Draft.Snapshot(), Upper: infinity}
}

// incumbent is the best plan that a search has found for a task.
type incumbent struct {
	Task
	best      search.Plan
	need      float64 // only a value above this counts
	tolerance float64 // by which it must beat the best
}

func newIncumbent(t Task, tolerance float64) incumbent {
	in := incumbent{Task: t, need: math.Nextafter(t.Limit.Goal, -infinity), tolerance: tolerance}
	in.take(t.Nothing().Best)
	return in
}

func (in *incumbent) take(plan search.Plan) {
	if in.best = plan; !in.Reach {
		in.need = plan.Value + in.tolerance
	}
}

func (in *incumbent) won() bool { return in.Reach && in.best.Value > in.need }

// prover works on the linear systems of some cases, which have the same nodes. Its work is counted in entries.
type prover struct {
	incumbent
	states  []*caseState // of the draft's plan, with the lowest mean first
	engine  *engine.Run  // of that one
	accepts []float64    // by node; nil is 1

	accuracy           float64 // of the worst solver
	spent, allowedWork float64
}

// caseState is a plan in one of the cases.
type caseState struct {
	*engine.State
	reduced *reduced // to the root's nodes; nil until it is needed
}

// OnSystems does a task with the bounds on links, and if the systems are exact, by branch and bound on a block of G.
func OnSystems(ctx context.Context, t Task, systems eval.Systems) (Certificate, error) {
	p := newProver(t, systems)
	if systems.Exact && t.Effort > ByPlanes && (t.Reach || p.best.Value > -infinity) {
		if t.Effort == ByAllMeans {
			p.allowedWork = infinity
		}
		return (&tree{prover: p, current: 1}).search(ctx)
	}
	var err error
	c := p.root()
	if t.Effort == Quickly {
		err = c.submodular(ctx, p.states[0].State)
	} else {
		err = c.build(ctx)
	}
	return Certificate{Best: p.best, Upper: c.result()}, err
}

func newProver(t Task, systems eval.Systems) *prover {
	p := &prover{accepts: systems.Accepts}
	for _, state := range systems.States {
		p.states, p.accuracy = append(p.states, &caseState{State: state}), max(p.accuracy, state.Run().Accuracy())
	}
	slices.SortStableFunc(p.states, func(a, b *caseState) int { return cmp.Compare(a.Mean(), b.Mean()) })
	p.engine, p.incumbent = p.states[0].Run(), newIncumbent(t, 0.9*Tolerance-p.allowance(0))
	if !t.Reach {
		p.need = t.Draft.State.Value() + p.tolerance // a plan that breaks a quota still says how low a bound is of use
	}

	if p.allowedWork = p.spareWork() + tuning.AttemptPasses*float64(p.engine.Entries()); p.engine.Direct() {
		p.allowedWork = p.spareWork() + tuning.AttemptNodeWork*float64(p.engine.Nodes())
	}
	return p
}

// spareWork is the part of the allowed work that is fixed up to some size, and then shrinks.
func (p *prover) spareWork() float64 {
	share := min(1, float64(tuning.AttemptNodes)/float64(p.engine.Nodes()))
	return tuning.AttemptWork * share * math.Sqrt(share)
}

// memory is the bytes for the columns, and as many again for the open branches.
func (p *prover) memory() int64 { return min(p.engine.SpareBytes()/4, tuning.TreeBytes) }

// allowance is the error to allow in a mean, or in a sum of gains, for plans of up to
// the given number of links. Each term is a weighted average of the solver's errors in
// numbers no larger than 2.
func (p *prover) allowance(links int) float64 { return 4 * float64(links+2) * p.accuracy }
