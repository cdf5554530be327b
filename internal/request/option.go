package request

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
)

// Option is one entry of the table, from which come a flag and its help, a key of the
// request and of a sweep's spec, a keyword in Python and a field on the web page.
type Option struct {
	Name string `json:"name"` // as messages and flags write it: opponent-top
	Key  string `json:"key"`  // as JSON, specs and keywords write it: opponent_top
	Value
	Arg     string `json:"arg,omitempty"`     // what the help calls the value
	Default string `json:"default,omitempty"` // in words
	Help    string `json:"help"`              // may name options, as a message does
	Section string `json:"section"`
	// Basic options are shown at first sight. The others may be folded away.
	Basic    bool      `json:"basic"`
	Commands []Command `json:"commands"`
	// OneOf names a group of options, of which a request may set only one.
	OneOf string `json:"one_of,omitempty"`
	// Spec is the table of a sweep's spec that has this key, if any.
	Spec SpecTable `json:"-"`

	// Brief is the help at first sight, where Help has what only specialists need. Paper keeps the
	// option out of that help altogether.
	Brief string `json:"-"`
	Paper bool   `json:"-"`

	helpIn map[Command]string // where it differs
	stage  stage
}

// SpecTable is a place in a sweep's spec.
type SpecTable int

// The places.
const (
	asSection   SpecTable = iota
	NotInSpec             // or it has a form of its own there
	SpecTop               // above the first heading
	SpecNetwork           // in a [[network]]
	SpecModel             // in a [[model]], where a list of single values is varied
)

// stage is the part of loading that an option bears on. A session loads again only if
// such an option changes.
type stage int

const (
	inheritStage stage = iota
	afterLoading
	readsTies   // the network's file alone
	readsPeople // the node table, and perhaps the network's file too
	fillsPeople // what the tables leave open, and who is kept
)

// section is a heading of the help, and what its options have unless they say otherwise.
type section struct {
	title    string
	commands []Command
	spec     SpecTable
	stage    stage
	options  []*Option
}

var allOptions = sync.OnceValue(func() (all []*Option) {
	for _, s := range table() {
		for _, o := range s.options {
			o.Key, o.Section = strings.ReplaceAll(o.Name, "-", "_"), s.title
			o.Spec, o.stage = cmp.Or(o.Spec, s.spec, NotInSpec), cmp.Or(o.stage, s.stage, afterLoading)
			if o.Commands == nil {
				o.Commands = s.commands
			}
			all = append(all, o)
		}
	}
	return all
})

var optionsByCommand = sync.OnceValue(func() map[Command][]*Option {
	byCommand := map[Command][]*Option{}
	for _, o := range allOptions() {
		for _, command := range o.Commands {
			own := *o
			own.Help = cmp.Or(o.helpIn[command], o.Help)
			byCommand[command] = append(byCommand[command], &own)
		}
	}
	return byCommand
})

// Options returns the whole table, in the order of the help. Two entries share a name only
// if no command takes both. The caller must change nothing.
func Options() []*Option { return allOptions() }

// OptionsOf returns the options that a command takes, each with the help that suits it.
func OptionsOf(command Command) []*Option { return optionsByCommand()[command] }

// Lookup returns the command's option with a key, or nil.
func Lookup(command Command, key string) *Option { return withKey(OptionsOf(command), key) }

// OfAnyCommand returns the first option in the table with a key, or nil.
func OfAnyCommand(key string) *Option { return withKey(Options(), key) }

func withKey(options []*Option, key string) *Option {
	if i := slices.IndexFunc(options, func(o *Option) bool { return o.Key == key }); i >= 0 {
		return options[i]
	}
	return nil
}

// Schema returns each command's options as plain data, with their help in a style.
func Schema(style message.Style) map[Command][]Option {
	schema := map[Command][]Option{}
	for _, command := range Commands() {
		for _, o := range OptionsOf(command) {
			worded := *o
			worded.Help = o.HelpIn(style)
			schema[command] = append(schema[command], worded)
		}
	}
	return schema
}

// HelpIn words the help in a style.
func (o *Option) HelpIn(style message.Style) string {
	return message.Text(message.New("help", strings.ReplaceAll(o.Help, "%", "%%")), style)
}

// Reads reports whether the option says how to read the network or its node table.
func (o *Option) Reads() bool { return o.stage == readsTies || o.stage == readsPeople }

// ReadsTies reports whether it means nothing without a network's file.
func (o *Option) ReadsTies() bool { return o.stage == readsTies }

// Standard checks a value, and returns it in its standard form.
func (o *Option) Standard(value any) (any, error) {
	standard, err := o.read(new(question), value)
	if err != nil {
		return nil, o.refuse(value, err)
	}
	return standard, nil
}

// Texts writes a standard value as the command line takes it: once for each use of the flag.
func (o *Option) Texts(value any) []string {
	if o.texts != nil {
		return o.texts(value)
	}
	text, _ := Scalar(value)
	return []string{text}
}

// refuse says that a value will not do. The remedy is what the option's kind said of it.
func (o *Option) refuse(value any, remedy error) error {
	text, ok := Scalar(value)
	if !ok {
		text = fmt.Sprint(value)
	}
	return UsageError{message.New("bad-value", "%s cannot be %q", message.Option(o.Name), text).Try("%w", remedy)}
}

// Flag is the [message.Style] of the command line, as in "--method greedy".
func Flag(option, value string) string {
	flag := "--" + option
	if option == "k" || option == "links" {
		flag = "-k"
	}
	if value == "" {
		return flag
	}
	if strings.ContainsAny(value, "$`\\!") || strings.Contains(strings.Trim(value, `"`), `"`) { // a shell acts on these even between double quotes
		return flag + " " + wording.Quoted(value)
	}
	if strings.ContainsAny(value, " \t()&;|<>*?'") && !strings.Contains(value, `"`) {
		value = `"` + value + `"`
	}
	return flag + " " + value
}
