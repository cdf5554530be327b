package eval

import (
	"math"
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
	"github.com/netsway/netsway/internal/problem/lever"
)

// Softened shares all that is known of the cases.
func (g *general) Softened(width float64) Evaluator {
	soft := *g
	soft.softness = width
	return &soft
}

// softLeast is −τ log Σ exp(−x/τ) over so many values, which is at most τ log(count) below the least. Its
// slopes are multiplicative weights: they fall exponentially with each value's lead over the least.
func softLeast(count int, value func(i int) float64, width float64) float64 {
	least, sum := math.Inf(1), 0.0
	for i := range count {
		if x := value(i); x < least {
			least, sum = x, sum*math.Exp((x-least)/width)+1
		} else if x < least+40*width {
			sum += math.Exp((least - x) / width)
		}
	}
	return least - width*math.Log(sum)
}

// valueOf is the least of the cases, or in a softened evaluator their soft least.
func (g *general) valueOf(v values) float64 {
	if g.softness == 0 {
		return v.least()
	}
	return softLeast(len(v.cases), func(i int) float64 { return v.cases[i] }, g.softness)
}

// translated makes the moves of a hedged question in a case that has another lever, or mutual ties in place
// of one-way ones. There a move may be impossible, or the same as another, and then changes nothing.
type translated struct {
	lever.Lever // the question's
	own         lever.Lever
}

// ownMove returns the case's move on the same people, or −1.
func (t translated) ownMove(move int) int {
	u, v := t.Ends(move)
	own, _ := t.own.Move(u, v, func(int) bool { return false })
	return own
}

func (t translated) Change(move int) outcome.Change {
	if own := t.ownMove(move); own >= 0 {
		return t.own.Change(own)
	}
	u, _ := t.Ends(move)
	return outcome.Change{Kind: outcome.Pull, Node: u, Opinion: 1}
}

func (t translated) Scorer(g lever.Gradient) func(move int) float64 {
	score := t.own.Scorer(g)
	return func(move int) float64 {
		if own := t.ownMove(move); own >= 0 {
			return score(own)
		}
		return 0
	}
}

// effective leaves out the moves of a plan that change nothing in this case.
func (e *expectation) effective(plan []int) []int {
	t, differs := e.moves.(translated)
	if !differs {
		return plan
	}
	made := make(map[int]bool, len(plan))
	return slices.DeleteFunc(slices.Clone(plan), func(move int) bool {
		own := t.ownMove(move)
		idle := own < 0 || made[own]
		made[own] = true
		return idle
	})
}
