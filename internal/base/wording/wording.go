// Package wording words numbers, counts and lists, alike in every message and output.
package wording

import (
	"math"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
)

// Int groups the digits in threes, as in "12,345".
func Int(n int) string {
	text := strconv.Itoa(n)
	for i := len(text) - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "," + text[i:]
	}
	return text
}

// Count gives n with its noun, as in "1 link" or "1,000 links".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Int(n) + " " + many
}

// List joins words, as in "a, b or c".
func List[Word ~string](words []Word, conjunction string) string {
	texts := list.Map(words, func(word Word) string { return string(word) })
	if len(texts) < 2 {
		return strings.Join(texts, "")
	}
	return strings.Join(texts[:len(texts)-1], ", ") + " " + conjunction + " " + texts[len(texts)-1]
}

// Opinion gives x with its sign, as in "+0.1234". What rounds to zero has none.
func Opinion(x float64, digits int) string {
	text := strconv.FormatFloat(math.Abs(x), 'f', digits, 64)
	switch {
	case strings.Trim(text, "0.") == "":
		return text
	case x < 0:
		return "-" + text
	}
	return "+" + text
}

// Rounded returns the number that [Opinion] shows.
func Rounded(x float64, digits int) float64 {
	shown, _ := strconv.ParseFloat(Opinion(x, digits), 64)
	return shown
}

// Amount gives a cost, a weight or a goal, without the rounding error of a sum.
func Amount(x float64) string {
	if x == math.Trunc(x) && math.Abs(x) < 1<<31 {
		return Int(int(x))
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}

// Decimals returns how many decimals, from 4 to 8, show a difference to three figures.
func Decimals(difference float64) int {
	if difference = math.Abs(difference); !(difference >= Accuracy) {
		return 4
	}
	return min(8, max(4, 2-int(math.Floor(math.Log10(difference)))))
}

// Accuracy is that of a mean opinion.
const Accuracy = 1e-8

// Typeset turns the hyphen of each negative number in a sentence into a minus sign.
func Typeset(sentence string) string {
	words := strings.Split(sentence, " ")
	for i, word := range words {
		if len(word) > 1 && word[0] == '-' && '0' <= word[1] && word[1] <= '9' {
			words[i] = "−" + word[1:]
		}
	}
	return strings.Join(words, " ")
}

// Quoted spells a word so that a POSIX shell takes it as it is.
func Quoted(word string) string { return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'" }
