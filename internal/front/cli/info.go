package cli

import (
	"fmt"
	"strings"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
)

func (a *app) printDescription(r *request.Response) {
	advice := r.Description.Advice
	a.printTable(descriptionTable(r.Scene, r.Description))
	if !a.all {
		return
	}
	a.paragraph("The default method, best, starts from the greedy plan, blocking and the simple rules, and improves on them.",
		"Of the paper's methods:",
		fmt.Sprintf("  for accuracy, --method %s: %s.", advice.Accurate.Method.Name, advice.Accurate.Reason),
		fmt.Sprintf("  for low cost, --method %s: %s.", advice.Cheap.Method.Name, advice.Cheap.Reason))
}

func descriptionTable(scene *request.Scene, d *request.Description) digest.Table {
	t, s, p := facts(scene), d.Shape, scene.Problem
	t.Add("Format", scene.Source.Notes.Format)
	heading := "Degree"
	if !p.Graph.Symmetric() {
		heading = "Listeners"
	}
	t.Add(heading, fmt.Sprintf("mean %.2f, median %s, from %s to %s",
		s.MeanDegree, wording.Amount(s.MedianDegree), wording.Int(s.MinDegree), wording.Int(s.MaxDegree)))
	t.Add("Density", fmt.Sprintf("%.3g", s.Density))
	t.Add("Components", componentsText(s.Components, s.LargestComponent))
	if !p.Graph.Symmetric() {
		t.Add("Strong components", componentsText(s.StrongComponents, s.LargestStrongComponent))
	}
	if s.ListenToNobody > 0 {
		t.Add("Listen to nobody", wording.Count(s.ListenToNobody, "node", "nodes"))
	}
	if kind := d.Kind(); kind != "" {
		t.Add("Kind", kind)
	}
	t.Add("Most listened to", namesText(p.Graph, d.Hubs))
	if len(d.Columns) > 0 {
		t.Add("People have", strings.Join(d.Columns, ", "))
	}
	if len(d.Attributes) > 0 {
		t.Add("Attributes", strings.Join(d.Attributes, ", "))
	}
	return t
}

func componentsText(count, largest int) string {
	if count == 1 {
		return "1"
	}
	return fmt.Sprintf("%s; the largest has %s", wording.Int(count), wording.Count(largest, "node", "nodes"))
}
