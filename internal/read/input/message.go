package input

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/mattn/go-runewidth"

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

// Log gives the errors of one file their position, and collects its notes. It also keeps the
// first failure, after which the file yields no more lines, bytes or rows. A reader can so carry on
// to its end with empty values, and only whoever started it needs to look at [Log.Failure].
type Log struct {
	Name    string
	notes   []*message.Message
	failure error
}

// Refuse returns a *Refusal.
func (l *Log) Refuse(line int, cause *message.Message) error {
	return &Refusal{File: l.Name, Line: line, Cause: cause}
}

// Stop records an error as the file's failure, unless it is nil or there is one already.
func (l *Log) Stop(err error) { l.failure = cmp.Or(l.failure, err) }

// Fail stops with a refusal.
func (l *Log) Fail(line int, cause *message.Message) { l.Stop(l.Refuse(line, cause)) }

// Failure returns the first failure, or nil.
func (l *Log) Failure() error { return l.failure }

// Failed reports whether there is one.
func (l *Log) Failed() bool { return l.failure != nil }

// Malformed fails on text that breaks its format's syntax.
func (l *Log) Malformed(line int, format string, args ...any) {
	l.Fail(line, message.New("syntax", format, args...).Try(FormatHint))
}

// Truncated fails on a file that ends too soon.
func (l *Log) Truncated(line int, format string, args ...any) {
	l.Fail(line, message.New("truncated", format, args...).Try(TruncatedHint))
}

// Expected fails on finding some text, or "" for the end of the file, in place of want.
func (l *Log) Expected(line int, want, found string) {
	if found == "" {
		l.Truncated(line, "expected %s, found the end of the file", want)
	} else {
		l.Malformed(line, "expected %s, found %s", want, Quote(found))
	}
}

// Answer returns an answer whose options are given as name, value, name, value….
func Answer(meaning *message.Message, options ...string) message.Answer {
	answer := message.Answer{Meaning: meaning}
	for pair := range slices.Chunk(options, 2) {
		answer.Options = append(answer.Options, message.Mention{Option: pair[0], Value: pair[1]})
	}
	return answer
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
	const widest = 61
	return strconv.Quote(runewidth.Truncate(text[:min(len(text), 16*widest)], widest, "…"))
}

// Empty returns the error for a file that lacks what it should hold.
func (l *Log) Empty(lack string) error {
	return l.Refuse(0, message.New("empty-file", "is empty: it %s", lack).Try("check that this is the right file, and that it was saved in full"))
}
