package lever

import (
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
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
func (t *tie) Shortlist(s Gradient) []int {
	if t.listed != nil || t.count <= tuning.CountedPairs/8 {
		return t.open(t.of(t.Moves(), t.count), s)
	}
	people := t.extremes(s)
	if s.Opinions != nil {
		people = t.withPartners(s, people)
	}
	if t.FriendsOfFriends {
		var moves []int
		for _, u := range people {
			for _, v := range t.friendsOfFriends(int(u)) {
				moves = append(moves, t.number(int(u), int(v)))
			}
		}
		slices.Sort(moves)
		return slices.DeleteFunc(slices.Compact(moves), func(move int) bool { return !t.Free(move) })
	}
	return slices.Concat(parallel.Map(len(people), 32, func(lo, hi int) []int {
		moves := make([]int, 0, (hi-lo)*len(people))
		for _, u := range people[lo:hi] {
			tied := t.Model.W.Row(int(u))
			for _, v := range people {
				for len(tied) > 0 && tied[0] < v {
					tied = tied[1:]
				}
				if move := int(u)*t.nodes + int(v); (u < v || u > v && t.Directed) && (len(tied) == 0 || tied[0] != v) && (t.barred == nil || !t.barred[move]) {
					moves = append(moves, move)
				}
			}
		}
		return moves
	})...)
}

func (t *tie) Change(move int) outcome.Change {
	u, v := t.Ends(move)
	weight, back := t.weights(u, v)
	return outcome.Change{Kind: outcome.Tie, Node: u, To: v, Weight: weight, Back: back}
}

// weights returns those of a new arc from u to v, and of the one back.
func (t *tie) weights(u, v int) (weight, back float64) {
	if t.Directed {
		return t.Strength * t.Model.ScaleAt(u), 0
	}
	return t.Strength * t.Model.ScaleAt(u), t.Strength * t.Model.ScaleAt(v)
}

// Scorer takes the slope over 1 + ω R_uv, with R_uv ≥ 1/M_uu + 1/M_vv.
func (t *tie) Scorer(s Gradient) func(int) float64 {
	if s.Opinions != nil {
		return t.stepwise(s, t.Change)
	}
	x, path, said, response := s.X, s.Path, s.Said, s.Objective.Weight
	return func(move int) float64 {
		u, v := t.Ends(move)
		weight, back := t.weights(u, v)
		slope := weight*response[u]*(said[v]-path[u]) + back*response[v]*(said[u]-path[v]) + s.Tying*t.unscaled(u, v, weight, back)*(x[u]-x[v])*(x[u]-x[v])
		return slope / (1 + weight*yielding(s.Gradients, u) + back*yielding(s.Gradients, v))
	}
}

// yielding is how far one unit of pull moves v while everyone else stays put.
func yielding(s *outcome.Gradients, v int) float64 {
	if s.Unanchored(v) {
		return s.Return[v]
	}
	return 1 / s.Heard[v]
}
