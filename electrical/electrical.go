// Package electrical views a network with mutual ties as a circuit. A tie's weight is its
// conductance, the two agents are sources held at +1 and −1 volt, and each person's final
// opinion is their voltage.
//
// The proofs in section 4 of Bini, Frasca, Ravazzi and Dabbene, "Graph structure based
// Heuristics for Optimal Targeting in Social Networks", rest on this view.
package electrical

import (
	"context"
	"math"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/plan/rooted"
	"github.com/netsway/netsway/internal/store"
)

// Circuit is a solved circuit. Like a slice, it panics if it is given a node number that
// is out of range.
type Circuit struct {
	conductance *sparse.Matrix
	voltage     []float64
}

// Solve returns the circuit of a problem with the targets linked. Stubbornness is a wire
// to a source at the innate opinion. It costs what [netsway.Evaluate] does.
func Solve(ctx context.Context, problem *netsway.Problem, targets []int) (*Circuit, error) {
	if problem != nil {
		if err := check(problem.Graph); err != nil {
			return nil, err
		}
	}
	plan, err := netsway.Evaluate(ctx, problem, targets, netsway.Options{})
	if err != nil {
		return nil, err
	}
	return &Circuit{store.Of(problem.Graph).Out(), plan.After}, nil
}

// Voltage returns V_v, the final opinion of v.
func (c *Circuit) Voltage(v int) float64 { return c.voltage[v] }

// Current returns W_uv (V_u − V_v), the current along the tie from u to v, or 0 if there is none.
func (c *Circuit) Current(u, v int) float64 {
	return c.conductance.Entry(u, v)*(c.voltage[u]-c.voltage[v]) + 0 // never −0
}

// Input returns (L V)_v, the current that enters the network at v. By Kirchhoff's law it
// is 0 unless v is linked or stubborn, and all inputs add up to 0.
func (c *Circuit) Input(v int) float64 {
	w, sum := c.conductance, 0.0
	for p := w.Start[v]; p < w.Start[v+1]; p++ {
		sum += w.At(p) * (c.voltage[v] - c.voltage[w.Index[p]])
	}
	return sum
}

// Resistance returns the effective resistance between u and v: the voltage between them
// when a unit of current enters at u and leaves at v. It is +Inf if no path joins them,
// and costs one solve.
func Resistance(ctx context.Context, g *graph.Graph, u, v int) (float64, error) {
	if err := check(g, u, v); err != nil || u == v {
		return 0, err
	}
	component, _ := store.Of(g).Components()
	if component[u] != component[v] {
		return math.Inf(1), nil
	}
	// The current leaves by a wire from v to earth. One as strong as all v's ties drops no
	// more voltage than they do, so the difference below loses no digits.
	earth, voltage := make([]float64, g.Nodes()), make([]float64, g.Nodes())
	for other := range earth {
		if component[other] != component[v] {
			earth[other] = max(g.Strength(other), 1)
		}
	}
	earth[v], voltage[u] = g.Strength(v), 1
	solver, err := linalg.New(ctx, linalg.System{W: store.Of(g).Out(), Anchor: earth, Symmetric: true}, linalg.Options{})
	if err == nil {
		err = solver.Solve(ctx, [][]float64{voltage}, false)
	}
	if err != nil {
		return 0, err
	}
	return voltage[u] - voltage[v], nil
}

// TreeMeans returns, for each node of a tree, the mean opinion if our only link is there
// and the opponent's only link is at the given node. Both links weigh 1.
//
// Current flows only along the path between the links, which divides the voltage, and
// every other node has the voltage of the path node that it hangs from:
//
//	F = (1/N) Σᵢ cᵢVᵢ,   Vᵢ = 2Rᵢ/R − 1
//
// where i runs over the path, cᵢ counts i and the nodes that hang from it, Rᵢ is the
// resistance from the opponent to i, and R that between the two agents. This is the
// formula of the paper's section 4.3. All N means take linear time together, and no solve.
func TreeMeans(tree *graph.Graph, opponent int) ([]float64, error) {
	if err := check(tree, opponent); err != nil {
		return nil, err
	}
	if !(&netsway.Problem{Graph: tree}).Shape().Tree {
		return nil, message.New("not-a-tree", "the network is not a tree").Try("use Solve, which takes any network with mutual ties")
	}
	t, means := rooted.New(store.Of(tree).Out(), opponent, 1, nil), make([]float64, tree.Nodes())
	for v := range means {
		means[v] = t.Gain(v, 1) - 1
	}
	return means, nil
}

func check(g *graph.Graph, nodes ...int) error {
	if g == nil || g.Nodes() == 0 {
		return message.New("no-network", "there is no network").Try("read or build a graph with at least one node")
	}
	if !g.Symmetric() {
		return message.New("not-mutual", "a circuit needs mutual ties, with the same weight each way").Try("make the ties mutual with Graph.Undirected")
	}
	for _, v := range nodes {
		if v < 0 || v >= g.Nodes() {
			return message.New("bad-node", "node number %d is not from 0 to %d", v, g.Nodes()-1).Try("turn ids into node numbers with Graph.Find")
		}
	}
	return nil
}
