package input

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"
	"github.com/mholt/archives"
	"github.com/mikelolasagasti/xz"

	"github.com/netsway/netsway/internal/base/message"
)

// A layer is told by its first headSize bytes.
const bufferSize, headSize = 64 << 10, 4 << 10

// unpack peels off layers of compression, by content, and sets f's Kind and content.
// whole gives random access to r's bytes, or is nil.
func (f *File) unpack(r io.Reader, whole *io.SectionReader) error {
	f.packed = &meter{file: f, r: r}
	r = f.packed
	for layer := range maxLayers + 1 {
		buffered := bufio.NewReaderSize(r, bufferSize)
		head, err := buffered.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		found, compression := identify(head), compressionOf(f.ctx, head)
		isZip := bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
		switch {
		case packedBy(f.ctx, archives.Tar{}, head): // first, since it starts with a member's name, which may be anything
			r, err = f.openTar(buffered)
		case compression != nil:
			r, err = f.keep(compression.OpenReader(buffered))
		case found.foreign != "":
			return f.Refuse(0, message.New("foreign-format", "is %s, which cannot be read", found.foreign).Try("%s", found.remedy))
		case !isZip && found.kind == Text:
			r, err = f.decode(buffered, head)
			f.Lines = newLines(&f.Log, r)
			return err
		default:
			if whole, err = f.randomAccess(buffered, whole); err != nil {
				return err
			}
			if layer == 0 {
				f.packed.n = whole.Size()
			}
			f.Kind = found.kind
			if isZip {
				r, err = f.openZip(whole)
			}
			if f.Kind != Text {
				f.Data = whole
				return err
			}
		}
		if err != nil {
			return f.Damaged(err)
		}
		r, whole = &meter{file: f, r: r, packed: f.packed}, nil
	}
	return f.Refuse(0, message.New("layer-limit", "has more than the limit of %d archives inside one another", maxLayers).
		Try("unpack it first"))
}

// keep has a layer that opened well closed with the file.
func (f *File) keep(layer io.ReadCloser, err error) (io.Reader, error) {
	if err == nil {
		f.closers = append(f.closers, func() { layer.Close() })
	}
	return layer, err
}

// Inflate reads a compressed part of Data to its end. The parts share the limit on expansion.
func (f *File) Inflate(part io.Reader) ([]byte, error) {
	counted := &meter{file: f, r: part, packed: f.packed, n: f.inflated}
	data, err := io.ReadAll(counted)
	f.inflated = counted.n
	return data, err
}

func (f *File) randomAccess(r io.Reader, whole *io.SectionReader) (*io.SectionReader, error) {
	if whole != nil {
		return whole, nil
	}
	data, err := io.ReadAll(io.LimitReader(r, maxInMemory+1))
	if len(data) > maxInMemory {
		err = f.Refuse(0, message.New("stream-limit", "a zip archive or binary file in a stream is larger than the limit of %d MB", maxInMemory>>20).
			Try("save it to disk, unpacked, and give its path"))
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), err
}

// Damaged words an error from a decompressor or a binary format's library. The result
// does not wrap io.ErrUnexpectedEOF, which readers further up could take for a clean end.
func (f *File) Damaged(err error) error {
	if _, ours := errors.AsType[*Refusal](err); ours || message.Asked(err) != nil {
		return err
	}
	if f.ctx.Err() != nil {
		return f.ctx.Err()
	}
	if errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) || errors.Is(err, xz.ErrMemlimit) || errors.Is(err, zip.ErrAlgorithm) {
		return f.Refuse(0, message.New("window-limit", "was packed by a method, or with a window over the limit, that cannot be read").Try(unpackIt))
	}
	return f.Refuse(0, message.New("damaged", "is truncated or damaged: %s", err.Error()).Try("download, copy or save the file again"))
}

// Recover, when deferred, turns a library's panic on a damaged file into an error.
func (f *File) Recover(err *error) {
	if cause := recover(); cause != nil {
		*err = f.Damaged(fmt.Errorf("%v", cause))
	}
}

// meter counts the bytes of one layer, and stops on cancellation or excessive expansion.
type meter struct {
	file   *File
	r      io.Reader
	packed *meter // the outermost layer, or nil if this is it
	n      int64
	err    error
}

func (m *meter) Read(p []byte) (int, error) {
	if m.err == nil {
		m.err = m.file.ctx.Err()
	}
	if m.err != nil {
		return 0, m.err
	}
	n, err := m.r.Read(p)
	m.n += int64(n)
	switch {
	case err == io.EOF: // a wrapped one is a decompressor's complaint
		m.err = err
	case err != nil:
		m.err = m.file.Damaged(err)
	case m.packed != nil:
		m.err = m.file.CheckExpansion(m.packed.n, m.n)
	}
	return n, m.err
}
