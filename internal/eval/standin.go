package eval

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// representatives returns a few realizations that stand for all, and whether they are all.
func (e *expectation) representatives(ctx context.Context, r randomChanges, most int) (some []realization, all bool, err error) {
	// No bound rests on the gradients of ties and removals, so on a large network one will do. The first few
	// settled ties drag whole components along, and which of them are there decides what is worth scoring.
	ties, removals := r.allOf(outcome.Tie), r.allOf(outcome.Remove)
	one := (ties && e.Horizon > 0 || removals) && len(r.uncertain) > 1 && e.Nodes() >= tuning.LazyNodes && e.apart == nil || ties && len(r.uncertain) > tuning.ExactChances
	if !one && r.hasAtMost(float64(most)) {
		return r.patterns(), true, nil
	}
	if one || !ties && !removals {
		if changes, ok, err := e.standIn(ctx, r); ok || err != nil {
			return []realization{{1, changes}}, false, err
		}
	}
	return r.sample(&e.sampler, searching().stream, min(most, 4)), false, nil
}

// isLong reports whether a search takes the stand-in of some changes for their expectation. With nobody
// stubborn, or in a closed group, G_vv may be far above 1/M_vv.
func (e *expectation) isLong(r randomChanges) bool {
	return len(r.uncertain) > tuning.SampledPlan && e.Horizon == 0 && e.Nodes() >= tuning.LazyNodes && e.apart == nil &&
		e.Function.Means() != nil && r.allOf(outcome.Pull) && !slices.ContainsFunc(r.uncertain, e.anchorsClosedGroup) && e.AnyStubborn()
}

// standIn returns certain changes that do about what some random ones are expected to, unless there are none:
// weaker pulls, weaker ties, or the removals that are more likely than not. Those of a plan begin those of a longer one.
func (e *expectation) standIn(ctx context.Context, r randomChanges) (changes []outcome.Change, ok bool, err error) {
	if !r.allOf(outcome.Tie) && !r.allOf(outcome.Remove) && !e.isLong(r) {
		weaker, ok, err := e.weaken(ctx, nil, r.uncertain)
		return slices.Concat(r.certain, weaker), ok, err
	}
	changes = make([]outcome.Change, 0, len(r.uncertain)+len(r.certain))
	for _, c := range r.uncertain {
		change, p := c.Changes[0], c.Probability
		switch change.Kind {
		case outcome.Pull: // as in [outcome.Settled.Weaken], with 1/M_vv for G_vv
			heard := e.run.Diagonal(change.Node)
			change.Weight = p / (1/change.Weight + (1-p)/heard)
		case outcome.Tie:
			change.Weight, change.Back = p*change.Weight, p*change.Back
		}
		if change.Kind != outcome.Remove || p >= 0.5 {
			changes = append(changes, change)
		}
	}
	return append(changes, r.certain...), true, nil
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
