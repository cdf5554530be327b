package intedges

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/netsway/netsway/internal/store"
)

type ties struct {
	ends    []store.Key
	weights []float64
}

func (t *ties) add(ends []store.Key, weights []float64) {
	t.ends, t.weights = append(t.ends, ends...), append(t.weights, weights...)
}

var weightPattern = regexp.MustCompile(`^[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?$`)

// plainLine is the reference: it reads one line by splitting it, and reports whether it fits.
func plainLine(line string, shape Shape, into *ties) bool {
	line, ended := strings.CutSuffix(line, "\n")
	fields := strings.Split(strings.TrimSuffix(line, "\r"), string(shape.Separator))
	if shape.Separator == ' ' {
		fields = slices.DeleteFunc(fields, func(field string) bool { return field == "" })
	}
	if !ended || len(fields) != map[bool]int{false: 2, true: 3}[shape.Weighted] {
		return false
	}
	var tie ties
	for _, field := range fields[:2] {
		id, err := strconv.Atoi(field)
		if err != nil || strconv.Itoa(id) != field || id < int(shape.Min) || id > int(shape.Max) {
			return false
		}
		tie.ends = append(tie.ends, store.Key(id))
	}
	for _, field := range fields[2:] {
		weight, err := strconv.ParseFloat(field, 64)
		mayUnderflow := len(field) > 15 || strings.ContainsAny(field, "eE")
		if err != nil || !weightPattern.MatchString(field) || (weight == 0 && mayUnderflow) {
			return false
		}
		tie.weights = append(tie.weights, weight)
	}
	into.add(tie.ends, tie.weights)
	return true
}

func checkAgainstReference(t *testing.T, text string, shape Shape, block int) {
	t.Helper()
	var got, want ties
	rest, lines := read(iotest.HalfReader(strings.NewReader(text)), shape, got.add, block, 4*block)
	left, err := io.ReadAll(rest)
	wantLeft := text
	for line := range strings.Lines(text) {
		// A line longer than a block may be left to the caller.
		if (len(line) > block && len(want.ends) == 2*lines) || !plainLine(line, shape, &want) {
			break
		}
		wantLeft = wantLeft[len(line):]
	}
	if err != nil || string(left) != wantLeft || 2*lines != len(want.ends) ||
		!slices.Equal(got.ends, want.ends) || !slices.Equal(got.weights, want.weights) {
		t.Fatalf("%+v on %q:\nread %v, left %q, error %v\nwant %v, left %q", shape, text, got, left, err, want, wantLeft)
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{
		"1 2\n3 4\r\n# note\n5 6\n", "1 2\n007 7\n", "0 0\n12345678 87654321\n2147483647 2147483648\n",
		" 1  2 \n1 2 3\n", "1 2 0.1\n1 2 1e-3\n1 2 5.\n1 2 1e999\n", "1 2 1e-999\n", "1 2\r3 4\r", "1 2\n\n3 4",
		"1 2 0.30000000000000004\n1 2 -1\n", "1 2\n1 \xb2\n", "18446744073709551617 1\n",
	} {
		for mode := range uint8(16) {
			f.Add(strings.ReplaceAll(text, " ", " \t,;"[mode&3:][:1]), mode)
		}
	}
	f.Fuzz(func(t *testing.T, text string, mode uint8) {
		shape := Shape{Separator: " \t,;"[mode&3], Weighted: mode&4 != 0, Max: math.MaxInt32}
		if mode&8 != 0 {
			shape.Min, shape.Max = 1, 500
		}
		checkAgainstReference(t, text, shape, 64>>(mode>>6))
	})
}

func randomLines(random *rand.Rand, count int, weighted bool) []byte {
	var text []byte
	id := func() int { return random.IntN(int(math.Pow10(1 + random.IntN(9)))) }
	for range count {
		text = fmt.Append(text, id(), id())
		if weighted {
			text = fmt.Appendf(text, " %.*g", 1+random.IntN(17), math.Exp(10*random.NormFloat64()))
		}
		text = append(text, "\r\n"[min(1, random.IntN(5)):]...)
	}
	return text
}

func TestStopsAtTheFirstOddLine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for i := range 1000 {
		shape := Shape{Separator: ' ', Weighted: i%2 == 0, Max: math.MaxInt32}
		text := randomLines(random, 100, shape.Weighted)
		text[random.IntN(len(text))] = "0 \n\r#.e/:\xb5"[random.IntN(10)]
		checkAgainstReference(t, string(text), shape, 64)
	}
}

func TestResumes(t *testing.T) {
	part := string(randomLines(rand.New(rand.NewPCG(2, 2)), 3000, false))
	var rest io.Reader = strings.NewReader(strings.Repeat(part+"#", 4))
	for range 4 {
		var lines int
		rest, lines = Read(rest, Shape{Separator: ' '}, new(ties).add)
		if mark, _ := io.ReadAll(io.LimitReader(rest, 1)); lines != 3000 || string(mark) != "#" {
			t.Fatalf("took %d lines and stopped at %q", lines, mark)
		}
	}
}

func TestKeepsTheSourcesError(t *testing.T) {
	source := io.MultiReader(strings.NewReader("1 2\n3 4"), iotest.ErrReader(iotest.ErrTimeout))
	rest, lines := Read(source, Shape{Separator: ' '}, new(ties).add)
	if left, err := io.ReadAll(rest); lines != 1 || string(left) != "3 4" || !errors.Is(err, iotest.ErrTimeout) {
		t.Errorf("took %d lines, left %q and error %v", lines, left, err)
	}
}

func BenchmarkRead(b *testing.B) {
	random := rand.New(rand.NewPCG(3, 3))
	var text []byte
	for range 1_000_000 {
		text = fmt.Appendln(text, random.IntN(1e6), random.IntN(1e6))
	}
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		Read(bytes.NewReader(text), Shape{Separator: ' '}, func([]store.Key, []float64) {})
	}
}
