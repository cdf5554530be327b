// Package gen draws seeded synthetic graphs. A [Spec] names a kind of graph and its
// parameters; the same Spec always gives the same graph.
package gen

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/store"
)

// The kinds of graph, with the fields of [Spec] that each one takes.
const (
	// Complete ties every pair of Nodes.
	Complete = "complete"
	// Line is the path 1–2–…–Nodes.
	Line = "line"
	// ErdosRenyi ties each pair of Nodes independently, with a probability given by
	// one of P, Degree and LogFactor.
	ErdosRenyi = "erdos-renyi"
	// PoissonTree grows breadth first from node 1, giving each node a Poisson number of
	// children with mean Children. It is cut at Nodes, and drawn again if it dies out first.
	PoissonTree = "poisson-tree"
	// BarabasiAlbert starts from a star of Attach+1 nodes. Each later node, up to Nodes,
	// ties itself to Attach earlier ones, chosen in proportion to their degree.
	BarabasiAlbert = "barabasi-albert"
	// WattsStrogatz ties each of Nodes on a ring to its Degree nearest (an even number),
	// then moves one end of each edge to a random node with probability Rewire.
	WattsStrogatz = "watts-strogatz"
	// BlockModel splits Nodes into Blocks consecutive groups, as equal as can be. A pair is
	// tied with probability PIn inside a group and POut between groups.
	BlockModel = "block-model"
	// Grid is a lattice with two or three Sides, numbered with the last running fastest.
	Grid = "grid"
	// Regular gives each of Nodes exactly Degree neighbours, by pairing ends at random and
	// switching away loops and repeats. The draw is close to uniform, not exactly so.
	Regular = "regular"
)

// Spec describes a synthetic graph, which is undirected and unweighted, with ids 1 to n.
// A zero field counts as not given. It is an error to give one that Kind does not take.
type Spec struct {
	Kind      string  `json:"kind"`
	Nodes     int     `json:"nodes,omitempty"`
	P         float64 `json:"p,omitempty"`          // probability of each tie
	Degree    float64 `json:"degree,omitempty"`     // mean number of neighbours
	LogFactor float64 `json:"log_factor,omitempty"` // a, in P = a ln(n)/n
	Children  float64 `json:"children,omitempty"`   // mean number of children
	Attach    int     `json:"attach,omitempty"`     // ties made by each new node
	Rewire    float64 `json:"rewire,omitempty"`     // probability of moving an edge
	Blocks    int     `json:"blocks,omitempty"`     // number of groups
	PIn       float64 `json:"p_in,omitempty"`       // probability of a tie in a group
	POut      float64 `json:"p_out,omitempty"`      // and of one between groups
	Sides     []int   `json:"sides,omitempty"`      // nodes along each side

	// Connected draws again until the graph is connected. It gives up after 1,000 draws,
	// or fewer if the graph is large.
	Connected bool   `json:"connected,omitempty"`
	Seed      uint64 `json:"seed,omitempty"` // 0 is a seed like any other; the command's default is 1
}

// maxSize is the most nodes, and the most edges expected, in a generated graph.
const maxSize = 100_000_000

// Kinds lists the kinds of graph.
func Kinds() []string { return list.Map(kinds, func(k kind) string { return k.name }) }

// Validate reports a mistake in s, without drawing anything. A graph may have up to
// 100 million nodes and as many edges.
func (s Spec) Validate() error {
	_, err := s.recipe()
	return err
}

// Generate draws the graph, in time proportional to its nodes and edges. Independent ties
// are found by skipping geometric gaps (Batagelj and Brandes, "Efficient generation of
// large random networks", 2005).
func (s Spec) Generate(ctx context.Context) (*graph.Graph, error) {
	r, err := s.recipe()
	if err != nil {
		return nil, err
	}
	d := &drawing{ctx: ctx, nodes: r.nodes, random: rand.New(rand.NewPCG(s.Seed, 0x6772617068))}
	tries := int(min(1000, max(3, 2e7/(float64(r.nodes)+r.edges))))
	for range tries {
		d.ties.DeclareNumbered(r.nodes)
		r.draw(d)
		if d.stopped() {
			return nil, d.err
		}
		g, _, err := d.ties.Build()
		if err != nil {
			return nil, err
		}
		if !s.Connected || connected(g) {
			return (*graph.Graph)(g), nil
		}
	}
	return nil, message.New("never-connected", "no %s graph was connected in %d draws", s.Kind, tries).
		Try("make the graph denser, or do not ask for a connected one")
}

func connected(g *store.Graph) bool {
	_, count := g.Components()
	return count == 1
}

// recipe is a Spec that has been checked.
type recipe struct {
	nodes int
	edges float64 // expected
	draw  func(*drawing)
}

// kind lists the parameters of a kind of graph, and checks their values.
type kind struct {
	name, takes string
	plan        func(Spec) (recipe, error)
}

var kinds = []kind{
	{Complete, "nodes", planComplete},
	{Line, "nodes", planLine},
	{ErdosRenyi, "nodes, p, degree, log_factor", planErdosRenyi},
	{PoissonTree, "nodes, children", planPoissonTree},
	{BarabasiAlbert, "nodes, attach", planBarabasiAlbert},
	{WattsStrogatz, "nodes, degree, rewire", planWattsStrogatz},
	{BlockModel, "nodes, blocks, p_in, p_out", planBlockModel},
	{Grid, "sides", planGrid},
	{Regular, "nodes, degree", planRegular},
}

func (s Spec) recipe() (recipe, error) {
	at := slices.IndexFunc(kinds, func(k kind) bool { return k.name == s.Kind })
	if at < 0 {
		return recipe{}, message.New("unknown-graph-kind", "unknown kind of graph %q", s.Kind).Try("choose one of %s", strings.Join(Kinds(), ", "))
	}
	k := kinds[at]
	err := s.checkParameters(strings.Split(k.takes, ", "))
	var r recipe
	if err == nil {
		r, err = k.plan(s)
	}
	if err != nil {
		return recipe{}, message.New("bad-graph-parameter", "%s: %w", s.Kind, err).Try("the parameters of %s are: %s", s.Kind, k.takes)
	}
	if r.edges > maxSize {
		return recipe{}, message.New("graph-too-large", "%s: about %.0f edges is over the limit of %d", s.Kind, r.edges, maxSize).
			Try("ask for a smaller or sparser graph")
	}
	return r, nil
}

// checkParameters holds each parameter to the range that it has in every kind.
func (s Spec) checkParameters(takes []string) error {
	for _, p := range []struct {
		name       string
		value, top float64
	}{
		{"nodes", float64(s.Nodes), maxSize}, {"p", s.P, 1}, {"degree", s.Degree, maxSize},
		{"log_factor", s.LogFactor, maxSize}, {"children", s.Children, maxSize},
		{"attach", float64(s.Attach), maxSize}, {"rewire", s.Rewire, 1}, {"blocks", float64(s.Blocks), maxSize},
		{"p_in", s.PIn, 1}, {"p_out", s.POut, 1}, {"sides", float64(min(len(s.Sides), 1)), 1},
	} {
		if p.value != 0 && !slices.Contains(takes, p.name) {
			return fmt.Errorf("%s does not apply", p.name)
		}
		if !(p.value >= 0 && p.value <= p.top) {
			return fmt.Errorf("%s is %.12g, outside the range from 0 to %.0f", p.name, p.value, p.top)
		}
	}
	if s.Nodes == 0 && slices.Contains(takes, "nodes") {
		return errors.New("nodes must be given, and be at least 1")
	}
	return nil
}

// drawing is a graph being drawn, on nodes counted from 0.
type drawing struct {
	ctx    context.Context
	random *rand.Rand
	nodes  int
	ties   store.Builder
	err    error
}

func (d *drawing) tie(u, v int) { d.ties.Add(store.Key(u+1), store.Key(v+1), store.Edge) }

// stopped reports whether the drawing has failed or been cancelled.
func (d *drawing) stopped() bool {
	if d.err == nil {
		d.err = d.ctx.Err()
	}
	return d.err != nil
}
