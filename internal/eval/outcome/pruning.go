package outcome

import (
	"math"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// pruning is an M from which each lane has removed its own people, who are held at 0. A set has two lanes, for
// M x = b and Mᵀh = c. With their residuals r and s, cᵀx + hᵀr is off the true mean by sᵀM⁻¹r, which the anchors
// bound. Vectors are scaled so that the whole M has a unit diagonal.
type pruning struct {
	listeners *sparse.Matrix
	ties      *lanes.Matrix
	audience  *lanes.Matrix // their transpose; nil if they are mutual
	node      []int32       // by row
	row       []int32       // by node
	scale     []float64     // by row: 1/√M_vv
	b, c      []float64     // c is times the number of people, so that h is of the size of x
	leak      []float64     // M_vv/anchor
	shadow    []float64     // of BiCGSTAB
	spaces    [2][][]lanes.Row
}

// prunedSets fill the lanes.
const prunedSets = linalg.Lanes / 2

func newPruning(m *engine.Model, listeners *sparse.Matrix, weights []float64) *pruning {
	n, system, sorted := m.W.Rows(), dynamics.NewSystem(*m), m.W.Sorted()
	p := &pruning{listeners: listeners, node: sorted.Was, row: sorted.Now, scale: linalg.Vector(n), b: linalg.Vector(n), c: linalg.Vector(n), leak: linalg.Vector(n)}
	for i, v := range p.node {
		diagonal := system.Anchor[v] + sorted.RowSum(i)
		p.scale[i], p.leak[i] = 1/math.Sqrt(diagonal), diagonal/system.Anchor[v]
		p.b[i], p.c[i] = p.scale[i]*system.Drive[v], p.scale[i]*float64(n)*weights[v]
	}
	p.ties = &lanes.Matrix{Start: sorted.Start, Index: sorted.Index, Weight: linalg.Vector(len(sorted.Index))}
	for i := range n {
		for at := sorted.Start[i]; at < sorted.Start[i+1]; at++ {
			j := p.row[p.ties.Index[at]]
			p.ties.Index[at], p.ties.Weight[at] = j, p.scale[i]*sorted.At(at)*p.scale[j]
		}
	}
	if arcs := len(m.W.Index); !m.Symmetric {
		back := (&sparse.Matrix{Start: p.ties.Start, Index: p.ties.Index[:arcs], Weight: p.ties.Weight[:arcs]}).Transpose()
		p.audience = &lanes.Matrix{Start: back.Start, Index: append(back.Index, make([]int32, lanes.Margin)...), Weight: back.Weight}
		p.shadow = linalg.Shadow(n)
	}
	return p
}

func (p *pruning) solutionOf(x, h []float64) *solution {
	s := &solution{x: linalg.Vector(len(x)), h: linalg.Vector(len(x))}
	for i, v := range p.node {
		s.x[i], s.h[i] = x[v]/p.scale[i], float64(len(x))*h[v]/p.scale[i]
	}
	return s
}

// guess is a solution on its way.
type guess struct {
	*solution
	tolerance float64

	gone      []int32 // rows
	diagonal  []push  // what the set adds to it, by row
	remaining float64 // the sum of c over those who remain, unscaled
}

func (p *pruning) prepare(g *guess) {
	w := p.listeners
	g.remaining = float64(len(p.row))
	add := func(v int32, weight float64) {
		i := p.row[v]
		g.diagonal = append(g.diagonal, push{int(i), weight * p.scale[i] * p.scale[i]})
	}
	for _, c := range g.set {
		if c.Kind == Pull {
			add(int32(c.Node), c.Weight)
			continue
		}
		i := p.row[c.Node]
		g.gone, g.remaining, g.x[i], g.h[i] = append(g.gone, i), g.remaining-p.c[i]/p.scale[i], 0, 0
		for at := w.Start[c.Node]; at < w.Start[c.Node+1]; at++ {
			add(w.Index[at], -w.At(at))
		}
	}
}

// subtractProduct sets dst to keep·dst − M x, with each lane's own M, and returns xᵀdst.
func (p *pruning) subtractProduct(dst, x []lanes.Row, guesses []guess, keep *lanes.Row) lanes.Row {
	minusOnes := lanes.All(-1)
	total := overRows(len(x), block/2, func(lo, hi int) (sum lanes.Row) {
		for ; lo < hi; lo += strip {
			some := dst[lo:min(hi, lo+strip)]
			lanes.Mix(some, keep, x[lo:], &minusOnes)
			p.addProduct(lo, some, x)
			addLanes(&sum, 1, lanes.Dot(some, x[lo:]))
		}
		return sum
	})
	for k := range guesses {
		for _, d := range guesses[k].diagonal {
			for l := 2 * k; l < 2*k+2; l++ {
				part := d.amount * x[d.node][l]
				dst[d.node][l], total[l] = dst[d.node][l]-part, total[l]-part*x[d.node][l]
			}
		}
		for _, i := range guesses[k].gone {
			dst[i][2*k], dst[i][2*k+1] = 0, 0
		}
	}
	return total
}

// addProduct adds W x to the even lanes of a strip from some row, and Wᵀx to the odd ones.
func (p *pruning) addProduct(lo int, dst, x []lanes.Row) {
	if p.audience == nil {
		p.ties.AddProduct(lo, dst, x)
		return
	}
	var room [strip]lanes.Row
	back := room[:copy(room[:], dst)]
	p.ties.AddProduct(lo, dst, x)
	p.audience.AddProduct(lo, back, x)
	lanes.Mix(dst, &lanes.Row{1, 0, 1, 0, 1, 0, 1, 0}, back, &lanes.Row{0, 1, 0, 1, 0, 1, 0, 1})
}

// load sets x to the guesses, and r to their right-hand sides.
func (p *pruning) load(x, r []lanes.Row, guesses []guess) {
	parallel.Each(len(guesses), func(k int) { p.prepare(&guesses[k]) })
	parallel.Blocks(len(x), block, func(lo, hi int) {
		for ; lo < hi; lo += strip {
			x, r := x[lo:min(hi, lo+strip)], r[lo:min(hi, lo+strip)]
			clear(x)
			clear(r)
			for k := range guesses {
				l, ownX, ownH, b, c := 2*k%lanes.Width&^1, guesses[k].x[lo:][:len(x)], guesses[k].h[lo:][:len(x)], p.b[lo:][:len(x)], p.c[lo:][:len(x)]
				for i := range x {
					x[i][l], x[i][l+1], r[i][l], r[i][l+1] = ownX[i], ownH[i], b[i], c[i]
				}
			}
		}
	})
	for k := range guesses {
		for _, c := range guesses[k].set {
			if i := p.row[c.Node]; c.Kind == Pull {
				r[i][2*k] += p.scale[i] * c.Weight * c.Opinion
			}
		}
	}
}

// store writes the lanes back to the guesses, and adds their means.
func (p *pruning) store(x, r []lanes.Row, guesses []guess) {
	sums := overRows(len(x), block/2, func(lo, hi int) (sums lanes.Row) {
		for ; lo < hi; lo += strip {
			x, r := x[lo:min(hi, lo+strip)], r[lo:min(hi, lo+strip)]
			for k := range guesses {
				l, ownX, ownH, c, sum := 2*k%lanes.Width&^1, guesses[k].x[lo:][:len(x)], guesses[k].h[lo:][:len(x)], p.c[lo:][:len(x)], 0.0
				for i := range x {
					ownX[i], ownH[i], sum = x[i][l], x[i][l+1], sum+(c[i]*x[i][l]+x[i][l+1]*r[i][l])
				}
				sums[k] += sum
			}
		}
		return sums
	})
	for k := range guesses {
		guesses[k].mean += sums[k] / guesses[k].remaining
	}
}

// gradients returns those of the mean at a solution.
func (p *pruning) gradients(s *solution) *Gradients {
	n, g := len(p.row), guess{solution: s}
	p.prepare(&g)
	all := &Gradients{X: linalg.Uncleared(n), Heard: linalg.Uncleared(n), Return: linalg.Uncleared(n)}
	mean := Gradient{Mean: s.mean, Weight: linalg.Uncleared(n), Held: linalg.Uncleared(n)}
	diagonal := linalg.Constant(n, 1)
	for _, d := range g.diagonal {
		diagonal[d.node] += d.amount
	}
	for i, v := range p.node {
		scale := p.scale[i]
		all.X[v], mean.Weight[v], all.Return[v] = scale*s.x[i], scale*s.h[i]/g.remaining, scale*scale/diagonal[i]
		all.Heard[v], mean.Held[v] = 1/all.Return[v], mean.Weight[v]*all.X[v]
	}
	all.Path, all.Said, all.Each = all.X, all.X, []Gradient{mean}
	return all
}
