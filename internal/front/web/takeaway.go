package web

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// download sends a file, once it is whole.
func (s *Server) download(ctx context.Context, c *call, out *stream) error {
	var file bytes.Buffer
	stem, _, _ := strings.Cut(c.Project.Network, ":")
	stem = strings.TrimSuffix(stem, path.Ext(stem))
	name, err := stem+projectExtension, error(nil)
	if c.Kind == "project" {
		err = s.shelf.pack(&file, &c.Project)
	} else {
		name, err = s.writePlan(ctx, &file, stem, c, out)
	}
	if err == nil {
		out.file(name, file.Bytes())
	}
	return err
}

// writePlan writes one of the files on a plan, and returns its name.
func (s *Server) writePlan(ctx context.Context, file *bytes.Buffer, stem string, c *call, out *stream) (string, error) {
	b, err := s.shelf.benchFor(&c.Project)
	if err != nil {
		return "", err
	}
	response, err := b.respond(ctx, &c.Project, whole, out)
	if err != nil {
		return "", err
	}
	report := request.Output{Version: s.version, Style: style, Progress: out.progress}
	switch c.Kind {
	case "report":
		return stem + "-report.html", response.Report(ctx, file, report)
	case "anonymous":
		report.Anonymize = true
		return "anonymous-report.html", response.Report(ctx, file, report)
	case "everyone":
		return stem + "-everyone.xlsx", response.Export(ctx, file, "xlsx", report)
	case "field-list":
		return stem + "-field-list.xlsx", response.FieldList(ctx, file, "xlsx", report)
	}
	return "", message.New("unknown-download", "there is no download %q", c.Kind).Try("reload the page")
}

// python spells a checked request as a call of the Python package.
func python(r request.Request) string {
	arguments := []string{strconv.Quote(r.Network)}
	for _, o := range request.OptionsOf(r.Command) {
		if value, given := r.Options[o.Key]; given {
			text, _ := json.Marshal(value) // a checked value always has a form in JSON
			var plain any
			_ = decode(bytes.NewReader(text), &plain)
			arguments = append(arguments, o.Key+"="+pythonValue(plain))
		}
	}
	return fmt.Sprintf("import netsway\n\nplan = netsway.%s(\n    %s,\n)\nprint(plan)", r.Command, strings.Join(arguments, ",\n    "))
}

func pythonValue(value any) string {
	var items []string
	switch value := value.(type) {
	case string:
		return strconv.Quote(value)
	case bool:
		return map[bool]string{true: "True", false: "False"}[value]
	case []any:
		for _, item := range value {
			items = append(items, pythonValue(item))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			items = append(items, strconv.Quote(key)+": "+pythonValue(value[key]))
		}
		return "{" + strings.Join(items, ", ") + "}"
	}
	return fmt.Sprint(value)
}
