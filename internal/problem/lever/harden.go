package lever

import "github.com/netsway/netsway/internal/eval/outcome"

// Harden raises a person's stubbornness by the strength.
var Harden = Register(&Kind{
	Name: "harden", Rank: 4,
	Words: Words{
		One: "person hardened", Many: "people hardened", Doing: "hardening", Imperative: "Harden", Following: "Hardening",
		Axis: "People hardened", Mark: "Hardened",
		Choice:  "Make some people harder to sway",
		Meaning: "Someone who is hardened holds their own view more firmly, and so is harder to sway.",
		Assumed: func(s Sizes) string { return "The stubbornness of each target rises by " + s.Strength + "." },
	},
	Rules:    []Rule{Degree, swayed, GroupDegree},
	Strength: true, Anchors: true, Hardens: true,
	New: func(s Setup) Lever { return &harden{newPeople(s, nil)} },
})

// swayed takes those whom others have drawn furthest from a view of their own that suits the plan.
var swayed = Rule{
	Method: "swayed", Label: "Listened-to and swayed",
	One: "most listened-to person who has been swayed", Many: "most listened-to people who have been swayed",
	Person: func(k Known, v int) float64 {
		return k.Audience(v) * (k.Astray(k.Opinion[v]) - k.Astray(k.Model.InnateAt(v)))
	},
}

type harden struct{ people }

func (h *harden) Change(v int) outcome.Change {
	return outcome.Change{Kind: outcome.Pull, Node: v, Weight: h.Strength * h.Model.ScaleAt(v), Opinion: h.Model.InnateAt(v)}
}

func (h *harden) Scorer(s Gradient) func(int) float64 {
	return func(v int) float64 { return s.Pull(s.Objective, v, h.Strength*h.Model.ScaleAt(v), h.Model.InnateAt(v)) }
}
