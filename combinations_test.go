package netsway_test

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway"
)

var update = flag.Bool("update", false, "rewrite the manual's table of the parts that combine")

func TestTheManualsTableOfPartsThatCombineIsTrue(t *testing.T) {
	type part struct {
		name string
		add  func(p *netsway.Problem)
	}
	const n = 12
	var parts []part
	for _, objective := range netsway.Objectives() {
		parts = append(parts, part{string(objective), func(p *netsway.Problem) {
			p.Objective = objective
			if objective == netsway.ObjectiveWorstGroup {
				p.GroupBy = "camp"
			}
		}})
	}
	parts = append(parts, []part{
		{"--message 0", func(p *netsway.Problem) { p.Message = new(0.0) }},
		{"--strength", func(p *netsway.Problem) { p.Strength = 2 }},
		{"--links-each", func(p *netsway.Problem) { p.LinksEach = 2 }},
		{"--candidates", func(p *netsway.Problem) { p.FriendsOfFriends = true }},
		{"--horizon", func(p *netsway.Problem) { p.Horizon = 3 }},
		{"--per", func(p *netsway.Problem) { p.Per = "camp" }},
		{"--agreed", func(p *netsway.Problem) { p.Agreed = []int{1} }},
		{"--accepts", func(p *netsway.Problem) { p.Accepts = slices.Repeat([]float64{0.5}, n) }},
		{"--reply", func(p *netsway.Problem) { p.Reply = 1 }},
	}...)
	table := "| |"
	for _, lever := range netsway.Levers() {
		table += " `" + string(lever) + "` |"
	}
	table += "\n|" + strings.Repeat(" --- |", len(netsway.Levers())+1) + "\n"
	var guarantees []string // of each row, which the parts that have the same share
	names := map[string][]string{}
	for _, part := range parts {
		row := ""
		for _, lever := range netsway.Levers() {
			p := camps(t, n, 1, false)
			p.Lever, p.Attributes = lever, []netsway.Attribute{{Name: "camp", Values: slices.Repeat([]string{"a", "b"}, n/2)}}
			part.add(p)
			switch plan, err := netsway.Target(t.Context(), p, netsway.Links(2), netsway.Options{Method: netsway.Greedy(), Certify: true}); {
			case err != nil:
				row += " – |"
			case plan.Objective.Bound != nil:
				row += " bound |"
			default:
				row += " found |"
			}
		}
		if names[row] = append(names[row], "`"+part.name+"`"); len(names[row]) == 1 {
			guarantees = append(guarantees, row)
		}
	}
	for _, row := range guarantees {
		table += "| " + strings.Join(names[row], ", ") + " |" + row + "\n"
	}
	const path = "docs/questions.md"
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	text := strings.ReplaceAll(string(page), "\r\n", "\n")
	fresh := regexp.MustCompile(`(?s)(-update -->\n).*?(<!-- end -->)`).ReplaceAllString(text, "${1}\n"+table+"\n${2}")
	if *update {
		if err := os.WriteFile(path, []byte(fresh), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if fresh != text || !strings.Contains(text, table) {
		t.Fatalf("%s should have this table; run the test with -update\n%s", path, table)
	}
}
