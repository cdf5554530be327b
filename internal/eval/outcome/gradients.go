package outcome

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// Gradients implements [Backend]. With G′ = G − G P K⁻¹ Qᵀ G, a function of gradient c has Weight = G′ᵀc.
func (s *Settled) Gradients(ctx context.Context, set []Change, of Functions) (*Gradients, error) {
	if gradients, err := s.gradientsByRemovals(ctx, set, of); gradients != nil || err != nil {
		return gradients, err
	}
	u, err := s.update(ctx, set, true)
	if err != nil {
		return nil, err
	}
	g := u.base
	if err := g.invert(ctx); err != nil {
		return nil, err
	}
	n := len(s.x)
	gradients := &Gradients{X: linalg.Vector(n), Rough: !g.inverse.Direct()}
	if err := u.opinions(ctx, gradients.X); err != nil {
		return nil, err
	}
	gradients.Path, gradients.Said = gradients.X, gradients.X
	var influence [][]float64
	var means []float64
	switch {
	case of.Derivatives == nil:
		if means, err = u.means(ctx); err == nil {
			influence, err = g.influence(ctx, of.Means)
		}
	case of.Form != Form{} && g == s && len(u.drive) == 0 && !g.inverse.Direct():
		influence = make([][]float64, 1)
		influence[0], err = s.formInfluence(ctx, set, u, of.Form, gradients.X)
	default:
		influence = of.Derivatives(gradients.X)
		err = g.solve(ctx, nil, influence)
	}
	if err != nil {
		return nil, err
	}
	if err := u.returns(ctx, gradients, of.RoughReturn); err != nil {
		return nil, err
	}
	for i, h := range influence {
		gradients.Each = append(gradients.Each, u.gradient(h, gradients))
		if means != nil {
			gradients.Each[i].Mean = means[of.Means[i]]
		}
	}
	rank := len(u.nodes)
	s.work += tuning.SetWork + float64(n*(rank*rank+(rank+20)*(len(influence)+1))/4)
	return gradients, nil
}

// stillClosed returns the head of v's closed group, or −1 if it has none or the set opens it.
func (u *update) stillClosed(v int) int {
	if head := u.base.run.Group(v); head >= 0 && !slices.Contains(u.opened, head) {
		return head
	}
	return -1
}

// returns fills in Heard and Return.
func (u *update) returns(ctx context.Context, gradients *Gradients, rough bool) (err error) {
	g, n := u.base, len(gradients.X)
	var diagonal, drop []float64
	if !rough {
		if diagonal, err = g.inverse.DiagonalBounds(ctx); err != nil {
			return err
		}
		drop = u.diagonalDrop()
	}
	gradients.Heard, gradients.Return = linalg.Vector(n), linalg.Vector(n)
	for _, c := range u.set {
		if c.Kind == Pull || c.Kind == Tie {
			gradients.Heard[c.Node] += c.Weight
			gradients.Heard[c.To] += c.Back
		}
	}
	for _, head := range u.opened {
		gradients.Heard[head] -= g.grounding(head)
	}
	margin := 1 - 8*g.inverse.Accuracy()
	parallel.Blocks(n, block, func(start, end int) {
		for v := start; v < end; v++ {
			gradients.Heard[v] += g.inverse.Diagonal(v)
			if !rough {
				gradients.Return[v] = margin*diagonal[v] - drop[v]
			}
			gradients.Return[v] = max(gradients.Return[v], 1/gradients.Heard[v])
			if g.consensus != nil && u.stillClosed(v) >= 0 {
				gradients.Return[v] = unanchored
			}
		}
	})
	return nil
}

// gradient takes h = Gᵀc.
func (u *update) gradient(h []float64, gradients *Gradients) Gradient {
	s, n := u.base, len(h)
	inP := make([]float64, len(u.terms))
	for i, t := range u.terms {
		inP[i] = -t.p(func(place int) float64 { return h[u.nodes[place]] })
	}
	vectors, weights := [][]float64{h}, append([]float64{1}, u.spread(u.solve(inP, true), true)...)
	for _, c := range u.columns {
		vectors = append(vectors, c.Across)
	}
	gradient := Gradient{Weight: linalg.Vector(n), Held: linalg.Vector(n)}
	parallel.Blocks(n, block, func(lo, hi int) { linalg.Combine(gradient.Weight[lo:hi], weights, vectors, lo) })
	for _, c := range u.set {
		if c.Kind == Pull && math.IsInf(c.Weight, 1) && !s.run.Fixed(c.Node) {
			gradient.Weight[c.Node] = 0
		}
	}
	if s.consensus != nil || slices.Contains(s.model.Stubbornness, math.Inf(1)) {
		gradient.Start = u.unmoved(gradient.Weight)
	}
	for v, weight := range gradient.Weight {
		gradient.Held[v] = weight * gradients.X[v]
	}
	return gradient
}

// unmoved corrects the weights of those whom the network cannot move, and returns the response
// to their innate opinions. That of a fixed node reaches its listeners; that of someone in a
// closed group shifts the consensus by their say in it.
func (u *update) unmoved(weight []float64) (start []float64) {
	s, w := u.base, u.base.model.W
	start, grounded := linalg.Vector(len(weight)), slices.Clone(weight)
	for v := range weight {
		if s.run.Fixed(v) {
			start[v], weight[v] = start[v]+grounded[v], 0
			continue
		}
		if head := u.stillClosed(v); head >= 0 {
			whole := grounded[head] * s.grounding(head)
			start[v], weight[v] = whole*s.consensus[v], whole*unanchored
		}
		for p := w.Start[v]; p < w.Start[v+1]; p++ {
			if heard := int(w.Index[p]); s.run.Fixed(heard) {
				start[heard] += grounded[v] * w.At(p)
			}
		}
	}
	return start
}
