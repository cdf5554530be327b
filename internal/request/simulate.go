package request

import (
	"cmp"
	"context"
	"encoding/csv"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/read/nodetable"
)

// Simulation is all that simulate has to say. In the response's outcomes, before is step 0.
type Simulation struct {
	Start  []float64 // everyone's opinion at step 0
	Course *netsway.Trajectory

	// Without is the run with no plan, for as many steps at most, or nil if there is no plan.
	// In its outcomes, after is its last step.
	Without         *netsway.Trajectory
	OutcomesWithout Outcomes
}

func (j *job) simulate(ctx context.Context) error {
	given, err := j.poseWithPlan(ctx)
	if err != nil {
		return err
	}
	d, everyone := j.dynamics, slices.Equal(j.follow, []Name{{ID: "all"}})
	d.Options = j.options
	if d.Start, err = j.startingOpinions(ctx); err == nil && len(j.follow) > 0 && !everyone {
		d.Follow, err = j.nodes(ctx, "follow", j.follow)
	}
	if err != nil {
		return err
	}
	s := &Simulation{}
	var targets []int
	if j.response.Scene.Problem.Lever.OnPairs() {
		d.Pairs = given
	}
	for _, person := range given[len(d.Pairs):] {
		targets = append(targets, person.Node)
	}
	if err := j.runCourse(ctx, s, targets, d, everyone); err != nil {
		return err
	}
	if s.Course.Steps == 0 && j.start == "innate" {
		j.note(message.New("nothing-moves", "everyone starts at their limit, so nothing moves").Try("try {start=random}, {opponent} or {targets}"))
	}
	j.note(s.Course.Notes...)
	if len(given) > 0 {
		if err := j.runWithout(ctx, s, d); err != nil {
			return err
		}
	}
	j.response.Simulation = s
	return j.sumUp(asPlan(s.Start, s.Course))
}

func (j *job) nodes(ctx context.Context, option message.Option, list []Name) ([]int, error) {
	names, err := j.ids(ctx, option, list)
	if err != nil {
		return nil, err
	}
	return j.find(option, names)
}

// runCourse simulates the plan, and writes any file of steps as they come.
func (j *job) runCourse(ctx context.Context, s *Simulation, targets []int, d netsway.Dynamics, everyone bool) (err error) {
	p := j.response.Scene.Problem
	var steps *stepWriter
	if j.caller.Steps != nil {
		steps = newStepWriter(j.caller.Steps, p, j.stepColumns(targets, d.Follow, everyone))
	}
	d.Observe = func(frame netsway.Frame, opinions []float64) error {
		if frame.Step == 0 {
			s.Start = slices.Clone(opinions)
		}
		if steps == nil || frame.Step%steps.every != 0 {
			return nil
		}
		return steps.add(frame, opinions)
	}
	if s.Course, err = netsway.Simulate(ctx, p, targets, d); err != nil || steps == nil {
		return err
	}
	if s.Course.Steps%steps.every != 0 {
		err = steps.add(s.Course.Frames[len(s.Course.Frames)-1], s.Course.Final)
	}
	steps.Flush()
	return cmp.Or(err, steps.Error())
}

func (j *job) runWithout(ctx context.Context, s *Simulation, d netsway.Dynamics) (err error) {
	d.MaxSteps, d.Follow, d.Pairs = cmp.Or(s.Course.Problem.Horizon, s.Course.Steps, 1), []int{}, nil
	if s.Without, err = netsway.Simulate(ctx, j.response.Scene.Problem, nil, d); err != nil {
		return err
	}
	err = j.sumUp(asPlan(s.Start, s.Without))
	s.OutcomesWithout = j.response.Outcomes
	return err
}

// asPlan has the first step as before and the last as after, for [netsway.Plan.Outcome].
func asPlan(start []float64, course *netsway.Trajectory) *netsway.Plan {
	plan := &netsway.Plan{Problem: course.Problem, Before: start, After: course.Final}
	for _, v := range course.Targets {
		plan.Targets = append(plan.Targets, netsway.Link{Node: v, To: v})
	}
	for _, pair := range course.Pairs {
		plan.Targets = append(plan.Targets, netsway.Link{Node: pair.Node, To: pair.To})
	}
	return plan
}

// stepColumns chooses the nodes whose opinions the file of steps holds.
func (j *job) stepColumns(targets, follow []int, everyone bool) []int {
	const fewNodes = 200
	p := j.response.Scene.Problem
	if follow != nil {
		return follow
	}
	if !everyone && p.Graph.Nodes() > fewNodes {
		j.note(message.New("few-columns", "the file of steps has a column only for the nodes linked to either side").
			Try("choose others with {follow=IDS} or {follow=all}"))
		return slices.Compact(slices.Sorted(slices.Values(slices.Concat(targets, p.Opponent, p.Ours))))
	}
	return list.Upto[int](p.Graph.Nodes())
}

type stepWriter struct {
	*csv.Writer
	every   int
	columns []int
}

func newStepWriter(file *StepFile, p *netsway.Problem, columns []int) *stepWriter {
	w := &stepWriter{csv.NewWriter(file.To), max(1, file.Every), columns}
	if file.Tabs {
		w.Comma = '\t'
	}
	header := []string{"step", "mean", "min", "max", "distance"}
	for _, id := range IDs(p.Graph, columns) {
		header = append(header, spreadsheet.Guard(id))
	}
	_ = w.Write(header) // the writer keeps the error
	return w
}

func (w *stepWriter) add(frame netsway.Frame, opinions []float64) error {
	text := func(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }
	row := append(make([]string, 0, 5+len(w.columns)),
		strconv.Itoa(frame.Step), text(frame.Mean), text(frame.Min), text(frame.Max), text(frame.Distance))
	for _, v := range w.columns {
		row = append(row, text(opinions[v]))
	}
	return w.Write(row)
}

// startingOpinions returns what the option start stands for; nil is the innate opinions.
func (j *job) startingOpinions(ctx context.Context) ([]float64, error) {
	n := j.response.Scene.Problem.Graph.Nodes()
	if x, err := strconv.ParseFloat(j.start, 64); err == nil {
		return slices.Repeat([]float64{x}, n), nil
	}
	switch path, isFile := strings.CutPrefix(j.start, "@"); {
	case j.start == "innate":
		return nil, nil
	case j.start == "random":
		return netsway.RandomOpinions(n, j.options.Seed), nil
	case isFile:
		return j.readOpinions(ctx, path, map[string]string{"innate": "opinion"})
	case j.nodeTable == "" || j.nodeTable == "-":
		return j.attributeOpinions()
	}
	columns := map[string]string{"innate": j.start}
	if heading, ok := j.nodeReading.Columns["id"]; ok {
		columns["id"] = heading
	}
	return j.readOpinions(ctx, j.nodeTable, columns)
}

// attributeOpinions takes the opinions from a column that is not in a node table's file.
func (j *job) attributeOpinions() ([]float64, error) {
	p := j.response.Scene.Problem
	attribute, err := p.Attribute(j.start)
	if err != nil {
		return nil, UsageError{message.New("bad-value", "{start} cannot be %q", j.start).
			Try("give innate, random, a number, a table of opinions, or a column of {nodes}")}
	}
	cells := &graph.NodeTable{Name: j.networkName(), IDs: IDs(p.Graph, list.Upto[int](p.Graph.Nodes())), Headings: []string{j.start}, Other: [][]string{attribute.Values}}
	tables, notes, err := nodetable.Read([]nodetable.Own{{Table: cells}}, nil, nodetable.Options{
		Columns: map[string]string{"innate": j.start}, Missing: j.reading.Missing, Scale: nodetable.Scale(cmp.Or(j.nodeReading.Scale, graphio.Scale{Low: -1, High: 1})),
	})
	if err != nil {
		return nil, err
	}
	j.note(notes...)
	return j.overInnate(tables[0])
}

// readOpinions reads the column that is given as innate, which has the same range.
func (j *job) readOpinions(ctx context.Context, path string, columns map[string]string) ([]float64, error) {
	for _, role := range graphio.NodeColumns() {
		if role != "id" && role != "innate" {
			columns[role] = ""
		}
	}
	options := j.nodeReading
	options.Columns, options.Within = columns, j.response.Scene.Source.Notes.Within
	if path != j.nodeTable || options.Scale == (graphio.Scale{}) { // a start may well be all on one side
		options.Scale = graphio.Scale{Low: -1, High: 1}
	}
	table, notes, err := graphio.ReadNodes(j.files.serving(ctx), path, options)
	if err != nil {
		return nil, err
	}
	j.note(notes...)
	return j.overInnate(table)
}

// overInnate returns a table's opinions by node. Anyone without an entry starts from their innate opinion.
func (j *job) overInnate(table *graph.NodeTable) ([]float64, error) {
	nodes, err := j.lookUp(j.response.Scene.whole, table.Name, table.IDs)
	if err != nil {
		return nil, err
	}
	p := j.response.Scene.Problem
	opinions := make([]float64, p.Graph.Nodes())
	copy(opinions, p.Innate)
	for row, v := range nodes {
		if v, kept := j.response.Scene.number(v); kept && !math.IsNaN(table.Innate[row]) {
			opinions[v] = table.Innate[row]
		}
	}
	return opinions, nil
}
