package request

import (
	"cmp"
	"context"
	"os"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/findings"
	"github.com/netsway/netsway/internal/read/input"
)

// Description is all that info has to say.
type Description struct {
	Shape      netsway.Shape
	Advice     netsway.Advice
	Hubs       []int
	Columns    []string // the ways in which the problem tells people apart
	Attributes []string
	Questions  message.Questions // the rest describes their first answers
}

func (j *job) describe(ctx context.Context) error {
	questions, err := j.poseByFirstAnswers(ctx)
	if err != nil {
		return err
	}
	j.note(j.response.Scene.Source.Notes.Details...)
	p := j.response.Scene.Problem
	d := &Description{Shape: p.Shape(), Hubs: p.MostListenedTo(5), Questions: questions}
	d.Columns = list.Map(findings.Given(p), func(c graphio.Column) string { return c.Name })
	d.Attributes = list.Map(p.Attributes, func(a netsway.Attribute) string { return a.Name })
	if d.Advice, err = netsway.Advise(p, *cmp.Or(j.limit, &netsway.Limit{})); err != nil {
		return err
	}

	if s := d.Shape; s.Components > 1 {
		j.note(message.New("components", "the network has %s components, with %s in the largest and %s isolated",
			wording.Int(s.Components), wording.Count(s.LargestComponent, "node", "nodes"), wording.Int(s.Isolated)).
			Try("all are used unless you pass {largest-component}"))
	}
	j.response.Description = d
	return nil
}

// poseByFirstAnswers is pose, but gives each question its first answer, and returns those that arose.
func (j *job) poseByFirstAnswers(ctx context.Context) (asked message.Questions, _ error) {
	const mostRounds = 8
	j.files.stdin = &replay{StandardInput: input.StandardInput{File: os.Stdin}}
	for range mostRounds {
		j.reading.FirstAnswers = true
		err := j.pose(ctx)
		more := message.Asked(err)
		switch {
		case err == nil:
			return slices.Concat(asked, j.response.Scene.Source.Notes.Questions), nil
		case more == nil && asked == nil || ctx.Err() != nil:
			return nil, err
		case more == nil:
			return nil, asked
		}
		answered := j.Request
		for _, question := range more {
			answered = answered.With(question.Answers[0].Options)
		}
		asked = append(asked, more...)
		q, err := answered.question(j.caller.Methods)
		if err != nil {
			break
		}
		j.question = q
	}
	return nil, asked
}

// Kind is "complete", "line", "tree" or "".
func (d *Description) Kind() string {
	switch {
	case d.Shape.Complete:
		return "complete"
	case d.Shape.Line:
		return "line"
	case d.Shape.Tree:
		return "tree"
	}
	return ""
}
