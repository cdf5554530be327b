package linalg

import "github.com/netsway/netsway/internal/hugepage"

// colourRows gives each node the lowest colour that its neighbours lack, grounds first
// and then by rising degree, and numbers the nodes by colour and degree. That also
// keeps the hubs together in the cache. It returns where each colour ends.
func colourRows(g *grounded) (rows []int32, ends []int) {
	order := byDegree(g)
	colour := hugepage.Make[int32](g.size()) // from 1
	seenBy := []int32{-1, -1}
	sizes := []int{0, 0}
	for _, v := range order {
		index, _, ground := g.ties(int(v))
		for _, u := range index {
			seenBy[colour[u]] = v
		}
		if ground >= 0 {
			seenBy[colour[ground]] = v
		}
		c := 1
		for c < len(seenBy) && seenBy[c] == v {
			c++
		}
		if c == len(seenBy) {
			seenBy, sizes = append(seenBy, -1), append(sizes, 0)
		}
		colour[v] = int32(c)
		sizes[c]++
	}
	next := make([]int, len(sizes))
	for c := 2; c < len(sizes); c++ {
		next[c] = next[c-1] + sizes[c-1]
	}
	rows = colour
	for _, v := range order {
		c := colour[v]
		rows[v] = int32(next[c])
		next[c]++
	}
	return rows, next[1:]
}

// byDegree lists the grounds, then the nodes by rising degree.
func byDegree(g *grounded) []int32 {
	const most = 1 << 12 // hubs beyond this are few, and their order does not matter
	var next [most + 2]int32
	degree := func(v int) int32 { return min(most, g.W.Start[v+1]-g.W.Start[v]) }
	order := hugepage.Make[int32](g.size())
	for ground := g.nodes; ground < len(order); ground++ {
		order[next[0]] = int32(ground)
		next[0]++
	}
	for v := range g.nodes {
		next[degree(v)+1]++
	}
	for d := range most + 1 {
		next[d+1] += next[d]
	}
	for v := range g.nodes {
		order[next[degree(v)]] = int32(v)
		next[degree(v)]++
	}
	return order
}
