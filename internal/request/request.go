// Package request is what every front end shares: a question as plain data ([Request]),
// the one table of its options ([Options]), the [Session] that answers it, and the
// [Response]. A front end only makes a request and shows a response.
package request

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
)

// Version is that of the request's format. Saved requests leave out what they do not
// set, so the options' keys, meanings and defaults are all part of it.
const Version = 2

// Command is a kind of question.
type Command string

// The commands.
const (
	Target   Command = "target"
	Evaluate Command = "evaluate"
	Compare  Command = "compare"
	Simulate Command = "simulate"
	Info     Command = "info"
)

// Commands lists the commands.
func Commands() []Command { return []Command{Target, Evaluate, Compare, Simulate, Info} }

// Request is a whole question, as plain data.
type Request struct {
	Version int     `json:"version"` // 0 means [Version]
	Command Command `json:"command"`
	// Network is a path, "-" for standard input, or a name that the session was given.
	Network string `json:"network"`
	// Options holds the value of each option that is set, under its [Option.Key] and in
	// the form that its [Kind] describes. A nil value is not set.
	Options map[string]any `json:"options"`
	// Inputs are the files that an answer read. Answering again notes any that changed.
	Inputs []Input `json:"inputs,omitempty"`
	// Upgraded is set if the request was saved by a release that had other defaults.
	Upgraded bool `json:"-"`
}

// Input is a file as it was when read.
type Input struct {
	File   string `json:"file"`
	Bytes  int64  `json:"bytes"`
	SHA256 string `json:"sha256"`
}

// Parse reads a request from JSON, or the one inside a result. The name is for messages.
func Parse(name string, text []byte) (Request, error) {
	const remedy = "save a result with {json}, which holds its request"
	var outer struct {
		Request json.RawMessage `json:"request"`
		Version int             `json:"version"`
	}
	if err := json.Unmarshal(text, &outer); err != nil {
		return Request{}, message.New("not-a-request", "%s is not a saved request: %w", name, err).Try(remedy)
	}
	switch {
	case outer.Request != nil:
		return Parse(name, outer.Request)
	case outer.Version == 0:
		return Request{}, message.New("not-a-request", "%s holds no request with a version", name).Try(remedy)
	case outer.Version > Version:
		return Request{}, unknownVersion(outer.Version)
	}
	var r Request
	if err := json.Unmarshal(text, &r); err != nil {
		return Request{}, message.New("not-a-request", "%s is not a saved request: %w", name, err).Try(remedy)
	}
	return r, nil
}

// UnmarshalJSON refuses unknown keys, keeps every digit of a large seed or id, and upgrades an old request.
func (r *Request) UnmarshalJSON(text []byte) error {
	type plain Request
	err := Decode(text, (*plain)(r))
	if r.Version == 1 {
		r.Version, r.Upgraded = Version, true
		UpgradeOptions(r.Options)
	}
	return err
}

// Decode reads JSON, refusing unknown keys and keeping every digit of a number.
func Decode(text []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	decoder.DisallowUnknownFields()
	return decoder.Decode(into)
}

func unknownVersion(version int) error {
	return message.New("request-version", "the request has version %d, but this netsway reads up to %d", version, Version).
		Try("upgrade netsway")
}

// Check finds the mistakes that need no file read, each as a [UsageError]. It returns the
// request with every value in its standard form. The request may name the own methods.
func (r Request) Check(own ...netsway.Method) (Request, error) {
	q, err := r.question(own)
	if err != nil {
		return r, err
	}
	return q.Request, nil
}

// Add sets an option from its text on a command line. An option that holds several values
// gains one more.
func (r *Request) Add(o *Option, text string) error {
	var value any = text
	if o.add != nil {
		var err error
		if value, err = o.add(r.Options[o.Key], text); err != nil {
			return o.refuse(text, err)
		}
	}
	value, err := o.read(new(question), value)
	if err != nil {
		return o.refuse(text, err)
	}
	if r.Options == nil {
		r.Options = map[string]any{}
	}
	r.Options[o.Key] = value
	return nil
}

// Arguments returns the command line, less the program's name, that makes a checked request.
func (r Request) Arguments() []string {
	network := r.Network
	if len(network) > 1 && network[0] == '-' {
		network = "./" + network
	}
	args := []string{string(r.Command), network}
	for _, o := range OptionsOf(r.Command) {
		value, given := r.Options[o.Key]
		switch {
		case !given || value == false:
		case value == true:
			args = append(args, Flag(o.Name, ""))
		default:
			for _, text := range o.Texts(value) {
				args = append(args, Flag(o.Name, "")+"="+text)
			}
		}
	}
	return args
}

// Files returns the path of every file that a checked request may read.
func (r Request) Files() []string {
	files := r.paths()
	for i, path := range files {
		files[i], _ = input.SplitPart(path)
	}
	return files
}

// paths are as the request spells them, with any sheet or member.
func (r Request) paths() (paths []string) {
	r.Inputs = nil
	r.Moved(func(path string) string {
		paths = append(paths, path)
		return path
	})
	return paths
}

// Moved returns a checked request with the path of each file changed.
func (r Request) Moved(move func(path string) string) Request {
	r.Network, r.Options, r.Inputs = move(r.Network), maps.Clone(r.Options), slices.Clone(r.Inputs)
	for _, o := range OptionsOf(r.Command) {
		if value, given := r.Options[o.Key]; given && o.move != nil {
			r.Options[o.Key] = o.move(value, move)
		}
	}
	for i := range r.Inputs {
		r.Inputs[i].File = move(r.Inputs[i].File)
	}
	return r
}

// UsageError is a request that makes no sense, whatever its files hold.
type UsageError struct{ Err error }

func (e UsageError) Error() string { return e.Err.Error() }
func (e UsageError) Unwrap() error { return e.Err }
