package digest

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Fact is one line of what was assumed.
type Fact struct{ Name, Value string }

// Assumptions words the problem, for a reader who did not set it.
func (a Answer) Assumptions() []Fact {
	plan, p := a.Plan, a.Plan.Problem
	facts := []Fact{
		{"Network", describeNetwork(p)},
		{"The opponent, at −1", describeLinks(p, p.Opponent, p.OpponentWeight)},
		{"Our side, at +1", describeLinks(p, p.Ours, p.LinkWeight)},
		{"The task", describeTask(plan)},
		{"When", describeHorizon(p)},
		{"Quotas", strings.TrimPrefix(verdict.Capitalised(Quotas(p))+".", ".")},
		{"Chance of agreeing", describeRange(p.Accepts, "")},
		{"Chance of being the opponent’s", describeRange(p.OpponentChance, "")},
		{"The reply", describeReply(p)},
		{"Attention", describeAttention(p)},
		{"Susceptibility", describeRange(p.Susceptibility, "")},
		{"Stubbornness", describeRange(p.Stubbornness, "None: people keep nothing of their first opinion.")},
		{"Innate opinions", describeRange(p.Innate, "0 for everyone.")},
		{"Weight in the mean", describeRange(p.Value, "Everyone counts equally.")},
		{"Costs", describeRange(slices.DeleteFunc(findings.Costs(p), math.IsNaN), "")},
		{"Unmoved by others", StandingsOf(plan).String()},
		{"Method", describeMethod(plan)},
	}
	return slices.DeleteFunc(facts, func(f Fact) bool { return f.Value == "" })
}

// mainAssumptions names, in one sentence, the settings on which a plan depends most.
func (a Answer) mainAssumptions() string {
	p := a.Plan.Problem
	parts := []string{"opinions have time to settle", "nobody is stubborn", "ties are mutual"}
	if p.Horizon > 0 {
		parts[0] = "the outcome is taken at step " + wording.Int(p.Horizon)
	}
	level := func(name string, values []float64) string {
		if slices.Min(values) < slices.Max(values) {
			return "each person has the " + name + " given for them"
		}
		return "everyone has a " + name + " of " + figure(values[0])
	}
	if p.Susceptibility != nil {
		parts[1] = level("susceptibility", p.Susceptibility)
	} else if p.Stubbornness != nil && slices.Max(p.Stubbornness) > 0 {
		parts[1] = level("stubbornness", p.Stubbornness)
	}
	if !p.Graph.Symmetric() {
		parts[2] = "ties can run one way"
	}
	if describeAttention(p) != "" {
		parts = append(parts, "each person shares out their attention among their ties")
	}
	return "The model assumes that " + wording.List(append([]string{"people average the opinions they hear"}, parts...), "and") + "."
}

func describeNetwork(p *netsway.Problem) string {
	g := p.Graph
	text := wording.Count(g.Nodes(), "person", "people") + " and " + wording.Count(g.Ties(), "tie", "ties")
	if inferred := g.InferredTies(); inferred > 0 {
		text += ", with " + wording.Int(inferred) + " more inferred for those who did not answer"
	}
	if _, pieces := g.Components(); pieces > 1 {
		text += ", in " + wording.Int(pieces) + " components"
	}
	switch {
	case !g.Directed():
		text += ". Ties are mutual"
	case p.Arcs == netsway.Influences:
		text += ". An arc from a to b means that b listens to a"
	default:
		text += ". An arc from a to b means that a listens to b"
	}
	if g.Weighted() {
		return text + ", and each counts by its weight."
	}
	return text + ", and all count equally."
}

func describeLinks(p *netsway.Problem, nodes []int, weight float64) string {
	if len(nodes) == 0 {
		return "Has no link to begin with."
	}
	linked := verdict.Names(p, slices.Compact(slices.Sorted(slices.Values(nodes))))
	slices.Sort(linked) // which under pseudonyms hides the order of the real names
	return fmt.Sprintf("Is already linked, with weight %s, to %s: %s.",
		wording.Amount(cmp.Or(weight, 1)), wording.Count(len(linked), "person", "people"), verdict.Some(linked, 20))
}

func describeTask(plan *netsway.Plan) string {
	p, c, text := plan.Problem, verdict.ContrastOf(plan), "Raise"
	if c.Direction < 0 {
		text = "Lower"
	}
	if p.Side == netsway.OpponentSide {
		text = "For the opponent, " + strings.ToLower(text)
	}
	text += " the " + c.Aim
	if k, ok := plan.Limit.Links(); ok && k == 0 {
		return "Find the outcome with no plan."
	} else if ok {
		text += " with " + c.Steps(k) + "."
	} else if budget, ok := plan.Limit.Budget(); ok {
		text += " within a budget of " + wording.Amount(budget) + "."
	} else if goal, ok := plan.Limit.Goal(); ok {
		text += " to " + wording.Typeset(wording.Amount(goal)) + " cheaply."
	}
	text += describeMove(p, c.Lever)
	if p.GroupBy != "" {
		text += " The groups are those of " + p.GroupBy + "."
	}
	if barred := countOf(p.Eligible, false); barred > 0 {
		text += " " + wording.Count(barred, "person is", "people are") + " not eligible."
	}
	if len(p.Agreed) > 0 {
		text += " " + wording.Count(len(p.Agreed), "person has", "people have") + " already agreed."
	}
	if len(p.AgreedPairs) > 0 {
		text += " " + wording.Count(len(p.AgreedPairs), "pair has", "pairs have") + " already agreed."
	}
	if len(p.ExcludedPairs) > 0 {
		text += " " + wording.Count(len(p.ExcludedPairs), "pair is", "pairs are") + " ruled out."
	}
	return text
}

func describeMove(p *netsway.Problem, kind *lever.Kind) string {
	if kind.Assumed == nil {
		return ""
	}
	weight, opinion := p.LinkWeight, verdict.Side(p)
	if opinion < 0 {
		weight = p.OpponentWeight
	}
	return " " + kind.Assumed(lever.Sizes{
		LinkWeight: wording.Amount(cmp.Or(weight, 1)), Strength: wording.Amount(cmp.Or(p.Strength, 1)),
		Message: wording.Typeset(fmt.Sprintf("%+g", *cmp.Or(p.Message, &opinion))),
	})
}

func describeHorizon(p *netsway.Problem) string {
	if p.Horizon == 0 {
		return "Every figure is taken once opinions have settled."
	}
	return "Every figure is taken after " + wording.Count(p.Horizon, "step", "steps") + " of averaging, from the innate opinions."
}

// Quotas words a problem's, and the groups in which its limit holds. It is "" if there are none.
func Quotas(p *netsway.Problem) string {
	var parts []string
	add := func(way string, quotas []netsway.Quota) {
		for _, q := range quotas {
			parts = append(parts, fmt.Sprintf("%s %s whose %s is %s", way, wording.Int(q.Count), q.Attribute, q.Value))
		}
	}
	add("at least", p.AtLeast)
	add("at most", p.AtMost)
	switch {
	case p.Per == "":
		return strings.Join(parts, "; ")
	case parts == nil:
		return "the limit holds in each " + p.Per
	}
	return "the limit holds in each " + p.Per + ", and so does: " + strings.Join(parts, "; ")
}

func describeReply(p *netsway.Problem) string {
	if p.Reply == 0 {
		return ""
	}
	return "Having seen the plan, the other side adds " + wording.Count(p.Reply, "link", "links") + " where that hurts most."
}

func describeAttention(p *netsway.Problem) string {
	if !p.Normalize && p.Susceptibility == nil {
		return ""
	}
	return "Each person’s ties are scaled to add up to 1."
}

func figure(x float64) string {
	if math.IsInf(x, 1) {
		return "∞"
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 6, 64), 64)
	return wording.Typeset(wording.Amount(short))
}

func describeRange(values []float64, otherwise string) string {
	if len(values) == 0 {
		return otherwise
	}
	low, high := slices.Min(values), slices.Max(values)
	if low == high {
		return figure(low) + " for everyone."
	}
	return "From " + figure(low) + " to " + figure(high) + ", person by person."
}

// Standings counts those whom the rest of the network cannot move.
type Standings struct {
	Immovable      int `json:"never_move"`
	ListenToNobody int `json:"listen_to_nobody"`
	InClosedGroups int `json:"in_closed_groups"`
}

// StandingsOf counts a plan's.
func StandingsOf(plan *netsway.Plan) Standings {
	return Standings{countOf(plan.Standing, netsway.Immovable), countOf(plan.Standing, netsway.ListensToNobody), countOf(plan.Standing, netsway.InClosedGroup)}
}

func (s Standings) String() string {
	var parts []string
	add := func(n int, one, many string) {
		if n > 0 {
			parts = append(parts, wording.Count(n, one, many))
		}
	}
	add(s.ListenToNobody, "person listens to nobody", "people listen to nobody")
	add(s.InClosedGroups, "person is in a closed group", "people are in closed groups, which hear nobody outside")
	add(s.Immovable, "person never moves", "people never move")
	return strings.Join(parts, "; ")
}

func describeMethod(plan *netsway.Plan) string {
	switch plan.Method {
	case "given":
		return "The targets were given, not chosen by netsway."
	case "best":
		return "Several quick plans, each improved by swapping targets, and the best of them kept."
	case "exact":
		return "Branch and bound: a search of all the plans that a bound cannot rule out."
	case "greedy":
		return "Greedy: each target is the one that gains most, given those before it."
	}
	return plan.Method
}

func countOf[T comparable](values []T, wanted T) int {
	return list.Count(values, func(value T) bool { return value == wanted })
}
