package verdict

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
)

// Findings are a plan, and all that was found out about it. Only Plan is required.
type Findings struct {
	Plan *netsway.Plan

	Ranked  []*netsway.Plan  // of a comparison, with Plan first
	Skipped []netsway.Result // its methods that gave no plan

	Removed   []string      // the ids of those taken out of the network beforehand
	Intact    *netsway.Plan // the same targets, with nobody removed
	Replanned *netsway.Plan // a fresh plan, with nobody removed

	Robustness *netsway.Robustness
	Exposure   []Attack // by rising size, where there is a reply but no plan

	By      string // the attribute by which the reasons sort followers, or ""
	Certify bool   // a bound was asked for
}

// Sentence is one thing to say.
type Sentence struct {
	Topic Topic  `json:"topic"`
	Text  string `json:"text"`
}

// Topic is what a sentence is about, so that each output can give it a place.
type Topic string

// The topics.
const (
	OnOutcome    Topic = "outcome"
	OnLuck       Topic = "luck"
	OnReply      Topic = "reply"
	OnExposure   Topic = "exposure"
	OnUnaware    Topic = "unaware"
	OnReason     Topic = "reason" // one for each target, in order
	OnBound      Topic = "bound"
	OnBaseline   Topic = "baseline"
	OnRemoval    Topic = "removal"
	OnSkipped    Topic = "skipped"
	OnRobustness Topic = "robustness"
)

type sentences []Sentence

// add keeps the texts that are not "".
func (s *sentences) add(topic Topic, texts ...string) {
	for _, text := range texts {
		if text != "" {
			*s = append(*s, Sentence{topic, text})
		}
	}
}

// Sentences returns everything that there is to say, the most important first.
func (f *Findings) Sentences(style message.Style) []Sentence {
	var s sentences
	if f.Ranked != nil {
		s.add(OnOutcome, "The first plan is from "+f.Plan.Method+".")
	}
	s.add(OnOutcome, Outcome(f.Plan))
	s.add(OnBound, f.bound())
	s.add(OnCaveat, caveats(f.Plan, style)...)
	if f.Ranked == nil {
		s.add(OnBaseline, Baseline(f.Plan))
	}
	s.add(OnUnaware, unaware(f.Plan))
	s.add(OnLuck, luck(f.Plan)...)
	s.add(OnReply, reply(f.Plan)...)
	s.add(OnExposure, exposure(f.Exposure))
	s.add(OnOutcome, worstGroup(f.Plan), plainMean(f.Plan))
	s.add(OnRemoval, f.intact(), f.replanned())
	s.add(OnReason, Reasons(f.Plan, f.By)...)
	for _, row := range f.Skipped {
		if unfit, ok := errors.AsType[*netsway.NotApplicableError](row.Err); ok {
			s.add(OnSkipped, fmt.Sprintf("%s does not apply: %s.", row.Method, unfit.Reason))
		} else {
			s.add(OnSkipped, fmt.Sprintf("%s is left out: %s.", row.Method, message.Text(row.Err, style)))
		}
	}
	if f.Robustness != nil && len(f.Robustness.Trials) > 0 {
		s.add(OnRobustness, losses(f.Plan, f.Robustness)...)
	}
	return s
}

func (f *Findings) bound() string {
	text := Bound(f.Plan)
	if text == "" && f.Certify && f.Plan.Objective.Bound == nil && len(f.Plan.Targets) > 0 {
		return noBound
	}
	return text
}

func (f *Findings) intact() string {
	if f.Intact == nil {
		return ""
	}
	digits, subject := max(ScoreDigits(f.Plan), wording.Decimals(100*Lead(f.Plan, f.Intact))), "it"
	if !JustMean(f.Plan) || f.Plan.Objective.Range != nil {
		subject = "the " + Aim(f.Plan) + when(f.Plan)
	}
	before, after := Figure(f.Intact, f.Intact.Objective.Before, digits), Figure(f.Intact, valueOf(f.Intact), digits)
	if len(f.Plan.Targets) == 0 {
		return fmt.Sprintf("%s, %s would be %s.", f.nobodyRemoved("With"), subject, after)
	}
	return fmt.Sprintf("%s, the same targets would take %s from %s to %s.", f.nobodyRemoved("With"), subject, before, after)
}

func (f *Findings) replanned() string {
	if f.Replanned == nil {
		return ""
	}
	digits := max(ScoreDigits(f.Plan), wording.Decimals(100*Lead(f.Plan, f.Replanned)))
	return fmt.Sprintf("Planning afresh %s would reach %s%s.", f.nobodyRemoved("with"), Figure(f.Replanned, valueOf(f.Replanned), digits), outlay(f.Replanned))
}

func (f *Findings) nobodyRemoved(with string) string {
	if f.Plan.Problem.Lever == netsway.LeverRemove {
		return with + " nobody removed beforehand"
	}
	return with + " nobody removed"
}

func losses(plan *netsway.Plan, r *netsway.Robustness) []string {
	digits := ScoreDigits(plan)
	low, high, lost := math.Inf(1), math.Inf(-1), 0
	for _, trial := range r.Trials {
		low, high = min(low, trial.Kept), max(high, trial.Kept)
		if trial.Loss > 0 {
			lost++
		}
	}
	reach := fmt.Sprintf("Kept as it is, the plan reaches from %s to %s in these trials.", Figure(plan, low, digits), Figure(plan, high, digits))
	digits = max(digits, wording.Decimals(100*r.MeanLoss))
	mean, worst := margin(plan, r.MeanLoss, digits), margin(plan, r.WorstLoss, digits)
	_, byGoal := plan.Limit.Goal()
	switch {
	case byGoal && lost == 0:
		return []string{reach, "It meets the goal in every one."}
	case byGoal:
		return []string{reach, fmt.Sprintf("It misses the goal in %s of them, by %s at worst.", wording.Int(lost), worst)}
	case lost == 0:
		return []string{reach, "Planning afresh did better in none."}
	}
	return []string{reach, fmt.Sprintf("It loses %s on average to planning afresh, and %s at worst.", mean, worst)}
}

// Rank orders plans by outcome, or under a goal by cost among those that reach it. Tied
// plans keep their order. Plan is nil if no method gave one.
func Rank(rows []netsway.Result) *Findings {
	f := &Findings{}
	for _, row := range rows {
		if row.Plan == nil {
			f.Skipped = append(f.Skipped, row)
		} else {
			f.Ranked = append(f.Ranked, row.Plan)
		}
	}
	slices.SortStableFunc(f.Ranked, func(a, b *netsway.Plan) int {
		if order := cmp.Compare(costOfGoal(a), costOfGoal(b)); order != 0 || math.Abs(Lead(b, a)) <= wording.Accuracy {
			return order
		}
		return cmp.Compare(Lead(b, a), 0)
	})
	if len(f.Ranked) > 0 {
		f.Plan = f.Ranked[0]
	}
	return f
}

// costOfGoal is 0 if there is no goal, and infinite if the plan misses it.
func costOfGoal(plan *netsway.Plan) float64 {
	switch _, ok := plan.Limit.Goal(); {
	case !ok:
		return 0
	case !plan.MeetsGoal():
		return math.Inf(1)
	}
	return plan.Cost()
}

// Course says how a simulation ended. The run without the plan may be nil.
func Course(course, without *netsway.Trajectory, style message.Style) []Sentence {
	const digits = 4
	var s sentences
	equilibrium := "The mean opinion at equilibrium is " + wording.Opinion(course.EquilibriumMean, digits)
	if without != nil {
		equilibrium += "; without the plan it is " + wording.Opinion(without.EquilibriumMean, digits)
	}
	horizon := course.Problem.Horizon
	if horizon == 0 || course.Ending != netsway.OutOfSteps {
		s.add(OnOutcome, message.Text(course.Verdict(), style))
	}
	if horizon > 0 || without != nil && course.Ending == netsway.OutOfSteps {
		last := func(t *netsway.Trajectory) string { return wording.Opinion(t.Frames[len(t.Frames)-1].Mean, digits) }
		text := fmt.Sprintf("The mean opinion at step %s is %s", wording.Int(cmp.Or(horizon, course.Steps)), last(course))
		if without != nil {
			text += "; without the plan it is " + last(without)
		}
		if course.Ending != netsway.Oscillating && (without == nil || without.Ending != netsway.Oscillating) {
			s.add(OnOutcome, text+".")
		}
	}
	s.add(OnOutcome, equilibrium+".")
	return s
}
