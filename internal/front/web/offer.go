package web

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/web/project"
)

// use is one thing that a dropped file could be.
type use struct {
	Kind  string `json:"kind"`
	Title string `json:"title"`
	About string `json:"about"` // what would happen, and the evidence
	Edit  edit   `json:"edit"`
}

// offer sends what a dropped file could be, the likeliest first. It changes nothing.
func (s *Server) offer(ctx context.Context, c *call, out *stream) error {
	const most = 0.5 // of the ties, or of the people
	p, file := c.project, c.Edit.File
	out.send("progress", map[string]any{"stage": "looking at " + file.Name})
	network, _ := p.Split(p.Network)
	correction := use{"correction", "A correction of " + network, "It takes that file’s place. Your question, answers and kept plans stay.", edit{Do: "use-file", File: file}}
	table := use{"people", "The table of people", "It has a row for each person, with costs, opinions or groups. The ties stay as they are.", edit{Do: "use-file", Key: "nodes", File: file}}
	fresh := use{"new", "A new project", "It starts with no answers. This project stays saved, under Start.", edit{Do: "new", File: file}}
	if old, _ := p.Split(p.Text("nodes")); old != "" && old != network {
		table.About = "It takes the place of " + old + ". The ties stay as they are."
	}

	now, err := c.bench.people(ctx, p)
	if err != nil && p.Options["nodes"] != nil { // the fault may be the table's, so judge by the network alone
		e := &editor{edit: edit{Key: "nodes"}, Project: p.Clone(), server: s, bench: c.bench}
		if err = e.removeFile(ctx); err == nil {
			c = &call{Edit: c.Edit, project: e.Project, bench: c.bench}
			now, err = c.bench.people(ctx, c.project)
		}
	}
	if err != nil { // what cannot be read is likely to be sent again
		out.send("uses", []use{correction, fresh, table})
		return ctx.Err()
	}
	sameTies, samePeople := 0.0, 0.0
	if corrected, b, err := s.tryOut(ctx, c, correction.Edit); err != nil {
		return err
	} else if then, err := b.people(ctx, corrected.Project); err != nil {
		correction.About += " It cannot be read in the same way as that file."
	} else {
		sameTies = sharedTies(now, then)
		correction.About += fmt.Sprintf(" It has %d%% of the present ties.", int(100*sameTies))
		if lost := lostPeople(p, c.Edit, now, then); lost != nil {
			correction.About += " It lacks " + some(lost) + "."
		}
		correction.About = strings.Join(append([]string{correction.About}, corrected.said...), " ")
	}
	if listed := s.idsIn(ctx, c, table.Edit); listed != nil {
		known := list.Count(listed, func(id string) bool { return now.node(id) >= 0 })
		samePeople = float64(known) / float64(len(listed))
		table.About += fmt.Sprintf(" %s of its %s are in your network.", wording.Int(known), wording.Count(len(listed), "person", "people"))
	}
	uses := []use{fresh, correction, table}
	switch {
	case sameTies >= most:
		uses = []use{correction, fresh, table}
	case samePeople >= most && !s.hasSameTieColumns(ctx, c, correction.Edit):
		uses = []use{table, fresh, correction}
	}
	out.send("uses", uses)
	return ctx.Err()
}

// tryOut makes an edit of the files in a copy of the project.
func (s *Server) tryOut(ctx context.Context, c *call, change edit) (*editor, *bench, error) {
	e := &editor{edit: change, Project: c.project.Clone(), server: s, bench: c.bench}
	if err := e.useFile(ctx); err != nil {
		return nil, nil, err
	}
	b, err := s.benchFor(e.Project)
	return e, b, err
}

// idsIn returns whom a file lists if it is taken for the table of people, or nil if it cannot be.
// Where its ids have a heading that nobody has pointed at yet, they are taken from its first column.
func (s *Server) idsIn(ctx context.Context, c *call, change edit) (ids []string) {
	const sample = 1000
	e, b, err := s.tryOut(ctx, c, change)
	if err != nil {
		return nil
	}
	if network, _, err := b.session.Load(ctx, readRequest(e.Project)); err == nil && len(network.Tables) > 0 {
		return network.Tables[len(network.Tables)-1].IDs
	}
	_, table, _ := b.session.Preview(ctx, readRequest(e.Project), sample)
	if table == nil || len(table.Columns) == 0 {
		return nil
	}
	column := 0
	for i, c := range table.Columns {
		if c.Use == "id" {
			column = i
		}
	}
	for _, row := range table.Rows {
		ids = append(ids, row[column])
	}
	if len(slices.Compact(slices.Sorted(slices.Values(ids)))) < len(ids)*9/10 { // nobody has several rows
		return nil
	}
	return ids
}

// hasSameTieColumns tells another survey from a table of people: both may have the same ids.
func (s *Server) hasSameTieColumns(ctx context.Context, c *call, change edit) bool {
	e, b, err := s.tryOut(ctx, c, change)
	if err != nil {
		return false
	}
	now, _ := c.bench.sheets(ctx, c.project)
	then, _ := b.sheets(ctx, e.Project)
	return len(now) > 0 && len(then) > 0 && slices.ContainsFunc(now[0].Columns, func(old column) bool {
		return isOtherEnd(old.Role) && slices.ContainsFunc(then[0].Columns, func(c column) bool { return isOtherEnd(c.Role) && c.Heading == old.Heading })
	})
}

// sharedTies is the share of one network's ties that another has too.
func sharedTies(now, then people) float64 {
	shared, all := 0, 0
	for v := range now.Graph.Nodes() {
		var heard []int32
		if u := then.node(now.Graph.ID(v)); u >= 0 {
			heard = then.listensTo(u)
		}
		for _, speaker := range now.listensTo(v) {
			if _, found := slices.BinarySearch(heard, int32(then.node(now.Graph.ID(int(speaker))))); found {
				shared++
			}
			all++
		}
	}
	return float64(shared) / float64(max(1, all))
}

// lostPeople names those who are planned or have answered, and whom a correction lacks.
func lostPeople(p *project.Project, e edit, now, then people) (names []string) {
	known := slices.Concat(e.Shown, p.Targets)
	for _, answer := range p.Answers {
		known = append(known, answer.Who)
	}
	for _, who := range known {
		if who = now.standard(who); now.has(who) && !then.has(who) && !slices.Contains(names, now.name(who)) {
			names = append(names, now.name(who))
		}
	}
	return names
}
