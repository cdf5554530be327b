package matrix

import (
	"strconv"

	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// columnKey returns the node of a numbered column. A matrix that is not square is two-mode.
func columnKey(r *network.Reader, rows, columns, number int) store.Key {
	if rows == columns {
		return store.Key(number)
	}
	return r.SecondMode(strconv.Itoa(number))
}

// declareNodes declares a matrix's rows and columns, numbered from 0 or 1, once its ties are in.
func declareNodes(r *network.Reader, rows, columns, first, line int) {
	if rows != columns {
		r.CheckUntied(rows+columns, line)
		for j := 0; j < columns && !r.Failed(); j++ {
			r.Ties.Declare(columnKey(r, rows, columns, first+j))
		}
		r.Ties.Default = store.Edge
		r.NoteTwoMode(network.SecondModeNaming)
	}
	if first == 0 {
		r.Ties.Declare(0)
	}
	r.DeclareNumbered(rows-1+first, line)
}
