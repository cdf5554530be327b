package lever

import (
	"iter"

	"github.com/netsway/netsway/internal/eval/outcome"
)

// Cut removes a tie, or on a directed network one arc.
var Cut = Register(&Kind{
	Name: "cut", Rank: 7,
	Words: Words{
		One: "cut", Many: "cuts", Doing: "cutting", Imperative: "Separate", Following: "Cutting",
		Axis: "Ties cut", Mark: "Cut tie",
		Choice:  "Cut some ties",
		Meaning: "A cut has two people stop listening to each other or, where ties run one way, the first to the second.",
	},
	Rules: []Rule{FurthestApart, withinCamps},
	Pairs: true, Cuts: true,
	New: func(s Setup) Lever {
		c := &cut{newPairs(s, true)}
		c.count = counted(c.Moves())
		return c
	},
})

// withinCamps breaks up those who confirm each other.
var withinCamps = Rule{
	Method: "within-camps", Label: "Pairs within the camps",
	One: "pair who share the most extreme opinion", Many: "pairs who share the most extreme opinions",
	Suits: Calming,
	Pair: func(k Known, u, v int) float64 {
		a, b := k.Opinion[u]-k.Average, k.Opinion[v]-k.Average
		return max(min(a, b), min(-a, -b))
	},
}

type cut struct{ pairs }

func (c *cut) Moves() iter.Seq[int] {
	if c.listed != nil || c.barred != nil || c.FriendsOfFriends {
		return c.among(c.Model.W.Row)
	}
	return func(yield func(int) bool) {
		for u := range c.nodes {
			for _, v := range c.Model.W.Row(u) {
				if (c.Directed || u < int(v)) && c.eligible(u) && c.eligible(int(v)) && !yield(u*c.nodes+int(v)) {
					return
				}
			}
		}
	}
}

func (c *cut) Shortlist(Gradient) iter.Seq[int] { return c.Moves() }

func (c *cut) Change(move int) outcome.Change {
	u, v := c.Ends(move)
	change := outcome.Change{Kind: outcome.Tie, Node: u, To: v, Weight: -1}
	if c.Model.W.Weight != nil {
		change.Weight = -c.Model.W.Entry(u, v)
	}
	if !c.Directed {
		change.Back = change.Weight
	}
	return change
}

// Scorer takes the slope, times 1/(1 − W R_uv). For that it takes the rest of the network to
// join u and v only through all else that each hears, in series.
func (c *cut) Scorer(s Gradient) func(int) float64 {
	if s.Opinions != nil {
		return c.stepwise(s, c.Change)
	}
	weight, path, heard := s.Objective.Weight, s.Path, s.Heard
	return func(move int) float64 {
		change := c.Change(move)
		u, v := change.Node, change.To
		slope := c.strain(&s, &change, s.X[u]-s.X[v])
		if s.Unanchored(u) || s.Unanchored(v) {
			return slope
		}
		slope += (change.Weight*weight[u] - change.Back*weight[v]) * (path[v] - path[u])
		widening := 1 - change.Weight/rest(heard[u], -change.Weight)
		if change.Back != 0 {
			widening -= change.Back / rest(heard[v], -change.Back)
		}
		return slope * widening
	}
}
