package textgraph

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
)

var (
	dlStart   = regexp.MustCompile(`(?i)^\s*dl[\s,]`)
	dlSetting = regexp.MustCompile(`(?i)^\s*dl[\s,]+(n|nr|nc|nm|format)\s*=`)
	dlData    = regexp.MustCompile(`(?i)\sdata\s*:`)
)

// IsDL tells UCINET's files from a list whose first name is DL.
func IsDL(start input.Start) bool {
	return dlStart.MatchString(start.Text) && (dlSetting.MatchString(start.Text) || dlData.MatchString(start.Text))
}

// dlWords splits lines at blanks and commas, except within quotes.
type dlWords struct {
	*network.Reader
	rest string // of the current line
}

// word returns the next word of the line, which the given marks end too, or "".
func (w *dlWords) word(marks string) string {
	separates := func(c rune) bool { return c <= ' ' || c == ',' || strings.ContainsRune(marks, c) }
	w.rest = strings.TrimLeftFunc(w.rest, separates)
	if strings.HasPrefix(w.rest, `"`) {
		word, rest, _ := strings.Cut(w.rest[1:], `"`)
		w.rest = rest
		return cmp.Or(strings.TrimSpace(word), `""`)
	}
	end := strings.IndexFunc(w.rest, separates)
	if end < 0 {
		end = len(w.rest)
	}
	word := w.rest[:end]
	w.rest = w.rest[end:]
	return word
}

func (w *dlWords) nextLine() bool {
	line, ok := w.Lines.Next()
	if w.rest = string(line); w.rest == "```" {
		w.rest = ""
	}
	return ok
}

// anyWord is word across lines. It returns "" at the end of the file.
func (w *dlWords) anyWord(marks string) string {
	word := w.word(marks)
	for word == "" && w.nextLine() {
		word = w.word(marks)
	}
	return word
}

func (w *dlWords) keyword() string { return strings.ToLower(w.anyWord("=:")) }

// dlMode is the rows or the columns.
type dlMode struct {
	count    int
	labels   []string
	embedded bool // the data name their nodes
}

// dlHeader is what precedes "data:".
type dlHeader struct {
	dlWords
	rows, columns, matrices dlMode
	layout                  string // fullmatrix, upperhalf, lowerhalf, edgelist or nodelist
	twoMode, noDiagonal     bool
}

func (h *dlHeader) read() {
	if first := h.keyword(); first != "dl" {
		h.expected("DL", first)
	}
	h.layout, h.matrices.count = "fullmatrix", 1
	for word := h.keyword(); word != "data" && !h.Failed(); word = h.keyword() {
		switch word {
		case "n":
			h.count(&h.rows)
			h.columns.count = h.rows.count
		case "nr":
			h.count(&h.rows)
		case "nc":
			h.count(&h.columns)
		case "nm":
			h.count(&h.matrices)
		case "format", "diagonal", "present":
		case "absent":
			h.noDiagonal = true
		case "labels", "embedded":
			h.labels(word, &h.rows)
			h.columns.labels, h.columns.embedded = h.rows.labels, h.rows.embedded
		case "row":
			h.labels(h.keyword(), &h.rows)
		case "col", "column":
			h.labels(h.keyword(), &h.columns)
		case "matrix", "level":
			h.labels(h.keyword(), &h.matrices)
		default:
			h.setLayout(word)
		}
	}
	h.skipColon()
	if h.rows.count == 0 || h.columns.count == 0 {
		h.Fail(h.Lines.Number, message.New("syntax", "the DL header gives no number of nodes").Try("start it with a line such as DL N=5"))
	}
	h.twoMode = h.twoMode || h.rows.count != h.columns.count
}

func (h *dlHeader) count(mode *dlMode) {
	mode.count, mode.labels = h.NodeCount(h.keyword(), h.Lines.Number), nil
}

func (h *dlHeader) setLayout(word string) {
	layout, known := map[string]string{
		"fullmatrix": "fullmatrix", "fm": "fullmatrix", "upperhalf": "upperhalf", "uh": "upperhalf", "lowerhalf": "lowerhalf", "lh": "lowerhalf",
		"edgelist": "edgelist", "el": "edgelist", "nodelist": "nodelist", "nl": "nodelist",
	}[strings.TrimRight(word, "12")]
	if !known {
		h.expected("data:, a count, labels, or the format fullmatrix, upperhalf, lowerhalf, edgelist1 or 2, or nodelist1 or 2", word)
	}
	h.layout, h.twoMode = layout, strings.HasSuffix(word, "2")
}

func (h *dlHeader) skipColon() { h.rest = strings.TrimLeft(h.rest, " \t:") }

// labels reads "labels embedded", or "labels:" and one for each of the mode's count.
func (h *dlHeader) labels(word string, mode *dlMode) {
	switch h.skipColon(); {
	case word == "embedded":
		mode.embedded = true
	case strings.EqualFold(h.rest[:min(len(h.rest), 8)], "embedded"):
		h.keyword()
		mode.embedded = true
	case word != "labels":
		h.expected("labels", word)
	default:
		for mode.labels = nil; len(mode.labels) < mode.count && !h.Failed(); {
			label := h.anyWord("")
			if mode.labels = append(mode.labels, label); label == "" || strings.EqualFold(label, "data:") {
				h.expected(fmt.Sprintf("%d labels", mode.count), label)
			}
		}
	}
}

func (w *dlWords) expected(want, found string) { w.Expected(w.Lines.Number, want, found) }
