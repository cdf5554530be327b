package cli

import (
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
)

// completionCommand replaces cobra's, for which an unknown shell is no error.
func (a *app) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the script that lets a shell complete commands and flags",
		Long: `Print the script that lets bash, zsh, fish or powershell complete commands, flags and
their values. Load it in the shell's start-up file. Bash needs its bash-completion package.`,
		Example: `  source <(netsway completion bash)
  netsway completion zsh > "${fpath[1]}/_netsway"
  netsway completion fish > ~/.config/fish/completions/netsway.fish
  netsway completion powershell | Out-String | Invoke-Expression`,
		Args:      oneArgument("a SHELL"),
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(a.out, true)
			case "zsh":
				return root.GenZshCompletion(a.out)
			case "fish":
				return root.GenFishCompletion(a.out, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(a.out)
			}
			return usage(message.New("usage", "there is no completion for %q", args[0]).Try("%s", "give "+wording.List(shells, "or")))
		},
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
