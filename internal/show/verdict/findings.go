package verdict

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
)

// Sentence is one thing to say.
type Sentence struct {
	Topic Topic  `json:"topic"`
	Text  string `json:"text"`
}

// Topic is what a sentence is about, so that each output can give it a place.
type Topic string

// The topics.
const (
	OnOutcome     Topic = "outcome"
	OnCaveat      Topic = "caveat" // what undermines the answer
	OnUncertainty Topic = "uncertainty"
	OnReply       Topic = "reply"
	OnExposure    Topic = "exposure"
	OnUnaware     Topic = "unaware"
	OnBound       Topic = "bound"
	OnBaseline    Topic = "baseline"
	OnRemoval     Topic = "removal"
	OnSkipped     Topic = "skipped"
	OnRobustness  Topic = "robustness"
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
func Sentences(f *findings.Findings, style message.Style) []Sentence {
	var s sentences
	if f.Ranked != nil {
		s.add(OnOutcome, "The first plan is from "+f.Plan.Method+".")
	}
	c := ContrastOf(f.Plan)
	s.add(OnOutcome, Outcome(f.Plan), everyone(f.Plan, c), definition(c))
	if f.Plan.Reply != nil {
		s.add(OnOutcome, People(f))
	}
	s.add(OnBound, hedged(f, c), boundOrNone(f))
	s.add(OnCaveat, cautionSentences(Cautions(f), style)...)
	if f.Ranked == nil {
		s.add(OnBaseline, simpleRule(f), atRandom(f.Plan, c))
	}
	s.add(OnUnaware, unaware(f))
	s.add(OnUncertainty, uncertainty(f.Plan, c)...)
	s.add(OnUncertainty, estimates(f))
	s.add(OnReply, reply(f.Plan, c)...)
	s.add(OnExposure, exposure(f.Exposure, c))
	s.add(OnOutcome, worstGroup(f.Plan), plainMean(f.Plan, c))
	s.add(OnRemoval, intact(f, c), replanned(f, c))
	for _, row := range f.Skipped {
		if unfit, ok := errors.AsType[*netsway.NotApplicableError](row.Err); ok {
			s.add(OnSkipped, fmt.Sprintf("%s does not apply: %s.", row.Method, unfit.Reason))
		} else {
			s.add(OnSkipped, fmt.Sprintf("%s is left out: %s.", row.Method, message.Text(row.Err, style)))
		}
	}
	s.add(OnScenarios, acrossScenarios(f, c)...)
	if f.Robustness != nil && len(f.Robustness.Trials) > 0 {
		s.add(OnRobustness, trials(f.Plan, f.Robustness, c)...)
	}
	return s
}

func boundOrNone(f *findings.Findings) string {
	plan := f.Plan
	searched := plan.Method == netsway.Best().Name || plan.Method == netsway.Exact().Name
	switch text := Bound(plan); {
	case text != "" || plan.Objective.Bound != nil || !searched && !f.Certify:
		return text
	case len(plan.Targets) == 0 && (!searched || plan.Limit == netsway.Links(0)):
		return ""
	case hasNote(plan, "quota-broken") || hasNote(plan, "targets-not-eligible"):
		return "This plan breaks the constraints, so no bound covers it."
	case cutShort(f):
		return "No bound was found before the search was stopped, so a better plan may exist."
	case searched:
		return "This is the best plan found. No bound is known for this question, so a better plan may exist."
	}
	return "No bound is known for this question, so a better plan may exist."
}

func intact(f *findings.Findings, c Contrast) string {
	if f.Intact == nil {
		return ""
	}
	c, subject := c.Finer(100*Lead(f.Plan, f.Intact)), "it"
	if !JustMean(f.Plan) || f.Plan.Objective.Range != nil {
		subject = "the " + c.Measure()
	}
	before, after := c.Level(f.Intact.Objective.Before), c.Level(f.Intact.Objective.Value)
	if len(f.Plan.Targets) == 0 {
		return fmt.Sprintf("With %s, %s would be %s.", nobodyRemoved(c), subject, after)
	}
	return fmt.Sprintf("With %s, the same targets would take %s from %s to %s.", nobodyRemoved(c), subject, before, after)
}

func replanned(f *findings.Findings, c Contrast) string {
	if f.Replanned == nil {
		return ""
	}
	reach := c.Finer(100 * Lead(f.Plan, f.Replanned)).Level(f.Replanned.Objective.Value)
	doing := "Planning"
	if f.Plan.Hedge != nil {
		doing = "Hedging"
	}
	return fmt.Sprintf("%s afresh with %s would reach %s%s.", doing, nobodyRemoved(c), reach, outlay(f.Replanned))
}

func nobodyRemoved(c Contrast) string {
	if c.Lever.Removes {
		return "nobody removed beforehand"
	}
	return "nobody removed"
}

func lostTrials(r *netsway.Robustness) int {
	return list.Count(r.Trials, func(trial netsway.Trial) bool { return trial.Loss > 0 })
}

func trials(plan *netsway.Plan, r *netsway.Robustness, c Contrast) []string {
	low, high, lost := math.Inf(1), math.Inf(-1), lostTrials(r)
	for _, trial := range r.Trials {
		low, high = min(low, trial.Kept), max(high, trial.Kept)
	}
	reach := fmt.Sprintf("Kept as it is, the plan reaches from %s to %s in these trials.", c.Level(low), c.Level(high))
	c = c.Finer(100 * r.MeanLoss)
	_, byGoal := plan.Limit.Goal()
	switch {
	case byGoal && lost == 0:
		return []string{reach, "It meets the goal in every one."}
	case byGoal:
		return []string{reach, fmt.Sprintf("It misses the goal in %s of them, by %s at worst.", wording.Int(lost), c.Margin(r.WorstLoss))}
	case lost == 0:
		return []string{reach, "Planning afresh did better in none."}
	}
	return []string{reach, fmt.Sprintf("It loses %s on average to planning afresh, and %s at worst.", c.Margin(r.MeanLoss), c.Margin(r.WorstLoss))}
}

// Course says how a simulation ended. The run without the plan may be nil.
func Course(course, without *netsway.Trajectory, notes []*message.Message, style message.Style) []Sentence {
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
	s.add(OnCaveat, cautionSentences(gravest(notes), style)...)
	return s
}
