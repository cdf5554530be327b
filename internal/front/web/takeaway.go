package web

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/output"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
	"github.com/netsway/netsway/internal/show/export"
)

// download sends a file, once it is whole.
func (s *Server) download(ctx context.Context, c *call, out *stream) error {
	var file bytes.Buffer
	name, err := c.project.Stem()+project.Extension, error(nil)
	if c.Kind == "project" {
		err = s.store.Uploads.Pack(&file, c.project, time.Time{})
	} else {
		name, err = s.writePlan(ctx, &file, c, out)
	}
	if err == nil {
		out.file(name, file.Bytes())
	}
	return err
}

// writePlan writes one of the files on a plan, and returns its name.
func (s *Server) writePlan(ctx context.Context, file *bytes.Buffer, c *call, out *stream) (string, error) {
	p, stem := c.project, c.project.Stem()
	a, err := c.bench.respond(ctx, p, whole, out)
	if a == nil {
		return "", err
	}
	o := output.For(a.Response, style)
	o.Command, o.Version, o.InWords, o.Progress, o.Drawings = "", s.version, true, out.progress, &c.bench.drawings
	var picked []netsway.Attribute
	for _, name := range p.FieldColumns {
		if column, err := a.planned.Attribute(name); err == nil { // a correction may lack it
			picked = append(picked, column)
		}
	}
	kind, format, _ := strings.Cut(c.Kind, ".")
	format = cmp.Or(format, "xlsx")
	switch kind {
	case "report":
		return stem + "-report.html", o.Write(ctx, file, output.Report, "html")
	case "anonymous":
		o.Anonymize = true
		return "anonymous-report.html", o.Write(ctx, file, output.Report, "html")
	case "everyone":
		o.Response = withOnly(o.Response, append(o.Answer().UsedAttributes(), picked...))
		return stem + "-everyone.xlsx", o.Write(ctx, file, output.Export, "xlsx")
	case "drawing":
		return stem + "-picture." + format, o.Write(ctx, file, output.Picture, format)
	case "field-list":
		o.Field.Columns = list.Map(picked, func(column netsway.Attribute) string { return column.Name })
		for i, answer := range p.Answers {
			who, name := a.all.standard(answer.Who), answer.Name
			if a.all.has(who) || name == "" {
				name = a.all.name(who)
			}
			said := map[bool]string{true: "agreed", false: "refused"}[answer.Agreed]
			o.Field.Answers = append(o.Field.Answers, export.Answered{ID: who.ID, ToID: who.To, Name: name, Answer: said, Date: answer.Date, Note: a.standings[i]})
		}
		return stem + "-field-list." + format, o.Write(ctx, file, output.FieldList, format)
	}
	return "", message.New("unknown-download", "there is no download %q", c.Kind).Try("reload the page")
}

// withOnly returns a response in which people have only some of their columns, as others may be private.
func withOnly(r *request.Response, columns []netsway.Attribute) *request.Response {
	response, found, plan, problem := *r, *r.Findings, *r.Findings.Plan, *r.Findings.Plan.Problem
	problem.Attributes = list.OnceBy(columns, func(column netsway.Attribute) string { return column.Name })
	response.Findings, found.Plan, plan.Problem = &found, &plan, &problem
	return &response
}

// python spells a checked request as a call of the Python package.
func python(r request.Request) string {
	arguments := []string{strconv.Quote(r.Network)}
	for _, o := range request.OptionsOf(r.Command) {
		if value, given := r.Options[o.Key]; given {
			arguments = append(arguments, o.Key+"="+pythonValue(value))
		}
	}
	return fmt.Sprintf("import netsway\n\nplan = netsway.%s(\n    %s,\n)\nprint(plan)", r.Command, strings.Join(arguments, ",\n    "))
}

// pythonValue writes JSON on one line, which Python reads as it is but for a switch.
func pythonValue(value any) string {
	if value == true {
		return "True"
	}
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("\t", "")
	_ = encoder.Encode(value) // a checked value always has a form in JSON
	return strings.NewReplacer(",\n\t", ", ", "\n\t", "", "\n", "").Replace(text.String())
}
