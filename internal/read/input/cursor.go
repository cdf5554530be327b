package input

import (
	"io"
)

// EndOfText stands for a byte after the last, or after a failure.
const EndOfText = -1

// Cursor reads text byte by byte, for formats in which line breaks mean nothing.
type Cursor struct {
	*Lines
	*Log
	Line, Offset int // of the next byte
	token        int // the offset at which the current token began
	last         byte
}

// NewCursor starts at the file's next line.
func NewCursor(file *File) *Cursor {
	return &Cursor{Lines: file.Lines, Log: &file.Log, Line: file.Lines.Number + 1}
}

// Cursor reads the start alone. Its failures are its own.
func (s Start) Cursor() *Cursor { return NewCursor(&File{Lines: LinesOf([]byte(s.Text))}) }

// StartToken restarts the count of bytes that MaxLine limits.
func (c *Cursor) StartToken() { c.token = c.Offset }

// Peek returns the next byte without taking it.
func (c *Cursor) Peek() int {
	if c.next == len(c.buf) && len(c.Ahead(1)) == 0 || c.Failed() {
		return EndOfText
	}
	return int(c.buf[c.next])
}

// Ahead returns the next n bytes, or fewer at the end of the text, without taking them.
// They are valid until the next call. n may be up to a few thousand.
func (c *Cursor) Ahead(n int) []byte {
	if c.Offset-c.token > MaxLine {
		c.TooLong(c.Line, "a name, string or element")
	} else if len(c.buf)-c.next < n {
		c.fill(prefixSize)
	}
	return c.buf[c.next:min(c.next+n, len(c.buf))]
}

// Take returns the next byte, and moves on.
func (c *Cursor) Take() int {
	b := c.Peek()
	if b == EndOfText {
		return b
	}
	if b == '\r' || b == '\n' && c.last != '\r' {
		c.Line++
	}
	c.next, c.Offset, c.last = c.next+1, c.Offset+1, byte(b)
	return b
}

// Accept takes the next byte if it is b.
func (c *Cursor) Accept(b byte) bool { return c.Peek() == int(b) && c.Take() != EndOfText }

// ReadByte lets encoding/xml read without a buffer of its own, so that line stays true.
func (c *Cursor) ReadByte() (byte, error) {
	if b := c.Take(); b != EndOfText {
		return byte(b), nil
	}
	return 0, io.EOF
}

// SkipSpace passes space and comments (#, // and /* */), and returns the next byte.
func (c *Cursor) SkipSpace() int {
	for {
		c.StartToken()
		switch b := c.Peek(); {
		case b != EndOfText && b <= ' ':
			c.Take()
		case b == '#' || b == '`' || b == '/' && string(c.Ahead(2)) == "//":
			c.Word(func(b int) bool { return b != '\n' && b != '\r' })
		case b == '/' && string(c.Ahead(2)) == "/*":
			for start := c.Offset; b != EndOfText && (c.Offset < start+3 || b != '*' || !c.Accept('/')); {
				b = c.Take()
			}
		default:
			return b
		}
	}
}

// Word takes bytes for as long as they belong.
func (c *Cursor) Word(belongs func(b int) bool) string {
	var small [32]byte
	word := small[:0]
	for b := c.Peek(); b != EndOfText && belongs(b); {
		if word = append(word, byte(b)); b > '\r' && c.next+1 < len(c.buf) { // most bytes end neither a line nor the buffer
			c.next, c.Offset, c.last = c.next+1, c.Offset+1, byte(b)
			b = int(c.buf[c.next])
		} else {
			c.Take()
			b = c.Peek()
		}
	}
	return string(word)
}

// Unexpected fails on the next byte, or the end of the text, in place of want.
func (c *Cursor) Unexpected(want string) { c.Expected(c.Line, want, string(c.Ahead(1))) }

// Expect takes a byte that must come next.
func (c *Cursor) Expect(b byte, want string) {
	if !c.Accept(b) {
		c.Unexpected(want)
	}
}
