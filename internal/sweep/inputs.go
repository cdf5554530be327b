package sweep

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"maps"
	"os"
	"slices"
	"sync"

	"github.com/netsway/netsway/graph/gen"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/fault"
	"github.com/netsway/netsway/internal/scenario"
	"github.com/netsway/netsway/internal/sweep/tomldoc"
)

type inputFile struct {
	path, sum string
	at        tomldoc.Value
}

func (f *inputFile) checksum() (string, error) {
	const hint = "paths in a spec start from the spec's own folder"
	if info, err := os.Stat(f.path); err == nil && !info.Mode().IsRegular() {
		return "", f.at.Locate(fault.New(hint, "%s is not a plain file", f.path))
	}
	file, err := os.Open(f.path)
	if err != nil {
		return "", f.at.Locate(fault.New(hint, "%w", err))
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), f.at.Locate(err)
}

// Checksums returns the SHA-256 of each input file at the time of [Spec.Check].
func (s *Spec) Checksums() map[string]string {
	sums := map[string]string{}
	for name, file := range s.inputs {
		sums[name] = file.sum
	}
	return sums
}

// Check reads the input files, and finds the mistakes that only they reveal, such as an
// unknown node. It returns the readers' warnings.
func (s *Spec) Check(ctx context.Context) (warnings []string, err error) {
	for _, name := range slices.Sorted(maps.Keys(s.inputs)) {
		if s.inputs[name].sum, err = s.inputs[name].checksum(); err != nil {
			return nil, err
		}
	}
	for i := range s.networks {
		n := &s.networks[i]
		loaded, err := s.files.load(ctx, n)
		if err != nil {
			return nil, err
		}
		for _, warning := range loaded.Warnings {
			if warning = n.Get("network") + ": " + warning; !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
		if err := s.checkNetwork(ctx, n, loaded); err != nil {
			return nil, err
		}
	}
	return warnings, nil
}

func (s *Spec) checkNetwork(ctx context.Context, n *network, loaded scenario.Network) (err error) {
	settings := n.value.settings
	if n.value.generated() {
		// A line has the same nodes as every draw, and costs next to nothing.
		line := gen.Spec{Kind: gen.Line, Nodes: max(1, n.value.generator.Nodes)}
		for _, side := range n.value.generator.Sides {
			line.Nodes *= side
		}
		if loaded.Graph, err = line.Generate(ctx); err != nil {
			return n.at.Locate(err)
		}
		settings.LargestComponent = false
	}
	if _, err := settings.Pose(loaded); err != nil {
		return n.at.Locate(err)
	}
	for _, o := range s.opponents {
		settings.Opponent, settings.OpponentRandom = o.value.ids, o.value.top+o.value.random
		scene, err := settings.Pose(loaded)
		if err != nil {
			return o.at.Locate(fault.New(fault.Hint(err), "in %v: %w", n.Settings, err))
		}
		unopposed := len(scene.Problem.Opponent) == 0 && loaded.Table == nil && settings.Ours == nil
		if unopposed && slices.ContainsFunc(s.models, func(m model) bool { return m.value.Stubbornness == 0 }) {
			return n.at.Locate(fault.New("add an [[opponent]] with random = 3, top = 3 or ids = […]", "the network has no opponent"))
		}
	}
	return nil
}

// fileCache holds the files of one network. Runs come in order of network, so one is enough.
type fileCache struct {
	mutex   sync.Mutex
	network *network
	loaded  scenario.Network
}

// load returns a network's graph, unless it is generated, and its node table.
func (c *fileCache) load(ctx context.Context, n *network) (scenario.Network, error) {
	if len(n.value.inputs) == 0 {
		return scenario.Network{}, nil
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.network == n {
		return c.loaded, nil
	}
	c.network, c.loaded = nil, scenario.Network{}
	loaded, err := n.value.read(ctx)
	for _, file := range n.value.inputs {
		if sum, _ := file.checksum(); sum != file.sum {
			return loaded, fault.New("put it back as it was, or start again in another folder", "%s changed during the sweep", file.path)
		}
	}
	if err == nil {
		c.network, c.loaded = n, loaded
	}
	return loaded, n.at.Locate(err)
}

func (o *origin) read(ctx context.Context) (loaded scenario.Network, err error) {
	if !o.generated() {
		return o.source.Load(ctx)
	}
	loaded.Table, loaded.Warnings, err = graphio.ReadNodes(ctx, o.source.Nodes, graphio.NodeOptions{Columns: o.source.Columns})
	return loaded, err
}
