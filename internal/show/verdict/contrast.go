package verdict

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
)

// Contrast says what an answer compares with what, and in which unit. Every sentence, table,
// picture and export takes that from here, so that no two of them can disagree.
type Contrast struct {
	Lever     *lever.Kind
	Objective *objective.Kind

	Aim       string    // what is measured, as in "expected share above 0.5"
	When      string    // as in " at step 5 after the worst reply of 2 links", or ""
	Direction float64   // +1 if higher is better, else −1
	Levels    []float64 // the objective with none of the plan's moves, with the first, and so on
	Digits    int       // the decimals that show what the plan changes in it

	// Without and With are the two states of opinion that are set side by side. Against a reply both
	// follow the attack; where there is no plan they are the community before and after it.
	Without, With State
	OpinionDigits int
	Refusals      bool   // targets may refuse, so the objective is an expectation, while With has them all accept
	Remark        string // how to read them, if that needs saying
	Gone          []int  // those whom the plan removes, who count in neither state
}

// State is everyone's opinion in one of the two cases of a [Contrast].
type State struct {
	Name     string // as in "with plan"
	Opinions []float64
	Mean     float64
	Reply    []int // to whom the other side has then linked
	// Of picks this state's figures out of an outcome.
	Of func(netsway.Outcome) netsway.Opinions
}

// ContrastOf returns the contrast of a plan.
func ContrastOf(plan *netsway.Plan) Contrast {
	p, score := plan.Problem, plan.Objective
	c := Contrast{
		Lever: lever.Named(p.Lever), Objective: objective.Named(score.Name), Aim: Aim(plan), Direction: direction(plan),
		Refusals: mayRefuse(p), Levels: []float64{score.Before}, Digits: wording.Decimals(score.Value - score.Before),
	}
	for i, target := range plan.Targets {
		c.Levels = append(c.Levels, c.Levels[i]+target.ObjectiveGain)
	}
	c.Levels[len(plan.Targets)] = score.Value // free of the sum's rounding
	if p.Horizon > 0 {
		c.When = " at step " + wording.Int(p.Horizon)
	}
	if plan.Reply != nil {
		c.When += " after the worst " + attack(plan)
	}
	if c.Lever.Removes && len(plan.Targets) > 0 {
		c.Gone = plan.Nodes()
		c.Remark = "Both rows are of the same people, those who remain. The " + c.Aim + " with no plan, further up, is that of everyone."
	}
	c.Without, c.With = statesOf(plan)
	if len(plan.Targets) > 0 && !maps.Equal(list.Set(c.Without.Reply), list.Set(c.With.Reply)) {
		c.Remark = strings.TrimSpace(c.Remark + " The plan turns the worst attack on other people, so some may be worse off with it.")
	}
	c.OpinionDigits = wording.Decimals(c.With.Mean - c.Without.Mean)
	return c
}

func statesOf(plan *netsway.Plan) (without, with State) {
	without = State{Name: "no plan", Mean: plan.MeanBefore, Of: func(o netsway.Outcome) netsway.Opinions { return o.Without }}
	with = State{Name: "with plan", Mean: plan.Mean, Of: func(o netsway.Outcome) netsway.Opinions { return o.With }}
	without.Opinions, with.Opinions = plan.Compared()
	if mayRefuse(plan.Problem) {
		with.Name = "if all accept"
	}
	switch reply := plan.Reply; {
	case reply == nil:
	case len(plan.Targets) == 0:
		without.Name, without.Opinions, without.Of = "no attack", plan.Before, func(o netsway.Outcome) netsway.Opinions { return o.Before }
		with.Name, with.Mean, with.Reply = "attacked", reply.Mean, reply.Targets
	default:
		without.Name, without.Mean, without.Reply = "attacked, no plan", reply.MeanBefore, reply.TargetsBefore
		with.Name, with.Mean, with.Reply = "attacked, "+with.Name, reply.Mean, reply.Targets
	}
	return without, with
}

// Changes reports whether there are two states to show.
func (c Contrast) Changes() bool { return len(c.Levels) > 1 || len(c.With.Reply) > 0 }

// States returns the one or two states.
func (c Contrast) States() []State {
	if !c.Changes() {
		return []State{c.Without}
	}
	return []State{c.Without, c.With}
}

// Counted is how many people the two states of an outcome are of.
func (c Contrast) Counted(o netsway.Outcome) int {
	x := c.With.Of(o)
	return x.Negative + x.Neutral + x.Positive
}

// Measure names the objective in full.
func (c Contrast) Measure() string { return c.Aim + c.When }

// Finer returns the contrast with enough decimals to show a difference of this size too.
func (c Contrast) Finer(size float64) Contrast {
	c.Digits = max(c.Digits, wording.Decimals(size))
	return c
}

// Level words a value of the objective: an opinion with its sign, a share as a percentage, and
// anything else as it is.
func (c Contrast) Level(x float64) string {
	switch c.Objective.Unit {
	case objective.Opinion:
		return wording.Opinion(x, c.Digits)
	case objective.Fraction:
		return c.Distance(x) + "%"
	}
	return c.Distance(x)
}

// Distance words the size of a difference in the objective. That of a share is in points.
func (c Contrast) Distance(x float64) string {
	x, digits := math.Abs(x), c.Digits
	if c.Objective.Unit == objective.Fraction {
		x, digits = 100*wording.Rounded(x, digits), digits-2
	}
	return strconv.FormatFloat(x, 'f', digits, 64)
}

// Gain words a change in the objective, with a plus if it is for the better.
func (c Contrast) Gain(change float64) string {
	sign := strings.TrimRight(wording.Opinion(c.Direction*change, c.Digits), "0123456789.")
	return sign + c.Distance(change)
}

// Margin is [Contrast.Distance] as it stands in a sentence.
func (c Contrast) Margin(x float64) string {
	if c.Objective.Unit == objective.Fraction {
		return c.Distance(x) + " points"
	}
	return c.Distance(x)
}

// Apart is the difference of two values as they are shown, so that a reader who subtracts them gets the same.
func (c Contrast) Apart(x, y float64) float64 {
	return wording.Rounded(x, c.Digits) - wording.Rounded(y, c.Digits)
}

// Steps counts what a plan is made of, as in "3 links" or "1 new tie".
func (c Contrast) Steps(n int) string { return wording.Count(n, c.Lever.One, c.Lever.Many) }

// Aim names the objective, as in "mean opinion" or "expected share above 0.5".
func Aim(plan *netsway.Plan) string {
	p, kind := plan.Problem, objective.Named(plan.Objective.Name)
	aim := kind.Phrase
	if kind.Beyond != nil {
		aim = kind.Beyond(beyond(Side(p)) + " " + wording.Amount(p.Threshold))
	}
	if plan.Objective.Range != nil {
		return "expected " + aim
	}
	return aim
}

// JustMean reports whether the objective is the plan's mean opinion, with no refusal or reply to allow for.
func JustMean(plan *netsway.Plan) bool {
	return objective.Named(plan.Objective.Name).IsMean && plan.Reply == nil && !mayRefuse(plan.Problem)
}

// MeanBounds returns the bound where it is one on the mean opinion: upper for our side, lower for the other.
func MeanBounds(plan *netsway.Plan) (upper, lower *float64) {
	switch {
	case !JustMean(plan):
		return nil, nil
	case plan.Problem.Side == netsway.OpponentSide:
		return nil, plan.Objective.Bound
	}
	return plan.Objective.Bound, nil
}

// Marked puts a sign before a figure that is only an estimate.
func Marked(figure string, estimated bool) string {
	if estimated {
		return "≈ " + figure
	}
	return figure
}

// Lead is how much better a plan does than another.
func Lead(plan, other *netsway.Plan) float64 {
	return direction(plan) * (plan.Objective.Value - other.Objective.Value)
}

func direction(plan *netsway.Plan) float64 { return plan.Objective.Name.Direction(plan.Problem.Side) }

// Side is the opinion of the planning side: +1 or −1.
func Side(p *netsway.Problem) float64 {
	if p.Side == netsway.OpponentSide {
		return -1
	}
	return 1
}

func beyond(direction float64) string {
	if direction < 0 {
		return "below"
	}
	return "above"
}

func mayRefuse(p *netsway.Problem) bool {
	return slices.ContainsFunc(p.Accepts, func(chance float64) bool { return chance < 1 })
}

// attack names the other side's links, which are no reply where there is no plan.
func attack(plan *netsway.Plan) string {
	return attackNoun(plan) + " of " + wording.Count(plan.Problem.Reply, "link", "links")
}

func attackNoun(plan *netsway.Plan) string {
	if len(plan.Targets) == 0 {
		return "attack"
	}
	return "reply"
}
