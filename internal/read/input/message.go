package input

import (
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/netsway/netsway/internal/base/message"
)

// Remedies that many refusals share.
const (
	TruncatedHint = "the file may have been cut short: download, copy or save it again"
	FormatHint    = "correct the file or, if it is in another format, name that with {format}"
)

// Refusal says where and why a file could not be read.
type Refusal struct {
	File  string
	Line  int // counted from 1; 0 if the fault is not on one line
	Cause *message.Message
}

// Message returns the cause with its position in front, under the cause's code.
func (e *Refusal) Message() *message.Message {
	if e.Line == 0 {
		return message.New(e.Cause.Code, "%s: %w", e.File, e.Cause)
	}
	return message.New(e.Cause.Code, "%s:%d: %w", e.File, e.Line, e.Cause)
}

func (e *Refusal) Error() string { return e.Message().Error() }

// Hint returns what the user can do about the error.
func (e *Refusal) Hint() string { return e.Cause.Hint() }

// Log gives the errors of one file their position, and collects its notes.
type Log struct {
	Name  string
	notes []*message.Message
	outer string // the members that were entered, each with a colon after it
}

// Refuse returns a *Refusal.
func (l *Log) Refuse(line int, cause *message.Message) error {
	return &Refusal{File: l.Name, Line: line, Cause: cause}
}

// Ask returns a question about the file as an error.
func (l *Log) Ask(question *message.Message, answers ...message.Answer) error {
	return message.Questions{(&Refusal{File: l.Name, Cause: question}).Message().Ask(answers...)}
}

// Note records an assumption. Only the first note with each code is kept, so that a thing
// is said once however many rows repeat it.
func (l *Log) Note(note *message.Message) {
	if !slices.ContainsFunc(l.notes, func(old *message.Message) bool { return old.Code == note.Code }) {
		l.notes = append(l.notes, note)
	}
}

// Notes returns the assumptions made so far.
func (l *Log) Notes() []*message.Message { return slices.Clone(l.notes) }

// Quote makes text from a file short and safe to show in a terminal.
func Quote(text string) string {
	const longest = 60
	if len(text) <= longest {
		return strconv.Quote(text)
	}
	cut := longest
	for cut > 0 && !utf8.RuneStart(text[cut]) {
		cut--
	}
	return strconv.Quote(text[:cut] + "…")
}
