package stdio

import (
	"context"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/atomicfile"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/report"
)

func (t *task) ask(ctx context.Context, n *network) (any, error) {
	var r request.Request
	own := t.ownMethods(func(p *netsway.Problem) bool { return n.holds(ctx, r, p) })
	r, err := n.request(t.order, own)
	if err != nil {
		return nil, err
	}
	if follow, _ := r.Options["follow"].([]request.Name); slices.Equal(follow, []request.Name{{ID: "all"}}) {
		scene, _, err := n.session.Pose(ctx, r) // "all" would reach only a file of steps
		if err != nil {
			return nil, err
		}
		r.Options["follow"] = request.NamesOf(request.People(scene.Problem)[0].Values.([]string))
	}
	if t.response, err = n.session.Answer(ctx, r, request.Caller{Progress: t.progress, Note: t.note, Methods: own}); err != nil {
		return nil, err
	}
	t.numbered = t.numbers(t.response.Scene.Problem)
	return t.response.Document(t.language.style), nil
}

// steps lists the frames of a simulation, and the opinions of the nodes that it follows.
func steps(s *request.Simulation, p *parcel) object {
	course := s.Course
	each := func(name string, value func(netsway.Frame) float64) graphio.Column {
		values := make([]float64, len(course.Frames))
		for i, frame := range course.Frames {
			values[i] = value(frame)
		}
		return graphio.Column{Name: name, Values: values}
	}
	var followed []graphio.Column
	for i, v := range course.Followed {
		followed = append(followed, each(course.Problem.Graph.ID(v), func(f netsway.Frame) float64 { return f.Followed[i] }))
	}
	return object{"followed": p.table(followed), "steps": p.table([]graphio.Column{
		each("step", func(f netsway.Frame) float64 { return float64(f.Step) }),
		each("mean", func(f netsway.Frame) float64 { return f.Mean }),
		each("min", func(f netsway.Frame) float64 { return f.Min }),
		each("max", func(f netsway.Frame) float64 { return f.Max }),
		each("distance", func(f netsway.Frame) float64 { return f.Distance }),
	})}
}

// write saves the kind of file that the path's extension names. With no path it returns the report.
func (t *task) write(ctx context.Context, r *request.Response) (any, error) {
	how := request.Output{Command: t.Caption, Version: t.version, Style: t.language.style, Anonymize: t.Anonymize, Progress: t.progress}
	page := func(w io.Writer) error { return r.Report(ctx, w, how) }
	if t.Path == "" {
		var text strings.Builder
		err := page(&text)
		return text.String(), err
	}
	extension := strings.ToLower(filepath.Ext(t.Path))
	return true, atomicfile.Write(t.Path, func(w io.Writer) error {
		switch {
		case extension == ".html" || extension == ".htm":
			return page(w)
		case report.CheckPlot(extension) == nil:
			return r.Plot(w, extension, how)
		}
		return r.Export(ctx, w, extension, how)
	})
}
