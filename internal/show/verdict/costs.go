package verdict

import (
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
)

// Priced reports whether a target's cost is known.
func Priced(p *netsway.Problem, target netsway.Link) bool {
	return p.Cost != nil && !slices.Contains(p.Unpriced, target.Node) && (target.ToID == "" || !slices.Contains(p.Unpriced, target.To))
}

// TotalCost words what a plan costs, as far as that is known. It is "" if nobody has a cost.
func TotalCost(plan *netsway.Plan) string {
	switch p := plan.Problem; {
	case p.Cost == nil:
		return ""
	case slices.ContainsFunc(plan.Targets, func(target netsway.Link) bool { return !Priced(p, target) }):
		return "at least " + wording.Amount(plan.Cost())
	}
	return wording.Amount(plan.Cost())
}
