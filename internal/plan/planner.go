package plan

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Planner is a draft of a job's plan, with what is known about it.
type Planner struct {
	*Job
	*search.Draft
	Limit search.Limit // the draft's, which hides the question's

	proof     proof
	searched  bool  // by Best or Exact, whose plans always get a bound and comparisons
	builtIn   bool  // one of our methods chose some of the plan
	late      bool  // the time limit has passed, so only what must be said is worked out
	following bool  // blocking has begun the plan, for another method to go on with
	unaware   []int // the plan that ignores the horizon or the reply, once it is known
	random    *rand.Rand
}

func (j *Job) newPlanner(limit search.Limit) *Planner {
	draft := search.NewDraft(j.space(), limit, j.space().Start(), &search.Tally{})
	return &Planner{Job: j, Draft: draft, Limit: limit, proof: noProof()}
}

// beside returns a planner for another draft under the same limit.
func (p *Planner) beside(draft *search.Draft) *Planner {
	return &Planner{Job: p.Job, Draft: draft, Limit: draft.Limit, proof: noProof(), random: p.Rand()}
}

// Copy returns a planner with the same plan, which counts its evaluations with this one's.
func (p *Planner) Copy() *Planner { return p.beside(p.Clone()) }

// TakeOver makes the plan of a copy this planner's own.
func (p *Planner) TakeOver(ctx context.Context, other *Planner) error {
	if other.Job != p.Job {
		return message.New("not-a-copy", "a planner can adopt only the plan of its own copy").Try("make one with Copy")
	}
	if other.Space == p.Space {
		p.Hold(other.State.Clone())
		return nil
	}
	draft, err := p.holding(ctx, other.Plan())
	if err == nil {
		p.Hold(draft.State)
	}
	return err
}

// MethodName returns the name of the job's method.
func (j *Job) MethodName() string { return j.options.Method.Name }

// Rand returns the run's source of chance.
func (p *Planner) Rand() *rand.Rand {
	if p.random == nil {
		p.random = rand.New(rand.NewPCG(p.options.Seed, 0x706c616e))
	}
	return p.random
}

// Pair is the people of a move, who are the same unless the lever is on pairs.
type Pair = [2]int

// People returns those of the plan's moves.
func (p *Planner) People() []Pair { return p.peopleOf(p.Plan()) }

func (j *Job) peopleOf(moves []int) []Pair {
	people := make([]Pair, len(moves))
	for i, move := range moves {
		people[i][0], people[i][1] = j.moves.Ends(move)
	}
	return people
}

// MoveOn returns the next move on a person, or −1.
func (p *Planner) MoveOn(v int) int {
	if p.Lever.Pairs {
		p.note(message.New("people-for-pairs", "method %s looks for people, and the lever %s takes pairs", p.MethodName(), p.Lever.Name))
	}
	if v < 0 || v >= p.nodes() || p.Lever.Pairs {
		return -1
	}
	move, _ := p.moves.Move(v, v, p.Has)
	return move
}

// movesOf numbers the moves on some people, after those that are taken. It also lists those that
// only their eligibility bars.
func (j *Job) movesOf(people []Pair, taken func(int) bool) (moves []int, barred []Pair, err error) {
	named := map[int]bool{}
	for _, pair := range people {
		if pair[0] != pair[1] && !j.Lever.Pairs {
			return nil, nil, message.New("pair-for-person", "the lever %s takes people, not pairs", j.Lever.Name).Try("give {targets}, or choose {lever=tie} or {lever=cut}")
		}
		move, impossible := j.moves.Move(pair[0], pair[1], func(move int) bool { return named[move] || taken(move) })
		if impossible != "" {
			return nil, nil, j.notFree(pair, impossible)
		}
		if moves, named[move] = append(moves, move), true; !j.moves.Free(move) {
			barred = append(barred, pair)
		}
	}
	return moves, barred, nil
}

func (j *Job) notFree(pair Pair, why string) error {
	if j.Lever.Pairs {
		return message.New("pair-not-free", "the pair %s is not free to target: it %s", j.name(pair), why).
			Try("name each pair once: for a new tie two people who have none, for a cut two who have one")
	}
	return message.New("node-not-free", "node %s is not free to target: it %s", j.name(pair), why).
		Try("target each node once, and only those that are eligible and not linked already")
}

func (j *Job) name(pair Pair) string {
	if j.Lever.Pairs {
		return fmt.Sprintf("%q", j.Graph.ID(pair[0])+","+j.Graph.ID(pair[1]))
	}
	return fmt.Sprintf("%q", j.Graph.ID(pair[0]))
}

// Target makes the moves on some people, all or none. With lenient set, a target that is not
// eligible or breaks a quota draws a note and not an error.
func (p *Planner) Target(ctx context.Context, people []Pair, lenient bool) error {
	moves, barred, err := p.movesOf(people, p.Has)
	if err != nil {
		return err
	}
	whole, open := slices.Concat(p.Plan(), moves), p.Limit
	switch open.Rows = nil; {
	case !open.Obeys(whole) && p.Limit.Kind == search.Count:
		return message.New("plan-too-long", "the plan has more than %s", p.describe(p.Limit)).Try("raise {k}, or shorten the plan")
	case !open.Obeys(whole):
		return message.New("plan-too-dear", "the plan costs more than %s", p.describe(p.Limit)).Try("raise {budget}, or shorten the plan")
	case len(barred) > 0 && !lenient:
		return p.notFree(barred[0], "is not eligible")
	case len(barred) > 0:
		p.note(message.New("targets-not-eligible", "the plan has %s not eligible, such as %s",
			count(len(barred), "target that is", "targets that are"), p.name(barred[0])))
	}
	if over := p.Limit.Exceeded(whole); over >= 0 && !lenient {
		return message.New("quota-exceeded", "the plan breaks a quota: %s", p.rules.names[over]).Try("ask CanLink before each target")
	}
	return p.Add(ctx, moves...)
}

// Drop takes the last move on a person out of the plan.
func (p *Planner) Drop(ctx context.Context, v int) error {
	for _, move := range slices.Backward(p.Plan()) {
		if u, _ := p.moves.Ends(move); u == v && !p.Lever.Pairs {
			without, err := p.Without(ctx, move)
			if err == nil {
				p.Hold(without.State)
			}
			return err
		}
	}
	return message.New("not-a-target", "node %q is not in the plan", p.Graph.ID(v)).Try("take out only what Targets lists")
}

// Opinion returns v's opinion under the plan so far.
func (p *Planner) Opinion(v int) float64 {
	if linked, ok := p.State.(search.Linked); ok {
		return 1 - linked.Y(v)
	}
	return p.State.(*state).opinion(v)
}

// adopt makes the moves the plan, in greedy's order. With an error the old plan stands.
func (p *Planner) adopt(ctx context.Context, moves []int) error {
	p.report(message.New("ordering", "ordering the targets"), 0, 0)
	ordered, err := p.Ordered(ctx, moves)
	if err != nil {
		return err
	}
	// A plan of k links has k, even if the last add nothing.
	ordered.Tally = (&search.Tally{})
	if p.Limit.Full {
		if err := ordered.Greedy(ctx, search.Query{}); err != nil {
			return err
		}
	}
	p.Hold(ordered.State)
	return nil
}

// holding returns a draft with the moves made in order.
func (p *Planner) holding(ctx context.Context, moves []int) (*search.Draft, error) {
	state := p.space().Start()
	err := state.Add(ctx, moves...)
	return search.NewDraft(p.space(), p.Limit, state, p.Tally), err
}

// hurry fills a plan that the time limit cut short, from the gains that are known already.
func (p *Planner) hurry(ctx context.Context) error {
	deadline := p.Deadline
	p.Deadline = time.Time{}
	defer func() { p.Deadline = deadline }()
	if p.links != nil {
		return p.Greedy(ctx, search.Query{Hurry: true})
	}
	// Judging moves one by one is what took the time, so they go by their scores. Under a goal they
	// come in doubling batches, and not at all where any number of them might fall short.
	for batch := 1; !p.Done() && (p.Limit.Kind != search.Goal || p.gains() != lever.Unknown); batch *= 2 {
		if p.Limit.Kind != search.Goal {
			batch = min(p.wanted(), 1<<16)
		}
		moves, err := p.State.(*state).likeliest(ctx, p.Draft, batch)
		if err != nil {
			return err
		}
		if moves = p.Fitting(moves); len(moves) == 0 {
			break
		}
		if err := p.Add(ctx, moves...); err != nil {
			return err
		}
		if p.Limit.Kind != search.Goal {
			break
		}
	}
	if p.Limit.Obeys(p.Plan()) && !p.Limit.Full {
		return nil
	}
	return p.Greedy(ctx, search.Query{Hurry: true})
}

// timed returns a context that ends at the time limit.
func (p *Planner) timed(ctx context.Context) (context.Context, context.CancelFunc) {
	if p.Deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, p.Deadline)
}

// whyStopped tells the time limit from the caller's own deadline.
func whyStopped(ctx context.Context, err error) error {
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return search.ErrOutOfTime
	}
	return err
}

// failed reports whether an error is more than the time limit.
func failed(err error) bool { return err != nil && !errors.Is(err, search.ErrOutOfTime) }
