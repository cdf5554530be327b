package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep/tomldoc"
	"github.com/netsway/netsway/internal/request"
)

// options are some of those of a request, each in its standard form.
type options map[string]any

// with returns the options and some more, which win.
func (o options) with(more ...options) options {
	all := make(options, len(o)+8)
	maps.Copy(all, o)
	for _, m := range more {
		maps.Copy(all, m)
	}
	return all
}

// namesPeople reports whether the options name nodes or columns, which a network may lack.
func (o options) namesPeople() bool {
	return slices.ContainsFunc([]string{"by", "per", "at_least", "at_most", "exclude", "agreed", "candidates"}, func(key string) bool { return o[key] != nil })
}

// specKey is the option's own key, unless a spec uses that word for something else.
func specKey(key string) string {
	switch key {
	case "nodes":
		return "node_table"
	case "column":
		return "columns"
	}
	return key
}

// optionsIn returns the options that a table of the spec takes.
func optionsIn(table request.SpecTable) []*request.Option {
	return slices.DeleteFunc(slices.Clone(request.OptionsOf(request.Target)), func(o *request.Option) bool { return o.Spec != table })
}

func specKeys(list []*request.Option, others ...string) []string {
	for _, o := range list {
		others = append(others, specKey(o.Key))
	}
	return others
}

// modelOptions are in the order in which they name a model, on which its seeds depend: the
// first five as they always were, and then by the alphabet.
func modelOptions(version int) []*request.Option {
	first := []string{"side", "recruit", "stubbornness", "opponent_weight", "link_weight"} // backwards, so that any other is −1
	list := optionsIn(request.SpecModel)
	if version == 1 {
		list = append(list, request.RecruitOfVersion1())
	}
	slices.SortFunc(list, func(a, b *request.Option) int {
		return cmp.Or(slices.Index(first, b.Key)-slices.Index(first, a.Key), strings.Compare(a.Key, b.Key))
	})
	return list
}

// holdsList reports whether a list under a key is one value, not several to try.
func holdsList(key string) bool {
	o := request.Lookup(request.Target, key)
	return o != nil && (o.Kind == request.Nodes || o.Kind == request.Texts)
}

// readAll returns those of the options that a table has.
func (s *Spec) readAll(list []*request.Option, table tomldoc.Value) options {
	found := options{}
	for _, o := range list {
		if v := table.Get(specKey(o.Key)); v.Given() {
			found[o.Key] = s.read(o, v)
		}
	}
	return found
}

// read returns an option's value in its standard form, or nil after a failure.
func (s *Spec) read(o *request.Option, v tomldoc.Value) any {
	standard, err := o.Standard(s.plain(o, v))
	if err != nil {
		v.Fail(message.Remedy(err, Style), "%s cannot be %s", v.Key, v.Describe())
	}
	return standard
}

// plain holds a value to the type that TOML has for the option's kind.
func (s *Spec) plain(o *request.Option, v tomldoc.Value) any {
	switch o.Kind {
	case request.Switch:
		return v.Bool()
	case request.Whole:
		return v.Int(int(*o.Min), math.MaxInt32)
	case request.Number:
		return v.Float(*o.Min, min(1e100, *cmp.Or(o.Max, new(1e100))))
	case request.Text:
		return textOrNumber(v)
	case request.File:
		if slices.Contains(o.Choices, v.Text()) {
			return v.Text()
		}
		return s.addInput(v)
	case request.Nodes, request.Texts:
		return names(v)
	case request.Mapping:
		v.Only(o.Choices...)
	case request.Duration:
		if d, err := time.ParseDuration(fmt.Sprint(v.Data)); err != nil || d <= 0 {
			v.Fail(`give a duration such as "30s" or "5m"`, "%s cannot be %v", v.Key, v.Data)
		}
	}
	return v.Data
}

// labelOf is a standard value as the tables show it.
func labelOf(o *request.Option, value any) string {
	if value == nil {
		return ""
	}
	return strings.TrimPrefix(strings.Join(o.Texts(value), " "), "+")
}

// Style is the [message.Style] of a spec, as in `unweighted = true`.
func Style(option, value string) string {
	key := strings.ReplaceAll(option, "-", "_")
	o := request.Lookup(request.Target, key)
	switch {
	case key == "opponent":
		return "ids"
	case key == "opponent_top", key == "opponent_random":
		return strings.TrimPrefix(key, "opponent_")
	case key == "undirected":
		return "directed = false"
	case o == nil:
		return message.Plain(option, value)
	case key == "method":
		return strings.TrimSpace("method " + value)
	case o.Kind == request.Switch, value == "yes":
		return key + " = true"
	case value == "no":
		return key + " = false"
	case value == "":
		return specKey(key)
	case o.Kind == request.Mapping:
		role, heading, _ := strings.Cut(value, "=")
		return fmt.Sprintf("%s = { %s = %q }", specKey(key), role, heading)
	case o.Kind == request.Whole, o.Kind == request.Number, key == "side":
		return key + " = " + value
	}
	return fmt.Sprintf("%s = %q", specKey(key), value)
}

// inSpec words an error in a spec's terms, whichever front end shows it, with the answers to a question as
// the lines to add. It is then neither a question nor a misuse, as no option of that front end would settle it.
func inSpec(err error) error {
	if message.Of(err) == nil {
		return err
	}
	worded := message.Word(err, Style)
	if worded.Questions != nil {
		answers := list.Map(worded.Questions[0].Answers, func(a message.WordedAnswer) string { return a.Paste + " (" + a.Text + ")" })
		worded.Remedy = "add " + strings.Join(answers, ", or ")
	}
	return message.New("bad-spec", "%s", worded.Text).Try("%s", worded.Remedy)
}
