package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
)

// value is a flag outside any request, which parses and checks its own text. Its error is the remedy.
type value struct {
	set     func(string) error
	choices []string // for shell completion
}

func (v *value) String() string        { return "" }
func (v *value) Type() string          { return "value" }
func (v *value) Set(text string) error { return v.set(text) }

// word is a flag that takes one of a few words, in any case.
func word(into *string, words ...string) *value {
	return &value{choices: words, set: func(text string) error {
		if *into = strings.ToLower(text); !slices.Contains(words, *into) {
			return errors.New("give " + wording.List(words, "or"))
		}
		return nil
	}}
}

// whole is a flag that takes a whole number of at least low.
func whole(into *int, low int) *value {
	return &value{set: func(text string) error {
		n, err := strconv.Atoi(text)
		if err != nil || n < low {
			return fmt.Errorf("give a whole number that is %d or more", low)
		}
		*into = n
		return nil
	}}
}

// atMostOne refuses a command line that has two of the named flags.
func atMostOne(cmd *cobra.Command, names ...string) error {
	var given []string
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag != nil && flag.Changed && flag.Value.String() != "false" {
			given = append(given, name)
		}
	}
	if len(given) > 1 {
		return usage(request.Contradiction(given[0], given[1]))
	}
	return nil
}
