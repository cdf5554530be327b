package request

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/graphio"
	"github.com/netsway/netsway/internal/base/message"
)

// loaded is a network that a session keeps, with the populations made of it.
type loaded struct {
	graphio.Network          // if it has questions the graph is that of their first answers, so only info may use it
	names           []string // of its files
	sums            []func() Input
	populations     memo[*population]
	workspace       netsway.Workspace
}

// load returns the request's network, or the questions that it raises.
func (j *job) load(ctx context.Context) (*loaded, error) {
	l, err := j.readOnce(ctx)
	switch {
	case err != nil:
		return nil, err
	case l.Notes.Questions != nil && !j.reading.FirstAnswers:
		j.files.add(l.sums...)
		return nil, l.Notes.Questions
	case j.Upgraded && !j.has("nonresponse") && l.Graph != nil && l.Graph.InferredTies() > 0:
		j.note(message.New("new-default", "this was saved when those who did not answer listened to nobody; they now listen to those who named them, so the answer may differ").
			Try("to read it as before, pass {nonresponse=keep}"))
	}
	return l, nil
}

// readOnce reads the network, unless the session has it.
func (j *job) readOnce(ctx context.Context) (*loaded, error) {
	key, lasting := "", true
	for _, path := range []string{j.Network, j.nodeTable} {
		if path != "" {
			version := j.session.version(path)
			key, lasting = key+fmt.Sprintf("%q %q ", path, version), lasting && version != ""
		}
	}
	key += j.keyOf(readsTies, readsPeople)
	read := func() (*loaded, error) {
		j.report(message.New("reading", "reading %s", j.networkName()), 0, 0)
		return abandonable(ctx, func() (*loaded, error) { return j.read(ctx) })
	}
	if lasting {
		return j.session.networks.get(ctx, key, read)
	}
	return read()
}

// keyOf spells the options that bear on some stages.
func (q *question) keyOf(stages ...stage) (key string) {
	for _, o := range OptionsOf(q.Command) {
		if slices.Contains(stages, o.stage) && q.has(o.Key) {
			key += fmt.Sprintf("%s %q ", o.Key, o.Texts(q.Options[o.Key]))
		}
	}
	return key
}

func (q *question) networkName() string { return filepath.Base(displayName(q.Network)) }

func (j *job) read(ctx context.Context) (*loaded, error) {
	opened := &files{session: j.session, stdin: j.files.stdin}
	network, err := j.readNetwork(opened.serving(ctx))
	if err != nil {
		j.files.add(opened.sums...) // a change in one may be the cause
		return nil, err
	}
	l := &loaded{Network: network, sums: opened.sums}
	for _, path := range []string{j.Network, j.nodeTable} {
		file, _, _ := j.session.find(path)
		l.names = append(l.names, file)
	}
	return l, nil
}

// readNetwork joins the ties and the node table. The ties may be in memory.
func (j *job) readNetwork(ctx context.Context) (graphio.Network, error) {
	_, _, given := j.session.find(j.Network)
	switch {
	case given != nil && given.arrays != nil:
		return j.readArrays(ctx, given.arrays)
	case given == nil || given.network == nil:
		reading := j.reading
		reading.FirstAnswers = true
		read, err := graphio.ReadNetwork(ctx, j.Network, j.nodeTable, reading, j.nodeReading)
		if err != nil {
			return graphio.Network{}, err
		}
		return *read, nil
	}
	for _, o := range OptionsOf(j.Command) {
		if j.has(o.Key) && o.Kind != File && (o.stage == readsTies || o.stage == readsPeople && j.nodeTable == "") {
			return graphio.Network{}, alreadyRead(o.Name, j.Network)
		}
	}
	both := *given.network
	if j.nodeTable == "" {
		return both, nil
	}
	table, notes, err := graphio.ReadNodes(ctx, j.nodeTable, j.nodeReading)
	both.Tables, both.Notes.Coded = append(slices.Clip(both.Tables), table), slices.Concat(both.Notes.Coded, notes)
	return both, err
}

func alreadyRead(option, name string) error {
	return UsageError{message.New("not-a-file", "%s says how to read a file, but %s is in memory", message.Option(option), name).Try("leave it out")}
}
