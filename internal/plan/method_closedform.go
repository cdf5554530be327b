package plan

import (
	"context"
	"slices"

	"github.com/netsway/netsway/closedform"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// ByClosedForm reads the optimal plan off the formulas of package [closedform].
func (j *Job) ByClosedForm(ctx context.Context) error {
	if !j.Done() {
		choose := j.bestOnLine
		if j.IsComplete() {
			choose = j.bestOnComplete
		}
		if err := j.AddInOrder(ctx, choose()); err != nil {
			return err
		}
	}
	j.knowOptimal()
	return nil
}

func (j *Job) bestOnComplete() []int {
	var untouched, exposed []int
	for v := range j.Nodes() {
		open := j.Can(v)
		if _, theirs := slices.BinarySearch(j.Model.Opponent, v); open && theirs {
			exposed = append(exposed, v)
		} else if open {
			untouched = append(untouched, v)
		}
	}
	both := len(j.Model.Opponent) - len(exposed)
	complete := closedform.Complete{Nodes: j.Nodes(), Ours: len(j.Model.Ours) - both, Opponent: len(exposed), Both: both}
	fresh, blocked, _ := complete.Best(int(j.Limit.Amount))
	return slices.Concat(untouched[:fresh], exposed[:blocked])
}

func (j *Job) bestOnLine() []int {
	w, end := j.Model.W, 0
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
	line := closedform.Line{Nodes: w.Rows(), Opponent: slices.Index(at, j.Model.Opponent[0])}
	best, mean := line.Best()
	if line.Mean(best+1) == mean && at[best+1] < at[best] {
		best++
	}
	return at[best : best+1]
}

// ClosedFormApplies says why [Job.ByClosedForm] does not cover a question, and which method does, or returns "".
func ClosedFormApplies(q *problem.Question, limit search.Limit) (reason, instead string) {
	switch {
	case BeyondPaper(q, limit) != "":
		return "its formulas do not hold where " + BeyondPaper(q, limit), "best"
	case !q.IsComplete() && !q.IsLine():
		reason = "the network is neither complete nor a line, with mutual ties"
	case q.Lever.Fixes || !evenWeights(q):
		reason = "its formulas need all ties and links to weigh the same"
	case q.AnyStubborn() || problem.Varies(q.Model.Value) || slices.Contains(q.Eligible, false):
		reason = "its formulas need everyone to be eligible, of equal value and not stubborn"
	case limit.Kind != search.Count:
		reason = "its formulas need a number of links, and the limit is " + describe(q, limit)
	case !q.IsComplete() && notSingleLinks(q, limit) != "":
		reason = "on a line " + notSingleLinks(q, limit)
	default:
		return "", ""
	}
	if why, _ := TreeApplies(q, limit); why == "" {
		return reason, "tree"
	}
	return reason, "greedy"
}

// evenWeights reports whether ties and links all weigh the same, which is as if they weighed 1.
func evenWeights(q *problem.Question) bool {
	w, link := q.Model.W, q.Model.OursWeight
	return link == q.Model.OpponentWeight && !problem.Varies(w.Weight) && (len(w.Index) == 0 || w.At(0) == link)
}

// BeyondPaper names the first part of a question that the paper's formulas and rules of thumb do not cover, or returns "".
func BeyondPaper(q *problem.Question, limit search.Limit) string {
	switch {
	case q.BeyondLinks() != "":
		return q.BeyondLinks()
	case q.Model.Scale != nil:
		return "ties are normalised"
	case len(limit.Rows) > 0:
		return "there are quotas"
	}
	return ""
}
