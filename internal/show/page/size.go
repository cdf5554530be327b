package page

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/netsway/netsway/internal/base/wording"
)

// Everything on the page that grows with the input has a cap. Together they keep it under 5 MB.
const (
	wholeNodes   = 5000    // a network up to this size is drawn whole
	sampleNodes  = 3000    // and of a larger one, this many
	drawnTies    = 100_000 // 6 bytes each
	listedNodes  = 10_000  // rows of the table, about 90 bytes each without names
	listedMoves  = 2000    // targets marked in the table and picture, 75 bytes each
	frameValues  = 240_000 // opinions behind the slider, 5⅓ bytes each, less what the table's given numbers take
	mostFrames   = 201     // places of the slider
	curvePoints  = 1001    // of each curve, 45 bytes each
	namesBytes   = 900_000 // all the table's ids, labels and groups
	nameBytes    = 300     // any one name
	groupColumns = 5       // of the table
	shownGroups  = 40
	shownNotes   = 40
	shownRows    = 200 // of a section's table
	noteBytes    = 1500
	reasonBytes  = 600
	lineBytes    = 60_000 // the command

	firstTargets = 10  // listed at the top
	moreTargets  = 190 // and under a fold
)

// clip shortens text to about the given number of bytes once it is escaped, and returns
// that size too. Characters that would hide or reorder their neighbours become visible.
func clip(text string, bytes int) (clipped string, size int) {
	var kept strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) && r != '\n' && r != '\t' || unicode.Is(unicode.Bidi_Control, r) {
			r = utf8.RuneError
		}
		cost := utf8.RuneLen(r)
		if strings.ContainsRune("<>&\"'+\\\n\t\u2028\u2029", r) {
			cost = len(`\u003c`)
		}
		if size+cost > bytes {
			return kept.String() + "…", size + len("…")
		}
		kept.WriteRune(r)
		size += cost
	}
	return kept.String(), size
}

func clipped(text string, bytes int) string {
	text, _ = clip(text, bytes)
	return text
}

// clipLines keeps at most shownNotes of some sentences, and counts the rest.
func clipLines(lines []string) (kept []string) {
	for _, line := range lines[:min(len(lines), shownNotes)] {
		kept = append(kept, clipped(line, noteBytes))
	}
	if left := len(lines) - len(kept); left > 0 {
		kept = append(kept, "and "+wording.Int(left)+" more")
	}
	return kept
}

// clipNames shortens the longest names, in place, until all fit in namesBytes.
func clipNames(columns ...[]string) {
	for longest, total := nameBytes, namesBytes+1; total > namesBytes; longest = longest * 3 / 4 {
		total = 0
		for _, names := range columns {
			for i, name := range names {
				short, size := clip(name, longest)
				names[i], total = short, total+size
			}
		}
	}
}

// stops returns at most count of the numbers 0 to last, with both ends. If it cannot give
// all, they lie closer at the start, where each link changes most.
func stops(last, count int) []int {
	count = min(count, last+1)
	result := make([]int, count)
	for i := 1; i < count; i++ {
		result[i] = i + (last+1-count)*i*i/((count-1)*(count-1))
	}
	return result
}
