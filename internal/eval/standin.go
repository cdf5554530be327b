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

// mayStandIn reports whether a search takes the stand-in of each plan for its expectation. A plan of hundreds of
// links that may be refused would need a fold for each realization. Stubbornness must keep G_vv near its local
// estimate, and only the order of plans may matter, as the stand-in is a few percent too hopeful.
func (e *expectation) mayStandIn() bool {
	if e.options.Count <= tuning.SampledPlan || e.Accepts == nil || len(e.Background) > 0 || e.Reply > 0 || e.hedged || e.Horizon > 0 ||
		e.Nodes() < tuning.LazyNodes || e.apart != nil || !e.Objective.IsMean || !e.Lever.Anchors || e.Copies > 1 || e.Model.Stubbornness == nil {
		return false
	}
	for v := range e.moves.Moves() {
		if !((1-e.Accepts[v])*e.moves.Change(v).Weight <= tuning.StandInDoubt*e.Model.Stubbornness[v]) || e.Model.Stubbornness[v] == 0 {
			return false
		}
	}
	return true
}

// takesStandIn reports whether some changes are judged in their stand-in alone.
func (e *expectation) takesStandIn(r randomChanges) bool { return e.standsIn && len(r.uncertain) > 0 }

// returning is G_vv with only the walks that come straight back.
func (e *expectation) returning(v int) float64 {
	w, heard := e.Model.W, e.run.Diagonal(v)
	for at := w.Start[v]; at < w.Start[v+1]; at++ {
		u, back := int(w.Index[at]), w.At(at)
		if !e.Model.Symmetric {
			back = w.Entry(u, v)
		}
		if !e.run.Fixed(u) && !e.run.Fixed(v) {
			heard -= w.At(at) * back / e.run.Diagonal(u)
		}
	}
	return 1 / heard
}

// standIn returns certain changes that do about what some random ones are expected to, unless there are none:
// weaker pulls, weaker ties, or the removals that are more likely than not. Those of a plan begin those of a longer one.
func (e *expectation) standIn(ctx context.Context, r randomChanges) (changes []outcome.Change, ok bool, err error) {
	if !r.allOf(outcome.Tie) && !r.allOf(outcome.Remove) && !e.standsIn {
		weaker, ok, err := e.weaken(ctx, nil, r.uncertain)
		return slices.Concat(r.certain, weaker), ok, err
	}
	changes = make([]outcome.Change, 0, len(r.uncertain)+len(r.certain))
	for _, c := range r.uncertain {
		change, p := c.Changes[0], c.Probability
		switch change.Kind {
		case outcome.Pull: // as in [outcome.Settled.Weaken]
			change.Weight = p / (1/change.Weight + (1-p)*e.returning(change.Node))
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
