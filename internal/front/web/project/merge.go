package project

import (
	"maps"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
)

// Merge makes in theirs the changes that lead from base to mine. Each option, answer and kept
// plan is a part of its own. If both have changed one part, and differently, it refuses: so
// nobody overwrites what they have not seen.
func Merge(base, mine, theirs *Project) (*Project, error) {
	m, merged := new(merger), *theirs
	type data struct {
		Files           map[string]string
		Network, Origin string
	}
	dataOf := func(p *Project) data { return data{p.Files, p.Network, p.Origin} }
	files := pick(m, "the data", dataOf(base), dataOf(mine), dataOf(theirs))
	merged.Files, merged.Network, merged.Origin = files.Files, files.Network, files.Origin

	merged.Options = map[string]any{}
	keys := slices.Concat(slices.Sorted(maps.Keys(mine.Options)), slices.Sorted(maps.Keys(theirs.Options)))
	for _, key := range keys {
		if value := pick(m, message.Option(key), base.Options[key], mine.Options[key], theirs.Options[key]); value != nil {
			merged.Options[key] = value
		}
	}
	merged.Guessed = pickEach(m, base.Guessed, mine.Guessed, theirs.Guessed, itself)
	merged.Targets = pick(m, "the plan", base.Targets, mine.Targets, theirs.Targets)
	merged.FieldColumns = pickEach(m, base.FieldColumns, mine.FieldColumns, theirs.FieldColumns, itself)
	merged.Kept = pickEach(m, base.Kept, mine.Kept, theirs.Kept, func(k Kept) (string, string) { return k.ID, "the kept plan “" + k.Name + "”" })
	merged.Answers = pickEach(m, base.Answers, mine.Answers, theirs.Answers, func(a Answer) (string, string) { return Key(a.Who), "the answer of " + a.Name })
	merged.Doubts = pickEach(m, base.Doubts, mine.Doubts, theirs.Doubts, func(a Answer) (string, string) { return Key(a), a.Name })
	if m.clash != nil {
		return nil, message.New("changed-elsewhere", "%s was changed in another tab or window, so your change was not made", m.clash).
			Try("this page now shows that change. Make yours again if you still want it")
	}
	return merged.Clone(), nil
}

// merger remembers the first part that both sides changed.
type merger struct{ clash any }

func pick[T any](m *merger, part any, base, mine, theirs T) T {
	switch was, own, other := Key(base), Key(mine), Key(theirs); {
	case own == was || own == other:
		return theirs
	case other != was && m.clash == nil:
		m.clash = part
	}
	return mine
}

// pickEach merges lists item by item. identify gives an item's key, and what to call it.
func pickEach[T any](m *merger, base, mine, theirs []T, identify func(T) (key, name string)) (merged []T) {
	byKey := func(items []T) map[string]*T {
		found := map[string]*T{}
		for i, item := range items {
			key, _ := identify(item)
			found[key] = &items[i]
		}
		return found
	}
	was, own, other, seen := byKey(base), byKey(mine), byKey(theirs), map[string]bool{}
	order := slices.Concat(theirs, mine)
	if Key(base) == Key(theirs) {
		order = mine // so that undoing a removal puts the item back in its place
	}
	for _, item := range order {
		key, name := identify(item)
		if picked := pick(m, name, was[key], own[key], other[key]); picked != nil && !seen[key] {
			merged = append(merged, *picked)
		}
		seen[key] = true
	}
	return merged
}

func itself(text string) (key, name string) { return text, text }
