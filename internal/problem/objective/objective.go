// Package objective holds what a plan may want. Every value is turned so that higher is better,
// and opinions are as the planning side sees them, with itself at +1. Each objective is one file,
// which registers its [Kind]; other packages read the traits and words there, and never its name.
package objective

import (
	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
)

// Objective is a function of the opinions.
type Objective interface {
	// Means returns the places, in [outcome.Weighing.Means], of the means that it is the least of.
	// Such an objective can be bounded. Any other returns nil, and is [Shaped].
	Means() []int
}

// Shaped is an objective that needs everyone's opinion.
type Shaped interface {
	Objective
	Value(View) float64
	// Gradients returns one or more new vectors that say which opinions it would pay to move.
	Gradients(View) [][]float64
	// Leaving returns a function that estimates the gain when someone leaves and no opinion moves.
	Leaving(View) func(v int) float64
	// Moving returns a function that gives the gain when one person's opinion shifts and no other does.
	Moving(View) func(v int, shift float64) float64
	// Tying is the gain for each unit of (W_uv + W_vu)(x_u − x_v)² that a tie adds.
	Tying() float64
}

// View is the opinions after some changes to a model.
type View struct {
	X       []float64
	Model   engine.Model // before the changes
	Changes []outcome.Change
	Weights []float64 // of those who remain; they sum to 1
}

// Setup is what an objective is made from.
type Setup struct {
	Groups    int
	Group     []int32 // by node: its group, from 1, or 0 for none
	Threshold float64
}

// Adverse returns the objective of the other side, which wants to undo this one and sees
// every opinion with the other sign.
func Adverse(o Shaped) Shaped { return adverse{o} }

type adverse struct{ Shaped }

func flipped(v View) View {
	v.X = outcome.Negated(v.X)
	return v
}

func (a adverse) Value(v View) float64 { return -a.Shaped.Value(flipped(v)) }
func (a adverse) Tying() float64       { return -a.Shaped.Tying() }

// Gradients needs no change of sign, as the two cancel.
func (a adverse) Gradients(v View) [][]float64 { return a.Shaped.Gradients(flipped(v)) }

func (a adverse) Leaving(v View) func(int) float64 {
	leaving := a.Shaped.Leaving(flipped(v))
	return func(node int) float64 { return -leaving(node) }
}

func (a adverse) Moving(v View) func(int, float64) float64 {
	moving := a.Shaped.Moving(flipped(v))
	return func(node int, shift float64) float64 { return -moving(node, -shift) }
}
