package objective

import (
	"cmp"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
)

// Kind is all that is known of an objective before there is a network.
type Kind struct {
	Name string
	Rank int // its place in lists; the lowest is the default
	Words

	Unit      Unit
	Down      bool    // lower is better, on either side
	Low, High float64 // the values that it can take
	DrawBreak float64 // times 1 + the mean, is added in a search to settle draws

	// The parts of [Setup] that it needs.
	Grouped, Threshold bool

	IsMean bool // it is everyone's mean opinion, and nothing else
	// LeastMean is set if it is the least of the groups' mean opinions, so that a goal for it holds in each group.
	LeastMean bool

	New func(Setup) Objective
}

// Words are what the outputs say of an objective.
type Words struct {
	Phrase     string // what to call its value in a sentence
	Definition string // one sentence, for a reader who has not seen the manual
	Choice     string // the workbench's answer to "What do we want"

	// Beyond is the Phrase for a given threshold, from words such as "above 0.5". It is nil where there is none.
	Beyond func(threshold string) string
}

// Unit says how a value is written.
type Unit int

// The units.
const (
	Amount   Unit = iota // a plain number that is not negative
	Opinion              // from −1 to 1, with its sign; what is better turns with the side
	Fraction             // from 0 to 1, written as a percentage, and a difference in points
)

// Kinds lists the objectives, the default first.
var Kinds []*Kind

// Register adds an objective to [Kinds]. It is for the initialisation of a package.
func Register(kind *Kind) *Kind {
	Kinds = append(Kinds, kind)
	slices.SortStableFunc(Kinds, func(a, b *Kind) int { return cmp.Compare(a.Rank, b.Rank) })
	return kind
}

// Named returns the objective of a name, the default for "", or nil if there is none.
func Named[Name ~string](name Name) *Kind {
	for _, kind := range Kinds {
		if name == "" || kind.Name == string(name) {
			return kind
		}
	}
	return nil
}

// Check refuses the lack of groups that the objective needs, and groups or a threshold that it has no use for.
func (k *Kind) Check(groups, threshold bool) error {
	unused := func(part any, needs func(*Kind) bool) error {
		return message.New("not-for-objective", "%s does not go with {objective=%s}", part, k.Name).
			Try("leave it out, or choose {objective=%s}", Kinds[slices.IndexFunc(Kinds, needs)].Name)
	}
	switch {
	case threshold && !k.Threshold:
		return unused(message.Option("threshold"), func(k *Kind) bool { return k.Threshold })
	case groups && !k.Grouped:
		return unused("GroupBy", func(k *Kind) bool { return k.Grouped })
	case k.Grouped && !groups:
		return message.New("no-groups", "{objective=%s} needs groups", k.Name).Try("name their column with {by}")
	}
	return nil
}

// Sign turns a value of the objective into what a search maximises, and back, for a planning
// side of the given sign.
func (k *Kind) Sign(side float64) float64 {
	switch {
	case k.Unit == Opinion:
		return side
	case k.Down:
		return -1
	}
	return 1
}
