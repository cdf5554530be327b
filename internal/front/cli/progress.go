package cli

import (
	"fmt"
	"strings"
	"time"

	"github.com/netsway/netsway"
	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/base/wording"
	"github.com/netsway/netsway/internal/request"
)

// Quick work ends before any progress is drawn.
const (
	progressDelay = 400 * time.Millisecond
	progressTick  = 100 * time.Millisecond
)

// meter is the one line of progress at the foot of a terminal.
type meter struct {
	latest netsway.Progress
	began  time.Time
	timer  *time.Timer // nil unless the meter runs
	off    bool        // standard error is no terminal
	drawn  int         // columns now on the screen
}

// progress shows how long work is going, on a terminal only. It suits [netsway.Options.Progress].
func (c *console) progress(p netsway.Progress) {
	c.lock.Lock()
	defer c.lock.Unlock()
	m := &c.meter
	m.latest = p
	if m.timer != nil || m.off {
		return
	}
	if m.off = c.quiet || terminalWidth(c.stderr) == 0; !m.off {
		m.began, m.timer = time.Now(), time.AfterFunc(progressDelay, c.drawProgress)
	}
}

// endProgress takes the line away, until the next call of progress.
func (c *console) endProgress() {
	c.lock.Lock()
	defer c.lock.Unlock()
	if c.meter.timer != nil {
		c.meter.timer.Stop()
		c.meter.timer = nil
	}
	c.eraseProgress()
}

func (c *console) drawProgress() {
	c.lock.Lock()
	defer c.lock.Unlock()
	m := &c.meter
	if m.timer == nil {
		return
	}
	line := shorten(harmless(progressLine(m.latest, time.Since(m.began))), terminalWidth(c.stderr)-1)
	width := displayWidth(line)
	fmt.Fprint(c.stderr, "\r", line, strings.Repeat(" ", max(0, m.drawn-width)))
	m.drawn = max(m.drawn, width)
	m.timer.Reset(progressTick)
}

// eraseProgress needs the lock. It also covers the ^C that a terminal echoes.
func (c *console) eraseProgress() {
	if c.meter.drawn > 0 {
		width := min(c.meter.drawn+len("^C"), terminalWidth(c.stderr)-1)
		fmt.Fprint(c.stderr, "\r", strings.Repeat(" ", max(0, width)), "\r")
		c.meter.drawn = 0
	}
}

func progressLine(p netsway.Progress, elapsed time.Duration) string {
	const cells = 20
	line := p.Stage
	if p.Note != nil {
		line = message.Text(p.Note, request.Flag)
	}
	if p.Total > 0 {
		full := cells * min(max(p.Done, 0), p.Total) / p.Total
		line += fmt.Sprintf(" [%s%s] %s of %s", strings.Repeat("#", full), strings.Repeat(".", cells-full),
			wording.Int(p.Done), wording.Int(p.Total))
	} else if p.Done > 0 {
		line += ": " + wording.Int(p.Done)
	}
	return fmt.Sprintf("%s (%v)", line, elapsed.Truncate(time.Second))
}
