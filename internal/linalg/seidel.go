package linalg

import (
	"context"
	"math"

	"github.com/netsway/netsway/internal/hugepage"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/parallel"
)

// seidel is conjugate gradients preconditioned by symmetric Gauss–Seidel, which suits
// graphs that mix well. Scaled to a unit diagonal, the matrix is A = I − L − U, and
// the iteration runs on (I − L)⁻¹ A (I − U)⁻¹. Its product with p is t + s, for
//
//	t = (I − U)⁻¹p,   s = (I − L)⁻¹(p − t)
//
// (Eisenstat, 1981), so a step reads each tie once in each direction, just as one
// without a preconditioner would. Rows are grouped by colour: those of one colour have
// no ties among them and are shared between the cores. The first colour, which takes
// the nodes of low degree, drops out of the iteration exactly.
type seidel struct {
	graph        *grounded
	slots        numbering
	lower, upper lanes.Matrix
	first        int     // rows of the first colour
	down, up     [][]int // by colour, the bounds of blocks of about equal work
}

// mostSeidelSteps is about what setting up and running [sampled] costs.
const mostSeidelSteps = 200

func newSeidel(g *grounded) *seidel {
	s := &seidel{graph: g}
	var ends []int
	s.slots, ends = colourRows(g)
	s.lower, s.upper = g.split(s.slots)
	s.first = ends[0]
	for c, end := range ends {
		start := 0
		if c > 0 {
			start = ends[c-1]
		}
		s.down, s.up = append(s.down, evenBlocks(&s.upper, start, end)), append(s.up, evenBlocks(&s.lower, start, end))
	}
	return s
}

// colourRows gives each node the lowest colour that its neighbours lack, grounds first
// and then by rising degree, and numbers the nodes by colour and degree. That also
// keeps the hubs together in the cache. It returns where each colour ends.
func colourRows(g *grounded) (numbering, []int) {
	order := byDegree(g)
	colour := hugepage.Make[int32](g.size()) // from 1
	seenBy := []int32{-1, -1}
	sizes := []int{0, 0}
	for _, v := range order {
		index, _, ground := g.ties(int(v))
		for _, u := range index {
			seenBy[colour[u]] = v
		}
		if ground >= 0 {
			seenBy[colour[ground]] = v
		}
		c := 1
		for c < len(seenBy) && seenBy[c] == v {
			c++
		}
		if c == len(seenBy) {
			seenBy, sizes = append(seenBy, -1), append(sizes, 0)
		}
		colour[v] = int32(c)
		sizes[c]++
	}
	next := make([]int, len(sizes))
	for c := 2; c < len(sizes); c++ {
		next[c] = next[c-1] + sizes[c-1]
	}
	slots := hugepage.Make[slot](g.size())
	for _, v := range order {
		slots[v].row = int32(next[colour[v]])
		next[colour[v]]++
	}
	parallel.Blocks(len(slots), rowBlock, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			slots[v].scale = 1 / math.Sqrt(g.strength(v))
		}
	})
	return slots, next[1:]
}

// byDegree lists the grounds, then the nodes by rising degree.
func byDegree(g *grounded) []int32 {
	const most = 1 << 12 // hubs beyond this are few, and their order does not matter
	var next [most + 2]int32
	degree := func(v int) int32 { return min(most, g.W.Start[v+1]-g.W.Start[v]) }
	order := hugepage.Make[int32](g.size())
	for ground := g.nodes; ground < len(order); ground++ {
		order[next[0]] = int32(ground)
		next[0]++
	}
	for v := range g.nodes {
		next[degree(v)+1]++
	}
	for d := range most + 1 {
		next[d+1] += next[d]
	}
	for v := range g.nodes {
		order[next[degree(v)]] = int32(v)
		next[degree(v)]++
	}
	return order
}

func evenBlocks(m *lanes.Matrix, start, end int) []int {
	const rowCost, work = 4, 1 << 14 // in entries
	bounds := []int{start}
	for i := start + 1; i < end; i++ {
		if last := bounds[len(bounds)-1]; int(m.Start[i]-m.Start[last])+rowCost*(i-last) >= work {
			bounds = append(bounds, i)
		}
	}
	return append(bounds, end)
}

// overBlocks runs a kernel on the blocks of one colour, and adds its totals to sum.
func overBlocks(bounds []int, sum *lanes.Row, kernel func(lo, hi int) lanes.Row) {
	parts := make([]lanes.Row, len(bounds))
	parts[0] = *sum
	parallel.Each(len(bounds)-1, func(i int) { parts[i+1] = kernel(bounds[i], bounds[i+1]) })
	*sum = addRows(parts)
}

func (s *seidel) bytes() int64 {
	return s.lower.Bytes() + s.upper.Bytes() + int64(len(s.slots))*(16+4*64)
}

// solve leaves the vectors as they were if it returns an error.
func (s *seidel) solve(ctx context.Context, vectors [][]float64, space *workspace) (steps int, err error) {
	size, first := len(s.slots), s.first
	held := space.vectors(size, size, size-first, size-first)
	x, t, p, r := held[0], held[1], held[2], held[3]

	var cg gradients
	var levels []lanes.Row
	levels, cg.least = s.graph.load(x, vectors, s.slots)
	for _, bounds := range s.up[1:] {
		overBlocks(bounds, new(lanes.Row), func(lo, hi int) lanes.Row { s.lower.Forward(lo, hi, x); return zeros })
	}
	residual := addRows(parallel.Map(len(r), rowBlock, func(lo, hi int) lanes.Row {
		copy(r[lo:hi], x[first+lo:])
		clear(x[first+lo : first+hi])
		clear(p[lo:hi])
		return lanes.Dot(r[lo:hi], r[lo:hi])
	}))
	for left := cg.observe(residual); left != 0; left = cg.observe(residual) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		if hopeless(cg.steps, left) {
			return 0, errSlow
		}
		if residual, err = s.step(&cg, x, t, p, r); err != nil {
			return 0, err
		}
	}
	mix(x[first:], &ones, p, &cg.alpha)
	for c := len(s.down) - 1; c >= 0; c-- {
		overBlocks(s.down[c], new(lanes.Row), func(lo, hi int) lanes.Row { s.upper.Forward(lo, hi, x); return zeros })
	}
	s.graph.store(vectors, x, s.slots, levels)
	return cg.steps + 2, nil
}

// hopeless reports whether the digits gained so far fall well short of the pace that
// would finish in mostSeidelSteps.
func hopeless(steps int, left float64) bool {
	const grace = 50
	pace := math.Pow(tolerance, float64(steps-grace)/(mostSeidelSteps-grace))
	return steps > grace && !(left*tolerance <= pace)
}

// step returns the new rᵀr. It applies the previous step to x on the way.
func (s *seidel) step(cg *gradients, x, t, p, r []lanes.Row) (residual lanes.Row, err error) {
	first := s.first
	var curvature lanes.Row // tᵀAt = Σ t(2p − t), so α is known before the way up
	for c := len(s.down) - 1; c > 0; c-- {
		overBlocks(s.down[c], &curvature, func(lo, hi int) lanes.Row {
			return s.upper.Descend(lo, t, p[lo-first:hi-first], r[lo-first:], x[lo:], &cg.alpha, &cg.beta)
		})
	}
	overBlocks(s.down[0], &curvature, func(lo, hi int) lanes.Row { return s.upper.Turn(lo, hi, t) })
	if err := cg.advance(curvature); err != nil {
		return residual, err
	}
	for _, bounds := range s.up[1:] {
		overBlocks(bounds, &residual, func(lo, hi int) lanes.Row {
			return s.lower.Ascend(lo, t, p[lo-first:hi-first], r[lo-first:], &cg.alpha)
		})
	}
	return residual, nil
}
