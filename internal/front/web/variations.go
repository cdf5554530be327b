package web

import (
	"slices"
	"strings"

	"github.com/netsway/netsway/internal/problem/lever"
)

// variations are the assumptions that a user can have tried, as items of the option vary. In
// each, # stands for a number that they type, and so does … in its words.
func variations() []choice {
	all := []choice{
		{"usual", "The usual ones"},
		{"horizon=settled", "The long run"}, {"horizon=#", "A deadline of … steps"},
		{"stubbornness=x#", "People … times as stubborn"}, {"stubbornness=#", "A stubbornness of …"},
		{"link-weight=x#", "Our links … times as strong"}, {"link-weight=#", "Our links of strength …"},
		{"normalize=true", "Equal attention for everyone"}, {"normalize=false", "The same attention to each tie"},
		{"undirected=true", "Mutual ties"},
		{"accepts=#", "A chance of … that someone agrees"}, {"reply=#", "A reply of … links"},
		{"dynamics=threshold:#", "People adopt once a share … of their advisers have"},
		{"dynamics=cascade:#", "Each adopter wins each listener with chance …"},
	}
	for _, kind := range lever.Kinds {
		if !kind.Pairs {
			all = append(all, choice{"lever=" + kind.Name, "Instead: " + kind.Choice})
		}
	}
	return all
}

// variationInWords words an item of the option vary, which may give several values.
func variationInWords(item string) string {
	key, values, _ := strings.Cut(item, "=")
	all := variations()
	var words []string
	for value := range strings.SplitSeq(values, ",") {
		one := strings.TrimSuffix(strings.ReplaceAll(key, "_", "-")+"="+value, "=")
		at := slices.IndexFunc(all, func(c choice) bool {
			start, typed := strings.CutSuffix(c.Value, "#")
			return one == c.Value || typed && strings.HasPrefix(one, start)
		})
		if at < 0 {
			words = append(words, labelOf(key)+" "+value)
			continue
		}
		words = append(words, strings.Replace(all[at].Words, "…", strings.TrimPrefix(one, strings.TrimSuffix(all[at].Value, "#")), 1))
	}
	return strings.Join(words, ", or ")
}
