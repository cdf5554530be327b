// Package message holds errors, notes and progress stages as a code with arguments, so
// that each front end can word them in its own terms.
//
// A format may name an option as {stubbornness}, or with a value as {method=greedy} or
// {column=%s}. A [Style] spells that as a flag, a keyword or the label of a field.
// Arguments are never searched for such marks, so users' text stays text.
package message

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
)

// Message is something to tell the user. It serves as an error too.
type Message struct {
	// Code names the kind of message, as in "no-opponent". It outlives any rewording.
	Code string
	// Args are the numbers and names that the text quotes, in order.
	Args []any
	// Answers are set only for one of some [Questions].
	Answers []Answer

	format     string
	remedy     string
	remedyArgs []any
}

// New returns a message whose text is formatted as by fmt.Errorf.
func New(code, format string, args ...any) *Message {
	return &Message{Code: code, Args: args, format: format}
}

// Try returns the message with a remedy.
func (m *Message) Try(format string, args ...any) *Message {
	with := *m
	with.remedy, with.remedyArgs = format, args
	return &with
}

// Error returns the text, with options spelt for no particular front end.
func (m *Message) Error() string { return Text(m, Plain) }

// Hint returns the remedy, or "".
func (m *Message) Hint() string { return Remedy(m, Plain) }

// Unwrap returns the arguments that are errors.
func (m *Message) Unwrap() []error {
	var causes []error
	for _, arg := range m.Args {
		if cause, ok := arg.(error); ok {
			causes = append(causes, cause)
		}
	}
	return causes
}

// Option is an argument that names an option, for when the format cannot.
type Option string

// Style spells an option. The value is "" if the message gives none.
type Style func(option, value string) string

// Plain is the style of the Go API, as in `method=greedy`.
func Plain(option, value string) string {
	if value == "" {
		return "`" + option + "`"
	}
	return "`" + option + "=" + value + "`"
}

// Source is an error type of its own that can say what it means as a message.
type Source interface {
	error
	Message() *Message
}

// Message returns the message, which is thus a [Source] too.
func (m *Message) Message() *Message { return m }

// Of returns the first message in err's chain, or nil.
func Of(err error) *Message {
	if source, ok := errors.AsType[Source](err); ok {
		return source.Message()
	}
	return nil
}

// Text words an error or a note in a style. What fmt.Errorf wrapped round it is kept.
func Text(err error, style Style) string {
	inner, ok := errors.AsType[Source](err)
	if !ok {
		return err.Error()
	}
	m := inner.Message()
	text := spell(m.format, m.Args, style)
	if _, asks := err.(Questions); asks || inner == err { //nolint:errorlint // whether anything is wrapped round it; a slice cannot be compared
		return text
	}
	return strings.Replace(err.Error(), inner.Error(), text, 1)
}

// Remedy words the first remedy in err's chain, or returns "".
func Remedy(err error, style Style) string {
	if m := Of(err); m != nil {
		if m.remedy != "" {
			return spell(m.remedy, m.remedyArgs, style)
		}
		if m.Answers != nil {
			return m.choices(style)
		}
		return Remedy(errors.Join(m.Unwrap()...), style)
	}
	var hinted interface{ Hint() string }
	if errors.As(err, &hinted) {
		return hinted.Hint()
	}
	return ""
}

// Sentence words a note on one line: its text, and then any remedy.
func Sentence(note *Message, style Style) string {
	if remedy := Remedy(note, style); remedy != "" {
		return Text(note, style) + "; " + remedy
	}
	return Text(note, style)
}

// Sentences words each of the notes by [Sentence].
func Sentences(notes []*Message, style Style) []string {
	return list.Map(notes, func(note *Message) string { return Sentence(note, style) })
}

// Mention is an option that a message names, with any value that it proposes.
type Mention struct{ Option, Value string }

// Mentions lists the options that an error or a note names, so that a form can point at them.
func Mentions(err error) []Mention {
	var mentions []Mention
	collect := func(option, value string) string {
		mentions = append(mentions, Mention{option, value})
		return ""
	}
	Text(err, collect)
	Remedy(err, collect)
	return list.Once(mentions)
}

// While the arguments are filled in, marks hide in two of Unicode's noncharacters.
var (
	mark       = regexp.MustCompile(`\{([a-z][a-z-]*(?:=[^{}]*)?)\}`)
	hiddenMark = regexp.MustCompile("\uFDD0([^\uFDD0\uFDD1]*)\uFDD1")
)

func spell(format string, args []any, style Style) string {
	args = slices.Clone(args)
	for i, arg := range args {
		switch arg := arg.(type) {
		case Option:
			args[i] = style(string(arg), "")
		case error:
			args[i] = Text(arg, style)
		}
	}
	format = mark.ReplaceAllString(strings.ReplaceAll(format, "%w", "%v"), "\uFDD0${1}\uFDD1")
	return hiddenMark.ReplaceAllStringFunc(fmt.Sprintf(format, args...), func(found string) string {
		option, value, _ := strings.Cut(strings.Trim(found, "\uFDD0\uFDD1"), "=")
		return style(option, value)
	})
}

// Has reports whether one of some notes says the same as another.
func Has(notes []*Message, note *Message) bool {
	return slices.ContainsFunc(notes, func(other *Message) bool { return other.Error() == note.Error() })
}

// Once keeps the first of the notes that say the same, in place.
func Once(notes []*Message) []*Message { return list.OnceBy(notes, (*Message).Error) }
