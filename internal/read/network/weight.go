package network

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/table"
	"github.com/netsway/netsway/internal/store"
)

// States reports whether text is a weight that has to be read. A weight of 0 is no tie,
// even where 0 is a code.
func (r *Reader) States(weight string) bool {
	if r.Options.Unweighted {
		r.IgnoreWeight(weight)
		return false
	}
	return !table.Missing(weight) && (!r.Missing.Has(weight) || strings.Trim(weight, "0.,") == "")
}

// IgnoreWeight passes over a weight, but warns of a negative one, whose tie now counts as any other.
func (r *Reader) IgnoreWeight(weight string) {
	if r.signIgnored || !strings.HasPrefix(weight, "-") && !strings.HasPrefix(weight, "−") {
		return
	}
	if r.signIgnored = strings.ContainsAny(weight, "123456789") && table.IsNumber(weight) && !r.Missing.Has(weight); r.signIgnored {
		r.Note(message.New("signs-ignored", "some weights are negative, such as %s, and {unweighted} turns such distrust into trust", weight).
			Try("to leave those ties out, add {negative=drop}"))
	}
}

// Tie adds a tie whose weight, if it has one, is written with a decimal point.
func (r *Reader) Tie(u, v store.Key, kind store.Kind, weight string, line int) {
	if r.States(weight) {
		r.WeightedTie(u, v, kind, plainWeight(weight), weight, line)
	} else {
		r.Ties.Add(u, v, kind)
	}
}

// plainWeight is NaN for text that is no number.
func plainWeight(text string) float64 {
	if value, ok := table.ParseFloat(text); ok {
		return value
	} else if value, ok = HexFloat(text); ok {
		return value
	}
	return math.NaN()
}

// CheckWeight fails at once on a weight that Tie would fail on.
func (r *Reader) CheckWeight(weight Ranked) {
	if r.States(weight.Text) {
		r.checkWeight(plainWeight(weight.Text), weight.Text, weight.Line)
	}
}

// HexFloat reads a number such as 0x1.8p+1, as graph-tool writes them.
func HexFloat(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && strings.ContainsAny(text, "xX") && !strings.Contains(text, "_")
}

func (r *Reader) checkWeight(value float64, text string, line int) {
	if math.IsNaN(value) {
		hint := "correct it, name it in {missing} if it stands for no weight, or pass {unweighted} to ignore the weights"
		if r.IsTable && r.Kind == input.Text {
			hint += "; if names hold spaces, put tabs or commas between them"
		}
		r.Fail(line, message.New("weight-not-number", "weight %s is not a number", input.Quote(text)).Try(hint))
	} else if value < 0 && !r.Ties.DropNegative || math.IsInf(value, 1) {
		r.Fail(line, store.BadWeight(value))
	}
}

// WeightRank says how good a name is for the edge attribute that holds the weight: 0 if
// it is not one. Classic GML files and D3 call the weight "value".
func (r *Reader) WeightRank(name string) int {
	switch {
	case r.Options.WeightColumn != "":
		if strings.EqualFold(name, r.Options.WeightColumn) {
			r.WeightSeen = true
			return 3
		}
	case name == "weight":
		return 3
	case strings.EqualFold(name, "weight"):
		return 2
	case strings.EqualFold(name, "value") && (r.Format == "gml" || r.Format == "json"):
		return 1
	}
	return 0
}

// EdgeWeightRank is WeightRank for an attribute known to be an edge's. It remembers one that
// sounds like a weight, so that a user who meant it as one is told.
func (r *Reader) EdgeWeightRank(name, value string) int {
	rank := r.WeightRank(name)
	if p := r.Preview; p != nil && len(p.TieAttributes) < 100 && !slices.Contains(p.TieAttributes, name) && table.IsNumber(value) && !slices.Contains([]string{"id", "source", "target"}, name) {
		if p.TieAttributes = append(p.TieAttributes, name); rank > 1 || rank > 0 && p.Weight == "" {
			p.Weight = name
		}
	}
	if rank == 0 && r.PassedOver == "" && SoundsLikeWeight(name) && table.IsNumber(value) {
		r.PassedOver = name
	}
	return rank
}

// SoundsLikeWeight recognises an attribute that a user may expect to be the weight.
func SoundsLikeWeight(name string) bool {
	return slices.ContainsFunc([]string{"value", "weights", "w", "strength", "count", "freq", "frequency", "edge_weight", "edge weight"},
		func(known string) bool { return strings.EqualFold(name, known) })
}

// WeightedTie adds a tie whose weight has been read from text.
func (r *Reader) WeightedTie(u, v store.Key, kind store.Kind, weight float64, text string, line int) {
	r.checkWeight(weight, text, line)
	r.Stop(r.Ties.AddWeighted(u, v, kind, weight))
}
