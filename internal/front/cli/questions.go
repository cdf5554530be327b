package cli

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/request"
)

// questionCommands are the commands that make a request. Their flags come from its table.
func (a *app) questionCommands() []*cobra.Command {
	commands := []*cobra.Command{{
		Use:   "target FILE -k K",
		Short: "Choose whom to target",
		Long: `Choose the people or ties that move opinions most, and say how much better any other
plan could be. FILE is a network in any usual format, or - for standard input.`,
		Example: `  netsway target friends.csv --opponent Ann,Bo -k 5 --report plan.html
  netsway target friends.csv --opponent-top 3 -k 5 --reply 2 --horizon 6
  netsway target survey.xlsx --stubbornness 0.2 --per village -k 2 --field-list visits.xlsx
  netsway target friends.csv --nodes views.csv --lever tie --objective conflict -k 10`,
	}, {
		Use:   "evaluate FILE --targets IDS",
		Short: "Give the outcome of a plan that you already have",
		Long: `Give the outcome of the plan that you name, and the gain of each target after those
before it. With no plan, give the opinions as they stand, or with --reply how far
hostile links could move them.`,
		Example: `  netsway evaluate friends.csv --opponent Ann,Bo --targets Cy,Di --certify
  netsway evaluate friends.csv --opponent Ann,Bo --targets @plan.json --remove Ed
  netsway evaluate friends.csv --stubbornness 0.5 --reply 5`,
	}, {
		Use:   "compare FILE -k K",
		Short: "Set the methods, and your own plans, side by side",
		Long: `Run every method that applies on the same problem, beside any plans of your own, and
rank them. With --plan and no limit, k is the length of the longest plan. Files,
groups and --robust describe the winning plan. --all adds the work that each method did,
and says why others do not apply.`,
		Example: `  netsway compare friends.csv --opponent Ann,Bo -k 5
  netsway compare friends.csv --opponent Ann,Bo --plan hunch=Cy,Di --plan old=@plan.json
  netsway compare friends.csv --opponent Ann,Bo -k 5 --method exact,greedy --time-limit 30s`,
	}, {
		Use:   "simulate FILE [--targets IDS]",
		Short: "Run the dynamics step by step, until they settle",
		Long: `Let everyone average the opinions that they hear, step after step, with a plan and
without it. Say how many steps it takes to settle, or that opinions oscillate instead.`,
		Example: `  netsway simulate friends.csv --opponent Ann,Bo --targets Cy,Di --plot course.svg
  netsway simulate friends.csv --start random --seed 7 --out course.csv`,
	}, {
		Use:   "info FILE",
		Short: "Say what was read and assumed, and describe the network",
		Long: `Say what was read and assumed, and describe the network's shape. With --all, also advise
one of the paper's methods, allowing for any opponent, node table and limit.`,
		Example: `  netsway info friends.csv
  netsway info survey.xlsx --format nominations --nodes people.csv --json`,
	}}
	for _, cmd := range commands {
		r, o := &request.Request{Command: request.Command(cmd.Name())}, &outputs{}
		declareOptions(cmd, r, o)
		cmd.Args = oneArgument("a network FILE")
		cmd.RunE = func(cmd *cobra.Command, args []string) error {
			r.Network = args[0]
			return a.ask(cmd.Context(), *r, o)
		}
	}
	return commands
}

// declareOptions gives a command a flag for each option of its request, and for each output.
func declareOptions(cmd *cobra.Command, r *request.Request, o *outputs) {
	options := request.OptionsOf(r.Command)
	results := slices.IndexFunc(options, func(o *request.Option) bool { return o.Section == request.ResultsSection })
	for i, option := range options {
		if i == max(0, results) {
			section(cmd, request.ResultsSection, func(f *pflag.FlagSet) { o.declare(f, r.Command) })
		}
		flag := &pflag.Flag{Name: option.Name, Value: &optionFlag{option, r}, Annotations: map[string][]string{sectionKey: {option.Section}}}
		if option.Name == "k" {
			flag.Name, flag.Shorthand = "links", "k"
		}
		if option.Kind == request.Switch {
			flag.NoOptDefVal = "true"
		}
		cmd.Flags().SortFlags = false
		cmd.Flags().AddFlag(flag)
	}
}

// optionFlag is a flag that sets an option of a request.
type optionFlag struct {
	*request.Option
	request *request.Request
}

func (f *optionFlag) String() string        { return "" }
func (f *optionFlag) Set(text string) error { return f.request.Add(f.Option, text) }

// Type tells cobra's completion which flags take no value, and which may be repeated.
func (f *optionFlag) Type() string {
	switch f.Kind {
	case request.Switch:
		return "bool"
	case request.Nodes, request.Pairs, request.Plans, request.Texts, request.Mapping:
		return "stringArray"
	}
	return "value"
}

func (f *optionFlag) usage(all bool) string {
	help := f.HelpIn(request.Flag)
	if f.Brief != "" && !all {
		help = f.Brief
	}
	if f.Default == "" {
		return help
	}
	return fmt.Sprintf("%s (default: %s)", help, f.Default)
}
