package engine

import "math"

// push solves a symmetric M x = e_v roughly, only near v, by moving the largest residuals
// r_u into x. Each move raises 2x_v − xᵀMx, which never passes (M⁻¹)_vv, by r_u²/M_uu.
type push struct {
	place   []int32 // by node: i+1 for reached[i], else 0
	reached []reached
}

type reached struct {
	node        int
	x, residual float64
	inverse     float64 // 1/M_uu
	gainPerWork float64 // of moving a residual of 1
}

// push returns one core's memory for a push, to be put back in the run's scratch.
func (e *Run) push() *push {
	if scratch, ok := e.scratch.Get().(*push); ok {
		return scratch
	}
	return &push{place: make([]int32, e.Nodes())}
}

// returns gives a lower bound on S_vv with the pinned nodes grounded, and cᵀψ for the bump
// ψ = x/x_v. It stops after the given work, or when that is enough.
func (p *push) returns(sys *system, pinned []bool, v int, work, enough float64) (sum, mass float64) {
	sum = p.spread(sys, v, work, enough, func(u int) float64 {
		if pinned[u] {
			return math.Inf(1)
		}
		return sys.diagonal[u]
	})
	for _, at := range p.reached {
		mass, p.place[at.node] = mass+at.x*sys.c[at.node], 0
	}
	const rounding = 1e-12
	return sum * (1 - rounding), mass / p.reached[0].x
}

// column returns x at the nodes among, for the M with the given diagonal.
func (p *push) column(sys *system, diagonal func(int) float64, v int, work float64, among []int) []float64 {
	p.spread(sys, v, work, math.Inf(1), diagonal)
	x := make([]float64, len(among))
	for i, u := range among {
		if p.place[u] > 0 {
			x[i] = p.reached[p.place[u]-1].x
		}
	}
	for _, at := range p.reached {
		p.place[at.node] = 0
	}
	return x
}

// spread finds x, and returns a lower bound on 2x_v − xᵀMx. The caller must clear place.
func (p *push) spread(sys *system, v int, work, enough float64, diagonal func(int) float64) (sum float64) {
	const overhead = 4 // of a move, in entries
	w := sys.W
	reach := func(u int) {
		inverse := 1 / diagonal(u)
		p.reached = append(p.reached, reached{node: u, inverse: inverse, gainPerWork: inverse / float64(len(w.Row(u))+overhead)})
		p.place[u] = int32(len(p.reached))
	}
	p.reached = p.reached[:0]
	reach(v)
	p.reached[0].residual = 1
	// Each sweep makes the moves that gain at least so much for their work.
	for least := p.reached[0].gainPerWork; work > 0 && sum < enough && least > 0; {
		best := 0.0
		for i := 0; i < len(p.reached) && work > 0; i++ {
			at := &p.reached[i]
			if gain := at.residual * at.residual * at.gainPerWork; !(gain >= least) {
				best = max(best, gain)
				continue
			}
			u, step := at.node, at.residual*at.inverse
			if i > 0 && float64(len(w.Row(u))) > work {
				continue
			}
			sum, at.x, at.residual = sum+step*at.residual, at.x+step, 0
			for q := w.Start[u]; q < w.Start[u+1]; q++ {
				other := int(w.Index[q])
				if p.place[other] == 0 {
					reach(other)
				}
				p.reached[p.place[other]-1].residual += step * w.At(q)
			}
			work, best = work-float64(len(w.Row(u))+overhead), least
		}
		least, work = min(least/2, best), work-float64(len(p.reached))/8
	}
	// No residual is negative, so moving all at once gains at least what each would alone.
	for i := range p.reached {
		at := &p.reached[i]
		step := at.residual * at.inverse
		sum, at.x = sum+step*at.residual, at.x+step
	}
	return sum
}
