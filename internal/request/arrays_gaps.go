package request

import (
	"context"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// mayHaveGaps reports whether some entries are missing, or could be codes for that, such as 9 or 99 beside the ones.
func (a *Arrays) mayHaveGaps(missing string) bool {
	if !a.Gaps || a.Weights == nil || len(a.Weights) != len(a.Columns) {
		return false
	}
	isWeight := func(w float64) bool { return w != 1 && w != 0 && (w < 9 || w != math.Trunc(w)) }
	return slices.ContainsFunc(a.Weights, math.IsNaN) || a.Kind == store.Entry && (missing != "" || !slices.ContainsFunc(a.Weights, isWeight))
}

// readWithGaps hands the entries to the reader that files share, for its rules on codes and non-response.
func (a *Arrays) readWithGaps(ctx context.Context, name string, o graphio.Options) (*network.Result, error) {
	rows, err := a.checkedRows()
	if err != nil {
		return nil, err
	}
	file := input.New(ctx, strings.NewReader(""), "the "+name, input.Options{})
	defer file.Close()
	ways := map[graphio.Nonresponse]network.Choice{graphio.KeepNonresponse: network.No, graphio.ReciprocateNonresponse: network.Yes}
	r := network.NewReader(file, network.Options{Options: a.building(o), Missing: o.Missing, Reciprocate: ways[o.Nonresponse]})
	keys := make([]store.Key, a.Nodes)
	for v := range keys {
		keys[v] = r.Ties.KeyString(a.ID(v))
		r.Ties.Declare(keys[v])
	}
	var cells network.Cells
	gaps, ties := make([]int, a.Nodes), make([]int, a.Nodes) // in each row, off the diagonal
	for i, weight := range a.Weights {
		u, v, text, count := rows[i], a.Columns[i], "", ties
		if r.Missing.Any() || math.IsInf(weight, 0) {
			text = strconv.FormatFloat(weight, 'g', -1, 64)
		}
		if math.IsNaN(weight) || r.Missing.Has(text) {
			count = gaps
		} else {
			cells.Add(r, keys[u], keys[v], weight, text, 0)
		}
		if u != v {
			count[u]++
		}
	}
	cells.Flush(r, store.Undeclared)
	a.noteGaps(r, gaps, ties)
	return r.Finish()
}

// noteGaps takes those who have only gaps not to have answered.
func (a *Arrays) noteGaps(r *network.Reader, gaps, ties []int) {
	zeros, scattered := false, 0
	for v := range gaps {
		zeros = zeros || gaps[v]+ties[v] < a.Nodes-1
		if a.Kind == store.Edge || ties[v] > 0 || a.Kind == store.Entry && gaps[v] < a.Nodes-1 {
			scattered += gaps[v]
			gaps[v] = 0
		}
	}
	if a.Kind == store.Entry && !zeros && scattered > 0 { // the gaps stand for zeros, as in a pivot table
		return
	}
	for v := range gaps {
		if gaps[v] > 0 {
			r.Unanswered = append(r.Unanswered, a.ID(v))
		}
	}
	if scattered > 0 {
		r.Note(message.New("missing-ties", "took %s to be absent", wording.Count(scattered, "missing tie", "missing ties")))
	}
}

// checkedRows returns the row of each entry, once the store has found the arrays to fit together.
func (a *Arrays) checkedRows() ([]int32, error) {
	pattern := *a
	pattern.Weights = nil
	if _, _, err := pattern.build(store.Options{Default: a.Kind}); err != nil || a.Kind != store.Entry {
		return a.Rows, err
	}
	return store.RowsOf(a.Start), nil
}
