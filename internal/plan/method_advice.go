package plan

import (
	"context"
	"fmt"
	"math"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/search"
)

// Advice is which of the paper's methods suits a question.
type Advice struct {
	Accurate, Cheap Recommendation
}

// Recommendation is a method, and why it suits.
type Recommendation struct {
	Method Method
	Reason string
}

// The thresholds of the scheme.
const (
	sparseDegree = 3
	hubVariation = 1
)

// Advise follows the paper's scheme for choosing a method.
func (q *Question) Advise() Advice {
	if beyond := q.beyondPaper(); beyond != "" {
		greedy := Recommendation{Greedy(), beyond + ", which the paper's shortcuts do not cover, but greedy does"}
		return Advice{greedy, greedy}
	}
	if closedFormApplies(q) == nil {
		kind := "a line, with one link on each side"
		if q.IsComplete() {
			kind = "complete"
		}
		exact := Recommendation{ClosedForm(), "the network is " + kind + ", so a formula gives the optimum"}
		return Advice{exact, exact}
	}
	if treeApplies(q) == nil {
		exact := Recommendation{Tree(), "the network is a tree, with one link on each side, so one walk finds the optimum"}
		return Advice{exact, exact}
	}
	mean, variation := DegreeMoments(q.listeners())
	advice := adviseByDegrees(mean, variation)
	if q.IsTree() && !q.AnyStubborn() {
		advice.Accurate.Reason += "; for one link against one, tree is exact"
	}
	if departure := q.departure(); departure != "" {
		advice.Accurate = Recommendation{Greedy(), departure + ", which the blocking rule does not cover, but greedy does"}
		if variation < hubVariation || mean < sparseDegree {
			advice.Cheap = Recommendation{TreeLike(), departure + ", which a walk allows for while evaluating few nodes"}
		}
	}
	return q.withoutBlindSpots(advice)
}

func adviseByDegrees(mean, variation float64) Advice {
	if mean < sparseDegree {
		sparse := fmt.Sprintf("the network is very sparse (mean degree %.2f), ", mean)
		return Advice{
			Recommendation{Greedy(), sparse + "where blocking does not pay"},
			Recommendation{TreeLike(), sparse + "so walks evaluate few nodes, though they can lose over 0.1 in mean opinion"},
		}
	}
	accurate := Recommendation{
		BlockFirst(true, Greedy()),
		fmt.Sprintf("the network is well connected (mean degree %.2f), where it pays to block the opponent's hubs if it can be outnumbered", mean),
	}
	spread := fmt.Sprintf(" (the standard deviation of the degrees is %.2f times their mean), ", variation)
	if variation >= hubVariation {
		return Advice{accurate, Recommendation{Degree(), "the network has clear hubs" + spread + "which are good targets at no cost"}}
	}
	return Advice{accurate, Recommendation{BlockFirst(true, TreeLike()), "the network has no clear hubs" + spread + "so degree is a poor guide, and walks save most evaluations"}}
}

// departure names the first way in which a problem breaks the premise of blocking, or returns "".
func (q *Question) departure() string {
	switch {
	case !q.Graph.Symmetric():
		return "some ties are not mutual"
	case q.AnyStubborn():
		return "some people are stubborn"
	case q.Lever.Fixes:
		return "targets are recruited"
	case q.Model.OursWeight != q.Model.OpponentWeight:
		return "the two sides' links differ in weight"
	case varies(q.Model.Value):
		return "people differ in value"
	case q.Limit.Kind != search.Count && varies(q.Cost):
		return "people differ in cost"
	case q.Limit.Kind == search.Goal:
		return "a goal leaves the number of links open"
	}
	return ""
}

// withoutBlindSpots replaces a cheap method that cannot see what decides the plan.
func (q *Question) withoutBlindSpots(advice Advice) Advice {
	byDegree := advice.Cheap.Method.Name == Degree().Name
	if byDegree && (varies(q.Model.Value) || varies(q.Model.Stubbornness) || q.Limit.Kind != search.Count && varies(q.Cost)) {
		advice.Cheap = Recommendation{TreeLike(), "degree is blind to differences between people, which a walk allows for"}
		byDegree = false
	}
	if !byDegree && treeLikeApplies(q) != nil {
		advice.Cheap = Recommendation{Greedy(), "the other side has no link for a walk to start from, and degree is a poor guide here"}
	}
	return advice
}

// Auto runs the method that is advised for accuracy, and says which that was and why.
func Auto() Method { return advised("auto", func(a Advice) Recommendation { return a.Accurate }) }

// AutoCheap is [Auto] with the advice for few evaluations.
func AutoCheap() Method {
	return advised("auto-cheap", func(a Advice) Recommendation { return a.Cheap })
}

func advised(name string, pick func(Advice) Recommendation) Method {
	return Method{Name: name, Whole: true, Run: func(ctx context.Context, p *Planner) error {
		choice := pick(p.Advise())
		p.note(message.New("method-chosen", "%s chose %s: %s", name, choice.Method.Name, choice.Reason))
		return choice.Method.Choose(ctx, p)
	}}
}

// DegreeMoments returns the mean length of w's rows, and their standard deviation over it.
func DegreeMoments(w *sparse.Matrix) (mean, variation float64) {
	if len(w.Index) == 0 {
		return 0, 0
	}
	n, squares := float64(w.Rows()), 0.0
	mean = float64(len(w.Index)) / n
	for v := range w.Rows() {
		off := float64(len(w.Row(v))) - mean
		squares += off * off
	}
	return mean, math.Sqrt(squares/n) / mean
}
