package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/slurm"
	"github.com/netsway/netsway/internal/front/sweep/folder"
)

// Slurm says how to run a study as a job array.
type Slurm struct {
	// Command is the program and arguments of each task, to which "--shard" and "i/n" are
	// added. It must call [Study.Run] on the same spec and folder, with that [Shard].
	Command []string

	Sbatch  []string // options for sbatch, each one word, as in "--time=2:00:00"
	Tasks   int      // parts to cut the study into, within the cluster's limit; 0 is up to 100
	AtOnce  int      // the most tasks that may run together; 0 is no limit
	Retries int      // how many times to submit again the work of tasks that end without it
	Detach  bool     // return as soon as the work is queued

	// Poll is the time between looks at the queue. 0 starts at 1 s and slows to 30 s.
	Poll time.Duration
}

// Submit queues the runs that have no result in dir and are not queued already, waits
// for them and writes the tables. Only results in dir count as done, whatever Slurm says
// of a task. The program, the spec, its files and dir must be on storage that the nodes
// share. Cancelling ctx leaves the tasks running, and a later call takes them up.
func (s *Study) Submit(ctx context.Context, dir string, cluster Slurm, options Options) (Status, error) {
	if len(cluster.Command) == 0 || options.Shard != (Shard{}) {
		return Status{}, message.New("slurm", "the tasks have no command, or a shard was given").
			Try("set Slurm.Command, and leave the shards to Submit")
	}
	if err := cmp.Or(slurm.CheckOptions(cluster.Sbatch), s.spec.CheckCommands(options.AllowCommands)); err != nil {
		return Status{}, err
	}
	f, _, err := s.begin(ctx, dir, options)
	if err != nil {
		return Status{}, err
	}
	job := &submission{Slurm: cluster, study: s, folder: f, options: options}
	before := f.Done()
	if err := job.see(ctx); err != nil {
		return Status{Runs: s.Runs(), Done: f.Done(), New: f.Done() - before}, err
	}
	return s.finish(ctx, f, before)
}

type submission struct {
	Slurm
	study   *Study
	folder  *folder.Folder
	options Options
	path    string // of the folder, as every command spells it
	name    string
	job     string // the id of the latest
}

func (j *submission) finished() bool { return j.folder.Done() == j.study.Runs() }

// see sees the work through.
func (j *submission) see(ctx context.Context) (err error) {
	if j.path, err = filepath.Abs(j.folder.Dir); err == nil {
		j.path, err = filepath.EvalSymlinks(j.path)
	}
	if err != nil {
		return err
	}
	sum := sha256.Sum256([]byte(j.folder.Manifest.Study + j.path))
	j.name = fmt.Sprintf("netsway-%x", sum[:5])
	for round := 0; !j.finished(); round++ {
		left := wording.Count(j.study.Runs()-j.folder.Done(), "run", "runs")
		if round > max(j.Retries, 0) {
			return j.giveUp(left)
		} else if round > 0 {
			j.options.note("the tasks have ended with %s not done; trying again (%d of %d)", left, round, j.Retries)
		}
		if err := j.submit(ctx); err != nil || j.Detach {
			return err
		}
		if err := j.wait(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (j *submission) giveUp(left string) error {
	said := slurm.Complaint(j.path, j.job)
	if said != "" {
		said = fmt.Sprintf("; one said %q", said)
	}
	return message.New("tasks-lost", "Slurm's tasks have ended with %s not done%s", left, said).
		Try("see their logs in %s; the same command, perhaps with more {time} or {mem}, submits what is left", filepath.Join(j.folder.Dir, slurm.LogDir))
}

// submit queues the shards that lack results and are not queued.
func (j *submission) submit(ctx context.Context) error {
	unlock, err := takeTurn(ctx, j.folder, "submit", j.options)
	if err != nil {
		return err
	}
	defer unlock()
	// The queue is read before the results, so a task that ends meanwhile is in one of them.
	queue, err := slurm.Queued(ctx, j.name)
	if err = cmp.Or(err, j.folder.Scan()); err != nil {
		return err
	}
	array := slurm.Array{Name: j.name, Shards: queue.Shards, AtOnce: j.AtOnce, Dir: j.path, Sources: j.study.sources, Command: j.Command, Options: j.Sbatch}
	if array.Shards > 0 {
		j.job = queue.Jobs[0]
		j.options.note("%s still queued or running, in job %s",
			wording.Count(len(queue.Tasks), "task is", "tasks are"), strings.Join(queue.Jobs, " and "))
	} else if array.Shards, err = j.shards(ctx); err != nil {
		return err
	}
	for task := range array.Shards {
		if !queue.Tasks[task] && j.study.missing(j.folder, Shard{task + 1, array.Shards}) > 0 {
			array.Tasks = append(array.Tasks, task)
		}
	}
	if len(array.Tasks) == 0 {
		return nil
	}
	if j.job, err = array.Submit(ctx); err == nil {
		j.options.note("submitted job %s, with %s", j.job, wording.Count(len(array.Tasks), "task", "tasks"))
	}
	return err
}

// shards returns how many parts to cut the study into. Unless told otherwise it gives
// each some runs to do, since a task takes a scheduler seconds to start.
func (j *submission) shards(ctx context.Context) (int, error) {
	const usualTasks, fewRuns = 100, 50
	most, err := slurm.MostTasks(ctx)
	if j.Tasks <= 0 {
		return min(most, usualTasks, max(j.study.Runs()/fewRuns, min(j.study.Runs(), 8))), err
	}
	if err == nil && j.Tasks > most {
		j.options.note("this cluster allows %d tasks in an array, so each takes more runs", most)
	}
	return min(most, j.Tasks, j.study.Runs()), err
}

// wait returns when every result is in, or no task is left to bring more.
func (j *submission) wait(ctx context.Context) error {
	// A busy controller can miss calls, and a shared disk can be slow to show a file.
	const mostFailures, looksAtAnEmptyQueue = 10, 2
	began := time.Now()
	for failures, empty := 0, 0; !j.finished() && empty < looksAtAnEmptyQueue; {
		pause := cmp.Or(max(j.Poll, 0), min(time.Second+time.Since(began)/10, 30*time.Second))
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
		queue, err := slurm.Queued(ctx, j.name)
		switch {
		case err != nil:
			if failures++; failures == mostFailures {
				return err
			}
		case len(queue.Tasks) == 0:
			failures, empty = 0, empty+1
		default:
			failures, empty = 0, 0
		}
		if err := j.folder.Scan(); err != nil {
			return err
		}
		stage := fmt.Sprintf("%s running, %d waiting", wording.Count(queue.Running, "task", "tasks"), len(queue.Tasks)-queue.Running)
		if queue.Running == 0 && queue.Reason != "" {
			stage += " (" + queue.Reason + ")"
		}
		j.options.progress(stage+"; runs", j.folder.Done(), j.study.Runs())
	}
	return nil
}
