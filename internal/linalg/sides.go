package linalg

import (
	"cmp"
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/lanes"
)

// Source is a right-hand side: B, or if that is nil the unit vector at Node.
type Source struct {
	Node int
	B    []float64
}

// Vector returns a new slice of the source's n entries.
func (s Source) Vector(n int) []float64 {
	if s.B != nil {
		return Clone(s.B)
	}
	x := Vector(n)
	x[s.Node] = 1
	return x
}

// entries yields those that are not 0.
func (s Source) entries() iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		if s.B == nil {
			yield(s.Node, 1)
		}
		for v, value := range s.B {
			if value != 0 && !yield(v, value) {
				return
			}
		}
	}
}

// placed is a vector by row: whole, or else one usual value and the few entries that differ.
type placed struct {
	whole []float64
	usual float64
	few   []entry // by rising row
}

type entry struct {
	row   int32
	value float64
}

// place moves node v of a source to rows[v]. The rows of the grounds get 0.
func place(s Source, rows []int32) (p placed) {
	if s.B == nil {
		return placed{few: []entry{{rows[s.Node], 1}}}
	}
	p.usual = s.B[len(s.B)/2]
	for v, value := range s.B {
		if value == p.usual {
			continue
		}
		if p.few = append(p.few, entry{rows[v], value}); len(p.few) > len(rows)/64 {
			return placeWhole(s.B, rows)
		}
	}
	for i := len(s.B); i < len(rows) && p.usual != 0; i++ {
		p.few = append(p.few, entry{rows[i], 0})
	}
	slices.SortFunc(p.few, func(a, b entry) int { return cmp.Compare(a.row, b.row) })
	return p
}

func placeWhole(b []float64, rows []int32) placed {
	whole := Uncleared(len(rows))
	for _, ground := range rows[len(b):] {
		whole[ground] = 0
	}
	parallel.Blocks(len(b), 4*rowBlock, func(lo, hi int) {
		for v := lo; v < hi; v++ {
			whole[rows[v]] = b[v]
		}
	})
	return placed{whole: whole}
}

// between yields the entries of the rows from lo to hi−1, and perhaps zeros among them.
func (p *placed) between(lo, hi int) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		first, _ := slices.BinarySearchFunc(p.few, lo, func(e entry, row int) int { return int(e.row) - row })
		for i, few := lo, p.few[first:]; i < hi; i++ {
			value := p.usual
			switch {
			case p.whole != nil:
				value = p.whole[i]
			case len(few) > 0 && (int(few[0].row) == i || value == 0):
				i, value, few = int(few[0].row), few[0].value, few[1:]
			case value == 0:
				return
			}
			if i >= hi || !yield(i, value) {
				return
			}
		}
	}
}

// sides is a group of right-hand sides, with the constant part taken out of each solution.
// Because M·1 = anchor,
//
//	M⁻¹b = M⁻¹(b − level·anchor) + level,   level = Σb/Σanchor in each component,
//
// and what is left to solve sums to 0, as a Laplacian needs. Its rows are written out
// when they are needed, a few at a time, so that they take no memory.
type sides struct {
	*laplacian
	b      []placed
	levels []lanes.Row // by component

	flat  lanes.Row // the levels' part of the energy bᵀM⁻¹b
	least lanes.Row // Σ b²/2M_vv, a lower bound on the whole
}

func (m *laplacian) newSides(sources []Source) *sides {
	g := m.graph
	s := &sides{laplacian: m, b: make([]placed, len(sources)), levels: make([]lanes.Row, g.anchored.Rows())}
	parallel.Each(2*len(sources), func(part int) {
		l := part / 2
		if part%2 == 0 {
			s.b[l] = place(sources[l], m.rows)
			return
		}
		sums, least := make([]struct{ sum, lost float64 }, len(s.levels)), 0.0
		for v, b := range sources[l].entries() { // Kahan's sum
			own := &sums[g.componentOf(v)]
			term := b - own.lost
			next := own.sum + term
			own.sum, own.lost = next, next-own.sum-term
			least += b * b / g.strength(v)
		}
		for c, own := range sums {
			s.levels[c][l] = own.sum
		}
		s.least[l] = least / 2
	})
	for c := range s.levels {
		_, anchors, _ := g.ties(g.nodes + c)
		total, rest := sumExactly(0, anchors)
		total += rest
		for l := range sources {
			s.levels[c][l] /= total
			s.flat[l] += s.levels[c][l] * total * s.levels[c][l]
		}
	}
	return s
}

// write adds factor·(b − level·anchor), on the rows from lo to hi−1, to every stride-th row of dst.
func (s *sides) write(dst []lanes.Row, stride, lo, hi int, factor *lanes.Row) {
	for l := range s.b {
		for i, value := range s.b[l].between(lo, hi) {
			dst[(i-lo)*stride][l] += factor[l] * value
		}
	}
	for i, anchor := range s.anchor.between(lo, hi) {
		row, levels := &dst[(i-lo)*stride], &s.levels[0]
		if s.component != nil {
			levels = &s.levels[s.component[i]]
		}
		for l, level := range levels {
			row[l] -= factor[l] * float64(level*anchor)
		}
	}
}

// load sets dst to factor·(b − level·anchor), on the rows from lo that it holds.
func (s *sides) load(dst []lanes.Row, lo int, factor *lanes.Row) {
	for at := 0; at < len(dst); at += strip {
		some := dst[at:min(at+strip, len(dst))]
		clear(some)
		s.write(some, 1, lo+at, lo+at+len(some), factor)
	}
}

// check returns 2bᵀx − xᵀLx, which is at most the true solution's energy, and a bound on
// the energy of the error in x. It overwrites spare.
func (s *sides) check(x, spare []lanes.Row) (energy, bound lanes.Row) {
	energy = addRows(parallel.Map(len(x), rowBlock, func(lo, hi int) lanes.Row {
		excess := spare[lo:hi]
		s.load(excess, lo, &minusOnes[0])
		supplied := negated(lanes.Dot(x[lo:hi], excess))
		s.lower.Differences(lo, hi, spare, x)
		s.upper.Differences(lo, hi, spare, x)
		return addRows([]lanes.Row{*supplied, *negated(lanes.Dot(x[lo:hi], excess))})
	}))
	return energy, s.tree.energy(spare)
}

// store writes the solutions out by node, each measured from its component's ground.
func (s *sides) store(vectors [][]float64, x []lanes.Row) {
	g := s.graph
	for c := range s.levels {
		for l, ground := range &x[s.rows[g.nodes+c]] {
			s.levels[c][l] -= ground
		}
	}
	parallel.Blocks(g.nodes, rowBlock, func(lo, hi int) {
		for ; lo < hi; lo += strip {
			rows := s.rows[lo:min(hi, lo+strip)]
			hugepage.Fetch(x, rows)
			for l, vector := range vectors {
				vector, level := vector[lo:][:len(rows)], s.levels[0][l%Lanes]
				for i, row := range rows {
					if g.component != nil {
						level = s.levels[g.component[lo+i]][l%Lanes]
					}
					vector[i] = x[row][l%Lanes] + level
				}
			}
		}
	})
}
