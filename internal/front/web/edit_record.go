package web

import (
	"context"
	"slices"
	"time"

	"github.com/netsway/netsway/internal/front/web/project"
)

// recorded is the answer that an edit gave, as opposed to those that came in from other tabs.
type recorded struct {
	Answer  project.Answer  `json:"answer"`
	Earlier *project.Answer `json:"earlier"` // that it replaced
}

func (e *editor) record(answer project.Answer) {
	if at := e.AnswerOf(answer.Who); at < 0 {
		e.recorded = &recorded{Answer: answer}
	} else if e.Answers[at].Agreed != answer.Agreed {
		e.recorded = &recorded{answer, new(e.Answers[at])}
	}
	e.Record(answer)
}

func (e *editor) answer(ctx context.Context) error {
	answer := project.Answer{Who: e.Who, Agreed: e.On, Date: time.Now().Format(time.DateOnly)}
	known := slices.Concat(e.Answers, e.Doubts)
	if at := slices.IndexFunc(known, func(a project.Answer) bool { return a.Who == e.Who }); at >= 0 {
		answer.Name = known[at].Name // who may not be in the data any more
		e.record(answer)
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
	e.record(answer)
	return nil
}

func (e *editor) takeBack(context.Context) error {
	e.Answers = project.Without(e.Answers, e.Who)
	return nil
}

// dismiss removes a doubt, and leaves the record as it is.
func (e *editor) dismiss(context.Context) error {
	e.Doubts = project.Without(e.Doubts, e.Who)
	return nil
}

// isAnswer reports whether an option is the record's to set.
func isAnswer(key string) bool {
	return slices.Contains([]string{"agreed", "agreed_pair", "exclude", "exclude_pair"}, key)
}
