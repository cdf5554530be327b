package network

import (
	"cmp"
	"slices"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/store"
)

// answers is what a file shows of who answered a survey.
type answers struct {
	surveyed   bool            // the file tells who did not answer
	unanswered []mention       // and these are they
	asked      bool            // the ties are answers, so whoever starts none may not have answered
	nobody     map[string]bool // but these answered, and named nobody
}

// Surveyed says that the ties are answers, and that NoAnswer is told of all who gave none.
func (r *Reader) Surveyed() { r.answers.surveyed = true }

// NoAnswer records, once for each node, that it did not answer. The line names it.
func (r *Reader) NoAnswer(id string, line int) {
	r.answers.surveyed, r.answers.unanswered = true, append(r.answers.unanswered, mention{id, line})
}

// Asked says that each tie is an answer, in a file that has no row for a respondent as such.
func (r *Reader) Asked() { r.answers.asked = true }

// NamedNobody records that a node which starts no tie did answer.
func (r *Reader) NamedNobody(id string) { r.answers.nobody[id] = true }

// settleAnswers marks in Nodes those who did not answer, and gives them ties. Where the file
// does not say who they are, they get them only on request.
func (r *Reader) settleAnswers(g *store.Graph) *store.Graph {
	a, way := &r.answers, r.Options.Nonresponse
	if !a.surveyed && g.Directed() && (a.asked || way == ReciprocateNonresponse) {
		a.surveyed, way = true, cmp.Or(way, KeepNonresponse)
		for v := range g.Nodes() {
			if len(g.Out().Row(v)) == 0 && len(g.In().Row(v)) > 0 && !a.nobody[g.ID(v)] {
				a.unanswered = append(a.unanswered, mention{id: g.ID(v)})
			}
		}
	}
	if a.surveyed {
		r.markUnanswered()
	}
	if r.Nodes != nil {
		r.Nodes.FromNetwork = true
	}
	nodes := make([]int, len(a.unanswered))
	for i, m := range a.unanswered {
		nodes[i], _ = g.Lookup(m.id)
	}
	g, note := SettleNonresponse(g, nodes, way)
	if note != nil {
		r.Note(note)
	}
	return g
}

// SettleNonresponse has the nodes that did not answer listen to those who named them, unless
// the way is to keep them as they are. The note may be nil.
func SettleNonresponse(g *store.Graph, unanswered []int, way Nonresponse) (*store.Graph, *message.Message) {
	switch {
	case way == ReciprocateNonresponse && !g.Directed():
		return g, message.New("nothing-to-reciprocate", "{nonresponse} changes nothing, as the ties were read as mutual")
	case way == ReciprocateNonresponse && len(unanswered) == 0:
		return g, message.New("nothing-to-reciprocate", "{nonresponse} changes nothing, as everyone who is named has answered")
	case len(unanswered) == 0 || !g.Directed():
		return g, nil
	}
	who, example := wording.Count(len(unanswered), "person", "people"), input.Quote(g.ID(slices.Min(unanswered)))
	if way == KeepNonresponse {
		return g, message.New("nonrespondents", "%s gave no answers, such as %s", who, example).
			Try("they seem to listen to nobody, but with {nonresponse=reciprocate} they listen to those who named them")
	}
	g = g.Reciprocated(unanswered)
	return g, message.New("reciprocated", "took %s who did not answer, such as %s, to listen to those who named them, which adds %s",
		who, example, wording.Count(g.InferredTies(), "tie", "ties"))
}

// markUnanswered fills Nodes.Unanswered, with a blank row for anyone who has none.
func (r *Reader) markUnanswered() {
	if r.Nodes == nil {
		r.Nodes = &graph.NodeTable{Name: r.Name}
	}
	t := r.Nodes
	rows := make(map[string]int, len(t.IDs))
	for row, id := range t.IDs {
		rows[id] = row
	}
	t.Unanswered = make([]bool, len(t.IDs))
	for _, m := range r.answers.unanswered {
		if row, listed := rows[m.id]; listed {
			t.Unanswered[row] = true
			continue
		}
		t.IDs, t.Unanswered = append(t.IDs, m.id), append(t.Unanswered, true)
		if t.Lines != nil {
			t.Lines = append(t.Lines, m.line)
		}
	}
	for i, column := range t.Other {
		t.Other[i] = slices.Concat(column, make([]string, len(t.IDs)-len(column)))
	}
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
