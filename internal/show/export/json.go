package export

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// jsonVersion changes when a key of the JSON export is removed or changes its meaning.
// The command line reads the export back as a saved plan, so its own version must keep up.
const jsonVersion = 2

// fact is one line of a summary.
type fact struct {
	Name  string
	Value any
}

// summary gives the plan's figures under the names that the command's --json uses.
func summary(plan *netsway.Plan) []fact {
	side, bound := int(verdict.Side(plan.Problem)), fact{Name: "upper_bound"}
	if side < 0 {
		bound.Name = "lower_bound"
	}
	bound.Value = orNil(cmp.Or(verdict.MeanBounds(plan)))
	facts := []fact{
		{"method", plan.Method}, {"side", side},
		{"mean_opinion_before", plan.MeanBefore}, {"mean_opinion", plan.Mean},
		bound, {"optimal", plan.Optimal},
		{"lever", string(plan.Problem.LeverInUse())},
	}
	if !verdict.JustMean(plan) {
		score := plan.Objective
		facts = append(facts, fact{"objective_name", string(score.Name)}, fact{"objective_before", score.Before}, fact{"objective_value", score.Value},
			fact{"objective_bound", orNil(score.Bound)}, fact{"guaranteed", orNil(score.Guaranteed)}, fact{"standard_error", orNil(score.StandardError)})
	}
	return facts
}

func orNil(x *float64) any {
	if x == nil {
		return nil
	}
	return *x
}

// savedTarget is how a plan is read back. The rows of people cannot say it all, as someone may be in several moves.
type savedTarget struct {
	ID string `json:"id"`
	To string `json:"to,omitempty"`

	Level float64 `json:"objective_after"`
}

// writeJSON streams one node to a line, so that it needs no copy of a large table.
func writeJSON(w io.Writer, a digest.Answer, more []graphio.Column) error {
	plan, out := a.Plan, jsonWriter{Writer: bufio.NewWriter(w)}
	out.member(`{`, `"format_version"`, jsonVersion)
	levels := verdict.ContrastOf(plan).Levels
	targets := []savedTarget{}
	for i, t := range plan.Targets {
		targets = append(targets, savedTarget{t.ID, t.ToID, levels[i+1]})
	}
	for _, f := range append(summary(plan), fact{"targets", targets}, fact{"verdict", verdict.Sentences(a.Findings, a.Style)}, fact{"notes", message.WordAll(a.Notes, a.Style)}) {
		out.member(",\n ", out.encode(f.Name), f.Value)
	}
	_, _ = out.WriteString(",\n \"nodes\": [") // a bufio.Writer keeps its error
	columns := Columns(a, more...)
	keys := list.Map(columns, func(c graphio.Column) string { return out.encode(c.Name) })
	opening := "\n  {"
	for v := 0; v < len(plan.After) && out.err == nil; v++ {
		for i, column := range columns {
			out.member(opening, keys[i], cell(column, v))
			opening = ", "
		}
		opening = "},\n  {"
	}
	if out.err != nil {
		return out.err
	}
	_, _ = out.WriteString("}\n]}\n")
	return out.Flush()
}

// jsonWriter keeps its first error.
type jsonWriter struct {
	*bufio.Writer
	err error
}

func (j *jsonWriter) encode(value any) string {
	text, err := json.Marshal(value)
	if j.err == nil {
		j.err = err
	}
	return string(text)
}

func (j *jsonWriter) member(before, key string, value any) {
	if text := j.encode(value); j.err == nil {
		_, j.err = j.WriteString(before + key + ": " + text)
	}
}
