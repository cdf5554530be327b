package web

import (
	"context"
	"embed"
	"slices"

	"github.com/netsway/netsway/internal/base/message"
)

// These are copies of the project's examples, which lie beyond the reach of go:embed.
//
//go:generate cp ../../../examples/town.csv ../../../examples/villages.csv examples/
//go:embed examples
var exampleFiles embed.FS

type example struct {
	Name    string `json:"name"`
	Title   string `json:"title"`
	About   string `json:"about"`
	options map[string]any
}

var examples = []example{
	{"villages", "A survey of three villages", "A raw export, in which each person named up to three advisers. See how it is read, then plan.", nil},
	{"town", "A town with an opponent", "Sixty people, of whom the other side has three. See a finished plan, then change it.",
		map[string]any{"k": 4, "opponent": []string{"Ada", "Ben", "Cleo"}}},
}

func (s *Server) example(ctx context.Context, c *call, out *stream) error {
	at := slices.IndexFunc(examples, func(e example) bool { return e.Name == c.Kind })
	if at < 0 {
		return message.New("unknown-example", "there is no example %q", c.Kind).Try("reload the page")
	}
	file, err := exampleFiles.Open("examples/" + c.Kind + ".csv")
	if err != nil {
		return err
	}
	defer file.Close()
	p, _, err := s.store.Uploads.Receive(c.Kind+".csv", file)
	if err == nil {
		p.Options, p.Origin = examples[at].options, ""
		out.send("state", s.show(s.store.Create(ctx, p)))
	}
	return err
}
