package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/engine/outcome"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// scores estimates, for every move at once, how far it would raise each case of a focus.
type scores struct {
	g        *general
	cases    [][]scoreTerm
	ceilings [][]float64 // of each, or nil
	terms    int
	sight    lever.Gradient // of the lowest case, in its first scenario

	sound bool // they cover every scenario, so that a lever's bounds stay bounds
	rough bool // judging some moves may tighten them
}

type scoreTerm struct {
	weight float64
	score  func(move int) float64
}

func (s *scores) rise(i, move int) (rise float64) {
	for _, term := range s.cases[i] {
		rise += term.weight * term.score(move)
	}
	if ceilings := s.ceilings[i]; ceilings != nil {
		rise = min(rise, ceilings[move%len(ceilings)])
	}
	return rise * s.g.acceptance(move)
}

// mostScouts is how many scenarios are worth their slopes, each of which passes over the network.
func (g *general) mostScouts(replies int) int {
	const work, most = 2e6, 64
	return max(1, min(most, work/(g.job.entries()*max(1, g.job.Horizon/4)+2000)/replies))
}

// scouts returns a few scenarios that stand for a lottery, and whether they are all of it. Pulls
// have a stand-in that is certain; other changes are sampled.
func (g *general) scouts(ctx context.Context, l lottery, most int) (scouts []scenario, all bool, err error) {
	if uncertain := len(l.uncertain); uncertain <= mostUncertain && 1<<uncertain <= most {
		return l.patterns(), true, nil
	}
	weaker, ok, err := g.weaken(ctx, nil, l.uncertain)
	if ok || err != nil {
		return []scenario{{1, slices.Concat(l.certain, weaker)}}, false, err
	}
	return l.sample(&g.dice, searching.stream, min(most, 4)), false, nil
}

// weaken returns certain changes that move nobody further than the chances are expected to.
// It reports false unless each is a single pull, or a persuasion, whose effect is linear.
func (g *general) weaken(ctx context.Context, given []outcome.Change, chances []Chance) (weaker []outcome.Change, ok bool, err error) {
	var pulls []outcome.Change
	var probabilities []float64
	for _, c := range chances {
		change := c.Changes[0]
		for _, other := range c.Changes[1:] {
			change.Weight += other.Weight // several links to one person
		}
		switch innate := g.job.Model.InnateAt(change.Node); change.Kind {
		case outcome.Pull:
			pulls, probabilities = append(pulls, change), append(probabilities, c.Probability)
		case outcome.Persuade:
			change.Opinion = innate + c.Probability*(change.Opinion-innate)
			weaker = append(weaker, change)
		default:
			return nil, false, nil
		}
	}
	if len(pulls) > 0 {
		pulls, err = g.forecaster.Weaken(ctx, given, pulls, probabilities)
	}
	return append(weaker, pulls...), true, err
}

// eachSight calls see with the slopes of some cases in some scenarios, each time with the place
// of the case, and the weight that the sight has in it.
func (g *general) eachSight(ctx context.Context, cases []int, scenarios []scenario, see func(i int, weight float64, sight lever.Gradient)) error {
	width := g.width()
	for reply, replied := range g.replies {
		aims := outcome.Aims{Stepwise: g.job.Lever.Pairs}
		var places []int
		for i, c := range cases {
			if c/width != reply {
				continue
			}
			places = append(places, i)
			if g.aim.Means() != nil {
				aims.Means = append(aims.Means, g.aim.Means()[c%width])
			}
		}
		for k := 0; k < len(scenarios) && len(places) > 0; k++ {
			changes := slices.Concat(scenarios[k].changes, replied)
			shaped, isShaped := g.aim.(objective.Shaped)
			if isShaped {
				aims.Gradients = func(x []float64) [][]float64 { return shaped.Gradients(g.view(x, changes)) }
			}
			slopes, err := g.forecaster.Slopes(ctx, changes, aims)
			if err != nil {
				return err
			}
			for a := range slopes.Aims {
				sight := lever.Gradient{Slopes: slopes, Objective: &slopes.Aims[a], Classes: g.job.limit.Classes()}
				if isShaped {
					sight.Tying, sight.Leaving = shaped.Tying(), func() func(int) float64 { return shaped.Leaving(g.view(slopes.X, changes)) }
					sight.Moving = func() func(int, float64) float64 { return shaped.Moving(g.view(slopes.X, changes)) }
					see(places[0], scenarios[k].probability/float64(len(slopes.Aims)), sight)
					continue
				}
				mean := aims.Means[a]
				sight.Leaving = func() func(int) float64 {
					weights := g.weighing.After(changes).Weights(mean, len(slopes.X))
					return objective.LeavingMean(weights, slopes.Aims[a].Mean, func(v int) float64 { return slopes.X[v] })
				}
				see(places[a], scenarios[k].probability, sight)
			}
		}
	}
	return nil
}

func (s *scores) takeCeilings(f focus) {
	s.ceilings = s.ceilings[:0]
	for _, c := range f.cases {
		s.ceilings = append(s.ceilings, s.g.ceilings[c])
	}
}

func (g *general) score(ctx context.Context, plan []int, f focus) (*scores, error) {
	scouts, all, err := g.scouts(ctx, g.lottery(plan), g.mostScouts(min(len(g.replies), len(f.cases))))
	if err != nil {
		return nil, err
	}
	s := &scores{g: g, cases: make([][]scoreTerm, len(f.cases)), sound: all}
	s.takeCeilings(f)
	err = g.eachSight(ctx, f.cases, scouts, func(i int, weight float64, sight lever.Gradient) {
		if i == 0 && len(s.cases[0]) == 0 {
			s.sight, s.rough = sight, sight.Rough && g.job.gains() == lever.Diminishing
		}
		s.cases[i], s.terms = append(s.cases[i], scoreTerm{weight, g.job.moves.Scorer(sight)}), s.terms+1
	})
	return s, err
}
