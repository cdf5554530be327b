package project

import (
	"bufio"
	"io"
	"strings"
	"sync"
	"unicode"

	"github.com/netsway/netsway/internal/base/message"
)

// Limits are sizes in bytes.
type Limits struct {
	File    int64
	Project int64 // room for a network and a node table, in base 64
	All     int64 // of every file given since the start
}

// UsualLimits are those of the workbench.
var UsualLimits = Limits{File: 256 << 20, Project: 700 << 20, All: 2 << 30}

// Uploads holds the files that the user gave, in memory and by checksum, so that two projects
// may each have their own "survey.csv".
type Uploads struct {
	Limits Limits

	lock  sync.Mutex
	files map[string][]byte
	size  int64
}

// Receive takes a project's file, or else any other, for which it returns a project that has only it.
func (u *Uploads) Receive(name string, content io.Reader) (p *Project, isProject bool, err error) {
	buffered, limit := bufio.NewReader(content), u.Limits.File
	start, _ := buffered.Peek(200) // ReadAll meets any error again
	if isProject = looksLikeProject(name, start); isProject {
		limit = u.Limits.Project
	}
	whole, err := io.ReadAll(io.LimitReader(buffered, limit+1))
	switch {
	case err != nil:
		return nil, false, message.New("cannot-read", "cannot read %s: %w", name, err).Try("check that it is a file, and give it again")
	case int64(len(whole)) > limit:
		return nil, false, tooLarge(name, limit)
	case isProject:
		if p, err = u.unpack(name, whole); err == nil {
			p.Origin = checksum(whole)
		}
		return p, true, err
	}
	sum, err := u.put(name, whole)
	return (&Project{Files: map[string]string{name: sum}, Work: Work{Network: name, Origin: sum}}).Clone(), false, err
}

func tooLarge(name string, limit int64) error {
	return message.New("too-large", "%s is over the workbench's limit of %d MiB", name, limit>>20).
		Try("compress it as .zip or .gz, or use the command line, which has no such limit")
}

// put keeps a file, and returns its checksum.
func (u *Uploads) put(name string, content []byte) (string, error) {
	if name == "" || name == "-" || len(name) > 255 || strings.ContainsAny(name, `/\`) || strings.ContainsFunc(name, unicode.IsControl) {
		return "", message.New("bad-name", "a file cannot be called %q here", name).Try("rename it")
	}
	sum := checksum(content)
	u.lock.Lock()
	defer u.lock.Unlock()
	switch _, held := u.files[sum]; {
	case held:
		return sum, nil
	case int64(len(content)) > u.Limits.File:
		return "", tooLarge(name, u.Limits.File)
	case u.size+int64(len(content)) > u.Limits.All:
		return "", message.New("too-large", "the workbench already holds %d MiB of files, and has no room for %s", u.size>>20, name).
			Try("stop netsway, and start it again")
	case u.files == nil:
		u.files = map[string][]byte{}
	}
	u.files[sum], u.size = content, u.size+int64(len(content))
	return sum, nil
}

// Contents returns a project's files by name.
func (u *Uploads) Contents(p *Project) (map[string][]byte, error) {
	u.lock.Lock()
	defer u.lock.Unlock()
	contents := map[string][]byte{}
	for name, sum := range p.Files {
		content, held := u.files[sum]
		if !held {
			return nil, message.New("not-given", "%s is not among the files that were given", name).Try("add that file again")
		}
		contents[name] = content
	}
	return contents, nil
}
