package web

import (
	"context"
	"fmt"
	"slices"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
	"github.com/netsway/netsway/internal/show/page"
	"github.com/netsway/netsway/internal/show/verdict"
)

// The kinds of answer.
const (
	// outcomeOnly leaves out the reasons, the guarantee and the trials, which take further
	// solves, and the picture. It is what first answers a change by hand.
	outcomeOnly = "outcome"
	whole       = "whole"
)

// shownAnswer is an answer as the page shows it. Every figure is already text.
type shownAnswer struct {
	Headline string        `json:"headline"`
	Lead     []string      `json:"lead"`
	Cautions []note        `json:"cautions"`
	Key      string        `json:"key"`
	Pairs    bool          `json:"pairs"` // its targets are pairs of people
	Notes    []note        `json:"notes"`
	Targets  []shownTarget `json:"targets"`
	Figures  []digest.Fact `json:"figures"` // by which plans are set side by side
	Details  string        `json:"details"` // HTML, from the report's templates
	Command  string        `json:"command"`
	Python   string        `json:"python"`
}

type shownTarget struct {
	Target request.Name `json:"target"`
	Name   string       `json:"name"`
	Note   string       `json:"note"`
	Reason string       `json:"reason"`
	Gain   string       `json:"gain"`
	Cost   string       `json:"cost"`
}

// answer sends the words first, and then the picture, which may need laying out.
func (s *Server) answer(ctx context.Context, c *call, out *stream) error {
	b, err := s.shelf.benchFor(&c.Project)
	if err != nil {
		return err
	}
	response, failure := b.respond(ctx, &c.Project, c.Kind, out)
	if response == nil {
		return failure
	}
	answer, err := response.Answer(style)
	if err != nil {
		return err
	}
	shown, err := show(answer, response.Request, &c.Project)
	if err != nil {
		return err
	}
	out.send("answer", shown)
	if c.Kind == outcomeOnly {
		return failure
	}
	drawing, err := b.draw(ctx, answer, out)
	if err != nil {
		return err
	}
	out.send("picture", map[string]any{"drawing": fmt.Sprintf("%p", drawing), "data": drawing.Data(answer)})
	return failure
}

// respond answers a project's question, unless it has done so lately.
func (b *bench) respond(ctx context.Context, p *Project, kind string, out *stream) (*request.Response, error) {
	brief := kind == outcomeOnly
	r, caller := p.ask(), request.Caller{Progress: out.progress, PlanOnly: brief, Baseline: !brief, Explain: !brief}
	if brief {
		delete(r.Options, "certify")
	} else if len(p.Targets) > 0 {
		r.Options["certify"] = true
	}
	key := keyOf(r, brief)
	b.lock.Lock()
	response, found := b.responses.get(key)
	b.lock.Unlock()
	if found {
		return response, nil
	}
	response, err := b.session.Answer(ctx, r, caller)
	if err == nil {
		b.lock.Lock()
		defer b.lock.Unlock()
		b.responses.put(key, response, 16)
	}
	return response, err
}

// draw returns a drawing that suits the plan, and makes one only if the last few do not.
func (b *bench) draw(ctx context.Context, answer digest.Answer, out *stream) (*page.Drawing, error) {
	b.lock.Lock()
	drawings := b.drawings
	b.lock.Unlock()
	if i := slices.IndexFunc(drawings, func(d *page.Drawing) bool { return d.Suits(answer.Plan) }); i >= 0 {
		return drawings[i], nil
	}
	out.send("progress", map[string]any{"stage": "drawing the network"})
	drawing, err := page.Draw(ctx, answer.Plan)
	if err == nil {
		b.lock.Lock()
		defer b.lock.Unlock()
		b.drawings = append([]*page.Drawing{drawing}, b.drawings[:min(len(b.drawings), 2)]...)
	}
	return drawing, err
}

func show(a digest.Answer, r request.Request, p *Project) (shown shownAnswer, err error) {
	d := a.Digest()
	shown = shownAnswer{
		Headline: wording.Typeset(d.Headline), Lead: []string{}, Cautions: cautionsOf(a, p), Key: d.Key,
		Pairs: a.Plan.Problem.LeverInUse().OnPairs(),
		Notes: notesOf(slices.DeleteFunc(slices.Clone(a.Notes), verdict.Undermines), p), Targets: []shownTarget{}, Figures: a.Figures(),
		Command: request.CommandLine(r.Arguments()), Python: python(r),
	}
	for _, sentence := range d.Lead {
		shown.Lead = append(shown.Lead, wording.Typeset(pageVerbs.Replace(sentence)))
	}
	for _, t := range a.Targets(len(a.Plan.Targets)) {
		target := shownTarget{
			Target: request.Name{ID: t.ID, To: t.ToID}, Name: t.Name, Note: t.Note, Reason: wording.Typeset(t.Why), Gain: wording.Typeset(t.GainText),
		}
		if a.Plan.Problem.Cost != nil {
			target.Cost = wording.Amount(t.Cost)
		}
		shown.Targets = append(shown.Targets, target)
	}
	shown.Details, err = page.Details(a)
	return shown, err
}
