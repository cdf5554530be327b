package page

import (
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/chart"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// ramps are the picture's colour scales. Each runs between hues that colour-blind readers can tell
// apart, and each has its own, so that "above the typical opinion" is never taken for "on our side".
var ramps = map[string]chart.Ramp{
	"opinion":   {{166, 62, 0}, {240, 150, 62}, {232, 230, 226}, {96, 168, 220}, {8, 72, 138}},
	"magnified": {{100, 34, 128}, {180, 136, 200}, {232, 230, 226}, {104, 186, 138}, {6, 92, 60}},
	"change":    {{110, 62, 8}, {208, 164, 88}, {240, 240, 238}, {90, 184, 172}, {0, 84, 76}},
}

// noise is a difference of opinion that is only rounding, and must not be magnified into a pattern.
const noise = 1e-6

// crowded reports whether the full scale would paint nearly every node alike.
func crowded(opinions []float64) bool {
	q := quantiles(opinions, 0, 0.05, 0.95, 1)
	return q[3]-q[0] > noise && q[2]-q[1] < 0.08
}

// scaleFor returns the scale on which the report's picture opens.
func scaleFor(opinions []float64, title string) chart.Scale {
	if !crowded(opinions) {
		return chart.Scale{Title: title, Colours: ramps["opinion"], Low: -1, High: 1, Labels: [3]string{"−1 opponent", "0", "ours +1"}}
	}
	centre := quantiles(opinions, 0.5)[0]
	distances := list.Map(opinions, func(x float64) float64 { return math.Abs(x - centre) })
	reaches := append(quantiles(distances, 0.85, 0.99, 1), 2*noise)
	reach := reaches[slices.IndexFunc(reaches, func(d float64) bool { return d > noise })]
	label := func(x float64) string { return signed(min(1, max(-1, x)), wording.Decimals(10*reach)) }
	return chart.Scale{
		Title: title + ", magnified", Colours: ramps["magnified"], Low: centre - reach, High: centre + reach,
		Labels: [3]string{"≤ " + label(centre-reach), label(centre), "≥ " + label(centre+reach)},
	}
}

// Places returns each node's coordinates in the picture, with y pointing up, or NaN if it is not drawn.
func (d *Drawing) Places() (x, y []float64) {
	x = slices.Repeat([]float64{math.NaN()}, d.graph.Nodes())
	y = slices.Clone(x)
	top := slices.Max(d.picture.Y)
	for row, v := range d.nodes {
		x[v], y[v] = float64(d.picture.X[row])/grain, float64(top-d.picture.Y[row])/grain
	}
	return x, y
}

// Sketch is the report's picture with the whole plan in place, to be drawn anywhere.
func (d *Drawing) Sketch(a digest.Answer) chart.Network {
	plan, c := a.Plan, verdict.ContrastOf(a.Plan)
	opinions, title := list.Gather(c.With.Opinions, d.nodes), "Opinion"
	if c.Changes() {
		title += " (" + c.With.Name + ")"
	}
	n := chart.Network{
		Title: wording.Typeset(verdict.Headline(a.Findings)), Subtitle: wording.Typeset(strings.TrimSpace(a.Caption() + " " + d.omissions(plan))),
		NamelessTitle: wording.Typeset(verdict.Outcome(plan)),
		Scale:         scaleFor(opinions, title), Cuts: c.Lever.Cuts, Ties: []chart.Tie{}, Pairs: []chart.Tie{}, Key: []chart.Legend{},
	}
	x, y := d.Places()
	for row, v := range d.nodes {
		n.Nodes = append(n.Nodes, chart.Dot{
			ID: plan.Problem.Graph.ID(v), Name: verdict.Name(plan.Problem, v), X: x[v], Y: y[v], Radius: float64(d.picture.Radius[row]) / grain,
			Opinion: opinions[row], Colour: n.Scale.Colours.At((opinions[row] - n.Scale.Low) / (n.Scale.High - n.Scale.Low)), Marks: []chart.Mark{},
		})
		for _, other := range d.picture.Mutual[row] {
			n.Ties = append(n.Ties, chart.Tie{Speaker: row, Listener: int(other), Mutual: true})
		}
		for _, speaker := range d.picture.Hears[row] {
			n.Ties = append(n.Ties, chart.Tie{Speaker: int(speaker), Listener: row})
		}
	}
	rows := rowsOf(d.nodes)
	for i, target := range slices.Backward(plan.Targets) {
		first, hasFirst := rows[target.Node]
		second, hasSecond := rows[target.To]
		if !hasFirst || !hasSecond {
			continue
		}
		if n.Nodes[first].Rank = i + 1; c.Lever.Pairs {
			n.Nodes[second].Rank, n.Pairs = i+1, append(n.Pairs, chart.Tie{Speaker: second, Listener: first, Mutual: !plan.Problem.Graph.Directed()})
		}
	}
	mark := func(nodes []int, shape chart.Mark, meaning string) {
		onDot := shape
		if shape == chart.Solid || shape == chart.Dashed {
			onDot = chart.Ring // at the ends of the line
		}
		for _, row := range rowsIn(rows, distinct(nodes)) {
			n.Nodes[row].Marks = append(n.Nodes[row].Marks, onDot)
		}
		if len(nodes) > 0 {
			n.Key = append(n.Key, chart.Legend{Mark: shape, Text: meaning})
		}
	}
	mark(moved(plan), shapeOf(c), c.Lever.Mark+", numbered in order")
	mark(replied(plan), chart.Triangle, attackMark(a))
	mark(plan.Problem.Opponent, chart.Diamond, "Linked to the opponent")
	mark(plan.Problem.Ours, chart.Square, "Already linked to us")
	return n
}

// shapeOf returns the mark of one of the plan's moves.
func shapeOf(c verdict.Contrast) chart.Mark {
	switch {
	case c.Lever.Cuts:
		return chart.Dashed
	case c.Lever.Pairs:
		return chart.Solid
	case c.Lever.Removes:
		return chart.Cross
	}
	return chart.Ring
}

func attackMark(a digest.Answer) string {
	if len(a.Plan.Targets) == 0 {
		return "Linked in the attack"
	}
	return "Linked in reply"
}

func rowsOf(nodes []int) map[int]int {
	rows := make(map[int]int, len(nodes))
	for row, v := range nodes {
		rows[v] = row
	}
	return rows
}

// rowsIn returns the rows of those of some nodes that have one, in rising order. It is never nil.
func rowsIn(rows map[int]int, nodes []int) []int {
	found := []int{}
	for _, v := range nodes {
		if row, has := rows[v]; has {
			found = append(found, row)
		}
	}
	slices.Sort(found)
	return found
}
