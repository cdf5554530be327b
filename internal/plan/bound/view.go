package bound

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// view is a [reduced] problem after the links of a branch, with the bounds on what its
// candidates can add. It keeps its vectors for the next branch.
//
// Links take differences from h, y and G, so each entry is uncertain by a fixed share of
// what it was before any link. Every bound takes the safe end of that range.
type view struct {
	hubBound
	r        *reduced
	accuracy float64

	places     []int32 // the candidates, then the plan, then the other hubs
	candidates int
	hubSlots   []int // where the hubs are in places

	h, y, drop   []float64 // drop is how far G_vv has fallen
	rest, lowest []float64 // D_v, and the least that it can be
	steps        []solved  // G has lost column × row for each; the first depth are in use
	depth        int

	mean  float64 // of the plan if sound, and else a bound on it
	sound bool

	// early is the highest point with only one hub. It is empty unless the hubs came by stages.
	early []pick
}

// trusted is how far above its error a pivot must be.
const trusted = 1e3

// open links the branch's plan, whose columns must be solved. Hubs that are not solved
// are passed over.
func (v *view) open(r *reduced, b branch, margin float64) {
	v.r, v.accuracy, v.candidates = r, 4*r.engine.Accuracy(), len(b.candidates)
	v.places, v.hubSlots = r.effective(append(v.places[:0], b.candidates...), b.plan), v.hubSlots[:0]
	linked := len(v.places)
	for _, hub := range r.hubs {
		if _, known := r.solved[hub]; !known || len(v.hubSlots) == tuning.BranchHubs || r.resistance[hub] == 0 && slices.Contains(b.plan, hub) {
			continue
		}
		slot, found := slices.BinarySearch(b.candidates, hub)
		if !found {
			slot, v.places = len(v.places), append(v.places, hub)
		}
		v.hubSlots = append(v.hubSlots, slot)
	}
	v.h, v.y, v.drop = gather(v.h, r.h, v.places), gather(v.y, r.y, v.places), resize(v.drop, len(v.places))
	clear(v.drop)
	v.mean, v.sound, v.depth = r.mean, true, 0
	for slot := v.candidates; slot < linked; slot++ {
		v.link(slot)
	}
	n := v.candidates
	v.root, v.rest, v.lowest = resize(v.root, n), resize(v.rest, n), gather(v.lowest, r.least, b.candidates)
	for i, at := range b.candidates {
		v.root[i] = math.Sqrt(v.product(i, v.accuracy))
		v.rest[i] = atLeast(r.resistance[at]+r.diagonal[at]*(1-v.accuracy)-v.drop[i], v.lowest[i])
	}
	v.work += float64(1000 + 8*n)
	v.base, v.hubs, v.tau, v.early = v.mean+margin, 0, v.tau[:0], v.early[:0]
}

// update makes the hub bound ready to draw with the hubs so far.
func (v *view) update() {
	v.yield = resize(v.yield, v.candidates)
	for i, rest := range v.rest {
		v.yield[i] = 1 / rest
	}
	for i := 0; v.r.accepts != nil && i < v.candidates; i++ {
		v.yield[i] *= v.r.accepts[v.places[i]]
	}
}

// product returns h y at a slot, with each moved by the given share of its first value.
func (v *view) product(slot int, shift float64) float64 {
	at := v.places[slot]
	return positive(v.h[slot]+shift*v.r.h[at]) * positive(v.y[slot]+shift*v.r.y[at])
}

// eliminate takes the step of a link of the given resistance, and returns it with its
// pivot. If that is too near its error, it returns 0 and takes no step.
func (v *view) eliminate(slot int, resistance float64) (solved, float64) {
	if v.depth == len(v.steps) {
		v.steps = append(v.steps, solved{})
	}
	step, first, symmetric := &v.steps[v.depth], v.r.solved[v.places[slot]], v.r.engine.Symmetric()
	step.column = gather(step.column, first.column, v.places)
	if symmetric {
		step.row = step.column
	} else {
		step.row = gather(step.row, first.row, v.places)
	}
	for _, earlier := range v.steps[:v.depth] {
		subtractScaled(step.column, earlier.row[slot], earlier.column)
		if !symmetric {
			subtractScaled(step.row, earlier.column[slot], earlier.row)
		}
	}
	v.work += float64((len(v.places) + 32) * (6 + v.depth/3))
	pivot := resistance + step.column[slot]
	if !(pivot > trusted*v.accuracy*v.r.diagonal[v.places[slot]]) {
		return solved{}, 0
	}
	linalg.Scale(step.column, 1/math.Sqrt(pivot))
	if !symmetric {
		linalg.Scale(step.row, 1/math.Sqrt(pivot))
	}
	v.depth++
	return *step, pivot
}

func (v *view) link(slot int) {
	at := v.places[slot]
	step, pivot := v.eliminate(slot, v.r.resistance[at])
	if pivot == 0 {
		// By submodularity it is safe to count the most that it could gain, and go on without it.
		v.mean, v.sound = v.mean+v.product(slot, v.accuracy)/v.r.least[at], false
		return
	}
	h, y := v.h[slot]/math.Sqrt(pivot), v.y[slot]/math.Sqrt(pivot)
	v.mean += h * y
	subtractScaled(v.y, y, step.column)
	subtractScaled(v.h, h, step.row)
	linalg.AddProducts(v.drop, 1, step.column, step.row)
}

// boundViews adds the planes of some cases, which were just opened, from the
// shares z, until the bound falls to enough. It returns the shares that it ended with.
func boundViews(e *cuttingPlanes, views []*view, z []pick, enough float64) []pick {
	// A single link shares nothing.
	alone := e.single()
	z = blend(z, nil, 0)
	if len(views) == 1 && e.rows == nil && !alone {
		return views[0].boundByStages(e, z, enough)
	}
	for _, v := range views {
		if v.base < e.bound && e.bound > enough {
			v.update()
			v.draw(e)
		}
	}
	if alone || e.bound <= enough {
		return z
	}
	e.mix()
	if len(z) == 0 {
		z = blend(z, e.best, 1)
	}
	e.fit(z)
	var cases []*hubBound
	for _, v := range views {
		if v.base < e.bound && e.bound > enough {
			for _, slot := range v.hubSlots {
				v.ground(slot)
			}
			v.update()
			cases = append(cases, &v.hubBound)
		}
	}
	return descendTogether(e, cases, z, enough)
}

// boundByStages adds planes with more and more hubs, as a few are often enough.
func (v *view) boundByStages(e *cuttingPlanes, z []pick, enough float64) []pick {
	if v.z = append(v.z[:0], z...); len(v.hubSlots) == 0 || len(v.z) == 0 {
		v.update()
		v.descend(e, 1, enough)
	}
	for i, slot := range v.hubSlots {
		if e.bound <= enough {
			break
		}
		last := i == len(v.hubSlots)-1
		if v.ground(slot) && v.hubs&(v.hubs-1) == 0 || last {
			v.update()
			v.descend(e, tuning.HubRounds, enough)
			if v.hubs == 1 {
				v.early = append(v.early[:0], e.best...)
			}
		}
	}
	return append(z[:0], v.z...)
}

// ground makes a hub of the node in a slot, unless that is too uncertain.
func (v *view) ground(slot int) bool {
	at := v.places[slot]
	step, pivot := v.eliminate(slot, 0)
	if pivot == 0 {
		return false
	}
	if v.hubs == len(v.through) {
		v.through = append(v.through, nil)
	}
	first, symmetric := v.r.solved[at], v.r.engine.Symmetric()
	// Half the pivot's relative error goes into each of a and b.
	blur, stretch := v.accuracy/math.Sqrt(pivot), v.accuracy*v.r.diagonal[at]/pivot
	var own float64 // D at the hub, so far
	if slot < v.candidates {
		own = v.rest[slot]
	}
	v.work += float64(8 * v.candidates)
	through := resize(v.through[v.hubs], v.candidates)
	for i := range through {
		a, spread := step.column[i], blur*first.column[v.places[i]]
		low, high := positive(a-spread), a+spread
		if !symmetric {
			b, spread := step.row[i], blur*first.row[v.places[i]]
			low, high = math.Sqrt(low*positive(b-spread)), math.Sqrt(positive(high*(b+spread)))
		}
		through[i], high = low*(1-stretch), high*(1+stretch)
		v.rest[i] = atLeast(v.rest[i]-high*high, v.lowest[i])
	}
	if slot < v.candidates {
		v.spare(slot, through, own)
	}
	v.through[v.hubs] = through
	v.hubs++
	return true
}

// spare corrects D at a hub that is a candidate, where grounding leaves only ρ. A recruit
// would have D = 0, but any smaller f is as valid, with D raised to match.
func (v *view) spare(slot int, through []float64, own float64) {
	kept := max(v.r.resistance[v.places[slot]], v.lowest[slot]/2)
	through[slot] = min(through[slot], math.Sqrt(positive(own-kept)))
	v.rest[slot], v.lowest[slot] = kept, kept
}
