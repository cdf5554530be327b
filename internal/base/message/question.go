package message

import (
	"errors"
	"strings"
)

// Answer is one way to settle a question about the input.
type Answer struct {
	Meaning      *Message  // such as "ties are mutual"
	Options      []Mention // all that must be set to give this answer; a switch has no value
	People, Ties int       // that it leads to, or 0 where it changes neither
}

// Ask returns the message as a question with these answers, the likeliest first.
func (m *Message) Ask(answers ...Answer) *Message {
	with := *m
	with.Answers = answers
	return &with
}

// Questions is the error for input that has several plausible readings. Each has its answers.
type Questions []*Message

// Error returns the text of the first question.
func (q Questions) Error() string {
	if len(q) == 0 {
		return "no questions"
	}
	return q[0].Error()
}

// Message returns the first question.
func (q Questions) Message() *Message { return q[0] }

// Asked returns the questions in err's chain, or nil if it is a plain error.
func Asked(err error) Questions {
	questions, _ := errors.AsType[Questions](err)
	return questions
}

// Hint returns the answers to the first question.
func (q Questions) Hint() string { return q[0].choices(Plain) }

// choices is the remedy of a question that has no other.
func (m *Message) choices(style Style) string {
	var choices []string
	for _, answer := range m.Answers {
		worded := answerOf(answer, style)
		choices = append(choices, worded.Paste+" ("+worded.Text+")")
	}
	return "answer with " + strings.Join(choices, ", or ")
}
