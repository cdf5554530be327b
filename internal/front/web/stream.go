package web

import (
	"encoding/json"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
)

// stream is a response that comes as events, each a line of JSON with one key. A failed write
// means that the page has hung up, which ends the request's context too.
type stream struct {
	lock     sync.Mutex
	w        http.ResponseWriter // nil after the end
	reported atomic.Pointer[time.Time]
}

func newStream(w http.ResponseWriter) *stream {
	w.Header().Set("Content-Type", "application/octet-stream")
	return &stream{w: w}
}

func (s *stream) send(event string, value any) {
	line, err := json.Marshal(map[string]any{event: value})
	if err != nil {
		line, _ = json.Marshal(map[string]any{"error": noteOf(err, nil)})
	}
	s.write(append(line, '\n'))
}

// file is the last event. Its content follows it as it is.
func (s *stream) file(name string, content []byte) {
	s.send("file", map[string]any{"name": name, "bytes": len(content)})
	s.write(content)
}

func (s *stream) write(text []byte) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.w != nil {
		_, _ = s.w.Write(text)
		_ = http.NewResponseController(s.w).Flush()
	}
}

// progress passes on at most ten reports a second.
func (s *stream) progress(p netsway.Progress) {
	if last := s.reported.Load(); last == nil || time.Since(*last) >= 100*time.Millisecond {
		s.reported.Store(new(time.Now()))
		if p.Note != nil {
			p.Stage = message.Text(p.Note, style)
		}
		s.send("progress", map[string]any{"stage": pageWords.Replace(p.Stage), "done": p.Done, "total": p.Total})
	}
}

// end sends any error, with its fixes for the options that are set.
func (s *stream) end(options map[string]any, err error) {
	if err != nil {
		s.send("error", noteOf(err, options))
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.w = nil
}
