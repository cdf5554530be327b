package netsway

import (
	"cmp"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Strengths and prices outside this range would overflow or vanish in products.
const smallest, largest = 1e-100, 1e100

// The most links to one person, and the most steps. Beyond these a request is a slip.
const mostLinksEach, longestHorizon = 1000, 1_000_000

// check reports the first thing that is wrong with a problem.
func (p *Problem) check() error {
	if err := p.checkFields(); err != nil {
		return err
	}
	opposed := len(p.Opponent) > 0 || p.Side == OpponentSide && len(p.Ours) > 0 || p.Reply > 0 ||
		slices.ContainsFunc(p.OpponentChance, func(chance float64) bool { return chance > 0 })
	if opposed || p.Horizon > 0 || p.LeverInUse().kind().Gains != lever.Diminishing || p.network().AnyStubborn() {
		return nil
	}
	return message.New("no-opponent", "there is no opponent, so a single link would win over everyone it reaches").
		Try("name the opponent's nodes with {opponent}, try {opponent-top=3}, or give people a {stubbornness}")
}

// checkFields is check for work that needs no opponent.
func (p *Problem) checkFields() error {
	if p == nil || p.Graph == nil || p.Graph.Nodes() == 0 {
		return message.New("no-network", "the problem has no network").Try("read or build a graph with at least one node")
	}
	if p.Arcs != Follows && p.Arcs != Influences {
		return message.New("bad-arcs", "Arcs is %d", p.Arcs).Try("use Follows or Influences")
	}
	if p.Side != OurSide && p.Side != OpponentSide {
		return message.New("bad-side", "Side is %d", p.Side).Try("use OurSide or OpponentSide")
	}
	if err := cmp.Or(p.checkNodes(slices.Concat(p.Opponent, p.Ours, p.Agreed, p.Nonrespondents, p.Unlisted, p.Unpriced)), p.checkPairs(slices.Concat(p.Candidates, p.AgreedPairs, p.ExcludedPairs))); err != nil {
		return err
	}
	for _, weight := range []float64{p.LinkWeight, p.OpponentWeight} {
		if !isAmount(weight) {
			return message.New("bad-link-weight", "a link cannot weigh %v", weight).
				Try("give a positive number from 1e-100 to 1e100; for an infinite one pass {lever=recruit}")
		}
	}
	return cmp.Or(p.checkColumns(), p.checkLever(), p.checkObjective(), p.checkCircumstances())
}

func isAmount(x float64) bool { return x == 0 || x >= smallest && x <= largest }

func (p *Problem) checkLever() error {
	kind := p.LeverInUse().kind()
	if kind == nil {
		return message.New("unknown-lever", "unknown lever %q", p.Lever).Try("use %s", wording.List(Levers(), "or"))
	}
	for _, part := range []struct {
		option string
		given  bool
	}{
		{"message", p.Message != nil},
		{"strength", p.Strength != 0},
		{"links-each", p.LinksEach > 1},
		{"candidates", p.Candidates != nil || p.FriendsOfFriends},
		{"agreed", len(p.Agreed) > 0},
		{"agreed-pair", len(p.AgreedPairs) > 0},
		{"exclude-pair", len(p.ExcludedPairs) > 0},
	} {
		if part.given && !kind.Takes(part.option) {
			return message.New("not-for-lever", "%s does not go with {lever=%s}", message.Option(part.option), kind.Name).
				Try("leave it out, or choose another {lever}")
		}
	}
	switch {
	case p.Message != nil && !(math.Abs(*p.Message) <= 1):
		return message.New("bad-message", "the message is %v", *p.Message).Try("give an opinion from -1 to 1")
	case !isAmount(p.Strength):
		return message.New("bad-strength", "the strength is %v", p.Strength).Try("give a positive number from 1e-100 to 1e100")
	case p.LinksEach < 0 || p.LinksEach > mostLinksEach:
		return message.New("bad-links-each", "a person cannot have up to %d links", p.LinksEach).Try("give a number from 1 to %d, or raise {link-weight}", mostLinksEach)
	}
	return nil
}

func (p *Problem) checkObjective() error {
	switch {
	case p.Objective.kind() == nil:
		return message.New("unknown-objective", "unknown objective %q", p.Objective).Try("use %s", wording.List(Objectives(), "or"))
	case !(math.Abs(p.Threshold) <= 1):
		return message.New("bad-threshold", "the threshold is %v", p.Threshold).Try("give an opinion from -1 to 1")
	}
	return p.Objective.kind().Check(p.GroupBy != "", p.Threshold != 0)
}

// checkCircumstances covers the horizon, the quotas and the opponent.
func (p *Problem) checkCircumstances() error {
	for _, quota := range slices.Concat(p.AtLeast, p.AtMost) {
		if quota.Count < 0 {
			return message.New("bad-quota", "the quota for %s=%s is %d", quota.Attribute, quota.Value, quota.Count).Try("give a number that is 0 or more")
		}
	}
	for v, a := range p.Susceptibility {
		if a < 1 && p.Stubbornness != nil && p.Stubbornness[v] > 0 {
			return message.New("stubborn-twice", "node %q has both a {susceptibility} and a {stubbornness}, which say the same thing", p.Graph.ID(v)).
				Try("give one of them; to scale ties as susceptibility does, pass {normalize}")
		}
	}
	rumoured := slices.ContainsFunc(p.OpponentChance, func(chance float64) bool { return chance > 0 && chance < 1 })
	switch {
	case rumoured && p.Side == OpponentSide && p.Lever.kind().Links && (p.LinksEach > 1 || p.Message != nil):
		return message.New("own-chance", "on {side=-1} the opponent column's chances are the planning side's own links, which a new link only makes sure of, "+
			"so they do not go with {links-each} or {message}").Try("leave those out, or give the opponent's people as yes or no")
	case p.Horizon < 0 || p.Horizon > longestHorizon:
		return message.New("bad-horizon", "the horizon is %d", p.Horizon).Try("give from 1 to a million steps, or none for settled opinions")
	case p.Reply < 0:
		return message.New("bad-reply", "the reply has %d links", p.Reply).Try("give a number that is 0 or more")
	case p.Reply > 0 && rumoured:
		return message.New("reply-and-chance", "{reply} does not go with an opponent column of chances, as a reply goes to people whom the opponent is known not to have").
			Try("leave out {reply}, or give the opponent's people as yes or no")
	}
	return nil
}

func (p *Problem) checkNodes(nodes []int) error {
	for _, v := range nodes {
		if v < 0 || v >= p.Graph.Nodes() {
			return message.New("bad-node", "node number %d is not from 0 to %d", v, p.Graph.Nodes()-1).Try("turn ids into node numbers with Graph.Find")
		}
	}
	return nil
}

func (p *Problem) checkPairs(pairs []Pair) error {
	for _, pair := range pairs {
		if err := p.checkNodes([]int{pair.Node, pair.To}); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) checkColumns() error {
	const amounts, chances = "0, or a positive number from 1e-100 to 1e100", "a number from 0 to 1"
	chance := func(x float64) bool { return x == 0 || x >= smallest && x <= 1 }
	for _, column := range []struct {
		name, want string
		values     []float64
		valid      func(float64) bool
	}{
		{"value", amounts, p.Value, isAmount},
		{"cost", amounts, p.Cost, isAmount},
		{"stubbornness", amounts + ", or inf", p.Stubbornness, func(x float64) bool { return isAmount(x) || math.IsInf(x, 1) }},
		{"innate opinion", "a number from -1 to 1", p.Innate, func(x float64) bool { return math.Abs(x) <= 1 }},
		{"susceptibility", chances, p.Susceptibility, chance},
		{"chance of accepting", chances, p.Accepts, chance},
		{"opponent's chance", chances, p.OpponentChance, chance},
	} {
		if err := p.checkLength(column.name, len(column.values), column.values == nil); err != nil {
			return err
		}
		for v, x := range column.values {
			if !column.valid(x) {
				return message.New("bad-entry", "the %s of node %q is %v", column.name, p.Graph.ID(v), x).Try("give %s", column.want)
			}
		}
	}
	if p.Value != nil && slices.Max(p.Value) == 0 {
		return message.New("no-value", "every node's value is 0, so there is no mean opinion").Try("give at least one node a positive value")
	}
	for _, attribute := range p.Attributes {
		if err := p.checkLength(attribute.Name, len(attribute.Values), false); err != nil {
			return err
		}
	}
	return p.checkLength("eligibility", len(p.Eligible), p.Eligible == nil)
}

func (p *Problem) checkLength(name string, length int, absent bool) error {
	if absent || length == p.Graph.Nodes() {
		return nil
	}
	return message.New("bad-length", "%s has %d entries for %d nodes", name, length, p.Graph.Nodes()).
		Try("give an entry for every node of the graph, or none")
}
