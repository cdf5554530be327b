package stdio

import (
	"context"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/study"
)

// studyOrder is a sweep of the spec at the order's path, or of a text as if it were there.
type studyOrder struct {
	Text          string `json:"text"`
	Out           string `json:"out"`
	Workers       int    `json:"workers"`
	MixPrograms   bool   `json:"mix_programs"`
	AllowCommands bool   `json:"allow_commands"`
	Edition       string `json:"edition"`
}

func (t *task) sweep(ctx context.Context) (_ any, err error) {
	o, own := t.Study, t.ownMethods(func(*netsway.Problem) bool { return false })
	tell := func(text string) { t.note(message.New("sweep", "%s", text)) }
	options := study.Options{
		Workers: o.Workers, MixPrograms: o.MixPrograms, AllowCommands: o.AllowCommands, Edition: o.Edition, Progress: t.progress, Note: tell,
	}
	var loaded *study.Study
	if o.Text == "" {
		loaded, err = study.Load(ctx, t.Path, own...)
	} else {
		loaded, err = study.Parse(ctx, t.Path, []byte(o.Text), own...)
	}
	if err != nil {
		return nil, err
	}
	for _, note := range loaded.Notes() {
		t.note(note)
	}
	status, err := loaded.Run(ctx, o.Out, options)
	if status.Failed > 0 {
		t.note(message.New("runs-failed", "%d of %d runs failed; the first is %s", status.Failed, status.Runs, status.FirstFailure))
	}
	return status.New, err
}
