package request

import (
	"bytes"
	"io"
	"net"
	"slices"

	"github.com/netsway/netsway/internal/read/input"
)

// mostReplayed bounds what is kept of standard input.
const mostReplayed = 64 << 20

// replay is standard input that can be read again from its start, as info must after
// answering a question about the file's encoding or parts.
type replay struct {
	input.StandardInput
	kept  [][]byte    // in pieces, so that growth never copies them
	again net.Buffers // those that are still to be given since the last rewind
	size  int         // of all that has been read
}

func (r *replay) Read(p []byte) (int, error) {
	if len(r.again) > 0 {
		n, _ := r.again.Read(p) // its end is not that of the input
		return n, nil
	}
	n, err := r.StandardInput.Read(p)
	if r.size += n; r.size > mostReplayed {
		r.kept = nil
	} else if n > 0 {
		r.kept = append(r.kept, bytes.Clone(p[:n]))
	}
	return n, err
}

// rewind returns to the start, or fails if too much has been read.
func (r *replay) rewind() error {
	if r.again = slices.Clone(r.kept); r.size > mostReplayed {
		return io.ErrUnexpectedEOF
	}
	return nil
}
