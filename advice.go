package netsway

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
)

// Advice is which of the paper's methods suits a problem. [Best], which is not among
// them, is the default because it starts from their plans and improves on them.
type Advice struct {
	Accurate, Cheap Recommendation
}

// Recommendation is a method, and why it suits.
type Recommendation struct {
	Method Method
	Reason string
}

// Advise follows the paper's scheme for choosing a method. The paper gives no thresholds,
// so these are ours, in mean degree m and [Shape.DegreeVariation] cv. The first row that
// fits applies:
//
//	                              for accuracy        for low cost
//	not the paper's question      greedy              greedy
//	a closed form applies         closed-form         closed-form
//	one link each, on a tree      tree                tree
//	m < 3                         greedy              tree-like
//	cv ≥ 1                        greedy+block-hubs   degree
//	otherwise                     greedy+block-hubs   tree-like+block-hubs
//
// Blocking rests on counting equal links among equal people. With one-way ties,
// stubbornness, prices and the like it is left out, and so is any cheap method that
// would be blind to them.
//
// A problem with only a graph, and the zero Limit, gets the advice for the paper's model
// on that graph. It takes linear time and no solve.
func Advise(problem *Problem, limit Limit) (Advice, error) {
	if err := cmp.Or(limit.check(), problem.checkFields()); err != nil {
		return Advice{}, err
	}
	p := *problem
	if len(p.Opponent)+len(p.Ours) == 0 && !slices.ContainsFunc(p.Stubbornness, func(s float64) bool { return s > 0 }) {
		p.Side, p.Opponent = OurSide, []int{0, min(1, p.Graph.Nodes()-1)} // stands for any opponent
	}
	q, within, err := p.question(limit)
	if err != nil {
		return Advice{}, err
	}
	return advise(q, within), nil
}

// The thresholds of the scheme.
const (
	sparseDegree = 3
	hubVariation = 1
)

func advise(q *problem.Question, limit search.Limit) Advice {
	covers := func(applies applies) bool {
		reason, _ := applies(q, limit)
		return reason == ""
	}
	if beyond := plan.BeyondPaper(q, limit); beyond != "" {
		greedy := Recommendation{Greedy(), beyond + ", which the paper's shortcuts do not cover, but greedy does"}
		return Advice{greedy, greedy}
	}
	if covers(plan.ClosedFormApplies) {
		kind := "a line, with one link on each side"
		if q.IsComplete() {
			kind = "complete"
		}
		exact := Recommendation{ClosedForm(), "the network is " + kind + ", so a formula gives the optimum"}
		return Advice{exact, exact}
	}
	if covers(plan.TreeApplies) {
		exact := Recommendation{Tree(), "the network is a tree, with one link on each side, so one walk finds the optimum"}
		return Advice{exact, exact}
	}
	mean, variation := degreeMoments(q.Listeners())
	advice := adviseByDegrees(mean, variation)
	if q.IsTree() && !q.AnyStubborn() {
		advice.Accurate.Reason += "; for one link against one, tree is exact"
	}
	if departure := departure(q, limit); departure != "" {
		advice.Accurate = Recommendation{Greedy(), departure + ", which the blocking rule does not cover, but greedy does"}
		if variation < hubVariation || mean < sparseDegree {
			advice.Cheap = Recommendation{TreeLike(), departure + ", which a walk allows for while evaluating few nodes"}
		}
	}
	// A cheap method must see what decides the plan.
	byDegree := advice.Cheap.Method.Name == Degree().Name
	if byDegree && (problem.Varies(q.Model.Value) || problem.Varies(q.Model.Stubbornness) || problem.Varies(limit.Cost)) {
		advice.Cheap, byDegree = Recommendation{TreeLike(), "degree is blind to differences between people, which a walk allows for"}, false
	}
	if !byDegree && !covers(plan.TreeLikeApplies) {
		advice.Cheap = Recommendation{Greedy(), "the other side has no link for a walk to start from, and degree is a poor guide here"}
	}
	return advice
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
		BlockFirst(BlockHubs, Greedy()),
		fmt.Sprintf("the network is well connected (mean degree %.2f), where it pays to block the opponent's hubs if it can be outnumbered", mean),
	}
	spread := fmt.Sprintf(" (the standard deviation of the degrees is %.2f times their mean), ", variation)
	if variation >= hubVariation {
		return Advice{accurate, Recommendation{Degree(), "the network has clear hubs" + spread + "which are good targets at no cost"}}
	}
	return Advice{accurate, Recommendation{BlockFirst(BlockHubs, TreeLike()), "the network has no clear hubs" + spread + "so degree is a poor guide, and walks save most evaluations"}}
}

// departure names the first way in which a problem breaks the premise of blocking, or returns "".
func departure(q *problem.Question, limit search.Limit) string {
	switch {
	case !q.Graph.Symmetric():
		return "some ties are not mutual"
	case q.AnyStubborn():
		return "some people are stubborn"
	case q.Lever.Fixes:
		return "targets are recruited"
	case q.Model.OursWeight != q.Model.OpponentWeight:
		return "the two sides' links differ in weight"
	case problem.Varies(q.Model.Value):
		return "people differ in value"
	case problem.Varies(limit.Cost):
		return "people differ in cost"
	case limit.Kind == search.Goal:
		return "a goal leaves the number of links open"
	}
	return ""
}

func advised(name string, pick func(Advice) Recommendation) Method {
	return Method{Name: name, whole: true, Choose: func(ctx context.Context, p *Planner) error {
		choice := pick(advise(p.job.Question, p.job.Limit))
		p.job.Note(message.New("method-chosen", "%s chose %s: %s", name, choice.Method.Name, choice.Reason))
		return choice.Method.Choose(ctx, p)
	}}
}
