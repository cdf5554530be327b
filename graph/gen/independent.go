package gen

import (
	"errors"
	"fmt"
	"math"
)

func planComplete(s Spec) (recipe, error) { return independent(s.Nodes, 1, 1, 0), nil }

func planErdosRenyi(s Spec) (recipe, error) {
	given := 0
	for _, value := range []float64{s.P, s.Degree, s.LogFactor} {
		if value > 0 {
			given++
		}
	}
	if given != 1 {
		return recipe{}, errors.New("exactly one of p, degree and log_factor must be given, and be above 0")
	}
	n := float64(s.Nodes)
	p := s.P + s.Degree/max(n-1, 1) + s.LogFactor*math.Log(n)/n
	if p > 1 {
		return recipe{}, fmt.Errorf("with %d nodes, each tie would need a probability of %.3g, which is above 1", s.Nodes, p)
	}
	return independent(s.Nodes, 1, p, 0), nil
}

func planBlockModel(s Spec) (recipe, error) {
	if s.Blocks < 1 || s.Blocks > s.Nodes {
		return recipe{}, fmt.Errorf("blocks must be from 1 to the number of nodes, %d", s.Nodes)
	}
	if s.PIn == 0 && s.POut == 0 {
		return recipe{}, errors.New("p_in or p_out must be above 0")
	}
	return independent(s.Nodes, s.Blocks, s.PIn, s.POut), nil
}

// independent ties each pair with one probability inside a block and another outside.
func independent(nodes, blocks int, inside, outside float64) recipe {
	n := float64(nodes)
	pairs, pairsInside := n*(n-1)/2, n*(n/float64(blocks)-1)/2
	return recipe{nodes, inside*pairsInside + outside*(pairs-pairsInside), func(d *drawing) {
		in, out := newCoin(d, inside), newCoin(d, outside)
		for block := range blocks {
			end := (block + 1) * nodes / blocks
			for u := block * nodes / blocks; u < end; u++ {
				if d.stopped() {
					return
				}
				in.toss(u, u+1, end)
				out.toss(u, end, nodes)
			}
		}
	}}
}

// coin decides a long series of ties, by drawing the gaps between its successes.
type coin struct {
	*drawing
	rate float64 // −ln(1 − p)
	gap  int     // failures before the next success
}

func newCoin(d *drawing, p float64) *coin {
	c := &coin{drawing: d, rate: -math.Log1p(-p)}
	c.gap = c.nextGap()
	return c
}

func (c *coin) nextGap() int {
	const never = 1 << 60 // more than all the pairs
	if c.rate == 0 {
		return never
	}
	return int(min(c.random.ExpFloat64()/c.rate, never))
}

// toss decides the ties from u to each node in [lo, hi).
func (c *coin) toss(u, lo, hi int) {
	v := lo + c.gap
	for ; v < hi; v += 1 + c.nextGap() {
		c.tie(u, v)
	}
	c.gap = v - hi
}
