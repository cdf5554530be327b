package input

import (
	"bufio"
	"bytes"
	"cmp"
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
func (f *File) unpack(r io.Reader) {
	f.packed = &meter{file: f, r: r}
	if r = f.packed; f.whole == nil { // a short stream is as good as a file; to wait for more would hold up a pipe
		start, _ := io.ReadAll(io.LimitReader(r, maxReread/4)) // the meter records any failure
		if r = io.MultiReader(bytes.NewReader(start), r); f.packed.ended {
			f.whole = io.NewSectionReader(bytes.NewReader(start), 0, int64(len(start)))
		}
	}
	for layer := 0; layer <= maxLayers && !f.Failed(); layer++ {
		buffered := bufio.NewReaderSize(r, bufferSize)
		head, _ := buffered.Peek(headSize) // the meter records any failure
		found, compression := identify(head), compressionOf(f.ctx, head)
		isZip := bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.HasPrefix(head, []byte("PK\x05\x06"))
		switch {
		case packedBy(f.ctx, archives.Tar{}, head): // first, since it starts with a member's name, which may be anything
			r = f.openTar(buffered)
		case compression != nil:
			r = f.keep(compression.OpenReader(buffered))
		case found.foreign != "":
			f.Fail(0, message.New("foreign-format", "is %s, which cannot be read", found.foreign).Try("%s", found.remedy))
		case !isZip && found.kind == Text:
			f.Lines = &Lines{log: &f.Log, r: f.decode(buffered, head)}
			return
		default:
			if f.Kind, f.Data = found.kind, f.whole; layer > 0 || f.whole == nil {
				f.Data = f.inMemory(buffered)
			} else {
				f.packed.n = f.Data.Size()
			}
			if isZip {
				r = f.openZip()
			}
			if f.Kind != Text {
				return
			}
		}
		r = &meter{file: f, r: r, packed: f.packed}
	}
	f.Fail(0, message.New("layer-limit", "has more than the limit of %d archives inside one another", maxLayers).Try(unpackIt))
}

// keep has a layer that opened well closed with the file.
func (f *File) keep(layer io.ReadCloser, err error) io.Reader {
	if !f.Damaged(err) {
		f.CloseWith(layer)
	}
	return layer
}

// Inflate reads a compressed part of Data to its end, if it opened well. The parts share the limit on expansion.
func (f *File) Inflate(part io.Reader, err error) []byte {
	f.Damaged(err)
	data, _ := io.ReadAll(&meter{file: f, r: part, packed: f.packed, n: f.unpacked}) // which records any failure
	return data
}

// inMemory gives random access to a stream.
func (f *File) inMemory(r io.Reader) *io.SectionReader {
	data, _ := io.ReadAll(io.LimitReader(r, maxInMemory+1)) // the meter records any failure
	if len(data) > maxInMemory {
		f.Fail(0, message.New("stream-limit", "a zip archive or binary file in a stream is larger than the limit of %d MB", maxInMemory>>20).
			Try("save it to disk, unpacked, and give its path"))
	}
	return io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
}

// Damaged fails on any error from a decompressor or a binary format's library, and reports whether
// there was one. The failure does not wrap io.ErrUnexpectedEOF, which could be taken for a clean end.
func (f *File) Damaged(err error) bool {
	switch {
	case err == nil || f.Interrupted():
	case errors.Is(err, zstd.ErrWindowSizeExceeded) || errors.Is(err, zstd.ErrDecoderSizeExceeded) || errors.Is(err, xz.ErrMemlimit) || errors.Is(err, zip.ErrAlgorithm):
		f.Fail(0, message.New("window-limit", "was packed by a method, or with a window over the limit, that cannot be read").Try(unpackIt))
	default:
		f.Fail(0, message.New("damaged", "is truncated or damaged: %s", err.Error()).Try("download, copy or save the file again"))
	}
	return err != nil
}

// Recover, when deferred, turns a library's panic on a damaged file into a failure.
func (f *File) Recover() {
	if cause := recover(); cause != nil {
		f.Damaged(fmt.Errorf("%v", cause))
	}
}

// meter counts the bytes of one layer, and fails on damage, cancellation or excessive expansion.
type meter struct {
	file   *File
	r      io.Reader
	packed *meter // the outermost layer, or nil if this is it
	n      int64
	ended  bool
}

func (m *meter) Read(p []byte) (int, error) {
	if m.file.Interrupted() || m.ended {
		return 0, cmp.Or(m.file.failure, io.EOF)
	}
	n, err := m.r.Read(p)
	m.n, m.file.unpacked = m.n+int64(n), m.file.unpacked+int64(n)
	if m.ended = err == io.EOF; !m.ended && !m.file.Damaged(err) && m.packed != nil { // a wrapped EOF is a decompressor's complaint
		m.file.CheckExpansion(m.packed.n, m.n)
	}
	return n, cmp.Or(m.file.failure, err)
}
