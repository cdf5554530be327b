package network

import (
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/store"
)

// Ask records a question about the file, once. Reading goes on as if it had its first answer.
func (r *Reader) Ask(question *message.Message) {
	if !slices.ContainsFunc(r.Questions, func(old *message.Message) bool { return old.Code == question.Code }) {
		r.Questions = append(r.Questions, question)
	}
}

// DirectionQuestion is the code of the question that [AskDirection] returns.
const DirectionQuestion = "direction"

// AskDirection returns the question that a graph raises if nothing declared its direction, or nil.
func AskDirection(g *store.Graph) *message.Message {
	twoWay, unequal := g.ListedBothWays()
	oneWay := g.Edges() - twoWay
	var question *message.Message
	switch {
	case g.Directed():
		return nil
	case twoWay > 0 && oneWay > 0:
		question = message.New(DirectionQuestion, "nothing says whether ties run one way, and it lists %s both ways but %s one way only",
			wording.Count(twoWay, "pair", "pairs"), wording.Int(oneWay))
	case unequal > 0:
		question = message.New(DirectionQuestion, "nothing says whether ties run one way, and it lists %s both ways with unequal weights", wording.Count(unequal, "pair", "pairs"))
	default:
		return nil
	}
	answers := []message.Answer{
		input.Answer(message.New("mutual", "ties are mutual"), "undirected", ""),
		input.Answer(message.New("follows", "the first of each pair listens to the second"), "directed", ""),
		input.Answer(message.New("influences", "the second listens to the first"), "directed", "", "arcs", "influences"),
	}
	for i := range answers {
		answers[i].People, answers[i].Ties = g.Nodes(), g.Edges()+min(i, 1)*twoWay
	}
	return question.Ask(answers...)
}

// details are the codes of the notes on what needs no second look.
var details = []string{
	"layout-flags", "other-columns", "question-rows", "skipped-title", "repeated-header", "trial-response", "empty-response", "several-names",
	"names-nobody", "named-themselves", "blank-answers", "blank-entries", "respelt-id", "respelt-name",
}
