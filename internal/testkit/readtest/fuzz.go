package readtest

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
)

// Fuzz checks that any text gives a sound graph or an error with a remedy, and that its
// line ends make no difference.
func Fuzz(f *testing.F, format string, seeds []Fixture) {
	for _, seed := range seeds {
		f.Add(seed.Text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, flags uint8) {
		if DeclaresMillions(text) {
			t.Skip("sound, but slow")
		}
		opts := graphio.Options{Format: format, Unweighted: flags&1 != 0, Header: graphio.Choice(flags >> 1 & 3 % 3), Comments: graphio.Choice(flags >> 3 & 3 % 3)}
		opts.DropNegative = flags&128 != 0
		opts.SourceColumn = []string{"", "", "2", "to"}[flags>>5&3]
		got := SoundReading(t, text, opts)
		if plain := !strings.ContainsFunc(text, func(c rune) bool { return c < ' ' && c != '\n' && c != '\t' || c > '~' }); plain && isLineBased(format) {
			if other := SoundReading(t, strings.ReplaceAll(text, "\n", "\r\n"), opts); other != got {
				t.Fatalf("%q with LF, but %q with CRLF", got, other)
			}
		}
	})
}

func isLineBased(format string) bool {
	return slices.Contains([]string{"edgelist", "matrix", "nominations", "mtx", "metis", "pajek"}, format)
}

// DeclaresMillions finds a number of five to seven digits that could count nodes.
func DeclaresMillions(text string) bool {
	return slices.ContainsFunc(strings.FieldsFunc(text, func(c rune) bool { return c < '0' || c > '9' }), func(number string) bool {
		digits := len(strings.TrimLeft(number, "0"))
		return digits >= 5 && digits <= 7
	})
}

func SoundReading(t *testing.T, text string, opts graphio.Options) string {
	g, notes, err := graphio.Read(t.Context(), strings.NewReader(text), "fuzz", opts)
	if err != nil {
		if refusal, ok := errors.AsType[*graphio.ParseError](err); message.Remedy(err, message.Plain) == "" || ok && refusal.Line > len(text)+1 {
			t.Fatalf("error without a remedy, or beyond the file: %v", err)
		}
		return "refused"
	}
	if g.Nodes() == 0 || !slices.Contains(graphio.Formats(), notes.Format) {
		t.Fatalf("%d nodes read as %q", g.Nodes(), notes.Format)
	}
	for u := range g.Nodes() {
		for v, weight := range g.Neighbors(u) {
			if u == v || !(weight > 0 && weight <= math.MaxFloat64) {
				t.Fatalf("tie from %d to %d of weight %v", u, v, weight)
			}
		}
		if self := g.SelfWeight(u); !(self >= 0 && self <= math.MaxFloat64) {
			t.Fatalf("node %d has the self-weight %v", u, self)
		}
		if g.ID(u) == "" {
			t.Fatal("a node has an empty id")
		}
	}
	return Describe(g)
}
