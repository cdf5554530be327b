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
	entries       func(visit) error      // nil if it is dense
}

// visit takes an entry, whose row and column count from 0.
type visit func(i, j int, value float64) error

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

// compressed visits a matrix whose row i has its entries at the places starts[i] to starts[i+1].
func compressed(starts, indices numbers, entry func(i, j, place int) error) error {
	for i := range starts.len() - 1 {
		from, to := starts.index(i), starts.index(i+1)
		if from < 0 || from > to || to > indices.len() {
			return errIndices
		}
		for place := from; place < to; place++ {
			if err := entry(i, indices.index(place), place); err != nil {
				return err
			}
		}
	}
	return nil
}

// readStored reads the network among a file's matrices, with nodes numbered from first.
func readStored(r *network.Reader, all []stored, first int) error {
	m, err := choose(r, slices.DeleteFunc(all, func(m stored) bool { return min(m.rows, m.columns) < 1 }))
	if err != nil {
		return err
	}
	if m.listsEdges() {
		return m.readEdges(r, "row")
	}
	if m.rows == 2 && m.dense != nil { // as PyTorch Geometric's edge_index
		if turned := (stored{rows: m.columns, columns: 2, dense: func(i, j int) float64 { return m.dense(j, i) }}); turned.listsEdges() {
			return turned.readEdges(r, "column")
		}
	}
	for _, count := range []int{m.rows, m.columns} {
		if _, err := r.NodeCount(strconv.Itoa(count), 0); err != nil {
			return err
		}
	}
	var cells network.Cells
	silent := m.silentRows(r, first)
	seen := 0
	err = m.each(func(i, j int, value float64) error {
		if seen++; seen%(1<<16) == 0 && r.Interrupted() != nil {
			return r.Interrupted()
		}
		if i < 0 || i >= m.rows || j < 0 || j >= m.columns {
			return errIndices
		}
		if value == 0 || silent[i] {
			return nil
		}
		err := cells.Add(r, store.Key(first+i), columnKey(r, m.rows, m.columns, first+j), value, spelt(r, value), 0)
		return inRow(err, first+i)
	})
	if err != nil {
		return r.Damaged(err)
	}
	r.Ties.Default, r.Ties.SumRepeats = store.Entry, r.Ties.SumRepeats || !r.Ties.Unweighted // as a sparse matrix adds them
	cells.Flush(r, store.Undeclared)
	return declareNodes(r, m.rows, m.columns, first, 0)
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
			r.NoAnswer(strconv.Itoa(first+i), 0)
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

// inRow adds a row's number to a refusal, since the file has no lines.
func inRow(err error, row int) error {
	if refusal, ok := errors.AsType[*input.Refusal](err); ok {
		refusal.Cause = message.New(refusal.Cause.Code, "row %d: %w", row, refusal.Cause)
	}
	return err
}

func (m stored) each(entry visit) error {
	if m.dense == nil {
		return m.entries(entry)
	}
	for i := range m.rows {
		for j := range m.columns {
			if err := entry(i, j, m.dense(i, j)); err != nil {
				return err
			}
		}
	}
	return nil
}

// choose returns the matrix that the user named, or else the only one that is square, that
// has a usual name, or that is more than a vector.
func choose(r *network.Reader, all []stored) (stored, error) {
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
			return slices.Contains([]string{"a", "adj", "adjacency", "network"}, strings.ToLower(stackOf(m.lastName())))
		})
	}
	var names []string
	for _, m := range tables {
		names = append(names, m.name)
	}
	const hint = "name one after a colon, as in network.mat:A"
	switch {
	case len(found) == 1:
		r.Parts, r.Chosen = names, found[0].name
		if r.Part == "" && len(tables) > 1 {
			r.Note(message.New("chosen-matrix", "read the matrix %s out of %s (put :NAME after the file's name for another)",
				input.Quote(found[0].name), input.List(names)))
		}
		return found[0], nil
	case len(tables) == 0:
		return stored{}, r.Refuse(0, message.New("no-matrix", "holds no matrix of real numbers").
			Try("save the adjacency matrix: in MATLAB, adjacency(G); in Python, with scipy.sparse.save_npz"))
	case r.Part != "":
		return stored{}, r.Refuse(0, message.New("no-such-member", "has no single matrix %s; it holds %s", input.Quote(r.Part), input.List(names)).Try(hint))
	}
	return stored{}, r.AskPart("matrices", names, func(name string) string {
		if stack := stackOf(name); stack != name {
			return "layer " + strings.Trim(name[len(stack):], "[]") + " of " + input.Quote(stack)
		}
		return input.Quote(name)
	})
}

// stackOf is A for the layer A[2].
func stackOf(name string) string {
	stack, _, _ := strings.Cut(name, "[")
	return stack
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

func (m stored) readEdges(r *network.Reader, along string) error {
	r.Note(message.New("array-of-edges", "the matrix is not square, and each %s has %d numbers, so each was read as a tie", along, m.columns))
	for i := range m.rows {
		u, v := r.Ties.KeyString(strconv.FormatInt(int64(m.dense(i, 0)), 10)), r.Ties.KeyString(strconv.FormatInt(int64(m.dense(i, 1)), 10))
		weight := ""
		if m.columns == 3 {
			weight = strconv.FormatFloat(m.dense(i, 2), 'g', -1, 64)
		}
		if err := r.Tie(u, v, store.Undeclared, weight, 0); err != nil {
			return inRow(err, i+1)
		}
	}
	return nil
}
