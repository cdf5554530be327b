package web

import (
	"slices"

	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/request"
)

// field is an option as the page offers it.
type field struct {
	Key     string       `json:"key"`
	Kind    request.Kind `json:"kind"`
	Label   string       `json:"label"`
	Hint    string       `json:"hint"`
	Section string       `json:"section"`
	Default string       `json:"default"`
	Choices []choice     `json:"choices"`
	Reading bool         `json:"reading"` // it says how to read the files
}

// fields leaves out the options that the record sets.
func fields() (all []field) {
	for _, o := range request.Schema(style)[request.Target] {
		words, known := optionWords[o.Key]
		if !known && !placeholder.MatchString(o.Help) {
			words.hint = o.Help
		}
		f := field{o.Key, o.Kind, labelOf(o.Key), words.hint, o.Section, o.Default, []choice{}, project.IsForReading(o.Key)}
		for _, value := range o.Choices {
			f.Choices = append(f.Choices, choice{value, choiceInWords(o.Key, value)})
		}
		if !isAnswer(o.Key) {
			all = append(all, f)
		}
	}
	return all
}

// isLeversOwn reports whether only some levers take an option.
func isLeversOwn(o *request.Option) bool {
	return slices.ContainsFunc(lever.Kinds, func(kind *lever.Kind) bool { return !kind.Takes(o.Name) })
}

// idleOptions lists the options that a question's lever and objective do not take.
func idleOptions(q *project.Question) []string {
	idle := []string{}
	for _, o := range request.OptionsOf(request.Target) {
		if !leverOf(q).Takes(o.Name) {
			idle = append(idle, o.Key)
		}
	}
	if kind := objective.Named(q.Text("objective")); kind != nil && !kind.Threshold {
		idle = append(idle, "threshold")
	}
	return idle
}
