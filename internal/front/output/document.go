package output

import (
	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Document returns the response as plain data, for encoding/json.
// docs/commands.md lists the keys.
func (o Writer) Document() any {
	end := closingJSON{Interrupted: o.Interrupted, Verdict: o.Verdict(), Notes: message.WordAll(o.Notes, o.Style), Request: o.Request}
	switch {
	case o.Description != nil:
		return o.descriptionDocument(end)
	case o.Simulation != nil:
		return o.simulationDocument(end)
	case o.Request.Command == request.Compare:
		return o.rankingDocument(end)
	}
	return o.planDocument(end)
}

// problemJSON opens the JSON of every command that poses a problem.
type problemJSON struct {
	FormatVersion int       `json:"format_version"`
	Graph         GraphJSON `json:"graph"`
	Opponent      []string  `json:"opponent"`
	Ours          []string  `json:"ours"`
	Side          int       `json:"side"`
}

// closingJSON ends the JSON of every command.
type closingJSON struct {
	Interrupted bool               `json:"interrupted,omitempty"`
	Verdict     []verdict.Sentence `json:"verdict,omitempty"`
	Notes       []message.Worded   `json:"notes"`
	Request     request.Request    `json:"request"`
}

// GraphJSON is the size and kind of a network.
type GraphJSON struct {
	Nodes        int    `json:"nodes"`
	Edges        int    `json:"edges"`
	Ties         int    `json:"ties"`
	InferredTies int    `json:"inferred_ties"`
	Directed     bool   `json:"directed"`
	Weighted     bool   `json:"weighted"`
	Arcs         string `json:"arcs,omitempty"`
}

type nodeJSON struct {
	ID      string `json:"id"`
	Label   string `json:"label,omitempty"`
	To      string `json:"to,omitempty"` // the second of a pair
	ToLabel string `json:"to_label,omitempty"`
}

func nodeOf(target netsway.Link) nodeJSON {
	return nodeJSON{target.ID, target.Label, target.ToID, target.ToLabel}
}

func problemOf(p *netsway.Problem) problemJSON {

	return problemJSON{request.FormatVersion, graphOf(p), request.IDs(p.Graph, p.Opponent), request.IDs(p.Graph, p.Ours), int(verdict.Side(p))}
}

func graphOf(p *netsway.Problem) GraphJSON {
	g := GraphJSON{Nodes: p.Graph.Nodes(), Edges: p.Graph.Edges(), Ties: p.Graph.Ties(), InferredTies: p.Graph.InferredTies(), Directed: p.Graph.Directed(), Weighted: p.Graph.Weighted()}
	if g.Directed {
		g.Arcs = map[netsway.Arcs]string{netsway.Follows: "follows", netsway.Influences: "influences"}[p.Arcs]
	}
	return g
}

type outcomesJSON struct {
	NeutralBand float64 `json:"neutral_band"`
	statesJSON
	Groups []groupJSON `json:"groups,omitempty"`
}

type statesJSON struct {
	Before      netsway.Opinions  `json:"before"`
	After       netsway.Opinions  `json:"after"`
	BeforeReply *netsway.Opinions `json:"before_reply,omitempty"`
	AfterReply  *netsway.Opinions `json:"after_reply,omitempty"`
}

func statesOf(o netsway.Outcome) statesJSON {
	return statesJSON{o.Before, o.After, o.BeforeReply, o.AfterReply}
}

type groupJSON struct {
	By      string `json:"by"`
	Group   string `json:"group"`
	Nodes   int    `json:"nodes"`
	Targets int    `json:"targets"`
	statesJSON
}

func outcomesOf(o request.Outcomes) outcomesJSON {
	document := outcomesJSON{NeutralBand: o.Neutral, statesJSON: statesOf(o.Everyone)}
	for _, by := range o.By {
		for _, g := range by.Groups {
			document.Groups = append(document.Groups, groupJSON{by.Column, g.Group, g.Nodes, g.Targets, statesOf(g)})
		}
	}
	return document
}

type simulationJSON struct {
	problemJSON
	Targets []nodeJSON `json:"targets"`
	courseJSON
	Tolerance float64 `json:"tolerance"`
	outcomesJSON
	Without *withoutPlanJSON `json:"without_plan,omitempty"`
	closingJSON
}

type courseJSON struct {
	Ending         string  `json:"ending"`
	Settled        bool    `json:"settled"`
	Steps          int     `json:"steps"`
	Period         int     `json:"period,omitempty"`
	EstimatedSteps int     `json:"estimated_steps,omitempty"`
	Mean           float64 `json:"mean_opinion"`
	Equilibrium    float64 `json:"mean_opinion_equilibrium"`
}

type withoutPlanJSON struct {
	courseJSON
	After netsway.Opinions `json:"after"`
}

func courseOf(c *netsway.Trajectory, o request.Outcomes) courseJSON {
	return courseJSON{c.Ending.String(), c.Ending == netsway.Settled, c.Steps, c.Period, c.Estimate, o.Everyone.After.Mean, c.EquilibriumMean}
}

func (o Writer) simulationDocument(end closingJSON) simulationJSON {
	s, g := o.Simulation, o.Scene.Problem.Graph
	document := simulationJSON{
		problemJSON: problemOf(o.Scene.Problem), Targets: []nodeJSON{}, courseJSON: courseOf(s.Course, o.Outcomes),
		Tolerance: s.Course.Tolerance, outcomesJSON: outcomesOf(o.Outcomes), closingJSON: end,
	}
	for _, v := range s.Course.Targets {
		document.Targets = append(document.Targets, nodeJSON{ID: g.ID(v), Label: g.Label(v)})
	}
	for _, pair := range s.Course.Pairs {
		document.Targets = append(document.Targets, nodeJSON{g.ID(pair.Node), g.Label(pair.Node), g.ID(pair.To), g.Label(pair.To)})
	}
	if s.Without != nil {
		document.Without = &withoutPlanJSON{courseOf(s.Without, s.OutcomesWithout), s.OutcomesWithout.Everyone.After}
	}
	return document
}

type descriptionJSON struct {
	FormatVersion int    `json:"format_version"`
	Format        string `json:"format"`
	GraphJSON
	Components             int              `json:"components"`
	LargestComponent       int              `json:"largest_component"`
	StrongComponents       int              `json:"strong_components"`
	LargestStrongComponent int              `json:"largest_strong_component"`
	Isolated               int              `json:"isolated"`
	ListenToNobody         int              `json:"listen_to_nobody"`
	Density                float64          `json:"density"`
	Degree                 degreeJSON       `json:"degree"`
	Kind                   string           `json:"kind,omitempty"`
	MostListenedTo         []string         `json:"most_listened_to"`
	Columns                []string         `json:"columns"`
	Attributes             []string         `json:"attributes"`
	Questions              []message.Worded `json:"questions"`
	Advice                 struct {
		Accurate adviceJSON `json:"accurate"`
		Cheap    adviceJSON `json:"cheap"`
	} `json:"advice"`
	closingJSON
}

type degreeJSON struct {
	Min       int     `json:"min"`
	Median    float64 `json:"median"`
	Mean      float64 `json:"mean"`
	Max       int     `json:"max"`
	Variation float64 `json:"variation"`
}

type adviceJSON struct {
	Method string `json:"method"`
	Reason string `json:"reason"`
}

func (o Writer) descriptionDocument(end closingJSON) descriptionJSON {
	d, s, p := o.Description, o.Description.Shape, o.Scene.Problem
	document := descriptionJSON{
		FormatVersion: request.FormatVersion, Format: o.Scene.Source.Notes.Format, GraphJSON: graphOf(p),
		Components: s.Components, LargestComponent: s.LargestComponent,
		StrongComponents: s.StrongComponents, LargestStrongComponent: s.LargestStrongComponent,
		Isolated: s.Isolated, ListenToNobody: s.ListenToNobody, Density: s.Density,
		Degree: degreeJSON{s.MinDegree, s.MedianDegree, s.MeanDegree, s.MaxDegree, s.DegreeVariation},
		Kind:   d.Kind(), MostListenedTo: request.IDs(p.Graph, d.Hubs), Columns: d.Columns, Attributes: d.Attributes, closingJSON: end,
	}
	if document.Questions = []message.Worded{}; d.Questions != nil {
		document.Questions = message.Word(d.Questions, o.Style).Questions
	}
	document.Advice.Accurate = adviceJSON{d.Advice.Accurate.Method.Name, d.Advice.Accurate.Reason}
	document.Advice.Cheap = adviceJSON{d.Advice.Cheap.Method.Name, d.Advice.Cheap.Reason}
	return document
}
