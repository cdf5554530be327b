package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/closedform"
	"github.com/netsway/netsway/internal/plan/search"
)

// ClosedForm reads the optimal plan off the formulas of package [closedform].
func ClosedForm() Method {
	return Method{Name: "closed-form", Run: closedForm, Supports: closedFormApplies, Whole: true}
}

func closedForm(ctx context.Context, p *Planner) error {
	if len(p.Plan()) > 0 {
		return errNotEmpty("closed-form")
	}
	if !p.Done() {
		choose := p.bestOnLine
		if p.IsComplete() {
			choose = p.bestOnComplete
		}
		if err := p.AddInOrder(ctx, choose()); err != nil {
			return err
		}
	}
	p.knowOptimal()
	return nil
}

func (p *Planner) bestOnComplete() []int {
	var untouched, exposed []int
	for v := range p.nodes() {
		open := p.Can(v)
		if _, theirs := slices.BinarySearch(p.Model.Opponent, v); open && theirs {
			exposed = append(exposed, v)
		} else if open {
			untouched = append(untouched, v)
		}
	}
	both := len(p.Model.Opponent) - len(exposed)
	complete := closedform.Complete{Nodes: p.nodes(), Ours: len(p.Model.Ours) - both, Opponent: len(exposed), Both: both}
	fresh, blocked, _ := complete.Best(int(p.Limit.Amount))
	return slices.Concat(untouched[:fresh], exposed[:blocked])
}

func (p *Planner) bestOnLine() []int {
	w, end := p.Model.W, 0
	for len(w.Row(end)) > 1 {
		end++
	}
	at := []int{-1, end} // the node at each position, from 1
	for len(at) <= w.Rows() {
		beside := w.Row(at[len(at)-1])
		next := int(beside[0])
		if next == at[len(at)-2] {
			next = int(beside[1])
		}
		at = append(at, next)
	}
	line := closedform.Line{Nodes: w.Rows(), Opponent: slices.Index(at, p.Model.Opponent[0])}
	j, mean := line.Best()
	if line.Mean(j+1) == mean && at[j+1] < at[j] {
		j++
	}
	return at[j : j+1]
}

func closedFormApplies(q *Question) *NotApplicable {
	var reason string
	switch {
	case q.beyondPaper() != "":
		return &NotApplicable{Reason: "its formulas do not hold where " + q.beyondPaper(), Instead: "best"}
	case !q.IsComplete() && !q.IsLine():
		reason = "the network is neither complete nor a line, with mutual ties"
	case q.Lever.Fixes || !q.evenWeights():
		reason = "its formulas need all ties and links to weigh the same"
	case q.AnyStubborn() || varies(q.Model.Value) || slices.Contains(q.Eligible, false):
		reason = "its formulas need everyone to be eligible, of equal value and not stubborn"
	case q.Limit.Kind != search.Count:
		reason = "its formulas need a number of links, and the limit is " + q.describe(q.Limit)
	case !q.IsComplete() && q.notSingleLinks() != "":
		reason = "on a line " + q.notSingleLinks()
	default:
		return nil
	}
	if treeApplies(q) == nil {
		return &NotApplicable{Reason: reason, Instead: "tree"}
	}
	return &NotApplicable{Reason: reason, Instead: "greedy"}
}

// evenWeights reports whether ties and links all weigh the same, which is as if they weighed 1.
func (q *Question) evenWeights() bool {
	w, link := q.Model.W, q.Model.OursWeight
	return link == q.Model.OpponentWeight && !varies(w.Weight) && (len(w.Index) == 0 || w.At(0) == link)
}

// IsComplete reports whether everyone has a mutual tie to everyone.
func (q *Question) IsComplete() bool {
	n := int64(q.nodes())
	return q.Graph.Symmetric() && int64(q.Graph.Edges()) == n*(n-1)/2
}

// IsTree reports whether the network is a tree with mutual ties.
func (q *Question) IsTree() bool { return q.Model.Connected && q.Graph.Edges() == q.nodes()-1 }

// IsLine reports whether it is a tree with no branch.
func (q *Question) IsLine() bool {
	for v := range q.nodes() {
		if len(q.Model.W.Row(v)) > 2 {
			return false
		}
	}
	return q.IsTree()
}
