package lever

import (
	"slices"

	"github.com/netsway/netsway/internal/eval/outcome"
)

// Remove takes a person out, with their ties and links.
var Remove = Register(&Kind{
	Name: "remove", Rank: 5,
	Words: Words{
		One: "removal", Many: "removals", Doing: "removing", Imperative: "Remove", Following: "Removing",
		Axis: "People removed", Mark: "Removed",
		Choice:  "Take some people out",
		Meaning: "Someone who is removed leaves the network with all their ties. The outcome is that of those who remain.",
	},
	Rules:   []Rule{Degree, hostile, extreme, GroupDegree},
	Removes: true,
	New:     func(s Setup) Lever { return &remove{newPeople(s, nil)} },
})

var (
	// hostile takes the other side's own people first.
	hostile = Rule{
		Method: "hostile", Label: "Listened-to and hostile", Suits: Winning,
		One: "most listened-to person on the other side", Many: "most listened-to people on the other side",
		Person: func(k Known, v int) float64 {
			if _, theirs := slices.BinarySearch(k.Model.Opponent, v); theirs {
				return 1e120 * (1 + k.Audience(v))
			}
			return k.Audience(v) * (k.Average - k.Opinion[v])
		},
	}
	extreme = Rule{
		Method: "extreme", Label: "Listened-to and extreme", Suits: Calming,
		One: "most listened-to person with an extreme opinion", Many: "most listened-to people with extreme opinions",
		Person: func(k Known, v int) float64 { return k.Audience(v) * k.Astray(k.Opinion[v]) },
	}
)

type remove struct{ people }

func (r *remove) Change(v int) outcome.Change { return outcome.Change{Kind: outcome.Remove, Node: v} }

// Scorer adds up what each listener u stops hearing, W_uv (x_u − x_v). That counts by u's weight
// once v is gone, which is about (g_u M_uu − g_v W_vu)/(M_uu − W_uv).
func (r *remove) Scorer(s Gradient) func(int) float64 {
	listeners, leaving, ends := r.Listeners(), s.Leaving(), endsOf(s)
	return func(v int) float64 {
		gain, own := leaving(v), &ends[v]
		for p := listeners.Start[v]; p < listeners.Start[v+1] && own.heard >= 0; p++ {
			u, heard := int(listeners.Index[p]), listeners.At(p)
			listener := &ends[u]
			if listener.weight == 0 || listener.heard < 0 {
				continue
			}
			back := heard
			if !r.Model.Symmetric {
				back = r.Model.W.Entry(v, u)
			}
			gain += (listener.weight*listener.heard - own.weight*back) / rest(listener.heard, heard) * heard * (listener.path - own.said)
		}
		return gain
	}
}

// rest returns what someone still hears after losing a tie. Someone who is stranded is taken to
// hear a little, which keeps an estimate finite.
func rest(heard, lost float64) float64 {
	if heard-lost > lost/16 {
		return heard - lost
	}
	return lost / 16
}
