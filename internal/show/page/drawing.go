package page

import (
	"context"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Drawing is where a network's nodes lie in the picture. It is slow to make, and serves any
// plan that it suits.
type Drawing struct {
	graph   *graph.Graph
	arcs    netsway.Arcs
	nodes   []int
	picture picture
}

// Data is what the picture and the table of people show.
type Data struct {
	Digits     int        `json:"digits"` // of an opinion
	States     [2]string  `json:"states"` // the headings of the table's two opinions
	Shape      chart.Mark `json:"shape"`  // of a move
	Mark       string     `json:"mark"`   // the key's name for one
	AttackMark string     `json:"attackMark"`
	Cause      string     `json:"cause"` // of the change between the states
	Scale      string     `json:"scale"` // on which the picture opens
	Directed   bool       `json:"directed"`
	Sampled    string     `json:"sampled"` // what the picture leaves out, if anything
	Nodes      nodeTable  `json:"nodes"`
	Picture    picture    `json:"picture"`
	Frames     []frame    `json:"frames"`
}

// Draw lays out a plan's network, or the part of a large one in which the plan plays out.
func Draw(ctx context.Context, plan *netsway.Plan) (*Drawing, error) {
	return DrawInOrder(ctx, plan, nil)
}

// DrawInOrder is [Draw] for an anonymous answer, whose picture must not betray the order of the real names.
func DrawInOrder(ctx context.Context, plan *netsway.Plan, order []int) (_ *Drawing, err error) {
	d := &Drawing{graph: plan.Problem.Graph, arcs: plan.Problem.Arcs, nodes: inOrder(drawnNodes(plan), order)}
	if d.picture, err = draw(ctx, plan, d.nodes); err != nil {
		return nil, err
	}
	return d, nil
}

// Suits reports whether the drawing is of the plan's network, and has all its marked people.
func (d *Drawing) Suits(plan *netsway.Plan) bool {
	if d.graph != plan.Problem.Graph || d.arcs != plan.Problem.Arcs {
		return false
	}
	drawn := members(len(plan.After), d.nodes)
	return !slices.ContainsFunc(marked(plan), func(v int) bool { return !drawn[v] })
}

// Data shows an answer on the drawing, with none of the plan and with all of it.
func (d *Drawing) Data(a digest.Answer) Data {
	plan, c := a.Plan, verdict.ContrastOf(a.Plan)
	data := Data{
		Digits: c.OpinionDigits, States: statesOf(c), Shape: shapeOf(c), Mark: c.Lever.Mark, AttackMark: attackMark(a), Cause: "the plan", Scale: "opinion",
		Directed: !plan.Problem.Graph.Symmetric(), Sampled: d.picture.omissions(plan, d.nodes),
		Nodes: tabulate(a, c, d.nodes), Picture: d.picture, Frames: framerOf(a, d.nodes).ends(),
	}
	if len(plan.Targets) == 0 && plan.Reply != nil {
		data.Cause = "the attack"
	}
	if crowded(gather(c.With.Opinions, d.nodes)) {
		data.Scale = "magnified"
	}
	return data
}

func statesOf(c verdict.Contrast) [2]string {
	return [2]string{verdict.Capitalised(c.Without.Name), verdict.Capitalised(c.With.Name)}
}
