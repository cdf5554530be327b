package eval

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/tuning"
)

// scores estimates, for every move at once, how far it would raise each of some cases.
type scores struct {
	plan     []int // that they follow, if they are kept
	ordering bool  // they were made to put given moves in order
	cases    []caseScore
	terms    int
	gradient lever.Gradient // of the lowest case, in its first realization
	moves    []int          // the lever's shortlist for that, once it is made
	slopes   *scores        // unless nil, rougher ones that pick the moves which are worth these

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

// rises sets how far each of some moves would raise the case.
func (c *caseScore) rises(rises []float64, moves []int) {
	clear(rises)
	for _, term := range c.terms {
		for i, move := range moves {
			rises[i] += term.weight * term.score(move)
		}
	}
	for i := 0; c.bounds != nil && i < len(moves); i++ {
		rises[i] = min(rises[i], c.bounds[c.part.person(moves[i])])
	}
	linalg.Scale(rises, c.part.Scale*cmp.Or(c.part.everyAcceptance, 1))
	for i := 0; c.part.everyAcceptance == 0 && i < len(moves); i++ {
		rises[i] *= c.part.acceptance(moves[i])
	}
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
			s.add(i, e, weight, gradient, g.gainBounds[cases[i]])
			if len(gradient.Opinions) > tuning.StepwiseHorizon+1 {
				s.slopes, gradient.Gradients = cmp.Or(s.slopes, &scores{cases: make([]caseScore, len(cases))}), new(*gradient.Gradients)
				gradient.Opinions = nil
				s.slopes.add(i, e, weight, gradient, nil)
			}
		})
		if err != nil {
			return nil, err
		}
	}
	return s, nil
}

// add gives the case at a place one more term.
func (s *scores) add(i int, e *expectation, weight float64, gradient lever.Gradient, bounds []float64) {
	if i == 0 && s.cases[0].terms == nil {
		s.gradient, s.rough = gradient, gradient.Rough && e.Gains() == lever.Diminishing
	}
	s.cases[i] = caseScore{e, append(s.cases[i].terms, scoreTerm{weight, e.moves.Scorer(gradient)}), bounds}
	s.terms++
}

// partsOf returns those that have any of the cases.
func (g *general) partsOf(cases []int) []*expectation {
	return slices.DeleteFunc(slices.Clone(g.parts), func(e *expectation) bool { return !slices.ContainsFunc(cases, e.owns) })
}

// mostGradients is how many realizations are worth their gradients in so many cases.
func (e *expectation) mostGradients(cases int) int {
	return max(1, min(64, int(tuning.GradientWork)/(e.Entries()*max(1, e.Horizon/4)+2000)/min(len(e.replies), cases)))
}

// eachGradient calls see with the gradients of those of the cases that are its own, in some realizations,
// each time with the place of the case, and the weight that the gradient has in it.
func (e *expectation) eachGradient(ctx context.Context, cases []int, some []realization, see func(i int, weight float64, gradient lever.Gradient)) error {
	shaped, _ := e.Function.(objective.Shaped)
	for reply, nodes := range e.replies {
		of := outcome.Functions{Form: e.form(), RoughReturn: e.Lever.Pairs || e.Lever.Removes, Stepwise: e.Lever.Pairs && (!e.hedged || e.Horizon <= tuning.StepwiseHorizon)}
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
