package cli

import (
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/store"
)

func targetTable(answer digest.Answer) digest.Table {
	p := answer.Plan.Problem
	heading, listeners := "ties", store.Of(p.Graph).Arcs(p.Arcs == netsway.Follows)
	second := "and"
	if !p.Graph.Symmetric() {
		heading = "listeners"

	}
	if p.Graph.Directed() {
		second = "listens to"
	}
	t := digest.NewTable("rllllrrrrl", "#", "target", "label", second, "label", heading, "cost", "gain", strings.ToLower(digest.Heading(answer.Plan)), "note")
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
		t.Add(strconv.Itoa(i+1), target.ID, labelOf(p.Graph, target.Node), target.ToID, toLabel, ties, target.CostText, target.GainText, target.LevelText, target.Note)
	}
	return t
}
