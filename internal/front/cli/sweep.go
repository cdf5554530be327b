package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/slurm"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/study"
)

type sweepFlags struct {
	spec, out    string
	options      study.Options
	explain      int
	dryRun, json bool

	slurm   bool
	cluster study.Slurm
}

func (a *app) sweepCommand() *cobra.Command {
	s := sweepFlags{cluster: study.Slurm{Retries: 2}}
	cmd := &cobra.Command{
		Use:   "sweep SPEC",
		Short: "Run a study of many runs, resumably, here or on Slurm",
		Long: `Run every combination that the TOML file SPEC lists, and write DIR/results.csv with a
summary and plots. After any interruption the same command finishes what is left.
A small spec is below; docs/sweeps.md has every key.

  version = 2
  repeats = 20
  methods = ["degree", "greedy", "best"]
  k = [2, 5]

  [[network]]
  kind = "barabasi-albert"   # or file = "friends.csv"
  nodes = [100, 200]
  attach = 2

  [[opponent]]
  random = 3                 # or top = 3, or ids = ["Ann", "Bo"]`,
		Example: `  netsway sweep study.toml --dry-run
  netsway sweep study.toml --out results
  netsway sweep study.toml --out results --slurm --partition short --time 30 --mem 2G`,
		Args: func(cmd *cobra.Command, args []string) error {
			if dash := cmd.ArgsLenAtDash(); dash > 0 {
				args, s.cluster.Sbatch = args[:dash], append(s.cluster.Sbatch, args[dash:]...)
			}
			return oneArgument("a SPEC file")(cmd, args)
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			s.spec = args[0]
			if err := s.check(cmd); err != nil {
				return err
			}
			return a.sweep(cmd.Context(), &s)
		},
	}
	section(cmd, "The sweep", s.declare)
	section(cmd, "Slurm", s.declareSlurm)
	return cmd
}

func (s *sweepFlags) declare(f *pflag.FlagSet) {
	f.StringVar(&s.out, "out", "", "folder `DIR` of the results")
	f.BoolVar(&s.dryRun, "dry-run", false, "check the spec and count the runs, and those done if --out is given")
	f.Var(&value{set: s.options.Shard.Set}, "shard", "do only part `I/N`, counted from 1; the last to end writes the tables")
	f.Var(whole(&s.explain, 1), "explain", "print the evaluate command that checks row `RUN`, saving its graph if generated")
	f.BoolVar(&s.options.AllowCommands, "allow-commands", false, "let the spec run the programs that its [[command]] headings name")
	declareRunning(f, &s.options)
	declareJSON(f, &s.json)
}

func declareRunning(f *pflag.FlagSet, options *study.Options) {
	f.Var(whole(&options.Workers, 1), "workers", "do `N` runs at a time (default: one for each core)")
	f.BoolVar(&options.MixPrograms, "mix-programs", false, "finish what another build of the program began")
}

func (s *sweepFlags) declareSlurm(f *pflag.FlagSet) {
	c := &s.cluster
	f.BoolVar(&s.slurm, "slurm", false, "submit what is left as a job array, wait for it and merge")
	for _, option := range [][2]string{
		{"partition", "partition `NAME`"}, {"account", "account `NAME`"}, {"time", "`TIME` limit of each task"},
		{"mem", "memory `SIZE` of each task"}, {"cpus-per-task", "`N` cores of each task"},
	} {
		f.Func(option[0], "sbatch's "+option[1], func(text string) error {
			c.Sbatch = append(c.Sbatch, "--"+option[0]+"="+text)
			return nil
		})
	}
	f.Func("sbatch", "any other `OPTION` of sbatch, as in --sbatch=--qos=long; or put them after --", func(text string) error {
		c.Sbatch = append(c.Sbatch, text)
		return nil
	})
	f.Var(whole(&c.Tasks, 1), "tasks", "cut the study into `N` tasks (default: up to 100)")
	f.Var(whole(&c.AtOnce, 1), "at-once", "let at most `N` tasks run together")
	f.Var(whole(&c.Retries, 0), "retries", "submit the work of lost tasks again up to `N` times (default 2)")
	f.BoolVar(&c.Detach, "detach", false, "return once the work is queued")
}

func (s *sweepFlags) check(cmd *cobra.Command) error {
	if s.out == "" && !s.dryRun {
		return usage(message.New("usage", "sweep needs a folder for its results").Try("pass --out DIR, or --dry-run to count the runs"))
	}
	forSlurm := slices.ContainsFunc([]string{"tasks", "at-once", "retries", "detach"}, cmd.Flags().Changed)
	if !s.slurm && (forSlurm || len(s.cluster.Sbatch) > 0) {
		return usage(message.New("usage", "options for Slurm were given to a sweep on this machine").Try("pass --slurm too"))
	}
	if err := slurm.CheckOptions(s.cluster.Sbatch); err != nil {
		return usage(err)
	}
	return cmp.Or(atMostOne(cmd, "slurm", "shard", "explain"), atMostOne(cmd, "dry-run", "explain"), atMostOne(cmd, "dry-run", "shard"))
}

func (a *app) sweep(ctx context.Context, s *sweepFlags) error {
	if os.Getenv(childVariable) != "" {
		ctx = followParent(ctx)
	} else if a.ownsProcess && a.profile == "" && !s.dryRun && !s.slurm && s.explain == 0 {
		return a.sweepInChildren(ctx, s.out)
	}
	loaded, err := study.Load(ctx, s.spec)
	if err != nil {
		return err
	}
	a.tell(loaded.Notes()...)
	s.options.Progress, s.options.Note = a.progress, func(text string) { a.note("sweep", text) }
	status := study.Status{Runs: loaded.Runs()}
	switch {
	case s.explain > 0:
		return a.explainRun(ctx, loaded, s)
	case s.dryRun && s.out != "":
		status, err = loaded.Status(s.out)
	case s.dryRun:
	case s.slurm:
		if s.cluster.Command, err = s.taskCommand(); err == nil {
			status, err = loaded.Submit(ctx, s.out, s.cluster, s.options)
			err = resumable(ctx, err, "tasks that were submitted go on, unless you scancel them; the same command takes them up")
		}
	default:
		status, err = loaded.Run(ctx, s.out, s.options)
		err = resumable(ctx, err, "the same command finishes what is left")
	}
	a.endProgress()
	if err != nil {
		return err
	}
	return a.presentSweep(loaded, s, status)
}

// taskCommand is what each task of the array runs, in this same directory.
func (s *sweepFlags) taskCommand() ([]string, error) {
	program, err := os.Executable()
	spec := s.spec
	if strings.HasPrefix(spec, "-") {
		spec = "./" + spec
	}
	command := []string{program, "sweep", spec, "--out=" + s.out}
	if s.options.Workers > 0 {
		command = append(command, fmt.Sprint("--workers=", s.options.Workers))
	}
	if s.options.AllowCommands {
		command = append(command, "--allow-commands")
	}
	return command, err
}

// resumable tells someone who has pressed Ctrl-C how to go on.
func resumable(ctx context.Context, err error, hint string) error {
	if err != nil && ctx.Err() != nil {
		return message.New("usage", "%w", err).Try("%s", hint)
	}
	return err
}

func (a *app) explainRun(ctx context.Context, loaded *study.Study, s *sweepFlags) error {
	args, err := loaded.Explain(ctx, s.out, s.explain)
	if err != nil {
		return err
	}
	if s.json {
		return a.printJSON(struct {
			FormatVersion int              `json:"format_version"`
			Arguments     []string         `json:"arguments"`
			Notes         []message.Worded `json:"notes"`
		}{request.FormatVersion, args, a.notes()})
	}
	fmt.Fprintln(a.out, harmless(request.CommandLine(args)))
	return nil
}
