package digest

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graph"
	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/show/verdict"
	"github.com/netsway/netsway/internal/store"
)

// smallestGroup is the least size at which an anonymous answer names a group.
const smallestGroup = 5

// Anonymous returns the answer with a pseudonym for each person, and its [Answer.Order]. The result
// serves only to be shown: nothing can be solved on it.
func (a Answer) Anonymous() Answer {
	known := a.Plan.Problem
	a.Order = secretOrder(known.Graph)
	pseudonyms := make([]string, len(a.Order))
	for place, v := range a.Order {
		pseudonyms[v] = "Person " + strconv.Itoa(place+1)
	}
	m := mask{problem: new(*known), groups: map[string]map[string]string{}}
	m.problem.Graph, m.problem.Attributes = (*graph.Graph)(store.Of(known.Graph).Masked(pseudonyms)), nil
	names := wordsOfNames(known.Graph, a.Removed)
	for _, attribute := range a.UsedAttributes() {
		m.addAttribute(attribute, names, a.Order)
	}
	m.problem.AtLeast, m.problem.AtMost = m.quotas(known.AtLeast), m.quotas(known.AtMost)

	f := *a.Findings
	f.Plan, f.Intact, f.Replanned = m.plan(f.Plan), m.figures(f.Intact), m.figures(f.Replanned)
	f.Ranked, f.Exposure, f.Skipped = slices.Clone(f.Ranked), slices.Clone(f.Exposure), slices.Clone(f.Skipped)
	for i, plan := range f.Ranked {
		f.Ranked[i] = m.plan(plan)
	}
	for i, attack := range f.Exposure {
		f.Exposure[i].Worst = m.plan(attack.Worst)
	}
	for i := range f.Skipped {
		f.Skipped[i].Err = message.New("left-out", "it gave no plan")
	}
	if f.Scenarios != nil {
		f.Scenarios = new(*f.Scenarios)
		f.Scenarios.Throughout, f.Scenarios.Notes = m.plan(&netsway.Plan{Targets: f.Scenarios.Throughout}).Targets, nil
	}
	f.Notes, f.Removed = withheld(f.Notes), make([]string, len(f.Removed))
	a.Findings = &f
	return a
}

// UsedAttributes returns the columns of the table of people that the question uses, or that the answer is
// grouped by. The one that divides the work comes first.
func (a Answer) UsedAttributes() (used []netsway.Attribute) {
	p := a.Plan.Problem
	names := slices.Concat([]string{p.Per, p.GroupBy}, a.Groupings, []string{a.By})
	for _, quota := range slices.Concat(p.AtLeast, p.AtMost) {
		names = append(names, quota.Attribute)
	}
	for _, name := range names {
		attribute, err := p.Attribute(name)
		if name != "" && err == nil {
			used = append(used, attribute)
		}
	}
	return list.OnceBy(used, func(a netsway.Attribute) string { return a.Name })
}

// secretOrder shuffles the nodes by a hash of the whole network. The same data always gets
// the same order, and a list of the names alone does not give it away.
func secretOrder(g *graph.Graph) []int {
	whole, ties := sha256.New(), store.Of(g).Out()
	var line []byte
	for v := range g.Nodes() {
		line = append(line[:0], g.ID(v)...)
		for _, u := range ties.Row(v) {
			line = binary.LittleEndian.AppendUint32(line, uint32(u))
		}
		whole.Write(line)
	}
	secret := whole.Sum(nil)
	order, keys := make([]int, g.Nodes()), make([][sha256.Size]byte, g.Nodes())
	for v := range order {
		order[v], keys[v] = v, sha256.Sum256(append(slices.Clip(secret), g.ID(v)...))
	}
	slices.SortFunc(order, func(u, v int) int { return bytes.Compare(keys[u][:], keys[v][:]) })
	return order
}

// mask is a problem under pseudonyms.
type mask struct {
	problem *netsway.Problem
	groups  map[string]map[string]string // for each attribute, what each of its groups is now called
}

// wordsOf returns a name in lower case, and each of its words that is more than a letter or a number.
func wordsOf(name string) []string {
	name = strings.ToLower(strings.TrimSpace(name))
	words := strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	return append(slices.DeleteFunc(words, func(word string) bool { return len(word) < 2 || strings.Trim(word, "0123456789") == "" }), name)
}

func wordsOfNames(g *graph.Graph, others []string) map[string]bool {
	words := map[string]bool{}
	add := func(name string) {
		for _, word := range wordsOf(name) {
			words[word] = true
		}
	}
	for v := range g.Nodes() {
		add(g.ID(v))
		add(g.Label(v))
	}
	for _, name := range others {
		add(name)
	}
	delete(words, "")
	return words
}

// addAttribute pools the small groups, whose names may be as telling as a person's own. If any group
// has a word of someone's name in its own, as "Ann's team" has, all are numbered instead.
func (m mask) addAttribute(attribute netsway.Attribute, names map[string]bool, order []int) {
	sizes, personal := map[string]int{}, false
	for _, group := range attribute.Values {
		if sizes[group]++; sizes[group] == 1 {
			personal = personal || slices.ContainsFunc(wordsOf(group), func(word string) bool { return names[word] })
		}
	}
	called, values, numbered := map[string]string{}, make([]string, len(order)), 0
	for _, v := range order {
		group := attribute.Values[v]
		switch _, met := called[group]; {
		case met:
		case sizes[group] < smallestGroup:
			called[group] = "small groups"
		case personal && group != "":
			numbered++
			called[group] = "group " + strconv.Itoa(numbered)
		default:
			called[group] = group
		}
		values[v] = called[group]
	}
	m.groups[strings.ToLower(attribute.Name)] = called
	m.problem.Attributes = append(m.problem.Attributes, netsway.Attribute{Name: attribute.Name, Values: values})
}

func (m mask) group(attribute, group string) string {
	if called := m.groups[strings.ToLower(attribute)][group]; called != "" && called != "small groups" {
		return called
	}
	return "(withheld)"
}

func (m mask) quotas(quotas []netsway.Quota) []netsway.Quota {
	quotas = slices.Clone(quotas)
	for i, q := range quotas {
		quotas[i].Value = m.group(q.Attribute, q.Value)
	}
	return quotas
}

func (m mask) plan(plan *netsway.Plan) *netsway.Plan {
	if plan == nil {
		return nil
	}
	p := *plan
	p.Problem, p.Targets, p.Notes = m.problem, slices.Clone(p.Targets), withheld(p.Notes)
	for i, target := range p.Targets {
		p.Targets[i] = m.link(target)
	}
	p.SimpleRule, p.Unaware = m.plan(p.SimpleRule), m.plan(p.Unaware)
	if p.Objective.Group != "" {
		p.Objective.Group = m.group(cmp.Or(m.problem.GroupBy, m.problem.Per), p.Objective.Group)
	}
	return &p
}

// figures keeps the outcome and the cost of a plan for another network, whose people have no pseudonyms.
func (m mask) figures(plan *netsway.Plan) *netsway.Plan {
	if plan == nil {
		return nil
	}
	p := &netsway.Plan{Problem: m.problem, Limit: plan.Limit, Objective: plan.Objective}
	p.Objective.Group = ""
	for _, target := range plan.Targets {
		p.Targets = append(p.Targets, netsway.Link{Node: -1, Cost: target.Cost})
	}
	return p
}

func (m mask) link(link netsway.Link) netsway.Link {
	link.ID, link.Label, link.ToLabel = m.problem.Graph.ID(link.Node), "", ""
	if link.ToID != "" {
		link.ToID = m.problem.Graph.ID(link.To)
	}
	if link.Reason != nil {
		link.Reason = new(*link.Reason)
		for _, other := range []**netsway.Link{&link.Reason.Substitute, &link.Reason.StandIn} {
			if *other != nil {
				*other = new(m.link(**other))
			}
		}
	}
	return link
}

// counted matches a count with its noun, such as "2 targets who are".
var counted = regexp.MustCompile(`^[\d,]+( [a-z]+)+$`)

// withheld keeps the notes that undermine the plan, less what they quote from the data.
func withheld(notes []*message.Message) (kept []*message.Message) {
	for _, note := range notes {
		if verdict.QuotesNoData(note) {
			kept = append(kept, note)
		} else if verdict.Undermines(note) {
			kept = append(kept, blanked(note))
		}
	}
	if left := len(notes) - len(kept); left > 0 {
		kept = append(kept, message.New("notes-withheld", "%s left out, as notes may quote names", wording.Count(left, "note is", "notes are")))
	}
	return kept
}

func blanked(note *message.Message) *message.Message {
	blank := note.Try("")
	blank.Args = slices.Clone(blank.Args)
	for i, arg := range blank.Args {
		switch arg := arg.(type) {
		case int, float64, message.Option:
		case *message.Message:
			blank.Args[i] = blanked(arg)
		default:
			if text, _ := arg.(string); !counted.MatchString(text) {
				blank.Args[i] = "(withheld)"
			}
		}
	}
	return blank
}
