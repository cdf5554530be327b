package web

import (
	"maps"
	"regexp"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/verdict"
)

// note is a warning or an error, with what can be done about it.
type note struct {
	Code   string `json:"code"`
	Text   string `json:"text"`
	Remedy string `json:"remedy"`
	Grave  bool   `json:"grave"` // it undermines the plan
	Fixes  []fix  `json:"fixes"`
}

// fix is a button that stands in a note, in place of the words that name an option.
type fix struct {
	Words string `json:"words"`
	Label string `json:"label"`
	Key   string `json:"key"`
	// Sets has the options' new values, where nil clears one. If it is empty, the button only
	// leads to the option's field.
	Sets map[string]any `json:"sets"`
}

// On a page an option is chosen, not passed.
var pageVerbs = strings.NewReplacer("pass “", "choose “", "pass only", "choose only", "; pass", "; choose")

func noteOf(err error, p *Project) note {
	worded := message.Word(err, style)
	n := note{Code: worded.Code, Text: verdict.Capitalised(pageVerbs.Replace(worded.Text)), Remedy: pageVerbs.Replace(worded.Remedy), Fixes: []fix{}}
	if m := message.Of(err); m != nil {
		n.Grave = verdict.Undermines(m)
	}
	for _, mention := range worded.Options {
		if o := request.Lookup(request.Target, mention.Key); o != nil {
			n.add(fixOf(o, mention.Value, n.Remedy, p))
		}
	}
	if n.Code == "nonrespondents" && len(n.Fixes) == 1 { // the commonest note, where the button would echo the remedy
		n.Remedy, n.Fixes[0].Label = "they seem to listen to nobody, which makes them look easy to win. We suggest: "+n.Fixes[0].Words, "Let them listen to those who named them"
	}
	return n
}

// add makes one button of settings that the remedy proposes in the same breath.
func (n *note) add(f fix) {
	if len(n.Fixes) > 0 {
		last := &n.Fixes[len(n.Fixes)-1]
		_, rest, _ := strings.Cut(n.Remedy, last.Words)
		joint, _, follows := strings.Cut(rest, f.Words)
		if follows && len(f.Sets) > 0 && len(last.Sets) > 0 && last.Key != f.Key && !alternative.MatchString(joint) {
			last.Words, last.Label = last.Words+joint+f.Words, last.Label+" · "+f.Label
			maps.Copy(last.Sets, f.Sets)
			return
		}
	}
	n.Fixes = append(n.Fixes, f)
}

var alternative = regexp.MustCompile(`[;“]|\b(or|if|for|else)\b`)

func notesOf(messages []*message.Message, p *Project) []note {
	notes := make([]note, len(messages))
	for i, m := range messages {
		notes[i] = noteOf(m, p)
	}
	return notes
}

// cautionsOf gives the digest's cautions their fixes, where they have any.
func cautionsOf(a digest.Answer, p *Project) []note {
	cautions := notesOf(a.Cautions(), p)
	for i := range cautions {
		cautions[i].Grave = true
	}
	return cautions
}

// fixOf sets the value that a message proposes, if the option takes it.
func fixOf(o *request.Option, proposed, remedy string, p *Project) fix {
	f, isSet := fix{Words: style(o.Name, proposed), Label: setting(o.Key, proposed), Key: o.Key, Sets: map[string]any{}}, p.Options[o.Key] != nil
	var r request.Request
	switch {
	case isSet && strings.Contains(remedy, "leave out "+f.Words):
		f.Words, f.Label, f.Sets[o.Key] = "leave out "+f.Words, "leave out "+f.Words, nil
	case !isSet && o.Kind == request.Switch && strings.Contains(remedy, f.Words):
		f.Sets[o.Key] = true
	case proposed != "" && !isPlaceholder(proposed) && r.Add(o, proposed) == nil:
		f.Sets[o.Key] = r.Options[o.Key]
	}
	return f
}
