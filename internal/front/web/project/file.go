package project

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// Extension ends the name of a project's file.
const Extension = ".netsway"

// The version rises when a key is removed or changes its meaning. The options of a project
// are those of a request of the same version.
const (
	format  = "netsway-project"
	version = 2
)

// stored is a project's file. The files come last, so that the rest can be read without them.
type stored struct {
	Format  string    `json:"format"`
	Version int       `json:"version"`
	Saved   time.Time `json:"saved,omitzero"` // tells one save from another
	Work
	Files []storedFile `json:"files"`
}

type storedFile struct {
	Name    string `json:"name"`
	Content []byte `json:"content"`
}

func looksLikeProject(name string, start []byte) bool {
	return strings.HasSuffix(strings.ToLower(name), Extension) || bytes.Contains(start, []byte(`"`+format+`"`))
}

// Pack writes a project's file.
func (u *Uploads) Pack(w io.Writer, p *Project, saved time.Time) error {
	contents, err := u.Contents(p)
	if err != nil {
		return err
	}
	file := stored{Format: format, Version: version, Saved: saved, Work: p.Work}
	for _, name := range slices.Sorted(maps.Keys(contents)) {
		file.Files = append(file.Files, storedFile{name, contents[name]})
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", " ")
	return encoder.Encode(file)
}

// unpack reads a project's file of any version so far, and keeps the files in it.
func (u *Uploads) unpack(name string, text []byte) (*Project, error) {
	const remedy = "choose a file that the workbench saved, and check that it was copied in full"
	var file stored
	err := request.Decode(bytes.TrimPrefix(text, []byte("\ufeff")), &file) // fills in the version even if the rest has changed shape
	switch {
	case file.Format == format && file.Version > version:
		return nil, message.New("project-version", "%s has version %d, but this netsway reads up to %d", name, file.Version, version).Try("upgrade netsway")
	case err != nil:
		return nil, message.New("not-a-project", "%s is not a whole project: %w", name, err).Try(remedy)
	case file.Format != format || file.Version < 1 || file.Network == "" || len(file.Files) == 0 ||
		slices.ContainsFunc(file.Kept, func(k Kept) bool { return k.Targets == nil }):
		return nil, message.New("not-a-project", "%s is not a whole project", name).Try(remedy)
	}
	p := &Project{Files: map[string]string{}, Work: file.Work}
	for _, f := range file.Files {
		if p.Files[f.Name], err = u.put(f.Name, f.Content); err != nil {
			return nil, err
		}
	}
	for i := range p.Kept { // a merge would take two of one id for one
		for number := i + 1; p.Kept[i].ID == "" || slices.ContainsFunc(p.Kept[:i], func(k Kept) bool { return k.ID == p.Kept[i].ID }); number++ {
			p.Kept[i].ID = strconv.Itoa(number)
		}
	}
	if file.Version == 1 {
		p.upgrade()
	}
	return p.Clone(), nil
}

// readHead reads a project's file as far as its files.
func readHead(r io.Reader) (head stored, err error) {
	decoder, keys := json.NewDecoder(r), map[string]json.RawMessage{}
	_, err = decoder.Token()
	for err == nil && decoder.More() {
		var token json.Token
		var value json.RawMessage
		if token, err = decoder.Token(); err != nil || token == "files" {
			break
		}
		key, _ := token.(string)
		err = decoder.Decode(&value)
		keys[key] = value
	}
	if err != nil {
		return head, err
	}
	text, _ := json.Marshal(keys) // each value was just read as JSON
	return head, json.Unmarshal(text, &head)
}
