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

// askAboutSets asks whether the two ends of a table's ties are numbered apart, if they share numbers and
// either the headings say so, or each end counts from 1 to a top of its own, as for people and events.
func (r *Reader) askAboutSets(g *store.Graph, s store.Sides) {
	fewer, more := min(s.First, s.Second), max(s.First, s.Second)
	if s.First+s.Second <= g.Nodes() || r.TwoSets == Auto && (!s.Counted || fewer < 3 || s.Loops == 0 && 2*fewer > more) {
		return
	}
	one := input.Answer(message.New("one-set", "a number is the same node in both columns"), "format", "edgelist")
	two := input.Answer(message.New("two-sets", "each column numbers its own, such as people and events"), "format", "two-mode")
	twoWay, _ := g.ListedBothWays()
	one.People, one.Ties, two.People, two.Ties = g.Nodes(), g.Ties(), s.First+s.Second, g.Ties()+twoWay+s.Loops
	r.Ask(message.New("two-mode", "the two ends of the ties may be different kinds of node, with %s and %s numbers", wording.Int(s.First), wording.Int(s.Second)).Ask(one, two))
}

// details are the codes of the notes on what needs no second look.
var details = []string{
	"layout-flags", "other-columns", "question-rows", "skipped-title", "repeated-header", "trial-response", "empty-response", "several-names",
	"names-nobody", "named-themselves", "blank-answers", "blank-entries", "respelt-id", "respelt-name",
}
