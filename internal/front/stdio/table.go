package stdio

import (
	"math"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/store"
)

// cells is a column of a client's table. One of its lists of numbers is set, or else only its texts.
type cells struct {
	heading  string
	reals    []float64 // NaN is blank
	integers []int64
	codes    []int32 // each cell's place among the texts, or −1 for a blank
	texts    []string
	rows     int
}

// frame is a client's table, whose columns all have as many rows.
type frame []cells

func (o *order) frame(columns []column) (f frame, err error) {
	for _, sent := range columns {
		c := cells{heading: sent.Name, texts: sent.Values.Texts}
		switch sent.Values.Type {
		case "text":
			c.rows = len(c.texts)
		case "int64":
			c.integers, err = numbers[int64](o, sent.Values)
		case "int32":
			c.codes, err = numbers[int32](o, sent.Values)
		default:
			c.reals, err = numbers[float64](o, sent.Values)
		}
		if err != nil {
			return nil, err
		}
		c.rows += len(c.reals) + len(c.integers) + len(c.codes)
		for _, code := range c.codes {
			if int(code) >= len(c.texts) {
				return nil, misspoke("column %q has no text %d", c.heading, code)
			}
		}
		if f = append(f, c); c.rows != f[0].rows {
			return nil, misspoke("column %q has %d cells, not %d", c.heading, c.rows, f[0].rows)
		}
	}
	return f, nil
}

func (c *cells) numeric() bool { return c.reals != nil || c.integers != nil }

// appendNumber spells a cell of a numeric column as a file would.
func (c *cells) appendNumber(text []byte, row int) []byte {
	if c.integers != nil {
		return strconv.AppendInt(text, c.integers[row], 10)
	}
	switch x, size := c.reals[row], math.Abs(c.reals[row]); {
	case math.IsNaN(x):
		return text
	case size < 1e16 && x == math.Trunc(x):
		return strconv.AppendInt(text, int64(x), 10)
	case size >= 1e-4 && size < 1e16:
		return strconv.AppendFloat(text, x, 'f', -1, 64)
	default:
		return strconv.AppendFloat(text, x, 'g', -1, 64)
	}
}

func (c *cells) at(row int) string {
	switch {
	case c.numeric():
		return string(c.appendNumber(nil, row))
	case c.codes == nil:
		return c.texts[row]
	case c.codes[row] < 0:
		return ""
	}
	return c.texts[c.codes[row]]
}

// first returns the texts of at most so many rows.
func (c *cells) first(rows int) []string {
	texts := make([]string, min(rows, c.rows))
	for row := range texts {
		texts[row] = c.at(row)
	}
	return texts
}

func (c *cells) all() []string { return c.first(c.rows) }

// csv turns a table into a file, so that the readers treat it as they would that file.
func (f frame) csv(headed bool) []byte {
	if len(f) == 0 {
		return nil
	}
	text := make([]byte, 0, 4*len(f)*f[0].rows)
	for row := -1; row < f[0].rows; row++ {
		if row < 0 && !headed {
			continue
		}
		for i := range f {
			switch c := &f[i]; {
			case row < 0:
				text = appendQuoted(text, c.heading)
			case c.numeric():
				text = c.appendNumber(text, row)
			default:
				text = appendQuoted(text, c.at(row))
			}
			text = append(text, ',')
		}
		text[len(text)-1] = '\n'
	}
	return text
}

// appendQuoted quotes whatever a reader might take for a separator, as encoding/csv does only for its own.
func appendQuoted(text []byte, cell string) []byte {
	if !strings.ContainsAny(cell, ",;| \t\r\n\"") {
		return append(text, cell...)
	}
	return append(append(append(text, '"'), strings.ReplaceAll(cell, `"`, `""`)...), '"')
}

// sample is the top of a column, kept to tell later whether it named the people.
type sample struct {
	numeric  bool
	distinct map[string]bool
}

func (f frame) samples() []sample {
	samples := make([]sample, len(f))
	for i := range f {
		samples[i] = sample{f[i].numeric(), map[string]bool{}}
		for _, cell := range f[i].first(1000) {
			if cell = strings.TrimSpace(cell); cell != "" {
				samples[i].distinct[cell] = true
			}
		}
	}
	return samples
}

// namedByNumbers reports whether the column that best names a graph's people held numbers.
// The client then gives every id back as a number, whichever column it came from.
func namedByNumbers(samples []sample, g *store.Graph) (numeric bool) {
	best := 0
	for _, s := range samples {
		score := 0
		for cell := range s.distinct {
			if _, found := g.Lookup(cell); found {
				score += 2
			}
		}
		if score -= len(s.distinct); score > best {
			best, numeric = score, s.numeric
		}
	}
	return numeric
}
