package export

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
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
func writeJSON(w io.Writer, a digest.Answer, more []graphio.Column) (err error) {
	encode := func(value any) string {
		text, failure := json.Marshal(value)
		err = cmp.Or(err, failure)
		return string(text)
	}
	plan, out := a.Plan, bufio.NewWriter(w) // which keeps its first error
	levels := verdict.ContrastOf(plan).Levels
	targets := []savedTarget{}
	for i, t := range plan.Targets {
		targets = append(targets, savedTarget{t.ID, t.ToID, levels[i+1]})
	}
	fmt.Fprintf(out, `{"format_version": %d`, jsonVersion)
	for _, f := range append(summary(plan), fact{"targets", targets}, fact{"verdict", verdict.Sentences(a.Findings, a.Style)}, fact{"notes", message.WordAll(a.Notes, a.Style)}) {
		fmt.Fprintf(out, ",\n %q: %s", f.Name, encode(f.Value))
	}

	columns := Columns(a, more...)
	keys := list.Map(columns, func(c graphio.Column) string { return encode(c.Name) })
	opening := ",\n \"nodes\": [\n  {"
	for v := range plan.After {
		for i, column := range columns {
			if _, err := out.WriteString(opening + keys[i] + ": " + encode(cell(column, v))); err != nil {
				return err
			}
			opening = ", "
		}
		opening = "},\n  {"
	}
	fmt.Fprint(out, "}\n]}\n")
	return cmp.Or(err, out.Flush())
}
