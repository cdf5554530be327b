// Package tables turns a finished sweep's results into tables and plots, in one pass.
package tables

import (
	"context"
	"encoding/csv"
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/spreadsheet"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/folder"
)

// The files that are written.
const (
	ResultsFile     = "results.csv"
	SummaryFile     = "summary.csv"
	PairsFile       = "pairs.csv"
	PlotFile        = "plot.svg"
	DifferencesFile = "differences.svg"
	GapsFile        = "gaps.svg"
)

// Files lists the files that are written.
func Files() []string {
	return []string{ResultsFile, SummaryFile, PairsFile, PlotFile, DifferencesFile, GapsFile}
}

// Write writes all the files into a folder that has every result. The table of results
// appears last, so that it marks a sweep as complete.
func Write(ctx context.Context, spec *sweep.Spec, f *folder.Folder) (*Summary, error) {
	summary := newSummary(spec, f)
	return summary, atomicfile.Write(filepath.Join(f.Dir, ResultsFile), func(w io.Writer) error {
		if err := writeResults(ctx, w, f, summary); err != nil {
			return err
		}
		return summary.write()
	}, f.Source())
}

func writeResults(ctx context.Context, w io.Writer, f *folder.Folder, summary *Summary) error {
	reader := f.NewReader()
	defer reader.Close()
	spec, keys, headings := summary.spec, summary.keys, sweep.Headings()
	table := csv.NewWriter(w)
	row := slices.Concat([]string{"run"}, keys, []string{"repeat", "graph_seed", "method"}, headings[:])
	if err := table.Write(row); err != nil {
		return err
	}
	for number := range spec.Runs() {
		run := spec.Run(number)
		record, err := Read(reader, run)
		if err != nil {
			return err
		}
		cell := summary.add(run, &record)
		graphSeed := ""
		if seed, generated := run.GraphSeed(); generated {
			graphSeed = strconv.FormatUint(seed, 10)
		}
		for _, text := range []sweep.Field{sweep.Opponent, sweep.Targets, sweep.Reply, sweep.Warnings, sweep.Failure} {
			record[text] = spreadsheet.Guard(record[text])
		}
		row = append(append(row[:0], strconv.Itoa(number+1)), cell.columns...)
		row = append(row, strconv.Itoa(run.Repeat), graphSeed, summary.methods[run.Method])
		if err := table.Write(append(row, record[:]...)); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

// Read returns a run's result. The seed shows whether it really is that run's.
func Read(reader *folder.Reader, run sweep.Run) (record sweep.Record, err error) {
	fields, err := reader.Fields(run.Number)
	if err != nil {
		return record, err
	}
	record, whole := sweep.Restore(fields)
	if !whole || record[sweep.Seed] != strconv.FormatUint(run.Seed(), 10) {
		return record, message.New("bad-folder", "the saved result of run %d belongs to some other run", run.Number+1).
			Try("start again in another folder")
	}
	return record, nil
}
