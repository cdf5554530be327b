package network

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Cells collects the entries of a matrix. Only when all are known can it tell whether they
// are weights, or just 0 and 1, perhaps among codes for missing answers.
type Cells struct {
	ends     []store.Key
	weights  []float64
	weighted bool
}

// AddText is Add for an entry that is written with a decimal point.
func (c *Cells) AddText(r *Reader, u, v store.Key, text string, line int) {
	if value, ok := table.ParseFloat(text); ok {
		c.Add(r, u, v, value, text, line)
	} else if u != v || !table.IsNoTie(text) {
		c.Add(r, u, v, math.NaN(), text, line)
	}
}

// Add adds the entry in row u and column v. NaN on the diagonal is no self-weight.
func (c *Cells) Add(r *Reader, u, v store.Key, value float64, text string, line int) {
	switch {
	case value == 0 || r.Missing.Has(text) || u == v && math.IsNaN(value) && (text == "" || strings.EqualFold(text, "nan")):
		return
	case math.IsNaN(value): // even with weights ignored, it may or may not be a tie
		r.Fail(line, message.New("entry-not-number", "the entry %s is not a number", input.Quote(text)).
			Try("write a weight, or 0 for no tie, or name it in {missing}; delete any column that is not a node"))
	case !r.Options.Unweighted:
		r.checkWeight(value, text, line)
	case value < 0:
		r.IgnoreWeight(fmt.Sprint(value))
	}
	c.ends, c.weights = append(c.ends, u, v), append(c.weights, value)
	c.weighted = c.weighted || value != 1 && value > 0
}

// Renumber replaces the row and column numbers of the entries by the nodes that they stand for.
func (c *Cells) Renumber(rows, columns []store.Key) {
	for i := 0; i < len(c.ends); i += 2 {
		c.ends[i], c.ends[i+1] = rows[c.ends[i]], columns[c.ends[i+1]]
	}
}

// Flush hands the entries to the builder, and starts afresh.
func (c *Cells) Flush(r *Reader, kind store.Kind) {
	if r.Ties.DropNegative {
		c.remove(func(u, v store.Key, weight float64) bool {
			return weight < 0 && r.Ties.AddWeighted(u, v, kind, weight) == nil // which only counts it
		})
	}
	if c.weighted {
		c.settleCodes(r)
	}
	if !c.weighted {
		c.weights = nil
	}
	r.Ties.AddPairs(c.ends, c.weights, kind)
	*c = Cells{}
}

func (c *Cells) remove(unwanted func(u, v store.Key, weight float64) bool) {
	kept := 0
	for i, weight := range c.weights {
		if u, v := c.ends[2*i], c.ends[2*i+1]; !unwanted(u, v, weight) {
			c.ends[2*kept], c.ends[2*kept+1], c.weights[kept] = u, v, weight
			kept++
		}
	}
	c.ends, c.weights = c.ends[:2*kept], c.weights[:kept]
}

// RSiena's codes for a tie that cannot exist, and for one that must.
const structuralZero, structuralOne = 10, 11

// IsMatrixCode recognises the numbers that stand for no answer, or for those.
func IsMatrixCode(value float64) bool {
	return slices.Contains([]float64{9, 99, 999, 9999, structuralZero, structuralOne}, value)
}

// settleCodes deals with a matrix that has only codes beside its zeros and ones.
func (c *Cells) settleCodes(r *Reader) {
	var codes []float64 // off the diagonal
	ones, codedLoops := false, false
	for i, weight := range c.weights {
		switch loop := c.ends[2*i] == c.ends[2*i+1]; {
		case weight == 1:
			ones = ones || !loop
		case !IsMatrixCode(weight):
			return
		case loop:
			codedLoops = true
		case !slices.Contains(codes, weight):
			codes = append(codes, weight)
		}
	}
	if !ones {
		return
	}
	structural := slices.Contains(codes, structuralOne)
	codes = slices.DeleteFunc(codes, func(code float64) bool { return code == structuralOne })
	slices.Sort(codes)
	list := strings.ReplaceAll(strings.Trim(fmt.Sprint(codes), "[]"), " ", ",")
	switch {
	case len(codes) > 0 && r.Missing.Has("none"):
	case len(codes) > 0:
		r.Ask(message.New("matrix-codes", "besides 0 and 1 the matrix has only %s, as RSiena marks missing answers and absent people", list).Ask(
			input.Answer(message.New("no-code", "they are weights"), "missing", "none"), input.Answer(message.New("code", "they are codes, and no ties"), "missing", list)))
	case structural && (r.Missing.Has("9") || r.Missing.Has("10")):
		r.Note(message.New("structural-ties", "read 11, RSiena's code for a tie that must exist, as 1"))
		c.weighted = false
	case structural && !r.Ties.Unweighted:
		r.Note(message.New("matrix-codes", "besides 0 and 1 the matrix has only 11, which was read as a weight").
			Try("if it is RSiena's code for a tie that must exist, pass {unweighted}"))
	}
	if codedLoops && len(codes) == 0 {
		r.Note(message.New("coded-diagonal", "the diagonal of this matrix of 0 and 1 holds a code, which was not read as a self-weight"))
		c.remove(func(u, v store.Key, weight float64) bool { return u == v && weight != 1 })
	}
}
