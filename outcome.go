package netsway

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg/direct/dense"
	"github.com/netsway/netsway/internal/problem/objective"
)

// DefaultNeutral is the usual neutral band: opinions from −0.1 to 0.1 lean neither way.
const DefaultNeutral = 0.1

// Outcome describes the opinions of everyone, or of one group, before and after a plan.
type Outcome struct {
	Group         string // the members' entry in the attribute; "" for everyone, or for a blank
	Nodes         int
	Targets       int // how many of the nodes the plan targets
	Before, After Opinions

	// BeforeReply and AfterReply are those once the other side has made its worst reply: to no plan, and to
	// the plan. They are nil unless it replies.
	BeforeReply, AfterReply *Opinions

	// Without and With are what to compare, to see what the plan does: the same people, who are those that
	// it does not remove, after any reply.
	Without, With Opinions
}

// Opinions sums up a set of opinions. Mean and Spread weigh people by [Problem.Value],
// or equally in a group of no value. The counts are of people. After a plan that removes some, all is
// of those who remain; a group with nobody left keeps the opinions that they left with, and counts nobody.
type Opinions struct {
	Mean   float64 `json:"mean"`
	Spread float64 `json:"spread"` // the standard deviation, √(Σ cᵢ(xᵢ − Mean)² / Σ cᵢ)
	Min    float64 `json:"min"`
	Max    float64 `json:"max"`

	// Below, within and above the neutral band.
	Negative int `json:"negative"`
	Neutral  int `json:"neutral"`
	Positive int `json:"positive"`

	// Polarization is the number of people times Spread². Disagreement is ½ Σᵢⱼ Wᵢⱼ (xᵢ − xⱼ)², so that
	// a mutual tie counts once; for a group, i runs over its members.
	Polarization float64 `json:"polarization"`
	Disagreement float64 `json:"disagreement"`
}

// Outcome returns the spread of opinions and how many people lean each way. An opinion
// from −neutral to neutral leans neither way; see [DefaultNeutral]. It costs no solve.
func (p *Plan) Outcome(neutral float64) Outcome {
	o := p.outcomes(false, neutral)(nil)
	o.Nodes, o.Targets = len(p.After), len(p.Targets)
	if d := p.divisions; d[1] != nil {
		o.Before.Polarization, o.Before.Disagreement = d[0].Polarization, d[0].Disagreement
		o.After.Polarization, o.After.Disagreement = d[1].Polarization, d[1].Disagreement
		if o.With = o.After; !p.Problem.Lever.kind().Removes {
			o.Without = o.Before
		}
	}
	return o
}

// Compared returns each node's opinion without the plan and with it, after any reply. They are
// those that [Outcome.Without] and [Outcome.With] sum up. Someone whom the plan removes has the same in both.
func (p *Plan) Compared() (without, with []float64) {
	if p.Reply != nil {
		return p.Reply.Before, p.Reply.Opinions
	}
	return p.Before, p.After
}

// moment is everyone's opinions at one time, with what it takes to sum them up.
type moment struct {
	opinions, value []float64
	strain          []float64 // each listener's part of the disagreement, if groups are wanted
	disagreement    float64
	gone            []int // rising
}

// outcomes returns a function that gives the outcome of some nodes or, unless groups are wanted, of all if they are nil.
func (p *Plan) outcomes(inGroups bool, neutral float64) func(nodes []int) Outcome {
	q := p.Problem.network()
	changes, _ := q.Changes(unnamed(p.Pairs())) // a plan made by hand may have none that fit
	of := func(x []float64, changes []outcome.Change) moment {
		m := moment{opinions: x, value: p.Problem.Value, gone: slices.Sorted(slices.Values(outcome.Removed(changes)))}
		if inGroups || len(m.gone) > 0 {
			m.strain = make([]float64, len(x))
		}
		m.disagreement = objective.View{X: x, Model: q.Model, Changes: changes}.Disagreement(m.strain)
		return m
	}
	before, after := of(p.Before, nil), of(p.After, changes)
	var beforeReply, afterReply, remaining moment
	if p.Reply != nil {
		beforeReply, afterReply = of(p.Reply.Before, nil), of(p.Reply.Opinions, changes)
	}
	if without, _ := p.Compared(); len(after.gone) > 0 {
		remaining = of(without, changes) // without the plan, but of those whom it does not remove
	}
	return func(nodes []int) Outcome {
		o := Outcome{Before: before.describe(nodes, neutral), After: after.describe(nodes, neutral)}
		o.Without, o.With = o.Before, o.After
		if p.Reply != nil {
			o.BeforeReply, o.AfterReply = new(beforeReply.describe(nodes, neutral)), new(afterReply.describe(nodes, neutral))
			o.Without, o.With = *o.BeforeReply, *o.AfterReply
		}
		if len(after.gone) > 0 {
			o.Without = remaining.describe(nodes, neutral)
		}
		return o
	}
}

// describe sums up the opinions of some nodes, or of all if they are nil.
func (m moment) describe(nodes []int, neutral float64) Opinions {
	if nodes == nil && len(m.gone) > 0 {
		nodes = list.Upto[int](len(m.opinions))
	}
	if nodes != nil {
		remaining := slices.DeleteFunc(slices.Clone(nodes), func(v int) bool {
			_, gone := slices.BinarySearch(m.gone, v)
			return gone
		})
		if len(remaining) == 0 {
			left := moment{opinions: m.opinions, value: m.value, strain: m.strain}.describe(nodes, neutral)
			return Opinions{Mean: left.Mean, Spread: left.Spread, Min: left.Min, Max: left.Max}
		}

		m = moment{opinions: list.Gather(m.opinions, remaining), value: list.Gather(m.value, remaining), disagreement: max(0, dense.Sum(list.Gather(m.strain, remaining)))}
	}
	if len(m.opinions) == 0 {
		return Opinions{}
	}
	o := describe(m.opinions, m.value, neutral)
	o.Polarization, o.Disagreement = float64(len(m.opinions))*o.Spread*o.Spread, m.disagreement
	return o
}

// OutcomeBy is [Plan.Outcome] for each group of nodes that share an entry in the named
// attribute. Groups come in order: numbers by value, then text, then the blank.
func (p *Plan) OutcomeBy(attribute string, neutral float64) ([]Outcome, error) {
	column, err := p.Problem.Attribute(attribute)
	if err != nil {
		return nil, err
	}
	groups, members := column.groups()
	targets := map[string]int{}
	for _, target := range p.Targets {
		targets[column.Values[target.Node]]++
		if target.ToID != "" && column.Values[target.To] != column.Values[target.Node] {
			targets[column.Values[target.To]]++
		}
	}
	outcomes := make([]Outcome, 0, len(members))
	outcomeOf := p.outcomes(true, neutral)
	for _, group := range groups {
		o := outcomeOf(members[group])
		o.Group, o.Nodes, o.Targets = group, len(members[group]), targets[group]
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

// Attribute returns the attribute with the given name, in any case if none matches exactly.
func (p *Problem) Attribute(name string) (Attribute, error) {
	names := make([]string, len(p.Attributes))
	for i, attribute := range p.Attributes {
		names[i] = attribute.Name
	}
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(other string) bool { return strings.EqualFold(name, other) })
	}
	if i >= 0 {
		return p.Attributes[i], nil
	}
	unknown := message.New("unknown-attribute", "the nodes have no attribute %q", name)
	if len(names) > 0 {
		return Attribute{}, unknown.Try("the columns to group by are: %s", strings.Join(names, ", "))
	}
	return Attribute{}, unknown.Try("add such a column to the node table, and pass that with {nodes}")
}

// groups returns the attribute's entries in order, and the nodes that have each.
func (a Attribute) groups() (names []string, members map[string][]int) {
	members = map[string][]int{}
	for v, name := range a.Values {
		members[name] = append(members[name], v)
	}
	return slices.SortedFunc(maps.Keys(members), compareGroups), members
}

func compareGroups(a, b string) int {
	key := func(group string) (kind int, number float64) {
		if x, err := strconv.ParseFloat(group, 64); err == nil && !math.IsNaN(x) {
			return 0, x
		}
		if group != "" {
			return 1, 0
		}
		return 2, 0
	}
	kindA, numberA := key(a)
	kindB, numberB := key(b)
	return cmp.Or(kindA-kindB, cmp.Compare(numberA, numberB), strings.Compare(a, b))
}

// describe sums up opinions that are not empty. The value is nil for equal weights.
func describe(opinions, value []float64, neutral float64) Opinions {
	if !slices.ContainsFunc(value, func(weight float64) bool { return weight > 0 }) {
		value = slices.Repeat([]float64{1}, len(opinions))
	}
	mean, variance := stat.PopMeanVariance(opinions, value)
	o := Opinions{Mean: mean, Spread: math.Sqrt(max(0, variance)), Min: floats.Min(opinions), Max: floats.Max(opinions)}
	// Solver error must not decide the side of someone who sits exactly on the band's edge.
	edge := math.Abs(neutral) + 1e-8
	o.Positive = floats.Count(func(x float64) bool { return x > edge }, opinions)
	o.Negative = floats.Count(func(x float64) bool { return x < -edge }, opinions)
	o.Neutral = len(opinions) - o.Positive - o.Negative
	return o
}
