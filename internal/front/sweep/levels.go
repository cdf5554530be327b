package sweep

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/netsway/netsway/internal/front/sweep/tomldoc"
	"github.com/netsway/netsway/internal/request"
)

// Label is a column of the tables that says what a run was given.
type Label struct{ Key, Value string }

// Labels describe a run, or one level of a factor.
type Labels []Label

// Get returns the value of a key, or "".
func (s Labels) Get(key string) string {
	for _, label := range s {
		if label.Key == key {
			return label.Value
		}
	}
	return ""
}

// String gives the settings as in "network=line size=10".
func (s Labels) String() string {
	words := make([]string, len(s))
	for i, label := range s {
		words[i] = label.Key + "=" + label.Value
	}
	return strings.Join(words, " ")
}

// Words gives the settings for people to read, as in "line, size 10".
func (s Labels) Words() string {
	words := make([]string, len(s))
	for i, label := range s {
		words[i] = label.Value
		if label.Key != "network" {
			words[i] = strings.ReplaceAll(strings.TrimSuffix(label.Key, "_rule"), "_", " ") + " " + label.Value
		}
	}
	return strings.Join(words, ", ")
}

// level is one of the values that a factor takes.
type level[T any] struct {
	Labels
	value T
	at    tomldoc.Value
}

// expand returns a level for each combination of the lists that base's table has under some keys.
// read returns the value of one item, and its label.
func expand(base level[options], keys []string, read func(item tomldoc.Value) (any, string)) []level[options] {
	levels := []level[options]{base}
	for _, key := range keys {
		items := base.at.Get(key).List()
		if holdsList(key) && len(items) > 0 {
			items = []tomldoc.Value{base.at.Get(key)}
		}
		if len(levels)*len(items) > mostLevels {
			base.at.Fail("shorten the lists", "the lists have over %d combinations", mostLevels)
			return nil
		} else if len(items) == 0 {
			continue
		}
		var next []level[options]
		for _, old := range levels {
			for _, item := range items {
				value, label := read(item)
				next = append(next, level[options]{append(slices.Clip(old.Labels), Label{key, label}), old.value.with(options{key: value}), old.at})
			}
		}
		levels = next
	}
	return levels
}

// distinct fails if two levels could not be told apart in the tables.
func distinct[T any](levels []level[T], hint string) []level[T] {
	seen := make(map[string]bool, len(levels))
	for _, l := range levels {
		name := l.String()
		if seen[name] {
			l.at.Fail(hint, "the %s %q is repeated", l.at.Key, l.Words())
		}
		seen[name] = true
	}
	return levels
}

// textOrNumber returns the name of a node or column, which needs no quotes if it is a number.
func textOrNumber(v tomldoc.Value) string {
	if whole, ok := v.Data.(int64); ok {
		return strconv.FormatInt(whole, 10)
	}
	return v.Text()
}

func names(list tomldoc.Value) (ids []string) {
	for _, item := range list.List() {
		ids = append(ids, norm.NFC.String(textOrNumber(item))) // as the readers spell ids
	}
	return ids
}

// oneOf returns the one of the keys that a table has.
func oneOf(table tomldoc.Value, keys ...string) tomldoc.Value {
	hint := "give each [[" + table.Key + "]] exactly one of " + strings.Join(keys, ", ")
	given := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !table.Get(key).Given() })
	if len(given) == 0 {
		table.Fail(hint, "the %s has none of %s", table.Key, strings.Join(keys, ", "))
		return table.Get(keys[0])
	} else if len(given) > 1 {
		table.Get(given[1]).Fail(hint, "%s cannot go with %s", given[1], given[0])
	}
	return table.Get(given[0])
}

type opponent = level[options]

func parseOpponents(list tomldoc.Value) (opponents []opponent) {
	for _, table := range list.List() {
		table.Only("random", "top", "ids")
		v := oneOf(table, "random", "top", "ids")
		if v.Key == "ids" {
			ids := names(v)
			opponents = append(opponents, opponent{Labels{{"opponent_rule", "ids " + request.JoinNames(ids)}}, options{"opponent": request.NamesOf(ids)}, v})
			continue
		}
		for _, item := range v.List() {
			count := item.Int(1, math.MaxInt32)
			labels := Labels{{"opponent_rule", v.Key}, {"opponent_links", strconv.Itoa(count)}}
			opponents = append(opponents, opponent{labels, options{"opponent_" + v.Key: count}, item})
		}
	}
	if opponents == nil {
		return []opponent{{at: list}}
	}
	return distinct(opponents, "list it once")
}

type model = level[options]

func (s *Spec) parseModels(list tomldoc.Value) (models []model) {
	all := modelOptions(s.version)
	keys := specKeys(all)
	read := func(v tomldoc.Value) (any, string) {
		o := all[slices.Index(keys, v.Key)]
		value := s.read(o, v)
		if o.Kind == request.File {
			return value, v.Text() // not its path, which depends on where the spec is
		}
		return value, labelOf(o, value)
	}
	for _, table := range list.List() {
		table.Only(keys...)
		models = append(models, expand(model{at: table}, keys, read)...)
	}
	if s.version == 1 {
		for _, m := range models {
			request.UpgradeOptions(m.value)
		}
	}
	if models == nil {
		return []model{{at: list}}
	}
	return distinct(models, "list each value once")
}

type limit = level[options]

func (s *Spec) parseLimits(top tomldoc.Value) (limits []limit) {
	for _, key := range []string{"k", "budget", "goal"} {
		o := request.Lookup(request.Target, key)
		for _, v := range top.Get(key).List() {
			value := s.read(o, v)
			limits = append(limits, limit{Labels{{key, labelOf(o, value)}}, options{key: value}, v})
		}
	}
	if limits == nil {
		top.Fail("add a line such as k = [2, 5] above the first [heading]", "the spec has no k, budget or goal")
	}
	return distinct(limits, "list it once")
}
