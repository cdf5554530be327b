package lever

import (
	"math"

	"github.com/netsway/netsway/internal/eval/outcome"
)

// Link adds a link to a person, of the planning side's weight.
var Link = Register(&Kind{
	Name: "link", Rank: 1,
	Words: Words{
		One: "link", Many: "links", Doing: "linking to", Imperative: "Approach", Following: "Targeting",
		Axis: "Links added", Mark: "Target",
		Choice:  "Keep in touch with some people",
		Meaning: "A link is steady contact with one person, who then hears the campaign beside those they already listen to.",
		Assumed: func(s Sizes) string {
			return "Each new link has weight " + s.LinkWeight + ", and carries the opinion " + s.Message + "."
		},
	},
	Rules:   []Rule{Degree, GroupDegree},
	Message: true, Copies: true, Gains: Diminishing, Links: true, Anchors: true, WinsOver: true, Alternative: "recruit",
	New: func(s Setup) Lever { return &link{newPeople(s, s.Model.Ours), s.Model.OursWeight} },
})

type link struct {
	people
	weight float64
}

func (l *link) Change(move int) outcome.Change {
	v := l.node(move)
	return outcome.Change{Kind: outcome.Pull, Node: v, Weight: l.weight * l.Model.ScaleAt(v), Opinion: l.Message}
}

func (l *link) Scorer(s Gradient) func(int) float64 {
	// At a horizon a recruit is ours from step 0.
	early := math.IsInf(l.weight, 1) && s.Timed
	return func(move int) float64 {
		v := l.node(move)
		gain := s.Pull(s.Objective, v, l.weight*l.Model.ScaleAt(v), l.Message)
		if early && !math.IsInf(s.Heard[v], 1) {
			gain += s.Objective.Start[v] * (l.Message - l.Model.InnateAt(v))
		}
		return gain
	}
}
