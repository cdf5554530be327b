package bound

import (
	"context"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
)

// root bounds the first branch: it gathers planes over the whole network, and drops the nodes that they rule
// out. It stops at the need, and the nearer that is to the optimum, the fewer nodes it has to look at.
type root struct {
	*prover
	cuttingPlanes
	nodes   []int
	dropped float64 // no plan with a dropped node has a higher mean
	margin  float64 // the allowance for error in one plane
	gain    []float64

	terminals        []pick  // where the last plane of [excursions] touched
	beforeExcursions float64 // the bound before the first such plane
}

func (p *prover) root() *root {
	nodes, k := p.candidates()
	c := &root{prover: p, nodes: nodes, dropped: -1, margin: p.allowance(k.most(len(nodes)))}
	c.reset(k, len(nodes), 1)
	c.screen()
	return c
}

func (c *root) result() float64 { return max(c.bound, c.dropped) }

func (c *root) exhausted() bool { return c.spent > c.allowedWork || c.Timed.Err() != nil }

// build draws planes of all kinds at the plan in hand.
func (c *root) build(ctx context.Context) error {
	states := c.states
	// No plan beats one that has everyone in it.
	if len(positions(c.nodes, states[0].Plan())) == len(c.nodes) {
		c.bound = min(1, states[0].Mean()+c.allowance(0))
	}
	type stage func(context.Context, []*caseState) error
	run := func(cases []*caseState, stages ...stage) error {
		for _, draw := range stages {
			if cases = c.thatMatter(cases); c.bound <= c.need || len(cases) == 0 {
				break
			}
			c.Report(message.New("bounding", "bounding the optimum"), 0, 0)
			if err := draw(ctx, cases); err != nil {
				return err
			}
			c.mix()
			c.prune()
		}
		return nil
	}
	// The worst case goes first, alone. What it shows may leave the others little to do.
	if err := run(states[:1], c.prefixes, c.hubs, c.afterBestLinks); err != nil {
		return err
	}
	c.beforeExcursions = c.bound
	if err := run(states[:1], c.logConvex); err != nil || len(c.thatMatter(states)) == 1 {
		return err
	}
	c.spent = 0 // the cases together may take as much again
	return run(states, c.hubs, c.logConvex)
}

// thatMatter returns the worst case, and those in which the plan is below the bound.
func (c *root) thatMatter(states []*caseState) []*caseState {
	for len(states) > 0 && c.accepts == nil && states[len(states)-1] != c.states[0] && states[len(states)-1].Mean() >= c.bound {
		states = states[:len(states)-1]
	}
	return states
}

// prune drops the nodes that are in no plan above the need, if they are many.
func (c *root) prune() {
	survivors := list.Count(c.upperWith, func(upper float64) bool { return upper > c.need })
	if c.bound > c.need && 3*survivors < 2*len(c.nodes) {
		c.narrow()
	}
}

// narrow keeps only the nodes that may be in a plan above the need, and those of the plan in hand.
func (c *root) narrow() {
	var places []int32
	plan := blend(nil, positions(c.nodes, c.states[0].Plan()), 1)
	for i, upperWith := range c.upperWith {
		planned := len(plan) > 0 && plan[0].at == i
		if planned {
			plan = plan[1:]
		}
		if planned || upperWith > c.need {
			places = append(places, int32(i))
		} else {
			c.dropped = atLeast(min(upperWith, c.bound), c.dropped)
		}
	}
	c.cuttingPlanes.narrow(places)
	c.nodes, c.terminals = gather(nil, c.nodes, places), renumber(nil, c.terminals, places)
	for _, state := range c.states {
		if state.reduced != nil {
			state.reduced.narrow(places)
		}
	}
}

// reduceAll gives each of the cases its reduced problem.
func (c *root) reduceAll(ctx context.Context, states []*caseState) (cases []*reduced, err error) {
	for _, state := range states {
		if state.reduced == nil {
			if state.reduced, err = c.reduce(ctx, state.Run(), c.nodes, state.Plan()); err != nil {
				return nil, err
			}
		}
		cases = append(cases, state.reduced)
	}
	return cases, nil
}

// fitting is how many nodes can have three vectors in each of so many cases, in half the spare memory.
func (c *root) fitting(cases int) int {
	return int(c.engine.SpareBytes() / 2 / int64(3*8*len(c.nodes)*cases+1))
}
