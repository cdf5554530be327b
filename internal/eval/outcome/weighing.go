package outcome

import (
	"math"
	"slices"
)

// Weighing says which means of the opinions are wanted: that of everyone, and then that of
// each group. A group in which nobody has any value weighs its members equally.
type Weighing struct {
	Value  []float64 // nil if all are equal
	Group  []int32   // from 1, or 0 for none; nil if there are no groups
	Groups int

	absent []int
}

// After returns the weighing of those who remain after the changes.
func (w Weighing) After(changes []Change) Weighing {
	w.absent = slices.Concat(w.absent, Removed(changes))
	return w
}

// Weights returns the weights of one mean, which sum to 1, or are all 0 if it is of nobody.
func (w Weighing) Weights(mean, people int) []float64 {
	weights := make([]float64, people)
	for _, value := range [2][]float64{w.Value, nil} {
		for v := range weights {
			switch {
			case mean > 0 && int(w.Group[v]) != mean:
			case value == nil:
				weights[v] = 1
			default:
				weights[v] = value[v]
			}
		}
		for _, v := range w.absent {
			weights[v] = 0
		}
		total := 0.0
		for _, weight := range weights {
			total += weight
		}
		if total > 0 {
			for v := range weights {
				weights[v] /= total
			}
			break
		}
	}
	return weights
}

// Means returns the mean of everyone and of each group. A mean of nobody is +Inf, so that
// it is never the least.
func (w Weighing) Means(x []float64) []float64 {
	type tally struct{ valued, value, plain, count float64 }
	tallies, absent := make([]tally, w.Groups+1), slices.Sorted(slices.Values(w.absent))
	var all tally
	for v, opinion := range x {
		if len(absent) > 0 && absent[0] == v {
			absent = absent[1:]
			continue
		}
		value := 1.0
		if w.Value != nil {
			value = w.Value[v]
		}
		all = tally{all.valued + value*opinion, all.value + value, all.plain + opinion, all.count + 1}
		if w.Group != nil {
			t := &tallies[w.Group[v]]
			*t = tally{t.valued + value*opinion, t.value + value, t.plain + opinion, t.count + 1}
		}
	}
	tallies[0] = all
	means := make([]float64, len(tallies))
	for i, t := range tallies {
		switch {
		case t.value > 0:
			means[i] = t.valued / t.value
		case t.count > 0:
			means[i] = t.plain / t.count
		default:
			means[i] = math.Inf(1)
		}
	}
	return means
}
