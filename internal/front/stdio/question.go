package stdio

import (
	"fmt"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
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
		q := question{Code: m.Code, Text: message.Text(m, t.language.style)}
		for _, answer := range m.Answers {
			c := choice{message.Text(answer.Meaning, t.language.style), answer.People, answer.Ties, t.keywords(answer.Options)}
			var spelt []string
			for _, o := range answer.Options {
				spelt = append(spelt, strings.Trim(t.language.style(o.Option, o.Value), "`"))
			}
			q.Text += fmt.Sprintf("\n  `%s`: %s", strings.Join(spelt, ", "), c.Text)
			if c.People > 0 {
				q.Text += fmt.Sprintf(" (%s, %s)", wording.Count(c.People, "person", "people"), wording.Count(c.Ties, "tie", "ties"))
			}
			q.Choices = append(q.Choices, c)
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
