package web

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
	"github.com/netsway/netsway/internal/store"
)

// requestOf has those of some options that are wanted, and any that are unknown, for the request to refuse.
func requestOf(p *project.Project, options map[string]any, command request.Command, wanted func(*request.Option) bool) request.Request {
	r := request.Request{Command: command, Network: p.Network, Options: map[string]any{}, Upgraded: p.Upgraded}
	for key, value := range options {
		if o := request.Lookup(request.Target, key); o == nil || request.Lookup(command, key) != nil && wanted(o) {
			r.Options[key] = value
		}
	}
	return r
}

// readRequest only reads the files.
func readRequest(p *project.Project) request.Request {
	r := requestOf(p, p.Options, request.Info, func(o *request.Option) bool { return project.IsForReading(o.Key) })
	maps.DeleteFunc(r.Options, func(key string, _ any) bool { return !project.IsForReading(key) })
	return r
}

// people are those of a project's files, whatever it asks of them.
type people struct{ *netsway.Problem }

func (b *bench) people(ctx context.Context, p *project.Project) (people, error) {
	scene, _, err := b.session.Pose(ctx, readRequest(p))
	if err != nil {
		return people{}, err
	}
	return people{scene.Problem}, nil
}

// find returns a person or a pair by their ids, given ids or labels.
func (all people) find(who request.Name) (request.Name, error) {
	for _, name := range []*string{&who.ID, &who.To} {
		if *name == "" {
			continue
		}
		nodes, err := all.Graph.Find(*name)
		if m := message.Of(err); m != nil && m.Code == "unknown-node" {
			return who, message.New(m.Code, "nobody in your data is called “%s”", *name).Try("%s", m.Hint())
		} else if err != nil {
			return who, err
		}
		*name = all.Graph.ID(nodes[0])
	}
	return who, nil
}

// node returns the number of an id, or −1.
func (all people) node(id string) int {
	if v, found := store.Of(all.Graph).Lookup(id); found {
		return v
	}
	return -1
}

func (all people) has(who request.Name) bool {
	return all.node(who.ID) >= 0 && (who.To == "" || all.node(who.To) >= 0)
}

// standard spells the same people always alike: by id, and a mutual pair in one order.
func (all people) standard(who request.Name) request.Name {
	who, _ = all.find(who) // anyone unknown stays as they were
	if who.To != "" && !all.Graph.Directed() && who.To < who.ID {
		who.ID, who.To = who.To, who.ID
	}
	return who
}

// name is what to call a person or a pair.
func (all people) name(who request.Name) string {
	one := func(id string) string {
		if v := all.node(id); v >= 0 {
			return verdict.Name(all.Problem, v)
		}
		return id
	}
	if who.To == "" {
		return one(who.ID)
	}
	return one(who.ID) + " and " + one(who.To)
}

// listensTo lists those whom v listens to.
func (all people) listensTo(v int) []int32 {
	return store.Of(all.Graph).Arcs(all.Arcs == netsway.Influences).Row(v)
}

// obstacle says why a lever has no move on a person or a pair, or returns "".
func (all people) obstacle(who request.Name, q *project.Question) string {
	kind, own := leverOf(q), all.Ours
	if all.Side == netsway.OpponentSide {
		own = all.Opponent
	}
	switch pair := who.To != ""; {
	case !all.has(who):
		return "left out of the network by the question"
	case pair && !kind.Pairs:
		return "this plan is not of pairs"
	case !pair && kind.Pairs:
		return "this plan is of pairs"
	case !pair:
		if each := valueInWords("links_each", cmp.Or(q.Options["links_each"], any(1))); (kind.Links || kind.Fixes) && each == "1" && slices.Contains(own, all.node(who.ID)) {
			return "already on our side"
		}
		return ""
	case who.ID == who.To:
		return "that is one person"
	}
	switch tied := slices.Contains(all.listensTo(all.node(who.ID)), int32(all.node(who.To))); {
	case tied && !kind.Cuts:
		return "they are tied already"
	case !tied && kind.Cuts:
		return "they have no tie"
	}
	return ""
}

// leverOf takes an unknown lever for the default: the request will refuse it.
func leverOf(q *project.Question) *lever.Kind {
	return cmp.Or(lever.Named(q.Text("lever")), lever.Named(""))
}
