package network

import (
	"cmp"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/store"
)

// Response is what a file shows of who answered a survey.
type Response struct {
	Surveyed    bool            // the file tells who did not answer
	Unanswered  []string        // and these are they, each once
	Asked       bool            // each tie is an answer, so whoever starts none may not have answered
	NamedNobody map[string]bool // but these answered, and named nobody
}

// settleAnswers makes the table of people, and gives ties to those who did not answer. Where
// the file does not say who they are, they get them only on request.
func (r *Reader) settleAnswers(g *store.Graph) *store.Graph {
	a, way := &r.Response, r.Options.Reciprocate
	a.Surveyed = a.Surveyed || a.Unanswered != nil
	nodes, _ := g.Find(a.Unanswered...) // which have all been declared
	if slices.Sort(nodes); !a.Surveyed && g.Directed() && (a.Asked || way == Yes) {
		a.Surveyed, way = true, cmp.Or(way, No)
		for v := range g.Nodes() {
			if len(g.Out().Row(v)) == 0 && len(g.In().Row(v)) > 0 && !a.NamedNobody[g.ID(v)] {
				nodes = append(nodes, v)
			}
		}
	}
	r.tabulate(g, nodes)
	g, note := SettleNonresponse(g, nodes, way)
	if note != nil {
		r.Note(note)
	}
	return g
}

// SettleNonresponse has the nodes that did not answer listen to those who named them, unless
// the way is No. The note may be nil.
func SettleNonresponse(g *store.Graph, unanswered []int, way Choice) (*store.Graph, *message.Message) {
	switch {
	case way == Yes && !g.Directed():
		return g, message.New("nothing-to-reciprocate", "{nonresponse} changes nothing, as the ties were read as mutual")
	case way == Yes && len(unanswered) == 0:
		return g, message.New("nothing-to-reciprocate", "{nonresponse} changes nothing, as everyone who is named has answered")
	case len(unanswered) == 0 || !g.Directed():
		return g, nil
	}
	who, example := wording.Count(len(unanswered), "person", "people"), input.Quote(g.ID(slices.Min(unanswered)))
	if way == No {
		return g, message.New("nonrespondents", "%s gave no answers, such as %s", who, example).
			Try("they seem to listen to nobody, but with {nonresponse=reciprocate} they listen to those who named them")
	}
	g = g.Reciprocated(unanswered)
	return g, message.New("reciprocated", "took %s who did not answer, such as %s, to listen to those who named them, which adds %s",
		who, example, wording.Count(g.InferredTies(), "tie", "ties"))
}

// NoGroups is the value of Options.Within which says that an id is one person everywhere.
const NoGroups = "none"

// checkOptionsUsed fails on options that the file's reader had no use for.
func (r *Reader) checkOptionsUsed() {
	lacks := func(what, remedy string) {
		r.Fail(0, message.New("option-unused", "is read as %s, which has no %s", r.Format, what).Try(remedy))
	}
	switch o := r.Options; {
	case o.WeightColumn != "" && !r.WeightSeen && !o.Unweighted:
		r.Fail(0, message.New("no-such-weight", "no edge has a column or attribute %s", input.Quote(o.WeightColumn)).Try("check the spelling, or leave out {weight-column}"))
	case o.Names != "" && r.Format != "nominations":
		lacks("columns of names", "leave out {names}")
	case o.Where+o.OtherColumns != "" && !r.IsTable:
		lacks("columns", "leave out {where} and {other-columns}")
	case o.KeepLast && r.Format != "nominations":
		lacks("respondents to answer twice", "leave out {repeats=last}")
	case o.Within != "" && o.Within != NoGroups && r.Within == "":
		lacks("column of groups", "leave out {within}, which is for surveys and tables of ties")
	}
}
