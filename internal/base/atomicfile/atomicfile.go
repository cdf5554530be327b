// Package atomicfile writes files that appear whole or not at all, and that neither destroy nor
// expose what they were made from.
package atomicfile

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/netsway/netsway/internal/base/message"
)

// Write lets fill write a hidden file beside path, then renames it to path. If fill
// or the disk fails, path stays as it was. A device or pipe is written directly, and
// a symbolic link is followed. The sources are the files that the content draws on: it
// replaces none of them, and has their [Mode]. Nor does it replace a read-only file.
func Write(path string, fill func(io.Writer) error, sources ...string) error {
	if err := checkReplaceable(path, sources); err != nil {
		return err
	}
	final, mode := path, Mode(path, sources...)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			return explain(path, writeTo(path, os.O_WRONLY, mode, fill))
		}
		mode &= info.Mode().Perm()
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			final = resolved
		}
	}
	draft := filepath.Join(filepath.Dir(final), ".netsway-"+rand.Text()+".tmp")
	drafts.Store(draft, nil)
	defer drafts.Delete(draft)
	err := writeTo(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode, fill)
	if err == nil {
		err = os.Rename(draft, final)
	}
	if err != nil {
		_ = os.Remove(draft) // it may never have been made
	}
	return explain(path, err)
}

// drafts has the path of each hidden file that is being written.
var drafts sync.Map

// Abandon removes the files that are half written, for a program that must exit at once.
func Abandon() {
	for draft := range drafts.Range {
		_ = os.Remove(draft.(string)) // there is nobody left to tell
	}
}

func writeTo(path string, flag int, mode fs.FileMode, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, flag, mode)
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<16)
	if err = fill(buffer); err == nil {
		err = buffer.Flush()
	}
	if err == nil && flag&os.O_CREATE != 0 {
		err = file.Sync()
	}
	return errors.Join(err, file.Close())
}

// explain words a failure to write with the user's path in place of the draft's. An error on any
// other file is one of whatever was filling it, and stays as it is.
func explain(path string, err error) error {
	const hint = "check that the folder exists, that you may write to it, and that the disk has room"
	if cause, ok := errors.AsType[*fs.PathError](err); ok && (cause.Path == path || strings.HasPrefix(filepath.Base(cause.Path), ".netsway-")) {
		return message.New("cannot-write", "cannot write %s: %w", path, cause.Err).Try(hint)
	}
	if cause, ok := errors.AsType[*os.LinkError](err); ok {
		return message.New("cannot-write", "cannot write %s: %w", path, cause.Err).Try(hint)
	}
	return err
}

// Until returns a writer that fails once a context is done, which ends any filling at its next buffer.
func Until(ctx context.Context, w io.Writer) io.Writer { return stoppable{ctx, w} }

type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := s.ctx.Err(); err != nil {
		return 0, err
	}
	return s.w.Write(p)
}
