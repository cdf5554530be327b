package request

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
)

// With returns the request together with the options of an answer, as if they ended its command line, except
// that a role takes its new column. A value that will not do stays as its text, for the user to fill in.
func (r Request) With(answer []message.Mention) Request {
	options := map[string]any{}
	maps.Copy(options, r.Options)
	r.Options = options
	for _, m := range answer {
		key := strings.ReplaceAll(m.Option, "-", "_")
		o := cmp.Or(Lookup(r.Command, key), OfAnyCommand(key))
		if o != nil && options[key] != nil {
			options[key], _ = o.Standard(options[key])
		}
		if roles, given := options[key].(map[string]string); given {
			role, _, _ := strings.Cut(m.Value, "=")
			delete(roles, role) // a standard value is new
		}
		if o != nil && o.Kind == Switch {
			options[key] = true
		} else if o == nil || r.Add(o, m.Value) != nil {
			options[key] = m.Value
		}
	}
	return r
}

// Assign returns the request with one column of its network put to a use, and every other
// column pinned to the use that it has in the preview, so that no later change undoes it.
// The uses are those of [graphio.PreviewColumn]. "attribute" is a column that plays no part
// in the ties, and "source" and "target" are who listens and whom they listen to.
func (r Request) Assign(p *graphio.Preview, column int, use string) Request {
	alike := map[string]string{"respondent": "source", "roster": "names"}
	columns := map[string][]string{}
	chosen := cmp.Or(alike[use], use)
	for i, c := range p.Columns {
		now := cmp.Or(alike[c.Use], c.Use)
		switch {
		case i == column:
			now = chosen
		case now == chosen && chosen != "names" && chosen != "attribute":
			continue // it gives way
		case now == "names" && chosen == "target":
			continue
		case now == "target" && chosen == "names":
			now = "names"
		}
		columns[now] = append(columns[now], cmp.Or(c.Name, strconv.Itoa(i+1)))
	}
	options, ungrouped := map[string]any{}, p.Groups > 0 || r.Options["within"] == "none"
	maps.Copy(options, r.Options)
	r.Options = options
	set := func(key, mark string, names []string) {
		if delete(options, key); names != nil {
			options[key] = strings.Join(names, mark)
		}
	}
	set("source_column", "+", columns["source"])
	set("target_column", "+", columns["target"])
	set("names", ",", columns["names"])
	set("other_columns", ",", columns["attribute"])
	if set("within", "+", columns["group"]); columns["group"] == nil && ungrouped {
		options["within"] = "none"
	}
	if columns["names"] != nil {
		delete(options, "format")
		columns["weight"] = nil
	} else if columns["target"] != nil && slices.Contains([]any{"nominations", "matrix"}, options["format"]) {
		delete(options, "format")
	}
	if set("weight_column", "", columns["weight"]); columns["weight"] != nil {
		delete(options, "unweighted")
	}
	if use == "source" || use == "target" {
		delete(options, "undirected")
		delete(options, "arcs")
		options["directed"] = true
	}
	return r
}
