package digest

import (
	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Words are those that fit a lever.
type Words struct {
	Axis    string // a chart's name for the number of moves
	Mark    string // a picture's name for one
	Meaning string
}

var leverWords = map[netsway.Lever]Words{
	netsway.LeverLink: {"Links added", "Target",
		"A link is steady contact with one person, who then hears the campaign beside those they already listen to."},
	netsway.LeverRecruit: {"People recruited", "Recruit",
		"A recruit takes the campaign’s opinion for good, and passes it on to those who listen to them."},
	netsway.LeverPersuade: {"People persuaded", "Persuaded",
		"Someone who is persuaded has the campaign’s opinion as their own view, but still listens to others."},
	netsway.LeverHarden: {"People hardened", "Hardened",
		"Someone who is hardened holds their own view more firmly, and so is harder to sway."},
	netsway.LeverRemove: {"People removed", "Removed",
		"Someone who is removed leaves the network with all their ties. The outcome is that of those who remain."},
	netsway.LeverTie: {"Ties added", "New tie",
		"A new tie has two people listen to each other or, where ties run one way, the first to the second."},
	netsway.LeverCut: {"Ties cut", "Cut tie",
		"A cut has two people stop listening to each other or, where ties run one way, the first to the second."},
}

// WordsFor returns the words of a problem's lever.
func WordsFor(p *netsway.Problem) Words { return leverWords[p.LeverInUse()] }

// Measure names a plan's objective, as a heading does.
func Measure(plan *netsway.Plan) string { return Capitalised(verdict.Aim(plan)) }

// isOpinion reports whether a plan's objective is on the scale of opinions.
func isOpinion(plan *netsway.Plan) bool {
	name := plan.Objective.Name
	return name == netsway.ObjectiveMean || name == netsway.ObjectiveWorstGroup
}

// Level typesets a value of a plan's objective.
func Level(plan *netsway.Plan, value float64, digits int) string {
	return wording.Typeset(verdict.Figure(plan, value, digits))
}
