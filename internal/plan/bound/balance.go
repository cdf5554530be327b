package bound

import "github.com/netsway/netsway/internal/tuning"

// relaxation is a concave gain as a function of the shares z of a few candidates.
type relaxation interface {
	// evaluate returns the gain, and leaves the slope at each member of z as its ratio.
	evaluate(z []pick) float64
	// curvature returns how fast the slopes per cost of two members converge, as spending moves
	// from one to the other.
	curvature(z []pick, to int, price float64, from int, refund float64) float64
}

// balance moves spending from the member of z with the least gain per cost to the one with the
// most, by Newton steps. It takes no account of quotas. It returns the gain, which it evaluates last.
func (k *knapsack) balance(f relaxation, z []pick) (gain float64) {
	slack := k.fit(z)
	for step := 0; ; step++ {
		gain = f.evaluate(z)
		to, from := -1, -1
		for j := range z {
			item := &z[j]
			item.ratio /= k.price(item.at)
			if item.share < 1 && (to < 0 || item.ratio > z[to].ratio) {
				to = j
			}
			if item.share > 0 && k.price(item.at) > 0 && (from < 0 || item.ratio < z[from].ratio) {
				from = j
			}
		}
		if to < 0 || step >= min(3*len(z), tuning.BalanceSteps) {
			return gain
		}
		taker, price := &z[to], k.price(z[to].at)
		if moved := min(slack, (1-taker.share)*price); moved > 1e-9*price {
			taker.share, slack = min(1, taker.share+moved/price), slack-moved
			continue
		}
		if from < 0 || !(taker.ratio > z[from].ratio*(1+1e-6)) {
			return gain
		}
		giver, refund := &z[from], k.price(z[from].at)
		moved := min((1-taker.share)*price, giver.share*refund)
		if newton := (taker.ratio - giver.ratio) / f.curvature(z, to, price, from, refund); newton < moved {
			moved = newton
		}
		taker.share, giver.share = min(1, taker.share+moved/price), positive(giver.share-moved/refund)
	}
}

// stalled reports whether a bound that cannot go below reached is not worth lowering further.
func stalled(bound, reached, enough float64) bool {
	return bound-reached <= max(1e-12, (reached-enough)/16)
}
