package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// pairing is one request, as this build and an earlier one answered it.
type pairing struct {
	request     string
	now, before result
}

// timed is the median of some runs of target. With -before, runs of that program alternate with them.
func (b *bench) timed(cores int, file string, flags ...string) result {
	if b.before == "" {
		return b.median(func() result { return b.target(cores, file, flags...) })
	}
	var earlier []result
	now := b.median(func() result {
		earlier = append(earlier, measure(cores, b.before, targetArguments(file, flags)...))
		return b.target(cores, file, flags...)
	})
	now.before = new(middleOf(earlier))
	words := slices.Concat([]string{file}, flags)
	for i, word := range words {
		words[i] = filepath.Base(word)
	}
	b.pairings = append(b.pairings, pairing{strings.Join(words, " "), now, *now.before})
	return now
}

// earlier returns the earlier build's result, if there is one, to set other times against.
func (r result) earlier() result {
	if r.before != nil {
		return *r.before
	}
	return r
}

// printPairings shows that nothing has become slower, worse or looser.
func (b *bench) printPairings() {
	header("request", "time", "before", "ratio (target)", "gain, over that before (target)", "bound's gain, likewise (target)")
	for _, p := range b.pairings {
		now, before := p.now.Objective, p.before.Objective
		gain, bound := (now.Value-now.Before)/(before.Value-before.Before), ""
		if before.Bound != 0 {
			ratio := (now.Bound - now.Before) / (before.Bound - before.Before)
			bound = against(fmt.Sprintf("%.4f", ratio), "at most 1.01", now.Bound != 0 && ratio <= 1.01)
		}
		ratio := p.now.seconds / p.before.seconds
		row("`"+p.request+"`", p.now.time(), p.before.time(), against(fmt.Sprintf("%.2f×", ratio), "at most 1.05", ratio <= 1.05),
			against(fmt.Sprintf("%.4f", gain), "at least 0.99", gain >= 0.99), bound)
	}
}
