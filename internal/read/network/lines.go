package network

import (
	"io"

	"github.com/netsway/netsway/internal/read/intedges"
	"github.com/netsway/netsway/internal/store"
)

// FastPath hands runs of plain integer lines to the parallel parser. That stops at the
// first line of another shape, and is costly to start, so it is tried ever less often.
type FastPath struct {
	Shape      intedges.Shape
	Unweighted bool // the third column is something else
	tries      int
	wait       int // rows until the next try
}

// Run is called between rows, and returns the number of ties that it added.
func (e *FastPath) Run(r *Reader) int {
	if e.wait--; e.wait > 0 {
		return 0
	}
	e.wait, e.tries = 1<<min(e.tries, 30), e.tries+2
	return r.Lines.Delegate(func(text io.Reader) (io.Reader, int) {
		return intedges.Read(text, e.Shape, func(ends []store.Key, weights []float64) {
			if e.Unweighted {
				weights = nil
			}
			r.Ties.AddPairs(ends, weights, store.Undeclared)
		})
	})
}
