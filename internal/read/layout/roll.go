package layout

import (
	"regexp"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/read/table"
)

// Roll is the people who have rows of their own, by which cells of names are read.
type Roll struct {
	Numbered bool

	spelt              map[string]string // by key; "" if two differ only in spelling
	numbers            []float64         // in order
	longest            int
	spaced, inverted   bool // many names have a blank, or are "Last, First"
	byBlanks, byCommas bool // these split a cell even between strangers
}

func rollOf(columns ...*profile) *Roll {
	r := &Roll{Numbered: columns[0].isNumeric(), spelt: map[string]string{}}
	blanks, commas := 0, 0
	for _, p := range columns {
		for cell := range p.cells {
			name := key(cell)
			if other, seen := r.spelt[name]; seen {
				if other != cell {
					r.spelt[name] = ""
				}
				continue
			}
			r.spelt[name], r.longest = cell, max(r.longest, len(name))
			blanks, commas = blanks+min(strings.Count(cell, " "), 1), commas+strings.Count(cell, ",")
			if x, ok := table.ParseFloat(name); ok && r.Numbered {
				r.numbers = append(r.numbers, x)
			}
		}
	}
	slices.Sort(r.numbers)
	r.spaced, r.inverted = 5*blanks > len(r.spelt), 2*commas > len(r.spelt) && !r.Numbered
	return r
}

// Has reports whether a name is on the roll, however it is spelt.
func (r *Roll) Has(name string) bool {
	_, found := r.spelt[key(name)]
	return found
}

// Spell returns a name as the roll has it, if it differs from just one there in case or leading zeros.
func (r *Roll) Spell(name string) string {
	if spelt := r.spelt[key(name)]; spelt != "" {
		return spelt
	}
	return name
}

// IsBeyond recognises a number such as 0 or 999 that lies far outside the roll's, and so is a code.
func (r *Roll) IsBeyond(name string) bool {
	x, _ := table.ParseFloat(name)
	return table.LooksLikeCode(name) && !r.Has(name) && (x <= 0 || x > 1.2*r.quantile(1) && x > 9)
}

// quantile returns the id that the given share of the numbered people stay under, or 0.
func (r *Roll) quantile(share float64) float64 {
	if r.numbers == nil {
		return 0
	}
	return r.numbers[int(share*float64(len(r.numbers)-1))]
}

// Words that stand in place of a name, folded.
var (
	nobodyWords  = wordsOf("none nobody noone noneoftheabove noneofthese other others dontknow donotknow unknown notapplicable")
	refusalWords = wordsOf("refused refusal refuse declined noanswer noresponse prefernottosay prefernottoanswer absent missing")
)

// IsRefusal recognises such as "no answer" in place of a name.
func IsRefusal(cell string) bool { return refusalWords[table.Fold(cell)] }

// IsBlank allows for the signs of a missing value in R, pandas, Stata and typed sheets.
func IsBlank(cell string) bool {
	stata := len(cell) == 2 && cell[0] == '.' && cell[1] >= 'a' && cell[1] <= 'z'
	return table.IsNoTie(cell) && cell != "Na" && !strings.EqualFold(cell, "none") || stata || cell == "NaN" || cell == "nan" || strings.Trim(cell, "-–—?") == ""
}

// Nobody reports whether a cell names no one, and whether that is because it is as good as blank.
func (r *Roll) Nobody(cell string) (nobody, blank bool) {
	if table.IsDigits(cell) {
		return false, false
	}
	blank = IsBlank(cell)
	return blank || (nobodyWords[table.Fold(cell)] || IsRefusal(cell)) && !r.Has(cell), blank
}

var (
	conjunction = regexp.MustCompile(`(?i)(?:^|\s)(?:and|&|\+|-|und|et|y)\s|\s?[&/]\s?`)
	savedList   = regexp.MustCompile(`^(?:c?\(|[\[{])([^()]*|.*['"])[)\]}]$`) // by Python, R or SQL
)

func isListMark(c rune) bool  { return strings.ContainsRune(";|\n、，；", c) }
func isSeparator(c rune) bool { return isListMark(c) || c == ',' || c == ' ' }

// Split returns the names in a cell, but leaves whole a name such as "Lee, J" or "Ann Lee".
func (r *Roll) Split(cell string) []string {
	whole := []string{cell}
	if !strings.ContainsAny(cell, ";|\n、，；, &/[({") || r.Has(cell) {
		return whole
	} else if nobody, _ := r.Nobody(cell); nobody {
		return whole
	}
	var parts []string
	switch commas, words := strings.Split(cell, ","), strings.Fields(cell); {
	case savedList.MatchString(cell):
		for _, item := range strings.Split(savedList.FindStringSubmatch(cell)[1], ",") {
			parts = append(parts, strings.Trim(item, ` '"`))
		}
	case r.Numbered && r.isNumberList(cell):
		return strings.FieldsFunc(cell, isSeparator)
	case strings.ContainsFunc(cell, isListMark):
		parts = strings.FieldsFunc(cell, isListMark)
	case r.inverted && len(commas) > 2 && len(commas)%2 == 0:
		for pair := range slices.Chunk(commas, 2) {
			parts = append(parts, strings.Join(pair, ","))
		}
	case len(commas) > 1 && !r.inverted && (r.byCommas || r.known(commas) > 0):
		parts = commas
	case conjunction.MatchString(cell) && r.known(conjunction.Split(cell, -1)) > 0:
		parts = conjunction.Split(cell, -1)
	case len(commas) == 1 && len(words) > 1 && !r.spaced && (r.byBlanks || 2*r.known(words) > len(words)):
		return words
	default:
		return whole
	}
	var names []string
	for _, part := range parts {
		if part = strings.TrimSpace(part); part != "" {
			names = append(names, r.Split(part)...)
		}
	}
	return names
}

func (r *Roll) known(names []string) int { return len(only(names, r.Has)) }

// isNumberList tells "102 103" from one id that is shown as 102 103, or as 7,0.
func (r *Roll) isNumberList(cell string) bool {
	parts := strings.FieldsFunc(cell, isSeparator)
	if len(only(parts, table.IsNumber)) < len(parts) {
		return false
	}
	joined := strings.Join(parts, "")
	return r.known(parts) == len(parts) || !table.IsNumber(cell) || !r.Has(joined) && len(joined) > r.longest+1 && !strings.HasSuffix(cell, ",0")
}

// learnLists finds whether blanks or commas so plainly split names that they do even between strangers.
func (r *Roll) learnLists(columns []*profile) {
	byCommas, byBlanks := 0, 0
	for _, p := range columns {
		for cell, n := range p.cells {
			switch {
			case !strings.ContainsAny(cell, ", ") || strings.ContainsFunc(cell, isListMark):
			case r.known(strings.Split(cell, ",")) > 1:
				byCommas += n
			case r.known(strings.Fields(cell)) > 1 && !conjunction.MatchString(cell):
				byBlanks += n
			}
		}
	}
	r.byCommas, r.byBlanks = byCommas > 1, byBlanks > 1
}
