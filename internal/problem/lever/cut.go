package lever

import (
	"iter"

	"github.com/netsway/netsway/internal/base/hugepage"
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

func (c *cut) Shortlist(s Gradient) []int { return c.open(c.of(c.Moves(), c.count), s) }

func (c *cut) Change(move int) outcome.Change {
	u, v := c.Ends(move)
	weight, back := c.weights(u, v)
	return outcome.Change{Kind: outcome.Tie, Node: u, To: v, Weight: weight, Back: back}
}

// weights returns what a cut adds to the arc from u to v, and to the one back.
func (c *cut) weights(u, v int) (weight, back float64) {
	if weight = -1; c.Model.W.Weight != nil {
		weight = -c.Model.W.Entry(u, v)
	}
	if c.Directed {
		return weight, 0
	}
	return weight, weight
}

// Scorer takes the slope, times 1/(1 − W R_uv). For that it takes the rest of the network to
// join u and v only through all else that each hears, in series.
func (c *cut) Scorer(s Gradient) func(int) float64 {
	if s.Opinions != nil {
		return c.stepwise(s, c.Change)
	}
	ends := endsOf(s)
	return func(move int) float64 {
		u, v := c.Ends(move)
		weight, back := c.weights(u, v)
		a, b := &ends[u], &ends[v]
		slope := s.Tying * c.unscaled(u, v, weight, back) * (a.x - b.x) * (a.x - b.x)
		if a.heard < 0 || b.heard < 0 {
			return slope
		}
		slope += weight*a.weight*(b.said-a.path) + back*b.weight*(a.said-b.path)
		widening := 1 - weight/rest(a.heard, -weight)
		if back != 0 {
			widening -= back / rest(b.heard, -back)
		}
		return slope * widening
	}
}

// end is what the score of a lost tie needs of each of its people, side by side in memory.
type end struct {
	x, path, said, weight float64
	heard                 float64 // −1 for someone whom the weakest pull takes over
}

func endsOf(s Gradient) []end {
	ends := hugepage.Uncleared[end](len(s.X))
	for v, x := range s.X {
		if ends[v] = (end{x, s.Path[v], s.Said[v], s.Objective.Weight[v], s.Heard[v]}); s.Unanchored(v) {
			ends[v].heard = -1
		}
	}
	return ends
}
