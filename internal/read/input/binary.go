package input

import (
	"encoding/binary"
	"errors"
	"io"
)

// Fields reads the fields of a binary file in turn. It fails on one that the file is too short
// for, and then every field is empty or 0.
type Fields struct {
	*File
	Order binary.ByteOrder
	At    int64
}

// NewFields starts at the file's first byte.
func NewFields(f *File) *Fields { return &Fields{File: f, Order: binary.LittleEndian} }

// Left returns the number of bytes that can still be read.
func (f *Fields) Left() int64 {
	if f.Failed() || f.At < 0 {
		return 0
	}
	return max(f.Data.Size()-f.At, 0)
}

// Bytes takes n bytes. It allocates none that the file does not have.
func (f *Fields) Bytes(n int64) []byte {
	if n < 0 || n > f.Left() {
		f.Damaged(io.ErrUnexpectedEOF)
	}
	if f.Failed() || n == 0 {
		return nil
	}
	field := make([]byte, n)
	if read, err := f.Data.ReadAt(field, f.At); read < len(field) {
		f.Damaged(err)
		return nil
	}
	f.At += n
	return field
}

// Uint takes an unsigned number of up to eight bytes.
func (f *Fields) Uint(size int64) int64 { return int64(Uint(f.Bytes(size), f.Order)) }

// Expect takes a mark that must come next.
func (f *Fields) Expect(mark string) {
	if string(f.Bytes(int64(len(mark)))) != mark {
		f.Damaged(errors.New("expected " + mark))
	}
}

// Uint reads an unsigned number of up to eight bytes.
func Uint(field []byte, order binary.ByteOrder) (value uint64) {
	for i, b := range field {
		if order == binary.BigEndian {
			i = len(field) - 1 - i
		}
		value |= uint64(b) << (8 * i)
	}
	return value
}

// Int is Uint for a number in two's complement.
func Int(field []byte, order binary.ByteOrder) int64 {
	unused := 64 - 8*len(field)
	return int64(Uint(field, order)) << unused >> unused
}
