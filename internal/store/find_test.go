package store

import (
	"slices"
	"strings"
	"testing"

	"github.com/netsway/netsway/internal/base/message"
)

func TestFind(t *testing.T) {
	numbered, _ := build(t, Options{}, parseTies("1-7 7-20 20-30"))
	numbered = numbered.WithNodes([]string{"1", "7", "20", "30"}, []string{"7", "Marta", "twin", "twin"})
	named, _ := build(t, Options{}, parseTies("ana-bo bo-christopher"))
	if got, err := numbered.Find("7", "Marta", "1"); err != nil || !slices.Equal(got, []int{1, 1, 0}) {
		t.Errorf("found %v, error %v", got, err)
	}
	for _, c := range []struct {
		g          *Graph
		name, want string
	}{
		{numbered, "twin", `such as "20", "30"`},
		{numbered, "marta", `mean "Marta"?`},
		{numbered, "007", `mean "7"?`},
		{numbered, "12", `mean "7" or "20"?`},
		{numbered, "99999999999999999999", `mean "30"?`},
		{numbered, "", `ids run from "1" to "30"`},
		{named, "Kristofer", `mean "christopher"?`},
		{named, strings.Repeat("z", 100), `ids run from "ana"`},
	} {
		if _, err := c.g.Find(c.name); !strings.Contains(message.Remedy(err, message.Plain), c.want) {
			t.Errorf("%q: error %v, hint %q; want %q", c.name, err, message.Remedy(err, message.Plain), c.want)
		}
	}
}
