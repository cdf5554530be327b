package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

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

func (e *editor) answer(ctx context.Context) error {
	answer := project.Answer{Who: e.Who, Agreed: e.On, Date: time.Now().Format(time.DateOnly)}
	known := slices.Concat(e.Answers, e.Doubts)
	if at := slices.IndexFunc(known, func(a project.Answer) bool { return a.Who == e.Who }); at >= 0 {
		answer.Name = known[at].Name // who may not be in the data any more
		e.Record(answer)
		return nil
	}
	all, who, err := e.named(ctx)
	if err != nil {
		return err
	}
	answer.Who, answer.Name = who, all.name(who)
	if at := slices.IndexFunc(known, func(a project.Answer) bool { return all.standard(a.Who) == who }); at >= 0 {
		answer.Who = known[at].Who // the same people, spelt otherwise
	}
	e.Record(answer)
	return nil
}

func (e *editor) takeBack(context.Context) error {
	e.TakeBack(e.Who)
	return nil
}

func (e *editor) dismiss(context.Context) error {
	e.Dismiss(e.Who)
	return nil
}

// begin asks the usual first question, unless there is one.
func (e *editor) begin(ctx context.Context) error {
	if e.Asked() {
		return nil
	}
	all, err := e.bench.people(ctx, e.Project)
	if err != nil {
		return err
	}
	e.Put("k", max(1, min(5, all.Graph.Nodes()/5)))
	held := len(all.Opponent) > 0 || all.OpponentChance != nil || all.Stubbornness != nil || all.Susceptibility != nil
	if !held && !slices.ContainsFunc([]string{"opponent", "opponent_top", "opponent_random", "stubbornness", "susceptibility"}, func(key string) bool { return e.Options[key] != nil }) {
		e.Put("stubbornness", 0.2) // with nothing to hold them, one link would win everyone
		e.Guessed = append(e.Guessed, "stubbornness")
	}
	return nil
}

// isAnswer reports whether an option is the record's to set.
func isAnswer(key string) bool {
	return slices.Contains([]string{"agreed", "agreed_pair", "exclude", "exclude_pair"}, key)
}

func (e *editor) set(context.Context) error {
	for _, key := range slices.Sorted(maps.Keys(e.Sets)) {
		if err := e.put(key, e.Sets[key]); err != nil {
			return err
		}
	}
	return nil
}

// put sets an option. A new kind of move, or a new limit, asks for a new plan.
func (e *editor) put(key string, value any) error {
	if value != nil && (isAnswer(key) || request.Lookup(request.Target, key) == nil) {
		return message.New("unknown-option", "the form cannot set %q", key).Try("reload the page")
	}
	was, file := leverOf(&e.Question), e.fileOf(key)
	e.Put(key, value)
	if leverOf(&e.Question) != was || project.IsLimit(key) || key == "hedge" {
		e.Targets = nil
	}
	for _, idle := range idleOptions(&e.Question) {
		if e.Options[idle] != nil && (key == "lever" || key == "objective") {
			e.say("%s does not apply now, and was cleared.", style(idle, ""))
			e.Put(idle, nil)
		}
	}
	e.dropIfUnused(file)
	return nil
}

// accept sets what a note, or an answer to a question, proposed. A list gains an item.
func (e *editor) accept(context.Context) error {
	for _, setting := range e.Settings {
		earlier := e.Options[setting.Key]
		if role, _, ok := strings.Cut(setting.Value, "="); ok && setting.Key == "column" {
			roles := rolesIn(&e.Question)
			delete(roles, role)
			earlier = roles
		}
		r := request.Request{Command: request.Target, Options: map[string]any{setting.Key: earlier}}
		if err := e.put(setting.Key, r.With([]message.Mention{{Option: setting.Key, Value: setting.Value}}).Options[setting.Key]); err != nil {
			return err
		}
	}
	return nil
}

// list adds someone to one of the question's lists of people, or takes them out. Naming one of
// the opponent's people turns any that were drawn by rule into names.
func (e *editor) list(ctx context.Context) error {
	names, _ := project.ListOf[request.Name](e.Options[e.Key])
	if at := slices.Index(names, e.Who); at >= 0 && !e.On {
		return e.put(e.Key, slices.Delete(names, at, at+1))
	}
	all, who, err := e.named(ctx)
	if err != nil {
		return err
	}
	if e.Key == "opponent" && (e.Options["opponent_top"] != nil || e.Options["opponent_random"] != nil) {
		w, err := e.bench.pose(ctx, e.Project, e.Question)
		if err != nil {
			return err
		}
		names = request.NamesOf(request.IDs(w.planned.Graph, w.planned.Opponent))
	}
	names = slices.DeleteFunc(names, func(other request.Name) bool { return all.standard(other) == who })
	if e.On {
		names = append(names, who)
	}
	if e.Key == "opponent" {
		e.Put("opponent_top", nil)
		e.Put("opponent_random", nil)
		e.Put("opponent_seed", nil)
	}
	return e.put(e.Key, names)
}

// target changes the plan by hand, but never against an answer.
func (e *editor) target(ctx context.Context) error {
	all, who, err := e.named(ctx)
	if err != nil {
		return err
	}
	w, err := e.bench.pose(ctx, e.Project, e.Question)
	if err != nil {
		return err
	}
	const remedy = "if that has changed, change it under “Answers from the field”"
	switch obstacle := w.planned.obstacle(who, &e.Question); {
	case e.On && w.isRefused(who):
		return message.New("has-refused", "%s cannot be in the plan, because of a refusal", all.name(who)).Try(remedy)
	case !e.On && slices.Contains(w.agreed, who):
		return message.New("has-agreed", "%s agreed, and so stays in the plan", all.name(who)).Try(remedy)
	case e.On && obstacle != "":
		return message.New("no-such-move", "%s cannot be in the plan: %s", all.name(who), obstacle)
	}
	targets := e.Targets
	if targets == nil {
		targets = e.Shown
	}
	isIt := func(other request.Name) bool { return all.standard(other) == who }
	switch {
	case !e.On:
		e.Targets = append([]request.Name{}, slices.DeleteFunc(targets, isIt)...)
	case !slices.ContainsFunc(targets, isIt):
		e.Targets = append(targets, who)
	}
	return nil
}

func (e *editor) planAgain(ctx context.Context) error {
	e.Targets = nil
	return e.begin(ctx)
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

func (e *editor) keep(context.Context) error {
	kept := project.Kept{ID: strings.ToLower(rand.Text()[:8]), Name: e.Name, Question: e.Clone().Question}
	for number := len(e.Kept) + 1; kept.Name == "" || slices.ContainsFunc(e.Kept, func(k project.Kept) bool { return k.Name == kept.Name }); number++ {
		kept.Name = fmt.Sprint(cmp.Or(e.Name, "Plan"), " ", number)
	}
	kept.Targets = append([]request.Name{}, e.Shown...)
	maps.DeleteFunc(kept.Options, func(key string, _ any) bool { return project.IsForReading(key) })
	e.Kept = append(e.Kept, kept)
	return nil
}

func (e *editor) isKept(k project.Kept) bool { return k.ID == e.edit.ID }

func (e *editor) rename(context.Context) error {
	if at := slices.IndexFunc(e.Kept, e.isKept); at >= 0 {
		e.Kept[at].Name = cmp.Or(strings.TrimSpace(e.Name), e.Kept[at].Name)
	}
	return nil
}

func (e *editor) discard(context.Context) error {
	e.Kept = slices.DeleteFunc(e.Kept, e.isKept)
	return nil
}

// goBack takes up a kept plan's question and targets, on the data as it is now read.
func (e *editor) goBack(context.Context) error {
	if at := slices.IndexFunc(e.Kept, e.isKept); at >= 0 {
		e.Question = keptQuestion(e.Project, e.Kept[at])
	}
	return nil
}

func keptQuestion(p *project.Project, kept project.Kept) project.Question {
	q := project.Question{Options: maps.Clone(p.Options), Targets: kept.Targets}
	maps.DeleteFunc(q.Options, func(key string, _ any) bool { return !project.IsForReading(key) })
	for key, value := range kept.Options {
		q.Put(key, value)
	}
	q.Guessed = kept.Guessed
	return q
}

func (e *editor) pickFieldColumn(context.Context) error {
	if e.FieldColumns = slices.DeleteFunc(e.FieldColumns, func(name string) bool { return name == e.Name }); e.On {
		e.FieldColumns = append(e.FieldColumns, e.Name)
	}
	return nil
}
