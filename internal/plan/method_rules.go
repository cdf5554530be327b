package plan

import (
	"context"
	"fmt"
	"math"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/centrality"
	"github.com/netsway/netsway/internal/plan/ranking"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// rule is a method that evaluates nothing: it lists moves, which are taken in order while they fit.
type rule struct {
	name     string
	supports func(*Question) *NotApplicable
	list     func(ctx context.Context, p *Planner) ([]int, error)
}

func (r rule) method() Method {
	return Method{Name: r.name, Supports: r.supports, Run: func(ctx context.Context, p *Planner) error {
		if p.Done() {
			return nil
		}
		moves, err := r.list(ctx, p)
		if err != nil {
			return err
		}
		return p.AddInOrder(ctx, moves)
	}}
}

// simpleRules are what someone would do without a model, as the lever lists them.
func (p *Planner) simpleRules() (rules []rule) {
	const mostOnLarge = 2
	for _, r := range p.Lever.Rules {
		if (r.Suits == lever.AnyPurpose || r.Suits == p.purpose()) && (len(rules) < mostOnLarge || p.isSmall()) {
			rules = append(rules, ruleOf(r))
		}
	}
	return rules
}

// follow returns the moves that a rule makes for no more than the plan's outlay.
func (p *Planner) follow(ctx context.Context, r rule) ([]int, error) {
	q := p.beside(p.With(p.comparable(), p.Space.Start()))
	key := fmt.Sprint(r.name, q.Limit.Amount)
	if moves, known := p.followed[key]; known {
		return moves, nil
	}
	moves, err := r.list(ctx, q)
	if err != nil {
		return nil, err
	}
	p.followed[key] = q.Fitting(moves)
	return p.followed[key], nil
}

// comparable returns the limit under which other plans are compared with this one.
func (p *Planner) comparable() search.Limit {
	limit := p.outlay()
	if limit.Kind == search.Budget && limit.Cost == nil && p.Limit.Kind == search.Goal {
		limit.Kind = search.Count
	}
	if p.Limit.Kind == search.Count && p.Limit.Full {
		limit.Amount = float64(len(p.Plan()))
	}
	return limit
}

// wanted is how many of the highest moves a plan could need. Where costs or quotas can pass
// over any number of them, that is all.
func (p *Planner) wanted() int {
	if p.Limit.Rows != nil {
		return p.Space.Count()
	}
	return p.Room()
}

// byScore lists the moves on the people of highest score, the lowest node first on a tie.
func (p *Planner) byScore(score func(v int) float64) []int {
	n := p.nodes()
	return ranking.Items(ranking.Top(p.Space.Moves(), p.wanted(), func(move int) float64 { return score(move % n) }, p.Can))
}

// byLot is byScore with the people shuffled first.
func (p *Planner) byLot(score func(v int) float64) []int {
	shuffled := p.Rand().Perm(p.nodes())
	nodes := ranking.Nodes(len(shuffled), p.wanted(),
		func(i int) float64 { return score(shuffled[i]) },
		func(i int) bool { return p.Can(p.MoveOn(shuffled[i])) })
	for rank, i := range nodes {
		nodes[rank] = p.MoveOn(shuffled[i])
	}
	return nodes
}

var degree = rule{"degree", onPeople, func(_ context.Context, p *Planner) ([]int, error) { return p.byScore(p.listeners().RowSum), nil }}

// Degree takes the most listened-to people.
func Degree() Method {
	m := degree.method()
	m.byLot = new(DegreeByLot())
	return m
}

// DegreeByLot is [Degree] with ties settled by lot.
func DegreeByLot() Method {
	return rule{"degree" + randomTies, onPeople, func(_ context.Context, p *Planner) ([]int, error) { return p.byLot(p.listeners().RowSum), nil }}.method()
}

// Random takes moves uniformly at random.
func Random() Method { return random.method() }

var random = rule{name: "random", list: func(_ context.Context, p *Planner) (moves []int, _ error) {
	if !p.Lever.Pairs {
		return p.byLot(func(int) float64 { return 0 }), nil
	}
	for move := range p.lots(p.Rand()) {
		if len(moves) >= min(2*p.wanted()+64, mostPairs) {
			break
		}
		if p.Can(move) {
			moves = append(moves, move)
		}
	}
	return moves, nil
}}

var groupDegree = rule{"group-degree", onPeople, func(_ context.Context, p *Planner) (moves []int, _ error) {
	cover, taken := centrality.NewCover(p.listeners(), p.Model.Value), p.Selection()
	for _, pair := range p.People() {
		cover.Take(pair[0])
	}
	for !taken.Full() {
		v := cover.Best(func(v int) bool { return taken.Allows(p.MoveOn(v)) })
		if v < 0 {
			break
		}
		cover.Take(v)
		moves = append(moves, p.MoveOn(v))
		taken.Take(p.MoveOn(v))
	}
	return moves, nil
}}

// GroupDegree takes, again and again, the person with the most listeners who hear no target yet.
func GroupDegree() Method { return groupDegree.method() }

// FurthestApart takes the pairs whose opinions differ most before the plan.
func FurthestApart() Method { return ruleOf(lever.FurthestApart).method() }

// Ranked takes the people of highest score. Those whose score is NaN come last.
func Ranked(attribute string) Method {
	return rule{rankPrefix + attribute, onPeople, func(_ context.Context, p *Planner) ([]int, error) {
		score, err := p.Numbers(attribute)
		if err != nil {
			return nil, err
		}
		return p.byScore(func(v int) float64 {
			if math.IsNaN(score[v]) {
				return -math.MaxFloat64
			}
			return max(score[v], -math.MaxFloat64)
		}), nil
	}}.method()
}

type measure func(ctx context.Context, listens, listeners *sparse.Matrix, seed uint64) (score []float64, estimated bool, err error)

func byCentrality(name string, of measure) Method {
	return rule{name, onPeople, func(ctx context.Context, p *Planner) ([]int, error) {
		timed, cancel := p.timed(ctx)
		defer cancel()
		score, estimated, err := of(timed, p.Model.W, p.listeners(), p.options.Seed)
		if err = whyStopped(ctx, err); failed(err) {
			return nil, err
		} else if err != nil {
			p.note(message.New("time-limit", "%s was not worked out within the time limit, so this plan goes by degree", name).Try("raise {time-limit} to finish"))
			return degree.list(ctx, p)
		}
		if estimated {
			p.note(message.New("centrality-estimated", "on a network this large, %s is estimated and not exact", name))
		}
		return p.byScore(func(v int) float64 { return score[v] }), nil
	}}.method()
}

// PageRank takes the people of highest PageRank.
func PageRank() Method { return byCentrality("pagerank", centrality.PageRank) }

// Betweenness takes the people who lie on most shortest paths.
func Betweenness() Method { return byCentrality("betweenness", centrality.Betweenness) }

// Closeness takes the people who are nearest to everyone.
func Closeness() Method { return byCentrality("closeness", centrality.Closeness) }

// Eigenvector takes the people of highest eigenvector centrality.
func Eigenvector() Method { return byCentrality("eigenvector", centrality.Eigenvector) }

// Core takes the people of the innermost k-core.
func Core() Method { return byCentrality("core", centrality.Core) }
