package project

import (
	"context"
	"crypto/rand"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/netsway/netsway/internal/base/message"
)

// Store saves each change to a project as it is made. A change that cannot be saved still holds
// in memory, and is saved with the next that can be. Several stores may share a folder.
type Store struct {
	Folder  Folder
	Uploads Uploads

	lock sync.Mutex
	open map[string]*held
}

// held is an open project.
type held struct {
	latest  *Project
	saved   *Project // as the disk last had it, or nil
	savedAt time.Time
	failure error // why latest is not saved, or nil
}

// State is a project as it now stands.
type State struct {
	*Project
	Unsaved error // why the disk does not have it, or nil
}

// Create saves a project under a new id.
func (s *Store) Create(ctx context.Context, p *Project) State {
	s.lock.Lock()
	defer s.lock.Unlock()
	h := &held{latest: p.Clone()}
	stem := strings.Join(strings.FieldsFunc(p.Stem(), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "-")
	h.latest.ID = strings.TrimPrefix(strings.ToValidUTF8(stem[:min(len(stem), 60)], "")+"-"+strings.ToLower(rand.Text()[:8]), "-")
	s.hold(h)
	state, _ := s.change(ctx, h, h.latest, h.latest) // no change can clash
	return state
}

func (s *Store) hold(h *held) {
	if s.open == nil {
		s.open = map[string]*held{}
	}
	s.open[h.latest.ID] = h
}

// Open returns a project, with whatever other workbenches have saved in it.
func (s *Store) Open(ctx context.Context, id string) (State, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if h := s.open[id]; h != nil {
		return s.change(ctx, h, h.latest, h.latest)
	}
	if !isID(id) {
		return State{}, absent()
	}
	p, savedAt, err := s.Folder.read(id, &s.Uploads)
	if errors.Is(err, fs.ErrNotExist) {
		return State{}, absent()
	} else if err != nil {
		return State{}, err
	}
	s.hold(&held{latest: p, saved: p, savedAt: savedAt})
	return State{Project: p}, nil
}

func absent() error {
	return message.New("no-project", "that project is no longer there").Try("choose one under Start")
}

// Change makes in a project, as it now stands, the changes that lead from base to mine. If
// [Merge] refuses them, the state comes with the error.
func (s *Store) Change(ctx context.Context, base, mine *Project) (State, error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	h := s.open[base.ID]
	if h == nil { // it was deleted, and a page still shows it
		h = &held{latest: base, saved: base}
		s.hold(h)
	}
	return s.change(ctx, h, base, mine)
}

func (s *Store) change(ctx context.Context, h *held, base, mine *Project) (_ State, clash error) {
	merge := sync.OnceFunc(func() {
		var merged *Project
		if merged, clash = Merge(base, mine, h.latest); clash == nil {
			h.latest = merged
		}
	})
	h.failure = s.Folder.locked(ctx, func() error {
		if err := s.catchUp(h); err != nil {
			return err
		}
		if merge(); h.isSaved() {
			return nil
		}
		savedAt, err := s.Folder.write(h.latest, &s.Uploads)
		if err == nil {
			h.saved, h.savedAt = h.latest, savedAt
		}
		return err
	})
	merge()
	return State{h.latest, h.failure}, clash
}

func (h *held) isSaved() bool { return h.saved != nil && Key(h.saved) == Key(h.latest) }

// catchUp takes in what another workbench has saved. The caller locks the folder.
func (s *Store) catchUp(h *held) error {
	if h.saved == nil {
		return nil
	}
	const remedy = "save it as a new project, or download it"
	head, err := s.Folder.head(h.latest.ID)
	if errors.Is(err, fs.ErrNotExist) {
		return message.New("project-deleted", "its file has been deleted").Try(remedy)
	} else if err == nil && head.Saved.Equal(h.savedAt) {
		return nil
	}
	theirs, savedAt, err := s.Folder.read(h.latest.ID, &s.Uploads)
	if err != nil {
		return message.New("project-replaced", "its file has been replaced by one that cannot be read: %w", err).Try(remedy)
	}
	merged, err := Merge(h.saved, h.latest, theirs)
	if err != nil {
		return message.New("project-diverged", "another window has saved changes that contradict those made here").Try(remedy)
	}
	h.latest, h.saved, h.savedAt = merged, theirs, savedAt
	return nil
}

// Release forgets the changes to a project that could not be saved, once they are safe elsewhere.
func (s *Store) Release(id string) {
	s.lock.Lock()
	defer s.lock.Unlock()
	delete(s.open, id)
}

// Delete removes a project, with the data in it.
func (s *Store) Delete(ctx context.Context, id string) error {
	if !isID(id) {
		return absent()
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if h := s.open[id]; h == nil || h.saved != nil {
		if err := s.Folder.remove(ctx, id); err != nil {
			return err
		}
	}
	delete(s.open, id)
	return nil
}

// Recent lists the projects: first any that could not be saved, and then the latest.
func (s *Store) Recent() []Entry {
	s.lock.Lock()
	defer s.lock.Unlock()
	entries := []Entry{}
	for _, id := range slices.Sorted(maps.Keys(s.open)) {
		if h := s.open[id]; !h.isSaved() {
			entries = append(entries, entryOf(id, &h.latest.Work, time.Time{}))
		}
	}
	return append(entries, slices.DeleteFunc(s.Folder.list(), func(e Entry) bool { return s.open[e.ID] != nil && !s.open[e.ID].isSaved() })...)
}

// Resume returns the id of the latest project that began with the same file, or "".
func (s *Store) Resume(origin string) string {
	for _, entry := range s.Recent() {
		if entry.origin == origin {
			return entry.ID
		}
	}
	return ""
}

// Flush tries once more to save whatever is not saved, and says what is still not.
func (s *Store) Flush(ctx context.Context) (err error) {
	s.lock.Lock()
	defer s.lock.Unlock()
	for _, h := range s.open {
		if h.isSaved() {
			continue
		}
		if state, _ := s.change(ctx, h, h.latest, h.latest); state.Unsaved != nil {
			err = message.New("not-saved", "the project on %s is not saved: %w", state.Network, state.Unsaved).
				Try("keep its page open, and press “Download the project” there")
		}
	}
	return err
}
