package tables

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/folder"
	"github.com/netsway/netsway/internal/front/sweep/sample"
)

// Summary gathers the repeats of each cell.
type Summary struct {
	Cells        []*Cell
	Failed       int
	FirstFailure string

	spec     *sweep.Spec
	folder   *folder.Folder
	keys     []string
	varies   map[string]bool
	methods  []string  // their names, ready for a table
	instance []float64 // each method's outcome on the latest instance; NaN if it failed
}

// Cell is one combination of network, opponent, model and limit.
type Cell struct {
	Labels  sweep.Labels
	Measure sweep.Field // the outcome: the mean opinion or another objective, or under a goal the cost
	Methods []Method

	columns []string
	better  float64 // +1 if a higher outcome is better, else −1
}

// Method is how one method did in a cell.
type Method struct {
	Outcome, Evaluations, Seconds sample.Sample
	Gap                           sample.Sample // how far its outcome is behind the best of any method on the same instance
	Failed, Proved                int
	Versus                        []Pair // each method before it
}

// Pair compares a method with another on the instances where neither failed.
type Pair struct {
	Difference   sample.Sample // its outcome less the other's
	Wins, Losses int
}

func newSummary(spec *sweep.Spec, f *folder.Folder) *Summary {
	s := &Summary{spec: spec, folder: f, keys: spec.Keys(), instance: make([]float64, len(spec.Methods))}
	for _, method := range spec.Methods {
		s.methods = append(s.methods, spreadsheet.Guard(method.Name))
	}
	return s
}

func (s *Summary) newCell(run sweep.Run) *Cell {
	c := &Cell{Labels: run.Labels(), Methods: make([]Method, len(s.methods))}
	c.Measure, c.better = run.Measure()
	for i := range c.Methods {
		c.Methods[i].Versus = make([]Pair, i)
	}
	for _, key := range s.keys {
		c.columns = append(c.columns, spreadsheet.Guard(c.Labels.Get(key)))
	}
	return c
}

// add takes the runs in order, and returns the cell of each.
func (s *Summary) add(run sweep.Run, record *sweep.Record) *Cell {
	if run.Cell == len(s.Cells) {
		s.Cells = append(s.Cells, s.newCell(run))
	}
	cell := s.Cells[run.Cell]
	method := &cell.Methods[run.Method]
	if run.Method == len(s.methods)-1 {
		defer cell.addGaps(s.instance)
	}
	outcome, err := strconv.ParseFloat(record[cell.Measure], 64)
	if err != nil {
		if s.Failed == 0 {
			s.FirstFailure = fmt.Sprintf("run %d (%s): %s", run.Number+1, s.spec.Methods[run.Method].Name, record[sweep.Failure])
		}
		s.Failed++
		method.Failed++
		s.instance[run.Method] = math.NaN()
		return cell
	}
	s.instance[run.Method] = outcome
	method.Outcome.Add(outcome)
	evaluations, _ := strconv.Atoi(record[sweep.Evaluations]) // a run with an outcome has them
	method.Evaluations.Add(float64(evaluations))
	seconds, _ := strconv.ParseFloat(record[sweep.Seconds], 64)
	method.Seconds.Add(seconds)
	if record[sweep.Optimal] == "true" {
		method.Proved++
	}
	for other := range method.Versus {
		method.Versus[other].add(outcome-s.instance[other], cell.better)
	}
	return cell
}

// addGaps takes each method's outcome on one instance.
func (c *Cell) addGaps(outcomes []float64) {
	best := math.Inf(-1)
	for _, outcome := range outcomes {
		if c.better*outcome > best {
			best = c.better * outcome
		}
	}
	for i, outcome := range outcomes {
		if !math.IsNaN(outcome) {
			c.Methods[i].Gap.Add(best - c.better*outcome)
		}
	}
}

func (p *Pair) add(difference, better float64) {
	if math.IsNaN(difference) {
		return
	}
	p.Difference.Add(difference)
	if better*difference > wording.Accuracy {
		p.Wins++
	} else if better*difference < -wording.Accuracy {
		p.Losses++
	}
}

func (s *Summary) write() error {
	return cmp.Or(
		s.writeTable(SummaryFile, s.summaryRows,
			"runs", "failed", "mean", "low", "high", "evaluations", "versus", "difference", "difference_low", "difference_high",
			"gap", "gap_low", "gap_high", "seconds", "proved"),
		s.writeTable(PairsFile, s.pairRows,
			"versus", "pairs", "difference", "low", "high", "wins", "ties", "losses"),
		s.writePlots(),
	)
}

// writeTable writes the rows of every method in every cell, after the columns that name them.
func (s *Summary) writeTable(name string, rows func(Method) [][]string, headings ...string) error {
	return atomicfile.Write(filepath.Join(s.folder.Dir, name), func(w io.Writer) error {
		table := csv.NewWriter(w) // it keeps its first error
		_ = table.Write(slices.Concat(s.keys, []string{"method", "measure"}, headings))
		for _, cell := range s.Cells {
			for i, method := range cell.Methods {
				for _, row := range rows(method) {
					_ = table.Write(slices.Concat(cell.columns, []string{s.methods[i], sweep.Headings()[cell.Measure]}, row))
				}
			}
		}
		table.Flush()
		return table.Error()
	}, s.folder.Source())
}

func (s *Summary) summaryRows(m Method) [][]string {
	versus := make([]string, 4)
	if len(m.Versus) > 0 {
		versus = append([]string{s.methods[0]}, interval(m.Versus[0].Difference)...)
	}
	runs := counts(m.Outcome.Size()+m.Failed, m.Failed)
	return [][]string{slices.Concat(runs, interval(m.Outcome), []string{sweep.Decimal(m.Evaluations.Mean())}, versus,
		interval(m.Gap), []string{sweep.Decimal(m.Seconds.Mean())}, counts(m.Proved))}
}

func (s *Summary) pairRows(m Method) (rows [][]string) {
	for other, p := range m.Versus {
		n := p.Difference.Size()
		rows = append(rows, slices.Concat([]string{s.methods[other]}, counts(n), interval(p.Difference),
			counts(p.Wins, n-p.Wins-p.Losses, p.Losses)))
	}
	return rows
}

func counts(numbers ...int) []string { return list.Map(numbers, strconv.Itoa) }

func interval(s sample.Sample) []string {
	low, high := s.Interval()
	return []string{sweep.Decimal(s.Mean()), sweep.Decimal(low), sweep.Decimal(high)}
}
