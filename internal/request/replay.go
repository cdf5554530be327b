package request

import (
	"io"

	"github.com/netsway/netsway/internal/read/input"
)

// mostReplayed bounds what is kept of standard input.
const mostReplayed = 64 << 20

// replay is standard input that can be read again from its start, as info must after
// answering a question about the file's encoding or parts.
type replay struct {
	input.StandardInput
	kept []byte
	at   int
	lost bool // more was read than is kept
}

func (r *replay) Read(p []byte) (int, error) {
	if r.at < len(r.kept) {
		n := copy(p, r.kept[r.at:])
		r.at += n
		return n, nil
	}
	n, err := r.StandardInput.Read(p)
	if r.lost = r.lost || r.at+n > mostReplayed; !r.lost {
		r.kept, r.at = append(r.kept, p[:n]...), r.at+n
	}
	return n, err
}

// rewind returns to the start, or fails if too much has been read.
func (r *replay) rewind() error {
	if r.at = 0; r.lost {
		return io.ErrUnexpectedEOF
	}
	return nil
}
