package netsway

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan"
	"github.com/netsway/netsway/internal/plan/centrality"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Best is the default method. It starts from the plans of [Greedy], of [BlockFirst] with either kind
// of blocking and of the simple rules, swaps one target at a time while that helps, and keeps the
// winner, so it is never worse than any of them. Under a [Budget] it also starts from the best single
// move. Under a [Goal] it drops and exchanges targets to bring the cost down. It then spends a fixed
// count of work on a proof, which on small networks is often enough for the optimum.
//
// The targets are listed in the order in which Greedy would pick them from the plan. The plan always
// has a [Plan.SimpleRule], and a bound where one is known. On a large network the whole costs a few
// times Greedy; there, for any but the paper's question, it leaves out the blocking starts. On a
// plan of over 64 to 128 links there, it leaves out the swaps under [Links], and any start whose first
// moves Greedy makes anyway.
func Best() Method { return builtIn("best", nil, true, (*plan.Job).ByBest) }

// Exact finds the optimum and proves it. It starts from the plan of [Best], rules out the moves that
// are in no better plan, and branches on the rest. Under a [Goal] it finds the cheapest plan. Where no
// bound is known it tries every plan, or if they are far too many, says so in a note.
//
// The problem is NP-hard, so this can take very long. At [Options.TimeLimit], or when the context is
// cancelled, the best plan so far is returned with any valid bound, and [Plan.Optimal] is false.
func Exact() Method { return builtIn("exact", nil, true, (*plan.Job).ByExact) }

// Greedy is the paper's Algorithm 2: it makes the move with the largest gain, again and again. With k
// links it achieves at least 1 − 1/e of the best possible improvement in the mean. Under a [Budget] or
// [Goal] it goes by gain per cost, and stops when nothing gains.
//
// For links, recruits and persuasion towards a mean each choice is exact, unless the plan reports a
// slack, yet on a social network the whole run takes a few solves for each link. For other questions
// it judges a shortlist of the moves whose estimated gains are highest.
func Greedy() Method { return builtIn("greedy", nil, false, (*plan.Job).ByGreedy) }

// Block says which of the opponent's nodes [BlockFirst] links to.
type Block int

// The kinds of blocking.
const (
	BlockAll  Block = iota // all of them
	BlockHubs              // those with at least half the k-th highest degree in the graph
)

// Blocking is the paper's Algorithm 3, BlockFirst(BlockAll, Greedy()).
func Blocking() Method { return BlockFirst(BlockAll, Greedy()) }

// BlockFirst links the opponent's own nodes if we can outnumber it, and leaves the rest
// of the plan to another method. The test is that of the complete graph, k > q − p,
// where q nodes are linked to the opponent only and p to us only. Blocking evaluates
// nothing, unless there is room for only some of the nodes, which are chosen greedily.
//
// Under a [Budget], k is the number of links that it buys at the average price. Under a
// [Goal] we mean to outnumber the opponent if the goal is on our side of 0.
//
// The method that follows must add to a plan link by link, as [Greedy], [TreeLike],
// [Degree], [PageRank] and [Random] do.
func BlockFirst(which Block, then Method) Method {
	name := then.Name + blockAll
	if which == BlockHubs {
		name = then.Name + blockHubs
	} else if then.Name == "greedy" {
		name = "blocking"
	}
	return Method{Name: name, Choose: func(ctx context.Context, p *Planner) error {
		switch {
		case which != BlockAll && which != BlockHubs || then.Choose == nil:
			return message.New("bad-blocking", "BlockFirst has no valid arguments").Try("give BlockAll or BlockHubs, and a method such as Greedy()")
		case p.job.Lever.Gains != lever.Diminishing:
			return &NotApplicableError{name, "it answers links with links, and the lever is " + p.job.Lever.Name, "greedy"}
		case then.whole:
			return then.cannotFollow()
		case len(p.job.Model.Opponent) == 0:
			p.job.Note(message.New("nothing-to-block", "the other side has no link, so there is nothing to block"))
		}
		if err := p.job.Block(ctx, which == BlockHubs); err != nil && !errors.Is(err, search.ErrOutOfTime) {
			return err
		}
		return then.Choose(ctx, p)
	}}
}

func (m Method) cannotFollow() error {
	return &NotApplicableError{m.Name, "it makes the whole plan, so it cannot follow blocking", "greedy"}
}

// Tree is the paper's Algorithm 4 (TGSTA). It finds the best single link on a tree where
// the opponent has one link and we have none, by walking away from the opponent for as
// long as a child gains more. Each gain comes from the sizes of subtrees, so the choice
// takes linear time and no solve, and the plan is proved optimal.
//
// Weights and values are allowed. So are nodes that are not eligible and a link weaker
// than the opponent's, but a walk could then miss the best node, so all are evaluated.
func Tree() Method { return builtIn("tree", plan.TreeApplies, true, (*plan.Job).ByTree) }

// TreeLike is the paper's Algorithm 5, for one target or many. For each link it starts
// at one of the opponent's nodes, taking them in turn from the lowest degree up, and
// moves to the best neighbour for as long as that gains more. It is not exact off trees.
//
// Each neighbour is one evaluation, though bounds rule most of them out without a solve.
// A walk follows arcs either way, and passes through nodes that are not eligible or not
// affordable. Under a [Budget] or [Goal] it goes by gain per cost. If a walk finds
// nothing that gains, that link is chosen as [Greedy] would.
func TreeLike() Method {
	return builtIn("tree-like", plan.TreeLikeApplies, false, (*plan.Job).ByTreeLike)
}

// ClosedForm reads the optimal plan off the formulas of package closedform, with no
// evaluation. It applies to a complete graph, and to a single link against a single link
// on a line, in any node order. All ties and links must weigh the same, and all people be alike.
func ClosedForm() Method {
	return builtIn("closed-form", plan.ClosedFormApplies, true, (*plan.Job).ByClosedForm)
}

// Auto runs the method that [Advise] recommends for accuracy, and says in a note which that was and why.
func Auto() Method { return advised("auto", func(a Advice) Recommendation { return a.Accurate }) }

// AutoCheap is [Auto] with the recommendation for few evaluations.
func AutoCheap() Method {
	return advised("auto-cheap", func(a Advice) Recommendation { return a.Cheap })
}

// Degree is the paper's Algorithm 1: it takes the nodes of highest degree, the lowest
// node first in a draw, and evaluates nothing. In general the degree is the total weight
// of a node's listeners. Under a [Budget] it passes over what it cannot afford.
func Degree() Method { return byRule(plan.Degree) }

// DegreeByLot is [Degree] with draws settled by lot, from [Options.Seed], as in the paper.
func DegreeByLot() Method { return byRule(plan.DegreeByLot) }

// GroupDegree takes, again and again, the node that with its listeners covers most of the value
// that no target covers yet.
func GroupDegree() Method { return byRule(plan.GroupDegree) }

// PageRank takes the nodes of highest PageRank. Rank flows from each listener to those it listens
// to, in proportion to the weights:
//
//	r_j = 0.15/N + 0.85 Σ_i r_i W_ij / Σ_k W_ik
//
// and the rank of one who listens to nobody is shared by all (Page, Brin, Motwani and
// Winograd, 1999). It costs at most 150 passes over the ties.
func PageRank() Method { return byRule(plan.Central("pagerank", centrality.PageRank)) }

// Betweenness takes the nodes that lie on most shortest paths, where a tie of weight w has length
// 1/w. Beyond 5,000 nodes it samples the paths' starts from [Options.Seed], and says so in a note.
func Betweenness() Method { return byRule(plan.Central("betweenness", centrality.Betweenness)) }

// Closeness takes the nodes whose influence has the shortest way to the others. It samples as [Betweenness] does.
func Closeness() Method { return byRule(plan.Central("closeness", centrality.Closeness)) }

// Eigenvector takes the nodes of highest eigenvector centrality, which comes from their listeners.
func Eigenvector() Method { return byRule(plan.Central("eigenvector", centrality.Eigenvector)) }

// Core takes the nodes of the innermost k-core.
func Core() Method { return byRule(plan.Central("core", centrality.Core)) }

// Ranked takes the nodes with the highest numbers in an attribute, for a ranking made elsewhere.
// Blanks come last. Its name is "rank:" and the attribute's.
func Ranked(attribute string) Method {
	return Method{Name: rankPrefix + attribute, Choose: func(ctx context.Context, p *Planner) error {
		scores, err := p.problem.numbers(attribute)
		if err != nil {
			return err
		}
		return byRule(plan.Ranked(rankPrefix+attribute, scores)).Choose(ctx, p)
	}}
}

// FurthestApart takes the pairs whose opinions differ most before the plan. It is one of the simple rules
// for a lever on pairs.
func FurthestApart() Method { return byRule(plan.RuleOf(lever.FurthestApart)) }

// Random takes moves drawn uniformly from [Options.Seed]. It is the least to ask of a method.
func Random() Method { return byRule(plan.Random) }

// Given is the method that targets the given nodes, so that a plan from elsewhere can be compared
// with others. A target that is not eligible or breaks a quota draws a note; one that is repeated or
// already linked is an error.
func Given(name string, targets []int) Method { return given(name, peopleOf(targets), false) }

// GivenPairs is [Given] for a lever on pairs. For one on people it takes each person twice, as [Plan.Pairs] lists them.
func GivenPairs(name string, pairs []Pair) Method { return given(name, slices.Clone(pairs), true) }

func given(name string, people []Pair, pairs bool) Method {
	return Method{Name: name, Choose: func(ctx context.Context, p *Planner) error {
		if err := p.problem.checkPairs(people); err != nil {
			return err
		}
		if p.job.Lever.Pairs && !pairs && len(people) > 0 {
			return &NotApplicableError{name, "its targets are people, and the lever " + p.job.Lever.Name + " takes pairs", "best"}
		}
		return p.job.Target(ctx, unnamed(people), true)
	}}
}

// applies says why a method does not cover a question, and which does, or returns "". Nil covers all.
type applies func(*problem.Question, search.Limit) (reason, instead string)

// builtIn is one of our own methods, whose plans keep the quotas or are an error.
func builtIn(name string, applies applies, whole bool, run func(*plan.Job, context.Context) error) Method {
	return Method{Name: name, whole: whole, Choose: func(ctx context.Context, p *Planner) error {
		if applies != nil {
			if reason, instead := applies(p.job.Question, p.job.Limit); reason != "" {
				return &NotApplicableError{name, reason, instead}
			}
		}
		if p.job.BuiltIn = true; !whole {
			return p.job.Stepwise(ctx, run)
		} else if len(p.job.Plan()) > 0 {
			return message.New("plan-not-empty", "method %s cannot add to a plan that has links", name).Try("call it first, or go on with Greedy()")
		}
		return run(p.job, ctx)
	}}
}

func byRule(r plan.Rule) Method {
	return builtIn(r.Name, r.Applies, false, func(j *plan.Job, ctx context.Context) error { return j.ByRule(ctx, r) })
}

// builtIns lists our methods, the default first, and last the simple rules that the levers define.
func builtIns() []Method {
	methods := []Method{
		Best(), Greedy(), Exact(), Degree(), Blocking(), Tree(), TreeLike(), ClosedForm(), Auto(), AutoCheap(),
		PageRank(), Random(), GroupDegree(), Betweenness(), Closeness(), Eigenvector(), Core(),
	}
	for _, kind := range lever.Kinds {
		for _, r := range kind.Rules {
			if !slices.ContainsFunc(methods, func(m Method) bool { return m.Name == r.Method }) {
				methods = append(methods, byRule(plan.RuleOf(r)))
			}
		}
	}
	return methods
}

// MethodNames lists the built-in methods, the default first.
func MethodNames() (names []string) {
	for _, method := range builtIns() {
		names = append(names, method.Name)
	}
	return names
}

const blockAll, blockHubs, rankPrefix = "+block-all", "+block-hubs", "rank:"

// MethodNamed returns one of [MethodNames], or [Ranked] for "rank:" and an attribute. A name may have
// endings: "+random-ties" for [DegreeByLot], then "+block-all" or "+block-hubs" for [BlockFirst]. Those
// methods name themselves so, and the [Plan.Method] of any of them can therefore be looked up again.
func MethodNamed(name string) (Method, error) {
	for which, ending := range [...]string{BlockAll: blockAll, BlockHubs: blockHubs} {
		if base, blocks := strings.CutSuffix(name, ending); blocks && !strings.Contains(base, "+block-") {
			if base == Blocking().Name {
				base = Greedy().Name
			}
			then, err := MethodNamed(base)
			if err == nil && then.whole {
				err = then.cannotFollow()
			}
			if err != nil {
				return Method{}, err
			}
			return BlockFirst(Block(which), then), nil
		}
	}
	methods := append(builtIns(), DegreeByLot())
	base, byLot := strings.CutSuffix(name, plan.ByLot)
	if attribute, ranks := strings.CutPrefix(base, rankPrefix); ranks && attribute != "" {
		methods = append(methods, Ranked(attribute))
	}
	if at := slices.IndexFunc(methods, func(m Method) bool { return m.Name == name }); at >= 0 {
		return methods[at], nil
	} else if byLot && slices.ContainsFunc(methods, func(m Method) bool { return m.Name == base }) {
		return Method{}, message.New("no-lots", "method %s does not settle draws by lot", base).Try("use {method=degree}, or leave out {ties}")
	}
	return Method{}, message.New("unknown-method", "unknown method %q", base).Try("use one of %s, or rank:COLUMN", strings.Join(MethodNames(), ", "))
}

// NotApplicableError says that a method does not cover a problem.
type NotApplicableError struct {
	Method  string
	Reason  string
	Instead string // the name of a method that does apply
}

func (e *NotApplicableError) Error() string { return e.Message().Error() }

// Hint returns the remedy.
func (e *NotApplicableError) Hint() string { return e.Message().Hint() }

// Message returns the error with its code.
func (e *NotApplicableError) Message() *Note {
	return message.New("method-not-applicable", "method %s does not apply: %s", e.Method, e.Reason).Try("use {method=%s}", e.Instead)
}
