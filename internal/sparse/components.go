package sparse

import "github.com/netsway/netsway/internal/hugepage"

// Components labels the connected components of m, ignoring direction. They are
// numbered in the order of their lowest rows.
func Components(m *Matrix) (label []int32, count int) {
	f := newForest(m.Rows())
	for v := range f {
		f.join(int32(v), m.Row(v))
	}
	return f.number()
}

// SymmetricComponents is Components for a matrix that holds the reverse of every entry.
// Two entries of each row are usually enough to form most of a giant component. Its rows
// are then passed over, as any tie that leaves it is also seen from the other end (Sutton,
// Ben-Nun and Barak, "Optimizing parallel graph connectivity computation via subgraph
// sampling", 2018).
func SymmetricComponents(m *Matrix) (label []int32, count int) {
	const sampled = 2
	f := newForest(m.Rows())
	for v := range f {
		row := m.Row(v)
		f.join(int32(v), row[:min(len(row), sampled)])
	}
	// A vote finds the giant if it holds a majority. Any other winner only costs time.
	giant, lead := int32(0), 0
	for v, parent := range f {
		f[v] = f[parent]
		if lead == 0 {
			giant = f[v]
		}
		if lead--; f[v] == giant {
			lead += 2
		}
	}
	for v := range f {
		if f[v] != giant {
			f.join(int32(v), m.Row(v))
		}
	}
	return f.number()
}

// forest holds disjoint sets as the parent of each node, which is never a higher node.
type forest []int32

func newForest(n int) forest {
	f := hugepage.Make[int32](n)
	for v := range f {
		f[v] = int32(v)
	}
	return f
}

// root follows parents from v to the top, halving the path as it goes.
func (f forest) root(v int32) int32 {
	for f[v] != v {
		f[v] = f[f[v]]
		v = f[v]
	}
	return v
}

// join merges the set of v with those of the others.
func (f forest) join(v int32, others []int32) {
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
func (f forest) number() (label []int32, count int) {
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

// StrongComponents labels the strongly connected components of m in reverse
// topological order: an entry (u, v) has label[u] ≥ label[v]. It is Tarjan's method
// with a stack of its own, so a long path is safe, and takes linear time.
func StrongComponents(m *Matrix) (label []int32, count int) {
	type frame struct{ node, next, low int32 }
	var (
		place = make([]int32, m.Rows()) // 1 + position in open; 0 if unseen, −1 if labelled
		open  []int32                   // nodes seen and not yet labelled
		path  []frame
	)
	label = make([]int32, m.Rows())
	enter := func(v int32) {
		open = append(open, v)
		place[v] = int32(len(open))
		path = append(path, frame{v, m.Start[v], place[v]})
	}
	for first := range label {
		if place[first] == 0 {
			enter(int32(first))
		}
		for len(path) > 0 {
			top := &path[len(path)-1]
			end := m.Start[top.node+1]
			for ; top.next < end && place[m.Index[top.next]] != 0; top.next++ {
				if p := place[m.Index[top.next]]; p > 0 {
					top.low = min(top.low, p)
				}
			}
			if top.next < end {
				enter(m.Index[top.next])
				continue
			}
			path = path[:len(path)-1]
			if top.low < place[top.node] {
				place[top.node] = top.low // the parent reads it when it resumes
				continue
			}
			for _, v := range open[top.low-1:] {
				label[v], place[v] = int32(count), -1
			}
			open = open[:top.low-1]
			count++
		}
	}
	return label, count
}
