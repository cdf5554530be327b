package lever

import (
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/tuning"
)

// Tie adds a tie of the strength between two people who have none, or on a directed network one arc.
var Tie = Register(&Kind{
	Name: "tie", Rank: 6,
	Words: Words{
		One: "new tie", Many: "new ties", Doing: "adding", Imperative: "Introduce", Following: "Tying",
		Axis: "Ties added", Mark: "New tie",
		Choice:  "Introduce people to each other",
		Meaning: "A new tie has two people listen to each other or, where ties run one way, the first to the second.",
		Assumed: func(s Sizes) string { return "Each new tie has weight " + s.Strength + "." },
	},
	Rules:    []Rule{betweenCamps, FurthestApart},
	Strength: true, Pairs: true,
	New: func(s Setup) Lever {
		t := &tie{newPairs(s, false)}
		t.count = t.estimate()
		return t
	},
})

// betweenCamps is [FurthestApart] with nobody in a second pair while others have none.
var betweenCamps = Rule{
	Method: "between-camps", Label: "Pairs between the camps",
	One: "pair furthest apart in opinion", Many: "separate pairs between the two camps",
	Pair: FurthestApart.Pair, Spread: true,
}

type tie struct{ pairs }

// estimate counts the moves. Where friends of friends are too many, it counts the paths to them.
func (t *tie) estimate() int {
	if t.listed != nil {
		return len(t.listed)
	}
	eligible, tied, paths := 0, 0, 0
	for u := range t.nodes {
		if !t.eligible(u) {
			continue
		}
		eligible++
		for _, v := range t.Model.W.Row(u) {
			paths += len(t.Model.W.Row(int(v)))
			if t.eligible(int(v)) {
				tied++
			}
		}
	}
	count := eligible*(eligible-1) - tied
	if t.FriendsOfFriends && paths <= 4*tuning.CountedPairs || (t.FriendsOfFriends || t.barred != nil) && count <= tuning.CountedPairs {
		return counted(t.Moves())
	} else if t.FriendsOfFriends {
		count = min(count, paths)
	}
	if t.Directed {
		return count
	}
	return count / 2
}

func (t *tie) Moves() iter.Seq[int] {
	if t.FriendsOfFriends {
		return t.among(t.friendsOfFriends)
	}
	var everyone []int32
	return t.among(func(u int) []int32 {
		for v := len(everyone); v < t.nodes; v++ {
			everyone = append(everyone, int32(v))
		}
		if t.Directed {
			return everyone
		}
		return everyone[u+1:]
	})
}

func (t *tie) friendsOfFriends(u int) (found []int32) {
	for _, friend := range t.Model.W.Row(u) {
		found = append(found, t.Model.W.Row(int(friend))...)
	}
	slices.Sort(found)
	return slices.Compact(found)
}

// Shortlist pairs up the people at the extremes, if there are too many pairs.
func (t *tie) Shortlist(s Gradient) iter.Seq[int] {
	if t.listed != nil || t.count <= tuning.CountedPairs/8 {
		return t.Moves()
	}
	people := t.extremes(s)
	if s.Opinions != nil {
		people = t.withPartners(s, people)
	}
	var moves []int
	for _, u := range people {
		partners := people
		if t.FriendsOfFriends {
			partners = t.friendsOfFriends(int(u))
		}
		for _, v := range partners {
			if move := t.number(int(u), int(v)); t.Free(move) {
				moves = append(moves, move)
			}
		}
	}
	slices.Sort(moves)
	return slices.Values(slices.Compact(moves))
}

func (t *tie) Change(move int) outcome.Change {
	u, v := t.Ends(move)
	change := outcome.Change{Kind: outcome.Tie, Node: u, To: v, Weight: t.Strength * t.Model.ScaleAt(u)}
	if !t.Directed {
		change.Back = t.Strength * t.Model.ScaleAt(v)
	}
	return change
}

// Scorer takes the slope over 1 + ω R_uv, with R_uv ≥ 1/M_uu + 1/M_vv.
func (t *tie) Scorer(s Gradient) func(int) float64 {
	if s.Opinions != nil {
		return t.stepwise(s, t.Change)
	}
	return func(move int) float64 {
		c := t.Change(move)
		u, v := c.Node, c.To
		slope := (c.Weight*s.Objective.Weight[u]-c.Back*s.Objective.Weight[v])*(s.Path[v]-s.Path[u]) + t.strain(&s, &c, s.X[u]-s.X[v])
		return slope / (1 + c.Weight*yielding(s, u) + c.Back*yielding(s, v))
	}
}

// yielding is how far one unit of pull moves v while everyone else stays put.
func yielding(s Gradient, v int) float64 {
	if s.Unanchored(v) {
		return s.Return[v]
	}
	return 1 / s.Heard[v]
}
