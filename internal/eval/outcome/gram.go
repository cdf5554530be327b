package outcome

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// gram holds what a [Form] makes of a model's opinions x and of some columns g of its G. An update has
// x′ = x + Σ p_i g_i, so x′ᵀAx′ needs only the products g_iᵀA g_j, and the gradient only the vectors GᵀA g_i.
type gram struct {
	form    Form
	times   func(x []float64) []float64 // A x
	weights []float64                   // of the mean
	own     image                       // of x
	images  []*image                    // of the columns, in the order met
	slots   map[int]int                 // by node: its place among those
	vectors int                         // that the images hold
	missed  int                         // sets that were measured without it, since it last grew
}

// image is what is known of one vector g.
type image struct {
	product, solved []float64 // A g and, unless nil, GᵀA g
	withOwn, mean   float64   // xᵀA g and cᵀg
	with            []float64 // g_jᵀA g by slot, up to its own; NaN until needed
}

// gramOf returns that of a model, which may be folded from s. A is always that of s.
func (s *Settled) gramOf(base *Settled, form Form) *gram {
	if base.gram == nil || base.gram.form != form {
		g := &gram{form: form, weights: s.weighing.Weights(0, len(s.x)), slots: map[int]int{}}
		g.times = func(x []float64) []float64 { return form.times(&s.model, g.weights, x) }
		g.own.product = g.times(base.x)
		g.own.withOwn, g.own.mean = dot(base.x, g.own.product), dot(g.weights, base.x)
		base.gram = g
	}
	return base.gram
}

func (g *gram) lacks(nodes []int) (count int) {
	for _, v := range nodes {
		if _, known := g.slots[v]; !known {
			count++
		}
	}
	return count
}

// makeRoom reports whether an update's columns can have their images, and forgets others to that end.
func (g *gram) makeRoom(u *update) bool {
	if len(u.nodes) == 0 {
		return true
	}
	room := max(tuning.GramVectors, u.base.room()/2)
	if g.vectors+2*g.lacks(u.nodes) > room && 2*len(u.nodes) <= room {
		g.images, g.slots, g.vectors = nil, map[int]int{}, 0
	}
	return g.vectors+2*g.lacks(u.nodes) <= room
}

// slot returns that of a node's column, whose image it finds if need be.
func (g *gram) slot(v int, column engine.Column, x []float64) int {
	slot, known := g.slots[v]
	if !known {
		slot = len(g.images)
		product := g.times(column.Down)
		g.images = append(g.images, &image{product: product, withOwn: dot(x, product), mean: dot(g.weights, column.Down), with: slices.Repeat([]float64{math.NaN()}, slot+1)})
		g.slots[v], g.vectors = slot, g.vectors+1
	}
	return slot
}

// opinion returns x′ at one node, if the update has no drive.
func (u *update) opinion(v int) float64 {
	x := u.base.x[v]
	for place, push := range u.pushes {
		x += push * u.columns[place].Down[v]
	}
	return x
}

// value returns x′ᵀAx′ and the mean, and whether the sum kept enough digits.
func (g *gram) value(u *update) (value, mean float64, exact bool) {
	const mostCancelled = 1e3
	slots := make([]int, len(u.nodes))
	value, mean = g.own.withOwn, g.own.mean
	size := math.Abs(value)
	for a, v := range u.nodes {
		slots[a] = g.slot(v, u.columns[a], u.base.x)
		push, own := u.pushes[a], g.images[slots[a]]
		value, mean, size = value+2*push*own.withOwn, mean+push*own.mean, size+math.Abs(2*push*own.withOwn)
		for b := range a + 1 {
			product := &g.images[max(slots[a], slots[b])].with[min(slots[a], slots[b])]
			if math.IsNaN(*product) {
				*product = dot(u.columns[b].Down, own.product)
			}
			term := push * u.pushes[b] * *product
			if b < a {
				term *= 2
			}
			value, size = value+term, size+math.Abs(term)
		}
	}
	return value, mean, size <= mostCancelled*max(1, math.Abs(value))
}

// Forms implements [Backend]. The image of a column costs about as much as one set does without it,
// so it is found only once as many sets would have used it.
func (s *Settled) Forms(ctx context.Context, sets [][]Change, form Form, opinions func(set int, x []float64), use func(set int, value, mean float64)) error {
	var x []float64
	return s.each(ctx, sets, true, func(i int, u *update) error {
		if len(u.drive) == 0 && (u.base == s || len(u.set) > 0) {
			g := s.gramOf(u.base, form)
			lacking := g.lacks(u.nodes)
			if g.missed++; (lacking == 0 || g.missed > 2*lacking) && g.makeRoom(u) {
				if g.missed--; lacking > 0 {
					g.missed = 0
				}
				if value, mean, exact := g.value(u); exact {
					use(i, form.clamped(value+form.ofTies(&s.model, sets[i], u.opinion)), mean)
					return nil
				}
			}
		}
		if x == nil {
			x = linalg.Vector(len(s.x))
		}
		err := u.opinions(ctx, x)
		if err == nil {
			opinions(i, x)
		}
		return err
	})
}

// formInfluence returns Gᵀ times the gradient of a form after a set, given its update and the opinions x′. If that takes
// a solve, the spare lanes go to the columns of the set, and then to those that are likely to join it.
func (s *Settled) formInfluence(ctx context.Context, set []Change, u *update, form Form, x []float64) ([]float64, error) {
	base, g := u.base, s.gramOf(u.base, form)
	base.work += base.FirstCost()
	var unsolved []*image
	note := func(own *image) {
		if own.solved == nil && !slices.Contains(unsolved, own) {
			unsolved = append(unsolved, own)
		}
	}
	note(&g.own)
	vectors, weights, whole := [][]float64{nil}, []float64{2}, g.makeRoom(u)
	for a := 0; a < len(u.nodes) && whole; a++ {
		if whole = len(unsolved) < linalg.Lanes || g.lacks(u.nodes[a:a+1]) == 0 && g.images[g.slots[u.nodes[a]]].solved != nil; whole {
			note(g.images[g.slot(u.nodes[a], u.columns[a], base.x)])
		}
	}
	var sides [][]float64
	if !whole {
		unsolved, sides = unsolved[:min(len(unsolved), linalg.Lanes-1)], [][]float64{g.times(x)}
	}
	for _, c := range s.likely {
		ends := []int{c.Node}
		if c.Kind == Tie {
			ends = append(ends, c.To)
		}
		for _, v := range ends {
			if whole && len(unsolved) > 0 && len(unsolved) < linalg.Lanes && g.vectors+2*linalg.Lanes < base.room()/2 && base.inverse.Pinned(v) {
				column, err := base.columns(ctx, []int{v})
				if err != nil {
					return nil, err
				}
				note(g.images[g.slot(v, column[0], base.x)])
			}
		}
	}
	first := len(sides)
	for _, own := range unsolved {
		sides = append(sides, slices.Clone(own.product))
	}
	if len(sides) > 0 {
		if err := base.inverse.Solve(ctx, nil, sides); err != nil {
			return nil, err
		}
	}
	for i, own := range unsolved {
		own.solved, g.vectors = sides[first+i], g.vectors+1
	}
	if vectors[0] = g.own.solved; !whole {
		vectors[0] = sides[0]
	}
	for a := 0; a < len(u.nodes) && whole; a++ {
		vectors, weights = append(vectors, g.images[g.slots[u.nodes[a]]].solved), append(weights, 2*u.pushes[a])
	}
	for _, c := range set {
		if weight := form.tying(&s.model, c); weight != 0 {
			ends, err := base.columns(ctx, []int{c.Node, c.To})
			if err != nil {
				return nil, err
			}
			slope := 2 * weight * (x[c.Node] - x[c.To])
			vectors, weights = append(vectors, ends[0].Across, ends[1].Across), append(weights, slope, -slope)
		}
	}
	influence := linalg.Vector(len(x))
	for lo := 0; lo < len(x); lo += block {
		linalg.Combine(influence[lo:min(len(x), lo+block)], weights, vectors, lo)
	}
	return influence, nil
}
