// Package spreadsheet keeps text in a CSV file from being run as a formula.
package spreadsheet

import "strings"

// Guard puts an apostrophe before text that a spreadsheet would take for a formula.
// A signed number is left as it is.
func Guard(text string) string {
	if isFormula(strings.TrimLeft(text, "'")) {
		return "'" + text
	}
	return text
}

// Unguard undoes Guard.
func Unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && isFormula(strings.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return cell
}

func isFormula(text string) bool {
	if text == "" {
		return false
	}
	switch text[0] {
	case '=', '@', '\t', '\r':
		return true
	case '+', '-':
		return strings.Trim(text[1:], "0123456789.") != ""
	case ' ':
		return isFormula(strings.TrimLeft(text, " "))
	}
	return false
}
