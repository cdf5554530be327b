package eval

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// randomChanges is some changes that are certain, and some that each happen by their own chance.
type randomChanges struct {
	certain   []outcome.Change
	uncertain []problem.Chance
}

// realization is one way that they can turn out.
type realization struct {
	probability float64
	changes     []outcome.Change
}

func (r *randomChanges) add(c problem.Chance) {
	if c.Probability >= 1 {
		r.certain = append(r.certain, c.Changes...)
		return
	}
	at := slices.IndexFunc(r.uncertain, func(other problem.Chance) bool { return other.Key == c.Key })
	if at >= 0 {
		r.uncertain[at].Changes = slices.Concat(r.uncertain[at].Changes, c.Changes)
	} else if c.Probability > 0 {
		r.uncertain = append(r.uncertain, c)
	}
}

// all returns the changes if every one happens.
func (r randomChanges) all() []outcome.Change {
	changes := slices.Clip(r.certain)
	for _, c := range r.uncertain {
		changes = append(changes, c.Changes...)
	}
	return changes
}

// allOf reports whether each chance is that of one change of a kind.
func (r randomChanges) allOf(kind outcome.Kind) bool {
	return !slices.ContainsFunc(r.uncertain, func(c problem.Chance) bool { return len(c.Changes) > 1 || c.Changes[0].Kind != kind })
}

// setsOf returns the changes of each realization, followed by some more.
func setsOf(all []realization, more []outcome.Change) [][]outcome.Change {
	sets := make([][]outcome.Change, len(all))
	for i, one := range all {
		sets[i] = append(slices.Clip(one.changes), more...)
	}
	return sets
}

// precision is how much work an expectation may take, in matrix entries read.
type precision struct {
	exact, sample float64 // for going through every pattern, and else for a sample
	fewest, most  int     // realizations in a sample
	stream        uint64
}

// searching uses one fixed sample, so that a plan's value does not depend on when it is asked for.
func searching() precision {
	return precision{tuning.SearchExactWork, tuning.SearchSampleWork, 8, 256, 0x736561726368}
}

// judging uses a fresh one, since the plan that wins is partly the one that suited the first.
func judging() precision {
	return precision{tuning.FinalExactWork, tuning.FinalSampleWork, 32, 4096, 0x6a75646765}
}

// drawing needs fewer digits than a figure does.
func drawing() precision {
	return precision{tuning.FinalExactWork / 100, tuning.FinalSampleWork / 10, 16, 1024, judging().stream}
}

func (p precision) size(cost float64) int {
	return int(min(max(p.sample/cost, float64(p.fewest)), float64(p.most)))
}

// powerOfTwo rounds the size of a sample down, so that plans of about the same length share one.
func (p precision) powerOfTwo(cost float64) int { return 1 << (bits.Len(uint(p.size(cost))) - 1) }

// hasAtMost reports whether there are no more than so many patterns, and few enough to go through.
func (r randomChanges) hasAtMost(patterns float64) bool {
	return len(r.uncertain) <= tuning.ExactChances && float64(int(1)<<len(r.uncertain)) <= patterns
}

// isExact reports whether going through every pattern is affordable at the cost of one.
func (r randomChanges) isExact(p precision, cost float64) bool {
	return r.hasAtMost(max(float64(p.size(cost)), p.exact/cost))
}

// realizations returns every pattern if that is affordable, and else a sample.
func (r randomChanges) realizations(s *sampler, p precision, cost float64) (all []realization, sampled bool) {
	if r.isExact(p, cost) {
		return r.patterns(), false
	}
	p.most = min(cmp.Or(s.most, p.most), p.most, max(p.fewest, tuning.SampledChanges/len(r.uncertain)))
	return r.sample(s, p.stream, p.powerOfTwo(cost)), true
}

func (r randomChanges) patterns() []realization {
	all := append(make([]realization, 0, 1<<len(r.uncertain)), realization{1, r.certain})
	for _, c := range r.uncertain {
		for i, without := range all {
			all = append(all, realization{without.probability * c.Probability, slices.Concat(without.changes, c.Changes)})
			all[i].probability *= 1 - c.Probability
		}
	}
	return all
}

// sample is a Latin hypercube: each chance comes true in as near its share of the realizations as can be.
func (r randomChanges) sample(s *sampler, stream uint64, size int) []realization {
	all := slices.Repeat([]realization{{1 / float64(size), slices.Clip(r.certain)}}, size)
	for _, c := range r.uncertain {
		for i, uniform := range s.uniforms(stream, c.Key, size) {
			if uniform < c.Probability {
				all[i].changes = append(all[i].changes, c.Changes...)
			}
		}
	}
	return all
}

// sampler gives each chance its own uniform numbers, which depend on nothing but the seed and its key.
type sampler struct {
	seed  uint64
	most  int // realizations, once the time limit has passed; until then 0
	drawn map[[3]uint64][]float64
}

func (s *sampler) uniforms(stream uint64, key, size int) []float64 {
	id := [3]uint64{stream, uint64(key), uint64(size)}
	if uniforms, known := s.drawn[id]; known {
		return uniforms
	}
	random, uniforms := rand.New(rand.NewPCG(s.seed^stream, 0x9e3779b97f4a7c15*uint64(key+1))), make([]float64, size)
	for i, stratum := range random.Perm(size) {
		uniforms[i] = (float64(stratum) + random.Float64()) / float64(size)
	}
	if s.drawn == nil || len(s.drawn) >= tuning.RememberedChances {
		s.drawn = map[[3]uint64][]float64{}
	}
	s.drawn[id] = uniforms
	return uniforms
}
