package matrix

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// stored is a matrix in a binary file, which may hold several.
type stored struct {
	name          string
	rows, columns int
	dense         func(i, j int) float64 // nil if the matrix is sparse
	entries       func(visit)            // nil if it is dense
}

// visit takes an entry, whose row and column count from 0. A row of −1 says that the indices are unsound.
type visit func(i, j int, value float64)

var errIndices = errors.New("a matrix's indices do not fit its size")

// numbers is an array as a file stores it.
type numbers struct {
	data  []byte
	kind  byte // 'f', 'i' or 'u'
	size  int  // of a number, in bytes; 0 if the array holds something else
	order binary.ByteOrder
}

func (a numbers) len() int {
	if a.size == 0 {
		return 0
	}
	return len(a.data) / a.size
}

func (a numbers) at(i int) float64 {
	switch field := a.data[i*a.size:][:a.size]; {
	case a.kind == 'i':
		return float64(input.Int(field, a.order))
	case a.kind == 'u':
		return float64(input.Uint(field, a.order))
	case a.size == 4:
		return float64(math.Float32frombits(a.order.Uint32(field)))
	default:
		return math.Float64frombits(a.order.Uint64(field))
	}
}

// index returns a number that counts or places things, or -1 if it is absent or cannot be one.
func (a numbers) index(i int) int {
	if i >= a.len() {
		return -1
	}
	if value := a.at(i); value >= 0 && value <= math.MaxInt32 {
		return int(value)
	}
	return -1
}

// readStored reads the network among a file's matrices, with nodes numbered from first.
func readStored(r *network.Reader, all []stored, first int) {
	m := choose(r, slices.DeleteFunc(all, func(m stored) bool { return min(m.rows, m.columns) < 1 }))
	turned := stored{rows: m.columns, columns: m.rows, dense: func(i, j int) float64 { return m.dense(j, i) }}
	switch {
	case r.Failed():
	case m.listsEdges():
		m.readEdges(r, "row")
	case m.rows == 2 && m.dense != nil && turned.listsEdges(): // as PyTorch Geometric's edge_index
		turned.readEdges(r, "column")
	default:
		m.readEntries(r, first)
	}
}

func (m stored) readEntries(r *network.Reader, first int) {
	r.NodeCount(strconv.Itoa(max(m.rows, m.columns)), 0)
	var cells network.Cells
	silent, seen := m.silentRows(r, first), 0
	m.each(func(i, j int, value float64) {
		switch seen++; {
		case r.Failed() || seen%(1<<16) == 0 && r.Interrupted():
		case i < 0 || i >= m.rows || j < 0 || j >= m.columns:
			r.Damaged(errIndices)
		case value != 0 && !silent[i]:
			cells.Add(r, store.Key(first+i), r.ColumnKey(m.rows, m.columns, first+j), value, spelt(r, value), 0)
			inRow(r.Failure(), first+i)
		}
	})
	r.Ties.Default, r.Ties.SumRepeats = store.Entry, r.Ties.SumRepeats || !r.Ties.Unweighted // as a sparse matrix adds them
	cells.Flush(r, store.Undeclared)
	r.DeclareMatrix(m.rows, m.columns, first, 0)
}

// inRow adds a row's number to a refusal, since the file has no lines.
func inRow(err error, row int) {
	if refusal, ok := errors.AsType[*input.Refusal](err); ok {
		refusal.Cause = message.New(refusal.Cause.Code, "row %d: %w", row, refusal.Cause)
	}
}

func (m stored) each(entry visit) {
	if m.dense == nil {
		m.entries(entry)
		return
	}
	for i := range m.rows {
		for j := range m.columns {
			entry(i, j, m.dense(i, j))
		}
	}
}

// silentRows reports the rows of a square matrix that are all NaN or codes, the diagonal aside,
// as people who did not answer.
func (m stored) silentRows(r *network.Reader, first int) map[int]bool {
	silent := map[int]bool{}
	for i := 0; i < m.rows && m.dense != nil && m.rows == m.columns && m.rows > 1; i++ {
		j := 0
		for j < m.columns && (j == i || math.IsNaN(m.dense(i, j)) || m.dense(i, j) != 0 && r.Missing.Has(spelt(r, m.dense(i, j)))) {
			j++
		}
		if j == m.columns {
			silent[i] = true
			r.Unanswered = append(r.Unanswered, strconv.Itoa(first+i))
		}
	}
	return silent
}

// spelt writes a value only if a message or the codes for missing ones may need it.
func spelt(r *network.Reader, value float64) string {
	if r.Missing.Any() || !(value < math.Inf(1)) {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return ""
}

// choose returns the matrix that the user named, or else the only one that is square, that
// has a usual name, or that is more than a vector.
func choose(r *network.Reader, all []stored) stored {
	keep := func(from []stored, wanted func(stored) bool) []stored {
		return slices.DeleteFunc(slices.Clone(from), func(m stored) bool { return !wanted(m) })
	}
	tables := keep(all, func(m stored) bool { return m.rows > 1 && m.columns > 1 })
	found := keep(tables, func(m stored) bool { return m.rows == m.columns })
	switch {
	case r.Part != "":
		found = keep(all, func(m stored) bool { return m.name == r.Part || m.lastName() == r.Part })
	case len(found) == 0:
		found = tables
	case len(found) > 1:
		found = keep(found, func(m stored) bool {
			stack, _, _ := strings.Cut(m.lastName(), "[") // A for the layer A[2]
			return slices.Contains([]string{"a", "adj", "adjacency", "network"}, strings.ToLower(stack))
		})
	}
	if len(tables) == 0 && len(found) != 1 {
		r.Fail(0, message.New("no-matrix", "holds no matrix of real numbers").
			Try("save the adjacency matrix: in MATLAB, adjacency(G); in Python, with scipy.sparse.save_npz"))
	} else if r.Choose("matrix", "matrices", namesOf(tables), namesOf(found)) != "" {
		return found[0]
	}
	return stored{}
}

func namesOf(matrices []stored) (names []string) {
	for _, m := range matrices {
		names = append(names, m.name)
	}
	return names
}

// lastName is A for the field Problem.A.
func (m stored) lastName() string { return m.name[strings.LastIndexByte(m.name, '.')+1:] }

// listsEdges recognises rows "u v" or "u v weight", which as a two-mode matrix would be absurd.
func (m stored) listsEdges() bool {
	if m.dense == nil || m.rows == m.columns || m.columns < 2 || m.columns > 3 {
		return false
	}
	highest := 0.0
	for i := range m.rows {
		for _, id := range [...]float64{m.dense(i, 0), m.dense(i, 1)} {
			if id != math.Trunc(id) || id < 0 || id >= 1<<53 {
				return false
			}
			highest = max(highest, id)
		}
	}
	return highest > 1
}

func (m stored) readEdges(r *network.Reader, along string) {
	r.Note(message.New("array-of-edges", "the matrix is not square, and each %s has %d numbers, so each was read as a tie", along, m.columns))
	for i := 0; i < m.rows && !r.Failed(); i++ {
		u, v := r.Ties.KeyString(strconv.FormatInt(int64(m.dense(i, 0)), 10)), r.Ties.KeyString(strconv.FormatInt(int64(m.dense(i, 1)), 10))
		weight := ""
		if m.columns == 3 {
			weight = strconv.FormatFloat(m.dense(i, 2), 'g', -1, 64)
		}
		r.Tie(u, v, store.Undeclared, weight, 0)
		inRow(r.Failure(), i+1)
	}
}

func (v visit) transposed(i, j int, value float64) { v(j, i, value) }
