// Package tomldoc reads a TOML file whose values remember their lines, so that a
// mistake in meaning can be located as well as one in syntax.
package tomldoc

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/netsway/netsway/internal/base/message"
)

// Value is a table, list or single value, or the absence of one. A conversion that
// fails returns a zero, and the first failure in the file is kept for [Value.Err].
type Value struct {
	file   *file
	path   string
	offset int
	Key    string // the key that holds it, or the list that it is in
	Data   any    // as decoded; nil if absent
}

type file struct {
	name    string
	text    []byte
	offsets map[string]int
	err     error
}

// Parse returns the top table of a file.
func Parse(name string, text []byte) (Value, error) {
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	top := map[string]any{}
	if err := toml.Unmarshal(text, &top); err != nil {
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ := syntax.Position()
			name += ":" + strconv.Itoa(line)
		}
		hint := `the file is TOML: write key = value once for each key, with text in "quotes" and lists in [brackets]`
		if strings.Contains(err.Error(), "escape") {
			hint = `write a path with / in place of \, or put it in 'single quotes'`
		}
		return Value{}, message.New("bad-spec", "%s: %s", name, strings.TrimPrefix(err.Error(), "toml: ")).Try("%s", hint)
	}
	return Value{file: &file{name: name, text: text, offsets: locate(text)}, Data: top}, nil
}

// Err returns the first failure in v's file.
func (v Value) Err() error { return v.file.err }

// Given reports whether the file has this value.
func (v Value) Given() bool { return v.Data != nil }

// Locate puts v's file and line before err. An absent value has the line of its table.
func (v Value) Locate(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s:%d: %w", v.file.name, 1+bytes.Count(v.file.text[:v.offset], []byte("\n")), err)
}

// Check records err, if there is one, as a failure at v.
func (v Value) Check(err error) {
	if v.file.err == nil {
		v.file.err = v.Locate(err)
	}
}

// Fail records a failure at v.
func (v Value) Fail(hint, format string, args ...any) {
	v.Check(message.New("bad-spec", format, args...).Try("%s", hint))
}

func (v Value) child(step, key string, data any) Value {
	path := join(v.path, step)
	return Value{v.file, path, cmp.Or(v.file.offsets[path], v.offset), key, data}
}

// Get returns an entry of a table.
func (v Value) Get(key string) Value {
	table, _ := v.Data.(map[string]any)
	return v.child(key, key, table[key])
}

// Keys returns a table's keys in order.
func (v Value) Keys() []string {
	table := as[map[string]any](v, "a table", "write [["+v.Key+"]] on a line, and its keys below")
	return slices.Sorted(maps.Keys(table))
}

// Only fails unless v is absent, or a table with no other keys than these.
func (v Value) Only(keys ...string) {
	for _, key := range v.Keys() {
		if !slices.Contains(keys, key) {
			v.Get(key).Fail("the keys allowed here are "+strings.Join(keys, ", ")+
				"; a key belongs to the last [heading] above it", "unknown key %q", key)
		}
	}
}

// List returns the items of a list. Any other value is a list of one, and an absent
// one is empty.
func (v Value) List() []Value {
	data, isList := v.Data.([]any)
	switch {
	case !v.Given():
		return nil
	case !isList:
		return []Value{v}
	case len(data) == 0:
		v.Fail("give at least one value, or leave the key out", "%s is an empty list", v.Key)
	}
	items := make([]Value, len(data))
	for i := range data {
		items[i] = v.child(strconv.Itoa(i), v.Key, data[i])
	}
	return items
}

func as[T any](v Value, want, hint string) T {
	x, ok := v.Data.(T)
	if _, list := v.Data.([]any); list {
		hint = "give one value here; to vary it, repeat the [[heading]] with each value"
	}
	if !ok && v.Given() {
		v.Fail(hint, "%s must be %s, not %s", v.Key, want, v.Describe())
	}
	return x
}

// Describe words the value for a message.
func (v Value) Describe() string {
	switch x := v.Data.(type) {
	case string:
		return strconv.Quote(x)
	case []any:
		return "a list"
	case map[string]any:
		return "a table"
	case float64:
		if x == math.Trunc(x) {
			return strconv.FormatFloat(x, 'f', 1, 64)
		}
	}
	return fmt.Sprint(v.Data)
}

// Text returns a string.
func (v Value) Text() string { return as[string](v, "text", `put it in "quotes"`) }

// Bool returns true or false.
func (v Value) Bool() bool { return as[bool](v, "true or false", "write it without quotes") }

// Int returns a whole number from least to most.
func (v Value) Int(least, most int) int {
	if x, ok := v.Data.(float64); ok && x == math.Trunc(x) && math.Abs(x) < 1<<53 {
		v.Data = int64(x) // as in 1e6
	}
	x := as[int64](v, "a whole number", "write it in digits, without quotes")
	if v.Given() && (x < int64(least) || x > int64(most)) {
		v.Fail(fmt.Sprintf("give a number from %d to %d", least, most), "%s cannot be %d", v.Key, x)
		return least
	}
	return int(x)
}

// Float returns a number from least to most.
func (v Value) Float(least, most float64) float64 {
	if whole, ok := v.Data.(int64); ok {
		v.Data = float64(whole)
	}
	x := as[float64](v, "a number", "write it without quotes")
	if v.Given() && !(x >= least && x <= most) {
		v.Fail(fmt.Sprintf("give a number from %g to %g", least, most), "%s cannot be %g", v.Key, x)
		return least
	}
	return x
}
