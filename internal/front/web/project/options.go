package project

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/request"
)

// IsForReading reports whether an option says how to read the files, and not what is asked of them.
func IsForReading(key string) bool {
	o := request.Lookup(request.Target, key)
	return o != nil && (o.Reads() || strings.HasPrefix(o.Section, "Reading"))
}

// Put sets an option, and clears those that it contradicts. Nothing, false or an empty list clears it.
func (q *Question) Put(key string, value any) {
	delete(q.Options, key)
	q.Guessed = slices.DeleteFunc(q.Guessed, func(guessed string) bool { return guessed == key })
	if isEmpty(value) {
		return
	}
	if set := request.Lookup(request.Target, key); set != nil && set.OneOf != "" {
		for _, o := range request.OptionsOf(request.Target) {
			if o.OneOf == set.OneOf {
				delete(q.Options, o.Key)
			}
		}
	}
	q.Options[key] = value
}

func isEmpty(value any) bool {
	return slices.Contains([]string{Key(nil), Key(""), Key(false), Key([]any{}), Key(map[string]any{})}, Key(value))
}

// Text returns an option whose value is a word or a path, or "".
func (q *Question) Text(key string) string {
	text, _ := q.Options[key].(string)
	return text
}

// IsLimit reports whether an option says how large a plan may be.
func IsLimit(key string) bool {
	o := request.Lookup(request.Target, key)
	return o != nil && o.OneOf == "limit"
}

// Asked reports whether there is anything to plan or to judge.
func (q *Question) Asked() bool {
	for key := range q.Options {
		if IsLimit(key) {
			return true
		}
	}
	return q.Targets != nil
}
