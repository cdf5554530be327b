package input

import (
	"bytes"
	"errors"
	"io"
	"strings"
)

const (
	prefixSize    = 64 << 10
	longestPrefix = 4 << 20
)

// Lines reads text by line or as a stream, and can show its start without consuming it.
// A line ends in LF, CRLF or CR.
type Lines struct {
	Number int // of the last line returned

	log  *Log
	r    io.Reader
	buf  []byte // buf[next:] is unread
	next int
	err  error // io.EOF, or the log's failure
}

// LinesOf returns the lines of text, which must not change meanwhile.
func LinesOf(text []byte) *Lines { return &Lines{log: &Log{}, buf: text, err: io.EOF} }

// fill reads until size bytes are unread, or the text ends.
func (l *Lines) fill(size int) {
	unread := l.buf[l.next:]
	if l.err != nil || len(unread) >= size {
		return
	}
	if cap(l.buf) < size {
		l.buf = make([]byte, 0, size)
	}
	l.buf, l.next = append(l.buf[:0], unread...), 0
	for len(l.buf) < size && l.err == nil {
		l.buf = l.buf[:len(l.buf)+l.readAhead(l.buf[len(l.buf):size])]
	}
}

func (l *Lines) readAhead(p []byte) (n int) {
	if n, l.err = l.r.Read(p); !errors.Is(l.err, io.EOF) {
		l.log.Stop(l.err)
	}
	return n
}

// Start is the start of a text, from which its format is told.
type Start struct {
	Text  string
	Whole bool   // nothing follows it
	Ext   string // as in File
}

// Prefix returns the start of the unread text, and whether that is all of it. It ends
// with a line, unless the lines are enormous, and is valid until the next read.
func (l *Lines) Prefix() (text []byte, whole bool) {
	for size := prefixSize; ; size *= 4 {
		l.fill(size)
		text = l.buf[l.next:]
		if l.err != nil {
			return text, true
		}
		if bytes.Count(text, []byte{'\n'}) >= 8 || bytes.Count(text, []byte{'\r'}) >= 8 {
			return text[:bytes.LastIndexAny(text, "\r\n")+1], false
		}
		if size >= longestPrefix {
			return text, false
		}
	}
}

// Next returns the next line without its end, valid until the next read. After a
// failed read it returns no partial line.
func (l *Lines) Next() (line []byte, ok bool) {
	for !l.log.Failed() {
		unread := l.buf[l.next:]
		end := lineEnd(unread)
		if end >= 0 && (end+1 < len(unread) || l.err != nil) {
			l.next += end + 1
			if unread[end] == '\r' && end+1 < len(unread) && unread[end+1] == '\n' {
				l.next++
			}
			l.Number++
			return unread[:end], true
		}
		switch {
		case l.err != nil && len(unread) == 0:
			return nil, false
		case l.err != nil:
			l.next = len(l.buf)
			l.Number++
			return unread, true
		case len(unread) > MaxLine+1:
			l.log.TooLong(l.Number+1, "the line")
		default:
			l.fill(min(max(prefixSize, 2*len(unread)), MaxLine+2))
		}
	}
	return nil, false
}

// lineEnd returns the index of the first CR or LF, or -1.
func lineEnd(text []byte) int {
	for i, c := range text {
		if c <= '\r' && (c == '\n' || c == '\r') {
			return i
		}
	}
	return -1
}

// Read reads the text that Next has not returned.
func (l *Lines) Read(p []byte) (n int, err error) {
	if l.next < len(l.buf) {
		n = copy(p, l.buf[l.next:])
		l.next += n
		return n, nil
	}
	if l.err == nil {
		n = l.readAhead(p)
	}
	return n, l.err
}

// Content yields the lines that are not % comments or Markdown's fences, trimmed.
func (l *Lines) Content(yield func(string) bool) {
	for raw, ok := l.Next(); ok; raw, ok = l.Next() {
		if line := strings.TrimSpace(string(raw)); !strings.HasPrefix(line, "%") && line != "```" && !yield(line) {
			return
		}
	}
}

// NextFilled returns the next of those that is not blank, or "" at the end.
func (l *Lines) NextFilled() string {
	for line := range l.Content {
		if line != "" {
			return line
		}
	}
	return ""
}

// IsFence recognises the line that Markdown puts round pasted text.
func IsFence(line []byte) bool {
	return bytes.HasPrefix(line, []byte("```")) && !bytes.ContainsAny(bytes.TrimSpace(line), " \t,;")
}

// Delegate lets a faster parser take some whole lines. It returns how many it took, and
// a reader of all that it left.
func (l *Lines) Delegate(parse func(io.Reader) (rest io.Reader, lines int)) int {
	if l.log.Failed() {
		return 0
	}
	unread := *l
	rest, lines := parse(&unread)
	*l = Lines{Number: l.Number + lines, log: l.log, r: rest}
	return lines
}
