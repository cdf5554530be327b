// Package lever holds what a plan may do. A lever numbers its moves, says what each changes in
// the model, and scores them all at once from the slopes of the objective. Each lever is one file,
// which registers its [Kind]; other packages read the traits and words there, and never its name.
package lever

import (
	"iter"
	"slices"

	"github.com/netsway/netsway/internal/engine"
	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/linalg/sparse"
)

// Lever is the moves of one kind on one network.
type Lever interface {
	// Moves yields those that a plan may have, in rising order; Count is how many.
	Moves() iter.Seq[int]
	Count() int
	Free(move int) bool
	// Ends returns the people of a move, who are the same unless the lever is on pairs.
	Ends(move int) (u, v int)
	// Move is the reverse of Ends. It passes over the moves that are taken, where the same
	// people have more than one, and says why if there can be none, whoever is eligible.
	Move(u, v int, taken func(move int) bool) (move int, impossible string)

	Change(move int) outcome.Change
	// Scorer returns a function that estimates the gain of a move. It is an upper bound where
	// the lever's [Gains] are known.
	Scorer(Gradient) func(move int) float64
	// Shortlist returns the free moves that are worth scoring, which is all unless they are too many, or
	// some people are not open. The caller must not change it.
	Shortlist(Gradient) []int
}

// Pair is the people of a move, who are the same unless the lever is on pairs. Its type has no name of its
// own, so that a netsway.Pair is one too.
type Pair = struct{ Node, To int }

// Setup is what a lever is made from.
type Setup struct {
	Model     engine.Model
	Listeners func() *sparse.Matrix // Wᵀ
	Directed  bool                  // a pair is one arc
	Eligible  []bool                // nil if all are

	Message, Strength float64
	Copies            int // how many moves may go to one person

	Pairs            []Pair // the only pairs to consider, unless nil
	FriendsOfFriends bool
	Excluded         []Pair // pairs to leave out
}

func (s *Setup) eligible(v int) bool { return s.Eligible == nil || s.Eligible[v] }

// Gradient is how the objective responds to changes after some plan.
type Gradient struct {
	*outcome.Gradients
	Objective *outcome.Gradient

	// What the objective gains even if no opinion moves: when someone leaves, and for each
	// unit of (W_uv + W_vu)(x_u − x_v)² that a tie adds.
	Leaving func() func(v int) float64
	Tying   float64
	// Moving, unless nil, returns what the objective gains when one person's opinion shifts and no
	// other does. It is nil for a mean, where that is the slope times the shift.
	Moving func() func(v int, shift float64) float64

	Classes []int32 // people who count towards the same quotas, or nil
	Open    []bool  // by person: whether a move on them may be picked; nil if any may
	Want    int     // about how many moves will be picked from a shortlist
}

// listing is all the moves of a lever, once they have been asked for.
type listing struct{ all []int }

func (l *listing) of(moves iter.Seq[int], count int) []int {
	if l.all == nil {
		l.all = slices.AppendSeq(make([]int, 0, count), moves)
	}
	return l.all
}
