package matrix

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
)

// A .mat file is read by hand, from MathWorks' "MAT-File Format": no library for Go is kept up.

// The types of element, and the classes of array, that matter here.
const (
	matMatrix, matCompressed = 14, 15

	classCell, classStruct, classSparse, classDouble, classUint64 = 1, 2, 5, 6, 15
)

// maxMATLABDepth is how far into structures and cells a matrix is looked for.
const maxMATLABDepth = 4

type matlabFile struct {
	order    binary.ByteOrder
	matrices []stored
	err      error
}

// ReadMATLAB reads a matrix from a file of MATLAB's versions 5 to 7. Its nodes count from 1.
func ReadMATLAB(r *network.Reader) error {
	file := input.NewFields(r.Data)
	file.At = 126
	if string(file.Bytes(2)) == "MI" {
		file.Order = binary.BigEndian
	}
	m := matlabFile{order: file.Order}
	for file.Left() > 0 && m.err == nil {
		kind := int(file.Uint(4))
		content := file.Bytes(file.Uint(4))
		if kind == matCompressed && file.Err == nil {
			kind, content = m.inflate(r.File, content)
		}
		if kind == matMatrix {
			m.array(content, "", 0)
		}
	}
	if err := cmp.Or(file.Err, m.err); err != nil {
		return r.Damaged(err)
	}
	return readStored(r, m.matrices, 1)
}

func (m *matlabFile) inflate(file *input.File, packed []byte) (kind int, content []byte) {
	stream, err := zlib.NewReader(bytes.NewReader(packed))
	if err == nil {
		content, err = file.Inflate(stream)
	}
	m.err = err
	return m.element(&content)
}

// element takes a tag and its content from rest. A short one shares eight bytes with its tag.
func (m *matlabFile) element(rest *[]byte) (kind int, content []byte) {
	data := *rest
	*rest = nil
	if len(data) >= 8 {
		tag, size := m.order.Uint32(data), uint64(m.order.Uint32(data[4:]))
		if short := tag >> 16; short > 0 && short <= 4 {
			*rest = data[8:]
			return int(tag & 0xffff), data[4 : 4+short]
		}
		if data = data[8:]; size <= uint64(len(data)) {
			*rest = data[min((size+7)&^7, uint64(len(data))):]
			return int(tag), data[:size]
		}
	}
	m.err = cmp.Or(m.err, io.ErrUnexpectedEOF)
	return 0, nil
}

func (m *matlabFile) numbers(rest *[]byte) numbers {
	const kinds, sizes = " iuiuiuf f  iu", "\x00\x01\x01\x02\x02\x04\x04\x04\x00\x08\x00\x00\x08\x08" // by type of element
	kind, content := m.element(rest)
	if kind < 0 || kind >= len(kinds) {
		return numbers{}
	}
	return numbers{content, kinds[kind], int(sizes[kind]), m.order}
}

// array collects the real matrices in a variable. A field or a cell is named by its parent.
func (m *matlabFile) array(rest []byte, name string, depth int) {
	const isComplex, isLogical = 0x800, 0x200
	if len(rest) == 0 || depth > maxMATLABDepth {
		return
	}
	flags := m.numbers(&rest).index(0)
	class := flags & 0xff
	if class > classUint64 || flags&isComplex != 0 {
		return
	}
	size := m.numbers(&rest)
	_, own := m.element(&rest)
	matrix := stored{name: cmp.Or(name, shortName(own)), rows: size.index(0), columns: size.index(1)}
	switch {
	case size.len() != 2 && (size.len() != 3 || class < classDouble) || matrix.name == "": // MATLAB keeps objects in a matrix without a name
	case class == classCell:
		for i := 1; len(rest) > 0; i++ {
			_, cell := m.element(&rest)
			m.array(cell, fmt.Sprintf("%s{%d}", matrix.name, i), depth+1)
		}
	case class == classStruct && matrix.rows == 1 && matrix.columns == 1:
		length := max(m.numbers(&rest).index(0), 1)
		_, names := m.element(&rest)
		for field := range slices.Chunk(names, length) {
			_, content := m.element(&rest)
			m.array(content, matrix.name+"."+shortName(field), depth+1)
		}
	case class == classSparse:
		m.addSparse(matrix, rest, flags&isLogical != 0)
	case class >= classDouble:
		values, count := numpyArray{numbers: m.numbers(&rest), columnMajor: true}, 1.0
		for axis := range size.len() {
			values.shape, count = append(values.shape, size.index(axis)), count*float64(max(size.index(axis), 0))
		}
		if count != float64(values.len()) {
			m.err = cmp.Or(m.err, errIndices)
			return
		}
		m.matrices = append(m.matrices, values.matrices(matrix.name)...)
	}
}

func shortName(field []byte) string {
	name, _, _ := bytes.Cut(field[:min(len(field), 64)], []byte{0})
	return string(name)
}

func (m *matlabFile) addSparse(matrix stored, rest []byte, logical bool) {
	rows, starts, values := m.numbers(&rest), m.numbers(&rest), m.numbers(&rest)
	if logical && values.len() < starts.index(max(matrix.columns, 0)) { // MATLAB calls these bytes doubles
		values.kind, values.size = 'u', 1
	}
	matrix.entries = func(entry visit) error {
		return compressed(starts, rows, func(j, i, place int) error {
			if place >= values.len() {
				return errIndices
			}
			return entry(i, j, values.at(place))
		})
	}
	m.matrices = append(m.matrices, matrix)
}
