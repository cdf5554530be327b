package verdict

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/store"
)

// OnCaveat is a weakness of the data on which a plan leans. It goes next to the proof.
const OnCaveat Topic = "caveat"

// Caveats says where a plan leans on people whose ties or columns are guesses.
func Caveats(plan *netsway.Plan) []*message.Message {
	p := plan.Problem
	var silent, unnamed, inferred []int // those who did not answer, by what is known of their ties
	for _, v := range p.Nonrespondents {
		switch {
		case p.Graph.Degree(v) > 0:
			inferred = append(inferred, v)
		case len(store.Of(p.Graph).In().Row(v)) > 0:
			silent = append(silent, v)
		default:
			unnamed = append(unnamed, v)
		}
	}
	effect := "They only seem to listen to nobody, which makes them look easy to win, so the outcome and any proof are for a network that is wrong"
	if p.Arcs == netsway.Influences || !winsOver(p.LeverInUse()) {
		effect = "Their own ties are missing, so the outcome and any proof are for a network that is wrong"
	}
	var caveats []*message.Message
	if who := leansOn(plan, silent); who != "" {
		caveats = append(caveats, message.New("targets-did-not-answer", "Caution: %s did not answer. %s", who, effect).
			Try("get their answers, or plan again with {nonresponse=reciprocate}"))
	}
	if who := leansOn(plan, unnamed); who != "" {
		caveats = append(caveats, message.New("targets-unknown", "Caution: %s did not answer, and nobody named them, so none of their ties is known", who).
			Try("get their answers, or rule them out with {exclude}"))
	}
	if who := leansOn(plan, inferred); who != "" {
		caveats = append(caveats, message.New("targets-ties-inferred", "Caution: %s did not answer, so their ties are inferred from who named them", who).
			Try("ask them before you rely on them"))
	}
	warned := setOf(slices.Concat(silent, unnamed))
	if who := leansOn(plan, slices.DeleteFunc(slices.Clone(p.Unlisted), func(v int) bool { return warned[v] })); who != "" {
		caveats = append(caveats, message.New("targets-unlisted", "Caution: the table of people has no row for %s, so the plan rests on default figures for them", who).
			Try("add their rows with {nodes}, or rule them out with {exclude}"))
	}
	return caveats
}

func setOf(nodes []int) map[int]bool {
	set := make(map[int]bool, len(nodes))
	for _, v := range nodes {
		set[v] = true
	}
	return set
}

func winsOver(lever netsway.Lever) bool {
	return lever == netsway.LeverLink || lever == netsway.LeverPersuade
}

func caveats(plan *netsway.Plan, style message.Style) []string {
	texts := message.Sentences(Caveats(plan), style)
	for i := range texts {
		texts[i] += "."
	}
	return texts
}

// leansOn words the targets that are among some nodes, as in "2 of the 5 targets (Ann and Bo,
// with 60% of the gain)". It is "" if none is. A pair counts if either of its people does.
func leansOn(plan *netsway.Plan, nodes []int) string {
	const mostNamed = 3
	among := setOf(nodes)
	var names []string
	count, gain, total, pairs := 0, 0.0, 0.0, plan.Problem.LeverInUse().OnPairs()
	add := func(v int, id, label string) {
		if label != "" {
			id = label
		}
		if among[v] && len(names) <= mostNamed && !slices.Contains(names, id) {
			names = append(names, id)
		}
	}
	for _, target := range plan.Targets {
		total += target.ObjectiveGain
		if among[target.Node] || pairs && among[target.To] {
			count, gain = count+1, gain+target.ObjectiveGain
		}
		add(target.Node, target.ID, target.Label)
		if pairs {
			add(target.To, target.ToID, target.ToLabel)
		}
	}
	if count == 0 {
		return ""
	}
	if len(names) > mostNamed {
		names[mostNamed] = "others"
	}
	details := []string{wording.List(names, "and")}
	if share := gain / total; count < len(plan.Targets) && share >= 0.005 && share <= 1 {
		details = append(details, fmt.Sprintf("with %.0f%% of the gain", math.Round(100*share)))
	}
	return portion(count, len(plan.Targets), pairs) + " (" + strings.Join(details, ", ") + ")"
}

func portion(count, of int, pairs bool) string {
	noun, someone := "target", ""
	if pairs {
		noun, someone = "pair", "someone in "
	}
	switch {
	case of == 1:
		return someone + "the " + noun
	case count == of:
		return someone + "all " + wording.Int(of) + " " + noun + "s"
	}
	return someone + wording.Int(count) + " of the " + wording.Int(of) + " " + noun + "s"
}
