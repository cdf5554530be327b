package bound

import "github.com/netsway/netsway/internal/tuning"

// hubBound charges links for what they share. Walks through a hub x make up part of
// every G_uv, so entry by entry
//
//	G_uv ≥ Σ_x a_xu b_xv,   a_x = G e_x / √G_xx,   b_x = Gᵀe_x / √G_xx,
//
// with each hub taken after the earlier ones are grounded. Put f_xv = √(a_xv b_xv) and
// D_v = ρ + G_vv − Σ_x f_xv². Then a plan A gains at most
//
//	Σ_x τ_x² + Σ_{v ∈ A} (√(h_v y_v) − Σ_x τ_x f_xv)₊² / D_v
//
// for any hubs and any τ ≥ 0. With no hub it is the submodular bound. Unlike the log-convex
// bound it charges each link its full resistance, and it covers recruits.
type hubBound struct {
	base    float64     // no plan has a mean above it before it gains
	root    []float64   // √(h_v y_v)
	yield   []float64   // 1/D_v, times the chance that v accepts
	through [][]float64 // f_x
	hubs    int         // how many of them are in use

	z []pick // shares of the few candidates that decide τ, in rising order

	gain, tau []float64
	work      float64 // so far, in entries of vectors

	// These serve while shares are balanced: the f of each member of z, the shares that τ is
	// the best for, and (I + FᵀZD⁻¹F)⁻¹.
	shared, held, inverse, pull []float64
}

// descend adds planes where there are no quotas, until the bound falls to enough, or no τ
// could lower it much further.
//
// The best τ belongs to the shares z of links that maximise min_τ (Σ τ² + Σ z_v g_v(τ)).
// Each round finds those among a few candidates, and the plane's highest point joins them.
func (b *hubBound) descend(e *cuttingPlanes, rounds int, enough float64) {
	for round := range rounds {
		b.start(b.z)
		if reached := b.base + e.balance(b, b.z); round > 0 && stalled(e.bound, reached, enough) {
			return
		}
		top, known := b.draw(e), len(b.z)
		if b.z = blend(b.z, top.picks, 0); e.bound <= enough || len(b.z) == known {
			return
		}
	}
}

// descendTogether is descend for several cases, or under quotas. Each round draws planes at the
// shares z, and moves z half way to the highest point of their best mixture. It returns z.
func descendTogether(e *cuttingPlanes, cases []*hubBound, z []pick, enough float64) []pick {
	for round := range tuning.HubRounds {
		reached := infinity
		for _, b := range cases {
			b.start(z)
			value := b.base + b.evaluate(z)
			reached = min(reached, value)
			if value < e.bound && e.bound > enough {
				b.draw(e)
			}
		}
		if e.bound > enough {
			e.mix()
		}
		z = blend(z, e.best, 0.5)
		if e.bound <= enough || round > 0 && stalled(e.bound, reached, enough) {
			break
		}
	}
	return z
}

// draw adds the plane for τ, and returns its highest point.
func (b *hubBound) draw(e *cuttingPlanes) packing {
	b.gain = append(b.gain[:0], b.root...)
	for x, tau := range b.tau {
		b.tau[x] = positive(tau)
		subtractScaled(b.gain, b.tau[x], b.through[x])
	}
	yield := b.yield[:len(b.gain)]
	for i, excess := range b.gain {
		excess = positive(excess)
		b.gain[i] = excess * excess * yield[i]
	}
	return e.add(b.base+dot(b.tau, b.tau), b.gain)
}

// start makes τ ready for shares among the members of z.
func (b *hubBound) start(z []pick) {
	n := b.hubs
	b.tau, b.inverse, b.held = resize(b.tau, n), resize(b.inverse, n*n), resize(b.held, len(z))
	b.shared, b.pull = resize(b.shared, n*len(z)), resize(b.pull, 2*n)
	clear(b.tau)
	clear(b.inverse)
	clear(b.held)
	for x := range n {
		b.inverse[x*n+x] = 1
		for j, item := range z {
			b.shared[j*n+x] = b.through[x][item.at]
		}
	}
}

// excess returns √(h_v y_v) − Σ_x τ_x f_xv for a member of z, and its f.
func (b *hubBound) excess(z []pick, j int) (float64, []float64) {
	f := b.shared[j*b.hubs:][:b.hubs]
	return b.root[z[j].at] - dot(f, b.tau), f
}

// respond returns the inverse times f, until the next call.
func (b *hubBound) respond(f []float64) []float64 {
	response := b.pull[b.hubs:]
	for x := range response {
		response[x] = dot(f, b.inverse[x*b.hubs:])
	}
	return response
}

// evaluate sets τ to the best for the shares: (I + FᵀZD⁻¹F) τ = FᵀZD⁻¹√(hy). Each share that has
// changed is an update of rank one.
func (b *hubBound) evaluate(z []pick) (relaxed float64) {
	for j, item := range z {
		if item.share == b.held[j] {
			continue
		}
		b.work += float64(30 + 3*b.hubs*b.hubs)
		excess, f := b.excess(z, j)
		response, weight := b.respond(f), (item.share-b.held[j])*b.yield[item.at]
		weight, b.held[j] = weight/(1+weight*dot(f, response)), item.share
		for x, entry := range response {
			b.tau[x] += weight * excess * entry
			row := b.inverse[x*b.hubs:][:len(response)]
			for other := range row {
				row[other] -= weight * entry * response[other]
			}
		}
	}
	for j, item := range z {
		excess, _ := b.excess(z, j)
		z[j].ratio = positive(excess) * excess * b.yield[item.at]
		relaxed += item.share * z[j].ratio
	}
	b.work += float64(50 + len(z)*(12+b.hubs))
	return relaxed + dot(b.tau, b.tau)
}

func (b *hubBound) curvature(z []pick, to int, price float64, from int, refund float64) float64 {
	up, taker := b.excess(z, to)
	down, giver := b.excess(z, from)
	up, down = positive(up)*b.yield[z[to].at]/price, positive(down)*b.yield[z[from].at]/refund
	pull := b.pull[:b.hubs]
	for x := range pull {
		pull[x] = up*taker[x] - down*giver[x]
	}
	return 2 * positive(dot(pull, b.respond(pull)))
}
