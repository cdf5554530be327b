package web

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

// note is a warning or an error, with what can be done about it.
type note struct {
	Code      string     `json:"code"`
	Text      string     `json:"text"`
	Remedy    string     `json:"remedy"`
	Fixes     []fix      `json:"fixes"`
	Questions []question `json:"questions"` // of an error that asks
}

// fix is a button that stands in a note, in place of the words that name an option.
type fix struct {
	Words string `json:"words"`
	Label string `json:"label"`
	Key   string `json:"key"`
	Edit  *edit  `json:"edit"` // nil if the button only leads to the option's field
}

// question is something that only the user can settle, with a button for each answer.
type question struct {
	Text    string  `json:"text"`
	Replies []reply `json:"replies"`
}

type reply struct {
	Text    string `json:"text"`
	Outcome string `json:"outcome"` // the people and ties that it leads to
	Key     string `json:"key"`
	Edit    *edit  `json:"edit"` // nil if the user must type a value in the option's field
}

// pageWords turns the words of a terminal into those of a page.
var pageWords = strings.NewReplacer(
	"pass “", "choose “", "pass only", "choose only", "; pass", "; choose", "node table", "table of people",
	" nodes", " people", "unknown node", "unknown person", " an edge", " a tie", " edges", " ties")

// usersOwn finds what a message quotes, and the names of files.
var usersOwn = regexp.MustCompile(`"[^"]*"| \w+\.\w+`)

// forPage applies [pageWords] to all but the user's own words.
func forPage(text string) string {
	var worded strings.Builder
	from := 0
	for _, own := range usersOwn.FindAllStringIndex(text, -1) {
		worded.WriteString(pageWords.Replace(text[from:own[0]]) + text[own[0]:own[1]])
		from = own[1]
	}
	return worded.String() + pageWords.Replace(text[from:])
}

// noteOf words a note or an error, with fixes that suit the options that are set.
func noteOf(err error, options map[string]any) note {
	worded := message.Word(err, style)
	n := note{Code: worded.Code, Text: sentence(worded.Text), Remedy: forPage(worded.Remedy), Fixes: []fix{}, Questions: []question{}}
	if worded.Questions != nil {
		n.Remedy = ""
		for _, asked := range worded.Questions {
			n.Questions = append(n.Questions, questionOf(asked))
		}
		return n
	}
	for _, mention := range worded.Options {
		if n.Code == "bad-value" && placeholder.MatchString(n.Remedy) && optionWords[mention.Key].hint != "" {
			n.Text, n.Remedy = n.Text+". "+optionWords[mention.Key].hint, ""
		}
		if o := request.Lookup(request.Target, mention.Key); o != nil {
			n.add(fixOf(o, mention.Value, n.Remedy, options[o.Key] != nil))
		}
	}
	return n
}

func sentence(text string) string { return verdict.Capitalised(forPage(text)) }

func questionOf(asked message.Worded) question {
	q := question{Text: sentence(asked.Text)}
	for _, answer := range asked.Answers {
		r := reply{Text: sentence(answer.Text), Edit: &edit{Do: "accept", Settings: answer.Options}}
		if answer.People > 0 {
			r.Outcome = fmt.Sprintf("%s and %s", wording.Count(answer.People, "person", "people"), wording.Count(answer.Ties, "tie", "ties"))
		}
		for _, setting := range answer.Options {
			if r.Key = cmp.Or(r.Key, setting.Key); isPlaceholder(setting.Value) {
				r.Key, r.Edit = setting.Key, nil
			}
		}
		q.Replies = append(q.Replies, r)
	}
	return q
}

// add makes one button of settings that the remedy proposes in the same breath.
func (n *note) add(f fix) {
	if len(n.Fixes) > 0 {
		last := &n.Fixes[len(n.Fixes)-1]
		_, rest, _ := strings.Cut(n.Remedy, last.Words)
		joint, _, follows := strings.Cut(rest, f.Words)
		if follows && f.sets() && last.sets() && last.Key != f.Key && !alternative.MatchString(joint) {
			last.Words, last.Label = last.Words+joint+f.Words, last.Label+" · "+f.Label
			last.Edit.Settings = append(last.Edit.Settings, f.Edit.Settings...)
			return
		}
	}
	n.Fixes = append(n.Fixes, f)
}

func (f *fix) sets() bool { return f.Edit != nil && f.Edit.Settings != nil }

var alternative = regexp.MustCompile(`[;“]|\b(or|if|for|else)\b`)

func notesOf(messages []*message.Message, options map[string]any) []note {
	return list.Map(messages, func(m *message.Message) note { return noteOf(m, options) })
}

// fixOf sets the value that a message proposes, if the option takes it.
func fixOf(o *request.Option, proposed, remedy string, isSet bool) fix {
	f := fix{Words: style(o.Name, proposed), Label: setting(o.Key, proposed), Key: o.Key}
	accept := &edit{Do: "accept", Settings: []message.Setting{{Key: o.Key, Value: proposed}}}
	switch {
	case isAnswer(o.Key):
		f.Key = "answers"
	case isSet && strings.Contains(remedy, "leave out "+f.Words):
		f.Words, f.Label, f.Edit = "leave out "+f.Words, "leave out "+f.Words, &edit{Do: "set", Sets: map[string]any{o.Key: nil}}
	case !isSet && o.Kind == request.Switch && strings.Contains(remedy, f.Words):
		f.Edit = accept
	case strings.Contains(remedy, "as in "+f.Words) || strings.Contains(remedy, "such as "+f.Words): // only an example
	case proposed != "" && !isPlaceholder(proposed) && new(request.Request).Add(o, proposed) == nil:
		f.Edit = accept
	}
	return f
}
