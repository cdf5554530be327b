package outcome

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// update is a set of changes as M′ = M + P R⁻¹ Qᵀ and b′ = b + d + P R⁻¹ t. By Woodbury's identity,
//
//	x′ = x + G d + G P K⁻¹ (t − Qᵀ(x + G d)),   K = R + Qᵀ G P.
type update struct {
	base *Settled
	set  []Change

	terms  []term
	drive  []push // d
	opened []int  // heads of the closed groups that the set opens

	nodes   []int // those of the terms
	columns []engine.Column
	lu      []float64 // the factors of K
	pushes  []float64 // P K⁻¹(…), by place in nodes
}

// term has p = e_u − back·e_v and q = e_u − e_v, or both e_u if v is −1. These are places in nodes.
type term struct {
	u, v                      int
	back, resistance, opinion float64
}

type push struct {
	node   int
	amount float64
}

// block is the share of a pass over the nodes that a core takes at a time.
const block = 1 << 12

// lowRank returns nil if K is singular, as when a cut strands people, or nearly so.
func (s *Settled) lowRank(ctx context.Context, set []Change) (*update, error) {
	u := &update{base: s, set: set}
	if len(set) == 0 {
		return u, nil
	}
	err := s.invert(ctx)
	if err != nil {
		return nil, err
	}
	u.translate()
	if u.columns, err = s.columns(ctx, u.nodes); err != nil || !u.factor() {
		return nil, err
	}
	gaps := make([]float64, len(u.terms))
	opinion := func(place int) float64 {
		x := s.x[u.nodes[place]]
		for _, d := range u.drive {
			x += d.amount * u.columns[place].Across[d.node]
		}
		return x
	}
	for i, t := range u.terms {
		gaps[i] = t.opinion - t.q(opinion)
	}
	u.pushes = u.spread(u.solve(gaps, false), false)
	return u, nil
}

func (t term) p(at func(place int) float64) float64 {
	if t.back == 0 {
		return at(t.u)
	}
	return at(t.u) - t.back*at(t.v)
}

func (t term) q(at func(place int) float64) float64 {
	if t.v < 0 {
		return at(t.u)
	}
	return at(t.u) - at(t.v)
}

// gap returns qᵀx for a term, and an x by node.
func (u *update) gap(t term, x []float64) float64 {
	if t.v < 0 {
		return x[u.nodes[t.u]]
	}
	return x[u.nodes[t.u]] - x[u.nodes[t.v]]
}

// spread returns P a, or Q a, by place in nodes.
func (u *update) spread(a []float64, byQ bool) []float64 {
	sums := make([]float64, len(u.nodes))
	for i, t := range u.terms {
		sums[t.u] += a[i]
		if t.v >= 0 && byQ {
			sums[t.v] -= a[i]
		} else if t.v >= 0 {
			sums[t.v] -= t.back * a[i]
		}
	}
	return sums
}

// translate writes the set as terms and a drive.
func (u *update) translate() {
	s := u.base
	u.terms, u.nodes = make([]term, 0, len(u.set)), make([]int, 0, 2*len(u.set))
	pull := func(v int, weight, opinion float64) {
		if weight != 0 && !s.run.Fixed(v) {
			u.terms = append(u.terms, term{u: u.listener(v), v: -1, resistance: 1 / weight, opinion: opinion})
		}
	}
	for _, c := range u.set {
		switch {
		case c.Kind == Pull:
			pull(c.Node, c.Weight, c.Opinion)
		case c.Kind != Tie:
		case s.run.Fixed(c.Node) || s.run.Fixed(c.To):
			pull(c.Node, c.Weight, s.x[c.To])
			pull(c.To, c.Back, s.x[c.Node])
		case c.Back == 0:
			u.terms = append(u.terms, term{u: u.listener(c.Node), v: u.place(c.To), resistance: 1 / c.Weight})
		default:
			u.terms = append(u.terms, term{u: u.listener(c.Node), v: u.listener(c.To), back: c.Back / c.Weight, resistance: 1 / c.Weight})
		}
	}
	// The groundings go last, so that no system on the way is singular unless the final one is.
	for _, head := range u.opened {
		pull(head, -s.grounding(head), s.x[head])
	}
	for _, c := range u.set {
		if c.Kind == Persuade {
			u.persuade(c.Node, c.Opinion)
		}
	}
}

func (u *update) place(v int) int {
	if at := slices.Index(u.nodes, v); at >= 0 {
		return at
	}
	u.nodes = append(u.nodes, v)
	return len(u.nodes) - 1
}

// listener is place for a node whose row changes, which opens any closed group that it is in.
func (u *update) listener(v int) int {
	if head := u.base.run.Group(v); head >= 0 && !slices.Contains(u.opened, head) {
		u.opened = append(u.opened, head)
	}
	return u.place(v)
}

func (u *update) persuade(v int, opinion float64) {
	s, shift := u.base, opinion-u.base.model.InnateAt(v)
	switch head := s.run.Group(v); {
	case s.run.Fixed(v):
		u.drive = append(u.drive, push{v, shift})
		listeners := s.listeners()
		for p := listeners.Start[v]; p < listeners.Start[v+1]; p++ {
			if listener := int(listeners.Index[p]); !s.run.Fixed(listener) {
				u.drive = append(u.drive, push{listener, listeners.At(p) * shift})
			}
		}
	case head >= 0 && !slices.Contains(u.opened, head):
		u.drive = append(u.drive, push{head, s.grounding(head) * s.consensus[v] * shift})
	case head < 0 && s.model.Stubbornness != nil:
		u.drive = append(u.drive, push{v, s.model.Stubbornness[v] * shift})
	}
}

// factor finds the LU factors of K, and reports whether every pivot kept enough digits. Each
// pivot belongs to a network with some of the changes made, so none needs exchanging.
func (u *update) factor() bool {
	least := min(0.1, max(1e-5, 1e9*u.base.run.Accuracy()))
	if u.base.run.Entries() > tuning.RoughEntries {
		least = min(least, 1e-4)
	}
	r := len(u.terms)
	u.lu = make([]float64, r*r)
	sizes := make([]float64, r)
	for j, right := range u.terms {
		down := u.columns[right.u].Down
		for i, left := range u.terms {
			u.lu[i*r+j] = u.gap(left, down)
		}
		for i := 0; i < r && right.back != 0; i++ {
			u.lu[i*r+j] -= right.back * u.gap(u.terms[i], u.columns[right.v].Down)
		}
		u.lu[j*r+j] += right.resistance
		sizes[j] = math.Abs(right.resistance) + u.columns[right.u].Down[u.nodes[right.u]]
		if right.back != 0 {
			sizes[j] += right.back * u.columns[right.v].Down[u.nodes[right.v]]
		}
	}
	for j := range r {
		pivot := u.lu[j*r+j]
		if !(math.Abs(pivot) > least*sizes[j]) {
			return false
		}
		for i := j + 1; i < r; i++ {
			row, above := u.lu[i*r+j+1:(i+1)*r], u.lu[j*r+j+1:(j+1)*r]
			u.lu[i*r+j] /= pivot
			linalg.AddScaled(row, -u.lu[i*r+j], above)
		}
	}
	return true
}

// solve replaces x by K⁻¹x, or by K⁻ᵀx, and returns it.
func (u *update) solve(x []float64, transposed bool) []float64 {
	r, down, across := len(x), len(x), 1
	if transposed {
		down, across = 1, r
	}
	for i := range r {
		for j := range i {
			x[i] -= u.lu[i*down+j*across] * x[j]
		}
		if transposed {
			x[i] /= u.lu[i*r+i]
		}
	}
	for i := r - 1; i >= 0; i-- {
		for j := i + 1; j < r; j++ {
			x[i] -= u.lu[i*down+j*across] * x[j]
		}
		if !transposed {
			x[i] /= u.lu[i*r+i]
		}
	}
	return x
}

func (u *update) means(ctx context.Context) ([]float64, error) {
	s := u.base
	means := slices.Clone(s.means)
	if len(u.set) == 0 {
		return means, nil
	}
	if s.weighing.Groups > tuning.UpdatedGroups {
		x := linalg.Vector(len(s.x))
		err := u.opinions(ctx, x)
		return s.weighing.Means(x), err
	}
	all := make([]int, len(means))
	for i := range all {
		all[i] = i
	}
	influence, err := s.influence(ctx, all)
	for i, h := range influence {
		for _, d := range u.drive {
			means[i] += d.amount * h[d.node]
		}
		for place, v := range u.nodes {
			means[i] += u.pushes[place] * h[v]
		}
	}
	return means, err
}

// opinions writes x′.
func (u *update) opinions(ctx context.Context, x []float64) error {
	vectors, weights := [][]float64{u.base.x}, append([]float64{1}, u.pushes...)
	for _, c := range u.columns {
		vectors = append(vectors, c.Down)
	}
	if len(u.drive) > fewPersuaded {
		driven := linalg.Vector(len(x))
		for _, d := range u.drive {
			driven[d.node] += d.amount
		}
		if err := u.base.solve(ctx, [][]float64{driven}, nil); err != nil {
			return err
		}
		vectors, weights = append(vectors, driven), append(weights, 1)
	} else {
		for _, d := range u.drive {
			found, err := u.base.columns(ctx, []int{d.node})
			if err != nil {
				return err
			}
			vectors, weights = append(vectors, found[0].Down), append(weights, d.amount)
		}
	}
	parallel.Blocks(len(x), block, func(lo, hi int) {
		linalg.Combine(x[lo:hi], weights, vectors, lo)
		for v, opinion := range x[lo:hi] {
			if opinion > 1 || opinion < -1 {
				x[lo+v] = math.Copysign(1, opinion)
			}
		}
	})
	return nil
}
