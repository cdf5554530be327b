// Package outcome gives the opinions that follow from any changes to a model: once they
// have settled, or at a horizon. It serves every question but the paper's own, for which
// the engine's states are faster. Opinions are as the agent at +1 sees them.
package outcome

import "context"

// Backend gives the outcome of sets of changes to one model. It is not safe for
// concurrent use.
type Backend interface {
	// Means returns, for each set, the means of [Weighing.Means].
	Means(ctx context.Context, sets [][]Change) ([][]float64, error)
	// Opinions calls use with everyone's opinions after each set, which it must not keep or change.
	Opinions(ctx context.Context, sets [][]Change, use func(set int, x []float64)) error
	// Forms calls use with a form's value and everyone's mean after each set, none of which may remove anyone.
	// Where it knows no quicker way to those, it calls opinions instead, as Opinions would.
	Forms(ctx context.Context, sets [][]Change, form Form, opinions func(set int, x []float64), use func(set int, value, mean float64)) error
	// Confirm returns the opinions after one set by the route that loses no digits.
	Confirm(ctx context.Context, set []Change) ([]float64, error)
	// Expect names changes that later sets may have, the likeliest first, to be solved for in spare lanes.
	Expect(likely []Change)
	// Gradients says how the functions respond to one more change after a set.
	Gradients(ctx context.Context, set []Change, of Functions) (*Gradients, error)
	// Weaken turns pulls that each happen only by chance, independently, into weaker ones
	// that are certain. Whatever other pulls are added, every opinion is then expected to be
	// no further from the pulls' own than it is with the weaker ones. That opinion must be ±1.
	// The given pulls will be there too, which may allow stronger ones.
	Weaken(ctx context.Context, given, pulls []Change, chances []float64) ([]Change, error)

	// Cost estimates the work for one set like the given one, in matrix entries read: for its
	// means or its opinions. FirstCost is added for a change at people not met before.
	Cost(set []Change, opinions bool) float64
	FirstCost() float64
	// FoldCost is the least for a set that begins like none before it, as those of a sample do.
	FoldCost(set []Change, opinions bool) float64
	// Work is all that has been done so far, in the same unit.
	Work() float64
	// Accuracy is the error to allow in a mean.
	Accuracy() float64
}

// Functions are the functions of the opinions that [Backend.Gradients] is about: some of the
// means, by their places in [Weighing.Means], or else those whose derivatives are given.
type Functions struct {
	Means       []int
	Derivatives func(x []float64) [][]float64
	Form        Form // what those are the derivatives of, unless it is zero
	RoughReturn bool // [Gradients.Return] may be as low as 1/Heard
	Stepwise    bool // at a short horizon, keep [Gradients.Opinions] and [Gradient.Responses]
}

// Gradients is how some functions respond to a change at each node. For a mean and a pull towards
// +1, [Gradients.Pull] is an upper bound on the gain; otherwise it is an estimate.
type Gradients struct {
	X []float64 // the opinions
	// Path is their average over the steps, each by how much it counts, and Said that of the opinions
	// which were heard at those steps, and so are one step older. Once opinions have settled, both are X.
	Path, Said []float64

	Heard  []float64 // all that each node listens to, which is M_vv once settled
	Return []float64 // how much of a push at v comes back to it: a lower bound on G_vv
	Rough  bool      // Return may rise after more sets have been evaluated
	Timed  bool      // they are at a horizon

	Opinions [][]float64 // at each step from 0, or nil

	Each []Gradient
}

// Gradient is the response of one function.
type Gradient struct {
	Mean   float64   // the function's value, if it is a mean
	Weight []float64 // to one unit of b at each node
	Held   []float64 // Weight times the node's opinion
	Start  []float64 // to the innate opinion, apart from its pull on the stubborn; may be nil

	Responses [][]float64 // to the opinion at each step from 0, or nil
}

// unanchored is the Return of someone whom the weakest pull takes over, as in a closed group.
// Their Weight is as many times their whole influence.
const unanchored = 1e120

// Unanchored reports whether the weakest pull takes v over.
func (s *Gradients) Unanchored(v int) bool { return s.Return[v] >= unanchored }

// Pull returns the gain in a function when v is pulled towards an opinion.
func (s *Gradients) Pull(function *Gradient, v int, weight, opinion float64) float64 {
	if function.Weight[v] == 0 && function.Held[v] == 0 {
		return 0
	}
	return (opinion*function.Weight[v] - function.Held[v]) / (1/weight + s.Return[v])
}
