package web

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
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
	old, name, before := e.fileOf(e.Key), e.File.Name, e.headings(ctx)
	if e.Key != "" && old == e.fileOf("") { // a sheet of the network's workbook, which stays
		old = ""
	}
	for e.Files[name] != "" && name != old {
		name = "new-" + name
	}
	if old != "" {
		e.replaceInOptions(ctx, old, name)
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
	if after := e.headings(ctx); len(after[e.Key]) > 0 { // a file that cannot be opened clears nothing
		e.followColumns(before, after)
	}
	return nil
}

// replaceInOptions has options name the edit's file in place of an old one. If the file lacks a
// sheet that another option uses, such as the table of people, the old one stays for that.
func (e *editor) replaceInOptions(ctx context.Context, old, name string) {
	earlier := "earlier-" + old
	for e.Files[earlier] != "" || earlier == name {
		earlier = "earlier-" + earlier
	}
	eachUse(e.Project, old, func(q *project.Question, key, part string) {
		there := e.partIfThere(ctx, part)
		if there == part || key == e.Key {
			q.Options[key] = pathOf(name, there)
			return
		}
		q.Options[key], e.Files[earlier] = pathOf(earlier, part), e.Files[old]
		if q == &e.Question {
			e.say("%s has no part called “%s”, so that is still taken from the earlier file.", e.File.Name, part)
		}
	})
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
	file, before := e.fileOf("nodes"), e.headings(ctx)
	for _, q := range questions(e.Project) {
		q.Put("nodes", nil)
	}
	e.followColumns(before, headings{"": before[""]})
	e.dropIfUnused(file)
	return nil
}
