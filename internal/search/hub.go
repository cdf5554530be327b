package search

import "math"

// hubBound charges links for what they share. Walks through a hub x make up part of
// every G_uv, so entry by entry
//
//	G_uv ≥ Σ_x a_xu b_xv,   a_x = G e_x / √G_xx,   b_x = Gᵀe_x / √G_xx,
//
// with each hub taken after the earlier ones are grounded. Put f_xv = √(a_xv b_xv) and
// D_v = ρ + G_vv − Σ_x f_xv². Then for any numbers τ_x, a plan A gains at most
//
//	Σ_x τ_x² + Σ_{v ∈ A} (√(h_v y_v) − Σ_x τ_x f_xv)₊² / D_v.
//
// With τ = 0 and no hub this is the submodular bound. Unlike the log-convex bound it
// charges each link its full resistance, and it covers recruits.
type hubBound struct {
	root    []float64   // √(h_v y_v)
	rest    []float64   // D_v
	through [][]float64 // f_x
	columns [][]float64 // a_x
	rows    [][]float64 // b_x
	hubs    int

	gain, tau, system []float64
	z                 []pick
}

// reset starts with no hub, for n candidates. The caller fills in root and rest.
func (b *hubBound) reset(n int) {
	b.root, b.rest, b.gain, b.hubs = resize(b.root, n), resize(b.rest, n), resize(b.gain, n), 0
}

// next returns the slices to fill with the next hub's column and row of G.
func (b *hubBound) next(symmetric bool) (column, row []float64) {
	if b.hubs == len(b.through) {
		b.through, b.columns, b.rows = append(b.through, nil), append(b.columns, nil), append(b.rows, nil)
	}
	x, n := b.hubs, len(b.root)
	b.through[x], b.columns[x] = resize(b.through[x], n), resize(b.columns[x], n)
	if symmetric {
		b.rows[x] = b.columns[x]
	} else {
		b.rows[x] = resize(b.rows[x], n)
	}
	return b.columns[x], b.rows[x]
}

// ground makes a hub of the candidate whose column and row were just filled in, and
// returns its pivot. It declines, returning 0, if that is not above the least given.
// Grounding others cannot take D_v below floor_v, which is lowered at the hub.
func (b *hubBound) ground(at int, resistance, least float64, floor []float64) float64 {
	x := b.hubs
	column, row, through := b.columns[x], b.rows[x], b.through[x]
	symmetric := &column[0] == &row[0]
	for earlier := range x {
		subtractScaled(column, b.rows[earlier][at], b.columns[earlier])
		if !symmetric {
			subtractScaled(row, b.columns[earlier][at], b.rows[earlier])
		}
	}
	pivot := column[at]
	if !(pivot > least) {
		return 0
	}
	scale := 1 / math.Sqrt(pivot)
	for i := range column {
		f := positive(column[i] * scale)
		if column[i] = f; !symmetric {
			row[i] = positive(row[i] * scale)
			f = math.Sqrt(f * row[i])
		}
		if through[i], b.rest[i] = f, b.rest[i]-f*f; b.rest[i] < floor[i] {
			b.rest[i] = floor[i]
		}
	}
	// A recruit at the hub itself would have D = 0. A smaller f is just as valid.
	kept := max(resistance, floor[at]/2)
	through[at], b.rest[at], floor[at] = math.Sqrt(positive(resistance+pivot-kept)), kept, kept
	b.hubs++
	return pivot
}

func subtractScaled(dst []float64, a float64, x []float64) {
	x = x[:len(dst)]
	for i := range dst {
		dst[i] -= a * x[i]
	}
}

// descend adds planes to the ledger, choosing τ by Frank–Wolfe steps from the given
// picks, until the bound falls to enough. No plan has a mean above base before it gains.
func (b *hubBound) descend(l *ledger, base float64, start []pick, steps int, enough float64) {
	b.z = append(b.z[:0], start...)
	for step := range steps {
		b.fit()
		offset := 0.0
		copy(b.gain, b.root)
		for x, tau := range b.tau {
			offset += tau * tau
			subtractScaled(b.gain, tau, b.through[x])
		}
		for i, excess := range b.gain {
			excess = positive(excess)
			b.gain[i] = excess * excess / b.rest[i]
		}
		top := l.add(base+offset, b.gain)
		reached := 0.0
		for _, item := range b.z {
			reached += item.share * b.gain[item.at]
		}
		if l.bound <= enough || step > 0 && top.total-reached <= 1e-12 {
			return
		}
		b.z = blend(b.z, top.picks, 2/float64(step+2))
	}
}

// fit sets τ to the best for the point z: (I + FᵀZD⁻¹F) τ = FᵀZD⁻¹√(hy).
func (b *hubBound) fit() {
	n := b.hubs
	b.tau, b.system = resize(b.tau, n), resize(b.system, n*n)
	clear(b.tau)
	clear(b.system)
	for x := range n {
		row := b.system[x*n:][:n]
		row[x] = 1
		for _, item := range b.z {
			weighted := item.share * b.through[x][item.at] / b.rest[item.at]
			b.tau[x] += weighted * b.root[item.at]
			for other := range row {
				row[other] += weighted * b.through[other][item.at]
			}
		}
	}
	factor(b.system, n)
	solve(b.system, b.tau)
}

// factor replaces an n × n matrix by its LU factors. The matrices here are positive
// definite or inverse M-matrices plus a diagonal, and need no pivoting. They are tiny and
// solved millions of times, which is why this is not gonum's.
func factor(a []float64, n int) {
	for p := range n {
		top := a[p*n+p+1 : (p+1)*n]
		for i := p + 1; i < n; i++ {
			a[i*n+p] /= a[p*n+p]
			subtractScaled(a[i*n+p+1:(i+1)*n], a[i*n+p], top)
		}
	}
}

// solve replaces x by A⁻¹x, given the factors of A.
func solve(lu, x []float64) {
	n := len(x)
	for i := range n {
		for j := range i {
			x[i] -= lu[i*n+j] * x[j]
		}
	}
	for i := n - 1; i >= 0; i-- {
		for j := i + 1; j < n; j++ {
			x[i] -= lu[i*n+j] * x[j]
		}
		x[i] /= lu[i*n+i]
	}
}
