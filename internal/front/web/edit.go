package web

import (
	"context"
	"fmt"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

// edit is one thing that the user did. Do says which, and so which other fields count.
type edit struct {
	Do string `json:"do"`

	Sets     map[string]any    `json:"sets"`     // options' new values, where null clears one
	Settings []message.Setting `json:"settings"` // to add, as a note or a question proposed them
	Key      string            `json:"key"`      // of an option, or "" for the network
	Who      request.Name      `json:"who,omitzero"`
	On       bool              `json:"on"`    // agreed, or wanted
	Shown    []request.Name    `json:"shown"` // the targets on the page
	ID       string            `json:"id"`    // of a kept plan or a version
	Name     string            `json:"name"`  // of a kept plan, a file, a sheet, a column or a role
	Column   int               `json:"column"`
	File     given             `json:"file"`
}

// editor makes an edit in its own copy of the version that the page shows.
type editor struct {
	edit
	*project.Project
	server *Server
	bench  *bench   // for the files before the edit
	said   []string // what else it did, for the user to know

	recorded *recorded
}

// edits are all that can change a project. Only the first three can reach the record of answers.
var edits = map[string]func(*editor, context.Context) error{
	"answer": (*editor).answer, "take-back": (*editor).takeBack, "dismiss": (*editor).dismiss,

	"begin": (*editor).begin, "set": (*editor).set, "accept": (*editor).accept, "list": (*editor).list,
	"target": (*editor).target, "plan-again": (*editor).planAgain, "restore": (*editor).restore,
	"keep": (*editor).keep, "rename": (*editor).rename, "discard": (*editor).discard, "go-back": (*editor).goBack,
	"use-file": (*editor).useFile, "remove-file": (*editor).removeFile, "part": (*editor).choosePart,
	"point": (*editor).point, "field-column": (*editor).pickFieldColumn,
}

// edit changes the project and saves it. The page gets the project as it then stands, and the
// version that has only this edit, for Undo.
func (s *Server) edit(ctx context.Context, c *call, out *stream) error {
	switch c.Edit.Do {
	case "new": // with a file that was dropped
		p := c.Edit.File.alone()
		if _, err := s.store.Uploads.Contents(p); err != nil {
			return err
		}
		out.send("state", s.show(s.store.Create(ctx, p)))
		return nil
	case "save-as-new":
		state := s.store.Create(ctx, c.project)
		if state.Unsaved != nil {
			s.store.Release(state.ID)
			return state.Unsaved
		}
		s.store.Release(c.project.ID)
		out.send("state", s.show(state))
		return nil
	}
	do, known := edits[c.Edit.Do]
	if !known {
		return message.New("unknown-edit", "there is no edit %q", c.Edit.Do).Try("reload the page")
	}
	e := &editor{edit: c.Edit, Project: c.project.Clone(), server: s, bench: c.bench}
	if err := do(e, ctx); err != nil {
		return err
	}
	mine := e.Clone()
	if _, err := s.store.Uploads.Contents(mine); err != nil {
		return err
	}
	state, err := s.store.Change(ctx, c.project, mine)
	shown := s.show(state)
	if err == nil {
		shown.Said = append(shown.Said, e.said...)
		out.send("made", s.show(project.State{Project: mine}).Version)
		out.send("recorded", e.recorded)
	}
	out.send("state", shown)
	return err
}

func (e *editor) say(format string, args ...any) {
	e.said = append(e.said, fmt.Sprintf(format, args...))
}

// named looks up the edit's person or pair, which may have been typed.
func (e *editor) named(ctx context.Context) (people, request.Name, error) {
	all, err := e.bench.people(ctx, e.Project)
	if err != nil {
		return all, e.Who, err
	}
	who, err := all.find(e.Who)
	if err == nil && (who.ID == "" || who.ID == who.To) {
		err = message.New("bad-name", "a pair needs two people").Try("give two different names")
	}
	return all, all.standard(who), err
}

// restore is Undo and Redo. It leaves the record as it is.
func (e *editor) restore(context.Context) error {
	other, err := e.server.versionNamed(e.edit.ID)
	if err == nil {
		other = other.Clone()
		other.Answers, other.Doubts = e.Answers, e.Doubts
		e.Files, e.Work = other.Files, other.Work
	}
	return err
}
