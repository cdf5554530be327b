package web

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/show/verdict"
)

// The kinds of answer.
const (
	// outcomeOnly leaves out the reasons, the guarantee and the trials, which take further
	// solves. It is what first answers a change by hand.
	outcomeOnly = "outcome"
	whole       = "whole"
	unstopped   = "unstopped" // whole, even if that search was once stopped
)

// shownAnswer is an answer as the page shows it. Every figure is already text.
type shownAnswer struct {
	Headline string        `json:"headline"`
	Lead     []string      `json:"lead"`
	Cautions []note        `json:"cautions"`
	Key      string        `json:"key"`
	Stopped  bool          `json:"stopped"` // it is the best so far
	Notes    []note        `json:"notes"`
	Targets  []shownTarget `json:"targets"`
	Changes  []digest.Fact `json:"changes"` // to fixed targets
	Figures  []digest.Fact `json:"figures"` // by which plans are set side by side
	Details  string        `json:"details"` // HTML, from the report's templates
	Command  string        `json:"command"`
	Python   string        `json:"python"`
}

type shownTarget struct {
	Target request.Name `json:"target"`
	Name   string       `json:"name"`
	Agreed bool         `json:"agreed"`
	Note   string       `json:"note"`
	Reason string       `json:"reason"`
	Gain   string       `json:"gain"`
	Cost   string       `json:"cost"`
}

// answered is a question with its response.
type answered struct {
	*posed
	*request.Response
	key string // of the search
}

// respond answers a project's question, unless it has done so lately. An error may come with an answer.
func (b *bench) respond(ctx context.Context, p *project.Project, kind string, out *stream) (*answered, error) {
	w, err := b.pose(ctx, p, p.Question)
	if err != nil {
		return nil, err
	}
	r, brief := w.request, kind == outcomeOnly
	if brief {
		delete(r.Options, "certify")
	} else if r.Command == request.Evaluate && (r.Options["targets"] != nil || r.Options["pair"] != nil) {
		r.Options["certify"] = true
	}
	key := project.Key(r, r.Upgraded, brief, message.Sentences(w.notes, style))
	if kind == unstopped {
		b.reopen(key)
	}
	response, err := b.share(ctx, key, out, func(ctx context.Context, progress func(netsway.Progress)) (*request.Response, error) {
		return b.plan(ctx, w, request.Caller{Progress: progress, Notes: w.notes, PlanOnly: brief, Baseline: !brief, Explain: !brief})
	})
	if response == nil {
		return nil, err
	}
	if response.Interrupted {
		err = nil
	}
	return &answered{w, response, key}, err
}

func (s *Server) answer(ctx context.Context, c *call, out *stream) error {
	a, failure := c.bench.respond(ctx, c.project, c.Kind, out)
	if a == nil {
		return failure
	}
	shown, err := a.show()
	if err != nil {
		return err
	}
	out.send("answer", shown)
	return failure
}

// picture comes after the words, as it may need laying out.
func (s *Server) picture(ctx context.Context, c *call, out *stream) error {
	a, err := c.bench.respond(ctx, c.project, whole, out)
	if a == nil {
		return err
	}
	answer := output.For(a.Response, style).Answer()
	if c.bench.drawings.Find(answer.Plan, false) == nil {
		out.send("progress", map[string]any{"stage": "drawing the network"})
	}
	drawing, err := c.bench.drawings.For(ctx, answer.Plan, nil)
	if err == nil {
		out.send("picture", map[string]any{"drawing": fmt.Sprintf("%p", drawing), "data": drawing.Data(answer)})
	}
	return err
}

// scenarios sends the tables again, once they have the plan under the usual other assumptions.
func (s *Server) scenarios(ctx context.Context, c *call, out *stream) error {
	a, err := c.bench.respond(ctx, c.project, whole, out)
	if a == nil {
		return err
	}
	varied, err := c.bench.share(ctx, a.key+" varied", out, a.WithUsualScenarios)
	if err != nil {
		return err
	}
	details, err := page.Details(output.For(varied, style).Answer())
	if err == nil {
		out.send("details", details)
	}
	return err
}

func (a *answered) show() (shown shownAnswer, err error) {
	answer := output.For(a.Response, style).Answer()
	d, options := answer.Digest(), a.question.Options
	shown = shownAnswer{
		Headline: wording.Typeset(d.Headline), Lead: []string{}, Key: d.Key, Stopped: a.Interrupted,
		Cautions: notesOf(verdict.Cautions(answer.Findings), options), Notes: notesOf(slices.DeleteFunc(slices.Clone(answer.Notes), verdict.Undermines), options),
		Targets: []shownTarget{}, Changes: append([]digest.Fact{}, a.changes()...), Figures: answer.Figures(),
		Command: request.CommandLine(a.Request.Arguments()), Python: python(a.Request),
	}
	if a.fixed == nil && !a.Interrupted && isUnanimous(answer.Plan) {
		shown.Cautions = append(shown.Cautions, noteOf(message.New("no-opinions", "everyone ends with the same opinion, so this kind of plan has nothing to work with").
			Try("say under “Your data” which column holds opinions, or fill in {ours} or {opponent}"), options))
	}
	for _, text := range d.Lead {
		shown.Lead = append(shown.Lead, wording.Typeset(strings.ReplaceAll(text, "pass “", "choose “")))
	}
	for _, t := range answer.Targets(len(answer.Plan.Targets)) {
		who := a.all.standard(request.Name{ID: t.ID, To: t.ToID})
		target := shownTarget{Target: who, Name: t.Name, Agreed: slices.Contains(a.agreed, who), Note: t.Note, Reason: wording.Typeset(t.Why), Gain: wording.Typeset(t.GainText), Cost: t.CostText}
		shown.Targets = append(shown.Targets, target)
	}
	shown.Details, err = page.Details(answer)
	return shown, err
}

// isUnanimous reports whether everyone ends with one opinion, with the plan as without it.
func isUnanimous(plan *netsway.Plan) bool {
	differs := func(opinion float64) bool { return math.Abs(opinion-plan.Before[0]) > 1e-6 }
	return !slices.ContainsFunc(plan.Before, differs) && !slices.ContainsFunc(plan.After, differs)
}
