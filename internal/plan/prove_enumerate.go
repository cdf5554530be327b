package plan

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/plan/search"
	"github.com/netsway/netsway/internal/problem/lever"
)

func isGeneral(p *Planner) bool { return p.general != nil }

// In matrix entries read: about a third of a second, and a few minutes.
const attemptWork, patientWork = 3e8, 3e11

// proveByEnumeration draws planes where the gains are known, and tries the plans that they leave.
// Where none can be drawn, it tries plans only if it can expect to try them all.
func proveByEnumeration(ctx, timed context.Context, p *Planner, t task) (search.Verdict, error) {
	g := p.general
	quest := search.Quest{Limit: t.limit, Guide: p.Snapshot(), Reach: t.reach, Goal: p.Limit.Goal, Quick: t.effort == quickly}
	if !t.limit.Obeys(p.Plan()) && !t.reach {
		quest.Guide.Mean = math.Inf(-1)
	}
	plans := search.Plans(g.Count(), int(min(t.limit.Longest(), float64(g.Count()))))
	if t.limit.Cost != nil {
		plans = t.limit.PlansAmong(g.Moves(), g.Count())
	}
	whole := g.lottery(p.Plan())
	each := g.cost(whole) * math.Exp2(float64(len(whole.uncertain)))
	tooUncertain := len(whole.uncertain) > mostUncertain || len(whole.uncertain) > 3 && each > searching.exact
	quest.Report = func(tried int) { p.report(message.New("trying-plans", "trying every plan"), tried, 0) }

	var space search.Listed = g
	bounded := p.gains() != lever.Unknown
	if bounded {
		space = &planar{g, p.State.(*state).focus(false).cases, map[[2]int]lever.Gradient{}}
	}
	switch {
	case t.effort <= byBounds:
	case tooUncertain:
		if t.effort == byAllMeans {
			p.note(message.New("too-uncertain", "the outcome has too many chances to go through, so it is estimated from a sample, and no plan is proved optimal"))
		}
	case t.effort == byAttempt && (plans*each <= attemptWork || bounded && p.isSmall()):
		quest.Work = attemptWork
	case t.effort == byAttempt:
	case bounded || plans*each <= patientWork || !p.Deadline.IsZero() && g.Count() <= 1<<22:
		quest.Work = math.Inf(1)
	default:
		p.noteTooManyPlans(plans)
	}
	// The engine's bounds have been drawn already, and on a large network these would add nothing.
	if quest.Work == 0 && (!bounded || p.pullsOnMeans() && !p.isSmall() && !p.hasAdriftChances()) {
		return search.Verdict{Plan: search.Plan{Mean: math.Inf(-1)}, Bound: math.Inf(1)}, nil
	}
	quest.Tally, g.sampled = p.Tally, false
	verdict, err := search.Enumerate(ctx, timed, space, quest)
	if g.sampled && quest.Work > 0 {
		// Plans were passed over by their estimates, so only the planes show anything.
		quest.Work = 0
		planes, planeErr := search.Enumerate(ctx, timed, space, quest)
		verdict.Bound, verdict.Proved = planes.Bound, false
		return verdict, cmp.Or(err, planeErr)
	}
	if !verdict.Proved && !bounded && t.effort == byAllMeans && err != nil {
		p.noteTooManyPlans(plans)
	}
	return verdict, err
}

func (p *Planner) noteTooManyPlans(plans float64) {
	size := "over 1e300"
	if plans < 1e300 {
		size = fmt.Sprintf("about %.2g", plans)
	}
	p.note(message.New("too-many-plans", "no bound is known for this question, and there are %s plans, too many to try them all; this is the best found", size).
		Try("for a proof, allow fewer moves or fewer candidates"))
}
