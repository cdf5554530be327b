package lever

import (
	"math"

	"github.com/netsway/netsway/internal/eval/outcome"
)

// Persuade makes the message a person's innate opinion.
var Persuade = Register(&Kind{
	Name: "persuade", Rank: 3,
	Words: Words{
		One: "person persuaded", Many: "people persuaded", Doing: "persuading", Imperative: "Persuade", Following: "Persuading",
		Axis: "People persuaded", Mark: "Persuaded",
		Choice:  "Change some people’s own view",
		Meaning: "Someone who is persuaded has the campaign’s opinion as their own view, but still listens to others.",
		Assumed: func(s Sizes) string { return "The innate opinion of each target becomes " + s.Message + "." },
	},
	Rules:   []Rule{Degree, unconvinced, GroupDegree},
	Message: true, Gains: Additive, Innate: true, WinsOver: true,
	New: func(s Setup) Lever { return &persuade{newPeople(s, nil)} },
})

var unconvinced = Rule{
	Method: "unconvinced", Label: "Listened-to and unconvinced",
	One: "most listened-to person who disagrees", Many: "most listened-to people who disagree",
	Person: func(k Known, v int) float64 {
		return k.Audience(v) * (k.Astray(k.Model.InnateAt(v)) - k.Astray(k.Message))
	},
}

type persuade struct{ people }

func (p *persuade) Change(v int) outcome.Change {
	return outcome.Change{Kind: outcome.Persuade, Node: v, Opinion: p.Message}
}

// Scorer is exact for a mean, as opinions are linear in the innate ones.
func (p *persuade) Scorer(s Gradient) func(int) float64 {
	stubbornness := p.Model.Stubbornness
	return func(v int) float64 {
		response := 0.0
		if s.Objective.Start != nil {
			response = s.Objective.Start[v]
		}
		if stubbornness != nil && !math.IsInf(stubbornness[v], 1) {
			response += stubbornness[v] * s.Objective.Weight[v]
		}
		return response * (p.Message - p.Model.InnateAt(v))
	}
}
