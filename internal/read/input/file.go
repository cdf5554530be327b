// Package input opens a user's file for any reader: it unpacks archives, turns text
// into UTF-8, enforces the limits on size, and words errors with their position.
package input

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zip"
	"golang.org/x/text/encoding"

	"github.com/netsway/netsway/internal/base/message"
)

// Kind is what a file holds once unpacked.
type Kind int

// The kinds of content.
const (
	Text Kind = iota
	Excel
	Parquet
	Stata
	MATLAB
	NumPy
)

// NamesColumns reports whether the first row of such a table is always its header.
func (k Kind) NamesColumns() bool { return k == Parquet || k == Stata }

// hasParts reports whether a name after a colon can choose a sheet or a matrix in such a file.
func (k Kind) hasParts() bool { return k == Excel || k == MATLAB || k == NumPy }

// Options settle what a file leaves open.
type Options struct {
	Encoding string // of text that is not UTF-8, and has no BOM or declaration
	Part     string // in place of a name after a colon
	Graphs   bool   // the caller ends with CheckGraphs, so a text may have parts
}

// File is an open, unpacked file.
type File struct {
	Log
	Kind Kind
	Ext  string // in lower case, without the archives' own: ".csv" for a.CSV.gz
	Part string // the sheet, matrix or graph to read, as in book.xlsx:Sheet

	Parts  []string // the sheets, members or matrices that could have been read
	Chosen string   // the one that was
	Others []string // and the rest, if that one was chosen unasked

	Uncalculated []string // in a workbook, each sheet's first cell that has a formula and no value

	Lines *Lines            // the content, if Kind is Text
	Data  *io.SectionReader // the content otherwise
	Zip   *zip.Reader       // and its members, if that is a workbook or NumPy's arrays

	ctx      context.Context
	encoding encoding.Encoding // as in Options, or nil
	first    *File             // which was opened again as this one, or nil
	graphs   int               // how many the text has shown
	closers  []io.Closer
	packed   *meter            // the outermost layer
	whole    *io.SectionReader // the same bytes, or nil for a long stream
	unpacked int64             // bytes that have come out of all the layers
	outer    string            // the members that were entered, each with a colon after it
}

// Open opens path, which may be "-" for standard input, and may end in a colon and
// the name of a sheet or of an archive's member. A file that cannot be opened has failed.
func Open(ctx context.Context, path string, opts Options) *File {
	f := &File{Log: Log{Name: path}, ctx: ctx}
	if path == "-" {
		f.Name = "standard input"
	}
	content, part, err := openerOf(ctx)(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = openFailure(f.Name, failed)
	}
	if f.Stop(err); err == nil {
		f.Part, f.closers = part, []io.Closer{content}
		f.start(content, strings.TrimSuffix(path, ":"+part), opts)
	}
	return f
}

// New reads from r. The name appears in messages, and its extension is a hint.
func New(ctx context.Context, r io.Reader, name string, opts Options) *File {
	f := &File{Log: Log{Name: name}, ctx: ctx}
	f.start(r, name, opts)
	return f
}

// Again opens the file once more, with other options. It is nil once that would be too costly.
func (f *File) Again(opts Options) *File {
	if f.whole == nil || f.whole.Size() > maxReread || f.unpacked > maxRereadInAll {
		return nil
	}
	again := New(f.ctx, io.NewSectionReader(f.whole, 0, f.whole.Size()), f.Name, opts)
	again.first = f
	return again
}

type diskFile interface {
	io.ReaderAt
	Stat() (fs.FileInfo, error)
}

func (f *File) start(r io.Reader, name string, opts Options) {
	if handle, ok := r.(diskFile); ok {
		if info, err := handle.Stat(); err == nil && info.IsDir() {
			f.Fail(0, message.New("folder", "is a folder, not a file").Try("name a file inside it"))
		} else if err == nil && info.Mode().IsRegular() {
			f.whole = io.NewSectionReader(handle, 0, info.Size())
		} else {
			r = &pipe{ctx: f.ctx, r: r}
		}
	}
	if f.Part != "" && opts.Part != "" {
		f.Fail(0, message.New("two-parts", "names a part after its colon, and {part} names another").Try("leave out one of them"))
	}
	known, err := Encoding(opts.Encoding)
	f.Stop(err)
	f.Ext, f.Part, f.encoding = extension(name), cmp.Or(f.Part, opts.Part), known
	if f.unpack(r); f.Part != "" && !f.Kind.hasParts() && (f.Kind != Text || !opts.Graphs) {
		f.noPart()
	}
}

// CloseWith has something closed when the file is.
func (f *File) CloseWith(closer io.Closer) { f.closers = append(f.closers, closer) }

// Close releases the file and its decompressors.
func (f *File) Close() {
	for _, closer := range slices.Backward(f.closers) {
		closer.Close()
	}
	if f.closers = nil; f.first != nil {
		f.first.unpacked += f.unpacked
	}
}

// Interrupted reports whether the file has failed, as it does once its context ends.
func (f *File) Interrupted() bool {
	f.Stop(f.ctx.Err())
	return f.Failed()
}

// SplitPart splits book.xlsx:Sheet in two, unless a file has that very name.
func SplitPart(path string) (file, part string) {
	colon := strings.LastIndexByte(path, ':')
	if colon <= len(filepath.VolumeName(path)) {
		return path, ""
	}
	if _, err := os.Stat(path); err == nil {
		return path, ""
	}
	if _, err := os.Stat(path[:colon]); err != nil {
		return path, ""
	}
	return path[:colon], path[colon+1:]
}

func extension(name string) string {
	ext := strings.ToLower(filepath.Ext(name))
	if slices.Contains([]string{".gz", ".bz2", ".zst", ".xz", ".lz4", ".zip", ".tar"}, ext) {
		return extension(strings.TrimSuffix(name, filepath.Ext(name)))
	}
	return ext
}

// openFailure keeps errors.Is(err, fs.ErrNotExist) working.
func openFailure(name string, cause *fs.PathError) error {
	const hint = "check the path, and that you may read the file"
	if errors.Is(cause, fs.ErrNotExist) {
		return message.New("no-such-file", "%s: %w", name, noSuchFile{cause}).Try(hint)
	}
	return message.New("cannot-open", "%s: %w", name, cause.Err).Try(hint)
}

type noSuchFile struct{ cause error }

func (noSuchFile) Error() string   { return "no such file" }
func (e noSuchFile) Unwrap() error { return e.cause }

// pipe lets a cancelled context end a read that waits on a terminal or another program.
type pipe struct {
	ctx context.Context
	r   io.Reader
	buf []byte // an abandoned read must not write into the caller's memory
}

func (p *pipe) Read(out []byte) (int, error) {
	if err := p.ctx.Err(); err != nil {
		return 0, err
	}
	if p.buf == nil {
		p.buf = make([]byte, 256<<10)
	}
	var n int
	done := make(chan error, 1)
	go func() {
		var err error
		n, err = p.r.Read(p.buf[:min(len(out), len(p.buf))])
		done <- err
	}()
	select {
	case err := <-done:
		return copy(out, p.buf[:n]), err
	case <-p.ctx.Done():
		return 0, p.ctx.Err()
	}
}
