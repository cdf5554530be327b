package request

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
)

// Kind is the form of an option's value in JSON. Any single value may also be given as its
// text on the command line, and any list of one as its item.
type Kind string

// The kinds.
const (
	Switch   Kind = "switch"   // true or false
	Whole    Kind = "whole"    // an integer
	Number   Kind = "number"   // a number, or "inf" where that is allowed
	Choice   Kind = "choice"   // one of Choices; yes and no may be true and false
	Text     Kind = "text"     // any text; Choices are only suggestions
	File     Kind = "file"     // a path, a name that the session was given, or one of Choices
	Duration Kind = "duration" // seconds, or text such as "5m"
	Size     Kind = "size"     // bytes, or text such as "2GB"
	Texts    Kind = "texts"    // a list of texts
	Mapping  Kind = "mapping"  // an object of texts, whose keys are among Choices
	Nodes    Kind = "nodes"    // a list of [Name]: "Ann", or {"file": "names.txt"}
	Pairs    Kind = "pairs"    // a list of [Name]: ["Ann", "Bo"], or {"file": "plan.json"}
	Plans    Kind = "plans"    // a list of {"name": "mine", "targets": nodes or pairs}
)

// Value says what an option takes, and where that goes in a question.
type Value struct {
	Kind    Kind     `json:"kind"`
	Choices []string `json:"choices,omitempty"`
	Min     *float64 `json:"min,omitempty"`
	Max     *float64 `json:"max,omitempty"`

	// read checks a value, puts it into q, and returns its standard form. Its error is the remedy.
	read func(q *question, value any) (any, error)
	// The rest may be nil. Each takes a standard value, which for add may be nil.
	add   func(value any, text string) (any, error) // one more use of the flag
	texts func(value any) []string
	move  func(value any, move func(path string) string) any
}

// Scalar returns a single value as text.
func Scalar(value any) (string, bool) {
	switch x := value.(type) {
	case string:
		return x, true
	case float64:
		if size := math.Abs(x); size != 0 && (size < 1e-6 || size >= 1e15) {
			return strconv.FormatFloat(x, 'g', -1, 64), true
		}
		return strconv.FormatFloat(x, 'f', -1, 64), true
	case bool, int, int64, uint64, json.Number:
		return fmt.Sprint(x), true
	}
	return "", false
}

// single is a kind of one value, which parse turns from text into its standard form and
// its meaning. The remedy is "give " and want.
func single[T any](kind Kind, want string, parse func(string) (any, T, bool), set func(*question, T)) Value {
	return Value{Kind: kind, read: func(q *question, value any) (any, error) {
		text, isScalar := Scalar(value)
		standard, meaning, ok := parse(text)
		if !isScalar || !ok {
			return nil, message.New("remedy", "give "+want)
		}
		set(q, meaning)
		return standard, nil
	}}
}

// on is a switch, which does something if true.
func on(set func(*question)) Value {
	parse := func(text string) (any, bool, bool) {
		yes, err := strconv.ParseBool(text)
		return yes, yes, err == nil
	}
	return single(Switch, "true or false", parse, func(q *question, yes bool) {
		if yes {
			set(q)
		}
	})
}

func whole(low int, set func(*question, int)) Value {
	v := single(Whole, fmt.Sprintf("a whole number that is %d or more", low), func(text string) (any, int, bool) {
		n, err := strconv.Atoi(strings.TrimSuffix(text, ".0"))
		return n, n, err == nil && n >= low
	}, set)
	v.Min = new(float64(low))
	return v
}

func seed(set func(*question, uint64)) Value {
	v := single(Whole, "a whole number that is 0 or more", func(text string) (any, uint64, bool) {
		n, err := strconv.ParseUint(strings.TrimSuffix(text, ".0"), 0, 64)
		return n, n, err == nil
	}, set)
	v.Min = new(0.0)
	return v
}

// number takes a number from low to high, which want puts in words.
func number(low, high float64, want string, set func(*question, float64)) Value {
	v := single(Number, want, func(text string) (any, float64, bool) {
		x, err := strconv.ParseFloat(text, 64)
		ok := err == nil && x >= low && x <= high
		if math.IsInf(x, 1) {
			return "inf", x, ok
		}
		return x, x, ok
	}, set)
	v.Min = &low
	if !math.IsInf(high, 1) {
		v.Max = &high
	}
	return v
}

// meaning is one word of a [choice], and what it stands for.
type meaning[T any] struct {
	word string
	is   T
}

// choice takes one of a few words, in any case.
func choice[T any](meanings []meaning[T], set func(*question, T)) Value {
	var choices []string
	for _, m := range meanings {
		choices = append(choices, m.word)
	}
	v := single(Choice, wording.List(choices, "or"), func(text string) (_ any, none T, _ bool) {
		text = strings.NewReplacer("true", "yes", "false", "no").Replace(strings.TrimPrefix(text, "+"))
		for _, m := range meanings {
			if strings.EqualFold(text, strings.TrimPrefix(m.word, "+")) {
				return m.word, m.is, true
			}
		}
		return nil, none, false
	}, set)
	v.Choices = choices
	return v
}

// word is a [choice] whose words mean themselves.
func word[T ~string](words []T, set func(*question, T)) Value {
	meanings := make([]meaning[T], len(words))
	for i, w := range words {
		meanings[i] = meaning[T]{string(w), w}
	}
	return choice(meanings, set)
}

func text(set func(*question, string), suggestions ...string) Value {
	v := single(Text, "one piece of text", func(text string) (any, string, bool) { return text, text, true }, set)
	v.Choices = suggestions
	return v
}

// file takes a path, or one of the words.
func file(set func(*question, string), words ...string) Value {
	v := text(set, words...)
	v.Kind, v.move = File, func(value any, move func(string) string) any {
		if path := value.(string); path != "" && !slices.Contains(words, path) {
			return move(path)
		}
		return value
	}
	return v
}

// textOrFile takes text, in which @ starts a path.
func textOrFile(set func(*question, string), suggestions ...string) Value {
	v := text(set, suggestions...)
	v.move = func(value any, move func(string) string) any {
		if path, ok := strings.CutPrefix(value.(string), "@"); ok {
			return "@" + move(path)
		}
		return value
	}
	return v
}

func duration(set func(*question, time.Duration)) Value {
	return single(Duration, "a duration such as 500ms, 30s or 5m", func(text string) (any, time.Duration, bool) {
		d, err := time.ParseDuration(text)
		if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && math.Abs(seconds) < 9e9 {
			d, err = time.Duration(math.Ceil(seconds*1e9)), nil
		}
		return d.String(), d, err == nil && d >= 0
	}, set)
}

var sizeUnits = map[string]float64{
	"B": 1, "K": 1e3, "KB": 1e3, "M": 1e6, "MB": 1e6, "G": 1e9, "GB": 1e9, "T": 1e12, "TB": 1e12,
	"KIB": 1 << 10, "MIB": 1 << 20, "GIB": 1 << 30, "TIB": 1 << 40,
}

// size needs a unit in text, since a bare 2 there is surely not meant as bytes.
func size(set func(*question, int64)) Value {
	v := single(Size, "a size with its unit, such as 500MB or 2GB", func(text string) (any, int64, bool) {
		text = strings.ToUpper(text)
		digits := strings.TrimRight(text, "KMGTIB ")
		amount, err := strconv.ParseFloat(digits, 64)
		bytes := amount * sizeUnits[strings.TrimSpace(text[len(digits):])]
		return int64(bytes), int64(bytes), err == nil && bytes >= 1 && bytes < math.MaxInt64
	}, set)
	withUnit := v.read
	v.texts = func(value any) []string { return []string{fmt.Sprint(value, "B")} }
	v.read = func(q *question, value any) (any, error) {
		if _, isText := value.(string); !isText {
			value = fmt.Sprint(value, "B")
		}
		return withUnit(q, value)
	}
	return v
}

// ListOf returns an option's value as a new list of T. What is no list is a list of one.
func ListOf[T any](value any) (list []T, err error) {
	if list, ok := value.([]T); ok || value == nil {
		return slices.Clone(list), nil
	}
	encoded, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	if encoded[0] != '[' {
		encoded = slices.Concat([]byte("["), encoded, []byte("]"))
	}
	if err := Decode(encoded, &list); err != nil {
		return nil, err
	}
	return list, nil
}

// texts takes one item for each use of the flag, and puts each into the question.
func texts(put func(*question, string) error, suggestions ...string) Value {
	return Value{
		Kind: Texts, Choices: suggestions,
		read: func(q *question, value any) (any, error) {
			items, err := ListOf[any](value)
			standard := make([]string, len(items))
			for i, item := range items {
				var ok bool
				if standard[i], ok = Scalar(item); !ok || err != nil {
					return nil, errors.New("give a list of texts")
				}
				if err := put(q, standard[i]); err != nil {
					return nil, err
				}
			}
			return standard, err
		},
		add: func(value any, text string) (any, error) {
			items, _ := value.([]string)
			return append(slices.Clip(items), text), nil
		},
		texts: func(value any) []string { return value.([]string) },
	}
}

// commaTexts is [texts] where one use of the flag may also give several, as a,b,c.
func commaTexts(put func(*question, string) error, suggestions ...string) Value {
	v := texts(put, suggestions...)
	v.add = func(value any, text string) (any, error) {
		items, _ := value.([]string)
		more, err := splitNames(text)
		return slices.Concat(items, more), err
	}
	v.texts = func(value any) []string { return []string{JoinNames(value.([]string))} }
	return v
}

// headings takes the heading of a column for some of the roles.
func headings(roles []string, set func(*question, map[string]string)) Value {
	remedy := errors.New("give ROLE=HEADING, where ROLE is " + wording.List(roles, "or"))
	return Value{
		Kind: Mapping, Choices: roles,
		read: func(q *question, value any) (any, error) {
			given, err := ListOf[map[string]string](value)
			if err != nil || len(given) != 1 {
				return nil, remedy
			}
			for role := range given[0] {
				if !slices.Contains(roles, role) {
					return nil, remedy
				}
			}
			set(q, given[0])
			return given[0], nil
		},
		add: func(value any, text string) (any, error) {
			role, heading, ok := strings.Cut(text, "=")
			if !ok {
				return nil, remedy
			}
			role = strings.ToLower(strings.TrimSpace(role))
			earlier, _ := value.(map[string]string)
			if _, repeated := earlier[role]; repeated {
				return nil, errors.New("give one heading for " + role)
			}
			all := map[string]string{role: strings.TrimSpace(heading)}
			maps.Copy(all, earlier)
			return all, nil
		},
		texts: func(value any) (texts []string) {
			given := value.(map[string]string)
			for _, role := range slices.Sorted(maps.Keys(given)) {
				texts = append(texts, role+"="+given[role])
			}
			return texts
		},
	}
}
