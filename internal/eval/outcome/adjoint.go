package outcome

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/engine/dynamics"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// Gradients implements [Backend], by one pass forward and one back:
//
//	λ(T) = c,   λ(t − 1) = Wᵀ D⁻¹ λ(t),   Weight = Σ_{t≥1} λ(t)/D,   Held = Σ_{t≥1} λ(t) x(t)/D,
//
// where D is all that a node hears, and Return is 1/D. That counts a walk once for every
// visit to v, where a pull takes a share of what is left of it, so the gain is no higher.
func (h *Horizon) Gradients(ctx context.Context, set []Change, of Functions) (*Gradients, error) {
	a, err := h.sweep(ctx, set, of, func(int, []float64, []float64) {})
	if err != nil {
		return nil, err
	}
	return a.Gradients, nil
}

// sweep shows x(t) and the first function's λ(t) to see, from the horizon down to step 0.
func (h *Horizon) sweep(ctx context.Context, set []Change, of Functions, see func(t int, x, lambda []float64)) (*adjoint, error) {
	model, start := Apply(h.model, set, nil)
	n := len(start)
	a := &adjoint{system: dynamics.NewSystem(model), listeners: h.listeners, sent: linalg.Vector(n)}
	if model.W != h.model.W {
		a.listeners = Listeners(model)()
	}
	a.Gradients = &Gradients{Timed: true, Path: linalg.Vector(n), Heard: a.system.Heard, Return: linalg.Vector(n)}
	weighing := h.weighing.After(set)
	if of.Stepwise && h.steps <= tuning.StepwiseHorizon {
		a.Opinions = make([][]float64, h.steps+1)
		a.Opinions[0] = start
	}
	visit := func(t int, x []float64) {
		if t == h.steps {
			a.begin(x, weighing, of)
		}
		see(t, x, a.Each[0].Start)
		if a.Opinions != nil {
			a.keep(t, x)
		}
		linalg.AddScaled(a.Path, 1/float64(h.steps), x)
		a.stepBack(x)
	}
	width, levels := h.checkpoints()
	if err := a.reverse(ctx, start, 0, h.steps, width, visit); err != nil {
		return nil, err
	}
	see(0, start, a.Each[0].Start)
	a.finish()
	h.work += tuning.SetWork + float64(levels+len(a.Each))*h.passCost()
	return a, nil
}

// checkpoints returns how many vectors to keep at each of how many levels, so that the
// opinions can be had in reverse order within a quarter of the memory.
func (h *Horizon) checkpoints() (width, levels int) {
	room := float64(min(h.memory/4, tuning.CacheBytes)) / float64(8*h.model.W.Rows())
	for levels = 1; ; levels++ {
		width = max(2, int(math.Ceil(math.Pow(float64(h.steps), 1/float64(levels)))))
		if float64(width*levels) <= room || width <= 3 {
			return width, levels
		}
	}
}

type adjoint struct {
	*Gradients
	system    dynamics.System
	listeners *sparse.Matrix
	sent      []float64   // λ/D
	free      [][]float64 // vectors to use again
}

func (a *adjoint) vector() (x []float64) {
	if last := len(a.free) - 1; last >= 0 {
		x, a.free = a.free[last], a.free[:last]
		return x
	}
	return linalg.Vector(len(a.sent))
}

// reverse visits the opinions at the steps from hi down to lo + 1, given those at lo.
func (a *adjoint) reverse(ctx context.Context, x []float64, lo, hi, width int, visit func(t int, x []float64)) error {
	stride, kept := (hi-lo+width-1)/width, [][]float64{x}
	for t := lo + stride; t < hi || t == hi && stride == 1; t += stride {
		next := a.vector()
		a.system.Step(next, kept[len(kept)-1])
		for step := 1; step < stride && ctx.Err() == nil; step++ {
			after := a.vector()
			a.system.Step(after, next)
			next, a.free = after, append(a.free, next)
		}
		kept = append(kept, next)
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	for i, at := range slices.Backward(kept) {
		if t := lo + i*stride; stride > 1 {
			if err := a.reverse(ctx, at, t, min(hi, t+stride), width, visit); err != nil {
				return err
			}
		} else if i > 0 {
			visit(t, at)
		}
	}
	a.free = append(a.free, kept[1:]...)
	return ctx.Err()
}

// begin sets λ(T), which each function keeps in Start until it has become λ(0).
func (a *adjoint) begin(x []float64, weighing Weighing, of Functions) {
	a.X = slices.Clone(x)
	add := func(gradient []float64, mean float64) {
		a.Each = append(a.Each, Gradient{Mean: mean, Weight: linalg.Vector(len(x)), Held: linalg.Vector(len(x)), Start: gradient})
	}
	if of.Derivatives != nil {
		for _, gradient := range of.Derivatives(a.X) {
			add(gradient, 0)
		}
		return
	}
	means := weighing.Means(x)
	for _, mean := range of.Means {
		add(weighing.Weights(mean, len(x)), means[mean])
	}
}

// keep stores x(t) and each λ(t).
func (a *adjoint) keep(t int, x []float64) {
	a.Opinions[t] = slices.Clone(x)
	for i := range a.Each {
		function := &a.Each[i]
		if function.Responses == nil {
			function.Responses = make([][]float64, len(a.Opinions))
		}
		function.Responses[t] = slices.Clone(function.Start)
	}
}

func (a *adjoint) stepBack(x []float64) {
	s := a.system
	for _, function := range a.Each {
		parallel.Blocks(len(x), block, func(lo, hi int) {
			for v := lo; v < hi; v++ {
				if s.Heard[v] == 0 {
					// A pull takes them over at step 1, which the last visit stands for.
					a.sent[v], function.Weight[v], function.Held[v] = 0, unanchored*function.Start[v], unanchored*function.Start[v]*x[v]
					continue
				}
				sent := function.Start[v] / s.Heard[v]
				a.sent[v], function.Weight[v], function.Held[v] = sent, function.Weight[v]+sent, function.Held[v]+sent*x[v]
			}
		})
		parallel.Blocks(len(x), block, func(lo, hi int) {
			var received [block]float64
			a.listeners.Products(received[:hi-lo], lo, a.sent)
			for v := lo; v < hi; v++ {
				own := s.Self(v) * a.sent[v]
				if s.Still(v) {
					own = function.Start[v]
				}
				function.Start[v] = own + received[v-lo]
			}
		})
	}
}

func (a *adjoint) finish() {
	for v, heard := range a.Heard {
		a.Return[v] = unanchored
		if heard > 0 {
			a.Return[v] = 1 / heard
		}
	}
}
