package web

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/problem/lever"
	"github.com/netsway/netsway/internal/problem/objective"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/verdict"
)

func unhyphenated(name string) string { return strings.NewReplacer("_", " ", "-", " ").Replace(name) }

func labelOf(key string) string {
	return cmp.Or(optionWords[key].label, verdict.Capitalised(unhyphenated(key)))
}

// choiceInWords returns any value that is not one of the option's choices as it is.
func choiceInWords(key, value string) string {
	if kind := lever.Named(value); key == "lever" && kind != nil {
		return kind.Choice
	}
	if kind := objective.Named(value); key == "objective" && kind != nil {
		return kind.Choice
	}
	if heading, ranks := strings.CutPrefix(value, "rank:"); key == "method" && ranks {
		return "Rank by “" + heading + "”"
	}
	if o := request.Lookup(request.Target, key); key == "method" && o != nil && slices.Contains(o.Choices, value) {
		return cmp.Or(choiceWords[key][value], verdict.Capitalised(unhyphenated(value)))
	}
	return cmp.Or(choiceWords[key][value], value)
}

// itemInWords words one use of an option, as the command line has it.
func itemInWords(key, text string) string {
	left, right, isPair := strings.Cut(text, "=")
	switch colon := strings.LastIndexByte(right, ':'); {
	case key == "vary" && text != "none":
		return variationInWords(text)
	case !isPair:
		words := choiceInWords(key, text)
		if words != text {
			words, _, _ = strings.Cut(words, ":")
		}
		return words
	case key == "column" && isPlaceholder(right):
		return choiceInWords(key, left)
	case key == "column":
		return choiceInWords(key, left) + " from " + cmp.Or(right, "no column")
	case (key == "at_least" || key == "at_most") && colon >= 0:
		return right[colon+1:] + " whose " + left + " is " + right[:colon]
	case key == "missing":
		return right + " in " + left
	case key == "where":
		return left + " is " + right
	}
	return text
}

// valueInWords words an option's whole value, or for nil its default.
func valueInWords(key string, value any) string {
	if o := request.Lookup(request.Target, key); value == nil && o != nil && o.Kind != request.Switch {
		return itemInWords(key, cmp.Or(o.Default, "none"))
	}
	var words []string
	items, _ := request.ListOf[any](value)
	for _, item := range items {
		switch item := item.(type) {
		case map[string]any:
			for _, name := range slices.Sorted(maps.Keys(item)) {
				words = append(words, itemInWords(key, fmt.Sprint(name, "=", item[name])))
			}
		case bool:
			words = append(words, map[bool]string{true: "yes", false: "no"}[item])
		default:
			words = append(words, itemInWords(key, fmt.Sprint(item)))
		}
	}
	return cmp.Or(some(words), "no")
}

// setting words an option with a value, which may be "".
func setting(key, value string) string {
	switch {
	case key == "column" && strings.Contains(value, "=") && !isPlaceholder(value[:strings.Index(value, "=")]):
		return itemInWords(key, value)
	case value == "" || isPlaceholder(value):
		return labelOf(key)
	}
	return labelOf(key) + ": " + itemInWords(key, value)
}

// placeholder finds what stands, in the words of a command line, for the user's own value.
var placeholder = regexp.MustCompile(`\b(HEADING|COLUMNS?|NAME|FILE|FIRST|LAST|LOW|HIGH|CODES|IDS|TABLE|ROLE|VALUE|WORD|KEY|SHEET|SIZE|[CNKWXTSP])\b`)

// isPlaceholder reports whether a value ends in one.
func isPlaceholder(value string) bool {
	last := value[1+strings.LastIndexAny(value, "=:"):]
	return last != "" && placeholder.FindString(last) == last
}

// style is the page's [message.Style].
func style(option, value string) string {
	return "“" + setting(strings.ReplaceAll(option, "-", "_"), value) + "”"
}
