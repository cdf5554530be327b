package centrality

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Betweenness scores v by Σ_{s,t ≠ v} (the share of the shortest paths from s to t that pass v),
// over the ordered pairs that have a path. It is Brandes's method, at one search for each source s.
// Beyond 5,000 nodes the sources may be a sample.
func Betweenness(ctx context.Context, _, listeners *sparse.Matrix, seed uint64) (score []float64, sampled bool, err error) {
	n, sources := listeners.Rows(), drawSources(listeners, 1, seed)
	score, scale := make([]float64, n), float64(n)/float64(len(sources))
	err = inWaves(ctx, sources, func(d *dependencies, source int32) { d.find(listeners, source) }, func(d *dependencies) {
		for _, v := range d.order[1:] {
			score[v] += scale * d.at[v].dependency
		}
	})
	if err != nil {
		return nil, false, err
	}
	return levelDraws(score), len(sources) < n, nil
}

// dependencies are what the paths from one source add to each score.
type dependencies struct {
	shortestPaths
	at []pathsThrough
}

// pathsThrough has the number of shortest paths to a node as count × 2^exponent, since on a large
// grid it overflows a float64.
type pathsThrough struct {
	count, dependency float64
	exponent          int
}

// countIn returns the number of paths in units of 2^exponent.
func (p *pathsThrough) countIn(exponent int) float64 {
	if p.exponent == exponent {
		return p.count
	}
	return math.Ldexp(p.count, p.exponent-exponent)
}

func (d *dependencies) find(m *sparse.Matrix, source int32) {
	const large, step = 0x1p500, 500
	if d.at == nil {
		d.at = make([]pathsThrough, m.Rows())
	}
	d.search(m, source)
	for _, v := range d.order {
		d.at[v] = pathsThrough{}
	}
	d.at[source].count = 1
	for _, a := range d.arcs {
		from, to := &d.at[a.from], &d.at[a.to]
		exponent := max(from.exponent, to.exponent)
		to.count, to.exponent = to.countIn(exponent)+from.countIn(exponent), exponent
		if to.count > large {
			to.count, to.exponent = to.count/large, exponent+step
		}
	}
	for _, a := range slices.Backward(d.arcs) {
		from, to := &d.at[a.from], &d.at[a.to]
		from.dependency += from.countIn(to.exponent) / to.count * (1 + to.dependency)
	}
}
