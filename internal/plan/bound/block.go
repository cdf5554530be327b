package bound

import (
	"math"

	"github.com/netsway/netsway/internal/linalg"
)

// block is a [reduced] problem as seen from the links of a branch and the terminals of [excursions]. A share
// z of a link at the terminal x has the weight e_x ((1 + ω/e_x)^z − 1). Its matrices are stored by rows.
type block struct {
	r      *reduced
	places []int32 // the links, then the terminals
	links  int
	work   float64 // so far, in entries of vectors

	first      []float64 // G before any link
	grounded   []float64 // its inverse, with the links in place and the terminals grounded
	resistance []float64 // by place
	span       []float64 // by terminal: log(1 + ω/e_x), times the chance that x accepts

	peak      float64 // the largest entry in the places' columns and rows
	accuracy  float64 // of the solver
	rounding  float64 // relative, in whatever an inverse multiplies
	blur      float64 // the error in a chance of meeting a place first, and relatively in a conductance
	tripError float64 // in that chance times the visits of an excursion

	// These are G, h, y and Φ with the links and the shares that are held, and how fast each
	// terminal's weight rises with its share.
	g, h, y, held, growth []float64
	phi                   float64
	scratch               []float64
}

// open sets up the block of a branch and some terminals. It reports false for recruits, and where
// the errors would be too large.
func (k *block) open(r *reduced, b branch, terminals []pick) bool {
	k.r, k.places, k.accuracy, k.peak = r, r.effective(k.places[:0], b.plan), r.engine.Accuracy(), 0
	k.links, k.resistance = len(k.places), gather(k.resistance, r.resistance, k.places)
	for _, item := range terminals {
		k.places, k.resistance = append(k.places, b.candidates[item.at]), append(k.resistance, 0)
	}
	n := len(k.places)
	k.first, k.grounded, k.g = resize(k.first, n*n), resize(k.grounded, n*n), resize(k.g, n*n)
	for i, at := range k.places {
		gather(k.first[i*n:i*n], r.solved[at].row, k.places)
		k.peak = max(k.peak, r.solved[at].peak)
	}
	if r.recruits || !k.invert(k.grounded) {
		return false
	}
	condition := 1.0
	for i := range n {
		row, column := 0.0, 0.0
		for j := range n {
			row, column = row+math.Abs(k.grounded[i*n+j]), column+math.Abs(k.grounded[j*n+i])
		}
		condition = max(condition, row*k.peak, column*k.peak)
	}
	k.rounding = 4e-16 * float64(n) * condition * condition
	k.blur = 4*condition*k.accuracy + k.rounding
	k.tripError = 3 * k.blur
	if !r.engine.Symmetric() {
		k.tripError *= condition
	}
	k.span = resize(k.span, len(terminals))
	for j, at := range k.places[k.links:] {
		k.span[j] = r.chance(at) * math.Log1p(1/(r.resistance[at]*k.conductance(j)))
	}
	return k.tripError < 1e-3
}

// invert writes (G + diag resistance)⁻¹ to a, unless a pivot is not positive. That is an M-matrix, so
// there is no need to choose pivots, and at these sizes gonum's inverse takes two to four times as long.
func (k *block) invert(a []float64) bool {
	n := len(k.places)
	k.work += float64(n * n * (10 + n/4))
	copy(a, k.first)
	for p, resistance := range k.resistance {
		row := a[p*n:][:n]
		pivot := row[p] + resistance
		if !(pivot > 0) {
			return false
		}
		row[p] = 1
		linalg.Scale(row, 1/pivot)
		for i := range n {
			if other := a[i*n:][:n]; i != p {
				factor := other[p]
				other[p] = 0
				subtractScaled(other, factor, row)
			}
		}
	}
	return true
}

// conductance returns e_x for a terminal.
func (k *block) conductance(terminal int) float64 {
	return k.grounded[(k.links+terminal)*(len(k.places)+1)]
}

func (k *block) weight(terminal int, share float64) float64 {
	return k.conductance(terminal) * math.Expm1(share*k.span[terminal])
}

// relaxed is the equilibrium under some links, as the multiples of the places' columns and rows
// that they take from y and h.
type relaxed struct {
	y, h []float64
	phi  float64 // 0 if it cannot be found
}

// relax returns the equilibrium for the shares of the terminals.
func (k *block) relax(terminals []pick) relaxed {
	const none = 1e100 // the resistance of no link
	for j, item := range terminals {
		k.resistance[k.links+j] = min(none, 1/k.weight(j, item.share))
	}
	if !k.invert(k.g) {
		return relaxed{}
	}
	n := len(k.places)
	result := relaxed{y: make([]float64, n), h: make([]float64, n)}
	k.h, k.y = gather(k.h, k.r.h, k.places), gather(k.y, k.r.y, k.places)
	for i := range n {
		result.y[i] = dot(k.y, k.g[i*n:])
		linalg.AddScaled(result.h, k.h[i], k.g[i*n:][:n])
	}
	result.phi = 1 - k.r.mean - dot(k.h, result.y)
	return result
}

// atTerminal returns h and y at a terminal.
func (k *block) atTerminal(terminal int, under relaxed) (h, y float64) {
	n, i := len(k.places), k.links+terminal
	h, y = k.r.h[k.places[i]], k.r.y[k.places[i]]-dot(under.y, k.first[i*n:])
	for other, amount := range under.h {
		h -= amount * k.first[other*n+i]
	}
	return h, y
}

// start makes the block ready to be balanced, as a [relaxation].
func (k *block) start(terminals []pick) {
	copy(k.g, k.first)
	k.h, k.y, k.phi = gather(k.h, k.r.h, k.places), gather(k.y, k.r.y, k.places), 1-k.r.mean
	k.held, k.growth = resize(k.held, len(terminals)), resize(k.growth, len(terminals))
	for j, span := range k.span {
		k.held[j], k.growth[j] = 0, k.conductance(j)*span
	}
	for i, resistance := range k.resistance[:k.links] {
		k.link(i, resistance, i+1)
	}
}

// link adds a link at a place to Φ, and to G, h and y from another place on. A negative resistance
// takes weight away.
func (k *block) link(i int, resistance float64, from int) {
	n := len(k.places)
	k.work += float64((n - from) * (10 + n/4))
	k.scratch = append(k.scratch[:0], k.g[i*n+from:(i+1)*n]...)
	scale, row := 1/(resistance+k.g[i*n+i]), k.scratch
	h, y := scale*k.h[i], scale*k.y[i]
	k.phi -= h * k.y[i]
	subtractScaled(k.h[from:], h, row)
	for u := from; u < n; u++ {
		entry := k.g[u*n+i]
		k.y[u] -= y * entry
		subtractScaled(k.g[u*n+from:(u+1)*n], scale*entry, row)
	}
}

func (k *block) evaluate(terminals []pick) float64 {
	for j, item := range terminals {
		if item.share == k.held[j] {
			continue
		}
		weight := k.weight(j, item.share)
		if more := weight - k.weight(j, k.held[j]); more != 0 {
			k.link(k.links+j, 1/more, k.links)
		}
		k.held[j], k.growth[j] = item.share, (k.conductance(j)+weight)*k.span[j]
	}
	for j := range terminals {
		terminals[j].ratio = k.h[k.links+j] * k.y[k.links+j] * k.growth[j]
	}
	k.work += float64(100 + 8*len(terminals))
	return -k.phi
}

func (k *block) curvature(_ []pick, to int, price float64, from int, refund float64) float64 {
	n, u, v := len(k.places), k.links+to, k.links+from
	up, down := k.growth[to]/price, k.growth[from]/refund
	own := k.h[u]*k.y[u]*up*(2*up*k.g[u*n+u]-k.span[to]/price) + k.h[v]*k.y[v]*down*(2*down*k.g[v*n+v]-k.span[from]/refund)
	return positive(own - 2*up*down*(k.h[u]*k.g[u*n+v]*k.y[v]+k.h[v]*k.g[v*n+u]*k.y[u]))
}
