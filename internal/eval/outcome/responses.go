package outcome

import (
	"context"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// responses are the impulse responses among some people: K_uv(s) is how far u has moved s steps after
// v was pushed by 1. A changed row is a push p_v(t) at each step, so without its own
//
//	x′_u(t) = x_u(t) + Σ_v Σ_{s≥1} K_uv(s) p_v(t − s),   and the mean rises by Σ_v Σ_t λ_v(t) p_v(t).
//
// So a set of changes among those people takes no pass over the network.
type responses struct {
	x, lambda [][]float64 // by step, then by node
	mean      float64
	noDrive   []float64 // zeros

	slots   map[int]int
	nodes   []int
	between [][]float64 // by the slots of u and v: K_uv(s) at v·steps + s − 1
}

// respondsTo reports whether it pays to take the means of some sets from responses, and finds any that
// they lack. Each person's cost a lane, as a set does, so they are found once as many have been stepped.
func (h *Horizon) respondsTo(ctx context.Context, sets [][]changedRow) (bool, error) {
	n, sides, room := h.model.W.Rows(), 2, float64(min(h.memory/8, tuning.ResponseBytes)/8)
	if h.model.Symmetric {
		sides = 1
	}
	if h.weighing.Groups > 0 || n < tuning.ResponseNodes || float64(2*n*(h.steps+1)) > room {
		return false, nil
	}
	var needed []int
	listed := map[int]bool{}
	for _, rows := range sets {
		reach := float64(len(rows) * h.steps)
		if reach*reach*tuning.ResponseWork > h.passCost() {
			return false, nil
		}
		for _, r := range rows {
			if r.keep == 0 && r.hears != nil && h.system.Heard[r.node] > 0 {
				return false, nil // it was worked out anew, and hears people outside the set
			}
			if !listed[r.node] {
				needed, listed[r.node] = append(needed, r.node), true
			}
		}
	}
	r, lacking := h.responses, needed
	if r != nil {
		lacking = slices.DeleteFunc(slices.Clone(needed), func(v int) bool { _, known := r.slots[v]; return known })
	}
	fits := func(people int) bool { return float64(people*people*h.steps) <= room }
	if r != nil && !fits(len(r.nodes)+len(lacking)) {
		lacking = needed
	}
	passes := sides * ((len(lacking) + linalg.Lanes - 1) / linalg.Lanes)
	if r == nil {
		passes += 2
	}
	if !fits(len(needed)) || float64(passes) > h.stepped+h.passesFor(len(sets)) {
		h.stepped += h.passesFor(len(sets))
		return false, nil
	}
	if passes > 0 {
		h.stepped = 0
	}
	if r == nil {
		r = &responses{x: make([][]float64, h.steps+1), lambda: make([][]float64, h.steps+1), noDrive: linalg.Vector(n)}
		work := h.work
		a, err := h.sweep(ctx, nil, Functions{Means: []int{0}}, func(t int, x, lambda []float64) { r.x[t], r.lambda[t] = slices.Clone(x), slices.Clone(lambda) })
		if err != nil {
			return false, err
		}
		r.mean, h.responses, h.work = a.Each[0].Mean, r, work
	}
	if r.slots == nil || len(lacking) == len(needed) && !fits(len(r.nodes)+len(lacking)) {
		r.slots, r.nodes, r.between = map[int]int{}, nil, nil
	}
	for batch := range slices.Chunk(lacking, linalg.Lanes) {
		if err := h.probe(ctx, batch); err != nil {
			h.responses = nil
			return false, err
		}
	}
	return true, nil
}

// passesFor is how many passes of all the lanes so many sets take.
func (h *Horizon) passesFor(sets int) float64 {
	if h.stepsAlone(sets) {
		return 0.5
	}
	return float64((sets + linalg.Lanes - 1) / linalg.Lanes)
}

// probe adds some people to the responses. Steps from e_v give K_uv for every u. With D all that a node
// hears, the same steps on Wᵀ give z, and K_vu = D_u z_u/D_v; with mutual ties those are the same steps.
func (h *Horizon) probe(ctx context.Context, nodes []int) error {
	r, s, steps, first := h.responses, &h.system, h.steps, len(h.responses.nodes)
	for _, v := range nodes {
		r.slots[v], r.nodes, r.between = len(r.nodes), append(r.nodes, v), append(r.between, nil)
	}
	for u, row := range r.between {
		r.between[u] = append(row, make([]float64, len(r.nodes)*steps-len(row))...)
	}
	walk := func(w *sparse.Sorted, see func(step int, before, after []lanes.Row)) {
		last, next := h.lanes()
		clear(last)
		for lane, v := range nodes {
			last[v][lane] = 1
		}
		for step := 0; step < steps && ctx.Err() == nil; step++ {
			h.stepAll(w, r.noDrive, nil, next, last)
			see(step, last, next)
			last, next = next, last
		}
	}
	across := func(step int, before, after []lanes.Row) {
		for slot, u := range r.nodes[:first] {
			for lane, v := range nodes {
				k := r.between[first+lane][slot*steps:]
				switch {
				case s.Still(v):
				case !s.Still(u):
					k[step] = s.Heard[u] * after[u][lane] / s.Heard[v]
				default: // u keeps all that reaches it
					for p := h.listeners.Start[u]; p < h.listeners.Start[u+1]; p++ {
						k[step] += h.listeners.At(p) * before[h.listeners.Index[p]][lane] / s.Heard[v]
					}
					if step > 0 {
						k[step] += k[step-1]
					}
				}
			}
		}
	}
	walk(h.ties, func(step int, before, after []lanes.Row) {
		for slot, u := range r.nodes {
			for lane := range nodes {
				r.between[slot][(first+lane)*steps+step] = after[u][lane]
			}
		}
		if h.model.Symmetric {
			across(step, before, after)
		}
	})
	if !h.model.Symmetric && first > 0 {
		walk(h.audience, across)
	}
	return ctx.Err()
}

// cluster holds the responses among the few people of some like sets, so that a push is one long sum.
type cluster struct {
	*responses
	places map[int]int // by node
	from   [][]float64 // by the place of v: K_uv(s) at (s − 1)·people + the place of u
}

// meansAfter returns the mean after each set of changed rows.
func (r *responses) meansAfter(sets [][]changedRow) []float64 {
	const together = 16 // sets, which mostly differ by a person each
	means, c := make([]float64, len(sets)), new(cluster)
	for i, rows := range sets {
		if i == 0 || slices.ContainsFunc(rows, func(row changedRow) bool { _, placed := c.places[row.node]; return !placed }) {
			c = r.clusterOf(sets[i:min(len(sets), i+together)])
		}
		means[i] = c.meanAfter(rows)
	}
	return means
}

func (r *responses) clusterOf(sets [][]changedRow) *cluster {
	c, steps := &cluster{responses: r, places: map[int]int{}}, len(r.x)-1
	var slots []int
	for _, rows := range sets {
		for i := range rows {
			if _, placed := c.places[rows[i].node]; !placed {
				c.places[rows[i].node], slots = len(slots), append(slots, r.slots[rows[i].node])
			}
		}
	}
	for _, v := range slots {
		from := make([]float64, steps*len(slots))
		for place, u := range slots {
			for s, k := range r.between[u][v*steps:][:steps] {
				from[s*len(slots)+place] = k
			}
		}
		c.from = append(c.from, from)
	}
	return c
}

// meanAfter takes some changed rows through the steps.
func (c *cluster) meanAfter(rows []changedRow) float64 {
	steps, people, mean := len(c.x)-1, len(c.from), c.mean
	places, numbers := make([]int, len(rows)), make([]float64, people*(steps+3))
	last, next, moved := numbers[:people], numbers[people:2*people], numbers[2*people:] // moved is by step, then by place
	for i := range rows {
		places[i] = c.places[rows[i].node]
	}
	for t := 0; t <= steps; t++ {
		for i, place := range places {
			row := &rows[i]
			free := c.x[t][row.node] + moved[t*people+place]
			if next[place] = row.start; t > 0 {
				next[place] = row.keep*free + row.add
				for _, other := range row.hears {
					next[place] += other.amount * last[c.places[other.node]]
				}
			}
			if push := next[place] - free; push != 0 {
				mean += c.lambda[t][row.node] * push
				linalg.AddScaled(moved[(t+1)*people:], push, c.from[place][:(steps-t)*people])
			}
		}
		last, next = next, last
	}
	return mean
}
