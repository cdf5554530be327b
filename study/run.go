package study

import (
	"cmp"
	"context"
	"iter"
	"runtime"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netsway/netsway/internal/base/allowance"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep"
	"github.com/netsway/netsway/internal/front/sweep/folder"
)

// Run performs the runs that have no result in dir yet, and writes the tables and plots
// there if that leaves none. A run that fails, even by a panic, is recorded with its
// reason and is no error. So is one that has killed the process three times, as by running
// out of memory. A folder of another spec, or of other input files, is one.
//
// Any number of processes may share dir. Cancelling ctx stops promptly and keeps the
// runs that have ended. Memory is that of one run for each worker, 16 bytes for each run
// in the study, and the summary.
func (s *Study) Run(ctx context.Context, dir string, options Options) (Status, error) {
	shard := cmp.Or(options.Shard, Shard{1, 1})
	if !shard.valid() {
		return Status{}, message.New("bad-argument", "there is no shard %v", shard).Try("give i/n with i from 1 to n")
	}
	if err := cmp.Or(s.spec.CheckCommands(options.AllowCommands), s.spec.FindCommands()); err != nil {
		return Status{}, err
	}
	f, program, err := s.begin(ctx, dir, options)
	if err != nil {
		return Status{}, err
	}
	if shard.Count == 1 {
		unlock, err := takeTurn(ctx, f, "run", options)
		if err != nil {
			return Status{}, err
		}
		defer unlock()
	}
	// Small runs leave almost nothing live, so the collector would start every few of
	// them and hold up all the workers. This block, never touched, spaces it out.
	ballast := make([]byte, 16<<20)
	defer runtime.KeepAlive(ballast)

	before := f.Done()
	busy, err := s.perform(ctx, f, program, shard, options)
	if err = cmp.Or(err, f.Scan()); err != nil {
		return Status{Runs: s.Runs(), Done: f.Done(), New: f.Done() - before}, err
	}
	status, err := s.finish(ctx, f, before)
	status.Busy = busy
	return status, err
}

// takeTurn waits for any other command that does the same, then scans what that added.
func takeTurn(ctx context.Context, f *folder.Folder, name string, options Options) (unlock func(), err error) {
	unlock, err = f.Lock(ctx, name, func(path string) {
		options.note("waiting for another command that is at work in %s; if there is none, delete %s and start again", f.Dir, path)
	})
	if err = cmp.Or(err, f.Scan()); err != nil {
		unlock()
	}
	return unlock, err
}

// missing counts the runs of a shard that have no result.
func (s *Study) missing(f *folder.Folder, shard Shard) (count int) {
	for batch := range s.spec.Batches(shard.Index-1, shard.Count, 1) {
		for run := batch.First; run < batch.End; run++ {
			if !f.Has(run) {
				count++
			}
		}
	}
	return count
}

// crew is the workers of one process, and what they share.
type crew struct {
	spec    *sweep.Spec
	folder  *folder.Folder
	journal *folder.Writer
	running *folder.Running
	memory  *sweep.SharedMemory
	deaths  map[int]int // how often a process has died in each run
	done    atomic.Int64
	busy    atomic.Int64
}

func (s *Study) perform(ctx context.Context, f *folder.Folder, program string, shard Shard, options Options) (time.Duration, error) {
	missing := s.missing(f, shard)
	if missing == 0 {
		return 0, nil
	}
	journal, err := f.NewWriter(program)
	if err != nil {
		return 0, err
	}
	workers := min(missing, cmp.Or(max(options.Workers, 0), runtime.GOMAXPROCS(0)))
	c := &crew{spec: s.spec, folder: f, journal: journal, running: f.NewRunning(), deaths: map[int]int{}}
	c.memory = sweep.ShareMemory(allowance.Memory(), workers)
	defer c.running.Close()
	for _, runs := range f.Deaths() {
		for _, run := range runs {
			c.deaths[run]++
		}
	}
	ended := make(chan error)
	go func() { ended <- c.run(ctx, workers, s.spec.Batches(shard.Index-1, shard.Count, workers)) }()
	for tick := time.Tick(100 * time.Millisecond); ; {
		options.progress("runs", int(c.done.Load()), missing)
		select {
		case err := <-ended:
			return time.Duration(c.busy.Load()), cmp.Or(journal.Close(), err)
		case <-tick:
		}
	}
}

// run hands out the batches, and stops everyone at the first error. The runs that a process died in
// go first, one at a time, so that each has all the memory and none is blamed for another.
func (c *crew) run(ctx context.Context, workers int, batches iter.Seq[sweep.Batch]) error {
	if len(c.deaths) > 0 {
		if err := c.work(ctx, &sweep.Worker{}, 0, batches, true); err != nil {
			return err
		}
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	pull, release := iter.Pull(batches)
	defer release()
	var turn sync.Mutex
	next := func() (sweep.Batch, bool) {
		turn.Lock()
		defer turn.Unlock()
		return pull()
	}
	shared := func(yield func(sweep.Batch) bool) {
		for batch, more := next(); more && yield(batch); {
			batch, more = next()
		}
	}
	var group sync.WaitGroup
	for slot := range workers {
		group.Go(func() {
			if err := c.work(ctx, &sweep.Worker{Memory: c.memory}, slot, shared, false); err != nil {
				stop(err)
			}
		})
	}
	group.Wait()
	return context.Cause(ctx)
}

// work does the runs that have no result: those that a process died in, or else the others.
func (c *crew) work(ctx context.Context, worker *sweep.Worker, slot int, batches iter.Seq[sweep.Batch], died bool) error {
	defer func() {
		c.running.Set(slot, -1)
		c.busy.Add(int64(worker.Busy))
	}()
	for batch := range batches {
		for run := batch.First; run < batch.End; run++ {
			if c.folder.Has(run) || c.deaths[run] > 0 != died {
				continue
			}
			err := c.perform(ctx, worker, slot, run)
			if died {
				err = cmp.Or(err, c.journal.Flush())
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// mostDeaths allows for a run that dies once beside others, and once by bad luck.
const mostDeaths = 3

func (c *crew) perform(ctx context.Context, worker *sweep.Worker, slot, run int) (err error) {
	var record sweep.Record
	if c.deaths[run] >= mostDeaths {
		record = c.spec.Run(run).Failed("the process died in this run each time that it was tried, most likely for lack of memory", 0)
	} else {
		c.running.Set(slot, run)
		if record, err = worker.Perform(ctx, c.spec.Run(run)); err != nil {
			return err
		}
	}
	c.done.Add(1)
	return c.journal.Add(run, record[:])
}
