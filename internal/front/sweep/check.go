package sweep

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/request"
)

// Check reads the input files, and finds the mistakes that only they reveal, such as an
// unknown node. It returns the readers' notes.
func (s *Spec) Check(ctx context.Context) (all []*message.Message, err error) {
	for _, name := range slices.Sorted(maps.Keys(s.inputs)) {
		if s.inputs[name].sum, err = s.inputs[name].checksum(); err != nil {
			return nil, err
		}
	}
	for i := range s.networks {
		n := &s.networks[i]
		notes, err := s.checkNetwork(ctx, n)
		if s.version < Version && message.Asked(err) != nil {
			s.doubt = cmp.Or(s.doubt, inSpec(err))
			all = append(all, message.Of(inSpec(err)))
		} else if err != nil {
			return nil, inSpec(err)
		}
		for _, note := range notes {
			all = append(all, message.New(note.Code, "%s: %s", n.Get("network"), message.Sentence(note, Style)))
		}
	}
	return message.Once(all), nil
}

// Doubt returns a question that the files of an earlier release's spec now raise, or nil. Its
// saved results still open, but no more can be made.
func (s *Spec) Doubt() error { return s.doubt }

func (s *Spec) checkNetwork(ctx context.Context, n *network) ([]*message.Message, error) {
	loaded, err := s.files.load(ctx, s, n)
	if err != nil {
		return nil, err
	}
	given := n.value.people
	if n.value.generated() {
		if loaded.Graph, err = s.standIn(&n.value).Generate(ctx); err != nil {
			return nil, n.at.Locate(err)
		}
		given = given.with(options{"largest_component": nil})
	}
	var session request.Session
	session.GiveNetwork(inMemory, loaded)
	pose := func(more ...options) (*request.Scene, []*message.Message, error) {
		return session.Pose(ctx, request.Request{Command: request.Target, Network: inMemory, Options: given.with(options{"k": 1}).with(more...)})
	}
	plain, notes, err := pose()
	for i := 0; err == nil && i < len(s.limits); i++ {
		err = plain.Problem.CheckCosts(Run{limit: &s.limits[i]}.Limit())
	}
	if err != nil {
		return nil, n.at.Locate(err)
	}
	for _, o := range s.opponents {
		scene, said, err := pose(o.value)
		if err != nil {
			return nil, o.at.Locate(message.New("bad-spec", "in %s: %w", n.Words(), err))
		}
		if slices.ContainsFunc(s.models, func(m model) bool { return unopposed(scene.Problem, m.value) }) {
			return nil, n.at.Locate(message.New("no-opponent", "the network has no opponent").Try("add an [[opponent]] with random = 3, top = 3 or ids = […]"))
		}
		notes = append(notes, slices.DeleteFunc(said, func(note *message.Message) bool { return note.Code != "ambiguous-name" })...)
	}
	for _, m := range s.models {
		if m.value.namesPeople() {
			if _, _, err := pose(m.value); err != nil {
				return nil, m.at.Locate(message.New("bad-spec", "in %s: %w", n.Words(), err))
			}
		}
	}
	return notes, nil
}

// standIn returns a line with the nodes of every draw, or with as few of them as the
// checks need if the spec names none.
func (s *Spec) standIn(o *origin) gen.Spec {
	nodes := max(1, o.generator.Nodes)
	for _, side := range o.generator.Sides {
		nodes *= side
	}
	needed, named := 2, len(o.reading) > 0 || slices.ContainsFunc(valuesOf(s.models), options.namesPeople)
	for _, set := range append(valuesOf(s.opponents), o.people) {
		for _, value := range set {
			count, _ := value.(int)
			_, isList := value.([]request.Name)
			needed, named = max(needed, count), named || isList
		}
	}
	if !named {
		nodes = min(nodes, needed)
	}
	return gen.Spec{Kind: gen.Line, Nodes: nodes}
}

func valuesOf[T any](levels []level[T]) []T {
	return list.Map(levels, func(l level[T]) T { return l.value })
}

// unopposed reports whether nothing at all would pull against the plan in a model.
func unopposed(p *netsway.Problem, m options) bool {
	name, _ := m["lever"].(string)
	if lever.Named(name).Gains != lever.Diminishing || p.OpponentChance != nil || p.Susceptibility != nil ||
		slices.ContainsFunc([]string{"horizon", "reply", "normalize", "susceptibility"}, func(key string) bool { return m[key] != nil }) {
		return false // each run will tell
	}
	stubbornness, _ := m["stubbornness"].(float64)
	stubborn := stubbornness > 0 || slices.ContainsFunc(p.Stubbornness, func(s float64) bool { return s > 0 })
	return len(p.Opponent) == 0 && !stubborn && (m["side"] != "-1" || len(p.Ours) == 0)
}
