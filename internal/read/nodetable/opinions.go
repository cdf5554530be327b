package nodetable

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/base/list"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
)

// Scale is the range of innate opinions in a table. graphio.Scale explains it.
type Scale struct {
	Low, High float64
	Words     string
}

func (s Scale) given() bool { return s != Scale{} }

// places returns what matches each word, in any case.
func (s Scale) places() []table.Codes {
	return list.Map(table.SplitList(s.Words), func(word string) table.Codes { return table.Codes{}.With(word) })
}

// Check refuses a scale that has no two ends.
func (s Scale) Check() error {
	const remedy = "give two different numbers, such as {scale=1:5}, or different words from against to for, such as {scale=no,unsure,yes}"
	if width := math.Abs(s.High - s.Low); s.given() && s.Words == "" && !(width > 0 && width <= math.MaxFloat64) {
		return message.New("bad-scale", "a scale cannot run from %v to %v", s.Low, s.High).Try(remedy)
	}
	places := s.places()
	for i, word := range table.SplitList(s.Words) {
		if s.Words != "" && (len(places) < 2 || placeOf(places, strings.TrimSpace(word)) != i || s.Low != 0 || s.High != 0) {
			return message.New("bad-scale", "%q is not a scale", s.Words).Try(remedy)
		}
	}
	return nil
}

func placeOf(places []table.Codes, cell string) int {
	return slices.IndexFunc(places, func(place table.Codes) bool { return place.Has(cell) })
}

// opinions maps the scale onto -1 to 1.
func (c *cellReader) opinions(col column) []float64 {
	scale := c.opts.Scale
	if col.cells == nil || c.Failed() {
		return nil
	}
	if scale.Words != "" {
		return c.wordedOpinions(col)
	}
	words, numbers := c.answersIn(col)
	labelled := !slices.Equal(col.cells, col.numbers)
	if len(words) > 1 && areOnlyWords(words, numbers, labelled) {
		c.Fail(0, message.New("worded-opinions", "column %s has opinions in words: %s", input.Quote(col.heading), input.List(words)).
			Try("list them from against to for, as in {scale=no,unsure,yes}, and any for no opinion as {missing=%s}", col.missing("WORD")))
		return nil
	}
	if col.cells = col.numbers; !scale.given() {
		return c.unscaledOpinions(col, numbers)
	}
	if labelled && len(words) > 1 {
		c.Note(message.New("value-labels", "%s: column %s was read as the numbers behind its labels, in the order %s", c.Name, input.Quote(col.heading), input.List(words)))
	}
	opinions := c.read(col, span{low: min(scale.Low, scale.High), high: max(scale.Low, scale.High), want: fmt.Sprint("a number from ", scale.Low, " to ", scale.High)})
	for row, x := range opinions {
		if scale != (Scale{Low: -1, High: 1}) { // which would only be rounded
			opinions[row] = (x-scale.Low)/(scale.High-scale.Low)*2 - 1
		}
	}
	return opinions
}

// areOnlyWords reports whether answers have no numbers, or only those that Stata's encode, R and
// pandas give by the alphabet, which are on no scale.
func areOnlyWords(words, numbers []string, labelled bool) bool {
	if slices.ContainsFunc(words, func(word string) bool { return table.IsNumber(word) || labelled && table.IsDigits(word[:1]) }) {
		return false
	}
	alphabetical := slices.IsSorted(words) || slices.IsSortedFunc(words, func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
	return !labelled || alphabetical && !strings.HasPrefix(numbers[0], "-")
}

// answersIn lists a column's different cells and their numbers, in the order of those, less
// blanks and any code that is not an opinion from -1 to 1. Beyond a thousand it keeps only extremes.
func (c *cellReader) answersIn(col column) (words, numbers []string) {
	wordOf := map[string]string{}
	value := func(number string) float64 { x, _ := table.ParseFloat(number); return x }
	low, high := math.Inf(1), math.Inf(-1)
	for row, cell := range col.cells {
		x, ok := table.ParseFloat(col.numbers[row])
		if isBlank(cell) || col.isCode(row, col.codes) || !(ok && math.Abs(x) <= 1) && col.isCode(row, c.bare) {
			continue
		}
		if len(wordOf) < 1000 || x < low || x > high {
			wordOf[col.numbers[row]], low, high = cell, min(low, x), max(high, x)
		}
	}
	numbers = slices.SortedFunc(maps.Keys(wordOf), func(a, b string) int { return cmp.Or(cmp.Compare(value(a), value(b)), strings.Compare(a, b)) })
	return list.Map(numbers, func(number string) string { return wordOf[number] }), numbers
}

// unscaledOpinions takes opinions from -1 to 1 as they are. It asks about those that differ
// but are never negative, since 0 may mean against.
func (c *cellReader) unscaledOpinions(col column, numbers []string) []float64 {
	likely, codes := table.LikelyScale(numbers)
	if likely != "" && likely[0] != '-' {
		c.askScale(col, likely, codes)
		return nil
	}
	opinions := c.read(col, span{low: -1, high: 1, want: "opinions from -1 to 1, or name their scale with {scale=" + cmp.Or(likely, "LOW:HIGH") + "},"})
	given := slices.DeleteFunc(slices.Clone(opinions), math.IsNaN)
	if len(given) > 1 && slices.Min(given) >= 0 && slices.Min(given) < slices.Max(given) {
		c.askScale(col, "0:1", codes)
	}
	return opinions
}

func (c *cellReader) askScale(col column, scale string, codes table.Codes) {
	answer := func(scale string, meaning *message.Message) message.Answer {
		if codes.Any() {
			return input.Answer(message.New(meaning.Code, "%w, and %s no answer", meaning, codes.String()), "scale", scale, "missing", col.missing(codes))
		}
		return input.Answer(meaning, "scale", scale)
	}
	low, high, _ := strings.Cut(scale, ":")
	labelled := func(number string) string {
		for label, code := range c.Codebook[col.heading] {
			if code == number {
				return number + " (" + input.Quote(label) + ")"
			}
		}
		return number
	}
	runs := func(from, to string) message.Answer {
		return answer(from+":"+to, message.New("scale", "%s is fully against, and %s fully for", labelled(from), labelled(to)))
	}
	answers := []message.Answer{runs(low, high), runs(high, low)}
	if scale == "0:1" {
		answers = append(answers, answer("-1:1", message.New("scale", "0 is neutral, and nobody is against")))
	}
	c.ask(message.New("which-scale", "the opinions in column %s differ, but none is negative: what scale are they on?", input.Quote(col.heading)).
		Try("give its two ends, even if nobody chose them, as {scale=AGAINST:FOR}"), answers...)
}

// wordedOpinions spaces the words of the scale evenly from -1 to 1.
func (c *cellReader) wordedOpinions(col column) []float64 {
	places := c.opts.Scale.places()
	return eachRow(c, col, func(row int, cell string) float64 {
		if place := placeOf(places, cell); place >= 0 && !col.isCode(row, col.codes) {
			return float64(2*place-(len(places)-1)) / float64(len(places)-1)
		} else if !c.isBlank(col, row) {
			c.Fail(c.line(row), message.New("not-on-the-scale", "%s %s%s is not on the scale", col.heading, input.Quote(cell), c.whose(row)).
				Try("add it to {scale} or, if it means no opinion, pass {missing=%s}", col.missing(cell)))
		}
		return math.NaN()
	})
}
