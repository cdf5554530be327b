package folder

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
)

type journal struct {
	path    string
	scanned int64 // bytes, up to the end of a line
}

// place is where a run's line is. At 16 bytes it is all that memory holds of a result.
type place struct {
	offset          int64
	journal, length uint32
}

// Scan indexes the results that have been added since the last Scan. It passes over
// damaged lines, which leaves their runs to be done, and journals of other studies.
func (f *Folder) Scan() error {
	if f.places == nil {
		f.places = make([]place, f.Manifest.Runs)
	}
	entries, err := os.ReadDir(filepath.Join(f.Dir, journalDir))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return cannotRead(err)
	}
	reader := bufio.NewReaderSize(nil, 1<<16)
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, f.Manifest.Study+".") || !strings.HasSuffix(name, ".log") {
			continue
		}
		if _, known := f.named[name]; !known {
			f.named[name] = len(f.journals)
			f.journals = append(f.journals, journal{path: filepath.Join(f.Dir, journalDir, name)})
		}
		if err := f.scanJournal(f.named[name], reader); err != nil {
			return cannotRead(err)
		}
	}
	return nil
}

func (f *Folder) scanJournal(number int, reader *bufio.Reader) error {
	j := &f.journals[number]
	file, err := os.Open(j.path) // opening afresh makes NFS show what others have written
	if err != nil {
		return err
	}
	defer file.Close()
	if _, err := file.Seek(j.scanned, io.SeekStart); err != nil {
		return err
	}
	reader.Reset(file)
	for {
		line, err := reader.ReadBytes('\n')
		if err == io.EOF {
			return nil // a line without its end is torn, or still being written
		} else if err != nil {
			return err
		}
		if run, _, ok := parseLine(line); ok && run >= 0 && run < len(f.places) && !f.Has(run) {
			f.places[run] = place{j.scanned, uint32(number), uint32(len(line))}
			f.done++
		}
		j.scanned += int64(len(line))
	}
}

func cannotRead(err error) error {
	return message.New("bad-folder", "cannot read results: %w", err).Try("run the same command again")
}

// Has reports whether the run has a result.
func (f *Folder) Has(run int) bool { return f.places[run].length > 0 }

// Done returns how many runs have a result.
func (f *Folder) Done() int { return f.done }

// Reader fetches results.
type Reader struct {
	folder *Folder
	open   map[uint32]*os.File // by journal
}

const mostOpen = 128

// NewReader returns a reader, which must be closed.
func (f *Folder) NewReader() *Reader { return &Reader{f, map[uint32]*os.File{}} }

// Fields returns what was recorded for a run that has a result.
func (r *Reader) Fields(run int) (_ []string, err error) {
	at := r.folder.places[run]
	file, line := r.open[at.journal], make([]byte, at.length)
	if file == nil {
		if len(r.open) >= mostOpen {
			r.Close()
		}
		if file, err = os.Open(r.folder.journals[at.journal].path); err != nil {
			return nil, cannotRead(err)
		}
		r.open[at.journal] = file
	}
	if _, err := file.ReadAt(line, at.offset); err != nil && !errors.Is(err, io.EOF) {
		return nil, cannotRead(err)
	}
	found, fields, ok := parseLine(line)
	if !ok || found != run {
		return nil, cannotRead(errors.New(file.Name() + " changed while it was being read"))
	}
	return splitFields(fields), nil
}

// Close closes the journals.
func (r *Reader) Close() {
	for _, file := range r.open {
		file.Close()
	}
	clear(r.open)
}
