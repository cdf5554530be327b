package table

import "strings"

// MissingCodes are the codes that a user gave: some for any column, and some for one alone.
type MissingCodes struct {
	Bare    Codes
	Columns []ColumnCodes
}

// ColumnCodes belong to a column, which is named as the user wrote it.
type ColumnCodes struct {
	Column string
	Codes  Codes
}

// ParseMissing reads lines that are each CODES or COLUMN=CODES.
func ParseMissing(lines string) (m MissingCodes) {
	for line := range strings.SplitSeq(lines, "\n") {
		if i := strings.LastIndexByte(line, '='); i > 0 {
			m.Columns = append(m.Columns, ColumnCodes{strings.TrimSpace(line[:i]), ParseCodes(line[i+1:])})
		} else {
			m.Bare = m.Bare.With(ParseCodes(line))
		}
	}
	return m
}

// Of returns the codes that were given for a heading by name. The code "none" stands for no code.
func (m MissingCodes) Of(heading string) (codes Codes, named bool) {
	for _, given := range m.Columns {
		if Find([]string{heading}, given.Column) == 0 {
			codes, named = codes.With(given.Codes), true
		}
	}
	return codes, named
}

// With returns both sets of codes together.
func (c Codes) With(more Codes) Codes {
	for _, code := range more.words {
		c.Add(code)
	}
	return c
}
