package netsway

import (
	"cmp"
	"context"
	"slices"

	"github.com/netsway/netsway/closedform"
)

// ClosedForm reads the optimal plan off the formulas of package [closedform], with no
// evaluation. It applies to a complete graph, and to a single link against a single link
// on a line, in any node order. All ties and links must weigh the same, and all people be alike.
func ClosedForm() Method { return Method{"closed-form", closedForm} }

func closedForm(ctx context.Context, p *Planner) error {
	if err := p.problem.checkClosedForm(p.limit); err != nil {
		return err
	}
	if !p.Done() {
		choose := p.bestOnLine
		if p.problem.isComplete() {
			choose = p.bestOnComplete
		}
		if err := p.linkInOrder(ctx, choose()); err != nil {
			return err
		}
	}
	p.proof = &proof{bound: p.state.Mean(), optimal: true}
	return nil
}

func (p *Planner) bestOnComplete() []int {
	var untouched, exposed []int
	for v, open := range p.open {
		if _, theirs := slices.BinarySearch(p.model.Opponent, v); open && theirs {
			exposed = append(exposed, v)
		} else if open {
			untouched = append(untouched, v)
		}
	}
	both := len(p.model.Opponent) - len(exposed)
	complete := closedform.Complete{Nodes: len(p.open), Ours: len(p.model.Ours) - both, Opponent: len(exposed), Both: both}
	fresh, blocked, _ := complete.Best(p.limit.links)
	return slices.Concat(untouched[:fresh], exposed[:blocked])
}

func (p *Planner) bestOnLine() []int {
	w, end := p.model.W, 0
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
	line := closedform.Line{Nodes: w.Rows(), Opponent: slices.Index(at, p.model.Opponent[0])}
	j, mean := line.Best()
	if line.Mean(j+1) == mean && at[j+1] < at[j] {
		j++
	}
	return at[j : j+1]
}

func (p *Problem) checkClosedForm(limit Limit) error {
	var reason string
	switch {
	case !p.isComplete() && !p.isLine():
		reason = "the network is neither complete nor a line, with mutual ties"
	case p.Recruit || !p.evenWeights():
		reason = "its formulas need all ties and links to weigh the same"
	case p.anyStubborn() || varies(p.Value) || slices.Contains(p.Eligible, false):
		reason = "its formulas need everyone to be eligible, of equal value and not stubborn"
	case limit.kind != byLinks:
		reason = "its formulas need a number of links, and the limit is " + limit.String()
	case !p.isComplete() && p.notSingleLinks(limit) != "":
		reason = "on a line " + p.notSingleLinks(limit)
	default:
		return nil
	}
	if p.checkTree(limit) == nil {
		return &NotApplicableError{"closed-form", reason, "tree"}
	}
	return &NotApplicableError{"closed-form", reason, "greedy"}
}

// evenWeights reports whether ties and links all weigh the same, which is as if they weighed 1.
func (p *Problem) evenWeights() bool {
	w, link := p.listens(), cmp.Or(p.LinkWeight, 1)
	return link == cmp.Or(p.OpponentWeight, 1) && !varies(w.Weight) && (len(w.Index) == 0 || w.At(0) == link)
}

func varies(x []float64) bool {
	return slices.ContainsFunc(x, func(value float64) bool { return value != x[0] })
}
