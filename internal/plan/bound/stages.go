package bound

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/tuning"
)

// submodular adds F(A) ≤ F(S) + Σ_{v ∈ A} (gain of v after S), which holds for any S.
// It needs only upper bounds on the gains, so a slack in the plan does it no harm.
func (c *root) submodular(ctx context.Context, state *engine.State) error {
	bounds, err := state.Bounds(ctx)
	if err != nil {
		return err
	}
	c.gain = gather(c.gain, bounds, c.nodes)
	for i := 0; c.accepts != nil && i < len(c.nodes); i++ {
		c.gain[i] *= c.accepts[c.nodes[i]]
	}
	c.add(state.Mean()+c.margin+c.allowance(len(state.Plan())), c.gain)
	return nil
}

// prefixes adds the submodular plane after each prefix of the plan in the worst case, or after a few of
// them if the plan is long, or only at its ends if those cannot be afforded.
func (c *root) prefixes(ctx context.Context, states []*caseState) error {
	state := states[0]
	plan, prefix := state.Plan(), state.Run().Start()
	if err := c.submodular(ctx, state.State); err != nil {
		return err
	}
	stride, rest := len(plan)/tuning.FoldedPrefixes+1, 1-state.Mean()
	dear := float64(len(plan)*len(c.nodes)) > c.spareWork()
	if float64(tuning.FoldedPrefixes)*foldWork(state.Run()) > c.allowedWork {
		stride = len(plan)
	}
	for length := 0; length < len(plan) && c.bound > c.need; {
		var err error
		if len(plan) <= tuning.PrefixLinks {
			err = prefix.Link(ctx, plan[len(prefix.Plan()):length]...)
			length++
		} else {
			prefix, err = state.Run().Folded(ctx, plan[:length])
			length += stride
		}
		if err != nil {
			return err
		}
		if prefix.Mean() >= c.bound {
			break
		}
		if err := c.submodular(ctx, prefix); err != nil {
			return err
		}
		// Where links overlap much, the planes at both ends are far too high, and so are those between.
		if dear && c.bound > 1-rest/2 {
			break
		}
	}
	return nil
}

// foldWork is about what it costs to solve with many links made part of M.
func foldWork(run *engine.Run) float64 {
	if run.Direct() {
		return tuning.FoldNodeWork * float64(run.Nodes())
	}
	return tuning.FoldPasses * float64(run.Entries())
}

// hubs adds the planes of [hubBound].
func (c *root) hubs(ctx context.Context, states []*caseState) error {
	cases, err := c.reduceAll(ctx, states)
	if err != nil {
		return err
	}
	views := make([]*view, len(cases))
	for i, r := range cases {
		if err := r.solve(ctx, r.hubs[:min(len(r.hubs), tuning.RootHubs, c.fitting(len(cases)))]); err != nil {
			return err
		}
		views[i] = new(view)
		views[i].open(r, branch{candidates: list.Upto[int32](len(c.nodes))}, c.margin)
	}
	boundViews(&c.cuttingPlanes, views, positions(c.nodes, states[0].Plan()), c.need)
	return ctx.Err()
}

// afterBestLinks serves a long plan with a few targets that are worth far more than the rest for their cost,
// as those beside the opponent are. The hub bound overcharges just those, so here they are given
// for nothing, since F(A) ≤ F(A ∪ S), and serve as hubs for their neighbours.
func (c *root) afterBestLinks(ctx context.Context, states []*caseState) error {
	const farMore = 1.5
	state, r := states[0], states[0].reduced
	picks := positions(c.nodes, state.Plan())
	if !c.long(1) || len(picks) == 0 {
		return nil
	}
	for j, item := range picks {
		picks[j].ratio = state.H(c.nodes[item.at]) * state.Y(c.nodes[item.at]) / max(c.price(item.at), 1e-200)
	}
	slices.SortFunc(picks, byRatio)
	count := 0
	for count < min(tuning.RootHubs, c.fitting(1)/2, len(picks)/2) && picks[count].ratio > farMore*picks[len(picks)/2].ratio {
		count++
	}
	if count == 0 {
		return nil
	}
	given, after := placesOf(picks[:count]), *r
	if err := r.solve(ctx, given); err != nil {
		return err
	}
	local := slices.DeleteFunc(slices.Clone(given), func(at int32) bool { return r.closed(at) || slices.Contains(r.hubs, at) })
	half := min(len(r.hubs), max(tuning.RootHubs/2, tuning.RootHubs-len(local)))
	after.hubs = slices.Concat(r.hubs[:half], local[:min(len(local), tuning.RootHubs-half)])
	v := new(view)
	v.open(&after, branch{plan: given, candidates: list.Upto[int32](len(c.nodes))}, c.margin)
	for _, at := range given {
		v.root[at] = 0
	}
	boundViews(&c.cuttingPlanes, []*view{v}, picks[count:], c.need)
	return ctx.Err()
}

// long reports whether the plan has too many targets for [excursions] in so many cases.
func (c *root) long(cases int) bool {
	return 4*len(c.states[0].Plan()) > 3*min(tuning.Terminals, c.fitting(cases))
}

// logConvex adds the planes of [excursions], from the plan on, while they improve and can be
// afforded. A plan with more targets than those can take gets the planes of [tangent].
func (c *root) logConvex(ctx context.Context, states []*caseState) error {
	x := excursions{most: min(tuning.Terminals, c.fitting(len(states)))}
	if c.long(len(states)) {
		return c.tangents(ctx, states)
	}
	cases, err := c.reduceAll(ctx, states)
	if err != nil || slices.ContainsFunc(cases, func(r *reduced) bool { return r.recruits }) {
		return err
	}
	c.terminals = blend(nil, positions(c.nodes, states[0].Plan()), 1)
	c.takeWork()
	// Where columns are dear, branches make better use of them than a third round in vain.
	patience := 2
	if c.engine.Direct() {
		patience = 3
	}
	for round, idle := 0, 0; round < tuning.ExcursionRounds && idle < patience; round++ {
		places := placesOf(c.terminals)
		for _, r := range cases {
			// Columns that greedy has pinned cost nothing, so the work is charged afterwards.
			spent, solves := c.spent, r.engine.Solves()
			c.spent += r.solveWork(len(r.unsolved(places)))
			if round > 0 && c.exhausted() {
				c.spent = spent
				return nil
			}
			r.forget(slices.Concat(r.hubs, places), c.memory()/int64(len(cases)))
			if err := r.solve(ctx, places); err != nil {
				return err
			}
			c.spent = spent + r.solveWork((r.engine.Solves()-solves)/r.sides())
		}
		before, reached := c.bound, 0.0
		c.terminals, reached = x.step(&c.cuttingPlanes, cases, branch{candidates: list.Upto[int32](len(c.nodes))}, c.terminals, c.margin)
		c.mix()
		c.spent, x.work = c.spent+x.work+c.takeWork(), 0
		if round == 0 && reached == infinity {
			c.terminals = nil
			return c.tangents(ctx, states)
		}
		if c.bound <= c.need || stalled(c.bound, reached, c.need) {
			break
		}
		idle++
		if !stalled(before, c.bound, c.need) {
			idle = 0
		}
		c.prune()
	}
	return ctx.Err()
}

// tangents adds the planes of [tangent] on Frank–Wolfe steps from the plan. A step costs solves,
// so it goes on only while that can be afforded and the relaxed mean, which no plane of this kind can go below, shows
// that it could close a tenth of the gap.
func (c *root) tangents(ctx context.Context, states []*caseState) error {
	var tangents []*tangent
	for _, state := range states {
		if t := newTangent(state.Run(), c.nodes, c.accepts, c.margin); t != nil {
			tangents = append(tangents, t)
		}
	}
	z, lower := blend(nil, positions(c.nodes, states[0].Plan()), 1), states[0].Mean()
	if c.accepts != nil {
		lower = c.need
	}
	for step := 0; step*len(tangents) < tuning.TangentSteps && len(tangents) > 0; step++ {
		var top packing
		reached := infinity
		for _, t := range tangents {
			var mean float64
			var err error
			if top, mean, err = t.draw(ctx, &c.cuttingPlanes, z); err != nil {
				return err
			}
			reached, c.spent = min(reached, mean), c.spent+foldWork(t.run)
		}
		c.mix()
		if len(tangents) > 1 {
			top.picks = c.best
		}
		afforded := !c.exhausted() || (step+1)*len(tangents) < len(states[0].Plan())/tuning.LinksPerTangent
		if c.bound <= c.need || reached >= c.bound-(c.bound-lower)/10 || !afforded {
			break
		}
		z = blend(z, top.picks, 2/float64(step+3))
	}
	return nil
}
