package lever

import "math"

// Rule is a way to choose targets without a model. It takes the people or pairs of highest score.
type Rule struct {
	Method    string // its name among the methods
	One, Many string // whom it picks, as in "the 3 most listened-to people"
	Label     string // a chart's name for it
	Suits     Purpose

	// One of these is its score. With neither it is one of the planner's own methods.
	Person func(k Known, v int) float64
	Pair   func(k Known, u, v int) float64
	Spread bool // nobody is in another pair while there are people who are in fewer
}

// Purpose is the objectives for which a rule makes sense.
type Purpose int

// The purposes.
const (
	AnyPurpose Purpose = iota
	Winning            // to bring opinions to the planning side
	Calming            // to bring them together
)

// Known is what someone with no model could find out, as the planning side sees it.
type Known struct {
	Setup
	Opinion []float64 // before the plan, and after any attack
	Average float64
	Purpose Purpose
	Cuts    bool
}

// Audience is the weight of v's listeners. It is never 0, so that it keeps the order of what it multiplies.
func (k Known) Audience(v int) float64 { return k.Listeners().RowSum(v) + 1e-100 }

// Astray is how far an opinion is from what the plan is for.
func (k Known) Astray(opinion float64) float64 {
	if k.Purpose == Calming {
		return math.Abs(opinion - k.Average)
	}
	return 1 - opinion
}

// The rules that several levers share.
var (
	Degree = Rule{
		Method: "degree", Label: "Most listened-to people",
		One: "most listened-to person", Many: "most listened-to people",
	}
	GroupDegree = Rule{
		Method: "group-degree", Label: "Most listeners together",
		One: "person with the most listeners", Many: "people who between them have the most listeners",
	}
	FurthestApart = Rule{
		Method: "furthest-apart", Label: "Pairs furthest apart",
		One: "pair furthest apart in opinion", Many: "pairs furthest apart in opinion",
		Pair: func(k Known, u, v int) float64 {
			gap := k.Opinion[v] - k.Opinion[u]
			if k.Directed && (gap < 0) != k.Cuts {
				return math.Abs(gap) - 1e-10 // first the way round that leaves the lower to listen to the higher
			}
			return math.Abs(gap)
		},
	}
)
