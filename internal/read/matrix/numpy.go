package matrix

import (
	"archive/zip"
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
func parseNumPy(f *input.File, file []byte) (a numpyArray, err error) {
	defer f.Recover(&err)
	if file[6] > 1 && uint64(binary.LittleEndian.Uint32(file[8:12])) > uint64(len(file)) { // npy would allocate that much
		return a, io.ErrUnexpectedEOF
	}
	rest := bytes.NewBuffer(file)
	header, err := npy.NewReader(rest)
	if err != nil {
		return a, err
	}
	layout := header.Header.Descr
	a.data, a.order, a.columnMajor = rest.Bytes(), binary.LittleEndian, layout.Fortran
	if !numpyReal.MatchString(layout.Type) {
		return a, nil
	}
	if a.kind, a.size, a.shape = layout.Type[1], int(layout.Type[2]-'0'), layout.Shape; a.kind == 'b' {
		a.kind = 'u'
	}
	if layout.Type[0] == '>' {
		a.order = binary.BigEndian
	}
	count := 1.0 // cannot wrap round
	for _, side := range a.shape {
		count *= float64(max(side, 0))
	}
	if count != float64(a.len()) {
		return a, errors.New("an array's size does not fit its shape")
	}
	return a, nil
}

// cell returns an entry of an array of two dimensions.
func (a numpyArray) cell(i, j int) float64 { return a.at(i*a.stride(0) + j*a.stride(1)) }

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
func ReadNumPy(r *network.Reader) error {
	arrays, err := numpyArrays(r.File)
	if err != nil {
		return r.Damaged(err)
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
	return readStored(r, matrices, 0)
}

// numpyArrays reads the arrays of a .npz file, or the one of a .npy file.
func numpyArrays(f *input.File) (map[string]numpyArray, error) {
	if whole := input.NewFields(f.Data); whole.Uint(1) != 'P' {
		whole.At = 0
		a, err := parseNumPy(f, whole.Bytes(whole.Left()))
		return map[string]numpyArray{"array": a}, cmp.Or(whole.Err, err)
	}
	archive, err := zip.NewReader(f.Data, f.Data.Size())
	if err != nil {
		return nil, err
	}
	arrays := map[string]numpyArray{}
	for _, member := range archive.File {
		packed, err := member.Open()
		if err != nil {
			return nil, err
		}
		content, err := f.Inflate(packed)
		if err == nil {
			arrays[strings.TrimSuffix(member.Name, ".npy")], err = parseNumPy(f, content)
		}
		if err != nil {
			return nil, err
		}
	}
	return arrays, nil
}

// sparseMatrix gathers the parts of one of SciPy's matrices. Collections of data sets put
// several in one file, by rows and with prefixes such as adj_.
func sparseMatrix(arrays map[string]numpyArray, prefix string) (m stored, ok bool) {
	part := func(name string) numpyArray { return arrays[prefix+name] }
	values := part("data")
	m = stored{name: cmp.Or(strings.TrimRight(prefix, "_."), "matrix"), rows: part("shape").index(0), columns: part("shape").index(1)}
	switch format := strings.ReplaceAll(string(part("format").data), "\x00", ""); {
	case format == "dia" && len(values.shape) == 2 && values.shape[0] == part("offsets").len():
		m.entries = func(entry visit) error { return m.diagonals(part("offsets").numbers, values, entry) }
	case format == "coo" && part("row").size > 0:
		m.entries = func(entry visit) error {
			return coordinates(part("row").numbers, part("col").numbers, values.numbers, entry)
		}
	case format == "coo":
		rows, columns := part("coords").numbers, part("coords").numbers
		rows.data, columns.data = rows.data[:len(rows.data)/2], columns.data[len(columns.data)/2:]
		m.entries = func(entry visit) error { return coordinates(rows, columns, values.numbers, entry) }
	case part("indptr").size > 0:
		m.entries = func(entry visit) error {
			return blocks(part("indptr").numbers, part("indices").numbers, values, func(i, j int, value float64) error {
				if format == "csc" {
					return entry(j, i, value)
				}
				return entry(i, j, value)
			})
		}
	}
	return m, m.entries != nil && values.size > 0
}

func coordinates(rows, columns, values numbers, entry visit) error {
	for place := range values.len() {
		if err := entry(rows.index(place), columns.index(place), values.at(place)); err != nil {
			return err
		}
	}
	return nil
}

// blocks visits compressed rows whose entries are numbers or, in the format bsr, small matrices.
func blocks(starts, indices numbers, values numpyArray, entry visit) error {
	height, width := 1, 1
	if len(values.shape) == 3 {
		height, width = values.shape[1], values.shape[2]
	}
	if len(values.shape) == 0 || values.shape[0] < indices.len() {
		return errIndices
	}
	return compressed(starts, indices, func(i, j, place int) error {
		if values.len() == 0 {
			return errIndices
		}
		for k := range height * width {
			if err := entry(i*height+k/width, j*width+k%width, values.at(place*height*width+k)); err != nil {
				return err
			}
		}
		return nil
	})
}

// diagonals visits the format dia, in which values[k, j] lies in column j, offsets[k] above the diagonal.
func (m *stored) diagonals(offsets numbers, values numpyArray, entry visit) error {
	for k := range offsets.len() {
		for j := range min(values.shape[1], m.columns) {
			if i := float64(j) - offsets.at(k); i >= 0 && i < float64(m.rows) {
				if err := entry(int(i), j, values.cell(k, j)); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
