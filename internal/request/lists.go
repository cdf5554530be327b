package request

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// expand replaces each file in a list by the names that it holds, and spells all names as
// the readers do. Messages start with what.
func (j *job) expand(ctx context.Context, what any, list []Name) ([]Name, error) {
	var all []Name
	for _, name := range list {
		names := []Name{name}
		if name.File != "" {
			var err error
			if names, err = abandonable(ctx, func() ([]Name, error) { return j.readList(name.File) }); err != nil {
				return nil, message.New("bad-list", "%s: %w", what, err)
			}
		}
		for _, name := range names {
			name.ID, name.To = norm.NFC.String(name.ID), norm.NFC.String(name.To)
			all = append(all, name)
		}
	}
	return all, nil
}

// ids is [job.expand] for a list that holds no pairs.
func (j *job) ids(ctx context.Context, what any, list []Name) ([]string, error) {
	names, err := j.expand(ctx, what, list)
	if slices.ContainsFunc(names, Name.isPair) {
		return nil, message.New("bad-list", "%s: the list holds pairs, not single nodes", what).Try("list one name on each line")
	}
	return idsIn(names), err
}

// JoinTargets writes a plan's targets as the option targets takes them: a pair is two names.
func JoinTargets(plan *netsway.Plan) string { return JoinNames(idsIn(TargetNames(plan))) }

// idsIn lists every name, and both of a pair.
func idsIn(names []Name) (ids []string) {
	for _, name := range names {
		ids = append(ids, name.ID)
		if name.isPair() {
			ids = append(ids, name.To)
		}
	}
	return ids
}

// readList reads a file with a name on each line, or the targets of a saved plan.
func (j *job) readList(path string) ([]Name, error) {
	var text []byte
	content, err := j.files.open(path)
	if err == nil {
		defer content.Close()
		text, err = readText(path, content, j.reading.Encoding)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, message.New("cannot-read", "cannot read %s: %w", path, cause.Err).
			Try(`@FILE stands for a file of names; for a node called @%s write '"@%s"'`, path, path)
	} else if err != nil {
		return nil, err
	}
	if bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return savedTargets(path, text)
	}
	var names []Name
	for line := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == '\n' || r == '\r' }) {
		id := strings.TrimSpace(line)
		if len(id) > 1 && id[0] == '"' && id[len(id)-1] == '"' { // as R and spreadsheets save it
			id = strings.ReplaceAll(id[1:len(id)-1], `""`, `"`)
		}
		if id != "" {
			names = append(names, Name{ID: id})
		}
	}
	return names, nil
}

// ReadText returns a saved result as UTF-8, though Windows may have saved it as UTF-16.
func ReadText(name string, content io.Reader) ([]byte, error) {
	text, err := readText(name, content, "")
	if message.Asked(err) != nil {
		return nil, message.New("not-utf8", "%s is not UTF-8", name).Try("save it again as UTF-8")
	}
	return text, err
}

func readText(name string, content io.Reader, encoding string) ([]byte, error) {
	const limit = 256 << 20
	file := input.New(context.Background(), content, name, input.Options{Encoding: encoding})
	defer file.Close()
	if file.Lines == nil || file.Failed() {
		return nil, cmp.Or[error](file.Failure(), message.New("not-text", "%s is not text", name).Try("check that this is the right file"))
	}
	text, err := io.ReadAll(io.LimitReader(file.Lines, limit))
	if len(text) == limit {
		return nil, message.New("too-large", "%s is over the limit of 256 MiB for a list of names or a saved result", name).
			Try("check that this is the right file")
	}
	return text, err
}

// savedPlan is what is read back from a result's JSON, which has Targets, or from the
// export plan.json, which has Nodes.
type savedPlan struct {
	Version int         `json:"format_version"`
	Targets []savedNode `json:"targets"`
	Nodes   []savedNode `json:"nodes"`
	Request *Request    `json:"request"`
}

// lever returns the one that the plan was made for, or "" if it does not say.
func (s *savedPlan) lever() netsway.Lever {
	if s == nil || s.Request == nil {
		return ""
	}
	lever, _ := s.Request.Options["lever"].(string)
	return cmp.Or(netsway.Lever(lever), netsway.LeverLink)
}

type savedNode struct {
	ID    string `json:"id"`
	To    string `json:"to"`
	Place int    `json:"target"` // among Nodes: in the plan, from 1, or 0
}

// savedTargets returns the targets in the JSON of target or evaluate.
func savedTargets(path string, text []byte) ([]Name, error) {
	const remedy = "save a plan with netsway target {json} > plan.json, or list one name on each line"
	var saved savedPlan
	err := json.Unmarshal(text, &saved) // fills in the version even if the rest has changed shape
	if saved.Version > FormatVersion {
		return nil, message.New("plan-version", "%s has format_version %d, but this netsway reads up to %d", path, saved.Version, FormatVersion).
			Try("upgrade netsway, or list the targets one on each line")
	}
	if err != nil || saved.Version < 1 || saved.Targets == nil && saved.Nodes == nil {
		return nil, message.New("not-a-plan", "%s is not a saved plan", path).Try(remedy)
	}
	targets := saved.Targets
	if targets == nil {
		targets = slices.DeleteFunc(saved.Nodes, func(node savedNode) bool { return node.Place < 1 })
		slices.SortStableFunc(targets, func(a, b savedNode) int { return cmp.Compare(a.Place, b.Place) })
	}
	names := make([]Name, len(targets))
	for i, target := range targets {
		if target.ID == "" {
			return nil, message.New("not-a-plan", "%s: target %d has no id", path, i+1).Try(remedy)
		}
		names[i] = Name{ID: target.ID, To: target.To, saved: &saved}
	}
	return names, nil
}

// TargetNames returns a plan's people or pairs.
func TargetNames(plan *netsway.Plan) []Name {
	names := make([]Name, len(plan.Targets))
	for i, target := range plan.Targets {
		names[i] = Name{ID: target.ID, To: target.ToID}
	}
	return names
}
