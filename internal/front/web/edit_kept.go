package web

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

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
