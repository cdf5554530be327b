package page

import (
	"context"
	"slices"
	"sync"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Drawing is where a network's nodes lie in the picture. It is slow to make, and serves any
// plan that it suits.
type Drawing struct {
	graph     *graph.Graph
	arcs      netsway.Arcs
	anonymous bool
	madeFor   []int // the marked people of a plan, for all of whom there may be no room
	nodes     []int
	picture   picture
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

// Drawings keeps the last few that were made. The zero value is ready, and it is safe for concurrent use.
type Drawings struct {
	lock   sync.Mutex
	latest []*Drawing
}

// Find returns one that is of the plan's network and has all its marked people, or nil.
func (kept *Drawings) Find(plan *netsway.Plan, anonymous bool) *Drawing {
	kept.lock.Lock()
	defer kept.lock.Unlock()
	for _, d := range kept.latest {
		if d.graph == plan.Problem.Graph && d.arcs == plan.Problem.Arcs && d.anonymous == anonymous &&
			(slices.Equal(d.madeFor, marked(plan)) || len(d.lacking(plan)) == 0) {
			return d
		}
	}
	return nil
}

// For lays out a plan's network, or the part of a large one in which the plan plays out, unless [Drawings.Find]
// has it. The order is that of an anonymous answer, whose picture must not betray the order of the real names, or nil.
func (kept *Drawings) For(ctx context.Context, plan *netsway.Plan, order []int) (d *Drawing, err error) {
	if d = kept.Find(plan, order != nil); d != nil {
		return d, nil
	}
	d = &Drawing{graph: plan.Problem.Graph, arcs: plan.Problem.Arcs, anonymous: order != nil, nodes: inOrder(drawnNodes(plan), order), madeFor: marked(plan)}
	if d.picture, err = draw(ctx, plan, d.nodes); err != nil {
		return nil, err
	}
	kept.lock.Lock()
	defer kept.lock.Unlock()
	kept.latest = append([]*Drawing{d}, kept.latest[:min(len(kept.latest), 2)]...)
	return d, nil
}

// lacking returns the plan's marked people who are not drawn.
func (d *Drawing) lacking(plan *netsway.Plan) []int {
	drawn := list.Marks(len(plan.After), d.nodes)
	return slices.DeleteFunc(distinct(marked(plan)), func(v int) bool { return drawn[v] })
}

// Data shows an answer on the drawing, with none of the plan and with all of it.
func (d *Drawing) Data(a digest.Answer) Data {
	plan, c := a.Plan, verdict.ContrastOf(a.Plan)
	data := Data{
		Digits: c.OpinionDigits, States: statesOf(c), Shape: shapeOf(c), Mark: c.Lever.Mark, AttackMark: attackMark(a), Cause: "the plan", Scale: "opinion",
		Directed: !plan.Problem.Graph.Symmetric(), Sampled: d.omissions(plan),
		Nodes: tabulate(a, c, d.nodes), Picture: d.picture, Frames: framerOf(a, d.nodes).ends(),
	}
	if len(plan.Targets) == 0 && plan.Reply != nil {
		data.Cause = "the attack"
	}
	if crowded(list.Gather(c.With.Opinions, d.nodes)) {
		data.Scale = "magnified"
	}
	return data
}

func statesOf(c verdict.Contrast) [2]string {
	return [2]string{verdict.Capitalised(c.Without.Name), verdict.Capitalised(c.With.Name)}
}
