package web

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/front/web/project"
	"github.com/netsway/netsway/internal/request"
)

// The roles of a column in the ties. Any other role is one of [graphio.NodeColumns], or "" for none.
const (
	respondent = "respondent"
	names      = "names"
	listener   = "listener"
	speaker    = "speaker"
	oneEnd     = "end" // of a mutual tie; two columns have it
	weight     = "weight"
	within     = "within"
)

var tieRoles = map[string]string{
	respondent: "The respondent", names: "Names they gave", listener: "Who listens", speaker: "Whom they listen to",
	oneEnd: "One end of a mutual tie", weight: "Strength of the tie", within: "Ids restart in each", "direction": "Whether the tie is mutual",
}

// layoutOptions together say what each column of the ties holds.
var layoutOptions = []string{"format", "source_column", "target_column", "weight_column", "names", "other_columns", "within", "where"}

func isTieRole(role string) bool  { return tieRoles[role] != "" }
func isOtherEnd(role string) bool { return role == names || role == speaker || role == oneEnd }

// choice is an entry of a menu.
type choice struct {
	Value string `json:"value"`
	Words string `json:"words"`
}

// menuOf lists the roles that a column of a sheet can be given. Those of a grid without names have none.
func menuOf(s *sheet) []choice {
	var roles []string
	switch {
	case s.Key != "":
		roles = graphio.NodeColumns()
	case s.IsGraph:
		roles = personRoles()
	case s.table.Format == "matrix" && s.table.Columns[0].Use == "":
		return []choice{}
	case s.table.Format == "matrix":
		roles = slices.Concat([]string{respondent, names}, personRoles())
	case s.isSurvey(): // a column of whom they listen to makes it a table of ties, and names do the reverse
		roles = slices.Concat([]string{respondent, names, within, speaker}, personRoles())
	case s.table.Format != "":
		roles = []string{listener, speaker, oneEnd, weight, within, names}
	default:
		roles = []string{listener, speaker, oneEnd, weight, within, respondent, names}
	}
	menu := []choice{{"", "Other"}}
	for _, role := range roles {
		menu = append(menu, choice{role, roleInWords(role)})
	}
	return menu
}

func personRoles() []string {
	return slices.DeleteFunc(graphio.NodeColumns(), func(role string) bool { return role == "id" })
}

func roleInWords(role string) string {
	return cmp.Or(tieRoles[role], choiceInWords("column", role), "Other")
}

func rolesIn(q *project.Question) map[string]string {
	given, _ := request.ListOf[map[string]string](q.Options["column"])
	if len(given) != 1 {
		return map[string]string{}
	}
	return given[0]
}

// point gives a column a role, and pins every other as it is shown. It then looks at the file
// again: it refuses if the reader takes that column otherwise, and says which others changed.
// So a menu never lies.
func (e *editor) point(ctx context.Context) error {
	before, err := e.sheetNow(ctx)
	if err != nil {
		return err
	}
	if e.Column < 0 || e.Column >= len(before.Columns) || !slices.ContainsFunc(before.Menu, func(c choice) bool { return c.Value == e.Name }) {
		return message.New("unknown-column", "there is no such column or role").Try("reload the page")
	}
	pointed, count := before.Columns[e.Column], e.headcount(ctx)
	passedOver := before.Key == "" && !before.IsGraph && before.table.Columns[e.Column].Use == "" && e.Name != ""
	if isTieRole(pointed.Role) || isTieRole(e.Name) || passedOver {
		e.assignInTies(before)
	}
	e.assignToPeople(before)
	e.clear(func(q *project.Question) (cleared []string) {
		if pointed.Role == "innate" && e.Name != "innate" {
			cleared = forgetScale(q)
		}
		if e.Name == "" || e.Name == within || e.Name == pointed.Role {
			return cleared
		}
		return append(cleared, forgetItems(q, groupOptions, func(heading string) bool { return heading == pointed.Heading })...)
	})

	after, err := e.sheetNow(ctx)
	if err != nil {
		return err
	}
	unreadable := after.Key == "" && after.table.Format == "" // its reader then says why
	for i, c := range after.Columns[:min(len(after.Columns), len(before.Columns))] {
		switch {
		case i == e.Column && c.Role != e.Name && !unreadable:
			return message.New("role-refused", "“%s” was left as it was, because the file cannot be read with it as “%s”", c.Heading, roleInWords(e.Name)).
				Try("if another column holds “%s”, choose that there first", roleInWords(cmp.Or(pointed.Role, e.Name)))
		case i != e.Column && c.Role != before.Columns[i].Role && !unreadable:
			e.say("“%s” is now “%s”.", c.Heading, roleInWords(c.Role))
		}
	}
	if now := e.headcount(ctx); now != count && now*count > 0 {
		e.say("That makes %s, where there were %s.", wording.Count(now, "person", "people"), wording.Int(count))
	}
	return nil
}

// headcount is 0 if the files cannot be read.
func (e *editor) headcount(ctx context.Context) int {
	all, err := e.bench.people(ctx, e.Project)
	if err != nil {
		return 0
	}
	return all.Graph.Nodes()
}

func (e *editor) sheetNow(ctx context.Context) (*sheet, error) {
	sheets, err := e.bench.sheets(ctx, e.Project)
	if at := slices.IndexFunc(sheets, func(s sheet) bool { return s.Key == e.Key }); at >= 0 {
		return &sheets[at], nil
	}
	return nil, cmp.Or(err, error(message.New("unknown-column", "that table cannot be read").Try("reload the page")))
}

// assignInTies sets the options that say what each column of the ties holds.
func (e *editor) assignInTies(s *sheet) {
	table, opposite := *s.table, map[string]string{"source": "target", "target": "source"}
	table.Columns = slices.Clone(table.Columns)
	now := table.Columns[e.Column].Use
	use := cmp.Or(map[string]string{respondent: "respondent", names: "names", listener: "source", speaker: "target", weight: "weight", within: "group"}[e.Name], "attribute")
	if e.Name == oneEnd {
		use = cmp.Or(opposite[opposite[now]], "target")
	}
	isEnd := opposite[use] != ""
	reversed := isEnd && e.Text("arcs") == "influences" // which the assignment clears
	if reversed {
		now = opposite[now]
	}
	if changePlaces := isEnd && now == opposite[use]; changePlaces != reversed {
		for i, c := range table.Columns {
			table.Columns[i].Use = cmp.Or(opposite[c.Use], c.Use)
		}
	}
	e.Options = request.Request{Options: e.Options}.Assign(&table, e.Column, use).Options
	if e.Name == oneEnd {
		e.Put("undirected", true)
	}
}

// assignToPeople sets the option that gives columns their roles in what is known of people.
func (e *editor) assignToPeople(s *sheet) {
	roles, pointed := rolesIn(&e.Question), s.Columns[e.Column]
	if old := pointed.Role; old != "" && !isTieRole(old) {
		delete(roles, old)
		if slices.ContainsFunc(s.Columns, func(c column) bool { return strings.EqualFold(c.Heading, old) }) && !isTieRole(e.Name) {
			roles[old] = "" // or a heading would give it back
		}
	}
	if e.Name != "" && !isTieRole(e.Name) {
		if other := roles[e.Name]; other != "" && !slices.ContainsFunc(s.Columns, func(c column) bool { return strings.EqualFold(c.Heading, other) }) {
			e.say("“%s” is no longer “%s”.", other, roleInWords(e.Name)) // point sees only this table
		}
		roles[e.Name] = pointed.Heading
	}
	e.Put("column", roles)
}

// markPointedAt gives a table that cannot be read yet the uses that the options name, so that
// the user can point at one column after another.
func markPointedAt(table *graphio.Preview, q *project.Question) {
	source := "source"
	if q.Options["names"] != nil {
		source = "respondent"
	}
	for key, use := range map[string]string{"source_column": source, "target_column": "target", "weight_column": "weight", "names": "names", "within": "group"} {
		lists, _ := request.ListOf[string](q.Options[key])
		named := strings.Split(strings.Join(lists, ","), ",")
		for i, c := range table.Columns {
			if c.Name != "" && slices.Contains(named, c.Name) {
				table.Columns[i].Use = use
			}
		}
	}
}

// markAsRoster gives the columns of a grid whose rows and columns are named the uses that they
// would have in a survey with a roster, which is what it becomes when one of them is changed.
func markAsRoster(table *graphio.Preview) {
	isHeading := func(name string) bool {
		return slices.ContainsFunc(table.Columns[1:], func(c graphio.PreviewColumn) bool { return c.Heading != "" && c.Heading == name })
	}
	if len(table.Rows) == 0 || slices.ContainsFunc(table.Rows, func(row []string) bool { return !isHeading(row[0]) }) {
		return
	}
	for i := range table.Columns {
		table.Columns[i].Use = "roster"
	}
	table.Columns[0].Use = "respondent"
}

// roleOf is the choice in a column's menu.
func roleOf(c graphio.PreviewColumn, s *sheet, p *project.Project, mutual bool) string {
	reversed := p.Text("arcs") == "influences"
	switch c.Use {
	case "source", "target":
		if mutual {
			return oneEnd
		}
		return map[bool]string{true: listener, false: speaker}[(c.Use == "source") != reversed]
	case "roster":
		return names
	case "group":
		return within
	case "attribute":
	default:
		return c.Use
	}
	roles := rolesIn(&p.Question)
	for _, role := range personRoles() {
		heading, given := roles[role]
		byHeading := !given && s.isSurvey() && role != "accepts" && role != "susceptibility"
		if given && heading != "" && strings.EqualFold(heading, c.Heading) || byHeading && strings.EqualFold(role, c.Heading) {
			return role
		}
	}
	return ""
}
