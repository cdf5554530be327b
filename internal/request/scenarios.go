package request

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/findings"
)

// checkVariations refuses, before any long work, a scenario that does not go with the question. A hedge does that itself.
func (j *job) checkVariations() error {
	if len(j.variations) == 0 || j.hedge {
		return nil
	}
	scene := j.response.Scene
	variations, err := j.restated(scene.Problem, scene.Removed)
	if err != nil {
		return err
	}
	return scene.Problem.CheckVariations(*cmp.Or(j.limit, new(netsway.Links(0))), variations...)
}

// vary judges the plan under the assumptions that were asked for.
func (j *job) vary(ctx context.Context, f *findings.Findings) error {
	if len(j.variations) == 0 || f.Scenarios != nil {
		return nil
	}
	variations, err := j.restated(j.response.Scene.Problem, j.response.Scene.Removed)
	if err != nil {
		return err
	}
	options := j.plain(1)
	if j.trials > 0 || len(f.Removed) > 0 {
		options = j.plain(0.5)
	}
	if f.Scenarios, err = j.workspace.Vary(ctx, f.Plan, options, variations...); err == nil {
		j.note(f.Scenarios.Notes...)
	}
	return err
}

// restated returns the variations of a problem from which some people are removed, in which a stubbornness or a chance
// of accepting means what its option does: it is for those to whom no table gives their own.
func (j *job) restated(stated *netsway.Problem, removed []string) ([]netsway.Variation, error) {
	variations := slices.Clone(j.variations)
	for i, v := range variations {
		if v.Key == "link-weight" && !hasLinks(stated, netsway.OurSide) {
			j.note(message.New("same-scenario", "{vary=%s} changes nothing, as our side has no links in this question", v.String()))
		}
		column := map[string]func(*netsway.Problem) *[]float64{
			"stubbornness": func(p *netsway.Problem) *[]float64 { return &p.Stubbornness },
			"accepts":      func(p *netsway.Problem) *[]float64 { return &p.Accepts },
		}[v.Key]
		if _, notNumber := strconv.ParseFloat(v.Value, 64); column == nil || notNumber != nil || *column(stated) == nil {
			continue
		}
		other := *j.question
		other.Options = maps.Clone(j.Options)
		standard, err := Lookup(j.Command, v.Key).read(&other, v.Value)
		if err != nil {
			return nil, err
		}
		other.Options[v.Key] = standard
		people, err := (&job{question: &other, session: j.session, files: j.files, response: new(Response)}).populate(j.response.Scene.Source, removed)
		if err != nil {
			return nil, message.New("vary-clash", "{vary=%s} does not go with this question: %w", v.String(), err)
		}
		values := *column(people.kept)
		if slices.Equal(values, *column(stated)) {
			j.note(message.New("same-scenario", "{vary=%s} changes nothing, as it is what was stated or the table gives everyone their own", v.String()))
		}
		variations[i].Restate = func(p *netsway.Problem) { *column(p) = values }
	}
	return variations, nil
}
