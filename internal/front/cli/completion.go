package cli

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// addCompletion adds cobra's command, which by itself would take an unknown shell for no error.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd("completion")
	cmd, _, _ := root.Find([]string{"completion"}) // it was just added
	cmd.Short, cmd.Example = "Print the script that lets a shell complete commands and flags", "  source <(netsway completion bash)"
	cmd.Args = oneArgument("a SHELL")
	cmd.RunE = func(_ *cobra.Command, args []string) error {
		return usage(message.New("usage", "there is no completion for %q", args[0]).Try("give bash, zsh, fish or powershell"))
	}
}

// completeFlags lets a shell offer the words of each choice among a command's flags, and
// file names only where a flag takes text.
func completeFlags(cmd *cobra.Command) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		var choices []string
		if v, ok := flag.Value.(*value); ok {
			choices = v.choices
		} else if o, ok := flag.Value.(*optionFlag); ok {
			if slices.Contains([]request.Kind{request.Switch, request.File, request.Nodes, request.Pairs}, o.Kind) {
				return
			}
			choices = o.Choices
		} else if _, numeric := wantedValues(flag.Value.Type()); !numeric || flag.Value.Type() == "bool" {
			return
		}
		// It fails only for a flag that has its own completion, which should stand.
		_ = cmd.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
	})
}
