package message

import (
	"math"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
)

// Worded is a note, an error or a stage of progress, as plain data.
type Worded struct {
	Code    string    `json:"code"` // outlives any rewording
	Text    string    `json:"text"`
	Remedy  string    `json:"remedy,omitempty"`
	Args    []any     `json:"args,omitempty"`    // the numbers and names that the text quotes
	Options []Setting `json:"options,omitempty"` // that the text or the remedy names

	// An error that asks lists all its Questions, and each of those its Answers.
	Questions []Worded       `json:"questions,omitempty"`
	Answers   []WordedAnswer `json:"answers,omitempty"`
}

// WordedAnswer is an [Answer] as plain data.
type WordedAnswer struct {
	Text    string    `json:"text"`
	Paste   string    `json:"paste"`   // the options, as the front end spells them
	Options []Setting `json:"options"` // to add to the request
	People  int       `json:"people,omitempty"`
	Ties    int       `json:"ties,omitempty"`
}

// Described returns the answer's text, with the people and ties that it leads to.
func (a WordedAnswer) Described() string {
	if a.People == 0 {
		return a.Text
	}
	return a.Text + " (" + wording.Count(a.People, "person", "people") + ", " + wording.Count(a.Ties, "tie", "ties") + ")"
}

// Setting is the key of an option that a note names, with any value that it proposes.
type Setting struct {
	Key   string `json:"key"`
	Value string `json:"value,omitempty"`
}

// Word words a note or any error in a style. An error that has no code gets "error".
func Word(err error, style Style) Worded {
	note := Worded{Code: "error", Text: Text(err, style), Remedy: Remedy(err, style)}
	m := Of(err)
	if m == nil {
		return note
	}
	note.Code = m.Code
	for _, arg := range m.Args {
		switch x := arg.(type) {
		case error:
			arg = Text(x, style)
		case float64:
			if math.IsNaN(x) || math.IsInf(x, 0) {
				arg = strconv.FormatFloat(x, 'g', -1, 64)
			}
		}
		note.Args = append(note.Args, arg)
	}
	for _, mention := range Mentions(err) {
		note.Options = append(note.Options, keyed(mention))
	}
	for _, question := range Asked(err) {
		asked := Word(question.Ask(), style) // without its answers, which its remedy would repeat
		for _, answer := range question.Answers {
			asked.Answers = append(asked.Answers, answerOf(answer, style))
		}
		note.Questions = append(note.Questions, asked)
	}
	return note
}

// WordAll is [Word] for each of some notes. It is never nil.
func WordAll(notes []*Message, style Style) []Worded {
	return list.Map(notes, func(note *Message) Worded { return Word(note, style) })
}

func answerOf(answer Answer, style Style) WordedAnswer {
	plain := WordedAnswer{Text: Text(answer.Meaning, style), People: answer.People, Ties: answer.Ties}
	var spelt []string
	for _, option := range answer.Options {
		plain.Options, spelt = append(plain.Options, keyed(option)), append(spelt, style(option.Option, option.Value))
	}
	plain.Paste = strings.Join(spelt, " ")
	return plain
}

func keyed(mention Mention) Setting {
	return Setting{strings.ReplaceAll(mention.Option, "-", "_"), mention.Value}
}
