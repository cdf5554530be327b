package netsway

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// Method is a way of choosing targets. To write your own, give it a name and a function
// that calls [Planner.Link] until [Planner.Done], and returns any error that it meets.
type Method struct {
	Name   string
	Choose func(ctx context.Context, p *Planner) error

	whole bool // it makes a whole plan or none, and so cannot follow another method
}

// Planner is a plan in the making. It shows the problem from the planning side, where a higher
// value is better, and counts the evaluations that a method asks for. It serves every lever on
// people: to link is then to make that lever's move. It is not safe for concurrent use.
type Planner struct {
	job     *plan.Job
	problem *Problem
	limit   Limit
	method  string

	opinions   []float64 // once they have been asked for
	opinionsOf []int     // the plan that they are after
}

// Problem returns the problem, which must not be changed.
func (p *Planner) Problem() *Problem { return p.problem }

// Limit returns the limit on the whole plan.
func (p *Planner) Limit() Limit { return p.limit }

// Targets returns the nodes linked so far, in order.
func (p *Planner) Targets() []int {
	var nodes []int
	for _, move := range p.job.Plan() {
		nodes = append(nodes, p.job.People(move).Node)
	}
	return nodes
}

// Value returns the objective under the plan so far, turned so that higher is better.
func (p *Planner) Value() float64 { return p.job.State.Value() }

// Opinion returns the final opinion of v under the plan so far, with the planning agent at +1.
func (p *Planner) Opinion(v int) float64 {
	if p.opinions == nil || !slices.Equal(p.opinionsOf, p.job.Plan()) {
		x, err := p.job.State.Opinions(context.Background(), nil)
		if err != nil {
			panic(err) // the plan has been solved already, so none is to be expected
		}
		p.opinions, p.opinionsOf = x, slices.Clone(p.job.Plan())
	}
	return p.opinions[v]
}

// Rand returns the run's source of chance, seeded by [Options.Seed].
func (p *Planner) Rand() *rand.Rand { return p.job.Rand() }

// CanLink reports whether v is eligible, not yet linked to the planning agent, within what is
// left of a [Budget], and leaves the quotas within reach.
func (p *Planner) CanLink(v int) bool {
	if lever := p.job.Lever; lever.Pairs {
		p.job.Note(message.New("people-for-pairs", "method %s looks for people, and the lever %s takes pairs", p.method, lever.Name))
	}
	return p.job.Can(p.job.MoveOn(v))
}

// Done reports whether the limit is reached, or no node can be linked.
func (p *Planner) Done() bool { return p.job.Done() }

// Link adds the nodes to the plan, in order. Several at once are solved faster than one at a time.
// A node that cannot be linked, or more links than k, is an error, and then none is added.
func (p *Planner) Link(ctx context.Context, nodes ...int) error {
	if err := p.check(nodes); err != nil {
		return err
	}
	return p.job.Target(ctx, unnamed(peopleOf(nodes)), false)
}

// Unlink takes a target out of the plan.
func (p *Planner) Unlink(ctx context.Context, v int) error {
	if err := p.check([]int{v}); err != nil {
		return err
	}
	for _, move := range slices.Backward(p.job.Plan()) {
		if p.job.People(move).Node == v {
			without, err := p.job.State.Without(ctx, move)
			if err == nil {
				p.job.Hold(without)
			}
			return err
		}
	}
	return message.New("not-a-target", "node %q is not in the plan", p.problem.Graph.ID(v)).Try("take out only what Targets lists")
}

// Copy returns a planner with the same plan, for trying a change. Its evaluations count as this one's.
func (p *Planner) Copy() *Planner {
	return &Planner{job: p.job.Beside(p.job.Clone()), problem: p.problem, limit: p.limit, method: p.method}
}

// Adopt makes the plan of a [Planner.Copy] this planner's own.
func (p *Planner) Adopt(ctx context.Context, other *Planner) error {
	return p.job.TakeOver(ctx, other.job)
}

// Gain returns exactly what a link at v would add now. It is one evaluation, and costs
// one solve at most.
func (p *Planner) Gain(ctx context.Context, v int) (float64, error) {
	if err := p.check([]int{v}); err != nil || !p.job.Moves.Free(p.job.MoveOn(v)) {
		return 0, err
	}
	if p.job.Expired() {
		return 0, search.ErrOutOfTime
	}
	p.job.Evaluations++
	return p.job.State.Gain(ctx, p.job.MoveOn(v))
}

// Best returns the node that can be linked with the largest gain, or under a [Budget] or
// [Goal] the largest gain per cost, and its gain. Gains within a relative 1e-9 are a draw,
// which the lowest node wins. It returns −1 if there is none. Each candidate is one
// evaluation, though bounds rule most of them out without a solve. It is as exact as [Greedy].
func (p *Planner) Best(ctx context.Context) (node int, gain float64, err error) {
	if err := p.check(nil); err != nil {
		return -1, 0, err
	}
	return p.best(ctx, eval.Query{Ahead: p.job.Room()})
}

// BestOf is [Planner.Best] among the given nodes.
func (p *Planner) BestOf(ctx context.Context, nodes []int) (node int, gain float64, err error) {
	if err := p.check(nodes); err != nil {
		return -1, 0, err
	}
	var moves []int
	for _, v := range problem.Distinct(nodes) {
		if move := p.job.MoveOn(v); move >= 0 {
			moves = append(moves, move)
		}
	}
	if len(moves) == 0 {
		return -1, 0, nil
	}
	return p.best(ctx, eval.Query{Among: moves})
}

func (p *Planner) best(ctx context.Context, q eval.Query) (node int, gain float64, err error) {
	choice, err := p.job.Best(ctx, q)
	if err != nil || choice.Node < 0 {
		return -1, 0, err
	}
	return choice.Node % p.problem.Graph.Nodes(), choice.Gain, nil
}

func (p *Planner) check(nodes []int) error {
	if lever := p.problem.LeverInUse(); lever.OnPairs() {
		return &NotApplicableError{p.method, "it picks people, and the lever " + string(lever) + " takes pairs", "best"}
	}
	return p.problem.checkNodes(nodes)
}
