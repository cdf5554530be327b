package lanes

import "unsafe"

// Pivot is what a Gauss–Seidel step needs to know of a row's diagonal.
type Pivot[T Real] struct {
	Inverse T // 1/d, for the pivot d
	Overlap T // μ = 2d − the diagonal entry
}

// Triangle is a [Matrix] with its pivots, for the sweeps of conjugate gradients. Each takes the
// rows from lo to hi−1. The vector t is whole, and the others start at row lo. A lane's result
// does not depend on how many groups there are.
type Triangle[T Real] struct {
	Start, Index []int32
	Weight       []T // nil when all are 1
	Pivots       []Pivot[T]
	Groups       int // of lanes: 1, or in single precision 2
}

// longestRun is how many entries are added up apart. In one run, a hub's would lose too many digits.
const longestRun = 512

// pull returns sum + Σ_j m_ij t_j in one group of lanes.
func (m *Triangle[T]) pull(i, group int, t [][Width]T, sum [Width]T) [Width]T {
	for at, end := int(m.Start[i]), int(m.Start[i+1]); at < end; at += longestRun {
		var weight []T
		if m.Weight != nil {
			weight = m.Weight[at:]
		}
		if at == int(m.Start[i]) {
			sum = pull(m.Index[at:min(end, at+longestRun)], weight, t[group:], m.Groups, sum)
			continue
		}
		for l, part := range pull(m.Index[at:min(end, at+longestRun)], weight, t[group:], m.Groups, [Width]T{}) {
			sum[l] += part
		}
	}
	return sum
}

func (m *Triangle[T]) isDouble() bool { return unsafe.Sizeof(T(0)) == 8 }

func bytesOf[T any](item *T) *byte { return (*byte)(unsafe.Pointer(item)) }

// first returns the start of a vector, having checked that it has so many rows.
func (m *Triangle[T]) first(x [][Width]T, rows int) *byte { return bytesOf(&x[:rows*m.Groups][0]) }

func convert[To, From Real](from *[2][Width]From) (to [2][Width]To) {
	for g := range from {
		for l, value := range &from[g] {
			to[g][l] = To(value)
		}
	}
	return to
}

// Descend is the backward half of a step, on independent rows: x += αp; p = r + βp;
// t = (p + m t)/d. It returns Σ t(2p − μt). r may be x, and if α = 0 so may p and t.
func (m *Triangle[T]) Descend(lo, hi int, t, p, r, x [][Width]T, alpha, beta *Pair) Pair {
	var total [2][Width]T
	a, b := convert[T](alpha), convert[T](beta)
	if n := hi - lo; assembly && n > 0 {
		start, index, weight, from, pivot := &m.Start[lo], &m.Index[0], bytesOf(unsafe.SliceData(m.Weight)), bytesOf(&t[0]), bytesOf(&m.Pivots[lo:hi][0])
		t, p, r, x := m.first(t[lo*m.Groups:], n), m.first(p, n), m.first(r, n), m.first(x, n)
		switch {
		case m.isDouble():
			descendDoubleAVX2(n, start, index, weight, from, pivot, t, p, r, x, bytesOf(&a), bytesOf(&b), bytesOf(&total))
		case m.Groups == 1:
			descendNarrowAVX2(n, start, index, weight, from, pivot, t, p, r, x, bytesOf(&a), bytesOf(&b), bytesOf(&total))
		default:
			descendWideAVX2(n, start, index, weight, from, pivot, t, p, r, x, bytesOf(&a), bytesOf(&b), bytesOf(&total))
		}
		return convert[float64](&total)
	}
	for i, d := range m.Pivots[lo:hi] {
		for g := range m.Groups {
			at := i*m.Groups + g
			pull, t, p, r, x := m.pull(lo+i, g, t, [Width]T{}), &t[lo*m.Groups+at], &p[at], &r[at], &x[at]
			a, b, total := &a[g], &b[g], &total[g]
			for l := range Width {
				x[l] += a[l] * p[l]
				direction := r[l] + b[l]*p[l]
				p[l] = direction
				t[l] = (direction + pull[l]) * d.Inverse
				total[l] += t[l] * (2*direction - d.Overlap*t[l])
			}
		}
	}
	return convert[float64](&total)
}

// Turn is both halves on rows where p = 0 and nothing comes before: t = −m t/d. It returns −Σ d t².
func (m *Triangle[T]) Turn(lo, hi int, t [][Width]T) Pair {
	var total [2][Width]T
	if n := hi - lo; assembly && n > 0 {
		start, index, weight, from, pivot := &m.Start[lo], &m.Index[0], bytesOf(unsafe.SliceData(m.Weight)), bytesOf(&t[0]), bytesOf(&m.Pivots[lo:hi][0])
		switch t := m.first(t[lo*m.Groups:], n); {
		case m.isDouble():
			turnDoubleAVX2(n, start, index, weight, from, pivot, t, bytesOf(&total))
		case m.Groups == 1:
			turnNarrowAVX2(n, start, index, weight, from, pivot, t, bytesOf(&total))
		default:
			turnWideAVX2(n, start, index, weight, from, pivot, t, bytesOf(&total))
		}
		return convert[float64](&total)
	}
	for i, d := range m.Pivots[lo:hi] {
		for g := range m.Groups {
			own, total := &t[(lo+i)*m.Groups+g], &total[g]
			for l, pull := range m.pull(lo+i, g, t, [Width]T{}) {
				own[l] = -pull * d.Inverse
				total[l] += own[l] * pull
			}
		}
	}
	return convert[float64](&total)
}

// Ascend is the forward half: s = p − μt + m t; r −= α(s + d t); t = s/d. It returns Σ r²/d.
func (m *Triangle[T]) Ascend(lo, hi int, t, p, r [][Width]T, alpha *Pair) Pair {
	var total [2][Width]T
	a := convert[T](alpha)
	if n := hi - lo; assembly && n > 0 {
		start, index, weight, from, pivot := &m.Start[lo], &m.Index[0], bytesOf(unsafe.SliceData(m.Weight)), bytesOf(&t[0]), bytesOf(&m.Pivots[lo:hi][0])
		switch t, p, r := m.first(t[lo*m.Groups:], n), m.first(p, n), m.first(r, n); {
		case m.isDouble():
			ascendDoubleAVX2(n, start, index, weight, from, pivot, t, p, r, bytesOf(&a), bytesOf(&total))
		case m.Groups == 1:
			ascendNarrowAVX2(n, start, index, weight, from, pivot, t, p, r, bytesOf(&a), bytesOf(&total))
		default:
			ascendWideAVX2(n, start, index, weight, from, pivot, t, p, r, bytesOf(&a), bytesOf(&total))
		}
		return convert[float64](&total)
	}
	for i, d := range m.Pivots[lo:hi] {
		for g := range m.Groups {
			at := i*m.Groups + g
			s, t, r, pivot := m.pull(lo+i, g, t, p[at]), &t[lo*m.Groups+at], &r[at], 1/d.Inverse
			a, total := &a[g], &total[g]
			for l := range Width {
				s[l] -= d.Overlap * t[l]
				r[l] -= a[l] * (s[l] + pivot*t[l])
				t[l] = s[l] * d.Inverse
				total[l] += r[l] * d.Inverse * r[l]
			}
		}
	}
	return convert[float64](&total)
}
