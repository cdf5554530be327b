package page

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/show/page/layout"
	"github.com/netsway/netsway/internal/show/page/sample"
	"github.com/netsway/netsway/internal/store"
)

// grain is how many of a picture's whole units make the radius of its smallest dot.
const grain = 20

// picture is the drawn part of the network. Its nodes are the first rows of the table.
type picture struct {
	X      []int `json:"x"`
	Y      []int `json:"y"`
	Radius []int `json:"radius"`
	// Mutual[a] are the later nodes tied to a both ways, and Hears[a] those to whom a
	// listens without being heard.
	Mutual [][]int32 `json:"mutual"`
	Hears  [][]int32 `json:"hears"`

	ties, allTies int // drawn, and among the drawn nodes
}

// listenersOf returns the matrix whose row v lists who listens to v.
func listenersOf(p *netsway.Problem) *sparse.Matrix {
	return store.Of(p.Graph).Arcs(p.Arcs == netsway.Follows)
}

// networkOf has an arc from each node to each of its listeners.
func networkOf(p *netsway.Problem) sample.Network {
	if p.Graph.Symmetric() {
		return sample.Network{Out: store.Of(p.Graph).Out()}
	}
	return sample.Network{Out: listenersOf(p), In: store.Of(p.Graph).Arcs(p.Arcs != netsway.Follows)}
}

// drawnNodes returns the nodes of the picture, in rising order.
func drawnNodes(plan *netsway.Plan) []int {
	p, n := plan.Problem, len(plan.After)
	if n <= wholeNodes {
		return list.Upto[int](n)
	}
	// A hub has several times the usual number of ties. A road network has none.
	const mostHubs, hubFactor = 10, 4
	popular, listeners := p.MostListenedTo(sampleNodes), listenersOf(p)
	hubs := slices.DeleteFunc(slices.Clone(popular[:mostHubs]), func(v int) bool {
		return len(listeners.Row(v))*n < hubFactor*len(listeners.Index)
	})
	first := func(nodes []int, count int) []int { return nodes[:min(len(nodes), count)] }
	seeds := slices.Concat(first(moved(plan), sampleNodes/3), first(replied(plan), sampleNodes/12), first(p.Opponent, sampleNodes/6), first(p.Ours, sampleNodes/12), hubs)
	return networkOf(p).Nodes(seeds, popular, sampleNodes)
}

func draw(ctx context.Context, plan *netsway.Plan, nodes []int) (picture, error) {
	ties, all := networkOf(plan.Problem).Ties(nodes, drawnTies)
	none := slices.Repeat([][]int32{{}}, len(nodes))
	pic := picture{Mutual: none, Hears: slices.Clone(none), ties: len(ties), allTies: all}
	pairs := make([][2]int32, len(ties))
	for i, tie := range ties {
		pairs[i] = [2]int32{tie.A, tie.B}
		if tie.Mutual {
			pic.Mutual[tie.A] = append(pic.Mutual[tie.A], tie.B)
		} else {
			pic.Hears[tie.B] = append(pic.Hears[tie.B], tie.A)
		}
	}
	radius := radii(listenersOf(plan.Problem), nodes)
	points, err := layout.Place(ctx, radius, pairs)
	whole := func(x float64) int { return int(math.Round(grain * x)) }
	for i, point := range points {
		pic.X, pic.Y = append(pic.X, whole(real(point))), append(pic.Y, whole(imag(point)))
		pic.Radius = append(pic.Radius, whole(radius[i]))
	}
	return pic, err
}

// radii grow from 1 with the square root of a node's listeners, more steeply in a large picture.
func radii(listeners *sparse.Matrix, nodes []int) []float64 {
	most := 20
	for _, v := range nodes {
		most = max(most, len(listeners.Row(v)))
	}
	growth := max(1, math.Log10(float64(len(nodes)))-0.5)
	radius := make([]float64, len(nodes))
	for i, v := range nodes {
		radius[i] = 1 + growth*math.Sqrt(float64(len(listeners.Row(v)))/float64(most))
	}
	return radius
}

// omissions says what the picture leaves out.
func (d *Drawing) omissions(plan *netsway.Plan) string {
	pic, drawn := d.picture, d.nodes
	var sentences []string
	if len(drawn) < len(plan.After) {
		sentences = append(sentences, fmt.Sprintf("This is a sample of %s of the %s people: the targets, those linked to either side, "+
			"the main hubs, short paths between them, and their surroundings. It is not typical of the whole.",
			wording.Int(len(drawn)), wording.Int(len(plan.After))))
	}
	if missing := d.lacking(plan); len(missing) > 0 {
		sentences = append(sentences, fmt.Sprintf("There was no room for %s of the targets and linked people.", wording.Int(len(missing))))
	}
	if pic.ties < pic.allTies {
		sentences = append(sentences, fmt.Sprintf("A sample of %s of the %s ties between these people is drawn.",
			wording.Int(pic.ties), wording.Int(pic.allTies)))
	}
	if len(sentences) > 0 {
		sentences = append(sentences, "All figures cover the whole network.")
	}
	return strings.Join(sentences, " ")
}

func distinct(nodes []int) []int { return slices.Compact(slices.Sorted(slices.Values(nodes))) }

// moved lists those whom the plan's moves touch.
func moved(plan *netsway.Plan) (nodes []int) {
	for _, target := range plan.Targets {
		nodes = append(nodes, target.Node)
		if target.ToID != "" {
			nodes = append(nodes, target.To)
		}
	}
	return nodes
}

// replied lists those to whom the other side links in reply.
func replied(plan *netsway.Plan) []int {
	if plan.Reply == nil {
		return nil
	}
	return plan.Reply.Targets
}

// marked lists those who have a mark in the picture.
func marked(plan *netsway.Plan) []int {
	return slices.Concat(moved(plan), replied(plan), plan.Problem.Opponent, plan.Problem.Ours)
}
