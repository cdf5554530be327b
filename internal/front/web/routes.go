package web

import (
	"context"
	"embed"
	"errors"
	"html/template"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/page"
)

//go:embed assets
var assets embed.FS

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	index := template.Must(page.Templates().ParseFS(assets, "assets/index.html"))
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		_ = index.ExecuteTemplate(w, "index.html", nil) // the browser has gone
	})
	for name, content := range pageFiles() {
		// Windows may have its own idea of a script's type, and a browser runs no module of another.
		kind := map[string]string{".js": "text/javascript", ".css": "text/css"}[path.Ext(name)]
		mux.HandleFunc("GET /"+name, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", mime.FormatMediaType(kind, map[string]string{"charset": "utf-8"}))
			_, _ = w.Write(content) // the browser has gone
		})
	}
	mux.HandleFunc("POST /api/file", s.upload)
	for name, act := range map[string]action{
		"start": s.start, "recent": s.recent, "open": s.open, "example": s.example, "delete": s.delete, "stop": s.stop,
		"edit": s.onVersion(s.edit), "offer": s.onVersion(s.offer), "read": s.onVersion(s.preview),
		"answer": s.onVersion(s.answer), "picture": s.onVersion(s.picture), "scenarios": s.onVersion(s.scenarios),
		"compare": s.onVersion(s.compare), "download": s.onVersion(s.download),
	} {
		mux.HandleFunc("POST /api/"+name, s.calling(act))
	}
	return mux
}

// pageFiles returns the page's scripts and styles, by name. They are built into the program, so reading cannot fail.
func pageFiles() map[string][]byte {
	script, style := page.Shared()
	files := map[string][]byte{"shared.js": []byte(script), "shared.css": []byte(style)}
	names, _ := fs.Glob(assets, "assets/*.*s")
	for _, name := range names {
		files[path.Base(name)], _ = assets.ReadFile(name)
	}
	return files
}

// call is what the page sends.
type call struct {
	Name    string `json:"name"`    // by which a later call can stop it
	Version string `json:"version"` // of the project, as the page shows it
	Kind    string `json:"kind"`    // of answer, download or example; or the id of a project, or the name of a call
	Edit    edit   `json:"edit"`

	project *project.Project // that version
	bench   *bench           // for its files
}

// longestCall has room for a plan of many thousands.
const longestCall = 8 << 20

// action answers a call. Its error is the stream's last event.
type action func(ctx context.Context, c *call, out *stream) error

// errStopped is why a call's context ends when the user presses Stop, and still listens.
var errStopped = message.New("stopped", "you stopped the work before it had an answer").Try("change the question, or try again")

func (s *Server) calling(act action) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		c := call{project: new(project.Project)}
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, longestCall)) // a hang-up is noticed only past its end
		if _, over := errors.AsType[*http.MaxBytesError](err); over {
			http.Error(w, "The question is too long.", http.StatusRequestEntityTooLarge)
			return
		}
		if err == nil {
			err = request.Decode(body, &c)
		}
		if err != nil {
			http.Error(w, "That is no question: "+err.Error(), http.StatusBadRequest)
			return
		}
		ctx, stop := context.WithCancelCause(r.Context())
		defer stop(nil)
		s.stops.Store(c.Name, stop)
		defer s.stops.Delete(c.Name)
		out := newStream(w)
		if err = act(ctx, &c, out); err != nil && wasStopped(ctx) {
			err = errStopped
		}
		out.end(c.project.Options, err)
	}
}

func wasStopped(ctx context.Context) bool { return errors.Is(context.Cause(ctx), errStopped) }

// stop ends a call under way, which then gives the best that it has.
func (s *Server) stop(_ context.Context, c *call, _ *stream) error {
	if stop, found := s.stops.Load(c.Kind); found {
		stop.(context.CancelCauseFunc)(errStopped)
	}
	return nil
}

// onVersion looks up the project for an action.
func (s *Server) onVersion(act action) action {
	return func(ctx context.Context, c *call, out *stream) error {
		p, err := s.versionNamed(c.Version)
		if err != nil {
			return err
		}
		if c.bench, err = s.benchFor(p); err != nil {
			return err
		}
		c.project = p
		return act(ctx, c, out)
	}
}
