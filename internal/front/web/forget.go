package web

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

// groupOptions name columns whose entries are groups.
var groupOptions = []string{"by", "per", "at_least", "at_most"}

// headings are those of each of a project's tables, by the option that names it.
type headings map[string][]string

// headings has none for a table that cannot be opened.
func (e *editor) headings(ctx context.Context) headings {
	found := headings{}
	b, err := e.server.benchFor(e.Project)
	if err != nil {
		return found
	}
	sheets, _ := b.sheets(ctx, e.Project)
	for _, s := range sheets {
		found[s.Key] = slices.Clone(s.table.NodeAttributes)
		for _, c := range s.table.Columns {
			found[s.Key] = append(found[s.Key], c.Heading)
		}
	}
	return found
}

// has reports whether any of some tables has a heading.
func (h headings) has(heading string, tables ...string) bool {
	return heading != "" && slices.ContainsFunc(tables, func(table string) bool {
		return slices.ContainsFunc(h[table], func(other string) bool { return strings.EqualFold(other, heading) })
	})
}

// followColumns clears whatever speaks of a column that the files no longer have, and says so.
// Left in place, such a setting would only be an error.
func (e *editor) followColumns(before, after headings) {
	isGone := func(heading string) bool { return before.has(heading, "", "nodes") && !after.has(heading, "", "nodes") }
	e.forgetLayout(func(heading string) bool { return before.has(heading, "") && !after.has(heading, "") })
	e.FieldColumns = slices.DeleteFunc(e.FieldColumns, isGone)
	e.clear(func(q *project.Question) []string {
		roles, cleared := rolesIn(q), forgetItems(q, append([]string{"missing"}, groupOptions...), isGone)
		if heading, given := roles["innate"]; isGone(heading) || !given && isGone("innate") {
			cleared = append(cleared, forgetScale(q)...)
		}
		if id := roles["id"]; !after.has(id, "nodes") && (e.Key == "nodes" || before.has(id, "nodes")) {
			delete(roles, "id") // which the reader asks for again
		}
		for _, role := range slices.Sorted(maps.Keys(roles)) {
			heading := roles[role]
			if isGone(heading) {
				cleared = append(cleared, style("column", role+"="+heading))
			}
			if isGone(cmp.Or(heading, role)) {
				delete(roles, role)
			}
		}
		q.Put("column", roles)
		return cleared
	})
}

// forgetLayout lets the reader work the table out afresh if it lacks a column of the ties.
func (e *editor) forgetLayout(isGone func(heading string) bool) {
	var others []string
	lists, _ := request.ListOf[string](e.Options["other_columns"])
	for _, list := range lists {
		others = append(others, strings.Split(list, ",")...)
	}
	if slices.ContainsFunc(others, isGone) {
		e.Put("other_columns", strings.Join(slices.DeleteFunc(others, isGone), ","))
	}
	if slices.ContainsFunc(layoutOptions, func(key string) bool {
		texts, _ := request.ListOf[string](e.Options[key])
		named := strings.FieldsFunc(strings.Join(texts, ","), func(r rune) bool { return strings.ContainsRune(",+=", r) })
		return key != "format" && slices.ContainsFunc(append(named, texts...), isGone)
	}) {
		for _, key := range layoutOptions {
			e.Put(key, nil)
		}
		e.say("The ties are under other headings, so check how each column is understood.")
	}
}

// clear has forget take settings out of every question, and says which the present one lost.
func (e *editor) clear(forget func(*project.Question) (cleared []string)) {
	for _, q := range questions(e.Project) {
		if cleared := forget(q); cleared != nil && q == &e.Question {
			e.say("For lack of a column, this clears %s.", wording.List(cleared, "and"))
		}
	}
}

// forgetItems takes out of some options the items that are, or start with, a heading that is gone.
func forgetItems(q *project.Question, keys []string, isGone func(heading string) bool) (cleared []string) {
	for _, key := range keys {
		items, _ := request.ListOf[string](q.Options[key])
		count := len(cleared)
		rest := slices.DeleteFunc(slices.Clone(items), func(item string) bool {
			heading, _, _ := strings.Cut(item, "=")
			gone := isGone(item) || isGone(heading)
			if gone {
				cleared = append(cleared, style(key, item))
			}
			return gone
		})
		if len(cleared) > count {
			q.Put(key, rest)
		}
	}
	return cleared
}

func forgetScale(q *project.Question) (cleared []string) {
	if q.Options["scale"] == nil {
		return nil
	}
	q.Put("scale", nil)
	return []string{style("scale", "")}
}
