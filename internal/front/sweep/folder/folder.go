// Package folder keeps the results of a sweep safe on disk.
//
//	sweep.json     the format's version, the spec and the checksums of its input files
//	programs/ID    one file for each program that may add results
//	journal/*.log  the results, one checksummed line a run
//	running/*      the runs that each process has in hand
//
// No file has two writers, and none with results is changed except by its writer appending to it.
// So results stay right without locks, which shared file systems do not all honour.
package folder

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/message"
)

// Format is the version of the folder. Version 1 has the same layout, but its runs had other defaults.
const Format = 2

const (
	manifestName = "sweep.json"
	journalDir   = "journal"
	programDir   = "programs"
	elsewhere    = "choose another folder with {out}"
)

// Manifest says what a folder holds the results of. It is written once.
type Manifest struct {
	Format  int               `json:"format"`
	Study   string            `json:"study"` // marks the journals that belong here
	Runs    int               `json:"runs"`
	Program string            `json:"program"` // the one that began the sweep
	Inputs  map[string]string `json:"inputs"`  // SHA-256 of each file, as the spec names it
	Spec    string            `json:"spec"`
}

// Folder is a sweep's folder, with an index of the results seen by [Folder.Scan].
type Folder struct {
	Dir      string
	Manifest Manifest

	journals []journal
	named    map[string]int
	places   []place // by run
	done     int
}

// Open opens a folder that exists. If it holds no sweep the error is fs.ErrNotExist.
func Open(dir string) (*Folder, error) {
	path := filepath.Join(dir, manifestName)
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, message.New("bad-folder", "cannot open the sweep in %s: %w", dir, err).Try(elsewhere)
	}
	f := &Folder{Dir: dir, named: map[string]int{}}
	err = json.Unmarshal(data, &f.Manifest)
	if f.Manifest.Format > Format {
		return nil, message.New("bad-folder", "%s has format %d, but this program knows only up to %d", path, f.Manifest.Format, Format).
			Try("upgrade netsway, or " + elsewhere)
	}
	if err != nil || f.Manifest.Format < 1 || f.Manifest.Study == "" {
		return nil, message.New("bad-folder", "%s is damaged", path).Try("restore that file from a copy, or " + elsewhere)
	}
	return f, nil
}

// Create makes a folder, and gives it the manifest unless it has one. It refuses to start
// in a folder that already has one of the outputs, which would be overwritten. The manifest is
// no more readable than the sources, and all else in the folder is no more readable than the manifest.
func Create(dir string, m Manifest, outputs []string, sources ...string) error {
	// Outputs are looked for first: one written by a sweep has a manifest before it.
	taken := slices.IndexFunc(outputs, func(name string) bool { return exists(filepath.Join(dir, name)) })
	if exists(filepath.Join(dir, manifestName)) {
		return nil
	}
	if taken >= 0 {
		return message.New("bad-folder", "%s is not a sweep's folder, but has a %s", dir, outputs[taken]).
			Try("move that file, or " + elsewhere)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return cannotWrite(err)
	}
	m.Format = Format
	return writeOnce(filepath.Join(dir, manifestName), m, sources)
}

// Source is the file that stands for the inputs, when a new file's permissions are chosen.
func (f *Folder) Source() string { return filepath.Join(f.Dir, manifestName) }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// writeOnce lets the first of several writers win: unlike a rename, a link never replaces.
func writeOnce(path string, m Manifest, sources []string) error {
	draft := filepath.Join(filepath.Dir(path), ".netsway-"+rand.Text()+".tmp")
	defer os.Remove(draft)
	err := atomicfile.Write(draft, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(m)
	}, sources...)
	if err != nil || os.Link(draft, path) == nil || exists(path) {
		return err
	}
	return cannotWrite(os.Rename(draft, path)) // the file system has no hard links
}

func cannotWrite(err error) error {
	if err == nil {
		return nil
	}
	return message.New("bad-folder", "cannot save results: %w", err).
		Try("check that you may write there and that the disk has room; the same command then finishes what is left")
}

// Program identifies the running program by the size and checksum of its file, which
// also covers any methods that a researcher has compiled in.
var Program = sync.OnceValues(func() (string, error) {
	file, err := os.Open("/proc/self/exe") // right even if the file has been replaced
	if err != nil {
		path, _ := os.Executable() // on failure, Open reports the empty path
		if file, err = os.Open(path); err != nil {
			return "", fmt.Errorf("cannot identify this program: %w", err)
		}
	}
	defer file.Close()
	sum := crc32.New(castagnoli())
	size, err := io.Copy(sum, file)
	return fmt.Sprintf("%d-%08x", size, sum.Sum32()), err
})

func castagnoli() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) }

// Admits reports whether the program may add results.
func (f *Folder) Admits(program string) bool {
	return program == f.Manifest.Program || exists(filepath.Join(f.Dir, programDir, program))
}

// Admit lets the program add results from now on.
func (f *Folder) Admit(program string) error {
	if err := os.MkdirAll(filepath.Join(f.Dir, programDir), 0o777); err != nil {
		return cannotWrite(err)
	}
	return cannotWrite(os.WriteFile(filepath.Join(f.Dir, programDir, program), nil, 0o666))
}

// newLock opens its file for writing, without which NFS gives no exclusive lock.
func newLock(path string) *flock.Flock {
	return flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
}

// Lock takes turns with other commands, to spare them doing the same work. It calls
// waiting if it has to wait. Where the file system has no locks it goes on without.
func (f *Folder) Lock(ctx context.Context, name string, waiting func(path string)) (unlock func(), err error) {
	lock := newLock(filepath.Join(f.Dir, "."+name+".lock"))
	if locked, err := lock.TryLock(); err == nil && !locked {
		waiting(lock.Path())
		_, _ = lock.TryLockContext(ctx, 100*time.Millisecond) // only ctx's error matters
	}
	return func() { _ = lock.Close() }, ctx.Err()
}
