package web

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/digest"
)

// comparison is the kept plans beside the present one.
type comparison struct {
	Figures     map[string][]digest.Fact `json:"figures"`     // of each kept plan, by id
	Differences map[string][]digest.Fact `json:"differences"` // between the questions that they were made for; "" is the present one
}

// compare judges every kept plan's moves by the present question, so that all are on one measure.
// A plan that cannot be judged says why, and holds up no other.
func (s *Server) compare(ctx context.Context, c *call, out *stream) error {
	p := c.project
	if w, err := c.bench.pose(ctx, p, p.Question); err == nil {
		out.send("standings", w.standings)
	}
	shown := comparison{map[string][]digest.Fact{}, differences(p)}
	for _, kept := range p.Kept {
		figures, err := c.bench.judge(ctx, p, kept, out)
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			var ids []string
			for _, who := range kept.Targets {
				ids = append(ids, strings.TrimSuffix(who.ID+"–"+who.To, "–"))
			}
			figures = []digest.Fact{{Name: "Who", Value: some(ids)}, {Name: "Cannot be judged", Value: noteOf(err, nil).Text + "."}}
		}
		shown.Figures[kept.ID] = figures
	}
	out.send("comparison", shown)
	return nil
}

// judge returns the figures of a kept plan, which has its own lever and nothing else of its own.
func (b *bench) judge(ctx context.Context, p *project.Project, kept project.Kept, out *stream) ([]digest.Fact, error) {
	q := project.Question{Options: maps.Clone(p.Options), Targets: kept.Targets}
	for _, o := range request.OptionsOf(request.Target) {
		if o.Key == "lever" || isLeversOwn(o) {
			q.Put(o.Key, kept.Options[o.Key])
		}
	}
	maps.DeleteFunc(q.Options, func(key string, _ any) bool {
		return project.IsLimit(key) || slices.Contains([]string{"certify", "robust", "vary", "hedge", "explain", "baseline", "time_limit"}, key)
	})
	w, err := b.pose(ctx, p, q)
	if err != nil {
		return nil, err
	}
	response, err := b.plan(ctx, w, request.Caller{Progress: out.progress, PlanOnly: true})
	if err != nil {
		return nil, err
	}
	return append(output.For(response, style).Answer().Figures(), w.changes()...), nil
}

// changes says what the answers and the data did to fixed targets.
func (w *posed) changes() (facts []digest.Fact) {
	for i, names := range [][]string{w.refused, w.added, w.absent} {
		if names != nil {
			facts = append(facts, digest.Fact{Name: []string{"Left out, having refused", "Added, having agreed", "No longer to be had"}[i], Value: some(names)})
		}
	}
	return facts
}

// differences words, for each plan, the options in which the questions differ.
func differences(p *project.Project) map[string][]digest.Fact {
	asked, facts := map[string]map[string]any{"": p.Options}, map[string][]digest.Fact{"": {}}
	for _, kept := range p.Kept {
		asked[kept.ID], facts[kept.ID] = keptQuestion(p, kept).Options, []digest.Fact{}
	}
	for _, o := range request.OptionsOf(request.Target) {
		words := map[string]string{}
		for id, options := range asked {
			words[id] = valueInWords(o.Key, options[o.Key])
		}
		if len(slices.Compact(slices.Collect(maps.Values(words)))) == 1 {
			continue
		}
		for id, text := range words {
			facts[id] = append(facts[id], digest.Fact{Name: labelOf(o.Key), Value: text})
		}
	}
	return facts
}
