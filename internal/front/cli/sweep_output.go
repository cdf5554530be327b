package cli

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/study"
)

func (a *app) presentSweep(loaded *study.Study, s *sweepFlags, status study.Status) error {
	results := filepath.Join(s.out, "results.csv")
	hint := "the column error in " + results + " gives each reason"
	if status.Failed > 0 && status.Failed < status.Runs {
		a.note("runs-failed", fmt.Sprintf("%s failed, first %s; %s", wording.Count(status.Failed, "run", "runs"), status.FirstFailure, hint))
	}
	left := status.Runs - status.Done
	switch {
	case s.json:
		if err := a.printJSON(sweepOf(status, a.notes())); err != nil {
			return err
		}
	case s.dryRun && s.out == "":
		fmt.Fprintln(a.out, loaded)
	case s.dryRun:
		fmt.Fprintf(a.out, "%v\n%s done, %s left.\n", loaded, wording.Int(status.Done), wording.Int(left))
	case left > 0:
		fmt.Fprintf(a.out, "%s of %s runs are done. The tables are written when the other %s are.\n",
			wording.Int(status.Done), wording.Int(status.Runs), wording.Int(left))
	default:
		fmt.Fprintf(a.out, "%v\n\n", loaded)
		a.printLongTable(summaryTable(status.Summary))
		a.paragraph(resumedText(status), "Wrote "+results+", with the summary and plots beside it.")
	}
	if status.Failed == status.Runs {
		return message.New("all-failed", "every run failed, first %s", status.FirstFailure).Try("%s", hint)
	}
	return nil
}

func resumedText(status study.Status) string {
	if old := status.Done - status.New; old > 0 {
		return wording.Count(old, "run was", "runs were") + " done already."
	}
	return ""
}

func summaryTable(summary []study.Estimate) digest.Table {
	outcome := "Mean opinion"
	if slices.ContainsFunc(summary, func(e study.Estimate) bool { return e.Measure == "objective_value" }) {
		outcome = "Objective"
	}
	table := digest.NewTable("llrrrrrrrr", "Setting", "Method", outcome, "Cost",
		"Against "+summary[0].Method, "95% interval", "Evaluations", "Seconds", "Proved", "Failed")
	text := func(format string, x float64) string {
		if math.IsNaN(x) {
			return ""
		}
		return fmt.Sprintf(format, x)
	}
	for _, e := range summary {
		setting, mean, cost, interval, failed := "", text("%+.5f", e.Outcome.Mean), "", "", ""
		if e.Method == summary[0].Method {
			setting = e.Setting
		}
		if e.Measure == "cost" {
			mean, cost = "", text("%.6g", e.Outcome.Mean)
		}
		if e.Difference.Count > 1 {
			interval = fmt.Sprintf("%+.5f to %+.5f", e.Difference.Low, e.Difference.High)
		}
		proved := wording.Int(e.Proved) + " of " + wording.Int(e.Outcome.Count)
		if e.Failed > 0 {
			failed = wording.Int(e.Failed)
		}
		table.Add(setting, e.Method, mean, cost, text("%+.5f", e.Difference.Mean), interval, text("%.0f", e.Evaluations),
			text("%.3f", e.Seconds), proved, failed)
	}
	return table
}

type sweepJSON struct {
	FormatVersion int              `json:"format_version"`
	Runs          int              `json:"runs"`
	Done          int              `json:"done"`
	New           int              `json:"new"`
	Failed        int              `json:"failed"`
	Summary       []estimateJSON   `json:"summary"`
	Notes         []message.Worded `json:"notes"`
}

type estimateJSON struct {
	Setting    string       `json:"setting"`
	Method     string       `json:"method"`
	Measure    string       `json:"measure"`
	Outcome    intervalJSON `json:"outcome"`
	Difference intervalJSON `json:"difference"`
	Gap        intervalJSON `json:"gap"`
	Seconds    *float64     `json:"seconds"`
	Proved     int          `json:"proved"`
	Failed     int          `json:"failed"`
}

type intervalJSON struct {
	Count int      `json:"count"`
	Mean  *float64 `json:"mean"`
	Low   *float64 `json:"low"`
	High  *float64 `json:"high"`
}

func sweepOf(status study.Status, notes []message.Worded) sweepJSON {
	summary := []estimateJSON{}
	for _, e := range status.Summary {
		summary = append(summary, estimateJSON{
			e.Setting, e.Method, e.Measure, intervalOf(e.Outcome), intervalOf(e.Difference), intervalOf(e.Gap), unlessNaN(e.Seconds), e.Proved, e.Failed,
		})
	}
	return sweepJSON{request.FormatVersion, status.Runs, status.Done, status.New, status.Failed, summary, notes}
}

func intervalOf(i study.Interval) intervalJSON {
	return intervalJSON{i.Count, unlessNaN(i.Mean), unlessNaN(i.Low), unlessNaN(i.High)}
}

func unlessNaN(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}
