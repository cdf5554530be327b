package chart

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"

	"github.com/netsway/netsway/internal/base/wording"
)

type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) add(x float64) { s.low, s.high = min(s.low, x), max(s.high, x) }

// padded leaves room round the data, and opens a span that is empty or only rounding error.
func (s span) padded(flat float64) span {
	switch size := s.high - s.low; {
	case size < 0:
		return span{0, 1}
	case size <= 1e-12*max(math.Abs(s.low), math.Abs(s.high)):
		flat = max(flat, 0.05*math.Abs(s.low))
		return span{s.low - flat, s.high + flat}
	default:
		return span{s.low - 0.035*size, s.high + 0.035*size}
	}
}

func setAxis(axis *plot.Axis, label string, data span, log, whole bool) {
	var ticks []plot.Tick
	switch {
	case log && data.low <= data.high:
		data = span{math.Log10(data.low), math.Log10(data.high)}.padded(0.5)
		data = span{math.Pow(10, data.low), math.Pow(10, data.high)}
		axis.Scale, ticks = plot.LogScale{}, logTicks(data, whole)
	case whole:
		data = data.padded(0.5)
		ticks = linearTicks(data, true)
	default:
		data = data.padded(0.05)
		ticks = linearTicks(data, false)
	}
	axis.Min, axis.Max, axis.Padding = data.low, data.high, 0
	axis.Tick.Marker, axis.Tick.Length = plot.ConstantTicks(ticks), 3.5
	axis.LineStyle = draw.LineStyle{Color: muted, Width: 0.6}
	axis.Tick.LineStyle = axis.LineStyle
	axis.Tick.Label.Font, axis.Tick.Label.Color = plainText(9, muted).Font, muted
	axis.Label.Text, axis.Label.Padding = printable(label), 6
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = plainText(10, ink).Font, ink
}

// linearTicks are 1, 2 or 5 times a power of ten apart. gonum's own give only three
// labels, and those at values such as 0.03 and 0.09.
func linearTicks(s span, whole bool) []plot.Tick {
	const most = 9
	least := (s.high - s.low) / most
	if whole {
		least = max(1, least*0.8)
	}
	power := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * power
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*power >= least {
			step = multiple * power
		}
	}
	var ticks []plot.Tick
	for i := math.Ceil(s.low / step); i*step <= s.high; i++ {
		ticks = append(ticks, plot.Tick{Value: i * step, Label: tickLabel(i*step, step)})
	}
	return ticks
}

// logTicks are at powers of ten, and over a short span at 2 and 5 times them too.
func logTicks(s span, whole bool) []plot.Tick {
	decades := math.Log10(s.high) - math.Log10(s.low)
	if decades < 1 {
		return linearTicks(s, whole)
	}
	multiples, stride := []float64{1}, math.Ceil(decades/9)
	if decades < 3 {
		multiples = []float64{1, 2, 5}
	}
	var ticks []plot.Tick
	for e := stride * math.Floor(math.Log10(s.low)/stride); e <= math.Log10(s.high); e += stride {
		power := math.Pow(10, e)
		for _, multiple := range multiples {
			label := tickLabel(multiple*power, power)
			if s.low < 1e-5 || s.high > 2e6 {
				label = strings.Replace(fmt.Sprintf("%.0fe%d", multiple, int(e)), "-", "−", 1)
			}
			if x := multiple * power; s.low <= x && x <= s.high {
				ticks = append(ticks, plot.Tick{Value: x, Label: label})
			}
		}
	}
	return ticks
}

func tickLabel(x, step float64) string {
	label := strconv.FormatFloat(x, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-9))), 64)
	switch {
	case x == 0:
		return "0"
	case step < 1e-10 || math.Abs(x) >= 1e9:
		label = strconv.FormatFloat(x, 'g', 13, 64)
	case step >= 1:
		label = wording.Int(int(math.Round(x)))
	}
	return strings.Replace(label, "-", "−", 1)
}
