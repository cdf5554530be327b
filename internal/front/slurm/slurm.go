// Package slurm submits job arrays and asks after them, through sbatch, squeue and scontrol.
package slurm

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
)

// LogDir is where, in an array's folder, its tasks write their output.
const LogDir = "logs"

// Array is a job array in which task i runs the command with "--shard i+1/Shards" added.
type Array struct {
	Name    string // the job is called Name-Shards, so the queue itself records what was submitted
	Shards  int
	Tasks   []int    // rising, from 0 to Shards−1
	AtOnce  int      // the most that may run together; 0 is no limit
	Dir     string   // absolute
	Sources []string // files that the logs are no more readable than
	Command []string // run in the present working directory
	Options []string // for sbatch
}

// Submit queues the array and returns its job id.
func (a Array) Submit(ctx context.Context) (string, error) {
	here, err := os.Getwd()
	if err != nil {
		return "", err
	}
	// Slurm fails a task, without a word, if the folder of its log is missing.
	logs := filepath.Join(a.Dir, LogDir)
	if err := os.MkdirAll(logs, atomicfile.FolderMode(logs, a.Sources...)); err != nil {
		return "", err
	}
	tasks := ranges(a.Tasks)
	if a.AtOnce > 0 {
		tasks += "%" + strconv.Itoa(a.AtOnce)
	}
	log, _ := a.logging()
	args := append([]string{
		"--parsable", fmt.Sprintf("--job-name=%s-%d", a.Name, a.Shards), "--array=" + tasks,
		"--chdir=" + a.Dir, "--output=" + log, "--open-mode=append",
	}, a.Options...)
	out, err := call(ctx, a.script(here), "sbatch", args...)
	out = strings.TrimSpace(out)
	id, _, _ := strings.Cut(out[strings.LastIndexByte(out, '\n')+1:], ";")
	if _, bad := strconv.Atoi(id); err == nil && bad != nil {
		return "", message.New("slurm", "sbatch gave no job id, but said %q", id).Try("check the options for sbatch")
	}
	return id, err
}

// Complaint returns the last error in the logs that a job's tasks left in dir, or "".
func Complaint(dir, job string) string {
	logs, _ := os.ReadDir(filepath.Join(dir, LogDir)) // a task that never began leaves none
	for _, log := range logs {
		if !strings.HasPrefix(log.Name(), job+"_") {
			continue
		}
		text, _ := os.ReadFile(filepath.Join(dir, LogDir, log.Name()))
		for _, line := range slices.Backward(strings.Split(string(text), "\n")) {
			if complaint.MatchString(line) {
				return line
			}
		}
	}
	return ""
}

// complaint matches the errors of netsway, Slurm, Go and the shell. From 25.05, Slurm starts
// its own with the time in brackets, in place of its name.
var complaint = regexp.MustCompile(`^(netsway|slurmstepd\S*|panic|fatal error): |^(\[[^]]*\] ?)+error: |: (not found|Permission denied)$`)

// logging returns the file for sbatch's --output, and any redirection in the script. Slurm
// reads % and \ as patterns in the whole path, working directory included, and a \ cannot
// be escaped. On such a path the script opens the log, which then lacks Slurm's own messages.
func (a Array) logging() (output, redirection string) {
	logs := filepath.Join(a.Dir, LogDir)
	if !strings.ContainsAny(logs, `%\`) {
		return logs + "/%A_%a.log", ""
	}
	return os.DevNull, "exec >>" + wording.Quoted(logs) + `/"${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID.log" 2>&1` + "\n"
}

// script has a command before any of the user's text, since sbatch reads #SBATCH lines
// only up to the first command.
func (a Array) script(dir string) string {
	_, redirection := a.logging()
	return fmt.Sprintf(`#!/bin/sh
export GOMAXPROCS="${SLURM_CPUS_PER_TASK:-${SLURM_CPUS_ON_NODE:-1}}"
%scd %s || exit
exec %s --shard "$((SLURM_ARRAY_TASK_ID + 1))/%d"
`, redirection, wording.Quoted(dir), strings.Join(list.Map(a.Command, wording.Quoted), " "), a.Shards)
}

// ranges writes rising numbers as in "0-3,7".
func ranges(numbers []int) string {
	var parts []string
	for first, i := 0, 0; i < len(numbers); i++ {
		if i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			continue
		}
		part := strconv.Itoa(numbers[first])
		if i > first {
			part += "-" + strconv.Itoa(numbers[i])
		}
		parts, first = append(parts, part), i+1
	}
	return strings.Join(parts, ",")
}

// CheckOptions refuses the options of sbatch that would hide an array or change its tasks.
func CheckOptions(options []string) error {
	ours := []string{"--array", "--job-name", "--chdir", "--wrap", "--wait", "--test-only", "--clusters", "--quiet"}
	for _, option := range options {
		if len(option) < 2 || option[0] != '-' || option == "--" {
			return message.New("slurm", "%q is not an option of sbatch", option).
				Try("write each option as one word, as in --account=physics")
		}
		name, _, _ := strings.Cut(option, "=")
		abbreviates := func(full string) bool { return strings.HasPrefix(full, name) }
		if slices.ContainsFunc(ours, abbreviates) || strings.IndexByte("aJDWMQ", option[1]) >= 0 {
			return message.New("slurm", "%q cannot be passed to sbatch, because the sweep manages that itself", option).
				Try("shape the array with {tasks} and {at-once}, and choose a cluster with the variable SLURM_CLUSTERS")
		}
	}
	return nil
}

// MostTasks returns how many tasks, numbered from 0, the cluster allows in an array.
func MostTasks(ctx context.Context) (int, error) {
	config, err := call(ctx, "", "scontrol", "show", "config")
	if err != nil {
		return 0, err
	}
	if most := mostTasks(config); most > 0 {
		return most, nil
	}
	return 0, message.New("slurm", "this cluster does not allow job arrays").Try("submit jobs of your own, each with {shard=i/n}")
}

func mostTasks(config string) int {
	const slurmDefault = 1001
	setting := func(name string, otherwise int) int {
		if found := regexp.MustCompile(`(?i)\b` + name + `\s*=\s*(\d+)`).FindStringSubmatch(config); found != nil {
			otherwise, _ = strconv.Atoi(found[1]) // they are digits
		}
		return otherwise
	}
	most := setting("MaxArraySize", slurmDefault)
	return min(most, cmp.Or(setting("max_array_tasks", 0), most))
}

// Queue is the tasks of one name that are waiting or running.
type Queue struct {
	Shards  int // of their array; 0 if there are none
	Tasks   map[int]bool
	Running int
	Reason  string // why one of them waits, as in "Priority"
	Jobs    []string
}

// Queued asks which of this user's tasks with an [Array.Name] have not ended.
func Queued(ctx context.Context, name string) (Queue, error) {
	out, err := call(ctx, "", "squeue", "--noheader", "--all", "--array", "--states=all",
		"--user="+strconv.Itoa(os.Getuid()), "--format=%F %K %T %j %r")
	return parseQueue(out, name), err
}

func parseQueue(listing, name string) Queue {
	ended := []string{"BOOT_FAIL", "CANCELLED", "COMPLETED", "DEADLINE", "FAILED", "NODE_FAIL",
		"OUT_OF_MEMORY", "PREEMPTED", "REVOKED", "TIMEOUT"}
	q := Queue{Tasks: map[int]bool{}}
	for line := range strings.Lines(listing) {
		var job, state, reason string
		var task, shards int
		_, err := fmt.Sscanf(line, "%s %d %s "+name+"-%d %s", &job, &task, &state, &shards, &reason)
		if err != nil || slices.Contains(ended, state) {
			continue
		}
		q.Shards, q.Tasks[task] = shards, true
		if state == "RUNNING" {
			q.Running++
		} else if state == "PENDING" && reason != "None" {
			q.Reason = strings.TrimSuffix(reason, ",")
		}
		if !slices.Contains(q.Jobs, job) {
			q.Jobs = append(q.Jobs, job)
		}
	}
	return q
}

func call(ctx context.Context, input, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, args...)
	// These variables would filter the queue, send the job elsewhere or make sbatch wait.
	command.Env = slices.DeleteFunc(os.Environ(), func(entry string) bool {
		return strings.HasPrefix(entry, "SQUEUE_") || strings.HasPrefix(entry, "SBATCH_WAIT=") ||
			strings.HasPrefix(entry, "SBATCH_CLUSTERS=")
	})
	var stderr bytes.Buffer
	command.Stdin, command.Stderr = strings.NewReader(input), &stderr
	out, err := command.Output()
	switch {
	case err == nil:
		return string(out), nil
	case ctx.Err() != nil:
		return "", ctx.Err()
	case errors.Is(err, exec.ErrNotFound):
		return "", message.New("slurm", "Slurm's %s is not on the PATH", program).
			Try("run this on a login node of the cluster, or leave out {slurm}")
	}
	return "", message.New("slurm", "%s failed (%w): %s", program, err, strings.Join(strings.Fields(stderr.String()), " ")).
		Try("nothing is lost: when Slurm accepts it, the same command goes on")
}
