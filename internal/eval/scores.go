package eval

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/tuning"
)

// scores estimates, for every move at once, how far it would raise each of some cases.
type scores struct {
	plan     []int // that they follow, if they are kept
	cases    []caseScore
	terms    int
	gradient lever.Gradient // of the lowest case, in its first realization

	sound bool // they cover every realization, so that a lever's bounds stay bounds
	rough bool // judging some moves may tighten them
}

type caseScore struct {
	part   *expectation
	terms  []scoreTerm
	bounds []float64 // on the gain at each node, or nil
}

type scoreTerm struct {
	weight float64
	score  func(move int) float64
}

func (s *scores) rise(i, move int) (rise float64) {
	c := &s.cases[i]
	for _, term := range c.terms {
		rise += term.weight * term.score(move)
	}
	if c.bounds != nil {
		rise = min(rise, c.bounds[move%len(c.bounds)])
	}
	return rise * c.part.Scale * c.part.acceptance(move)
}

func (g *general) score(ctx context.Context, plan, cases []int) (*scores, error) {
	s := &scores{cases: make([]caseScore, len(cases)), sound: true}
	for _, e := range g.partsOf(cases) {
		some, all, err := e.representatives(ctx, e.changes(plan), e.mostGradients(len(cases)))
		if err != nil {
			return nil, err
		}
		s.sound = s.sound && all
		err = e.eachGradient(ctx, cases, some, func(i int, weight float64, gradient lever.Gradient) {
			if i == 0 && s.cases[0].terms == nil {
				s.gradient, s.rough = gradient, gradient.Rough && e.Gains() == lever.Diminishing
			}
			s.cases[i] = caseScore{e, append(s.cases[i].terms, scoreTerm{weight, e.moves.Scorer(gradient)}), g.gainBounds[cases[i]]}
			s.terms++
		})
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// partsOf returns those that have any of the cases.
func (g *general) partsOf(cases []int) []*expectation {
	return slices.DeleteFunc(slices.Clone(g.parts), func(e *expectation) bool { return !slices.ContainsFunc(cases, e.owns) })
}

// mostGradients is how many realizations are worth their gradients in so many cases.
func (e *expectation) mostGradients(cases int) int {
	return max(1, min(64, int(tuning.GradientWork)/(e.Entries()*max(1, e.Horizon/4)+2000)/min(len(e.replies), cases)))
}

// representatives returns a few realizations that stand for all, and whether they are all. Pulls,
// and the ties of a long plan, have a stand-in that is certain; other changes are sampled.
func (e *expectation) representatives(ctx context.Context, r randomChanges, most int) (some []realization, all bool, err error) {
	if r.hasAtMost(float64(most)) {
		return r.patterns(), true, nil
	}
	isNoTie := func(c problem.Chance) bool { return len(c.Changes) > 1 || c.Changes[0].Kind != outcome.Tie }
	if len(r.uncertain) > tuning.ExactChances && !slices.ContainsFunc(r.uncertain, isNoTie) {
		changes := slices.Clone(r.certain)
		for _, c := range r.uncertain {
			tie := c.Changes[0]
			tie.Weight, tie.Back = c.Probability*tie.Weight, c.Probability*tie.Back
			changes = append(changes, tie)
		}
		return []realization{{1, changes}}, false, nil
	}
	weaker, ok, err := e.weaken(ctx, nil, r.uncertain)
	if ok || err != nil {
		return []realization{{1, slices.Concat(r.certain, weaker)}}, false, err
	}
	return r.sample(&e.sampler, searching().stream, min(most, 4)), false, nil
}

// weaken returns certain changes that move nobody further than the chances are expected to.
// It reports false unless each is a single pull, or a persuasion, whose effect is linear.
func (e *expectation) weaken(ctx context.Context, given []outcome.Change, chances []problem.Chance) (weaker []outcome.Change, ok bool, err error) {
	var pulls []outcome.Change
	var probabilities []float64
	for _, c := range chances {
		change := c.Changes[0]
		for _, other := range c.Changes[1:] {
			change.Weight += other.Weight // several links to one person
		}
		switch innate := e.Model.InnateAt(change.Node); change.Kind {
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
		pulls, err = e.backend.Weaken(ctx, given, pulls, probabilities)
	}
	return append(weaker, pulls...), true, err
}

// eachGradient calls see with the gradients of those of the cases that are its own, in some realizations,
// each time with the place of the case, and the weight that the gradient has in it.
func (e *expectation) eachGradient(ctx context.Context, cases []int, some []realization, see func(i int, weight float64, gradient lever.Gradient)) error {
	shaped, _ := e.Function.(objective.Shaped)
	for reply, nodes := range e.replies {
		of := outcome.Functions{Form: e.form(), RoughReturn: e.Lever.Pairs || e.Lever.Removes, Stepwise: e.Lever.Pairs}
		var places []int
		for i, c := range cases {
			if e.owns(c) && (c-e.first)/e.width() == reply {
				_, mean := e.split(c)
				places, of.Means = append(places, i), append(of.Means, mean)
			}
		}
		for k := 0; k < len(some) && len(places) > 0; k++ {
			changes := slices.Concat(some[k].changes, e.hostileLinks(nodes))
			if shaped != nil {
				of.Derivatives = func(x []float64) [][]float64 { return shaped.Gradients(e.view(x, changes)) }
			}
			found, err := e.backend.Gradients(ctx, changes, of)
			if err != nil {
				return err
			}
			for a := range found.Each {
				gradient := lever.Gradient{Gradients: found, Objective: &found.Each[a], Classes: e.options.Classes}
				if shaped != nil {
					gradient.Tying, gradient.Leaving = shaped.Tying(), func() func(int) float64 { return shaped.Leaving(e.view(found.X, changes)) }
					gradient.Moving = func() func(int, float64) float64 { return shaped.Moving(e.view(found.X, changes)) }
					see(places[0], some[k].probability/float64(len(found.Each)), gradient)
					continue
				}
				gradient.Leaving = func() func(int) float64 {
					weights := e.weighing.After(changes).Weights(of.Means[a], len(found.X))
					return objective.LeavingMean(weights, found.Each[a].Mean, func(v int) float64 { return found.X[v] })
				}
				see(places[a], some[k].probability, gradient)
			}
		}
	}
	return nil
}
