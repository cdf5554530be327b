package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/muesli/termenv"
	"golang.org/x/term"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// console gives all messages one voice. Results go to out; notes, progress and errors go
// to standard error. Its methods may be called from any goroutine.
type console struct {
	out   *sink
	quiet bool

	lock   sync.Mutex // guards all below
	stderr io.Writer
	told   []*message.Message
	meter  meter
}

func (c *console) open(stdout, stderr io.Writer) {
	c.out, c.stderr = &sink{to: stdout, console: c}, stderr
}

// sink is standard output. It remembers a failed write, so callers need not check.
type sink struct {
	to      io.Writer
	console *console
	err     error
}

func (o *sink) Write(text []byte) (n int, err error) {
	o.console.lock.Lock()
	defer o.console.lock.Unlock()
	o.console.eraseProgress()
	if o.err == nil {
		n, o.err = o.to.Write(text)
	}
	return n, o.err
}

func (o *sink) failure() error {
	if o.err == nil {
		return nil
	}
	return fmt.Errorf("cannot print the result: %w", o.err)
}

// printJSON prints a command's one JSON object.
func (c *console) printJSON(value any) error {
	encoder := json.NewEncoder(c.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil && c.out.err == nil {
		return err
	}
	return nil
}

// tell prints, in the command line's terms, each of the notes that has not been told yet.
func (c *console) tell(notes ...*message.Message) {
	c.lock.Lock()
	defer c.lock.Unlock()
	for _, note := range notes {
		if message.Has(c.told, note) {
			continue
		}
		if c.told = append(c.told, note); !c.quiet {
			c.say(yellow, "note:", message.Sentence(note, request.Flag))
		}
	}
}

// note tells some sentences that share a code.
func (c *console) note(code string, sentences ...string) {
	for _, sentence := range sentences {
		c.tell(message.New(code, "%s", sentence))
	}
}

// notes returns all that was told, for the JSON.
func (c *console) notes() []message.Worded { return message.WordAll(c.told, request.Flag) }

func (c *console) complain(text, hint string) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.say(red, "netsway:", text)
	if hint != "" {
		c.say(cyan, "hint:", hint)
	}
}

func (c *console) say(colour termenv.Style, prefix, text string) {
	c.eraseProgress()
	if coloured(c.stderr) {
		prefix = colour.Styled(prefix)
	}
	fmt.Fprintln(c.stderr, prefix, harmless(text))
}

var (
	bold   = termenv.String().Bold()
	red    = bold.Foreground(termenv.ANSIRed)
	yellow = termenv.String().Foreground(termenv.ANSIYellow)
	cyan   = termenv.String().Foreground(termenv.ANSICyan)
)

// terminalWidth returns the columns of the terminal behind w, or 0 if there is none.
func terminalWidth(w io.Writer) int {
	file, ok := w.(*os.File)
	if !ok || os.Getenv("TERM") == "dumb" || !term.IsTerminal(int(file.Fd())) {
		return 0
	}
	if columns, _, err := term.GetSize(int(file.Fd())); err == nil && columns > 0 {
		return columns
	}
	return 80
}

func coloured(w io.Writer) bool {
	if os.Getenv("NO_COLOR") != "" || terminalWidth(w) == 0 {
		return false
	}
	_, err := termenv.EnableVirtualTerminalProcessing(termenv.NewOutput(w)) // which a console on Windows may refuse
	return err == nil
}

// harmless spells out the characters with which a name could steer a terminal, break a
// line or reorder the text round it.
func harmless(text string) string {
	steers := func(r rune) bool {
		return unicode.IsControl(r) || r == utf8.RuneError || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
	}
	if !strings.ContainsFunc(text, steers) {
		return text
	}
	var safe strings.Builder
	for _, r := range text {
		if steers(r) {
			safe.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}
