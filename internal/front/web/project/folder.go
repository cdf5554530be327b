package project

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
)

// FolderVariable is the environment variable that names another folder for projects.
const FolderVariable = "NETSWAY_PROJECTS"

// Folder is where projects are saved, a file for each. It is "" if the user has no home.
type Folder string

// UsualFolder is in the place that the system gives each user for their programs' data.
func UsualFolder() Folder {
	if named := os.Getenv(FolderVariable); named != "" {
		absolute, _ := filepath.Abs(named)
		return Folder(absolute)
	}
	data, _ := os.UserConfigDir() // which on macOS is for data too
	switch home, _ := os.UserHomeDir(); runtime.GOOS {
	case "darwin":
	case "windows":
		data = os.Getenv("LocalAppData") // not the roaming folder, which is copied to a server
	default:
		if data = os.Getenv("XDG_DATA_HOME"); !filepath.IsAbs(data) {
			data = filepath.Join(home, ".local", "share")
		}
	}
	if !filepath.IsAbs(data) {
		return ""
	}
	return Folder(filepath.Join(data, "netsway", "projects"))
}

// Path returns where a project is saved.
func (f Folder) Path(id string) string { return filepath.Join(string(f), id+Extension) }

func isID(id string) bool { return filepath.IsLocal(id) && !strings.ContainsAny(id, `/\`) }

// locked runs work while no other workbench can write in the folder.
func (f Folder) locked(ctx context.Context, work func() error) error {
	const patience, remedy = 30 * time.Second, "check that you may write there, and that the disk has room"
	if f == "" {
		return message.New("cannot-save", "you have no folder for data").Try("ask for one to be named in %s", FolderVariable)
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), patience) // a save that has begun outlives Ctrl-C
	defer cancel()
	lock := flock.New(filepath.Join(string(f), ".lock"))
	err := os.MkdirAll(string(f), 0o700)
	if err == nil {
		_, err = lock.TryLockContext(ctx, 10*time.Millisecond)
	}
	if err != nil {
		return message.New("cannot-save", "cannot write in %s: %w", string(f), err).Try(remedy)
	}
	defer lock.Close()
	return work()
}

// write saves a project, whole or not at all, where only the user can read it. The caller locks.
func (f Folder) write(p *Project, uploads *Uploads) (saved time.Time, err error) {
	f.sweep()
	saved = time.Now().UTC()
	const inMemory = "" // a source that is no file is the user's alone
	return saved, atomicfile.Write(f.Path(p.ID), func(w io.Writer) error { return uploads.Pack(w, p, saved) }, inMemory)
}

// sweep removes what a crash left half written, as that holds data too. The caller locks.
func (f Folder) sweep() {
	drafts, _ := fs.Glob(os.DirFS(string(f)), ".netsway-*.tmp")
	for _, draft := range drafts {
		_ = os.Remove(filepath.Join(string(f), draft)) // the next save tries again
	}
}

func (f Folder) head(id string) (stored, error) {
	file, err := os.Open(f.Path(id))
	if err != nil {
		return stored{}, err
	}
	defer file.Close()
	return readHead(file)
}

func (f Folder) read(id string, uploads *Uploads) (*Project, time.Time, error) {
	text, err := os.ReadFile(f.Path(id))
	if err != nil {
		return nil, time.Time{}, err
	}
	p, err := uploads.unpack(id+Extension, text)
	if err != nil {
		return nil, time.Time{}, err
	}
	head, err := readHead(bytes.NewReader(text))
	p.ID = id
	return p, head.Saved, err
}

func (f Folder) remove(ctx context.Context, id string) error {
	return f.locked(ctx, func() error {
		f.sweep()
		if err := os.Remove(f.Path(id)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return message.New("cannot-delete", "%w", err).Try("check that you may write in that folder")
		}
		return nil
	})
}

// Entry is a project in a list of them.
type Entry struct {
	ID      string    `json:"id"`
	Network string    `json:"network"`
	Saved   time.Time `json:"saved,omitzero"` // zero if it is not
	Agreed  int       `json:"agreed"`
	Refused int       `json:"refused"`
	Kept    int       `json:"kept"`
	origin  string
}

func entryOf(id string, w *Work, saved time.Time) Entry {
	e := Entry{ID: id, Network: cmp.Or(w.Network, id+Extension), Saved: saved, Kept: len(w.Kept), origin: w.Origin}
	e.Agreed = list.Count(w.Answers, func(answer Answer) bool { return answer.Agreed })
	e.Refused = len(w.Answers) - e.Agreed
	return e
}

// list returns the saved projects, the latest first. One that is damaged is listed too: opening
// it says what is wrong.
func (f Folder) list() (entries []Entry) {
	files, _ := os.ReadDir(string(f)) // there is none until the first save
	for _, file := range files {
		id, isProject := strings.CutSuffix(file.Name(), Extension)
		info, err := file.Info()
		if isProject && err == nil && info.Mode().IsRegular() {
			head, _ := f.head(id)
			entries = append(entries, entryOf(id, &head.Work, cmp.Or(head.Saved, info.ModTime())))
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return b.Saved.Compare(a.Saved) })
	return entries
}

// IDOf returns the id of the project that is saved at a path, or "" if it is not in the folder.
func (f Folder) IDOf(path string) string {
	id := strings.TrimSuffix(filepath.Base(path), Extension)
	given, _ := os.Stat(path)
	if own, err := os.Stat(f.Path(id)); err == nil && os.SameFile(given, own) {
		return id
	}
	return ""
}
