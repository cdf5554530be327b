package plan

import (
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/engine/outcome"
)

// lottery is some changes that are certain, and some that each happen by their own chance.
type lottery struct {
	certain   []outcome.Change
	uncertain []Chance
}

// scenario is one way that a lottery can turn out.
type scenario struct {
	probability float64
	changes     []outcome.Change
}

func (l *lottery) add(c Chance) {
	if c.Probability >= 1 {
		l.certain = append(l.certain, c.Changes...)
		return
	}
	at := slices.IndexFunc(l.uncertain, func(other Chance) bool { return other.Key == c.Key })
	if at >= 0 {
		l.uncertain[at].Changes = slices.Concat(l.uncertain[at].Changes, c.Changes)
	} else if c.Probability > 0 {
		l.uncertain = append(l.uncertain, c)
	}
}

// all returns the changes if every one happens.
func (l lottery) all() []outcome.Change {
	changes := slices.Clip(l.certain)
	for _, c := range l.uncertain {
		changes = append(changes, c.Changes...)
	}
	return changes
}

// mostUncertain is how many chances have all their patterns gone through.
const mostUncertain = 12

// precision is how much work an expectation may take, in matrix entries read.
type precision struct {
	exact, sample float64 // for going through every pattern, and else for a sample
	fewest, most  int     // scenarios in a sample
	stream        uint64
}

var (
	// A search uses one fixed sample, so that a plan's value does not depend on when it is asked for.
	searching = precision{exact: 1e7, sample: 3e6, fewest: 8, most: 256, stream: 0x736561726368}
	// The plan that wins is judged on a fresh one, since it is partly the one that suited the first.
	judging = precision{exact: 3e10, sample: 1e9, fewest: 32, most: 1 << mostUncertain, stream: 0x6a75646765}
)

func (p precision) size(cost float64) int {
	return int(min(max(p.sample/cost, float64(p.fewest)), float64(p.most)))
}

// isExact reports whether going through every pattern is affordable at the cost of one.
func (l lottery) isExact(p precision, cost float64) bool {
	uncertain := len(l.uncertain)
	return uncertain <= mostUncertain && (1<<uncertain <= p.size(cost) || float64(int(1)<<uncertain)*cost <= p.exact)
}

// scenarios returns every pattern if that is affordable, and else a sample.
func (l lottery) scenarios(d *dice, p precision, cost float64) (all []scenario, sampled bool) {
	if l.isExact(p, cost) {
		return l.patterns(), false
	}
	size := p.size(cost)
	// Sizes are powers of two, so that plans of about the same length share a sample.
	for size&(size-1) != 0 {
		size &= size - 1
	}
	return l.sample(d, p.stream, size), true
}

func (l lottery) patterns() []scenario {
	all := append(make([]scenario, 0, 1<<len(l.uncertain)), scenario{1, l.certain})
	for _, c := range l.uncertain {
		for i, without := range all {
			all = append(all, scenario{without.probability * c.Probability, slices.Concat(without.changes, c.Changes)})
			all[i].probability *= 1 - c.Probability
		}
	}
	return all
}

// sample is a Latin hypercube: each chance comes true in as near its share of the scenarios as can be.
func (l lottery) sample(d *dice, stream uint64, size int) []scenario {
	all := slices.Repeat([]scenario{{1 / float64(size), slices.Clip(l.certain)}}, size)
	for _, c := range l.uncertain {
		for i, throw := range d.throws(stream, c.Key, size) {
			if throw < c.Probability {
				all[i].changes = append(all[i].changes, c.Changes...)
			}
		}
	}
	return all
}

// dice gives each chance its own throws, which depend on nothing but the seed and its key.
type dice struct {
	seed   uint64
	thrown map[[3]uint64][]float64
}

func (d *dice) throws(stream uint64, key, size int) []float64 {
	const kept = 1 << 12
	id := [3]uint64{stream, uint64(key), uint64(size)}
	if throws, known := d.thrown[id]; known {
		return throws
	}
	random, throws := rand.New(rand.NewPCG(d.seed^stream, 0x9e3779b97f4a7c15*uint64(key+1))), make([]float64, size)
	for i, stratum := range random.Perm(size) {
		throws[i] = (float64(stratum) + random.Float64()) / float64(size)
	}
	if d.thrown == nil || len(d.thrown) >= kept {
		d.thrown = map[[3]uint64][]float64{}
	}
	d.thrown[id] = throws
	return throws
}
