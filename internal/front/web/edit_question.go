package web

import (
	"context"
	"maps"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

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
		r := request.Request{Command: request.Target, Options: e.Options}
		if err := e.put(setting.Key, r.With([]message.Mention{{Option: setting.Key, Value: setting.Value}}).Options[setting.Key]); err != nil {
			return err
		}
	}
	return nil
}

// list adds someone to one of the question's lists of people, or takes them out. Naming one of
// the opponent's people turns any that were drawn by rule into names.
func (e *editor) list(ctx context.Context) error {
	names, _ := request.ListOf[request.Name](e.Options[e.Key])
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

func (e *editor) pickFieldColumn(context.Context) error {
	if e.FieldColumns = slices.DeleteFunc(e.FieldColumns, func(name string) bool { return name == e.Name }); e.On {
		e.FieldColumns = append(e.FieldColumns, e.Name)
	}
	return nil
}
