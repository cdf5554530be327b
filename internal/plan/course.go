package plan

import (
	"context"
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/objective"
)

// Trace yields everyone's opinion with none of the moves made, then with the first, and so on.
func Trace(ctx context.Context, q *Question, people []Pair, options Options) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		assured := *q
		assured.Reply, assured.Accepts, assured.Constraints = 0, nil, nil
		assured.Aim, assured.Objective = objective.Mean, objective.Mean.New(objective.Setup{})
		p, err := Start(ctx, &assured, options)
		var moves []int
		if err == nil {
			moves, _, err = p.movesOf(people, p.Has)
		}
		for i := 0; err == nil; i++ {
			var x []float64
			if x, err = opinionsOf(ctx, p.State); err != nil {
				break
			}
			if !yield(x, nil) || i == len(moves) {
				return
			}
			if linked, ok := p.State.(search.Linked); ok {
				err = linked.Expect(ctx, moves[i:])
			}
			if err == nil {
				err = p.Add(ctx, moves[i])
			}
		}
		yield(nil, err)
	}
}

// Moment is everyone's opinion after the first few moves of a plan, and the mean of those who remain.
type Moment struct {
	Opinions []float64
	Mean     float64
}

// Moments yields those after so many moves, for some rising lengths. They are expectations over
// refusals and the uncertain opponent, after the reply that is given for that length.
func Moments(ctx context.Context, q *Question, people []Pair, lengths []int, reply func(length int) []int, options Options) iter.Seq2[Moment, error] {
	// A picture needs fewer digits than a figure does.
	drawing := precision{exact: 3e8, sample: 1e8, fewest: 16, most: 1 << 10, stream: judging.stream}
	return func(yield func(Moment, error) bool) {
		free := *q
		free.Constraints, free.Aim, free.Objective = nil, objective.Mean, objective.Mean.New(objective.Setup{})
		j := newJob(&free, options)
		moves, _, err := j.movesOf(people, func(int) bool { return false })
		if err == nil {
			j.general, err = newGeneral(ctx, j, options.Engine)
		}
		for i := 0; err == nil && i < len(lengths); i++ {
			g := j.general
			l := g.lottery(moves[:lengths[i]])
			l.certain = append(slices.Clip(l.certain), q.hostileLinks(reply(lengths[i]))...)
			scenarios, _ := l.scenarios(&g.dice, drawing, g.forecaster.Cost(l.all(), true))
			sets := make([][]outcome.Change, len(scenarios))
			for k, s := range scenarios {
				sets[k] = s.changes
			}
			m := Moment{Opinions: make([]float64, q.nodes())}
			err = g.forecaster.Opinions(ctx, sets, func(k int, x []float64) {
				linalg.AddScaled(m.Opinions, scenarios[k].probability, x)
				m.Mean += scenarios[k].probability * g.weighing.After(sets[k]).Means(x)[0]
			})
			if err == nil && !yield(m, nil) {
				return
			}
		}
		if err != nil {
			yield(Moment{}, err)
		}
	}
}

// Changes returns what the moves on some people do to the model.
func (q *Question) Changes(people []Pair) ([]outcome.Change, error) {
	setup := q.Setup
	setup.Pairs, setup.FriendsOfFriends = [][2]int{}, false // so that no pair is counted
	j := &Job{Question: q, moves: q.Lever.New(setup)}
	moves, _, err := j.movesOf(people, func(int) bool { return false })
	return j.changesOf(moves), err
}

// Course is the dynamics after a plan, with opinions in their true signs.
type Course struct {
	System      dynamics.System
	Start       []float64
	Equilibrium []float64
	Mean        float64
	Group       func(v int) int // the lowest node of v's closed group, or −1
	Notes       []*message.Message
}

// Settle finds where opinions end after some moves. The start is in true signs, or nil for
// the innate opinions.
func Settle(ctx context.Context, q *Question, people []Pair, start []float64, options Options) (*Course, error) {
	changes, err := q.Changes(people)
	if err != nil {
		return nil, err
	}
	model, averaged := q.Model, innateOpinions
	if q.Side < 0 {
		model = outcome.Flipped(model)
		for i := range changes {
			changes[i].Opinion = 0 - changes[i].Opinion
		}
	}
	model, start = outcome.Apply(model, changes, start)
	// An innate opinion that pulls nobody serves only to say where a closed group settles.
	for v, pull := range model.Stubbornness {
		if pull == 0 && model.Innate[v] != start[v] {
			model.Innate[v], averaged = start[v], startingOpinions
		}
	}
	j := &Job{Question: q, options: options}
	j.report(message.New("solving", "finding the equilibrium"), 0, 0)
	run, err := engine.New(ctx, model, options.Engine)
	if err != nil {
		return nil, err
	}
	state := run.Start()
	if err := state.Confirm(ctx); err != nil {
		return nil, err
	}
	notes := slices.Concat(q.Notes, readingNotes(q, run, averaged))
	return &Course{dynamics.NewSystem(model), start, state.Opinions(), state.Mean(), run.Group, notes}, nil
}
