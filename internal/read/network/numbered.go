package network

import (
	"strconv"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// Limits on what a header may declare, since each node costs memory but no bytes of the file.
const (
	maxDeclared = 1_000_000_000
	maxUntied   = 5_000_000
)

// NodeCount reads the number of nodes that a header declares. It is 0 if that fails.
func (r *Reader) NodeCount(text string, line int) int {
	n, err := strconv.Atoi(text)
	if !table.IsDigits(text) {
		r.Malformed(line, "expected a number of nodes, found %s", input.Quote(text))
	} else if err != nil || n > maxDeclared {
		r.Fail(line, message.New("node-limit", "declares %.20s nodes, over the limit of %d", text, maxDeclared).Try("correct the count"))
	} else {
		return n
	}
	return 0
}

// CheckUntied fails on n declared nodes if the ties read so far could reach too few of them.
func (r *Reader) CheckUntied(n, line int) {
	if n-2*r.Ties.Ties() > maxUntied {
		r.Fail(line, message.New("node-limit", "declares %d nodes, but the limit on nodes without ties is %d", n, maxUntied).Try("correct the count"))
	}
}

// DeclareNumbered declares the nodes 1 to n, once the ties are in.
func (r *Reader) DeclareNumbered(n, line int) {
	r.Ties.DeclareNumbered(n)
	r.CheckUntied(n, line)
}

// Numbered reads a node's number, in a format that counts from 1 to n. It is 1 if that fails.
func (r *Reader) Numbered(text string, n, line int) store.Key {
	number, err := strconv.Atoi(text)
	if err != nil || number < 1 || number > n {
		r.Fail(line, message.New("node-out-of-range", "expected a node's number from 1 to %d, found %s", n, input.Quote(text)).Try(input.FormatHint))
		return 1
	}
	return store.Key(number)
}

// ColumnKey returns the node of a numbered column. A matrix that is not square is two-mode.
func (r *Reader) ColumnKey(rows, columns, number int) store.Key {
	if rows == columns {
		return store.Key(number)
	}
	return r.SecondMode(strconv.Itoa(number))
}

// DeclareMatrix declares a matrix's rows and columns, numbered from 0 or 1, once its ties are in.
func (r *Reader) DeclareMatrix(rows, columns, first, line int) {
	if rows != columns {
		r.CheckUntied(rows+columns, line)
		for j := 0; j < columns && !r.Failed(); j++ {
			r.Ties.Declare(r.ColumnKey(rows, columns, first+j))
		}
		r.TwoMode()
	}
	if first == 0 {
		r.Ties.Declare(0)
	}
	r.DeclareNumbered(rows-1+first, line)
}
