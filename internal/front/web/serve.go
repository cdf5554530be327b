// Package web is the workbench: a page on the user's own machine, and the server behind it.
// The server holds and saves each [project.Project]. The page shows one version of it, and
// sends what the user does as an [edit]. The server turns a project into a request, and knows
// nothing of the model itself.
package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/request"
)

// Server is one workbench.
type Server struct {
	version  string // of the program
	listener net.Listener
	secret   string
	ticket   atomic.Pointer[string] // that leads to the secret, until it is used
	store    project.Store
	stops    sync.Map // by the name that the page gave a call under way, what stops it

	versions *lru.Cache[string, *project.Project] // that pages show, or may go back to
	benches  *lru.Cache[string, *bench]

	lock    sync.Mutex
	latest  string // the id of the project with which a new tab starts
	resumed bool   // it was found again by the file that netsway was started with
}

// How many of each are kept, the last used first. A cache of a positive size is never an error.
const mostVersions, mostBenches, mostFinished = 5000, 4, 32

// Listen opens a port on the loopback address: any free one for 0. Projects are saved in the folder.
func Listen(ctx context.Context, port int, version string, folder project.Folder) (*Server, error) {
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp4", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, message.New("cannot-listen", "cannot open port %d: %w", port, err).Try("pass {port=0} for any free port")
	}
	s := &Server{version: version, listener: listener, secret: rand.Text()}
	s.versions, _ = lru.New[string, *project.Project](mostVersions)
	s.benches, _ = lru.New[string, *bench](mostBenches)
	s.store.Folder, s.store.Uploads.Limits = folder, project.UsualLimits
	return s, nil
}

// URL is the page's whole address, with the secret.
func (s *Server) URL() string { return "http://" + s.listener.Addr().String() + "/" + s.secret + "/" }

// TicketURL returns an address that leads to the page once, and only if it is used soon. It is
// for a browser's command line, which other users of the machine can see.
func (s *Server) TicketURL() string {
	const life = 2 * time.Minute
	ticket := rand.Text()
	s.ticket.Store(&ticket)
	time.AfterFunc(life, func() { s.ticket.CompareAndSwap(&ticket, nil) })
	return "http://" + s.listener.Addr().String() + "/" + ticket
}

// Close gives the port back.
func (s *Server) Close() error { return s.listener.Close() }

// Open has the page start with a network or a project from the disk, or with the work that was
// begun on that very file. It is the only way in which the server reads outside its folder.
func (s *Server) Open(ctx context.Context, path string) error {
	name, part := input.SplitPart(path)
	file, err := os.Open(name)
	if err != nil {
		return message.New("cannot-read", "%w", err).Try("check the path, or leave it out and drop the file on the page")
	}
	defer file.Close()
	p, _, err := s.store.Uploads.Receive(filepath.Base(name), file)
	if err != nil {
		return err
	}
	if part != "" {
		p.Network, p.Origin = p.Network+":"+part, p.Origin+":"+part
	}
	id := cmp.Or(s.store.Folder.IDOf(name), s.store.Resume(p.Origin))
	if s.latest, s.resumed = id, id != ""; id == "" {
		s.latest = s.store.Create(ctx, p).ID
	}
	return nil
}

// Serve answers until ctx ends, which also stops any work. It fails if a project is left unsaved.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler: s.guard(s.routes()), ReadHeaderTimeout: time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return s.store.Flush(ctx)
}

// benchFor returns the bench whose session can read a project's files, and no others.
func (s *Server) benchFor(p *project.Project) (*bench, error) {
	contents, err := s.store.Uploads.Contents(p)
	if err != nil {
		return nil, err
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	key := project.Key(p.Files)
	b, found := s.benches.Get(key)
	if !found {
		b = &bench{session: request.Session{Confined: true}, jobs: map[string]*job{}}
		for name, content := range contents {
			b.session.GiveFile(name, content)
		}
		b.finished, _ = lru.New[string, *job](mostFinished)
		s.benches.Add(key, b)
	}
	return b, nil
}
