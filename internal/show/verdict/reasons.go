package verdict

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
)

// Following is how many of a target's followers are in one group.
type Following struct {
	Group     string `json:"group"`
	Followers int    `json:"followers"`
}

// FollowersBy sorts each target's followers into the groups of an attribute, the largest
// first. It is nil if the plan has no reasons, or the problem no such attribute.
func FollowersBy(plan *netsway.Plan, attribute string) [][]Following {
	column, err := plan.Problem.Attribute(attribute)
	if attribute == "" || err != nil || plan.MainTarget == nil {
		return nil
	}
	type cell struct {
		target int
		group  string
	}
	counts, groups := map[cell]int{}, make([][]Following, len(plan.Targets))
	for v, target := range plan.MainTarget {
		if target >= 0 {
			counts[cell{target, column.Values[v]}]++
		}
	}
	for c, count := range counts {
		groups[c.target] = append(groups[c.target], Following{c.group, count})
	}
	for _, list := range groups {
		slices.SortFunc(list, func(a, b Following) int { return cmp.Or(b.Followers-a.Followers, strings.Compare(a.Group, b.Group)) })
	}
	return groups
}

// Reasons says why each target is in the plan, or is nil if that was not worked out. Followers are
// sorted by an attribute, unless that is "".
func Reasons(plan *netsway.Plan, attribute string) (texts []string) {
	c, groups := ContrastOf(plan), FollowersBy(plan, attribute)
	for i, target := range plan.Targets {
		if target.Reason == nil {
			return nil
		}
		where := ""
		if groups != nil {
			where = whereFollowers(attribute, groups[i])
		}
		text := followers(plan.Problem, target, len(plan.Targets), where) + losses(plan.Problem, target, c, Agreed(plan.Problem, target))
		if r := target.Reason; plan.Hedge != nil && min(r.LossIfDropped, r.StandInLoss) < -wording.Accuracy {
			text += " That is on the question as stated, and the plan is hedged against other assumptions."
		}
		texts = append(texts, text)
	}
	return texts
}

func whereFollowers(attribute string, groups []Following) string {
	const most = 3
	where := func(g Following) string {
		if g.Group == "" {
			return " with no " + attribute
		}
		return " in " + groupName(attribute, g.Group)
	}
	var parts []string
	for _, g := range groups[:min(most, len(groups))] {
		parts = append(parts, wording.Int(g.Followers)+where(g))
	}
	switch len(parts) {
	case 0:
		return ""
	case 1:
		return " (all" + where(groups[0]) + ")"
	}
	return " (" + strings.Join(parts, ", ") + ")"
}

func followers(p *netsway.Problem, target netsway.Link, targets int, where string) string {
	switch n := target.Reason.Followers; {
	case n == 0:
		return ""
	case targets == 1:
		return fmt.Sprintf("%s makes a difference to %s%s. ", TargetName(p, target), people(n), where)
	default:
		return fmt.Sprintf("Of the targets, %s matters most to %s%s. ", TargetName(p, target), people(n), where)
	}
}

func losses(p *netsway.Problem, target netsway.Link, c Contrast, agreed bool) string {
	r, about := target.Reason, ""
	if r.Estimated {
		about = "about "
	}
	effect := func(loss float64) string {
		switch size := about + c.Finer(10*loss).Margin(loss); {
		case loss > wording.Accuracy:
			return "lose " + size
		case loss < -wording.Accuracy:
			return "gain " + size
		}
		return "lose " + about + "nothing"
	}
	name := TargetName(p, target)
	if target.ToID != "" && r.Followers > 0 { // it has just been named
		name = "this pair"
	}
	text := fmt.Sprintf("Without %s the plan would %s", name, effect(r.LossIfDropped))
	if r.StandIn == nil && agreed {
		return text + "."
	} else if r.StandIn == nil {
		return text + ", and there is no stand-in."
	}
	return fmt.Sprintf("%s; with %s as a stand-in it would %s.", text, TargetName(p, *r.StandIn), effect(r.StandInLoss))
}

// Remarks says of each target what whoever approaches them should know, or "".
func Remarks(plan *netsway.Plan) []string {
	p := plan.Problem
	rival, rivals := "linked to the opponent", p.Opponent
	if p.Side == netsway.OpponentSide {
		rival, rivals = "linked to us", p.Ours
	}
	kinds := []struct {
		text    string
		applies map[int]bool
	}{{rival, list.Set(rivals)}, {"did not answer the survey", list.Set(p.Nonrespondents)}, {"not in the table of people", list.Set(onlyUnlisted(p))}}
	of := func(v int) (texts []string) {
		for _, kind := range kinds {
			if kind.applies[v] {
				texts = append(texts, kind.text)
			}
		}
		if standing := plan.Standing[v]; standing != netsway.Listening {
			texts = append(texts, standing.String())
		}
		return texts
	}
	remarks := make([]string, len(plan.Targets))
	for i, target := range plan.Targets {
		if target.ToID == "" {
			remarks[i] = strings.Join(of(target.Node), ", ")
			continue
		}
		var parts []string
		for _, v := range []int{target.Node, target.To} {
			if texts := of(v); texts != nil {
				parts = append(parts, Name(p, v)+": "+strings.Join(texts, ", "))
			}
		}
		remarks[i] = strings.Join(parts, "; ")
	}
	return remarks
}

// Agreed reports whether a target has already said yes.
func Agreed(p *netsway.Problem, link netsway.Link) bool {
	if link.ToID == "" {
		return slices.Contains(p.Agreed, link.Node)
	}
	return slices.Contains(p.AgreedPairs, netsway.Pair{Node: link.Node, To: link.To}) ||
		!p.Graph.Directed() && slices.Contains(p.AgreedPairs, netsway.Pair{Node: link.To, To: link.Node})
}
