package folder

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/netsway/netsway/internal/base/atomicfile"
)

// A journal is named STUDY.PROGRAM.RANDOM.log. Each line is
//
//	checksum TAB run TAB field TAB field … LF
//
// with the CRC-32C of all between the first tab and the LF in 8 hexadecimal digits.
// Runs count from 1. In a field, a backslash, tab, LF and CR are written \\, \t, \n and \r.
const checksumWidth = len("01234567\t")

var (
	escaper   = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)
	unescaper = strings.NewReplacer(`\\`, `\`, `\t`, "\t", `\n`, "\n", `\r`, "\r")
)

// Results reach the system often, which is enough to survive the end of the process,
// and the disk less often, which is dearer and survives the end of the machine.
const (
	writeEvery = 100 * time.Millisecond
	syncEvery  = 5 * time.Second
)

func checksum(body []byte) (digits [checksumWidth - 1]byte) {
	var sum [4]byte
	binary.BigEndian.PutUint32(sum[:], crc32.Checksum(body, castagnoli()))
	hex.Encode(digits[:], sum[:])
	return digits
}

func appendLine(text []byte, run int, fields []string) []byte {
	start := len(text)
	text = strconv.AppendInt(append(text, "01234567\t"...), int64(run+1), 10)
	for _, field := range fields {
		text = append(append(text, '\t'), escaper.Replace(field)...)
	}
	sum := checksum(text[start+checksumWidth:])
	copy(text[start:], sum[:])
	return append(text, '\n')
}

// parseLine returns the run, counted from 0, and the fields of a line that is intact.
func parseLine(line []byte) (run int, fields []byte, ok bool) {
	line, whole := bytes.CutSuffix(line, []byte("\n"))
	line = bytes.TrimSuffix(line, []byte("\r")) // a copy may have turned LF into CRLF
	if !whole || len(line) < checksumWidth {
		return 0, nil, false
	}
	body := line[checksumWidth:]
	number, fields, _ := bytes.Cut(body, []byte("\t"))
	run, err := strconv.Atoi(string(number))
	return run - 1, fields, err == nil && checksum(body) == [checksumWidth - 1]byte(line)
}

func splitFields(text []byte) []string {
	fields := strings.Split(string(text), "\t")
	if bytes.IndexByte(text, '\\') >= 0 {
		for i := range fields {
			fields[i] = unescaper.Replace(fields[i])
		}
	}
	return fields
}

// Writer appends results to a journal of its own. It is safe for concurrent use.
type Writer struct {
	stop chan struct{}

	saving sync.Mutex // guards the next three, so that Add never waits for the disk
	file   syncer
	synced time.Time
	dirty  bool

	mutex   sync.Mutex
	pending []byte
	err     error
}

type syncer interface {
	io.WriteCloser
	Sync() error
}

// NewWriter starts a journal.
func (f *Folder) NewWriter(program string) (*Writer, error) {
	dir := filepath.Join(f.Dir, journalDir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, cannotWrite(err)
	}
	name := f.Manifest.Study + "." + program + "." + rand.Text()[:12] + ".log"
	path := filepath.Join(dir, name)
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, atomicfile.Mode(path, f.Source()))
	if err != nil {
		return nil, cannotWrite(err)
	}
	return newWriter(file), nil
}

func newWriter(file syncer) *Writer {
	w := &Writer{file: file, stop: make(chan struct{}), synced: time.Now()}
	go func() {
		for tick := time.Tick(writeEvery); w.Flush() == nil; {
			select {
			case <-tick:
			case <-w.stop:
				return
			}
		}
	}()
	return w
}

// Add records a run, counted from 0. It returns the error of any earlier write.
func (w *Writer) Add(run int, fields []string) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.pending = appendLine(w.pending, run, fields)
	return cannotWrite(w.err)
}

// Flush hands what is pending to the system, which keeps it even if the process dies.
func (w *Writer) Flush() error { return w.save(syncEvery) }

// save writes what is pending, and syncs unless that was done within some time. After a failure it writes no more.
func (w *Writer) save(within time.Duration) error {
	w.saving.Lock()
	defer w.saving.Unlock()
	w.mutex.Lock()
	batch, err := w.pending, w.err
	w.pending = nil
	w.mutex.Unlock()
	if err == nil && len(batch) > 0 {
		_, err = w.file.Write(batch)
		w.dirty = true
	}
	if err == nil && w.dirty && time.Since(w.synced) >= within {
		err = w.file.Sync()
		w.synced, w.dirty = time.Now(), false
	}
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.err = err
	return cannotWrite(err)
}

// Close puts every result on the disk.
func (w *Writer) Close() error {
	close(w.stop)
	return cmp.Or(w.save(0), cannotWrite(w.file.Close()))
}
