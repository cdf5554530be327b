// Package contagion spreads an adoption from some seeds, by a threshold or as an independent cascade.
// It judges plans, and searches for none.
package contagion

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/tuning"
)

// Rule says when someone adopts.
type Rule interface {
	// adopts is asked each time that someone whom a listener hears adopts. The share of the weight of the
	// listener's ties then goes to adopters, and the throw, from 0 to 1, belongs to that one tie.
	adopts(share, throw float64) bool
	isRandom() bool
}

// Threshold has someone adopt once they listen to an adopter, and at least this share of the weight
// of their ties goes to adopters.
type Threshold float64

func (t Threshold) adopts(share, _ float64) bool { return share >= float64(t)*(1-1e-12) }
func (Threshold) isRandom() bool                 { return false }

// Cascade has someone adopt by this chance, once for each person they listen to who adopts.
type Cascade float64

func (c Cascade) adopts(_, throw float64) bool { return throw < float64(c) }
func (c Cascade) isRandom() bool               { return isUncertain(float64(c)) }

func isUncertain(chance float64) bool { return chance > 0 && chance < 1 }

// Model is a contagion on a network.
type Model struct {
	Rule               Rule
	Listens, Listeners *sparse.Matrix // W and Wᵀ
	Value              []float64      // nil if all count alike
	// By node, the chance of adopting at step 0 whatever the plan, and that of never adopting except as a seed.
	Ours, Theirs []float64
	Steps        int // 0 is until nobody more adopts
}

// Seed is someone who adopts at step 0, if they agree.
type Seed struct {
	Node   int
	Chance float64
}

// precision is the most that the standard error of a gain may be.
const precision = 0.003

// Gain returns how much more of all value adopts with the seeds than without. Where anything is left
// to chance it is the mean of a sample, in which both have the same throws, and has a standard error.
func (m Model) Gain(ctx context.Context, seeds []Seed, seed uint64) (gain float64, standardError *float64, err error) {
	n := m.Listens.Rows()
	heard := make([]float64, n)
	for v := range heard {
		heard[v] = m.Listens.RowSum(v)
	}
	if !m.Rule.isRandom() && !slices.ContainsFunc(m.Ours, isUncertain) && !slices.ContainsFunc(m.Theirs, isUncertain) &&
		!slices.ContainsFunc(seeds, func(s Seed) bool { return isUncertain(s.Chance) }) {
		return m.newRun(heard).gain(seeds, 0), nil, ctx.Err()
	}
	// A small sample can miss a rare outbreak, and so claim an error that it does not have.
	const block, fewest, most = 32, 128, 1 << 14
	batch := min(most, max(fewest, tuning.ContagionWork/(n+len(m.Listens.Index)))) / block
	var sum, squares, runs float64
	for {
		sums := parallel.Map(batch, 1, func(b, _ int) (sums [2]float64) {
			r := m.newRun(heard)
			for i := 0; i < block && ctx.Err() == nil; i++ {
				gain := r.gain(seeds, mix(mix(seed)+uint64(runs)+uint64(b*block+i)))
				sums[0], sums[1] = sums[0]+gain, sums[1]+gain*gain
			}
			return sums
		})
		for _, s := range sums {
			sum, squares, runs = sum+s[0], squares+s[1], runs+block
		}
		gain = sum / runs
		if standardError = new(math.Sqrt(max(0, squares/runs-gain*gain) / (runs - 1))); *standardError <= precision || ctx.Err() != nil {
			return gain, standardError, ctx.Err()
		}
	}
}

// mix is the finaliser of SplitMix64. A throw is a hash of the run and of what is thrown for, so it
// is the same with and without the seeds, and on any number of cores.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// What a throw is for.
const (
	forTie uint64 = iota << 60
	forOurs
	forTheirs
	forSeed
)

func throw(realization, purpose uint64, index int) float64 {
	return float64(mix(realization^mix(purpose+uint64(index)))>>11) / (1 << 53)
}

// run has the memory for one contagion at a time.
type run struct {
	Model
	heard, adopters []float64 // by node: the weight of all their ties, and of those to adopters
	adopted         []bool
	order           []int
	ours            []int // who may be
	total           float64
}

func (m Model) newRun(heard []float64) *run {
	r := &run{Model: m, heard: heard, adopters: make([]float64, len(heard)), adopted: make([]bool, len(heard))}
	for v, chance := range m.Ours {
		if r.total += r.value(v); chance > 0 {
			r.ours = append(r.ours, v)
		}
	}
	return r
}

func (r *run) value(v int) float64 {
	if r.Value == nil {
		return 1
	}
	return r.Value[v]
}

func (r *run) gain(seeds []Seed, realization uint64) float64 {
	return (r.spread(seeds, realization) - r.spread(nil, realization)) / r.total
}

// spread returns the value that has adopted in the end.
func (r *run) spread(seeds []Seed, realization uint64) (value float64) {
	clear(r.adopted)
	clear(r.adopters)
	r.order = r.order[:0]
	adopt := func(v int, does bool) {
		if does && !r.adopted[v] {
			r.adopted[v], r.order, value = true, append(r.order, v), value+r.value(v)
		}
	}
	for _, v := range r.ours {
		adopt(v, throw(realization, forOurs, v) < r.Ours[v])
	}
	for _, s := range seeds {
		adopt(s.Node, throw(realization, forSeed, s.Node) < s.Chance)
	}
	for step, told := 1, 0; told < len(r.order) && (r.Steps == 0 || step <= r.Steps); step++ {
		for end := len(r.order); told < end; told++ {
			for p := r.Listeners.Start[r.order[told]]; p < r.Listeners.Start[r.order[told]+1]; p++ {
				v := int(r.Listeners.Index[p])
				if r.adopted[v] || r.Theirs[v] > 0 && throw(realization, forTheirs, v) < r.Theirs[v] {
					continue
				}
				r.adopters[v] += r.Listeners.At(p)
				adopt(v, r.Rule.adopts(r.adopters[v]/r.heard[v], throw(realization, forTie, int(p))))
			}
		}
	}
	return value
}
