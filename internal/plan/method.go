package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/search"
)

// Method is a way of choosing moves, with what it supports.
type Method struct {
	Name string
	Run  func(ctx context.Context, p *Planner) error

	// Supports says why the method does not cover a question, or returns nil. Nil covers all.
	Supports func(*Question) *NotApplicable
	// Whole is set if it makes a whole plan or none, and so cannot follow another method.
	Whole bool
	// Foreign is set if it is a user's. Such a method is run just once, and its plan is left as it is.
	Foreign bool

	given bool
	byLot *Method // the variant that settles ties by lot, if it has one
}

// NotApplicable says that a method does not cover a question.
type NotApplicable struct {
	Method, Reason, Instead string
}

func (e *NotApplicable) Error() string {
	return fmt.Sprintf("method %s does not apply: %s", e.Method, e.Reason)
}

// Methods lists the built-in methods, the default first.
func Methods() []Method {
	return append([]Method{
		Best(), Greedy(), Exact(), Degree(), BlockFirst(false, Greedy()), Tree(), TreeLike(), ClosedForm(), Auto(), AutoCheap(),
		PageRank(), Random(), GroupDegree(), Betweenness(), Closeness(), Eigenvector(), Core(),
	}, leverMethods()...)
}

// Check says why the method does not cover a question, or returns nil.
func (m Method) Check(q *Question) error {
	if m.Supports == nil {
		return nil
	}
	refusal := m.Supports(q)
	if refusal == nil {
		return nil
	}
	refusal.Method = cmp.Or(refusal.Method, m.Name)
	return refusal
}

// Choose runs the method. A built-in one that adds move by move fills the plan at the time limit,
// and under a goal goes on until the other side's reply leaves the goal met.
func (m Method) Choose(ctx context.Context, p *Planner) error {
	if err := m.Check(p.Question); err != nil {
		return err
	}
	if m.Whole && p.following {
		return m.cannotFollow()
	}
	p.builtIn = p.builtIn || !m.Foreign && !m.given
	for {
		err := m.Run(ctx, p)
		if m.Whole || m.Foreign || m.given {
			return err
		}
		if errors.Is(err, search.ErrOutOfTime) {
			return cmp.Or(p.hurry(ctx), err)
		}
		if err != nil || p.contest == nil || !p.Reached() {
			return err
		}
		if _, err := p.learnReply(ctx, p.Plan(), false); err != nil || p.Reached() {
			return err
		}
	}
}

func (m Method) cannotFollow() error {
	return &NotApplicable{m.Name, "it makes the whole plan, so it cannot follow blocking", "greedy"}
}

// onPeople is the Supports of a method that ranks people.
func onPeople(q *Question) *NotApplicable {
	if q.Lever.Pairs {
		return &NotApplicable{Reason: "it picks people, and the lever " + q.Lever.Name + " takes pairs", Instead: "furthest-apart"}
	}
	return nil
}

// Greedy adds the move of largest gain, again and again.
func Greedy() Method {
	return Method{Name: "greedy", Run: func(ctx context.Context, p *Planner) error {
		if p.contest != nil && len(p.Plan()) == 0 {
			if err := p.anticipate(ctx); failed(err) {
				return err
			}
		}
		return p.Greedy(ctx, search.Query{})
	}}
}

// Given makes the moves on the given people.
func Given(name string, people []Pair, pairs bool) Method {
	return Method{
		Name: name, given: true,
		Supports: func(q *Question) *NotApplicable {
			if q.Lever.Pairs && !pairs && len(people) > 0 {
				return &NotApplicable{Reason: "its targets are people, and the lever " + q.Lever.Name + " takes pairs", Instead: "best"}
			}
			return nil
		},
		Run: func(ctx context.Context, p *Planner) error { return p.Target(ctx, people, true) },
	}
}

// The endings of a method's name, in the order in which they are written.
const (
	randomTies = "+random-ties"
	blockAll   = "+block-all"
	blockHubs  = "+block-hubs"
	rankPrefix = "rank:"
)

// Named returns the method with a name, which may have endings. Block is "all", "hubs" or "", and ties
// "lowest", "random" or ""; they add to the endings. With no name they choose the method too.
func Named(name, block, ties string) (Method, error) {
	base, ending, blocks := strings.Cut(name, "+block-")
	base, byLot := strings.CutSuffix(base, randomTies)
	if blocks && block != "" && ending != block || byLot && ties == "lowest" {
		return Method{}, message.New("method-contradicted", "the options contradict the method %q", name).
			Try("leave out {block} and {ties}, or give the method's plain name")
	}
	block, byLot = cmp.Or(ending, block), byLot || ties == "random"
	switch {
	case base == "blocking":
		base, block = "greedy", cmp.Or(block, "all")
	case name != "":
	case byLot:
		base = "degree"
	case block != "":
		base = "greedy"
	default:
		base = "best"
	}
	methods := Methods()
	if attribute, ranks := strings.CutPrefix(base, rankPrefix); ranks && attribute != "" {
		methods = append(methods, Ranked(attribute))
	}
	at := slices.IndexFunc(methods, func(m Method) bool { return m.Name == base })
	if at < 0 || (blocks || block != "") && block != "all" && block != "hubs" {
		if at >= 0 || base == "" {
			base = name
		}
		return Method{}, UnknownMethod(base)
	}
	method := methods[at]
	if byLot && method.byLot == nil {
		return Method{}, message.New("no-lots", "method %s does not draw lots for ties", method.Name).Try("use {method=degree}, or leave out {ties}")
	} else if byLot {
		method = *method.byLot
	}
	if block == "" {
		return method, nil
	} else if method.Whole {
		return Method{}, method.cannotFollow()
	}
	return BlockFirst(block == "hubs", method), nil
}

// UnknownMethod is the error for a name that no method has.
func UnknownMethod(name string) error {
	return message.New("unknown-method", "unknown method %q", name).Try("use one of %s, or rank:COLUMN", strings.Join(Names(), ", "))
}

// Names lists those of the [Methods].
func Names() []string {
	var names []string
	for _, method := range Methods() {
		names = append(names, method.Name)
	}
	return names
}
