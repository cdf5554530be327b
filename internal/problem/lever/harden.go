package lever

import "github.com/netsway/netsway/internal/engine/outcome"

// Harden raises a person's stubbornness by the strength.
var Harden = Register(&Kind{
	Name: "harden", Rank: 4,
	Words: Words{
		One: "person hardened", Many: "people hardened", Doing: "hardening", Following: "Hardening", Axis: "People hardened", Mark: "Hardened",
		Choice:  "Make some people harder to sway",
		Meaning: "Someone who is hardened holds their own view more firmly, and so is harder to sway.",
		Assumed: func(s Sizes) string { return "The stubbornness of each target rises by " + s.Strength + "." },
	},
	Rules:    []Rule{Degree, GroupDegree},
	Strength: true, Anchors: true, Hardens: true,
	New: func(s Setup) Lever { return &harden{newPeople(s, nil)} },
})

type harden struct{ people }

func (h *harden) Change(v int) outcome.Change {
	return outcome.Change{Kind: outcome.Pull, Node: v, Weight: h.Strength * h.Model.ScaleAt(v), Opinion: h.Model.InnateAt(v)}
}

func (h *harden) Scorer(s Sight) func(int) float64 {
	return func(v int) float64 { return s.Pull(s.Aim, v, h.Strength*h.Model.ScaleAt(v), h.Model.InnateAt(v)) }
}
