package table

import (
	"cmp"
	"hash/crc32"
)

// stataLabels is a set of value labels. Stata's encode, R's factors and pandas' categories number
// each column's texts afresh, so there only the labels mean anything. Elsewhere a label
// merely explains a number, as on a scale or a roster.
type stataLabels struct {
	byCode, byLabel  map[string]string
	digest           uint64 // the same for sets that have the same labels
	numeric, answers bool   // the labels are all numbers themselves, or all yes and no
}

func (l *stataLabels) add(code, label string) {
	l.byCode[code], l.byLabel[label] = label, code
	l.digest += uint64(crc32.ChecksumIEEE([]byte(code + " " + label)))
	_, answer := ParseAnswer(label)
	l.numeric, l.answers = l.numeric && IsNumber(label), l.answers && answer
}

// chooseLabels shows labels in the columns that have a distinct one for every value, or that
// share them with others and between them have one for most values. But not if they are ticks on a roster, or name the people whom a column without labels numbers.
func (s *stataRows) chooseLabels() {
	sets, ticks := make([]*stataLabels, len(s.variables)), map[[2]string]int{}
	for i, v := range s.variables {
		if set := s.labelSets[v.labelSet]; set != nil && v.kind > stataAlias && len(set.byLabel) == len(set.byCode) {
			sets[i] = set
			ticks[set.ticks()]++
		}
	}
	if len(ticks) == 0 {
		return
	}
	ids, rosters := s.scanValues(sets), map[*stataLabels]bool{}
	for i, set := range sets {
		if set == nil || set.ticks() != [2]string{} && ticks[set.ticks()] > 2 {
			continue
		}
		if _, judged := rosters[set]; !judged {
			rosters[set] = !set.numeric && set.namesAll(ids)
		}
		if !rosters[set] {
			s.variables[i].labels = set
		}
	}
}

// ticks returns the labels of 0 and 1, if there are no others.
func (l *stataLabels) ticks() (labels [2]string) {
	if no, yes := l.byCode["0"], l.byCode["1"]; len(l.byCode) == 2 && no != "" && yes != "" {
		return [2]string{no, yes}
	}
	return labels
}

func (l *stataLabels) namesAll(ids map[string]bool) bool {
	for id := range ids {
		if l.byCode[id] == "" {
			return false
		}
	}
	return len(ids) > 2
}

// scanValues clears the set of each column that has too few labels to show. It returns the
// values of the first column, if they are distinct numbers with no labels.
func (s *stataRows) scanValues(sets []*stataLabels) (ids map[string]bool) {
	if first := s.variables[0]; first.labelSet == "" && first.kind > stataAlias {
		ids = map[string]bool{}
	}
	type usage struct{ labelled, bare map[string]bool } // the values of the columns that have the same labels
	byLabels, used, gaps := map[uint64]*usage{}, make([]*usage, len(sets)), make([]bool, len(sets))
	for i, set := range sets {
		if set != nil {
			byLabels[set.digest] = cmp.Or(byLabels[set.digest], &usage{map[string]bool{}, map[string]bool{}})
			used[i] = byLabels[set.digest]
		}
	}
	s.rewind()
	s.next() // the names
	for row := s.next(); row.Cells != nil; row = s.next() {
		for i, cell := range row.Cells {
			switch {
			case sets[i] == nil || cell == "":
			case sets[i].byCode[cell] != "":
				used[i].labelled[cell] = true
			default:
				if gaps[i] = true; len(used[i].bare) < len(sets[i].byCode) {
					used[i].bare[cell] = true
				}
			}
		}
		if ids[row.Cells[0]] {
			ids = nil
		} else if ids != nil {
			ids[row.Cells[0]] = true
		}
	}
	for i, set := range sets {
		if gaps[i] && (set.numeric || len(used[i].bare) >= len(used[i].labelled)) {
			sets[i] = nil
		}
	}
	return ids
}

// Codebook holds the numbers behind a table's labels, by heading and label. A column may show either.
type Codebook map[string]map[string]string

func (s *stataRows) codebook() Codebook {
	book := Codebook{}
	for _, v := range s.variables {
		if set := s.labelSets[v.labelSet]; set != nil && v.kind > stataAlias && !set.numeric && (v.labels == nil || !set.answers) {
			book[v.name] = set.byLabel
		}
	}
	return book
}
