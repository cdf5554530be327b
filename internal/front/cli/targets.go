package cli

import (
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/store"
)

func targetTable(answer digest.Answer) *textTable {
	p := answer.Plan.Problem
	heading, listeners := "ties", store.Of(p.Graph).Out()
	second := "and"
	if !p.Graph.Symmetric() {
		heading = "listeners"
		if p.Arcs == netsway.Follows {
			listeners = store.Of(p.Graph).In()
		}
	}
	if p.Graph.Directed() {
		second = "listens to"
	}
	t := newTable("rllllrrrrl", "#", "target", "label", second, "label", heading, "cost", "gain", strings.ToLower(digest.Heading(answer.Plan)), "note")
	for i, target := range answer.Targets(len(answer.Plan.Targets)) {
		var ties, toLabel string
		if target.ToID == "" {
			ties = wording.Int(len(listeners.Row(target.Node)))
		} else {
			toLabel = labelOf(p.Graph, target.To)
		}
		if target.Agreed {
			target.Note = strings.TrimSuffix("agreed, "+target.Note, ", ")
		}
		t.add(strconv.Itoa(i+1), target.ID, labelOf(p.Graph, target.Node), target.ToID, toLabel, ties, target.CostText, target.GainText, target.LevelText, target.Note)
	}
	return t
}
