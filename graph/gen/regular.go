package gen

import (
	"errors"
	"fmt"
)

// pair is an edge, with its lower node first.
type pair [2]int32

func pairOf(u, v int) pair { return pair{int32(min(u, v)), int32(max(u, v))} }

func wholeDegree(s Spec) (int, error) {
	degree := int(s.Degree)
	if float64(degree) != s.Degree || degree < 1 || degree >= s.Nodes {
		return 0, fmt.Errorf("degree must be a whole number, at least 1 and below the number of nodes, %d", s.Nodes)
	}
	return degree, nil
}

func planWattsStrogatz(s Spec) (recipe, error) {
	degree, err := wholeDegree(s)
	if err == nil && degree%2 == 1 {
		err = errors.New("degree must be even")
	}
	return recipe{s.Nodes, float64(s.Nodes) * s.Degree / 2, func(d *drawing) { smallWorld(d, degree/2, s.Rewire) }}, err
}

// smallWorld ties each node to the next reach nodes round a ring, and moves some of those edges.
func smallWorld(d *drawing, reach int, rewire float64) {
	n := d.nodes
	gone := make([]bool, n*reach) // for u and step−1: the edge from u to u+step has moved
	moved := map[pair]bool{}
	gained := make([]int32, n) // change in degree
	onRing := func(u, v int) bool {
		step := (v - u + n) % n
		return step <= reach && !gone[u*reach+step-1]
	}
	for step := 1; step <= reach; step++ {
		for u := 0; u < n && !d.stopped(); u++ {
			v := (u + step) % n
			if d.random.Float64() < rewire && 2*reach+int(gained[u]) < n-1 {
				gained[v]--
				for v == u || onRing(u, v) || onRing(v, u) || moved[pairOf(u, v)] {
					v = d.random.IntN(n)
				}
				gained[v]++
				gone[u*reach+step-1], moved[pairOf(u, v)] = true, true
			}
			d.tie(u, v)
		}
	}
}

func planRegular(s Spec) (recipe, error) {
	degree, err := wholeDegree(s)
	if err == nil && degree*s.Nodes%2 == 1 {
		err = errors.New("nodes or degree must be even, as every edge has two ends")
	}
	return recipe{s.Nodes, float64(s.Nodes) * s.Degree / 2, func(d *drawing) {
		// Switching needs room, so a dense graph is drawn as the complement of a sparse one.
		sparseDegree := min(degree, d.nodes-1-degree)
		var edges map[pair]bool
		for edges == nil && !d.stopped() {
			edges = pairEnds(d, sparseDegree)
		}
		if sparseDegree == degree {
			for e := range edges {
				d.tie(int(e[0]), int(e[1]))
			}
			return
		}
		for u := 0; u < d.nodes && !d.stopped(); u++ {
			for v := range u {
				if !edges[pairOf(u, v)] {
					d.tie(u, v)
				}
			}
		}
	}}, err
}

// pairEnds returns the edges of a regular graph, or nil in the rare case that it is stuck.
func pairEnds(d *drawing, degree int) map[pair]bool {
	ends := make([]int, d.nodes*degree) // edge i joins ends[2i] and ends[2i+1]
	for i := 0; i < len(ends) && !d.stopped(); i++ {
		j := d.random.IntN(i + 1)
		ends[i], ends[j] = ends[j], i/degree
	}
	edges := make(map[pair]bool, len(ends)/2)
	free := func(u, v int) bool { return u != v && !edges[pairOf(u, v)] }
	// The good edges are gathered at the front, in ends[:good].
	good := 0
	for i := 0; i < len(ends) && !d.stopped(); i += 2 {
		if u, v := ends[i], ends[i+1]; free(u, v) {
			edges[pairOf(u, v)] = true
			ends[i], ends[i+1], ends[good], ends[good+1] = ends[good], ends[good+1], u, v
			good += 2
		}
	}
	// A bad edge u–v and a good one x–y switch to u–x and v–y.
	for failures := 0; good < len(ends); failures++ {
		if good == 0 || failures > 1000 || d.stopped() {
			return nil
		}
		j := d.random.IntN(good)
		u, v, x, y := ends[good], ends[good+1], ends[j], ends[j^1]
		if free(u, x) && free(v, y) && pairOf(u, x) != pairOf(v, y) {
			delete(edges, pairOf(x, y))
			edges[pairOf(u, x)], edges[pairOf(v, y)] = true, true
			ends[j^1], ends[good] = u, y
			good, failures = good+2, 0
		}
	}
	return edges
}
