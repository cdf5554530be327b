package sparse

import "github.com/netsway/netsway/internal/base/hugepage"

// Forest holds disjoint sets as the parent of each node, which is never a higher node.
type Forest []int32

// NewForest returns n sets of one node each.
func NewForest(n int) Forest {
	f := hugepage.Uncleared[int32](n)
	for v := range f {
		f[v] = int32(v)
	}
	return f
}

// root follows parents from v to the top, halving the path as it goes.
func (f Forest) root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// Union merges the sets of a and b, and reports whether they were apart.
func (f Forest) Union(a, b int32) bool {
	a, b = f.root(a), f.root(b)
	f[max(a, b)] = min(a, b)
	return a != b
}

// join merges the set of v with those of the others.
func (f Forest) join(v int32, others []int32) {
	a := f.root(v)
	for _, u := range others {
		if f[u] != a {
			b := f.root(u)
			f[max(a, b)] = min(a, b)
			a = min(a, b)
		}
	}
}

// number turns the parents into labels, in place.
func (f Forest) number() (label []int32, count int) {
	for v, parent := range f {
		if int(parent) == v {
			f[v] = int32(count)
			count++
		} else {
			f[v] = f[parent]
		}
	}
	return f, count
}
