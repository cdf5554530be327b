package bound

import (
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// reduced is the problem as seen from some nodes, before any new link. A plan A among
// them gains h_Aᵀ (G_AA + diag ρ_A)⁻¹ y_A, so the rest of the network plays no further
// part. Columns of G are solved only when they are needed.
type reduced struct {
	engine *engine.Run
	nodes  []int
	mean   float64

	h, y, resistance []float64
	diagonal         []float64 // a lower bound on G_vv; exact once the column is solved
	least            []float64 // ρ + 1/M_vv, below which no link elsewhere takes ρ + G_vv
	accepts          []float64 // nil is 1 each
	recruits         bool      // a link at some node outside the closed groups has no resistance

	hubs   []int32 // places to ground, in order
	solved map[int32]solved
}

// solved is the column and row of G at one node. They are one slice if G is symmetric.
type solved struct {
	column, row []float64
	peak        float64 // their largest entry
}

func newSolved(column, row []float64) solved {
	peak := 0.0
	for i, entry := range column {
		peak = atLeast(atLeast(entry, row[i]), peak)
	}
	return solved{column, row, peak}
}

// reduce returns the problem on some rising nodes, followed by those of the hubs that suit a plan
// and are not among them.
func (p *prover) reduce(ctx context.Context, run *engine.Run, rising, plan []int) (*reduced, error) {
	diagonal, err := run.DiagonalBounds(ctx)
	if err != nil {
		return nil, err
	}
	hubs := chooseHubs(run, diagonal, plan)
	nodes, places := slices.Clip(rising), make([]int32, len(hubs))
	for i, hub := range hubs {
		at, found := slices.BinarySearch(rising, hub)
		if !found {
			at, nodes = len(nodes), append(nodes, hub)
		}
		places[i] = int32(at)
	}
	start, n := run.Start(), len(nodes)
	r := &reduced{
		engine: run, nodes: nodes, hubs: places, mean: start.Mean(), diagonal: gather(nil, diagonal, nodes), solved: map[int32]solved{},
		h: make([]float64, n), y: make([]float64, n), resistance: make([]float64, n), least: make([]float64, n),
	}
	for i, v := range nodes {
		r.h[i], r.y[i], r.resistance[i] = positive(start.H(v)), positive(start.Y(v)), run.Resistance(v)
		r.least[i] = r.resistance[i] + 1/run.Diagonal(v)
		if run.Fixed(v) {
			r.h[i] = 0
		} else if r.resistance[i] == 0 && run.Group(v) < 0 {
			r.recruits = true
		}
	}
	if p.accepts != nil {
		r.accepts = gather(nil, p.accepts, nodes)
	}
	return r, nil
}

// narrow keeps only some rising places, followed by the other hubs.
func (r *reduced) narrow(rising []int32) {
	places, kept := slices.Clip(rising), map[int32]solved{}
	placeOf := func(old int32) int {
		if at, found := slices.BinarySearch(rising, old); found {
			return at
		}
		if at := slices.Index(places[len(rising):], old); at >= 0 {
			return len(rising) + at
		}
		return -1
	}
	for i, hub := range r.hubs {
		if placeOf(hub) < 0 {
			places = append(places, hub)
		}
		r.hubs[i] = int32(placeOf(hub))
	}
	for old, whole := range r.solved {
		if at := placeOf(old); at >= 0 {
			column := gather(nil, whole.column, places)
			kept[int32(at)] = newSolved(column, column)
			if !r.engine.Symmetric() {
				kept[int32(at)] = newSolved(column, gather(nil, whole.row, places))
			}
		}
	}
	r.nodes, r.solved = gather(nil, r.nodes, places), kept
	for _, vector := range []*[]float64{&r.h, &r.y, &r.resistance, &r.diagonal, &r.least, &r.accepts} {
		if *vector != nil {
			*vector = gather(nil, *vector, places)
		}
	}
}

// chooseHubs returns nodes that many walks pass. They are the plan's first targets, which lie well
// apart, with the busiest nodes in place of any that far fewer walks visit or reach. No walk passes
// through a closed group.
func chooseHubs(run *engine.Run, diagonal []float64, plan []int) (hubs []int) {
	const fewerVisits, fewerWalks = 16, 2.5
	start, visits := run.Start(), make([]float64, run.Nodes())
	for v := range visits {
		if run.Group(v) < 0 && !run.Fixed(v) {
			visits[v] = start.H(v) * start.Y(v) * run.Diagonal(v)
		}
	}
	walks := func(v int) float64 { return start.H(v) * start.Y(v) / diagonal[v] }
	busiest := (&knapsack{room: float64(tuning.HubCandidates)}).pack(visits, nil).picks
	if len(busiest) == 0 {
		return nil
	}
	for _, v := range plan {
		if top := busiest[0].at; len(hubs) < tuning.HubCandidates && visits[v]*fewerVisits > visits[top] && walks(v)*fewerWalks > walks(top) {
			hubs = append(hubs, v)
		}
	}
	for _, item := range busiest {
		if len(hubs) < min(len(plan), tuning.BranchHubs) && !slices.Contains(hubs, item.at) {
			hubs = append(hubs, item.at)
		}
	}
	return hubs
}

// moves reports whether a link at a place can change anything.
func (r *reduced) moves(at int32) bool { return !r.engine.Fixed(r.nodes[at]) }

func (r *reduced) closed(at int32) bool { return r.engine.Group(r.nodes[at]) >= 0 }

func (r *reduced) chance(at int32) float64 {
	if r.accepts == nil {
		return 1
	}
	return r.accepts[at]
}

// effective appends the places of a plan, but for those that are fixed or in a closed group that is already won.
func (r *reduced) effective(dst, plan []int32) []int32 {
	for i, at := range plan {
		group := r.engine.Group(r.nodes[at])
		won := group >= 0 && slices.ContainsFunc(plan[:i], func(other int32) bool { return r.engine.Group(r.nodes[other]) == group })
		if r.moves(at) && !won {
			dst = append(dst, at)
		}
	}
	return dst
}

// unsolved returns the distinct places that need a column and have none yet, in the order given.
func (r *reduced) unsolved(places []int32) []int32 {
	var missing []int32
	for _, at := range places {
		if _, known := r.solved[at]; !known && r.moves(at) && !slices.Contains(missing, at) {
			missing = append(missing, at)
		}
	}
	return missing
}

// solve finds the columns and rows at the places that lack them.
func (r *reduced) solve(ctx context.Context, places []int32) error {
	places = r.unsolved(places)
	columns, err := r.engine.Submatrix(ctx, gather(nil, r.nodes, places), r.nodes)
	if err != nil {
		return err
	}
	for i, at := range places {
		r.solved[at], r.diagonal[at] = newSolved(columns[i].Down, columns[i].Across), columns[i].Down[at]
	}
	return nil
}

// sides is how many vectors a solved place has.
func (r *reduced) sides() int {
	if r.engine.Symmetric() {
		return 1
	}
	return 2
}

// forget drops the columns and rows at all places but those given, if they hold more than their room.
func (r *reduced) forget(kept []int32, room int64) {
	if 8*int64(r.sides()*len(r.solved))*int64(len(r.nodes)) > room {
		maps.DeleteFunc(r.solved, func(at int32, _ solved) bool { return !slices.Contains(kept, at) })
	}
}

// solveWork is about what it costs to solve so many places, in entries of vectors. An iterative solver
// takes as long for one as for a batch.
func (r *reduced) solveWork(places int) float64 {
	if !r.engine.Direct() {
		places = (places + linalg.Lanes - 1) / linalg.Lanes * linalg.Lanes
	}
	return float64(tuning.ColumnPasses*places*r.sides()) * float64(r.engine.Entries())
}
