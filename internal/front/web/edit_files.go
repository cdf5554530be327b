package web

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

// fileOf returns the project's file that an option names, or for "" the network's.
func (e *editor) fileOf(key string) string {
	path := e.Network
	if key != "" {
		path = e.Text(key)
	}
	file, _ := e.Split(path)
	return file
}

// questions lists the project's question, and those of its kept plans.
func questions(p *project.Project) []*project.Question {
	all := []*project.Question{&p.Question}
	for i := range p.Kept {
		all = append(all, &p.Kept[i].Question)
	}
	return all
}

// eachUse calls visit for every option that names a file, with any sheet that it adds.
func eachUse(p *project.Project, name string, visit func(q *project.Question, key, part string)) {
	for _, q := range questions(p) {
		for _, o := range request.OptionsOf(request.Target) {
			if file, part := p.Split(q.Text(o.Key)); o.Kind == request.File && file == name {
				visit(q, o.Key, part)
			}
		}
	}
}

func isInUse(p *project.Project, name string) bool {
	network, _ := p.Split(p.Network)
	used := network == name
	eachUse(p, name, func(*project.Question, string, string) { used = true })
	return used
}

// dropIfUnused takes a file out of the project, and so out of what is saved.
func (e *editor) dropIfUnused(name string) {
	if !isInUse(e.Project, name) {
		delete(e.Files, name)
	}
}

func pathOf(file, part string) string { return strings.TrimSuffix(file+":"+part, ":") }

// useFile puts a file in the place of the one that an option names, or of the network.
func (e *editor) useFile(ctx context.Context) error {
	if o := request.Lookup(request.Target, e.Key); e.Key != "" && (o == nil || o.Kind != request.File) {
		return message.New("unknown-option", "%q takes no file", e.Key).Try("reload the page")
	}
	old, name := e.fileOf(e.Key), e.File.Name
	if e.Key != "" && old == e.fileOf("") { // a sheet of the network's workbook, which stays
		old = ""
	}
	for e.Files[name] != "" && name != old {
		name = "new-" + name
	}
	if old != "" {
		eachUse(e.Project, old, func(q *project.Question, key, part string) {
			if key == e.Key {
				part = e.partIfThere(ctx, part)
			}
			q.Options[key] = pathOf(name, part)
		})
	}
	switch _, part := e.Split(e.Network); {
	case e.Key == "":
		e.Network, e.Origin = pathOf(name, e.partIfThere(ctx, part)), e.File.Sum
		e.Put("part", e.partIfThere(ctx, e.Text("part")))
	case old == "":
		e.Put(e.Key, name)
	}
	delete(e.Files, old)
	e.Files[name] = e.File.Sum
	return nil
}

// partIfThere returns a sheet's or a member's name if the edit's file has it too, or else "".
func (e *editor) partIfThere(ctx context.Context, part string) string {
	if part == "" {
		return ""
	}
	alone := e.File.alone()
	b, err := e.server.benchFor(alone)
	if err != nil {
		return part // the edit fails on the same error
	}
	if sheets, _ := b.sheets(ctx, alone); len(sheets) > 0 && slices.Contains(sheets[0].Parts, part) {
		return part
	}
	return ""
}

// choosePart chooses a sheet, or a member of an archive, for the network or for an option.
// An option that names no file yet gets that part of the network's.
func (e *editor) choosePart(context.Context) error {
	if e.Key != "" {
		return e.put(e.Key, pathOf(cmp.Or(e.fileOf(e.Key), e.fileOf("")), e.Name))
	}
	e.Network = pathOf(e.fileOf(""), e.Name)
	for _, key := range layoutOptions { // they spoke of another table's columns
		e.Put(key, nil)
	}
	return e.put("part", nil)
}

// removeFile takes out the table of people, or else a file that nothing uses.
func (e *editor) removeFile(ctx context.Context) error {
	if e.Key != "nodes" {
		e.dropIfUnused(e.Name)
		return nil
	}
	file := e.fileOf("nodes")
	sheets, _ := e.bench.sheets(ctx, e.Project) // with none, no setting is known to be its own
	var own, others []string
	for _, sheet := range sheets {
		for _, column := range sheet.Columns {
			if sheet.Key == "nodes" {
				own = append(own, strings.ToLower(column.Heading))
			} else {
				others = append(others, strings.ToLower(column.Heading))
			}
		}
	}
	isGone := func(heading string) bool {
		heading = strings.ToLower(heading)
		return slices.Contains(own, heading) && !slices.Contains(others, heading)
	}
	var cleared []string
	for _, q := range questions(e.Project) {
		q.Put("nodes", nil)
		for _, key := range forgetColumns(q, isGone) {
			if q == &e.Question {
				cleared = append(cleared, style(key, ""))
			}
		}
	}
	e.FieldColumns = slices.DeleteFunc(e.FieldColumns, isGone)
	e.dropIfUnused(file)
	if cleared != nil {
		e.say("The table of people is removed. Its columns are no longer named under %s.", wording.List(cleared, "and"))
	}
	return nil
}

// forgetColumns takes out of a question whatever speaks of some columns, and returns those options.
func forgetColumns(q *project.Question, isGone func(heading string) bool) (changed []string) {
	for _, key := range []string{"by", "per", "at_least", "at_most", "missing"} {
		items, _ := request.ListOf[string](q.Options[key])
		rest := slices.DeleteFunc(slices.Clone(items), func(item string) bool {
			heading, _, _ := strings.Cut(item, "=")
			return isGone(item) || isGone(heading)
		})
		if len(rest) < len(items) {
			q.Put(key, rest)
			changed = append(changed, key)
		}
	}
	roles := rolesIn(q)
	if heading, given := roles["innate"]; q.Options["scale"] != nil && (isGone(heading) || !given && isGone("innate")) {
		q.Put("scale", nil)
		changed = append(changed, "scale")
	}
	count := len(roles)
	for role, heading := range roles {
		if isGone(cmp.Or(heading, role)) || role == "id" {
			delete(roles, role)
		}
	}
	if len(roles) < count {
		q.Put("column", roles)
		changed = append(changed, "column")
	}
	return changed
}
