// Package project is what a user of the workbench has entered, and how it is kept: the record of
// answers from the field, the file and its versions, and the folder in which it is saved. It
// reads no network and makes no plan.
package project

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/request"
)

// Project is all that a user has entered. It holds only names and options: nothing in it can
// name a file that was not given, or anything to run. One that has been shared is never
// changed: an edit works on a [Project.Clone].
type Project struct {
	ID    string            `json:"id"`    // the name of its file in the folder, less the extension
	Files map[string]string `json:"files"` // the checksum of each, by name
	Work
}

// Work is the part of a project that its file holds as it is.
type Work struct {
	Network string `json:"network"` // the name of a file, perhaps with a sheet after a colon
	Question
	Kept []Kept `json:"kept"`

	// Answers are the record from the field. No question or plan holds any of them.
	Answers []Answer `json:"answers"`
	// Doubts are answers that version 1 held, but did not obey. They wait to be confirmed.
	Doubts []Answer `json:"doubts"`

	FieldColumns []string `json:"field_columns"`      // that the user picked for the field list
	Upgraded     bool     `json:"upgraded,omitempty"` // it was begun under other defaults
	Origin       string   `json:"origin,omitempty"`   // the checksum of the file with which it began, or of its correction
}

// Question is the options of a request for target, and any targets that are fixed.
type Question struct {
	Options map[string]any `json:"options"`
	Guessed []string       `json:"guessed,omitempty"` // the options that netsway filled in
	Targets []request.Name `json:"targets"`           // nil lets netsway choose
}

// Kept is a plan that was set aside. It always has its targets, so that no later release can
// change them. How the files are read is the project's, unless its options say otherwise.
type Kept struct {
	ID   string `json:"id"`
	Name string `json:"name"`
	Question
}

// Answer is what a person, or a pair, said when asked.
type Answer struct {
	Who    request.Name `json:"who"`
	Name   string       `json:"name"` // as it was shown at the time
	Agreed bool         `json:"agreed"`
	Date   string       `json:"date,omitempty"` // as in 2026-12-31; version 1 kept none
}

// Clone returns a copy that shares nothing, with each option in the form that JSON gives, and
// with no nil list or map but for the targets.
func (p *Project) Clone() *Project {
	text, _ := json.Marshal(p) // all of it came from JSON or from a checked request
	clone := new(Project)
	_ = request.Decode(text, clone)
	clone.Options = orEmptyMap(clone.Options)
	for i := range clone.Kept {
		clone.Kept[i].Options = orEmptyMap(clone.Kept[i].Options)
	}
	clone.Kept, clone.FieldColumns = append([]Kept{}, clone.Kept...), append([]string{}, clone.FieldColumns...)
	clone.Answers, clone.Doubts = append([]Answer{}, clone.Answers...), append([]Answer{}, clone.Doubts...)
	return clone
}

func orEmptyMap(options map[string]any) map[string]any {
	if options == nil {
		return map[string]any{}
	}
	return options
}

// Record puts an answer in the place of any that the same people gave before.
func (p *Project) Record(answer Answer) {
	p.Doubts = Without(p.Doubts, answer.Who)
	switch at := p.AnswerOf(answer.Who); {
	case at < 0:
		p.Answers = append(p.Answers, answer)
	case p.Answers[at].Agreed != answer.Agreed:
		p.Answers[at] = answer
	}
}

// AnswerOf returns the place of an answer in the record, or −1.
func (p *Project) AnswerOf(who request.Name) int {
	return slices.IndexFunc(p.Answers, func(a Answer) bool { return a.Who == who })
}

// Without takes the answers of some people out of a list, in place.
func Without(answers []Answer, who request.Name) []Answer {
	return slices.DeleteFunc(answers, func(a Answer) bool { return a.Who == who })
}

// Split returns the project's file that a path names, or "", and any sheet or member.
func (p *Project) Split(path string) (file, part string) {
	if p.Files[path] != "" {
		return path, ""
	}
	for colon := strings.LastIndexByte(path, ':'); colon > 0; colon = strings.LastIndexByte(path[:colon], ':') {
		if p.Files[path[:colon]] != "" {
			return path[:colon], path[colon+1:]
		}
	}
	return "", ""
}

// Stem is the name of the network's file, less its extensions.
func (p *Project) Stem() string {
	file, _ := p.Split(p.Network)
	for _, packed := range []string{".gz", ".bz2", ".xz", ".zst"} {
		file = strings.TrimSuffix(file, packed)
	}
	if dot := strings.LastIndexByte(file, '.'); dot > 0 {
		return file[:dot]
	}
	return file
}

// Key is the same for values that are the same in JSON.
func Key(values ...any) string {
	text, _ := json.Marshal(values) // as in Clone
	return checksum(text)
}

func checksum(content []byte) string {
	sum := sha256.Sum256(content)
	return hex.EncodeToString(sum[:])
}
