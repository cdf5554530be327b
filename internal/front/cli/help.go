package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

const (
	helpWidth  = 90
	helpIndent = 26
	sectionKey = "section" // the annotation that holds a flag's heading in the help
)

// section declares flags that the help lists together, in order, under a title.
func section(cmd *cobra.Command, title string, declare func(*pflag.FlagSet)) {
	flags := pflag.NewFlagSet(title, pflag.ContinueOnError)
	flags.SortFlags, cmd.Flags().SortFlags = false, false
	declare(flags)
	flags.VisitAll(func(flag *pflag.Flag) {
		flag.Annotations = map[string][]string{sectionKey: {title}}
		cmd.Flags().AddFlag(flag)
	})
}

// addHelp adds cobra's command, which by itself would take an unknown topic for no error.
func addHelp(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	cmd, _, _ := root.Find([]string{"help"}) // it was just added
	cmd.Use, cmd.Short, cmd.Long, cmd.Example = "help [COMMAND]", "Show a command's flags and examples", "", "  netsway help target"
	cmd.Args = func(_ *cobra.Command, args []string) error {
		if _, _, err := root.Find(args); err != nil {
			text, hint := explainUsage(root, err)
			return message.New("usage", "%s", text).Try("%s", hint)
		}
		return nil
	}
}

func (a *app) help(cmd *cobra.Command, _ []string) {
	block := func(title, body string) {
		title += ":"
		if coloured(a.out.to) {
			title = bold.Styled(title)
		}
		if body != "" {
			fmt.Fprintf(a.out, "\n%s\n%s\n", title, strings.TrimRight(body, "\n"))
		}
	}
	if cmd.Long != "" {
		fmt.Fprintln(a.out, strings.TrimSpace(cmd.Long))
	} else {
		fmt.Fprintln(a.out, cmd.Short+".")
	}
	if cmd.HasAvailableSubCommands() {
		block("Usage", "  "+cmd.CommandPath()+" COMMAND [flags]")
	} else {
		block("Usage", "  "+cmd.UseLine())
	}
	block("Examples", cmd.Example)
	var commands strings.Builder
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() {
			fmt.Fprintf(&commands, "  %-11s %s\n", sub.Name(), sub.Short)
		}
	}
	block("Commands", commands.String())
	titles, sections := flagSections(cmd, a.all)
	for _, title := range titles {
		block(title, sections[title])
	}
	if request.OptionsOf(request.Command(cmd.Name())) != nil && !a.all {
		fmt.Fprintf(a.out, "\nRun \"%s --help --all\" to have every flag and method explained.\n", cmd.CommandPath())
	}
	if commands.Len() > 0 {
		fmt.Fprintf(a.out, "\nRun \"%s COMMAND --help\" for a command's flags and examples.\n", cmd.CommandPath())
	}
}

// flagSections lists a command's flags under their titles, in order of declaration. Unless
// all are to be explained, it only names the options that are not basic.
func flagSections(cmd *cobra.Command, explainAll bool) (titles []string, sections map[string]string) {
	sections = map[string]string{}
	folded := map[string][]string{}
	place := func(flag *pflag.Flag) {
		title := "Flags"
		if given := flag.Annotations[sectionKey]; given != nil {
			title = given[0]
		} else if len(titles) > 0 && !slices.Contains(titles, title) {
			title = "Other flags"
		}
		if !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
		switch o, isOption := flag.Value.(*optionFlag); {
		case flag.Hidden, isOption && o.Paper && !explainAll:
		case isOption && !o.Basic && !explainAll:
			folded[title] = append(folded[title], flagName(flag.Name))
		default:
			sections[title] += flagHelp(flag, explainAll)
		}
	}
	cmd.LocalFlags().VisitAll(place)
	cmd.InheritedFlags().VisitAll(place)
	for title, names := range folded {
		sections[title] += wrap(" ", strings.Join(names, ", "), 1)
	}
	// Nearly everyone needs a limit, an opponent and a result.
	for _, title := range []string{request.ResultsSection, request.SidesSection} {
		if at := slices.Index(titles, title); at > 1 {
			titles = slices.Insert(slices.Delete(titles, at, at+1), 1, title)
		}
	}
	return titles, sections
}

// flagHelp lays out one flag. As in pflag, backquotes in its usage name the value; a usage
// that starts with "`NAME`: " does not repeat it.
func flagHelp(flag *pflag.Flag, all bool) string {
	value, usage := pflag.UnquoteUsage(flag)
	usage = strings.TrimPrefix(usage, value+": ")
	if o, ok := flag.Value.(*optionFlag); ok {
		value, usage = o.Arg, o.usage(all)
	}
	if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, flag.DefValue) && !strings.Contains(usage, "default") {
		usage += " (default " + flag.DefValue + ")"
	}
	line := "--" + flag.Name + " " + value
	if flag.Shorthand != "" {
		line = "-" + flag.Shorthand + ", " + line
	}
	if len(line) > helpIndent-2 {
		return "  " + line + "\n" + wrap(strings.Repeat(" ", helpIndent), usage, helpIndent)
	}
	return wrap(fmt.Sprintf("  %-*s", helpIndent-2, line), usage, helpIndent)
}

// wrap adds words to a line, and goes on in indented lines.
func wrap(line, words string, indent int) string {
	var text strings.Builder
	for word := range strings.FieldsSeq(words) {
		if len(line)+1+len(word) > helpWidth {
			text.WriteString(line + "\n")
			line = strings.Repeat(" ", indent)
		}
		line += " " + word
	}
	return text.String() + line + "\n"
}

// explainUsage gives an error of usage, ours or cobra's, one line and a remedy.
func explainUsage(cmd *cobra.Command, err error) (text, hint string) {
	if refusal, ok := errors.AsType[request.UsageError](err); ok {
		err = refusal // without what pflag wrapped round it
	}
	text, suggestions, _ := strings.Cut(message.Text(err, request.Flag), "\n\nDid you mean this?")
	if hint = remedy(err); hint != "" {
		return text, hint
	}
	near := strings.Fields(suggestions)
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		name := unknown.GetSpecifiedName()
		if err := request.WrongCommand(request.Command(cmd.Name()), strings.ReplaceAll(name, "-", "_")); err != nil {
			return message.Text(err, request.Flag), remedy(err)
		}
		near = nearFlags(cmd, name)
		if unknown.GetSpecifiedShortnames() != "" {
			// As in -opponent, where pflag objects to the first letter.
			name = unknown.GetSpecifiedShortnames()
			text, near = "unknown flag: -"+name, nearFlags(cmd, name)
		} else if len(name) == 1 && cmd.Flags().ShorthandLookup(name) != nil {
			near = []string{"-" + name}
		}
	}
	if bare, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		text = flagName(bare.GetFlag().Name) + " needs a value"
	}
	if strings.HasPrefix(text, `unknown command "version"`) {
		near = []string{"--version"}
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		text = fmt.Sprintf("%s cannot be %q", flagName(invalid.GetFlag().Name), invalid.GetValue())
		if want, ok := wantedValues(invalid.GetFlag().Value.Type()); ok {
			return text, "give " + want
		}
		return text, invalid.Unwrap().Error()
	}
	hint = fmt.Sprintf("see %s --help", cmd.CommandPath())
	if len(near) > 0 {
		hint = fmt.Sprintf("did you mean %s? Otherwise %s", strings.Join(near, " or "), hint)
	}
	return text, hint
}

// wantedValues words what pflag's own types accept, in place of strconv's errors.
func wantedValues(kind string) (string, bool) {
	want, ok := map[string]string{
		"int": "a whole number", "int64": "a whole number", "uint64": "a whole number that is 0 or more",
		"float64": "a number, with a decimal point", "bool": "the flag with no value", "duration": "a duration such as 30s or 5m",
	}[kind]
	return want, ok
}

// nearFlags returns the command's flags that a mistyped name may stand for.
func nearFlags(cmd *cobra.Command, name string) []string {
	if len(name) < 3 {
		return nil
	}
	names := &cobra.Command{SuggestionsMinimumDistance: 2} // borrows cobra's search for near commands
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			names.AddCommand(&cobra.Command{Use: flag.Name, Run: func(*cobra.Command, []string) {}})
		}
	})
	near := names.SuggestionsFor(name)
	for i := range near {
		near[i] = flagName(near[i])
	}
	return near
}

// flagName spells a flag as users type it.
func flagName(name string) string { return request.Flag(name, "") }
