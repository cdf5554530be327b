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
	*input.Fields
	matrices []stored
}

// ReadMATLAB reads a matrix from a file of MATLAB's versions 5 to 7. Its nodes count from 1.
func ReadMATLAB(r *network.Reader) {
	m := matlabFile{Fields: input.NewFields(r.File)}
	if m.At = 126; string(m.Bytes(2)) == "MI" {
		m.Order = binary.BigEndian
	}
	for m.Left() > 0 {
		kind, content := int(m.Uint(4)), m.Bytes(m.Uint(4))
		if kind == matCompressed {
			content = m.Inflate(zlib.NewReader(bytes.NewReader(content)))
			kind, content = m.element(&content)
		}
		if kind == matMatrix {
			m.array(content, "", 0)
		}
	}
	readStored(r, m.matrices, 1)
}

// element takes a tag and its content from rest. A short one shares eight bytes with its tag.
func (m *matlabFile) element(rest *[]byte) (kind int, content []byte) {
	data := *rest
	*rest = nil
	if len(data) >= 8 {
		tag, size := m.Order.Uint32(data), uint64(m.Order.Uint32(data[4:]))
		if short := tag >> 16; short > 0 && short <= 4 {
			*rest = data[8:]
			return int(tag & 0xffff), data[4 : 4+short]
		}
		if data = data[8:]; size <= uint64(len(data)) {
			*rest = data[min((size+7)&^7, uint64(len(data))):]
			return int(tag), data[:size]
		}
	}
	m.Damaged(io.ErrUnexpectedEOF)
	return 0, nil
}

func (m *matlabFile) numbers(rest *[]byte) numbers {
	const kinds, sizes = " iuiuiuf f  iu", "\x00\x01\x01\x02\x02\x04\x04\x04\x00\x08\x00\x00\x08\x08" // by type of element
	kind, content := m.element(rest)
	if kind < 0 || kind >= len(kinds) {
		return numbers{}
	}
	return numbers{content, kinds[kind], int(sizes[kind]), m.Order}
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
		values := numpyArray{numbers: m.numbers(&rest), columnMajor: true}
		for axis := range size.len() {
			values.shape = append(values.shape, size.index(axis))
		}
		if !m.Damaged(values.checkShape()) {
			m.matrices = append(m.matrices, values.matrices(matrix.name)...)
		}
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
	matrix.entries = func(entry visit) {
		blocks(starts, rows, numpyArray{numbers: values, shape: []int{values.len()}}, entry.transposed)
	}
	m.matrices = append(m.matrices, matrix)
}
