package sweep

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// Field is a place in a [Record].
type Field int

// The fields, in the order in which version 1 of the folder stores them. New ones go last,
// and must be allowed to be absent.
const (
	Seed Field = iota
	Nodes
	Edges
	Opponent
	Targets
	Links
	Cost
	MeanBefore
	Mean
	Bound
	Optimal
	Slack
	Evaluations
	Seconds
	Warnings
	Failure

	Polarization
	Disagreement
	// The next three are stored only where they are not the means and the bound above.
	ObjectiveBefore
	ObjectiveValue
	ObjectiveBound
	Guaranteed
	StandardError
	Reply
	fields
)

// Record is the result of a run, as text. A field that does not apply is empty.
type Record [fields]string

// Headings returns the name of each field.
func Headings() Record {
	return Record{
		Seed: "seed", Nodes: "nodes", Edges: "edges", Opponent: "opponent", Targets: "targets",
		Links: "links", Cost: "cost", MeanBefore: "mean_opinion_before", Mean: "mean_opinion",
		Bound: "bound", Optimal: "optimal", Slack: "slack", Evaluations: "evaluations",
		Seconds: "seconds", Warnings: "warnings", Failure: "error",
		Polarization: "polarization", Disagreement: "disagreement",
		ObjectiveBefore: "objective_before", ObjectiveValue: "objective_value", ObjectiveBound: "objective_bound",
		Guaranteed: "guaranteed", StandardError: "standard_error", Reply: "reply_targets",
	}
}

func (r *Record) setProblem(p *netsway.Problem) {
	r[Nodes], r[Edges] = strconv.Itoa(p.Graph.Nodes()), strconv.Itoa(p.Graph.Edges())
	r[Opponent] = idsOf(p, p.Opponent)
}

// Restore makes a record of the fields that were stored, and reports whether those are enough.
func Restore(stored []string) (r Record, ok bool) {
	ok = copy(r[:], stored) > int(Failure)
	if r[ObjectiveValue] == "" {
		r[ObjectiveBefore], r[ObjectiveValue], r[ObjectiveBound] = r[MeanBefore], r[Mean], r[Bound]
	}
	return r, ok
}

func (r *Record) setPlan(response *request.Response) {
	plan, after := response.Findings.Plan, response.Outcomes.Everyone.After
	r[Polarization], r[Disagreement] = Decimal(after.Polarization), Decimal(after.Disagreement)
	score := plan.Objective
	if !verdict.JustMean(plan) {
		r[ObjectiveBefore], r[ObjectiveValue], r[ObjectiveBound] = Decimal(score.Before), Decimal(score.Value), optional(score.Bound)
	}
	r[Guaranteed], r[StandardError] = optional(score.Guaranteed), optional(score.StandardError)
	if plan.Reply != nil {
		r[Reply] = idsOf(plan.Problem, plan.Reply.Targets)
	}
	r[Targets], r[Links] = request.JoinTargets(plan), strconv.Itoa(len(plan.Targets))
	r[Cost] = strconv.FormatFloat(plan.Cost(), 'g', 12, 64)
	r[MeanBefore], r[Mean], r[Slack] = Decimal(plan.MeanBefore), Decimal(plan.Mean), Decimal(plan.Slack)
	r[Bound] = optional(cmp.Or(verdict.MeanBounds(plan)))
	r[Optimal] = strconv.FormatBool(plan.Optimal)
	r[Evaluations] = strconv.Itoa(plan.Evaluations)
	r[Seconds] = seconds(plan.Elapsed)
	r[Warnings] = strings.Join(message.Sentences(plan.Notes, Style), " | ")
}

func optional(x *float64) string {
	if x == nil {
		return ""
	}
	return Decimal(*x)
}

func idsOf(p *netsway.Problem, nodes []int) string {
	return request.JoinNames(request.IDs(p.Graph, nodes))
}

func seconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', 6, 64) }

// Decimal writes a number to ten places: two more than an opinion is sure to have right,
// yet few enough to hide how processors differ in rounding. NaN is left blank.
func Decimal(x float64) string {
	text := strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 10, 64), "0"), ".")
	if text == "-0" {
		return "0"
	}
	return strings.TrimPrefix(text, "NaN")
}
