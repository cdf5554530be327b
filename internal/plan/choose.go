package plan

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/plan/ranking"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

// focus is the few lowest cases of a state, by which moves are scored.
type focus struct {
	cases []int
	level []float64 // the state's value in each
	lean  []float64 // how much a gain in each counts for its own sake
	least float64
}

// focus leans a little on all the cases that are nearly the lowest. Without that no single move
// would gain while two of them are tied.
func (s *state) focus(leaning bool) focus {
	const most, lean, near = 8, 1e-3, 0.01
	f := focus{least: s.value()}
	f.cases = ranking.Nodes(len(s.cases), most, func(c int) float64 { return -s.cases[c] }, nil)
	total := 0.0
	for _, c := range f.cases {
		weight := math.Exp((f.least - s.cases[c]) / near)
		f.level, f.lean, total = append(f.level, s.cases[c]), append(f.lean, weight), total+weight
	}
	if !leaning || len(f.cases) == 1 {
		total = math.Inf(1)
	}
	linalg.Scale(f.lean, lean/total)
	return f
}

// gain returns what it is worth to raise each case of the focus by so much, if no case at all
// ends up below floor.
func (f *focus) gain(rise func(i int) float64, floor float64) float64 {
	if len(f.cases) == 1 {
		return min(rise(0), floor-f.least)
	}
	leaning := 0.0
	for i, level := range f.level {
		up := rise(i)
		floor, leaning = min(floor, level+up), leaning+f.lean[i]*up
	}
	return floor - f.least + leaning
}

// Best scores every move from the slopes, and judges the highest exactly. Where the scores are
// upper bounds it goes on until none can beat the best gain; otherwise it judges a shortlist
// whose length is set by a count of work.
func (s *state) Best(ctx context.Context, q search.Query) (search.Choice, error) {
	const mostRescorings = 3
	c := &contestants{state: s, Query: q, focus: s.focus(q.Above <= 0), judged: map[int]bool{}, best: search.Choice{Node: -1}, rank: math.Inf(-1)}
	most, bounded := s.shortlist(q.Hurry), s.g.job.gains() != lever.Unknown
	if few := c.few(most, bounded); few != nil {
		err := c.judge(ctx, few)
		return c.choice(0), err
	}
	if bounded && !q.Hurry {
		most = max(64, 2*most)
	}
	for scorings := 1; ; scorings++ {
		scores, stale, err := c.rescore(ctx, scorings == 1)
		if err != nil {
			return search.Choice{Node: -1}, err
		}
		if err := c.lookCloser(ctx, scores); err != nil {
			return search.Choice{Node: -1}, err
		}
		if bounded && !scores.sound {
			most = min(most, max(2*linalg.Lanes, s.shortlist(q.Hurry))) // no amount of judging would prove the choice
		}
		rest := c.rankBy(scores, most+4*linalg.Lanes, c.allowed)
		s.g.forecaster.Expect(s.g.job.changesOf(ranking.Items(rest)))
		if err := c.lookAhead(ctx, ranking.Items(rest)); err != nil {
			return search.Choice{Node: -1}, err
		}
		for len(rest) > 0 && len(c.judged) < most && (!bounded || c.contested(rest[0].Score)) {
			batch := min(len(rest), most-len(c.judged))
			if bounded {
				batch = c.nextBatch(rest[:batch])
			}
			if err := c.judge(ctx, ranking.Items(rest[:batch])); err != nil {
				return search.Choice{Node: -1}, err
			}
			rest = rest[batch:]
			if stale && len(c.judged) >= 2 && len(rest) > 1 && c.contested(rest[1].Score) {
				break
			}
			if scores.rough && scores.sound && scorings <= mostRescorings && len(rest) > linalg.Lanes && c.contested(rest[linalg.Lanes].Score) {
				break // the columns just solved have tightened the bounds
			}
		}
		switch open := len(rest) > 0 && bounded && c.contested(rest[0].Score); {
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

// likeliest returns up to so many of the moves that a draft can add, by their scores alone.
func (s *state) likeliest(ctx context.Context, d *search.Draft, count int) ([]int, error) {
	c := &contestants{state: s, Query: search.Query{Cost: d.Limit.Cost}, focus: s.focus(true)}
	scores, err := s.g.score(ctx, s.plan, c.focus)
	if err != nil {
		return nil, err
	}
	scores.sight.Want = count
	top := c.rankBy(scores, count, d.Can)
	return ranking.Items(slices.DeleteFunc(top, func(move ranking.Scored) bool { return move.Score <= 0 && !d.Limit.Full })), nil
}

// shortlist is how many moves a step can afford to judge.
func (s *state) shortlist(hurry bool) int {
	const stepWork, most = 1e8, 512
	l := s.g.lottery(s.plan)
	cost := s.g.nextCost(l)
	if uncertain := len(l.uncertain); uncertain > 0 {
		cost = min(cost*math.Exp2(float64(uncertain)), max(searching.exact, cost*float64(searching.fewest)))
	}
	// Columns are solved a batch at a time, so unless each move is dear by itself, fewer would save little.
	fewest := max(1, min(linalg.Lanes, dearWork/cost*2))
	if hurry {
		return 1
	}
	return int(min(most, max(fewest, stepWork/(cost+s.g.forecaster.FirstCost()))))
}

// contestants is one query on its way to an answer.
type contestants struct {
	*state
	search.Query
	focus  focus
	judged map[int]bool
	best   search.Choice
	rank   float64 // of the best
}

func (c *contestants) allowed(move int) bool {
	return !c.judged[move] && (c.Allowed == nil || c.Allowed(move)) && !slices.Contains(c.plan, move) &&
		(c.Among != nil || !c.g.Repeats(c.plan, move))
}

func (c *contestants) cost(move int) float64 {
	if c.Cost == nil {
		return 1
	}
	const free = 1e-200 // ranks what costs nothing first, and among those by gain
	return max(c.g.job.Price(c.g.job.moves.Ends(move)), free)
}

// few returns all the candidates if judging them is no dearer than scoring them, and else nil.
func (c *contestants) few(most int, bounded bool) []int {
	if bounded {
		most = min(most, 2*linalg.Lanes)
	}
	candidates := Distinct(c.Among)
	if c.Among == nil && c.g.Count() <= most+len(c.plan) {
		candidates = slices.Collect(c.g.Moves())
	} else if c.Among == nil {
		return nil
	}
	if candidates = slices.DeleteFunc(candidates, func(move int) bool { return !c.allowed(move) }); len(candidates) > most {
		return nil
	}
	return append([]int{}, candidates...)
}

// rescore returns the scores of the state. With ceilings, those of the empty plan are nearly as low
// and cost nothing, so they may be had first.
func (c *contestants) rescore(ctx context.Context, mayBeStale bool) (s *scores, stale bool, err error) {
	if mayBeStale && c.g.firstScores != nil {
		return c.g.firstScores, len(c.plan) > 0, nil
	}
	s, err = c.g.score(ctx, c.plan, c.focus)
	if err == nil && len(c.plan) == 0 && len(c.cases) == 1 && c.g.looksCloser() {
		c.g.firstScores = s
	}
	return s, false, err
}

// nextBatch is how many of the highest bounds to judge together. Ceilings are so tight that the
// first often wins outright, and at a horizon one plan alone is quicker than a batch.
func (c *contestants) nextBatch(rest []ranking.Scored) int {
	batch := min(len(rest), linalg.Lanes)
	if len(c.g.ceilings) == 0 {
		return batch
	}
	if len(c.judged) < 2 || batch < 3 || !c.contested(rest[2].Score) {
		return 1
	}
	return batch
}

// lookAhead judges in one pass the plans that would follow if the moves won in their order. Under
// ceilings they mostly do, and the later steps then find their winners judged.
func (c *contestants) lookAhead(ctx context.Context, moves []int) error {
	const worthwhile = 3
	moves = moves[:min(len(moves), c.Ahead, linalg.Lanes)]
	if len(c.g.ceilings) == 0 || c.g.accepts != nil || len(c.judged) > 0 || len(moves) < worthwhile || c.Hurry {
		return nil
	}
	plans := prefixesOf(slices.Concat(c.plan, moves))[len(c.plan)+1:]
	if c.g.known[keyOf(plans[0])].cases != nil {
		return nil
	}
	_, err := c.g.expect(ctx, plans)
	return err
}

// lookCloser gives ceilings to the highest bounds, until those that lead all have one.
func (c *contestants) lookCloser(ctx context.Context, s *scores) error {
	const mostBatches = 8
	if !c.g.looksCloser() || c.Hurry {
		return nil
	}
	lacks := func(move int) bool {
		return slices.ContainsFunc(c.focus.cases, func(k int) bool { return math.IsInf(c.g.ceiling(k, move), 1) })
	}
	for range mostBatches {
		leading := c.rankBy(s, linalg.Lanes, c.allowed)
		if !slices.ContainsFunc(leading, func(top ranking.Scored) bool { return top.Score > c.Above && lacks(top.Item) }) {
			break
		}
		next := c.rankBy(s, c.g.closerBatch(), func(move int) bool { return lacks(move) && c.allowed(move) })
		if err := c.g.lookCloser(ctx, c.focus.cases, ranking.Items(next)); err != nil {
			return err
		}
		s.takeCeilings(c.focus)
	}
	return nil
}

func (c *contestants) rankBy(s *scores, count int, allowed func(move int) bool) []ranking.Scored {
	moves := slices.Values(Distinct(c.Among))
	if c.Among == nil {
		moves = c.g.job.moves.Shortlist(s.sight)
	}
	top, scored := ranking.TopOnAllCores(moves, count, func(move int) float64 {
		return c.focus.gain(func(i int) float64 { return s.rise(i, move) }, math.Inf(1)) / c.cost(move)
	}, allowed)
	c.g.work += float64(10 * scored * s.terms)
	return top
}

// contested reports whether a move with such a bound could still win.
func (c *contestants) contested(bound float64) bool {
	return bound > c.Above*(1+engine.Tie) && bound > c.rank+math.Abs(c.rank)*engine.Tie || c.best.Node < 0 && c.Above <= 0
}

func (c *contestants) judge(ctx context.Context, moves []int) error {
	extended, err := c.g.extend(ctx, c.plan, c.outlook, moves)
	for i, after := range extended {
		move := moves[i]
		gain := c.focus.gain(func(i int) float64 { return after.cases[c.focus.cases[i]] - c.focus.level[i] }, after.value())
		c.judged[move] = true
		if math.Abs(gain) < min(c.g.Noise(), 1e-12)*max(1, math.Abs(c.focus.least)) {
			gain = 0
		}
		rank, tie := gain/c.cost(move), engine.Tie*math.Abs(c.rank)
		if c.best.Node < 0 || rank > c.rank+tie || rank >= c.rank-tie && move < c.best.Node {
			c.best, c.rank = search.Choice{Node: move, Gain: gain}, rank
		}
	}
	return cmp.Or(err, ctx.Err())
}

func (c *contestants) choice(slack float64) search.Choice {
	choice := c.best
	if c.Above > 0 && c.rank <= c.Above*(1+engine.Tie) {
		choice = search.Choice{Node: -1}
	}
	choice.Slack = max(0, slack)
	return choice
}
