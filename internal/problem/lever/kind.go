package lever

import (
	"cmp"
	"slices"
)

// Kind is all that is known of a lever before there is a network.
type Kind struct {
	Name string
	Rank int // its place in lists; the lowest is the default
	Words
	Rules []Rule // what a sensible person would try without a model; on a large network only the first two that suit are tried

	// The parts of [Setup] that it reads, beyond the network.
	Message, Strength, Copies, Pairs bool

	Gains    Gains
	Links    bool // a move is one more of the side's own links, of the same weight
	Fixes    bool // a move is a link of infinite weight
	Anchors  bool // a move pulls someone towards an opinion that never changes
	WinsOver bool // a move takes someone who listens to nobody all the way, and others only part of it
	Innate   bool // a move changes only an innate opinion, so it lasts only where people are stubborn
	Hardens  bool // a move makes someone stubborn, so that their innate opinion counts
	Removes  bool // a target leaves the network, and outcomes are over those who remain
	Cuts     bool // a target is a tie that there is, and that goes

	// Alternative is the lever that the usual scenarios try in its place, or "".
	Alternative string

	New func(Setup) Lever
}

// Words are what the outputs say of a lever.
type Words struct {
	One, Many  string // what its moves are called, as in "3 links"
	Doing      string // before the number of people or ties, as in "linking to 3 people"
	Imperative string // before the targets' names in a headline, as in "Approach Ann and Bo"
	Following  string // before those whom a simple rule picks, as in "Targeting the 3 most listened-to people"
	Axis       string // a chart's name for the number of moves
	Mark       string // a picture's name for one move
	Choice     string // the workbench's answer to "What may we do"
	Meaning    string // a sentence or two for a reader who has not seen the manual

	// Assumed words the size of a move, as a sentence. It is nil if there is nothing to say.
	Assumed func(Sizes) string
}

// Sizes are the figures of a move, typeset and in their true signs.
type Sizes struct{ LinkWeight, Message, Strength string }

// Gains is what is known of a lever's gains in a mean.
type Gains int

// The kinds of gains.
const (
	Unknown     Gains = iota
	Diminishing       // with our own opinion as the message: never negative, and never raised by another move
	Additive          // they do not depend on each other
)

// Kinds lists the levers, the default first.
var Kinds []*Kind

// Register adds a lever to [Kinds]. It is for the initialisation of a package.
func Register(kind *Kind) *Kind {
	Kinds = append(Kinds, kind)
	slices.SortStableFunc(Kinds, func(a, b *Kind) int { return cmp.Compare(a.Rank, b.Rank) })
	return kind
}

// Named returns the lever of a name, the default for "", or nil if there is none.
func Named[Name ~string](name Name) *Kind {
	for _, kind := range Kinds {
		if name == "" || kind.Name == string(name) {
			return kind
		}
	}
	return nil
}

// Rule returns the simple rule that a method's name stands for, or else the lever's first.
func (k *Kind) Rule(method string) Rule {
	return k.Rules[max(0, slices.IndexFunc(k.Rules, func(r Rule) bool { return r.Method == method }))]
}

// Takes reports whether an option, by the name of its flag, goes with the lever.
func (k *Kind) Takes(option string) bool {
	taken, particular := map[string]bool{
		"message": k.Message, "strength": k.Strength, "links-each": k.Copies,
		"candidates": k.Pairs, "agreed-pair": k.Pairs, "exclude-pair": k.Pairs, "agreed": !k.Pairs,
	}[option]
	return taken || !particular
}
