package project

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func codeOf(err error) string {
	if m := message.Of(err); m != nil {
		return m.Code
	}
	return fmt.Sprint(err)
}

func storeIn(folder string) *Store {
	return &Store{Folder: Folder(folder), Uploads: Uploads{Limits: UsualLimits}}
}

func create(t *testing.T, s *Store) State {
	p, _, err := s.Uploads.Receive("ties.csv", strings.NewReader("Ann,Bo\n"))
	check(t, err)
	return s.Create(t.Context(), p)
}

func reopened(t *testing.T, s *Store, id string) *Project {
	t.Helper()
	state, err := storeIn(string(s.Folder)).Open(t.Context(), id)
	check(t, err)
	return state.Project
}

func answered(p *Project, id string, agreed bool) *Project {
	p = p.Clone()
	p.Record(Answer{Who: request.Name{ID: id}, Name: id, Agreed: agreed})
	return p
}

func record(answers []Answer) (text string) {
	for _, a := range answers {
		text += map[bool]string{true: "+", false: "-"}[a.Agreed] + a.Who.ID
	}
	return text
}

func TestAProjectIsSavedWholeAndPrivately(t *testing.T) {
	s := storeIn(filepath.Join(t.TempDir(), "netsway", "projects"))
	first := create(t, s)
	check(t, first.Unsaved)
	draft := filepath.Join(string(s.Folder), ".netsway-CRASHED.tmp")
	check(t, os.WriteFile(draft, []byte(`{"format": "netsway-pro`), 0o600))
	state, err := s.Change(t.Context(), first.Project, answered(first.Project, "Ann", true))
	check(t, err)
	if got := reopened(t, s, first.ID); Key(got) != Key(state.Project) || record(got.Answers) != "+Ann" {
		t.Errorf("the disk has %+v", got)
	}
	if _, err := os.Stat(draft); err == nil {
		t.Error("what a crash left is still there")
	}
	for _, path := range []string{string(s.Folder), s.Folder.Path(first.ID)} {
		if info, err := os.Stat(path); err != nil || runtime.GOOS != "windows" && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("others can read %s: %v, %v", path, info.Mode(), err)
		}
	}
	if recent := s.Recent(); len(recent) != 1 || recent[0].Agreed != 1 || recent[0].Network != "ties.csv" || s.Resume(first.Origin) != first.ID {
		t.Errorf("the list is %+v", recent)
	}
}

func TestWorkbenchesThatShareAFolderLoseNothing(t *testing.T) {
	const workbenches, each = 3, 8
	first := storeIn(t.TempDir())
	id := create(t, first).ID
	var all sync.WaitGroup
	for w := range workbenches {
		s := storeIn(string(first.Folder))
		stale, err := s.Open(t.Context(), id)
		check(t, err)
		all.Go(func() {
			for i := range each {
				if state, err := s.Change(t.Context(), stale.Project, answered(stale.Project, fmt.Sprint(w, "/", i), i%2 == 0)); err != nil || state.Unsaved != nil {
					t.Error(err, state.Unsaved)
				}
			}
		})
	}
	all.Wait()
	if got := reopened(t, first, id).Answers; len(got) != workbenches*each {
		t.Errorf("the record is %s", record(got))
	}
}

func TestNobodyOverwritesWhatTheyHaveNotSeen(t *testing.T) {
	base := (&Project{Work: Work{Network: "a", Question: Question{Options: map[string]any{"k": 1}}, Kept: []Kept{{ID: "1", Name: "One"}}}}).Clone()
	for part, edits := range map[string][2]func(*Project){
		"option": {func(p *Project) { p.Put("k", 2) }, func(p *Project) { p.Put("budget", 3) }},
		"answer": {func(p *Project) { *p = *answered(p, "Ann", true) }, func(p *Project) { *p = *answered(p, "Ann", false) }},
		"kept":   {func(p *Project) { p.Kept[0].Name = "Best" }, func(p *Project) { p.Kept = nil }},
		"data":   {func(p *Project) { p.Network = "b" }, func(p *Project) { p.Network = "c" }},
		"plan":   {func(p *Project) { p.Targets = []request.Name{} }, func(p *Project) { p.Targets = request.NamesOf([]string{"Bo"}) }},
	} {
		mine, theirs, other := base.Clone(), base.Clone(), base.Clone()
		edits[0](mine)
		edits[1](theirs)
		if _, err := Merge(base, mine, theirs); codeOf(err) != "changed-elsewhere" {
			t.Errorf("both changed the %s, and got %v", part, err)
		}
		other.Put("horizon", 5)
		want := other.Clone()
		edits[0](want)
		if got, err := Merge(base, mine, other); err != nil || Key(got) != Key(want.Clone()) {
			t.Errorf("a change of %s beside another gave %+v, %v", part, got, err)
		}
	}
}

func TestWhatCannotBeSavedIsKeptUntilItCan(t *testing.T) {
	obstacle := filepath.Join(t.TempDir(), "data")
	check(t, os.WriteFile(obstacle, nil, 0o600))
	s := storeIn(filepath.Join(obstacle, "projects"))
	first := create(t, s)
	state, err := s.Change(t.Context(), first.Project, answered(first.Project, "Bo", false))
	if err != nil || codeOf(state.Unsaved) != "cannot-save" || record(state.Answers) != "-Bo" || codeOf(s.Flush(t.Context())) != "not-saved" {
		t.Fatalf("got %+v, %v", state, err)
	}
	if recent := s.Recent(); len(recent) != 1 || !recent[0].Saved.IsZero() {
		t.Errorf("the list is %+v", recent)
	}
	check(t, os.Remove(obstacle))
	check(t, s.Flush(t.Context()))
	if got := record(reopened(t, s, first.ID).Answers); got != "-Bo" {
		t.Errorf("the disk has %s", got)
	}
}

func TestAFileThatWasDeletedOrReplacedIsLeftAlone(t *testing.T) {
	s := storeIn(t.TempDir())
	for code, later := range map[string]string{"project-deleted": "", "project-replaced": `{"format": "netsway-project", "version": 3}`} {
		first := create(t, s)
		if later == "" {
			check(t, s.Delete(t.Context(), first.ID))
		} else {
			check(t, os.WriteFile(s.Folder.Path(first.ID), []byte(later), 0o600))
		}
		state, err := s.Change(t.Context(), first.Project, answered(first.Project, "Bo", true))
		if now, _ := os.ReadFile(s.Folder.Path(first.ID)); err != nil || codeOf(state.Unsaved) != code || record(state.Answers) != "+Bo" || string(now) != later {
			t.Errorf("want %s, got %+v, %v and the file %.40q", code, state, err, now)
		}
	}
	for _, id := range []string{"../ties", "", "a/b"} {
		if _, err := s.Open(t.Context(), id); codeOf(err) != "no-project" || codeOf(s.Delete(t.Context(), id)) != "no-project" {
			t.Errorf("the id %q got %v", id, err)
		}
	}
}

func fixture(t *testing.T, name string) string {
	text, err := os.ReadFile(filepath.Join("testdata", name))
	check(t, err)
	return string(text)
}

// The fixtures were written by the release that had version 1.
func TestVersion1OpensWithAllThatItHolds(t *testing.T) {
	u := &Uploads{Limits: UsualLimits}
	p, _, err := u.Receive("old.netsway", strings.NewReader(fixture(t, "answers1.netsway")))
	check(t, err)
	got := fmt.Sprint(record(p.Answers), " ", record(p.Doubts), " ", p.Upgraded, " ", p.Options)
	for _, kept := range p.Kept {
		got += fmt.Sprint(" ", kept.Name, kept.Options, kept.Targets[0].ID, kept.Targets[1].ID)
	}
	if want := "+Di-Bo +Ed true map[format:nominations k:2 lever:recruit stubbornness:0.2] First trymap[k:2 stubbornness:0.2]DiEd With Bomap[k:2 stubbornness:0.2]BoCy"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	var saved bytes.Buffer
	check(t, u.Pack(&saved, p, time.Time{}))
	isVersion2 := strings.Contains(saved.String(), `"version": 2`)
	again, _, err := u.Receive("new.netsway", &saved)
	check(t, err)
	if again.Origin = p.Origin; !isVersion2 || Key(again) != Key(p) {
		t.Errorf("saved as %+v", again)
	}
}

func TestBadProjectsAreRefused(t *testing.T) {
	pinned := fixture(t, "version1.netsway")
	for content, code := range map[string]string{
		strings.Replace(pinned, `"version": 1`, `"version": 3, "new": 1`, 1):      "project-version",
		strings.Replace(pinned, `"version": 1`, `"version": 1, "run": "x"`, 1):    "not-a-project",
		strings.Replace(pinned, `"name": "ties.csv"`, `"name": "../ties.csv"`, 1): "bad-name",
		pinned[:len(pinned)/2]: "not-a-project",
		"Ann,Bo\n":             "not-a-project",
	} {
		if _, _, err := (&Uploads{Limits: UsualLimits}).Receive("p.netsway", strings.NewReader(content)); codeOf(err) != code || message.Of(err).Hint() == "" {
			t.Errorf("got %v, want %s", err, code)
		}
	}
}

func TestUploadsAreLimited(t *testing.T) {
	u := &Uploads{Limits: Limits{File: 100, Project: 2000, All: 250}}
	for i, try := range []struct{ name, content, code string }{
		{"a.csv", strings.Repeat("a", 101), "too-large"},
		{"a.csv", strings.Repeat("a", 100), "<nil>"},
		{"again.csv", strings.Repeat("a", 100), "<nil>"},
		{"b.csv", strings.Repeat("b", 100), "<nil>"},
		{"c.csv", strings.Repeat("c", 100), "too-large"},
		{"p.netsway", fixture(t, "version1.netsway"), "too-large"},
		{"../c.csv", "c", "bad-name"},
		{"", "c", "bad-name"},
	} {
		if _, _, err := u.Receive(try.name, strings.NewReader(try.content)); codeOf(err) != try.code {
			t.Errorf("upload %d got %v, want %s", i, err, try.code)
		}
	}
}
