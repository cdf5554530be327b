package netsway

import (
	"cmp"
	"context"
	"fmt"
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
	if len(p.Opponent)+len(p.Ours) == 0 && !p.anyStubborn() {
		p.Side, p.Opponent = OurSide, []int{0, min(1, p.Graph.Nodes()-1)} // stands for any opponent
	}
	return p.advise(limit), nil
}

// The thresholds of the scheme.
const (
	sparseDegree = 3
	hubVariation = 1
)

func (p *Problem) advise(limit Limit) Advice {
	if p.checkClosedForm(limit) == nil {
		kind := "a line, with one link on each side"
		if p.isComplete() {
			kind = "complete"
		}
		exact := Recommendation{ClosedForm(), "the network is " + kind + ", so a formula gives the optimum"}
		return Advice{exact, exact}
	}
	if p.checkTree(limit) == nil {
		exact := Recommendation{Tree(), "the network is a tree, with one link on each side, so one walk finds the optimum"}
		return Advice{exact, exact}
	}
	mean, variation := degreeMoments(p.listeners())
	advice := adviseByDegrees(mean, variation)
	if p.isTree() && !p.anyStubborn() {
		advice.Accurate.Reason += "; for one link against one, tree is exact"
	}
	if departure := p.departure(limit); departure != "" {
		advice.Accurate = Recommendation{Greedy(), departure + ", which the blocking rule does not cover, but greedy does"}
		if variation < hubVariation || mean < sparseDegree {
			advice.Cheap = Recommendation{TreeLike(), departure + ", which a walk allows for while evaluating few nodes"}
		}
	}
	return p.withoutBlindSpots(advice, limit)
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
func (p *Problem) departure(limit Limit) string {
	switch {
	case !p.Graph.Symmetric():
		return "some ties are not mutual"
	case p.anyStubborn():
		return "some people are stubborn"
	case p.Recruit:
		return "targets are recruited"
	case cmp.Or(p.LinkWeight, 1) != cmp.Or(p.OpponentWeight, 1):
		return "the two sides' links differ in weight"
	case varies(p.Value):
		return "people differ in value"
	case limit.kind != byLinks && varies(p.Cost):
		return "people differ in cost"
	case limit.kind == byGoal:
		return "a goal leaves the number of links open"
	}
	return ""
}

// withoutBlindSpots replaces a cheap method that cannot see what decides the plan.
func (p *Problem) withoutBlindSpots(advice Advice, limit Limit) Advice {
	byDegree := advice.Cheap.Method.Name == Degree().Name
	if byDegree && (varies(p.Value) || varies(p.Stubbornness) || limit.kind != byLinks && varies(p.Cost)) {
		advice.Cheap = Recommendation{TreeLike(), "degree is blind to differences between people, which a walk allows for"}
		byDegree = false
	}
	if !byDegree && p.checkTreeLike() != nil {
		advice.Cheap = Recommendation{Greedy(), "the other side has no link for a walk to start from, and degree is a poor guide here"}
	}
	return advice
}

// Auto runs the method that [Advise] recommends for accuracy, and says in [Plan.Warnings]
// which that was and why.
func Auto() Method { return advised("auto", func(a Advice) Recommendation { return a.Accurate }) }

// AutoCheap is [Auto] with the recommendation for few evaluations.
func AutoCheap() Method {
	return advised("auto-cheap", func(a Advice) Recommendation { return a.Cheap })
}

func advised(name string, pick func(Advice) Recommendation) Method {
	return Method{name, func(ctx context.Context, p *Planner) error {
		choice := pick(p.problem.advise(p.limit))
		p.warn("%s chose %s: %s", name, choice.Method.Name, choice.Reason)
		return choice.Method.Choose(ctx, p)
	}}
}
