package request

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// files is the one way in which a request reaches a file. It serves what the session was
// given, keeps to what the session may read, and takes the checksum of all that it opens.
type files struct {
	session *Session
	stdin   *replay // nil if standard input is read only once

	lock sync.Mutex
	sums []func() Input // each waits until it is known
}

// find splits a path into the file and any sheet or member, and returns what the session
// was given under that name, if anything.
func (s *Session) find(path string) (file, part string, g *supplied) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if g = s.given[path]; g != nil {
		return path, "", g
	}
	if colon := strings.LastIndexByte(path, ':'); colon > 0 && s.given[path[:colon]] != nil {
		return path[:colon], path[colon+1:], s.given[path[:colon]]
	}
	if s.Confined {
		return path, "", nil
	}
	file, part = input.SplitPart(path)
	return file, part, nil
}

// version changes whenever what a path holds does. It is "" for what cannot be read twice.
func (s *Session) version(path string) string {
	file, _, g := s.find(path)
	if g != nil {
		return fmt.Sprint("given ", g.serial)
	}
	if s.Confined || file == "-" {
		return ""
	}
	info, err := os.Stat(file)
	absolute, _ := filepath.Abs(file)
	if err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return fmt.Sprint(absolute, info.Size(), info.ModTime().UnixNano())
}

// serving returns a context in which the readers open their files through f.
func (f *files) serving(ctx context.Context) context.Context {
	return input.WithOpener(ctx, func(path string) (io.ReadCloser, string, error) {
		file, part, _ := f.session.find(path)
		content, err := f.open(file)
		return content, part, err
	})
}

func (f *files) open(path string) (io.ReadCloser, error) {
	name, _, g := f.session.find(path)
	switch {
	case g != nil && (g.network != nil || name != path):
		return nil, message.New("not-a-file", "%s is not a file", path).Try("give the content of a file here")
	case g != nil:
		f.add(g.sum)
		return io.NopCloser(bytes.NewReader(g.content)), nil
	case f.session.Confined:
		return nil, message.New("not-given", "%s is not among the files that were given", path).Try("add that file first")
	case path == "-" && f.session.NoStandardInput:
		return nil, message.New("not-given", "standard input cannot be read here").Try("name a file")
	case path == "-" && f.stdin != nil:
		if err := f.stdin.rewind(); err != nil {
			return nil, err
		}
		return f.checksummed(path, f.stdin), nil
	case path == "-":
		return f.checksummed(path, input.StandardInput{File: os.Stdin}), nil
	}
	handle, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	return f.checksummed(path, handle), nil
}

// checksummed has a plain file summed beside the request's work, and a stream as it is read.
func (f *files) checksummed(path string, file fs.File) io.ReadCloser {
	info, err := file.Stat()
	switch {
	case err == nil && info.IsDir():
		return file // for the reader to refuse
	case err != nil || !info.Mode().IsRegular():
		return f.summing(path, file)
	}
	sum := sync.OnceValue(func() (in Input) { // the reader reports a file that cannot be read
		if path == "-" {
			in, _ = sumOf(path, io.NewSectionReader(os.Stdin, 0, info.Size()))
		} else {
			in, _ = Checksum(path)
		}
		return in
	})
	go sum()
	f.add(sum)
	return file
}

func (f *files) add(sums ...func() Input) {
	f.lock.Lock()
	defer f.lock.Unlock()
	f.sums = append(f.sums, sums...)
}

// inputs returns each file that was read to its end, once, in order of name.
func (f *files) inputs() (inputs []Input) {
	f.lock.Lock()
	defer f.lock.Unlock()
	for _, sum := range f.sums {
		if in := sum(); in.SHA256 != "" {
			inputs = append(inputs, in)
		}
	}
	slices.SortStableFunc(inputs, func(a, b Input) int { return strings.Compare(a.File, b.File) })
	return slices.Compact(inputs)
}

// Checksum reads a file to its end, and returns its size and SHA-256.
func Checksum(path string) (Input, error) {
	file, err := os.Open(path)
	if err != nil {
		return Input{}, err
	}
	defer file.Close()
	return sumOf(path, file)
}

func sumOf(name string, content io.Reader) (Input, error) {
	sum := sha256.New()
	size, err := io.Copy(sum, content)
	if err != nil {
		return Input{}, err
	}
	return Input{name, size, hex.EncodeToString(sum.Sum(nil))}, nil
}

func sumOfBytes(name string, content []byte) func() Input {
	return sync.OnceValue(func() Input {
		in, _ := sumOf(name, bytes.NewReader(content)) // memory never fails
		return in
	})
}

// summing takes the checksum of a stream as it is read.
func (f *files) summing(name string, stream io.ReadCloser) io.ReadCloser {
	s := &summedStream{ReadCloser: stream, sum: sha256.New(), in: Input{File: name}}
	f.add(func() Input {
		s.lock.Lock()
		defer s.lock.Unlock()
		return s.in
	})
	return s
}

type summedStream struct {
	io.ReadCloser
	lock sync.Mutex
	sum  hash.Hash
	in   Input
}

func (s *summedStream) Read(p []byte) (int, error) {
	n, err := s.ReadCloser.Read(p)
	s.lock.Lock()
	defer s.lock.Unlock()
	s.sum.Write(p[:n])
	s.in.Bytes += int64(n)
	if err == io.EOF {
		s.in.SHA256 = hex.EncodeToString(s.sum.Sum(nil))
	}
	return n, err
}

// displayName is what to call a file in text.
func displayName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}
