package textgraph

import (
	"cmp"
	"encoding/json"
	"strings"

	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
)

// jsonLexer streams JSON. Unlike encoding/json it knows the line it is on, and accepts
// the NaN that Python writes and the comments and trailing commas that people do.
type jsonLexer struct {
	*input.Cursor

	depth int
}

// scalar is a JSON value as text: empty for null.
type scalar struct {
	text   string
	quoted bool
}

// sequence reads the items between brackets. item must take one item.
func (l *jsonLexer) sequence(open, shut byte, item func()) {
	l.SkipSpace()
	l.Expect(open, string(open))
	l.depth++
	l.CheckDepth(l.Line, l.depth)
	for l.SkipSpace(); !l.Accept(shut) && !l.Failed(); l.SkipSpace() {
		if item(); l.SkipSpace() != int(shut) && !l.Accept(',') {
			l.Unexpected("a comma or " + string(shut))
		}
	}
	l.depth--
}

func (l *jsonLexer) array(item func()) { l.sequence('[', ']', item) }

// object calls member with each key, and the first byte of the value that it must take.
func (l *jsonLexer) object(member func(key string, first int)) {
	l.sequence('{', '}', func() {
		l.Expect('"', "a key in double quotes")
		key := l.quoted()
		l.SkipSpace()
		l.Expect(':', "a colon")
		member(key, l.SkipSpace())
	})
}

// value takes any value. An array, such as a networkx tuple, becomes "(0, 1)"; an object, "{}".
func (l *jsonLexer) value() scalar {
	switch l.SkipSpace() {
	case '"':
		l.Take()
		return scalar{l.quoted(), true}
	case '{':
		l.object(func(string, int) { l.value() })
		return scalar{"{}", true}
	case '[':
		var items []string
		size := 0
		l.array(func() {
			item := l.value()
			if size += len(item.text) + 1; size < 4096 {
				items = append(items, item.text)
			}
		})
		return scalar{"(" + strings.Join(items, ", ") + ")", true}
	}
	word := l.Word(func(b int) bool { return inDOTWord(b) || b == '-' || b == '+' })
	if _, isNumber := table.ParseFloat(word); isNumber || word == "true" || word == "false" {
		return scalar{text: word}
	} else if word != "null" {
		l.Expected(l.Line, "a value", cmp.Or(word, string(l.Ahead(1))))
	}
	return scalar{}
}

// quoted takes the rest of a string, after its opening quote.
func (l *jsonLexer) quoted() string {
	escaping := false
	text := l.Word(func(b int) bool {
		inside := b != '"' || escaping
		escaping = b == '\\' && !escaping
		return inside
	})
	if l.Expect('"', "a closing quote"); !strings.Contains(text, `\`) {
		return text
	}
	var plain string
	if json.Unmarshal([]byte(`"`+text+`"`), &plain) != nil {
		l.Malformed(l.Line, "the string %s has a bad escape", input.Quote(text))
	}
	return plain
}
