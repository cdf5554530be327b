package matrix

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/sbinet/npyio/npy"

	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
)

// numpyArray is the content of a .npy file.
type numpyArray struct {
	numbers
	shape       []int
	columnMajor bool
}

var numpyReal = regexp.MustCompile(`^[<>|=](b1|[iu][1248]|f[48])$`)

// parseNumPy gives an array of anything but real numbers, such as pickled objects, only its bytes.
func parseNumPy(f *input.File, file []byte) (a numpyArray) {
	defer f.Recover()
	if file[6] > 1 && uint64(binary.LittleEndian.Uint32(file[8:12])) > uint64(len(file)) { // npy would allocate that much
		f.Damaged(io.ErrUnexpectedEOF)
		return a
	}
	rest := bytes.NewBuffer(file)
	header, err := npy.NewReader(rest)
	if f.Damaged(err) {
		return a
	}
	layout := header.Header.Descr
	a.data, a.order, a.columnMajor = rest.Bytes(), binary.LittleEndian, layout.Fortran
	if !numpyReal.MatchString(layout.Type) {
		return a
	}
	if a.kind, a.size, a.shape = layout.Type[1], int(layout.Type[2]-'0'), layout.Shape; a.kind == 'b' {
		a.kind = 'u'
	}
	if layout.Type[0] == '>' {
		a.order = binary.BigEndian
	}
	f.Damaged(a.checkShape())
	return a
}

func (a numpyArray) checkShape() error {
	count := 1.0 // cannot wrap round
	for _, side := range a.shape {
		count *= float64(max(side, 0))
	}
	if count != float64(a.len()) {
		return errors.New("an array's size does not fit its shape")
	}
	return nil
}

// stride is how far apart the entries along an axis lie.
func (a numpyArray) stride(axis int) int {
	stride := 1
	for other, side := range a.shape {
		if other != axis && (other < axis) == a.columnMajor {
			stride *= side
		}
	}
	return stride
}

// matrices returns a dense matrix, or each layer of a stack of square ones, such as waves.
func (a numpyArray) matrices(name string) (all []stored) {
	if len(a.shape) == 2 {
		down, across := a.stride(0), a.stride(1)
		return []stored{{name: name, rows: a.shape[0], columns: a.shape[1], dense: func(i, j int) float64 { return a.at(i*down + j*across) }}}
	}
	if len(a.shape) != 3 || a.len() == 0 {
		return nil
	}
	row, column, layer := 0, 1, 2
	if !a.columnMajor && a.shape[1] == a.shape[2] || a.shape[0] != a.shape[1] {
		layer, row, column = 0, 1, 2
	}
	down, across := a.stride(row), a.stride(column)
	for k := 0; k < min(a.shape[layer], maxLayers) && a.shape[row] == a.shape[column]; k++ {
		first := k * a.stride(layer)
		all = append(all, stored{name: fmt.Sprintf("%s[%d]", name, k+1), rows: a.shape[row], columns: a.shape[column],
			dense: func(i, j int) float64 { return a.at(first + i*down + j*across) }})
	}
	return all
}

// maxLayers is how many matrices of a stack can be chosen from.
const maxLayers = 10_000

// ReadNumPy reads a matrix that SciPy's save_npz, or NumPy's save or savez, wrote. Its nodes count from 0.
func ReadNumPy(r *network.Reader) {
	arrays := numpyArrays(r.File)
	if r.Failed() {
		return
	}
	r.Part = strings.TrimSuffix(r.Part, ".npy")
	var matrices []stored
	for _, name := range slices.Sorted(maps.Keys(arrays)) {
		switch a := arrays[name]; {
		case strings.HasSuffix(name, "shape") && a.len() == 2:
			if m, ok := sparseMatrix(arrays, strings.TrimSuffix(name, "shape")); ok {
				matrices = append(matrices, m)
			}
		case arrays["format"].data == nil: // otherwise it is part of a sparse one
			matrices = append(matrices, a.matrices(name)...)
		}
	}
	readStored(r, matrices, 0)
}

// numpyArrays reads the arrays of a .npz file, or the one of a .npy file.
func numpyArrays(f *input.File) map[string]numpyArray {
	if f.Zip == nil {
		return map[string]numpyArray{"array": parseNumPy(f, input.NewFields(f).Bytes(f.Data.Size()))}
	}
	arrays := map[string]numpyArray{}
	for _, member := range f.Zip.File {
		arrays[strings.TrimSuffix(member.Name, ".npy")] = parseNumPy(f, f.Inflate(member.Open()))
	}
	return arrays
}

// sparseMatrix gathers the parts of one of SciPy's matrices. Collections of data sets put
// several in one file, by rows and with prefixes such as adj_.
func sparseMatrix(arrays map[string]numpyArray, prefix string) (m stored, ok bool) {
	part := func(name string) numpyArray { return arrays[prefix+name] }
	values := part("data")
	m = stored{name: cmp.Or(strings.TrimRight(prefix, "_."), "matrix"), rows: part("shape").index(0), columns: part("shape").index(1)}
	switch format := strings.ReplaceAll(string(part("format").data), "\x00", ""); {
	case format == "dia" && len(values.shape) == 2 && values.shape[0] == part("offsets").len():
		m.entries = func(entry visit) { m.diagonals(part("offsets").numbers, values, entry) }
	case format == "coo":
		rows, columns := part("row").numbers, part("col").numbers
		if both := part("coords").numbers; rows.size == 0 {
			rows, columns = both, both
			rows.data, columns.data = both.data[:len(both.data)/2], both.data[len(both.data)/2:]
		}
		m.entries = func(entry visit) {
			for place := range values.len() {
				entry(rows.index(place), columns.index(place), values.at(place))
			}
		}
	case part("indptr").size > 0 && format == "csc":
		m.entries = func(entry visit) { blocks(part("indptr").numbers, part("indices").numbers, values, entry.transposed) }
	case part("indptr").size > 0:
		m.entries = func(entry visit) { blocks(part("indptr").numbers, part("indices").numbers, values, entry) }
	}
	return m, m.entries != nil && values.size > 0
}

// blocks visits compressed rows: row i has its entries at the places starts[i] to starts[i+1].
// Each is a number or, in the format bsr, a small matrix.
func blocks(starts, indices numbers, values numpyArray, entry visit) {
	height, width := 1, 1
	if len(values.shape) == 3 {
		height, width = values.shape[1], values.shape[2]
	}
	for i := range starts.len() - 1 {
		from, to := starts.index(i), starts.index(i+1)
		if from < 0 || from > to || to > indices.len() || to > 0 && (values.len() == 0 || to > values.len()/(height*width)) {
			entry(-1, -1, 0)
			return
		}
		for place := from; place < to; place++ {
			for k := range height * width {
				entry(i*height+k/width, indices.index(place)*width+k%width, values.at(place*height*width+k))
			}
		}
	}
}

// diagonals visits the format dia, in which values[k, j] lies in column j, offsets[k] above the diagonal.
func (m *stored) diagonals(offsets numbers, values numpyArray, entry visit) {
	down, across := values.stride(0), values.stride(1)
	for k := range offsets.len() {
		for j := range min(values.shape[1], m.columns) {
			if i := float64(j) - offsets.at(k); i >= 0 && i < float64(m.rows) {
				entry(int(i), j, values.at(k*down+j*across))
			}
		}
	}
}
