package store

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// idList holds the ids of a graph's nodes in rising order: as numbers if all are plain
// integers, otherwise as text.
type idList struct {
	numbers []int64
	texts   []string
	numeric bool // texts are all integers, and ordered by value
}

func (l *idList) len() int { return len(l.numbers) + len(l.texts) }

func (l *idList) at(v int) string {
	if l.texts != nil {
		return l.texts[v]
	}
	return strconv.FormatInt(l.numbers[v], 10)
}

func (l *idList) appendAt(text []byte, v int) []byte {
	if l.texts != nil {
		return append(text, l.texts[v]...)
	}
	return strconv.AppendInt(text, l.numbers[v], 10)
}

// search returns the position of id, or else where it would stand.
func (l *idList) search(id string) (int, bool) {
	switch {
	case l.texts == nil:
		value, plain := plainInteger(id)
		v, found := slices.BinarySearch(l.numbers, value)
		return v, found && plain
	case !l.numeric:
		return slices.BinarySearch(l.texts, id)
	case isInteger(id):
		return slices.BinarySearchFunc(l.texts, id, compareIntegers)
	}
	return 0, false
}

// sortIDs orders distinct ids, and returns the position that each one takes.
func sortIDs(ids []string) (list idList, position []int32) {
	// Most comparisons are settled by a number that sorts as the id does.
	type entry struct {
		lead  int64
		index int32
	}
	entries := make([]entry, len(ids))
	plain := true
	for i := 0; i < len(ids) && plain; i++ {
		entries[i].index = int32(i)
		entries[i].lead, plain = plainInteger(ids[i])
	}
	compare := strings.Compare
	if !plain {
		if list.numeric = allIntegers(ids); list.numeric {
			compare = compareIntegers
		}
		skip := 0
		if !list.numeric {
			skip = sharedPrefix(ids)
		}
		for i, id := range ids {
			entries[i] = entry{leadOf(id[skip:], list.numeric), int32(i)}
		}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.lead != b.lead {
			return cmp.Compare(a.lead, b.lead)
		}
		return compare(ids[a.index], ids[b.index])
	})
	if plain {
		list.numbers = make([]int64, len(ids))
	} else {
		list.texts = make([]string, len(ids))
	}
	position = make([]int32, len(ids))
	for v, e := range entries {
		position[e.index] = int32(v)
		if plain {
			list.numbers[v] = e.lead
		} else {
			list.texts[v] = ids[e.index]
		}
	}
	return list, position
}

// sharedPrefix returns the number of bytes with which all the ids begin alike, as web addresses do.
func sharedPrefix(ids []string) int {
	prefix := ids[0]
	for _, id := range ids {
		size := 0
		for size < min(len(id), len(prefix)) && id[size] == prefix[size] {
			size++
		}
		prefix = prefix[:size]
	}
	return len(prefix)
}

// leadOf returns a number that never falls as ids rise.
func leadOf(id string, numeric bool) int64 {
	if numeric {
		sign, digits := splitInteger(id)
		value, _ := strconv.ParseInt(digits, 10, 64) // 0 if empty, the maximum if too long
		return int64(sign) * value
	}
	var lead uint64
	for i := range min(len(id), 8) {
		lead |= uint64(id[i]) << (56 - 8*i)
	}
	return int64(lead >> 1)
}

// plainInteger parses id if it is spelt exactly as an int64 prints.
func plainInteger(id string) (value int64, plain bool) {
	if !isInteger(id) {
		return 0, false
	}
	value, err := strconv.ParseInt(id, 10, 64)
	return value, err == nil && id[0] != '+' && (id == "0" || strings.TrimPrefix(id, "-")[0] != '0')
}

func allIntegers(ids []string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool { return !isInteger(id) })
}

// isInteger reports whether id is a run of digits, with or without a sign.
func isInteger(id string) bool {
	if id != "" && (id[0] == '-' || id[0] == '+') {
		id = id[1:]
	}
	for i := range len(id) {
		if id[i]-'0' > 9 {
			return false
		}
	}
	return id != ""
}

// splitInteger returns an integer's sign (0 for zero) and its significant digits.
func splitInteger(id string) (sign int, digits string) {
	digits = strings.TrimLeft(id, "+-0")
	switch {
	case digits == "":
		return 0, ""
	case id[0] == '-':
		return -1, digits
	}
	return 1, digits
}

// compareIntegers orders integers of any length by value, and spellings of one value by bytes.
func compareIntegers(a, b string) int {
	signA, digitsA := splitInteger(a)
	signB, digitsB := splitInteger(b)
	size := cmp.Or(cmp.Compare(len(digitsA), len(digitsB)), strings.Compare(digitsA, digitsB))
	return cmp.Or(cmp.Compare(signA, signB), signA*size, strings.Compare(a, b))
}

// respelt returns two ids that spell one integer, such as 007 and 7, if there are any.
func (l *idList) respelt() (a, b string, found bool) {
	for v := 1; l.numeric && v < len(l.texts); v++ {
		signA, digitsA := splitInteger(l.texts[v-1])
		signB, digitsB := splitInteger(l.texts[v])
		if signA == signB && digitsA == digitsB {
			return l.texts[v-1], l.texts[v], true
		}
	}
	return "", "", false
}
