package outcome

import (
	"context"
	"math"
	"sync"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/tuning"
)

// GainBounds returns upper bounds on the gain in a mean of some pulls towards +1, each by itself after a
// set. They are far tighter than those of [Horizon.Gradients], which charge nothing for a walk that
// comes back. If f_s is the weight of the walks that first return to v after s steps, a pull that
// takes the share π gains Σ_t λ_v(t) π z(t), where
//
//	z(t) = y_v(t) − m(t),   m(t) = Σ_s f_s (m(t − s) + π z(t − s)),   y = 1 − x.
//
// Leaving any returns out of f only raises z, so the likely ones are enough.
func (h *Horizon) GainBounds(ctx context.Context, set []Change, mean int, pulls []Change) ([]float64, error) {
	length := h.steps + 1
	weights, gaps := make([]float64, len(pulls)*length), make([]float64, len(pulls)*length)
	a, err := h.sweep(ctx, set, Functions{Means: []int{mean}}, func(t int, x, lambda []float64) {
		for i, pull := range pulls {
			weights[i*length+t], gaps[i*length+t] = lambda[pull.Node], 1-x[pull.Node]
		}
	})
	if err != nil {
		return nil, err
	}
	model, _ := Apply(h.model, set, nil)
	gains, system := make([]float64, len(pulls)), dynamics.NewSystem(model)
	walkers := sync.Pool{New: func() any { return &walker{mass: make([]float64, len(a.X))} }}
	h.work += parallel.Sum(len(pulls), 64, func(lo, hi int) (work float64) {
		w := walkers.Get().(*walker)
		defer walkers.Put(w)
		for i := lo; i < hi && ctx.Err() == nil; i++ {
			v, weight, gap := pulls[i].Node, weights[i*length:][:length], gaps[i*length:][:length]
			if system.Fixed(v) {
				continue
			}
			returns, read := w.firstReturns(system, v, h.steps)
			work += float64(3*read + length*len(returns))
			taken := make([]float64, length) // m + π z
			for t := range taken {
				share := 1 / (1 + system.Heard[v]/pulls[i].Weight)
				if t == 0 && !math.IsInf(pulls[i].Weight, 1) {
					share = 0
				}
				for s := 1; s <= min(t, len(returns)); s++ {
					taken[t] += returns[s-1] * taken[t-s]
				}
				pushed := share * max(0, gap[t]-taken[t])
				taken[t], gains[i] = taken[t]+pushed, gains[i]+weight[t]*pushed
			}
		}
		return work
	})
	return gains, ctx.Err()
}

// walker follows the walks from one node for as long as they are likely.
type walker struct {
	mass       []float64 // by node; all 0 between steps
	here, next []push
}

// firstReturns gives f_1, f_2, … until no likely walk is left, and the arcs that it read.
func (w *walker) firstReturns(s dynamics.System, v, steps int) (returns []float64, read int) {
	if s.Still(v) {
		return []float64{1}, 0
	}
	w.here = append(w.here[:0], push{v, 1})
	for len(returns) < steps && len(w.here) > 0 {
		w.next = w.next[:0]
		reach := func(u int, mass float64) {
			if w.mass[u] == 0 {
				w.next = append(w.next, push{node: u})
			}
			w.mass[u] += mass
		}
		for _, at := range w.here {
			u, mass := at.node, at.amount/s.Heard[at.node]
			if self := s.Self(u); self > 0 {
				reach(u, mass*self)
			}
			for p := s.W.Start[u]; p < s.W.Start[u+1]; p++ {
				reach(int(s.W.Index[p]), mass*s.W.At(p))
			}
			read += len(s.W.Row(u))
		}
		returns, w.here = append(returns, w.mass[v]), w.here[:0]
		for _, at := range w.next {
			if u := at.node; u != v && !s.Still(u) && w.mass[u] > tuning.LikelyWalk*float64(len(s.W.Row(u))) {
				w.here = append(w.here, push{u, w.mass[u]})
			}
			w.mass[at.node] = 0
		}
	}
	return returns, read
}
