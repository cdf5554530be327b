package stdio

import (
	"context"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

func (t *task) ask(ctx context.Context, n *network) (any, error) {
	if err := t.takeOutputs(); err != nil {
		return nil, err
	}
	var r request.Request
	own := t.ownMethods(func(p *netsway.Problem) bool { return n.holds(ctx, r, p) })
	r, err := n.request(t.order, own)
	if err != nil {
		return nil, err
	}
	if err := output.Check(t.files(), r.Files()); err != nil {
		return nil, err
	}
	if follow, _ := r.Options["follow"].([]request.Name); slices.Equal(follow, []request.Name{{ID: "all"}}) {
		scene, _, err := n.session.Pose(ctx, r) // "all" would reach only a file of steps
		if err != nil {
			return nil, err
		}
		r.Options["follow"] = request.NamesOf(request.People(scene.Problem)[0].Values.([]string))
	}
	if t.response, err = n.session.Answer(ctx, r, request.Caller{Progress: t.progress, Note: t.note, Methods: own, Columns: t.FieldColumns}); err != nil {
		return nil, err
	}
	t.numbered = t.numbers(t.response.Scene.Problem)
	t.contrast = contrast(t.response)
	if d := t.response.Description; d != nil {
		t.asked = d.Questions
	}
	shown := t.writer(t)
	return shown.Document(), shown.Save(ctx, t.files()...)
}

// steps lists the frames of a simulation, and the opinions of the nodes that it follows.
func steps(s *request.Simulation, p *parcel) object {
	course := s.Course
	each := func(name string, value func(netsway.Frame) float64) graphio.Column {
		return graphio.Column{Name: name, Values: list.Map(course.Frames, value)}
	}
	var followed []graphio.Column
	for i, v := range course.Followed {
		followed = append(followed, each(course.Problem.Graph.ID(v), func(f netsway.Frame) float64 { return f.Followed[i] }))
	}
	return object{"followed": p.table(followed), "steps": p.table([]graphio.Column{
		each("step", func(f netsway.Frame) float64 { return float64(f.Step) }),
		each("mean", func(f netsway.Frame) float64 { return f.Mean }),
		each("min", func(f netsway.Frame) float64 { return f.Min }),
		each("max", func(f netsway.Frame) float64 { return f.Max }),
		each("distance", func(f netsway.Frame) float64 { return f.Distance }),
	})}
}

// contrast says what an answer compares with what, so that a client shows what every other output does.
func contrast(r *request.Response) object {
	if r.Findings == nil {
		return nil
	}
	c := verdict.ContrastOf(r.Findings.Plan)
	states, groups := []object{}, [][]float64{}
	for _, state := range c.States() {
		states = append(states, object{"name": state.Name, "opinions": state.Of(r.Outcomes.Everyone)})
	}
	for _, by := range r.Outcomes.By {
		for _, g := range by.Groups {
			var means []float64
			for _, state := range c.States() {
				means = append(means, state.Of(g).Mean)
			}
			groups = append(groups, means)
		}
	}
	expected := list.Map(r.Findings.Ranked, findings.Expected)
	return object{"measure": c.Measure(), "states": states, "groups": groups, "expected": expected}
}
