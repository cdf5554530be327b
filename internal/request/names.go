package request

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"strings"
)

// Name is one item in a list of nodes: a node's id or label, a pair of them, or a file that
// lists more. In JSON those are "Ann", ["Ann", "Bo"] and {"file": "names.txt"}.
type Name struct {
	ID, To string
	File   string

	saved *savedPlan // that it was read from, or nil
}

// MarshalJSON writes the shortest of the three forms.
func (n Name) MarshalJSON() ([]byte, error) {
	switch {
	case n.File != "":
		return json.Marshal(map[string]string{"file": n.File})
	case n.To != "":
		return json.Marshal([]string{n.ID, n.To})
	}
	return json.Marshal(n.ID)
}

// UnmarshalJSON also takes a number for an id.
func (n *Name) UnmarshalJSON(text []byte) error {
	var value any
	if err := Decode(text, &value); err != nil {
		return err
	}
	switch x := value.(type) {
	case []any:
		if len(x) == 2 {
			n.ID, _ = Scalar(x[0])
			n.To, _ = Scalar(x[1])
		}
		if n.ID == "" || n.To == "" {
			return errors.New("a pair has two names")
		}
	case map[string]any:
		n.File, _ = x["file"].(string)
	default:
		n.ID, _ = Scalar(x)
	}
	if *n == (Name{}) {
		return errors.New("that names nothing")
	}
	return nil
}

// Plan is a user's own plan, to be compared with the methods' plans.
type Plan struct {
	Name    string `json:"name"`
	Targets []Name `json:"targets"`
}

func nodes(set func(*question, []Name)) Value {
	return Value{
		Kind: Nodes,
		read: func(q *question, value any) (any, error) {
			list, err := ListOf[Name](value)
			if err != nil || slices.ContainsFunc(list, Name.isPair) {
				return nil, errors.New("give a list of ids or labels")
			}
			set(q, list)
			return orEmpty(list), nil
		},
		add: func(value any, text string) (any, error) {
			list, _ := value.([]Name)
			more, err := parseNames(text)
			return slices.Concat(list, more), err
		},
		texts: func(value any) []string { return namesAsTexts(value.([]Name)) },
		move:  func(value any, move func(string) string) any { return moveNames(value.([]Name), move) },
	}
}

func pairs(set func(*question, []Name)) Value {
	remedy := errors.New("give two names, as in Ann,Bo, or @plan.json")
	v := nodes(set)
	v.Kind = Pairs
	v.read = func(q *question, value any) (any, error) {
		list, err := ListOf[Name](value)
		if err != nil || slices.ContainsFunc(list, func(n Name) bool { return n.File == "" && !n.isPair() }) {
			return nil, remedy
		}
		set(q, list)
		return orEmpty(list), nil
	}
	v.add = func(value any, text string) (any, error) {
		list, _ := value.([]Name)
		more, err := parseNames(text)
		if len(more) == 2 {
			more = []Name{{ID: more[0].ID, To: more[1].ID}}
		}
		return slices.Concat(list, more), err
	}
	return v
}

func plans(set func(*question, []Plan)) Value {
	const remedy = "give NAME=IDS, as in mine=Ann,Bo or saved=@plan.json"
	return Value{
		Kind: Plans,
		read: func(q *question, value any) (any, error) {
			list, err := ListOf[Plan](value)
			if err != nil {
				return nil, errors.New("give a list of plans, each with a name and targets")
			}
			for i, plan := range list {
				taken := slices.ContainsFunc(list[:i], func(p Plan) bool { return p.Name == plan.Name })
				if plan.Name == "" || taken || Reserved(plan.Name) {
					return nil, errors.New("give the plan a name that no method or other plan has")
				}
			}
			set(q, list)
			return orEmpty(list), nil
		},
		add: func(value any, text string) (any, error) {
			list, _ := value.([]Plan)
			name, names, ok := strings.Cut(text, "=")
			if !ok || name == "" {
				return nil, errors.New(remedy)
			}
			targets, err := parseNames(names)
			return append(slices.Clip(list), Plan{name, orEmpty(targets)}), err
		},
		texts: func(value any) (texts []string) {
			for _, plan := range value.([]Plan) {
				texts = append(texts, plan.Name+"="+strings.Join(namesAsTexts(plan.Targets), ","))
			}
			return texts
		},
		move: func(value any, move func(string) string) any {
			list := slices.Clone(value.([]Plan))
			for i := range list {
				list[i].Targets = moveNames(list[i].Targets, move)
			}
			return list
		},
	}
}

func (n Name) isPair() bool { return n.To != "" }

// parseNames reads a,b,c, or @file, or @- for standard input. "@ann,@bo" is two handles,
// unless a file has that very name.
func parseNames(text string) ([]Name, error) {
	path, isFile := strings.CutPrefix(text, "@")
	if isFile && strings.Contains(path, ",") {
		_, err := os.Stat(path)
		isFile = err == nil
	}
	if isFile && path != "" {
		return []Name{{File: path}}, nil
	}
	ids, err := splitNames(text)
	return NamesOf(ids), err
}

// NamesOf returns a list of single nodes.
func NamesOf(ids []string) []Name {
	names := make([]Name, len(ids))
	for i, id := range ids {
		names[i].ID = id
	}
	return names
}

// splitNames splits a,b,c. As in CSV, double quotes protect a name that has a comma.
func splitNames(list string) ([]string, error) {
	reader := csv.NewReader(strings.NewReader(list))
	reader.TrimLeadingSpace, reader.LazyQuotes, reader.FieldsPerRecord = true, true, -1
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, errors.New(`write a,b,c, or '"Lee, Ann",Bo' for a name with a comma`)
	}
	var names []string
	for _, name := range slices.Concat(rows...) {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names, nil
}

// JoinNames writes a list of nodes as the command line reads it: as one row of CSV.
func JoinNames(ids []string) string {
	quoted := slices.Clone(ids)
	for i, id := range ids {
		if strings.ContainsAny(id, ",\"\r\n") || i == 0 && strings.HasPrefix(id, "@") {
			quoted[i] = `"` + strings.ReplaceAll(id, `"`, `""`) + `"`
		}
	}
	return strings.Join(quoted, ",")
}

// namesAsTexts gives a text for each file, each pair, and each run of single names.
func namesAsTexts(names []Name) (texts []string) {
	var run []string
	for i, name := range names {
		switch {
		case name.File != "":
			texts = append(texts, "@"+name.File)
		case name.isPair():
			texts = append(texts, JoinNames([]string{name.ID, name.To}))
		case i+1 < len(names) && names[i+1].File == "" && !names[i+1].isPair():
			run = append(run, name.ID)
		default:
			texts, run = append(texts, JoinNames(append(run, name.ID))), nil
		}
	}
	return texts
}

func moveNames(names []Name, move func(string) string) []Name {
	names = slices.Clone(names)
	for i, name := range names {
		if name.File != "" {
			names[i].File = move(name.File)
		}
	}
	return names
}

// orEmpty makes a list print as [], never null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}
