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
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/tuning"
)

// Best scores every move from the gradient, and judges the highest exactly. Where the scores are
// upper bounds it goes on until none can beat the best gain; otherwise it judges a shortlist
// whose length is set by a count of work.
func (s *state) Best(ctx context.Context, q Query) (Choice, error) {
	c := s.newSelection(q)
	if q.InTurns {
		if choice, err := c.bestInTurn(ctx); err != nil || choice.Gain > 0 {
			return choice, err
		}
	}
	return c.choose(ctx)
}

func (s *state) newSelection(q Query) *selection {
	return &selection{state: s, Query: q, lowest: s.lowestCases(q.Above <= 0), judged: map[int]float64{}, best: Choice{Node: -1}, rank: math.Inf(-1)}
}

func (c *selection) choose(ctx context.Context) (Choice, error) {
	s, q := c.state, c.Query
	most, bounded := s.shortlist(q.Hurry), s.g.question.Gains() != lever.Unknown
	if few := c.few(most, bounded); few != nil {
		err := c.judgeFew(ctx, few)
		return c.choice(0), err
	}
	if bounded && !q.Hurry {
		most = max(64, 2*most)
	} else if c.onlyOrders() {
		most = len(c.Among)
	}
	for scorings := 1; ; scorings++ {
		scores, stale, err := c.rescore(ctx, scorings == 1)
		if err != nil {
			return Choice{Node: -1}, err
		}
		if err := c.boundGains(ctx, scores); err != nil {
			return Choice{Node: -1}, err
		}
		if bounded && !scores.sound {
			most = min(most, max(2*linalg.Lanes, s.shortlist(q.Hurry))) // no amount of judging would prove the choice
		}
		lazyWork := 0.0
		if !bounded || !scores.sound {
			lazyWork = c.judgingWork(most)
		}
		rest := c.rankBy(scores, most+4*linalg.Lanes, c.allowed)
		for _, e := range s.g.parts {
			e.backend.Expect(problem.ChangesOf(e.moves, ranking.Items(rest)))
		}
		if err := c.lookAhead(ctx, ranking.Items(rest)); err != nil {
			return Choice{Node: -1}, err
		}
		for len(rest) > 0 && len(c.judged) < most && (!bounded || c.contends(rest[0].Score)) {
			batch := min(len(rest), most-len(c.judged))
			if bounded {
				batch = c.nextBatch(rest[:batch])
			}
			if lazyWork > 0 {
				err = c.judgeLazily(ctx, rest[:batch], lazyWork)
			} else {
				err = c.judge(ctx, ranking.Items(rest[:batch]))
			}
			if err != nil {
				return Choice{Node: -1}, err
			}
			rest = rest[batch:]
			if stale && len(c.judged) >= 2 && len(rest) > 1 && c.contends(rest[1].Score) {
				break
			}
			if scores.rough && scores.sound && scorings <= tuning.Rescorings && len(rest) > linalg.Lanes && c.contends(rest[linalg.Lanes].Score) {
				break // the columns just solved have tightened the bounds
			}
		}
		switch open := len(rest) > 0 && bounded && c.contends(rest[0].Score); {
		case open && len(c.judged) < most:
		case !bounded && !q.Hurry && c.best.Gain <= 0 && len(rest) > 0 && rest[0].Score > 0 && most < linalg.Lanes/2:
			most++ // a short list that the estimates got wrong must not end the plan
		case open && scores.sound:
			return c.choice((rest[0].Score - max(c.rank, q.Above)) * c.cost(rest[0].Item)), nil
		default:
			return c.choice(0), nil
		}
	}
}

func (s *state) Likeliest(ctx context.Context, q Query) ([]int, error) {
	c := &selection{state: s, Query: q, lowest: s.lowestCases(true)}
	scores, err := s.g.score(ctx, s.plan, c.lowest.cases)
	if err != nil {
		return nil, err
	}
	scores.gradient.Want = q.Ahead
	top := c.rankBy(scores, q.Ahead, q.Allowed)
	return ranking.Items(slices.DeleteFunc(top, func(move ranking.Scored) bool { return move.Score <= q.Above })), nil
}

// shortlist is how many moves a step can afford to judge.
func (s *state) shortlist(hurry bool) int {
	if hurry {
		return 1
	}
	cost := s.g.sum(func(e *expectation) float64 {
		r := e.withAMove(e.changes(s.plan))
		return min(e.exactCost(r), max(searching().exact, e.searchCost(r)*float64(searching().fewest)))
	})
	// Columns are solved a batch at a time, so unless each move is dear by itself, fewer would save little.
	fewest := max(1, min(linalg.Lanes, tuning.DearPlanWork/cost*2))
	first := s.g.sum(func(e *expectation) float64 { return e.backend.FirstCost() })
	return int(min(float64(tuning.ShortlistMoves), max(fewest, tuning.ShortlistWork/(cost+first))))
}

// selection is one query on its way to an answer.
type selection struct {
	*state
	Query
	lowest lowest
	judged map[int]float64 // the gains
	best   Choice
	rank   float64 // of the best
	open   []bool  // see openPeople
	given  *scores // unless nil, are used though they are of a shorter plan
	screen *screen // nil until a move is to be screened
}

func (c *selection) allowed(move int) bool {
	if c.Allowed != nil && !c.Allowed(move) {
		return false
	}
	_, judged := c.judged[move]
	return !judged && !slices.Contains(c.plan, move) &&
		(c.Among != nil || !c.g.repeats(c.plan, move))
}

func (c *selection) cost(move int) float64 {
	cost := 1.0
	if c.Cost != nil {
		const free = 1e-200 // ranks what costs nothing first, and among those by gain
		u, v := c.g.moves.Ends(move)
		cost = max((c.Cost[u]+c.Cost[v])/2, free)
	}
	if c.Takes != nil {
		cost *= c.Takes(move)
	}
	return cost
}

// few returns all the candidates if judging them is no dearer than scoring them, and else nil.
func (c *selection) few(most int, bounded bool) []int {
	if bounded {
		most = min(most, 2*linalg.Lanes)
	}
	candidates := problem.Distinct(c.Among)
	if c.Among == nil && c.g.moves.Count() <= most+len(c.plan) {
		candidates = slices.Collect(c.g.moves.Moves())
	} else if c.Among == nil {
		return nil
	}
	if candidates = slices.DeleteFunc(candidates, func(move int) bool { return !c.allowed(move) }); len(candidates) > most {
		return nil
	}
	return append([]int{}, candidates...)
}

// nextBatch is how many of the highest bounds to judge together. Bounds on the gains are so tight that the
// first often wins outright, and at a horizon one plan alone is quicker than a batch.
func (c *selection) nextBatch(rest []ranking.Scored) int {
	batch := min(len(rest), linalg.Lanes)
	if len(c.g.gainBounds) == 0 {
		return batch
	}
	if len(c.judged) < 2 || batch < 3 || !c.contends(rest[2].Score) {
		return 1
	}
	return batch
}

// lookAhead judges in one pass the plans that would follow if the moves won in their order. Under
// bounds on the gains they mostly do, and the later steps then find their winners judged.
func (c *selection) lookAhead(ctx context.Context, moves []int) error {
	moves = moves[:min(len(moves), c.Ahead, linalg.Lanes)]
	if len(c.g.gainBounds) == 0 || slices.ContainsFunc(c.g.parts, (*expectation).mayRefuse) || len(c.judged) > 0 || len(moves) < tuning.LookAheadPlans || c.Hurry {
		return nil
	}
	plans := Prefixes(slices.Concat(c.plan, moves))[len(c.plan)+1:]
	if c.g.known[Key(plans[0])].cases != nil {
		return nil
	}
	_, err := c.g.expect(ctx, plans...)
	return err
}

// contends reports whether a move with such a bound could still win.
func (c *selection) contends(bound float64) bool {
	if c.best.Node < 0 {
		return c.Above <= 0 || bound > c.Above*(1+engine.Draw)
	}
	return bound > c.Above*(1+engine.Draw) && bound > c.rank+math.Abs(c.rank)*engine.Draw
}

func (c *selection) judge(ctx context.Context, moves []int) error {
	if e := c.g.parts[0]; c.Above > 0 && len(e.replies) > 1 && !e.hedged && !e.mayRefuse() && len(e.Background) == 0 {
		return c.judgeByElimination(ctx, moves)
	}
	return c.judgeInFull(ctx, moves)
}

func (c *selection) judgeInFull(ctx context.Context, moves []int) error {
	extended, err := c.g.extend(ctx, c.plan, c.values, moves)
	noise := min(c.g.noise(), 1e-12)
	for i, after := range extended {
		move := moves[i]
		gain := c.lowest.gainOver(c.values, after, 1, after.least())
		c.judged[move] = gain
		if math.Abs(gain) < noise*max(1, math.Abs(c.lowest.least)) {
			gain = 0
		}
		rank, draw := gain/c.cost(move), engine.Draw*math.Abs(c.rank)
		if c.best.Node < 0 || rank > c.rank+draw || rank >= c.rank-draw && move < c.best.Node {
			c.best, c.rank = Choice{Node: move, Gain: gain}, rank
		}
	}
	return cmp.Or(err, ctx.Err())
}

func (c *selection) choice(slack float64) Choice {
	choice := c.best
	if c.Above > 0 && c.rank <= c.Above*(1+engine.Draw) {
		choice = Choice{Node: -1}
	}
	choice.Slack = max(0, slack)
	return choice
}
