package textgraph

import (
	"strings"

	"github.com/netsway/netsway/internal/read/input"
)

// dotToken is an id or a mark. At the end of the text, or after an error, it is neither.
type dotToken struct {
	text               string
	isID, quoted, html bool
	line               int
}

type dotLexer struct {
	text *input.Cursor

	token dotToken
}

func (l *dotLexer) advance() {
	b := l.text.SkipSpace()
	l.token = dotToken{line: l.text.Line}
	switch {
	case b == input.EndOfText:
	case b == '"':
		l.quotedID()
	case b == '<':
		l.htmlID()
	case l.atOperator():
		l.token.text = string([]byte{byte(l.text.Take()), byte(l.text.Take())})
	case b == '-' || inDOTWord(b):
		l.bareID()
	default:
		l.token.text = string(rune(l.text.Take()))
	}
}

func (l *dotLexer) atOperator() bool {
	ahead := l.text.Ahead(2)
	return string(ahead) == "--" || string(ahead) == "->"
}

func inDOTWord(b int) bool {
	return b >= 0x80 || b == '_' || b == '.' || b >= '0' && b <= '9' || b|0x20 >= 'a' && b|0x20 <= 'z'
}

// bareID reads a name or number, which may hold signs (-1, 1e-05).
func (l *dotLexer) bareID() {
	last := 0
	l.token.text = l.text.Word(func(b int) bool {
		belongs := inDOTWord(b) || b == '+' && last == 'e' || b == '-' && !l.atOperator()
		last = b
		return belongs
	})
	l.token.isID = l.token.text != "-"
}

func (l *dotLexer) advanceIf(found bool) bool {
	if found {
		l.advance()
	}
	return found
}

// quotedID reads a string, or several joined by +.
func (l *dotLexer) quotedID() {
	var text []byte
	for l.text.Accept('"') {
		for b := l.text.Take(); b != '"'; b = l.text.Take() {
			switch {
			case b == input.EndOfText:
				l.text.Unexpected("a closing quote")
				return
			case b == '\\' && l.text.Accept('"'):
				text = append(text, '"')
			case b == '\\' && l.text.Accept('\\'):
				text = append(text, `\\`...)
			case b == '\\' && (l.text.Peek() == '\r' || l.text.Peek() == '\n'):
				l.text.Accept('\r')
				l.text.Accept('\n')
			default:
				text = append(text, byte(b))
			}
		}
		if l.text.SkipSpace() != '+' {
			break
		}
		l.text.Take()
		l.text.SkipSpace()
	}
	l.token.text, l.token.isID, l.token.quoted = string(text), true, true
}

func (l *dotLexer) htmlID() {
	l.text.Take()
	depth := 1
	text := l.text.Word(func(b int) bool {
		switch b {
		case '<':
			depth++
		case '>':
			depth--
		}
		return depth > 0
	})
	l.text.Expect('>', "a closing >")
	l.token = dotToken{text: text, isID: true, quoted: true, html: true, line: l.token.line}
}

func (l *dotLexer) is(mark string) bool { return !l.token.isID && l.token.text == mark }

func (l *dotLexer) isKeyword(keyword string) bool {
	return !l.token.quoted && strings.EqualFold(l.token.text, keyword)
}

func (l *dotLexer) accept(mark string) bool           { return l.advanceIf(l.is(mark)) }
func (l *dotLexer) acceptKeyword(keyword string) bool { return l.advanceIf(l.isKeyword(keyword)) }

func (l *dotLexer) id() dotToken {
	token := l.token
	l.expect(l.advanceIf(token.isID), "a name")
	return token
}

// expect fails on the current token unless what was wanted has been found.
func (l *dotLexer) expect(found bool, want string) {
	if !found && l.token.isID {
		l.text.Malformed(l.token.line, "expected %s, found %s", want, input.Quote(l.token.text))
	} else if !found {
		l.text.Expected(l.token.line, want, l.token.text)
	}
}

// until reports whether the mark has yet to come, and takes it if it has.
func (l *dotLexer) until(mark string) bool { return !l.accept(mark) && !l.text.Failed() }
