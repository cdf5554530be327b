package study

import (
	"context"
	"math"
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/folder"
	"github.com/netsway/netsway/internal/front/sweep/tables"
)

// checkSameDefaults refuses to add to a folder that was begun under other defaults, unless they
// made no difference to it. To find out, it does one saved run of each setting and method again.
func (s *Study) checkSameDefaults(ctx context.Context, f *folder.Folder) error {
	if f.Manifest.Format == folder.Format {
		return nil
	}
	reader := f.NewReader()
	defer reader.Close()
	var worker sweep.Worker
	tried := map[[2]int]bool{}
	for number := range s.Runs() {
		run := s.spec.Run(number)
		kind := [2]int{run.Cell, run.Method}
		if !f.Has(number) || tried[kind] {
			continue
		}
		tried[kind] = true
		saved, err := tables.Read(reader, run)
		if err != nil {
			return err
		}
		again, err := worker.Perform(ctx, run)
		if err != nil {
			return err
		}
		if !sameOutcome(saved, again) {
			return message.New("other-defaults", "the sweep in %s was begun by a release with other defaults, under which run %d comes out differently", f.Dir, number+1).
				Try("old results are never mixed with new: choose another folder with {out}, or finish it with that release")
		}
	}
	return nil
}

func sameOutcome(saved, again sweep.Record) bool {
	again, _ = sweep.Restore(again[:])
	for _, field := range []sweep.Field{sweep.Nodes, sweep.Edges, sweep.Cost, sweep.ObjectiveBefore, sweep.ObjectiveValue} {
		a, errA := strconv.ParseFloat(saved[field], 64)
		b, errB := strconv.ParseFloat(again[field], 64)
		if (errA == nil) != (errB == nil) || math.Abs(a-b) > 1e-7*max(1, math.Abs(a)) {
			return false
		}
	}
	return true
}
