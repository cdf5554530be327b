package sweep

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"sync"

	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/sweep/tomldoc"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/request"
)

type inputFile struct {
	path, sum string
	at        tomldoc.Value
}

func (f *inputFile) checksum() (string, error) {
	const hint = "paths in a spec start from the spec's own folder"
	if info, err := os.Stat(f.path); err == nil && !info.Mode().IsRegular() {
		return "", f.at.Locate(message.New("bad-spec", "%s is not a plain file", f.path).Try(hint))
	}
	in, err := request.Checksum(f.path)
	if err != nil {
		return "", f.at.Locate(message.New("bad-spec", "%w", err).Try(hint))
	}
	return in.SHA256, nil
}

// addInput notes that the study needs the file that v names, and returns its path.
func (s *Spec) addInput(v tomldoc.Value) string {
	name := v.Text()
	if name == "" || name == "-" {
		v.Fail("name a file, since a sweep may have to read it again", "%s cannot be %q", v.Key, name)
	}
	location := s.locate(name)
	if s.inputs[name] == nil {
		file, _ := input.SplitPart(location)
		s.inputs[name] = &inputFile{path: file, at: v}
	}
	return location
}

// locate returns the path that the spec means by a name.
func (s *Spec) locate(name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(s.dir, name)
}

// checkUnchanged refuses files that are not as they were at [Spec.Check].
func (s *Spec) checkUnchanged(read []request.Input) error {
	for _, in := range read {
		for _, file := range s.inputs {
			if file.path == in.File && file.sum != in.SHA256 {
				return message.New("input-changed", "%s changed during the sweep", file.path).Try("put it back as it was, or start again in another folder")
			}
		}
	}
	return nil
}

// Files returns the path of each input file.
func (s *Spec) Files() (paths []string) {
	for _, file := range s.inputs {
		paths = append(paths, file.path)
	}
	return paths
}

// Checksums returns the SHA-256 of each input file at the time of [Spec.Check].
func (s *Spec) Checksums() map[string]string {
	sums := map[string]string{}
	for name, file := range s.inputs {
		sums[name] = file.sum
	}
	return sums
}

// fileCache holds the files of one network. Runs come in order of network, so one is enough.
type fileCache struct {
	mutex   sync.Mutex
	network *network
	loaded  graphio.Network
}

// load returns a network's graph, unless it is generated, and its node table.
func (c *fileCache) load(ctx context.Context, s *Spec, n *network) (graphio.Network, error) {
	if n.value.generated() && len(n.value.reading) == 0 {
		return graphio.Network{}, nil
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.network == n {
		return c.loaded, nil
	}
	c.network, c.loaded = nil, graphio.Network{}
	var session request.Session
	session.GiveNetwork(inMemory, graphio.Network{}) // each run draws its own graph
	loaded, read, err := session.Load(ctx, request.Request{Command: request.Info, Network: cmp.Or(n.value.file, inMemory), Options: n.value.reading})
	if changed := s.checkUnchanged(read); changed != nil {
		return loaded, changed
	}
	if err == nil {
		c.network, c.loaded = n, loaded
	}
	return loaded, n.at.Locate(err)
}
