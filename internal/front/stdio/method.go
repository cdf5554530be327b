package stdio

import (
	"context"
	"maps"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/store"
)

// ownMethods returns the methods that the client runs. They are told whether a problem has
// the very ties that the client gave, so that it need not fetch them.
func (t *task) ownMethods(given func(*netsway.Problem) bool) (methods []netsway.Method) {
	for _, name := range t.Methods {
		methods = append(methods, netsway.Method{Name: name, Choose: func(ctx context.Context, p *netsway.Planner) error {
			return t.call(ctx, name, p, given(p.Problem()))
		}})
	}
	return methods
}

// holds reports whether a problem has the network as it was given: with nobody added or
// removed, and no tie perturbed.
func (n *network) holds(ctx context.Context, r request.Request, p *netsway.Problem) bool {
	r.Options = maps.Clone(r.Options)
	r.Options["method"] = nil
	read, _, err := n.session.Load(ctx, r)
	return err == nil && store.Of(read.Graph).Out() == store.Of(p.Graph).Out()
}

// numbers reports whether a problem's ids were numbers in the client's table.
func (t *task) numbers(p *netsway.Problem) bool {
	return t.of != nil && t.of.network != nil && namedByNumbers(t.of.network.samples, store.Of(p.Graph))
}

// steering is one run of a client's method.
type steering struct {
	planners []*netsway.Planner // the first makes the plan
	refusal  error              // the last
}

func (t *task) call(ctx context.Context, name string, p *netsway.Planner, given bool) error {
	t.turn.Lock()
	defer t.turn.Unlock()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	problem, limit := p.Problem(), output.Limit(p.Limit())
	t.send(object{"id": t.ID, "call": object{
		"numbered": t.numbers(problem), "method": name, "limit": limit, "given": given, "seed": p.Rand().Uint64(), "state": stateOf(p),
		"opponent": request.IDs(problem.Graph, problem.Opponent), "ours": request.IDs(problem.Graph, problem.Ours),
	}}, nil)
	s := steering{planners: []*netsway.Planner{p}}
	for {
		var o *order
		select {
		case o = <-t.orders:
		case <-ctx.Done():
			return ctx.Err()
		}
		switch {
		case o.Op == "return" && o.Failure != "":
			return message.New("own-method", "%s", o.Failure)
		case o.Op == "return":
			return nil
		case o.Op == "give up": // the method did not catch the refusal, which may be only the time limit
			return s.refusal
		}
		parcel := t.parcel()
		if reply, err := s.obey(ctx, o, parcel); err != nil {
			s.refusal = err
			t.send(object{"id": t.ID, "refusal": t.word(err)}, nil)
		} else {
			t.send(object{"id": t.ID, "reply": reply}, parcel)
		}
	}
}

func stateOf(p *netsway.Planner) object {
	return object{"done": p.Done(), "value": p.Value(), "targets": request.IDs(p.Problem().Graph, p.Targets())}
}

func (s *steering) obey(ctx context.Context, o *order, parcel *parcel) (any, error) {
	for _, number := range append([]int{o.Planner, o.Of}, o.Freed...) {
		if number < 0 || number >= len(s.planners) || s.planners[number] == nil {
			return nil, misspoke("there is no planner %d", number)
		}
	}
	p, other := s.planners[o.Planner], s.planners[o.Of]
	for _, number := range o.Freed {
		s.planners[number] = nil
	}
	g := p.Problem().Graph
	nodes, err := find(p, o.Nodes)
	if err != nil {
		return nil, err
	}
	switch o.Op {
	case "ties":
		rows, columns, weights := request.Ties(g)
		return object{
			"directed": g.Directed(), "weighted": g.Weighted(), "nodes": parcel.table(request.People(p.Problem())),
			"rows": parcel.pack(rows), "columns": parcel.pack(columns), "weights": parcel.pack(weights),
		}, nil
	case "ids":
		return parcel.pack(request.People(p.Problem())[0].Values), nil
	case "candidates":
		return parcel.pack(request.Candidates(p)), nil
	case "opinions":
		opinions := make([]float64, g.Nodes())
		for v := range opinions {
			opinions[v] = p.Opinion(v)
		}
		return parcel.pack(opinions), nil
	case "gains":
		gains := make([]float64, len(nodes))
		for i := 0; i < len(nodes) && err == nil; i++ {
			gains[i], err = p.Gain(ctx, nodes[i])
		}
		return parcel.pack(gains), err
	case "best":
		return best(ctx, p, nodes)
	case "link":
		err = p.Link(ctx, nodes...)
	case "unlink":
		for i := 0; i < len(nodes) && err == nil; i++ {
			err = p.Unlink(ctx, nodes[i])
		}
	case "copy":
		s.planners = append(s.planners, p.Copy())
		return len(s.planners) - 1, nil
	case "take over":
		err = p.Adopt(ctx, other)
	case "adopt":
		err = request.Adopt(ctx, p, o.Nodes)
	default:
		err = misspoke("a planner has no op %q", o.Op)
	}
	return stateOf(p), err
}

// find returns nil only for a list that is absent.
func find(p *netsway.Planner, names []request.Name) ([]int, error) {
	if names == nil {
		return nil, nil
	}
	return p.Problem().Graph.Find(list.Map(names, func(name request.Name) string { return name.ID })...)
}

func best(ctx context.Context, p *netsway.Planner, among []int) (reply any, err error) {
	var node int
	var gain float64
	if among == nil {
		node, gain, err = p.Best(ctx)
	} else {
		node, gain, err = p.BestOf(ctx, among)
	}
	if err != nil || node < 0 {
		return nil, err
	}
	return object{"id": p.Problem().Graph.ID(node), "gain": gain}, nil
}
