package centrality

import (
	"context"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// drawSources returns every node, or on a large network a sample that is worth a fixed count of
// work, when a pass over the network serves so many sources.
func drawSources(m *sparse.Matrix, perPass int, seed uint64) []int32 {
	n := m.Rows()
	count := max(64, perPass*(tuning.PathWork/(n+len(m.Index)+1)))
	sources := list.Upto[int32](n)
	if n <= tuning.EverySourceNodes || n <= count {
		return sources
	}
	r := rand.New(rand.NewPCG(seed, 0))
	for i := range count {
		j := i + r.IntN(n-i)
		sources[i], sources[j] = sources[j], sources[i]
	}
	return slices.Clone(sources[:count])
}

// inWaves does one task on each core at a time, in that core's own scratch, and merges the results
// in the order of the tasks.
func inWaves[Task, Scratch any](ctx context.Context, tasks []Task, do func(*Scratch, Task), merge func(*Scratch)) error {
	const mostCores = 16 // each holds several vectors
	scratch := make([]*Scratch, min(runtime.GOMAXPROCS(0), mostCores))
	for i := range scratch {
		scratch[i] = new(Scratch)
	}
	for wave := range slices.Chunk(tasks, len(scratch)) {
		if err := ctx.Err(); err != nil {
			return err
		}
		parallel.Each(len(wave), func(i int) { do(scratch[i], wave[i]) })
		for i := range wave {
			merge(scratch[i])
		}
	}
	return ctx.Err()
}

// shortestPaths are those from one source along the rows of a matrix.
type shortestPaths struct {
	order    []int32   // the nodes reached, nearest first
	distance []float64 // +Inf for the others
	arcs     []arc     // those on a shortest path, in the order of their tails

	place []int32 // in order; only for weighted ties
	open  queue
}

type arc struct{ from, to int32 }

func (p *shortestPaths) search(m *sparse.Matrix, source int32) {
	if p.distance == nil {
		p.distance = slices.Repeat([]float64{math.Inf(1)}, m.Rows())
	}
	for _, v := range p.order {
		p.distance[v] = math.Inf(1)
	}
	p.order, p.arcs, p.distance[source] = p.order[:0], p.arcs[:0], 0
	if m.Weight == nil {
		p.breadthFirst(m, source)
	} else {
		p.dijkstra(m, source)
	}
}

func (p *shortestPaths) breadthFirst(m *sparse.Matrix, source int32) {
	order, arcs, distance := append(p.order, source), p.arcs, p.distance
	for i := 0; i < len(order); i++ {
		u := order[i]
		next := distance[u] + 1
		for _, v := range m.Row(int(u)) {
			if distance[v] < next {
				continue
			}
			if distance[v] > next {
				distance[v], order = next, append(order, v)
			}
			arcs = append(arcs, arc{u, v})
		}
	}
	p.order, p.arcs = order, arcs
}

// length is kept where sums of many neither overflow nor vanish.
func length(weight float64) float64 { return min(max(1/weight, 1e-280), 1e280) }

func (p *shortestPaths) dijkstra(m *sparse.Matrix, source int32) {
	if p.place == nil {
		p.place = make([]int32, m.Rows())
	}
	for p.open.push(entry{0, source}); len(p.open) > 0; {
		nearest := p.open.pop()
		u := nearest.node
		if nearest.key > p.distance[u] {
			continue
		}
		p.place[u], p.order = int32(len(p.order)), append(p.order, u)
		for q := m.Start[u]; q < m.Start[u+1]; q++ {
			if v, next := m.Index[q], nearest.key+length(m.Weight[q]); next < p.distance[v] {
				p.distance[v] = next
				p.open.push(entry{next, v})
			}
		}
	}
	// Paths that differ only by rounding are equally short. The order keeps them free of cycles.
	const rounding = 1 + 1e-13
	for _, u := range p.order {
		for q := m.Start[u]; q < m.Start[u+1]; q++ {
			if v := m.Index[q]; p.place[v] > p.place[u] && p.distance[u]+length(m.Weight[q]) <= p.distance[v]*rounding {
				p.arcs = append(p.arcs, arc{u, v})
			}
		}
	}
}
