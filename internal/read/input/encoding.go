package input

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/netsway/netsway/internal/base/message"
)

// usualEncodings are the answers for text that is not UTF-8: what Excel saves in each place.
var usualEncodings = [][2]string{
	{"windows-1252", "Western European"}, {"windows-1250", "Polish, Czech or Hungarian"}, {"cp949", "Korean"},
	{"shift_jis", "Japanese"}, {"gbk", "Simplified Chinese"}, {"big5", "Traditional Chinese"}, {"windows-1251", "Cyrillic"},
	{"windows-1254", "Turkish"}, {"windows-1253", "Greek"}, {"windows-1255", "Hebrew"}, {"windows-1256", "Arabic"}, {"macintosh", "Western, from a Mac"},
}

// Encodings returns the usual names of encodings.
func Encodings() (names []string) {
	for _, usual := range usualEncodings {
		names = append(names, usual[0])
	}
	return names
}

// Encoding finds an encoding by a name that browsers know, or by Python's. It is nil for "".
func Encoding(name string) (encoding.Encoding, error) {
	python := map[string]string{"cp949": "euc-kr", "cp932": "shift_jis", "cp936": "gbk", "cp950": "big5", "latin-1": "latin1"}
	found, err := htmlindex.Get(cmp.Or(python[strings.ToLower(name)], name))
	if name != "" && (err != nil || found == encoding.Replacement) {
		return nil, message.New("unknown-encoding", "unknown encoding %q", name).Try("give a name such as %s", strings.Join(Encodings(), ", "))
	}
	return found, nil
}

// text yields UTF-8 as it is. Anything else it decodes if it knows the encoding, and asks about
// if not, so that one encoding can be named for several files of which only some need it.
type text struct {
	*Log
	r        *bufio.Reader
	encoding encoding.Encoding // or nil
	decoded  io.Reader         // all the rest, once the text has proved not to be UTF-8
	checked  int               // bytes of r's buffer that are UTF-8
	lines    int
	accents  bool // UTF-8 other than ASCII has been passed on
}

// decode returns the text of r, whose first bytes are head.
func (f *File) decode(r *bufio.Reader, head []byte) io.Reader {
	t := &text{Log: &f.Log, r: r, encoding: f.encoding}
	declaration := xml.NewDecoder(bytes.NewReader(head))
	declaration.CharsetReader = func(name string, rest io.Reader) (io.Reader, error) {
		declared, _ := Encoding(name)
		t.encoding = cmp.Or(declared, t.encoding)
		return rest, nil
	}
	_, _ = declaration.RawToken() // most text is not XML
	switch {
	case len(head) > 1 && head[0] >= 0xef && head[1] >= 0xbb: // only this can be a BOM, and other text is spared a copy
		t.r = bufio.NewReaderSize(transform.NewReader(r, utf.BOMOverride(transform.Nop)), r.Size())
	case len(head) > 1 && (head[0] == 0) != (head[1] == 0):
		if t.encoding != nil {
			return t.encoding.NewDecoder().Reader(r)
		}
		f.Fail(0, message.New("not-text", "is not text, or else is UTF-16 with no BOM").Try("if it is text, pass {encoding=utf-16le} or {encoding=utf-16be}"))
	}
	return t
}

func (t *text) Read(p []byte) (int, error) {
	if t.decoded == nil && t.checked == 0 {
		if err := t.checkAhead(); err != nil {
			return 0, err
		}
	}
	if t.decoded != nil {
		return t.decoded.Read(p)
	}
	n, err := t.r.Read(p[:min(len(p), t.checked)])
	t.checked -= n
	return n, err
}

// checkAhead looks at a buffer's worth, less any character that its end cuts.
func (t *text) checkAhead() error {
	ahead, err := t.r.Peek(t.r.Size())
	if len(ahead) == 0 || err != nil && err != io.EOF { // a wrapped one is a decompressor's complaint
		return err
	}
	for cut := 1; err == nil && cut < utf8.UTFMax; cut++ {
		if last := ahead[len(ahead)-cut:]; utf8.RuneStart(last[0]) && !utf8.FullRune(last) {
			ahead = ahead[:len(ahead)-cut]
			break
		}
	}
	switch {
	case utf8.Valid(ahead):
		t.checked, t.lines = len(ahead), t.lines+bytes.Count(ahead, []byte{'\n'})
		t.accents = t.accents || t.encoding != nil && utf8.RuneCount(ahead) < len(ahead)
	case t.accents:
		return t.Refuse(0, message.New("mixed-encodings", "starts as UTF-8, but has another encoding after line %d", t.lines).Try("save all of it as UTF-8"))
	case t.encoding != nil:
		t.decoded = t.encoding.NewDecoder().Reader(t.r)
	case bytes.IndexByte(ahead, 0) >= 0:
		return t.Refuse(0, message.New("not-text", "is not text, nor any other kind of file that can be read").Try(exportIt))
	default:
		return t.askEncoding(string(ahead))
	}
	return nil
}

// Decode returns a piece of text from a binary file as UTF-8.
func (f *File) Decode(piece string) string {
	if utf8.ValidString(piece) || f.Failed() {
		return piece
	} else if f.encoding == nil {
		f.Stop(f.askEncoding(piece))
		return piece
	}
	decoded, _ := f.encoding.NewDecoder().String(piece) // it replaces what it cannot decode
	return decoded
}

// askEncoding offers each usual encoding in which the first few doubtful cells are text.
func (l *Log) askEncoding(sample string) error {
	cells := strings.FieldsFunc(sample, func(c rune) bool { return c < ' ' || strings.ContainsRune(`,;"<>`, c) })
	cells = slices.Compact(slices.DeleteFunc(cells, utf8.ValidString))
	var answers []message.Answer
	for i, usual := range usualEncodings {
		candidate, _ := Encoding(usual[0])
		var names []string
		for _, cell := range cells[:min(len(cells), 3)] {
			name, _ := candidate.NewDecoder().String(cell) // it replaces what it cannot decode
			names = append(names, name)
		}
		if i == 0 || !strings.ContainsFunc(strings.Join(names, ""), func(c rune) bool { return c == utf8.RuneError || unicode.IsControl(c) }) {
			answers = append(answers, Answer(message.New("encoding", "%s, which reads %s", usual[1], List(names)), "encoding", usual[0]))
		}
	}
	return l.Ask(message.New("not-utf8", "the text is not UTF-8, and does not say what it is: in which encoding do its names read rightly?").
		Try("name it with {encoding}, or save the file as UTF-8"), answers...)
}
