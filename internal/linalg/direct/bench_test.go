package direct

import (
	"maps"
	"slices"
	"testing"
)

// regular is the union of random cycles through all nodes.
func regular(n, cycles int) *network {
	g, rng := &network{n: n, symmetric: true}, seeded(1)
	for range cycles {
		visits := rng.Perm(n)
		for i, v := range visits {
			g.link(v, visits[(i+1)%n])
		}
	}
	return g
}

// streets is a grid of junctions with some streets missing and others bent, like a road network.
func streets(side int) *network {
	grid, rng := mesh(side, side), seeded(1)
	g := &network{n: grid.n, symmetric: true}
	for _, a := range grid.arcs {
		switch luck := rng.Float64(); {
		case luck < 0.4:
			g.link(a.from, a.to)
		case luck < 0.75:
			g.link(a.from, g.n)
			g.link(g.n, a.to)
			g.n++
		}
	}
	return g
}

var benchmarks = map[string]func() *network{
	"tiny":     func() *network { return random(30, 80, seeded(1)) },
	"small":    func() *network { return random(400, 2400, seeded(1)) },
	"dense":    func() *network { return random(3000, 3_000_000, seeded(1)) },
	"social":   func() *network { return attachment(5000, 4, seeded(1)) },
	"streets":  func() *network { return streets(270) },
	"grid":     func() *network { return mesh(1000, 1000) },
	"mesh":     func() *network { return mesh(60, 60, 60) },
	"path":     func() *network { return mesh(1_000_000) },
	"star":     func() *network { return tree(1_000_000, func(int) int { return 0 }) },
	"tree":     func() *network { return tree(1_000_000, seeded(1).IntN) },
	"hubtree":  func() *network { return attachment(1_000_000, 1, seeded(1)) },
	"ring":     func() *network { return smallWorld(1_000_000, 3, 5000, seeded(1)) },
	"oneway":   func() *network { return directed(smallWorld(1_000_000, 1, 0, seeded(1)), 0, seeded(1)) },
	"directed": func() *network { return directed(mesh(300, 300), 0.5, seeded(1)) },
}

// BenchmarkWhole is what a plan of ten links needs: the factor, the diagonal and 12 solves.
func BenchmarkWhole(b *testing.B) {
	for _, name := range slices.Sorted(maps.Keys(benchmarks)) {
		b.Run(name, func(b *testing.B) {
			g := benchmarks[name]()
			w := g.matrix()
			anchor, x := anchors(w, seeded(1)), make([]float64, g.n)
			b.ReportAllocs()
			for b.Loop() {
				f, _ := factorise(b, w, g.symmetric, anchor)
				for i := range 12 {
					clear(x)
					x[i*g.n/12] = 1
					f.Solve(x)
				}
				b.ReportMetric(f.analysis.Flops(), "flops")
				b.ReportMetric(f.analysis.Entries(), "entries")
			}
		})
	}
}
