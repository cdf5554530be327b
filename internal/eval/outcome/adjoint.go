package outcome

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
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
	alone, n := h.alone(set), h.model.W.Rows()
	start := alone.first()
	a := &adjoint{stepper: alone, sent: linalg.Uncleared(n), received: linalg.Uncleared(n)}
	a.Gradients = &Gradients{Timed: true, Path: linalg.Vector(n), Said: linalg.Vector(n), Heard: linalg.Clone(alone.system.Heard), Return: linalg.Uncleared(n)}
	for _, row := range a.rows {
		a.Heard[row.node] = row.heard
	}
	for v, heard := range a.Heard {
		if a.Return[v] = 1 / heard; heard == 0 {
			a.Return[v] = unanchored
		}
	}
	weighing := h.weighing.After(set)
	if of.Stepwise && (h.steps <= tuning.StepwiseHorizon || h.steps <= tuning.RescoredHorizon && int64(16*n*h.steps) <= h.memory/16) {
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
		a.stepBack(x)
	}
	width, levels := h.checkpoints()
	if err := a.reverse(ctx, start, 0, h.steps, width, visit); err != nil {
		return nil, err
	}
	see(0, start, a.Each[0].Start)
	if linalg.AddScaled(a.Said, a.counts, start); a.counted > 0 {
		linalg.Scale(a.Path, 1/a.counted)
		linalg.Scale(a.Said, 1/a.counted)
	}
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
	*stepper
	sent, received  []float64   // λ/D, and Wᵀ times that
	pushes          []push      // what goes back along the arcs that the changes add
	free            [][]float64 // vectors to use again
	counts, counted float64     // the size of the first λ at the step last visited, and at all so far
}

func (a *adjoint) vector() (x []float64) {
	if last := len(a.free) - 1; last >= 0 {
		x, a.free = a.free[last], a.free[:last]
		return x
	}
	return linalg.Uncleared(len(a.sent))
}

// reverse visits the opinions at the steps from hi down to lo + 1, given those at lo.
func (a *adjoint) reverse(ctx context.Context, x []float64, lo, hi, width int, visit func(t int, x []float64)) error {
	stride, kept := (hi-lo+width-1)/width, [][]float64{x}
	for t := lo + stride; t < hi || t == hi && stride == 1; t += stride {
		next := a.vector()
		a.step(next, kept[len(kept)-1])
		for step := 1; step < stride && ctx.Err() == nil; step++ {
			after := a.vector()
			a.step(after, next)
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
	a.X = a.withTheRemoved(slices.Clone(x))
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

// stepBack takes each λ one step back, given the opinions at the step that it leaves.
func (a *adjoint) stepBack(x []float64) {
	heard, returns, sent := a.Heard, a.Return, a.sent
	for i, function := range a.Each {
		lambda, weight, held := function.Start, function.Weight, function.Held
		size := parallel.Sum(len(x), block, func(lo, hi int) (size float64) {
			for v := lo; v < hi; v++ {
				own := lambda[v] * returns[v]
				size += math.Abs(lambda[v])
				if heard[v] == 0 { // a pull takes them over at step 1, which the last visit stands for
					sent[v], weight[v], held[v] = 0, own, own*x[v]
				} else {
					sent[v], weight[v], held[v] = own, weight[v]+own, held[v]+own*x[v]
				}
			}
			return size
		})
		if i == 0 {
			linalg.AddScaled(a.Said, a.counts, x)
			linalg.AddScaled(a.Path, size, x)
			a.counts, a.counted = size, a.counted+size
		}
		a.pushes = a.pushes[:0]
		for r := range a.rows {
			row := &a.rows[r]
			for _, other := range row.hears {
				a.pushes = append(a.pushes, push{other.node, other.amount * lambda[row.node]})
			}
			if row.keep == 0 {
				sent[row.node] = 0
			}
		}
		parallel.Blocks(len(x), sparse.SortedBlock, func(lo, hi int) {
			a.h.audience.Products(a.received, sent, lo, hi)
			for v := lo; v < hi; v++ {
				if heard[v] == 0 || returns[v] == 0 { // they keep their opinion
					lambda[v] += a.received[v]
				} else {
					lambda[v] = a.system.Self(v)*sent[v] + a.received[v]
				}
			}
		})
		for _, p := range a.pushes {
			lambda[p.node] += p.amount
		}
		for r := range a.rows {
			if a.rows[r].gone {
				lambda[a.rows[r].node] = 0
			}
		}
	}
}
