package outcome

import (
	"context"
	"math"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/lanes"
	"github.com/netsway/netsway/internal/tuning"
)

// pruning is conjugate gradients on a symmetric M from which each lane has removed its own people, who are held
// at 0. A set has two lanes, for M x = b and M h = c. With their residuals r and s,
//
//	cᵀx + hᵀr   is within   √(Σ r²/anchor · Σ s²/anchor)   of the true mean,
//
// since it is off by sᵀM⁻¹r, and M is at least its anchors. Vectors are scaled so that the whole M has a unit diagonal.
type pruning struct {
	model  *engine.Model
	ties   lanes.Matrix
	node   []int32   // by row
	row    []int32   // by node
	scale  []float64 // by row: 1/√M_vv
	b, c   []float64 // c is times the number of people, so that h is of the size of x
	leak   []float64 // M_vv/anchor
	spaces [2][4][]lanes.Row
}

// prunedSets fill the lanes.
const prunedSets = linalg.Lanes / 2

func newPruning(m *engine.Model, weights []float64) *pruning {
	n, system, sorted := m.W.Rows(), dynamics.NewSystem(*m), m.W.Sorted()
	p := &pruning{model: m, node: sorted.Was, row: sorted.Now, scale: linalg.Vector(n), b: linalg.Vector(n), c: linalg.Vector(n), leak: linalg.Vector(n)}
	for i, v := range p.node {
		diagonal := system.Anchor[v] + sorted.RowSum(i)
		p.scale[i], p.leak[i] = 1/math.Sqrt(diagonal), diagonal/system.Anchor[v]
		p.b[i], p.c[i] = p.scale[i]*system.Drive[v], p.scale[i]*float64(n)*weights[v]
	}
	p.ties = lanes.Matrix{Start: sorted.Start, Index: sorted.Index, Weight: linalg.Vector(len(sorted.Index))}
	for i := range n {
		for at := sorted.Start[i]; at < sorted.Start[i+1]; at++ {
			j := p.row[p.ties.Index[at]]
			p.ties.Index[at], p.ties.Weight[at] = j, p.scale[i]*sorted.At(at)*p.scale[j]
		}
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
	w := p.model.W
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
			p.ties.AddProduct(lo, some, x)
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

// leaking returns Σ r²/anchor, unscaled.
func (p *pruning) leaking(r []lanes.Row, lo int) (sum lanes.Row) {
	var s0, s1, s2, s3, s4, s5, s6, s7 float64
	for i, leak := range p.leak[lo:][:len(r)] {
		a := &r[i]
		s0, s1, s2, s3 = s0+leak*a[0]*a[0], s1+leak*a[1]*a[1], s2+leak*a[2]*a[2], s3+leak*a[3]*a[3]
		s4, s5, s6, s7 = s4+leak*a[4]*a[4], s5+leak*a[5]*a[5], s6+leak*a[6]*a[6], s7+leak*a[7]*a[7]
	}
	return lanes.Row{s0, s1, s2, s3, s4, s5, s6, s7}
}

// refine improves some guesses in one of the two workspaces, and sets their means, or NaN where it gives up.
// If close is set, the error of each x and h has little energy too.
func (p *pruning) refine(ctx context.Context, guesses []guess, close bool, space int) error {
	n, ones, zeros := len(p.row), lanes.All(1), lanes.Row{}
	for i, vector := range p.spaces[space] {
		if vector == nil {
			p.spaces[space][i] = hugepage.Make[lanes.Row](n)
		}
	}
	x, r, direction, product := p.spaces[space][0], p.spaces[space][1], p.spaces[space][2], p.spaces[space][3]
	p.load(x, r, guesses)
	p.subtractProduct(r, x, guesses, &ones)
	var alpha, last lanes.Row
	for step := 0; ctx.Err() == nil; step++ {
		sums := parallel.Map(n, block/2, func(lo, hi int) (sum [2]lanes.Row) {
			for ; lo < hi; lo += strip {
				some := r[lo:min(hi, lo+strip)]
				if step > 0 {
					lanes.Mix(x[lo:][:len(some)], &ones, direction[lo:], &alpha)
					lanes.Mix(some, &ones, product[lo:], &alpha)
				}
				addLanes(&sum[0], 1, lanes.Dot(some, some))
				addLanes(&sum[1], 1, p.leaking(some, lo))
			}
			return sum
		})
		var square, energy, beta lanes.Row
		for _, sum := range sums {
			addLanes(&square, 1, sum[0])
			addLanes(&energy, 1, sum[1])
		}
		open := false
		for k := range guesses {
			g, most := &guesses[k], max(energy[2*k], energy[2*k+1])
			if g.mean = 0; !(math.Sqrt(energy[2*k]*energy[2*k+1]) <= g.tolerance*g.remaining) || close && most > tuning.RemovalEnergy || g.remaining < 1e-3*float64(n) {
				g.mean, open = math.NaN(), true
			}
		}
		if !open || step == tuning.RemovalSteps {
			p.store(x, r, guesses)
			break
		}
		for l := range beta {
			if last[l] > 0 {
				beta[l] = square[l] / last[l]
			}
		}
		parallel.Blocks(n, block, func(lo, hi int) { lanes.Mix(direction[lo:hi], &beta, r[lo:], &ones) })
		for l, curvature := range p.subtractProduct(product, direction, guesses, &zeros) {
			if alpha[l] = 0; curvature < 0 {
				alpha[l] = -square[l] / curvature
			}
		}
		last = square
	}
	return ctx.Err()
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
