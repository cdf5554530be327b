// Package intedges reads the commonest kind of edge list, lines of plain integers, on all
// cores. It stops at the first line of any other shape and leaves it to the caller's
// general parser, so it changes how fast a file is read but never what is read.
package intedges

import (
	"bytes"
	"cmp"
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
// passes their ties to add in batches, in order, which add may keep. It returns the number of
// lines taken, and a reader of all that follows them. r must repeat any error that it has given.
func Read(r io.Reader, shape Shape, add func(ends []store.Key, weights []float64)) (rest io.Reader, lines int) {
	return read(r, shape, add, firstBlock, lastBlock)
}

func read(r io.Reader, shape Shape, add func([]store.Key, []float64), first, last int) (_ io.Reader, lines int) {
	shape.Max = cmp.Or(shape.Max, math.MaxInt32)
	s := &stream{source: r, shape: shape, size: first, lastSize: last, exhausted: shape.Max < shape.Min}
	var unused []byte // the text from the first line that did not fit
	// The first block is read alone, as it is often the last too. Then the source is read, and
	// so inflated, while the blocks before are parsed.
	for ahead, queue := 1, []*block(nil); !s.exhausted || len(queue) > 0; {
		if !s.exhausted && len(queue) < ahead {
			queue = append(queue, s.next())
			continue
		}
		b := queue[0]
		if b.parsing.Wait(); len(unused) > 0 {
			b.used = 0
		} else if lines += len(b.ends) / 2; len(b.ends) > 0 {
			add(b.ends, b.weights)
		}
		unused = append(unused, b.text[b.used:]...)
		s.exhausted, s.spare = s.exhausted || len(unused) > 0, b.text
		ahead, queue = 2*min(runtime.GOMAXPROCS(0), 8), queue[1:]
	}
	return io.MultiReader(bytes.NewReader(append(unused, s.partial...)), r), lines
}

// stream cuts its source into blocks.
type stream struct {
	shape          Shape
	source         io.Reader
	partial        []byte // an unfinished line, which opens the next block
	size, lastSize int    // of the next block, and of the largest
	exhausted      bool

	spare   []byte      // the text of a block that is done with
	ends    []store.Key // spare room, from which batches are cut
	weights []float64
	lines   int // so far
}

// block is some whole lines and, once they are parsed, their ties.
type block struct {
	text    []byte
	parsing sync.WaitGroup
	ends    []store.Key
	weights []float64
	used    int // bytes, up to the first line that did not fit
}

// next reads a block, and starts to parse it. It is empty at the end, or at a line longer than a block.
func (s *stream) next() *block {
	limit := len(s.partial) + s.size
	if cap(s.spare) < limit+padding {
		s.spare = make([]byte, limit+s.size/16+padding)
	}
	text := append(s.spare[:0], s.partial...)
	count, err := io.ReadFull(s.source, text[len(text):limit])
	text = text[:len(text)+count]
	b := &block{text: text[:bytes.LastIndexByte(text, '\n')+1]}
	s.partial, s.spare = append(s.partial[:0], text[len(b.text):]...), nil
	s.size, s.exhausted = min(4*s.size, s.lastSize), err != nil || len(b.text) == 0
	ends, weights := s.room(bytes.Count(b.text, []byte{'\n'}))
	b.parsing.Go(func() { b.ends, b.weights, b.used = s.shape.parse(text[:cap(text)], len(b.text), ends, weights) })
	return b
}

// room returns empty slices with the capacity for so many lines.
func (s *stream) room(lines int) (ends []store.Key, weights []float64) {
	if len(s.ends) < 2*lines {
		// Once the file has proved to be large, room is taken in slabs of huge pages.
		size := lines
		if s.lines > 1<<18 {
			size = max(lines, min(4*s.lines, 1<<20))
		}
		s.ends = hugepage.Uncleared[store.Key](2 * size)
		if s.shape.Weighted {
			s.weights = hugepage.Uncleared[float64](size)
		}
	}
	ends, s.ends = s.ends[:0:2*lines], s.ends[2*lines:]
	if s.shape.Weighted {
		weights, s.weights = s.weights[:0:lines], s.weights[lines:]
	}
	s.lines += lines
	return ends, weights
}
