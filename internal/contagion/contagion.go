// Package contagion spreads an adoption from some seeds, by a threshold or as an independent cascade.
// It judges plans, and searches for none.
package contagion

import (
	"context"
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/linalg/sparse"
	"github.com/netsway/netsway/internal/problem"
	"github.com/netsway/netsway/internal/tuning"
)

// Rule says when someone who listens to an adopter adopts too.
type Rule struct {
	// In a Cascade they do so by the chance Level, once for each such person. Otherwise Level is a threshold,
	// on the share of the weight of their ties that goes to adopters.
	Cascade bool
	Level   float64
}

// adopts is asked each time that someone whom a listener hears adopts. The throw, from 0 to 1, belongs to that one tie.
func (r Rule) adopts(share, throw float64) bool {
	if r.Cascade {
		return throw < r.Level
	}
	return share >= r.Level*(1-1e-12)
}

func isUncertain(chance float64) bool { return chance > 0 && chance < 1 }

// model is a contagion on the network of a question, up to its horizon or until nobody more adopts.
type model struct {
	*problem.Question
	Rule
	listeners *sparse.Matrix
	heard     []float64 // by node: the weight of all their ties
	theirs    []float64 // by node: the chance of never adopting except as a seed
	total     float64   // of all value
}

func newModel(q *problem.Question, rule Rule) *model {
	m := &model{Question: q, Rule: rule, listeners: q.Listeners(), heard: make([]float64, q.Nodes()), theirs: make([]float64, q.Nodes())}
	for v := range m.heard {
		m.heard[v], m.total = q.Model.W.RowSum(v), m.total+m.value(v)
	}
	for _, v := range q.Model.Opponent {
		m.theirs[v] = 1
	}
	for _, link := range q.Background {
		if !link.Ours {
			m.theirs[link.Key] = link.Probability
		}
	}
	return m
}

// precision is the most that the standard error of a gain may be.
const precision = 0.003

// Gain returns how much more of all value adopts with some seeds, who may refuse, than without. Where anything is left
// to chance it is the mean of a sample, in which both have the same throws, and has a standard error.
func Gain(ctx context.Context, q *problem.Question, rule Rule, seeds []int, seed uint64) (gain float64, standardError *float64, err error) {
	m := newModel(q, rule)
	if (!m.Cascade || !isUncertain(m.Level)) && q.Background == nil && !slices.ContainsFunc(list.Gather(q.Accepts, seeds), isUncertain) {
		return m.newRun().gain(seeds, 0), nil, ctx.Err()
	}
	// A small sample can miss a rare outbreak, and so claim an error that it does not have.
	const block, fewest, most = 32, 128, 1 << 14
	batch := min(most, max(fewest, tuning.ContagionWork/q.Entries())) / block
	var sum, squares, runs float64
	for {
		sums := parallel.Map(batch, 1, func(b, _ int) (sums [2]float64) {
			r := m.newRun()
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
	*model
	adopters []float64 // by node: the weight of their ties to adopters
	adopted  []bool
	order    []int
}

func (m *model) newRun() *run {
	return &run{model: m, adopters: make([]float64, m.Nodes()), adopted: make([]bool, m.Nodes())}
}

func (m *model) value(v int) float64 {
	if m.Model.Value == nil {
		return 1
	}
	return m.Model.Value[v]
}

func (r *run) gain(seeds []int, realization uint64) float64 {
	return (r.spread(seeds, realization) - r.spread(nil, realization)) / r.total
}

// spread returns the value that has adopted in the end.
func (r *run) spread(seeds []int, realization uint64) (value float64) {
	clear(r.adopted)
	clear(r.adopters)
	r.order = r.order[:0]
	adopt := func(v int, does bool) {
		if does && !r.adopted[v] {
			r.adopted[v], r.order, value = true, append(r.order, v), value+r.value(v)
		}
	}
	for _, v := range r.Model.Ours {
		adopt(v, true)
	}
	for _, link := range r.Background {
		adopt(link.Key, link.Ours && throw(realization, forOurs, link.Key) < link.Probability)
	}
	for _, v := range seeds {
		adopt(v, r.Accepts == nil || throw(realization, forSeed, v) < r.Accepts[v])
	}
	for step, told := 1, 0; told < len(r.order) && (r.Horizon == 0 || step <= r.Horizon); step++ {
		for end := len(r.order); told < end; told++ {
			for p := r.listeners.Start[r.order[told]]; p < r.listeners.Start[r.order[told]+1]; p++ {
				v := int(r.listeners.Index[p])
				if r.adopted[v] || r.theirs[v] > 0 && throw(realization, forTheirs, v) < r.theirs[v] {
					continue
				}
				r.adopters[v] += r.listeners.At(p)
				adopt(v, r.adopts(r.adopters[v]/r.heard[v], throw(realization, forTie, int(p))))
			}
		}
	}
	return value
}
