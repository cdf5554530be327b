package verdict

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/store"
)

// Name is what to call someone in a sentence: their label or else their id, or both if they have a namesake.
func Name(p *netsway.Problem, v int) string {
	if store.Of(p.Graph).SharesLabel(v) {
		return p.Graph.Label(v) + " (" + p.Graph.ID(v) + ")"
	}
	return cmp.Or(p.Graph.Label(v), p.Graph.ID(v))
}

// Names is [Name] for each of some people.
func Names(p *netsway.Problem, nodes []int) []string {
	return list.Map(nodes, func(v int) string { return Name(p, v) })
}

// TargetName is the [Name] of a target, or those of a pair.
func TargetName(p *netsway.Problem, target netsway.Link) string {
	if target.ToID == "" {
		return Name(p, target.Node)
	}
	return PairName(Name(p, target.Node), Name(p, target.To))
}

// PairName joins two names with a dash, which needs room if a name has several words.
func PairName(first, second string) string {
	if strings.Contains(first+second, " ") {
		return first + " – " + second
	}
	return first + "–" + second
}

// TargetNames is [TargetName] for each of a plan's targets.
func TargetNames(plan *netsway.Plan) []string {
	return list.Map(plan.Targets, func(target netsway.Link) string { return TargetName(plan.Problem, target) })
}

// Some lists at most that many names, as in "Ann, Bo and 4 more".
func Some(names []string, most int) string {
	if len(names) > most {
		names = append(slices.Clone(names[:most-1]), wording.Int(len(names)-most+1)+" more")
	}
	return wording.List(names, "and")
}

// Capitalised has a text start as a sentence does, unless it starts with a file's name.
func Capitalised(text string) string {
	if word, _, _ := strings.Cut(text, " "); word == "" || word == "netsway" || strings.Trim(word, "abcdefghijklmnopqrstuvwxyz,-") != "" {
		return text
	}
	return strings.ToUpper(text[:1]) + text[1:]
}

func people(n int) string { return wording.Count(n, "person", "people") }
