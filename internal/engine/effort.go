package engine

import "github.com/netsway/netsway/internal/tuning"

// effort decides how long a greedy step goes on pinning. It counts work, in matrix
// entries read, and never time, so that a plan does not depend on the machine.
type effort struct {
	spent float64 // on choices that showed no sign of ending
	steps int     // that met such a choice

	wasted float64 // on local bounds that ruled out few
}

// allows reports whether to pin another round, at the given cost, in a step that has
// pinned some already and has seen its contenders go from before to contenders.
func (e *effort) allows(pinned, contenders, before int, cost float64) bool {
	few, many := 2*tuning.ColumnsPerRound, 256*tuning.ColumnsPerRound
	finishing := float64((pinned+contenders)/tuning.ColumnsPerRound) * cost
	if pinned+contenders <= few || 4*contenders < 3*before || pinned+contenders <= many && finishing <= 4*tuning.StepWork {
		return true
	}
	// Otherwise the run has four rounds to start with, and for each of its first steps a
	// share of work, which then shrinks so that a long plan still ends soon.
	if pinned == 0 {
		e.steps++
	}
	shares := float64(min(e.steps, tuning.GenerousSteps)) + float64(max(e.steps-tuning.GenerousSteps, 0))/16
	if pinned >= many/8 || e.spent+cost > 4*cost+shares*tuning.StepWork {
		return false
	}
	e.spent += cost
	return true
}

// allowsLocalBounds reports whether to give each of so many contenders a local bound, before
// pinning a round at the given cost.
func (e *effort) allowsLocalBounds(pinned, contenders int, cost float64) bool {
	work := float64(contenders) * tuning.CrowdPushWork
	if pinned == 0 && work > cost {
		return false // a round may well find a leader that beats most of them
	}
	return contenders > 4*tuning.ColumnsPerRound && work <= 8*tuning.StepWork+4*cost && e.wasted <= tuning.StepWork+cost
}

// pinnedRound earns back some of what local bounds have wasted.
func (e *effort) pinnedRound(cost float64) { e.wasted = max(0, e.wasted-cost/4) }

// localBoundsCut records that local bounds at so many contenders ruled out so many, and reports whether that paid.
func (e *effort) localBoundsCut(tried, ruledOut int) bool {
	paid := 4*ruledOut >= tried
	if !paid {
		e.wasted += float64(tried) * tuning.CrowdPushWork
	}
	return paid
}
