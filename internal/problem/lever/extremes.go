package lever

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/base/parallel"
	"github.com/netsway/netsway/internal/base/ranking"
	"github.com/netsway/netsway/internal/linalg"
	"github.com/netsway/netsway/internal/tuning"
)

// extremes returns the people whom the best new ties are likely to join. A tie's slope is a
// product of the differences between its ends in weight and in opinion, so those are the people
// furthest out in that plane, in any direction, and in each class that a quota may ask for. Since
// those who hear little yield most and so gain least, it looks both with and without that discount.
func (t *tie) extremes(s Gradient) []int32 {
	directions, mostClasses := tuning.ExtremeDirections, tuning.ExtremeClasses
	opinion, weight, discount := slices.Clone(s.Path), make([]float64, t.nodes), make([]float64, t.nodes)
	classes := [][]int{nil}
	if s.Classes == nil {
		classes[0] = make([]int, 0, t.nodes)
	}
	for v := range weight {
		strength := t.Strength * t.Model.ScaleAt(v)
		weight[v], discount[v] = strength*s.Objective.Weight[v], 1/math.Sqrt(1+2*strength*yielding(s.Gradients, v))
		if s.Unanchored(v) {
			weight[v], discount[v] = s.Objective.Weight[v]/s.Return[v], 1
		}
		if class := 0; t.eligible(v) && (s.Open == nil || s.Open[v]) {
			if s.Classes != nil {
				class = int(s.Classes[v]) % mostClasses
			}
			for len(classes) <= class {
				classes = append(classes, nil)
			}
			classes[class] = append(classes[class], v)
		}
	}
	shared := len(classes)
	if s.Open != nil {
		classes = slices.DeleteFunc(classes, func(members []int) bool { return members == nil })
		shared = max(len(classes), min(shared, 4))
	}
	standardise(opinion)
	standardise(weight)
	each := max(2, (16+2*int(math.Sqrt(float64(s.Want))))/shared)
	found := parallel.Map(2*directions, directions/2, func(first, end int) (people []int32) {
		reach := linalg.Uncleared(t.nodes)
		for view := first; view < end; view++ {
			sin, cos := math.Sincos(2 * math.Pi * float64(view) / float64(directions))
			for _, members := range classes {
				for i, v := range members {
					if reach[i] = cos*opinion[v] + sin*weight[v]; view >= directions {
						reach[i] *= discount[v]
					}
				}
				for _, top := range ranking.TopOf(members, reach, each, nil) {
					people = append(people, int32(top.Item))
				}
			}
		}
		return people
	})
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(found...))))
}

// standardise takes the mean from x, and scales it to reach ±1.
func standardise(x []float64) {
	mean, reach := 0.0, 1e-300
	for _, value := range x {
		mean += value
	}
	mean /= float64(len(x))
	for _, value := range x {
		if away := math.Abs(value - mean); away > reach {
			reach = away
		}
	}
	for v := range x {
		x[v] = (x[v] - mean) / reach
	}
}
