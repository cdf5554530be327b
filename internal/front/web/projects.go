package web

import (
	"context"
	"maps"
	"net/http"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

// shownState is a version of a project, with all that the form needs in order to show it.
type shownState struct {
	Version string           `json:"version"`
	Project *project.Project `json:"project"`
	Path    string           `json:"path"`    // where it is saved
	Unsaved *note            `json:"unsaved"` // why it is not, if so
	Said    []string         `json:"said"`    // what else the last edit did

	Asked    bool              `json:"asked"`    // there is a question
	Pairs    bool              `json:"pairs"`    // its targets are pairs of people
	Settings map[string]string `json:"settings"` // each option that is set, in words; and as KEY=ITEM, each item of a list
	Idle     []string          `json:"idle"`     // options that its lever or objective does not take
	Spare    []string          `json:"spare"`    // files that no option names

	// Each of these changes whenever that call's answer may.
	Reading    string `json:"reading"`
	Plan       string `json:"plan"`
	Comparison string `json:"comparison"`
}

// show also keeps the version, for the calls that name it.
func (s *Server) show(state project.State) shownState {
	p := state.Project
	shown := shownState{
		Version: project.Key(p), Project: p, Path: s.store.Folder.Path(p.ID), Said: []string{},
		Asked: p.Asked(), Pairs: leverOf(&p.Question).Pairs, Settings: map[string]string{}, Idle: idleOptions(&p.Question), Spare: []string{},
		Reading: project.Key(p.Files, readRequest(p)), Plan: project.Key(p.ID, p.Files, p.Network, p.Question, p.Answers),
	}
	shown.Comparison = project.Key(shown.Plan, p.Kept)
	if state.Unsaved != nil {
		shown.Unsaved = new(noteOf(state.Unsaved, nil))
	}
	for key, value := range p.Options {
		shown.Settings[key] = labelOf(key) + ": " + valueInWords(key, value)
		items, _ := request.ListOf[string](value)
		for _, item := range items {
			shown.Settings[key+"="+item] = itemInWords(key, item)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(p.Files)) {
		if !isInUse(p, name) {
			shown.Spare = append(shown.Spare, name)
		}
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	s.versions.Add(shown.Version, p)
	s.latest = p.ID
	return shown
}

func (s *Server) versionNamed(version string) (*project.Project, error) {
	if p, found := s.versions.Get(version); found {
		return p, nil
	}
	return nil, message.New("old-page", "this page is out of date").Try("reload it")
}

// start tells a page that has just opened what it may offer.
func (s *Server) start(_ context.Context, _ *call, out *stream) error {
	s.lock.Lock()
	latest, resumed := s.latest, s.resumed
	s.resumed = false
	s.lock.Unlock()
	out.send("start", map[string]any{
		"fields": fields(), "variations": variations(), "examples": examples, "latest": latest, "resumed": resumed,
		"folder": s.store.Folder, "largestFile": s.store.Uploads.Limits.File,
	})
	return nil
}

func (s *Server) recent(_ context.Context, _ *call, out *stream) error {
	out.send("recent", s.store.Recent())
	return nil
}

func (s *Server) open(ctx context.Context, c *call, out *stream) error {
	state, err := s.store.Open(ctx, c.Kind)
	if err == nil {
		out.send("state", s.show(state))
	}
	return err
}

func (s *Server) delete(ctx context.Context, c *call, _ *stream) error {
	s.lock.Lock()
	if s.latest == c.Kind {
		s.latest = ""
	}
	s.lock.Unlock()
	return s.store.Delete(ctx, c.Kind)
}

// upload takes a file as the request's body. A project's file becomes a project of its own,
// and so does any other if that is asked for. Otherwise it waits for an edit that uses it.
func (s *Server) upload(w http.ResponseWriter, r *http.Request) {
	p, isProject, err := s.store.Uploads.Receive(r.URL.Query().Get("name"), r.Body)
	out := newStream(w)
	switch m := message.Of(err); {
	case m != nil && m.Code == "too-large":
		w.WriteHeader(http.StatusRequestEntityTooLarge)
	case err != nil:
	case isProject || r.URL.Query().Has("new"):
		out.send("state", s.show(s.store.Create(r.Context(), p)))
	default:
		out.send("given", given{p.Network, p.Files[p.Network]})
	}
	out.end(nil, err)
}

// given is a file that the server holds.
type given struct {
	Name string `json:"name"`
	Sum  string `json:"sum"`
}

// alone returns a project that has only the file.
func (g given) alone() *project.Project {
	return (&project.Project{Files: map[string]string{g.Name: g.Sum}, Work: project.Work{Network: g.Name, Origin: g.Sum}}).Clone()
}
