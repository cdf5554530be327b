package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/read/input"
)

// A .dta file is read by hand, from StataCorp's description ("help dta"): no library for Go is kept up.

// stataType is a variable's type, numbered as from release 117. Below stataStrL it is a string's width.
type stataType int64

const (
	stataStrL  stataType = 32768
	stataAlias stataType = 65524 + iota
	stataDouble
	stataFloat
	stataLong
	stataInt
	stataByte
)

// width is -1 for a type that does not exist.
func (t stataType) width() int {
	if t > 0 && t <= 2045 {
		return int(t)
	}
	width, known := map[stataType]int{stataStrL: 8, stataAlias: 0, stataDouble: 8, stataFloat: 4, stataLong: 4, stataInt: 2, stataByte: 1}[t]
	if !known {
		return -1
	}
	return width
}

type stataVariable struct {
	name, format, labelSet string
	kind                   stataType
	from, to               int          // its bytes in a row
	labels                 *stataLabels // nil while its values are shown as numbers
}

// stataLayout is all of a file but its rows.
type stataLayout struct {
	*input.Fields

	release      int
	variables    []stataVariable
	rows, dataAt int64
	rowBytes     int
	longStrings  map[[2]uint64]string // by variable and row
	labelSets    map[string]*stataLabels
}

// since returns the size of a field that changed in a release.
func (l *stataLayout) since(release int, size, before int64) int64 {
	if l.release >= release {
		return size
	}
	return before
}

func (l *stataLayout) nameBytes() int64 { return l.since(118, 129, l.since(110, 33, 9)) }

// readUntagged reads releases 108 to 115, which Stata 6 to 12 wrote.
func (l *stataLayout) readUntagged() {
	if l.Uint(1) == 1 {
		l.Order = binary.BigEndian
	}
	l.At += 2
	count := l.Uint(2)
	l.rows = l.Uint(4)
	l.At += 81 + 18 // the label and the time
	for _, code := range l.Bytes(count) {
		l.addVariable(l.untaggedType(code))
	}
	l.eachText(l.nameBytes(), func(v *stataVariable, text string) { v.name = text })
	l.At += 2 * (count + 1) // the sort order
	l.eachText(l.since(114, 49, 12), func(v *stataVariable, text string) { v.format = text })
	l.eachText(l.nameBytes(), func(v *stataVariable, text string) { v.labelSet = text })
	l.At += 81 * count
	for more := true; more; { // characteristics
		more = l.Uint(1) != 0
		size := l.Uint(l.since(110, 4, 2))
		l.At += size
	}
	l.skipRows()
	for l.Left() > 0 {
		l.readLabelSet()
	}
}

func (l *stataLayout) untaggedType(code byte) stataType {
	switch i := strings.IndexByte("bilfd", code); {
	case l.release > 110 && code > 250:
		return stataByte - stataType(code-251)
	case l.release > 110:
		return stataType(code)
	case i >= 0:
		return stataByte - stataType(i)
	}
	return stataType(code) - 127
}

// readTagged reads releases 117 to 121, from just after the release's number.
func (l *stataLayout) readTagged() {
	l.Expect("</release><byteorder>")
	if string(l.Bytes(3)) == "MSF" {
		l.Order = binary.BigEndian
	}
	l.Expect("</byteorder><K>")
	countBytes := int64(2)
	if l.hasManyVariables() {
		countBytes = 4
	}
	count := l.Uint(countBytes)
	l.Expect("</K><N>")
	l.rows = l.Uint(l.since(118, 8, 4))
	l.Expect("</N><label>")
	l.Bytes(l.Uint(l.since(118, 2, 1)))
	l.Expect("</label><timestamp>")
	l.Bytes(l.Uint(1))
	l.Expect("</timestamp></header><map>")
	l.At += 14 * 8 // offsets, which some writers get wrong
	l.Expect("</map><variable_types>")
	for types := range slices.Chunk(l.Bytes(2*min(count, input.MaxColumns)), 2) {
		l.addVariable(stataType(input.Uint(types, l.Order)))
	}
	l.Expect("</variable_types><varnames>")
	l.eachText(l.nameBytes(), func(v *stataVariable, text string) { v.name = text })
	l.Expect("</varnames><sortlist>")
	l.At += countBytes * (count + 1)
	l.Expect("</sortlist><formats>")
	l.eachText(l.since(118, 57, 49), func(v *stataVariable, text string) { v.format = text })
	l.Expect("</formats><value_label_names>")
	l.eachText(l.nameBytes(), func(v *stataVariable, text string) { v.labelSet = text })
	l.Expect("</value_label_names><variable_labels>")
	l.At += count * l.since(118, 321, 81)
	l.Expect("</variable_labels><characteristics>")
	for l.accept("<ch>") {
		l.Bytes(l.Uint(4))
		l.Expect("</ch>")
	}
	l.Expect("</characteristics><data>")
	l.skipRows()
	l.Expect("</data><strls>")
	for l.accept("GSO") {
		key := [2]uint64{uint64(l.Uint(4)), uint64(l.Uint(l.since(118, 8, 4)))}
		l.At++ // whether it is binary
		l.longStrings[key] = l.text(string(l.Bytes(l.Uint(4))))
	}
	l.Expect("</strls><value_labels>")
	for l.accept("<lbl>") {
		l.readLabelSet()
		l.Expect("</lbl>")
	}
	l.Expect("</value_labels></stata_dta>")
}

func (l *stataLayout) hasManyVariables() bool { return l.release == 119 || l.release == 121 }

func (l *stataLayout) accept(tag string) bool {
	at := l.At
	if string(l.Bytes(int64(len(tag)))) != tag {
		l.At = at
	}
	return l.At > at
}

func (l *stataLayout) addVariable(kind stataType) {
	width := kind.width()
	if width < 0 {
		l.Damaged(fmt.Errorf("no variable has the type %d", kind))
		return
	}
	l.variables = append(l.variables, stataVariable{kind: kind, from: l.rowBytes, to: l.rowBytes + width})
	l.rowBytes += width
}

// eachText reads a text of the given size for each variable.
func (l *stataLayout) eachText(size int64, set func(*stataVariable, string)) {
	texts := string(l.Bytes(size * int64(len(l.variables))))
	for i := 0; texts != ""; i++ {
		set(&l.variables[i], l.text(texts[:size]))
		texts = texts[size:]
	}
}

func (l *stataLayout) skipRows() {
	if l.rowBytes == 0 {
		l.rows = 0
	} else if l.rows < 0 || l.rows > l.Left()/int64(l.rowBytes) {
		l.Damaged(io.ErrUnexpectedEOF)
	}
	l.dataAt = l.At
	l.At += l.rows * int64(l.rowBytes)
}

func (l *stataLayout) readLabelSet() {
	l.At += 4
	name := l.text(string(l.Bytes(l.nameBytes())))
	l.At += 3
	count, size := l.Uint(4), l.Uint(4)
	offsets, codes, texts := l.Bytes(4*count), l.Bytes(4*count), string(l.Bytes(size))
	set := &stataLabels{byCode: map[string]string{}, byLabel: map[string]string{}, numeric: true, answers: true}
	for i, spare := 0, size; !l.Failed() && i < len(offsets); i += 4 {
		label, _, _ := strings.Cut(texts[min(input.Uint(offsets[i:i+4], l.Order), uint64(size)):], "\x00")
		if spare -= int64(len(label)); spare < 0 {
			l.Damaged(errors.New("its value labels overlap"))
		}
		set.add(strconv.FormatInt(input.Int(codes[i:i+4], l.Order), 10), l.text(label))
	}
	l.labelSets[name] = set
}

// text decodes a field. Before release 118, Stata saved no encoding.
func (l *stataLayout) text(field string) string {
	raw, _, _ := strings.Cut(field, "\x00")
	return trim(l.Decode(raw))
}
