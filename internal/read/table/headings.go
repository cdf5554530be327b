package table

import (
	"slices"
	"strings"
	"unicode"
)

// The names of columns, as Fold leaves them, best first.

func SourceNames() []string {
	return strings.Fields(`source from sourceid fromid sourcenode fromnode fromnodeid sourcenodeid sourcename fromname
		src srcid startid startnodeid startnode sender origin ego follower followerid node1 nodeid1 node1id id1 vertex1 user1 nodea
		level0 var1`)
}

func TargetNames() []string {
	return strings.Fields(`target to targetid toid targetnode tonode tonodeid targetnodeid targetname toname
		dst dstid trg tgt endid endnodeid endnode dest destination receiver recipient alter followee followeeid followed
		node2 nodeid2 node2id id2 vertex2 user2 nodeb level1 var2`)
}

func WeightNames() []string { return []string{"weight", "weights", "edgeweight"} }

func IsTimeName(name string) bool {
	name = Fold(name)
	return slices.Contains([]string{"year", "t", "ts", "unixts", "interval", "start", "end"}, name) ||
		strings.HasPrefix(name, "timest") || name == "timeset" || strings.HasSuffix(name, "time") || strings.HasSuffix(name, "date")
}

func IsIndexName(name string) bool {
	return slices.Contains([]string{"", "id", "edgeid", "relationshipid", "index", "row", "no", "key", "unnamed0"}, Fold(name))
}

// HeadingWords splits a heading such as "bestFriend_2" into its words, in lower case.
func HeadingWords(heading string) []string {
	var spaced strings.Builder
	last := ' '
	for _, c := range Tidy(heading[:min(len(heading), 400)]) {
		if unicode.IsUpper(c) && unicode.IsLower(last) {
			spaced.WriteByte(' ')
		}
		spaced.WriteRune(unicode.ToLower(c))
		last = c
	}
	return strings.FieldsFunc(spaced.String(), func(c rune) bool { return !unicode.IsLetter(c) })
}

// Vocabulary is a set of words that show what a column holds.
type Vocabulary map[string]bool

// Words returns the vocabulary of the blank-separated words.
func Words(list string) Vocabulary {
	v := Vocabulary{}
	for word := range strings.FieldsSeq(list) {
		v[word] = true
	}
	return v
}

// In reports whether a heading has one of the words, perhaps with s, id or nr after it.
func (v Vocabulary) In(heading string) bool {
	return slices.ContainsFunc(HeadingWords(heading), func(word string) bool {
		return v[word] || v[strings.TrimSuffix(word, "s")] || v[strings.TrimSuffix(word, "id")] || v[strings.TrimSuffix(word, "nr")]
	})
}

var (
	nameWords = Words(`friend friendship adviser advisor advice nominee nomination nom nominated named alter net contact choice
		who whom partner spouse peer colleague coworker neighbour neighbor confidant mentor leader buddy first second third fourth fifth
		ami amie amigo amiga freund freundin vriend`)
	placeWords = Words(`village vill vil school sch class classroom community comm site cluster neighbourhood neighborhood district ward
		town city hamlet camp clinic hospital firm company organisation organization team group grp network ego
		dorf schule klasse klas aldea escuela comunidad école ecole classe`)
	waveWords = Words(`wave round year time period session visit event phase term date month week day question relation relationship type
		layer kind welle jahr ola vague`)
)

// IsNameHeading recognises a heading such as "Friend 2", above people whom a respondent named.
func IsNameHeading(heading string) bool { return nameWords.In(heading) }

// IsPlaceHeading recognises a heading such as "village", whose groups seldom share people.
func IsPlaceHeading(heading string) bool { return placeWords.In(heading) && !IsWaveHeading(heading) }

// IsWaveHeading recognises a heading such as "wave" or "relation", whose groups have the same people.
func IsWaveHeading(heading string) bool { return waveWords.In(heading) || IsTimeName(heading) }
