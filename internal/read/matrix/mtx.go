package matrix

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/intedges"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// IsMarket accepts a banner with any number of % signs, as Network Repository has one.
func IsMarket(start input.Start) bool {
	text := strings.TrimSpace(start.Text[:min(len(start.Text), 256)])
	return strings.HasPrefix(text, "%") && strings.HasPrefix(strings.ToLower(strings.TrimLeft(text, "% ")), "matrixmarket")
}

type mtxParser struct {
	*network.Reader
	dense, pattern, symmetric bool
	skew                      bool // each entry stands for two arcs of opposite sign
	rows, columns, entries    int
	sizeLine                  int
}

// ReadMarket reads a Matrix Market file.
func ReadMarket(r *network.Reader) {
	p := &mtxParser{Reader: r}
	if prefix, _ := r.Lines.Prefix(); IsMarket(input.Start{Text: string(prefix[:min(len(prefix), 256)])}) {
		p.banner()
	} else {
		r.Note(message.New("no-banner", "the Matrix Market banner is missing, so the matrix was read as undirected ({directed} overrides)"))
		p.Ties.Default = store.Edge
	}
	p.size()
	read := p.coordinates
	if p.dense {
		read = p.array
	}
	if count := read(); count < p.entries || p.dense && count > p.entries {
		r.Fail(p.sizeLine, message.New("truncated", "the size line calls for %d entries, but the file has %d", p.entries, count).
			Try(input.TruncatedHint+"; if it is whole, correct this line"))
	} else if count > p.entries {
		r.Note(message.New("entry-count", "line %d declares %d entries, but the file has %d, and all were read", p.sizeLine, p.entries, count))
	}
	r.DeclareMatrix(p.rows, p.columns, 1, p.sizeLine)
}

func (p *mtxParser) banner() {
	var banner []string
	for line, ok := []byte(nil), true; ok && len(banner) == 0; {
		line, ok = p.Lines.Next()
		banner = strings.Fields(strings.ToLower(string(line[:min(len(line), 512)])))
	}
	has := func(word string) bool { return slices.Contains(banner, word) }
	p.dense, p.pattern, p.skew = has("array"), has("pattern"), has("skew-symmetric")
	p.symmetric = has("symmetric") || p.skew || has("hermitian")
	switch {
	case has("complex"):
		p.Fail(p.Lines.Number, message.New("complex-entries", "complex entries cannot be weights").Try("save the magnitudes as a real matrix"))
	case has("vector") || !p.dense && !has("coordinate"):
		p.Malformed(p.Lines.Number, "the banner names neither a coordinate matrix nor an array")
	case p.symmetric && (!p.skew || p.Options.Unweighted):
		p.Ties.Default = store.Both
	default:
		p.Ties.Default = store.Arc
	}
}

func negated(number string) string {
	if positive, ok := strings.CutPrefix(number, "-"); ok {
		return positive
	}
	return "-" + strings.TrimPrefix(number, "+")
}

func (p *mtxParser) size() {
	line := p.Lines.NextFilled()
	p.sizeLine = p.Lines.Number
	size := input.Words{Rest: line}
	p.rows, p.columns = p.NodeCount(size.Next(), p.sizeLine), p.NodeCount(size.Next(), p.sizeLine)
	switch {
	case p.symmetric && p.rows != p.columns:
		p.Fail(p.sizeLine, message.New("matrix-not-square", "a symmetric matrix must be square").
			Try("correct the size line, or pass {format=edgelist} if there is none"))
	case p.dense && p.skew:
		p.entries = p.rows * (p.rows - 1) / 2
	case p.dense && p.symmetric:
		p.entries = p.rows * (p.rows + 1) / 2
	case p.dense:
		p.entries = p.rows * p.columns
	default:
		var err error
		if p.entries, err = strconv.Atoi(size.Next()); err != nil || p.entries < 0 {
			p.Fail(p.sizeLine, message.New("syntax", "expected rows, columns and entries, found %s", input.Quote(line)).
				Try("correct the size line, or pass {format=edgelist} if there is none"))
		}
	}
}

func (p *mtxParser) coordinates() (count int) {
	fast := network.FastPath{Shape: intedges.Shape{Separator: ' ', Weighted: !p.pattern, Min: 1, Max: store.Key(p.rows)}}
	for line := p.Lines.NextFilled(); line != ""; line = p.Lines.NextFilled() {
		entry, number := input.Words{Rest: line}, p.Lines.Number
		i, j, weight := p.Numbered(entry.Next(), p.rows, number), p.Numbered(entry.Next(), p.columns, number), entry.Next()
		if p.pattern && weight != "" {
			p.Note(message.New("pattern-values", "ignored the values from line %d on, since the banner says pattern (change it to real to use them)", number))
			weight = ""
		}
		if !p.Missing.Has(weight) { // as in any matrix, no entry is no tie
			if p.Tie(i, p.ColumnKey(p.rows, p.columns, int(j)), store.Undeclared, weight, number); p.skew {
				p.Tie(j, i, store.Undeclared, negated(cmp.Or(weight, "1")), number)
			}
		}
		if count++; p.rows == p.columns && !p.skew && !p.Missing.Any() {
			if strings.Contains(line, "\t") {
				fast.Shape.Separator = '\t'
			}
			count += fast.Run(p.Reader)
		}
	}
	return count
}

// array reads a dense matrix, column by column; of a symmetric one, the lower triangle.
func (p *mtxParser) array() (count int) {
	top := func(j int) int {
		switch {
		case p.skew:
			return j + 1
		case p.symmetric:
			return j
		}
		return 1
	}
	var cells network.Cells
	i, j := top(1), 1
	for line := range p.Lines.Content {
		values := input.Words{Rest: line}
		for value := values.Next(); value != ""; value = values.Next() {
			if count++; count > p.entries {
				continue
			}
			if cells.AddText(p.Reader, store.Key(i), p.ColumnKey(p.rows, p.columns, j), value, p.Lines.Number); p.skew {
				cells.AddText(p.Reader, store.Key(j), store.Key(i), negated(value), p.Lines.Number)
			}
			if i++; i > p.rows {
				i, j = top(j+1), j+1
			}
		}
	}
	cells.Flush(p.Reader, store.Undeclared)
	return count
}
