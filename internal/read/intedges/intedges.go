// Package intedges reads the commonest kind of edge list, lines of plain integers, on all
// cores. It stops at the first line of any other shape and leaves it to the caller's
// general parser, so it changes how fast a file is read but never what is read.
package intedges

import (
	"bytes"
	"io"
	"math"
	"runtime"
	"sync"

	"github.com/netsway/netsway/internal/base/hugepage"
	"github.com/netsway/netsway/internal/store"
)

// Shape describes the lines to read: two ids, perhaps a weight, then LF or CRLF. An id is
// an integer with no sign or leading zero. A weight is digits, with an optional fraction
// after a point and an optional exponent.
type Shape struct {
	Separator byte      // a space stands for any run of spaces, which may also pad the line
	Weighted  bool      // lines have three columns, not two
	Min, Max  store.Key // the range of ids; Max 0 means no limit
}

// Blocks start small, so that a small file or an early stop costs little, and end
// at a size that stays in the cache.
const (
	firstBlock = 1 << 12
	lastBlock  = 1 << 18
)

// Read takes lines of the given shape from r, which must stand at the start of one, and
// passes their ties to add in batches, which add may keep. The calls are made in order,
// one at a time. Read returns the number of lines taken, and a reader of all that follows
// them, which ends in r's own error.
func Read(r io.Reader, shape Shape, add func(ends []store.Key, weights []float64)) (rest io.Reader, lines int) {
	return read(r, shape, add, firstBlock, lastBlock)
}

func read(r io.Reader, shape Shape, add func([]store.Key, []float64), first, last int) (io.Reader, int) {
	if shape.Max == 0 {
		shape.Max = math.MaxInt32
	}
	if shape.Max < shape.Min {
		return r, 0
	}
	tail, resumed := r.(*remainder)
	if !resumed {
		tail = &remainder{source: r}
	}
	s := &stream{source: tail, shape: shape, add: add, size: first, lastSize: last}
	s.turn.L = &s.delivery
	// The first block is read alone, as it is often the last too.
	if s.step(new(worker)) {
		var group sync.WaitGroup
		for range min(runtime.GOMAXPROCS(0), 8) {
			group.Go(func() {
				for w := new(worker); s.step(w); {
				}
			})
		}
		group.Wait()
	}
	tail.held = append(append(s.unused, s.partial), tail.held...)
	return tail, s.lines
}

// stream is shared by the workers. They take turns to read a block, so one of them
// inflates a compressed source while the others parse.
type stream struct {
	shape Shape
	add   func([]store.Key, []float64)

	reading        sync.Mutex
	source         io.Reader
	partial        []byte // an unfinished line, which opens the next block
	size, lastSize int    // of the next block, and of the largest
	taken          int    // blocks read
	exhausted      bool

	delivery  sync.Mutex
	turn      sync.Cond
	delivered int
	lines     int
	stopped   bool     // a line did not fit
	unused    [][]byte // the text from that line on
}

// worker holds the memory of one goroutine.
type worker struct {
	text    []byte
	ends    []store.Key // spare room, from which batches are cut
	weights []float64
	parsed  int // lines so far
}

// step reads, parses and delivers one block, and reports whether to go on.
func (s *stream) step(w *worker) bool {
	size, place := s.next(w)
	if size == 0 {
		return false
	}
	ends, weights := w.room(bytes.Count(w.text[:size], []byte{'\n'}), s.shape.Weighted)
	ends, weights, used := s.shape.parse(w.text, size, ends, weights)

	s.delivery.Lock()
	defer s.delivery.Unlock()
	for s.delivered != place {
		s.turn.Wait()
	}
	s.delivered++
	s.turn.Broadcast()
	if s.stopped {
		used = 0
	} else if len(ends) > 0 {
		s.lines += len(ends) / 2
		s.add(ends, weights)
	}
	if used < size {
		s.stopped, s.unused = true, append(s.unused, w.text[used:size])
	}
	return !s.stopped
}

// next fills w.text with whole lines. It returns their size, which is 0 at the end or at
// a line longer than a block, and the block's place in the stream.
func (s *stream) next(w *worker) (size, place int) {
	s.reading.Lock()
	defer s.reading.Unlock()
	if s.exhausted {
		return 0, 0
	}
	limit := len(s.partial) + s.size
	if len(w.text) < limit+padding {
		w.text = make([]byte, limit+s.size/16+padding)
	}
	s.size = min(4*s.size, s.lastSize)
	held := copy(w.text, s.partial)
	count, err := io.ReadFull(s.source, w.text[held:limit])
	text := w.text[:held+count]
	size = bytes.LastIndexByte(text, '\n') + 1
	s.partial = append(s.partial[:0], text[size:]...)
	s.exhausted = err != nil || size == 0
	s.taken++
	return size, s.taken - 1
}

// room returns empty slices with the capacity for so many lines.
func (w *worker) room(lines int, weighted bool) (ends []store.Key, weights []float64) {
	if len(w.ends) < 2*lines {
		// Once the file has proved to be large, room is taken in slabs of huge pages.
		size := lines
		if w.parsed > 1<<17 {
			size = max(lines, min(8*w.parsed, 1<<20))
		}
		w.ends = hugepage.Uncleared[store.Key](2 * size)
		if weighted {
			w.weights = hugepage.Uncleared[float64](size)
		}
	}
	ends, w.ends = w.ends[:0:2*lines], w.ends[2*lines:]
	if weighted {
		weights, w.weights = w.weights[:0:lines], w.weights[lines:]
	}
	w.parsed += lines
	return ends, weights
}

// remainder gives back text that was read too early, then the rest of its source. It
// repeats the source's first error, so that a truncated archive never looks complete.
type remainder struct {
	held   [][]byte
	source io.Reader
	err    error
}

func (r *remainder) Read(p []byte) (n int, err error) {
	for ; len(r.held) > 0; r.held = r.held[1:] {
		if len(r.held[0]) > 0 {
			n = copy(p, r.held[0])
			r.held[0] = r.held[0][n:]
			return n, nil
		}
	}
	if r.err == nil {
		n, r.err = r.source.Read(p)
	}
	return n, r.err
}
