package stdio

import (
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// question is something unclear in the input.
type question struct {
	Code    string   `json:"code"`
	Text    string   `json:"text"` // with a line for each choice
	Choices []choice `json:"choices"`
}

// choice is one answer. Its keywords take the place of any of the same name in the call, so a list or
// a mapping among them also holds what the call gave.
type choice struct {
	Text     string `json:"text"`
	People   int    `json:"people"`
	Ties     int    `json:"ties"`
	Keywords object `json:"keywords"`
}

func (t *task) questions(asked message.Questions) []question {
	questions := []question{}
	for _, m := range asked {
		worded := t.word(message.Questions{m}).Questions[0]
		q := question{Code: worded.Code, Text: worded.Text}
		for i, answer := range worded.Answers {
			q.Text += "\n  " + strings.ReplaceAll(answer.Paste, "` `", ", ") + ": " + answer.Described()
			q.Choices = append(q.Choices, choice{answer.Text, answer.People, answer.Ties, t.keywords(m.Answers[i].Options)})
		}
		questions = append(questions, q)
	}
	return questions
}

func (t *task) keywords(options []message.Mention) object {
	all, keywords := request.Request{Command: t.Command, Options: t.Options}.With(options).Options, object{}
	for _, mention := range options {
		key := strings.ReplaceAll(mention.Option, "-", "_")
		keywords[key] = all[key]
	}
	return keywords
}

// refusal words an error. One that asks says every question, with its choices.
func (t *task) refusal(err error) object {
	worded, questions := t.word(err), t.questions(message.Asked(err))
	if len(questions) == 0 {
		return object{"code": worded.Code, "text": worded.Text, "remedy": worded.Remedy}
	}
	texts := list.Map(questions, func(q question) string { return q.Text })
	return object{"code": worded.Code, "text": strings.Join(texts, "\n"), "questions": questions}
}
