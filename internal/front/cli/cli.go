// Package cli is the command line: it turns flags into a request, and the response
// into text. Each command has a line in [app.root].
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"runtime/pprof"
	"slices"

	"github.com/spf13/cobra"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// The exit statuses.
const (
	exitDone        = 0
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// app is one run of the program.
type app struct {
	console
	args        []string // without the program's name
	version     string
	ownsProcess bool // so it may start itself again

	profile string // file for a CPU profile
	all     bool   // show also what only specialists need
	started bool   // the command line was understood, and the command has begun
}

// Main runs the program and returns its exit status. The version may be "".
func Main(version string) int {
	paceCollector()
	limitMemory(0)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	watchSignals(stop)
	build, _ := debug.ReadBuildInfo()
	a := &app{args: os.Args[1:], version: cmp.Or(version, builtVersion(build)), ownsProcess: true}
	return a.run(ctx, os.Stdout, os.Stderr)
}

func (a *app) run(ctx context.Context, stdout, stderr io.Writer) int {
	a.open(stdout, stderr)
	root := a.root()
	root.SetArgs(append([]string{}, a.args...)) // cobra reads os.Args in place of nil
	root.SetErr(stderr)
	cmd, err := root.ExecuteContextC(ctx)
	a.endProgress()
	if a.profile != "" {
		pprof.StopCPUProfile()
	}
	return a.status(ctx, cmd, cmp.Or(err, a.out.failure()))
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:   "netsway",
		Short: "Plan how to move the opinions in a network",
		Long: `People in a network keep averaging the opinions of those they listen to (the DeGroot
model), and an opponent at -1 may be linked to some of them. netsway finds whom to link
to, recruit, persuade, harden or remove, or which ties to add or cut, so as to move
opinions your way or calm them. Where it can, it proves how near the best possible that is.`,
		Example: `  netsway info friends.csv
  netsway target friends.csv --opponent Ann,Bo -k 5 --report plan.html`,
		Version:           a.version,
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: a.start,
	}
	root.SetVersionTemplate("netsway {{.Version}}\n")
	root.SetHelpFunc(a.help)
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "print no notes and no progress")
	root.PersistentFlags().BoolVar(&a.all, "all", false, "with --help, info or compare, show what only specialists need")
	root.PersistentFlags().Lookup("all").Hidden = true
	root.PersistentFlags().StringVar(&a.profile, "cpuprofile", "", "write a CPU profile to `FILE`")
	root.PersistentFlags().Lookup("cpuprofile").Hidden = true
	cobra.EnableCommandSorting = false
	root.AddCommand(a.questionCommands()...)
	root.AddCommand(
		a.serveCommand(),
		a.runCommand(),
		a.generateCommand(),
		a.reproduceCommand(),
		a.sweepCommand(),
		a.stdioCommand(),
	)
	root.SetOut(a.out)
	addCompletion(root)
	addHelp(root)
	root.Flags().BoolP("version", "v", false, "print the version")
	for _, cmd := range root.Commands() {
		completeFlags(cmd)
	}
	return root
}

// start ends the checks of usage. Any later error is a failure, unless it says otherwise.
func (a *app) start(cmd *cobra.Command, _ []string) error {
	if a.all && !slices.Contains([]string{"help", "info", "compare", "run"}, cmd.Name()) {
		return message.New("idle-option", "{all} goes only with {help}, info and compare").Try("leave it out")
	}
	a.started = true
	if a.profile == "" {
		return nil
	}
	file, err := os.Create(a.profile) // closed at exit
	if err != nil {
		return err
	}
	return pprof.StartCPUProfile(file)
}

// status reports how the command ended.
func (a *app) status(ctx context.Context, cmd *cobra.Command, err error) int {
	_, misused := errors.AsType[request.UsageError](err)
	status, inChild := errors.AsType[childStatus](err)
	switch {
	case err == nil || closedPipe(err):
		return exitDone
	case inChild:
		return int(status)
	case ctx.Err() != nil:
		a.complain("interrupted", remedy(err))
		return exitInterrupted
	case message.Asked(err) != nil:
		a.printQuestions(message.Asked(err))
		a.complain("the input can be read in more than one way", "add the flags of one answer to each question")
		return exitFailed
	case misused || !a.started:
		a.complain(explainUsage(cmd, err))
		return exitUsage
	}
	a.complain(message.Text(err, request.Flag), remedy(err))
	return exitFailed
}

// usage makes an error end the program with status 2.
func usage(err error) error { return request.UsageError{Err: err} }

func remedy(err error) string { return message.Remedy(err, request.Flag) }

// oneArgument checks for exactly one argument, which is what, as in "a network FILE".
func oneArgument(what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		case len(args) > 1:
			return message.New("usage", "%s takes %s and no more, but was also given %q", cmd.Name(), what, args[1]).
				Try("write a list with commas and no spaces, and put quotes round a name that has spaces")
		}
		return nil
	}
}
