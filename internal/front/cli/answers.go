package cli

import (
	"fmt"
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/request"
)

// printQuestions puts each question on standard error, even under --quiet, with a line for each answer.
func (a *app) printQuestions(questions message.Questions) {
	if questions == nil {
		return
	}
	a.endProgress()
	for _, question := range message.Word(questions, request.Flag).Questions {
		lines, width := []string{"question: " + question.Text}, 0
		for _, answer := range question.Answers {
			if len(answer.Paste) <= 48 {
				width = max(width, len(answer.Paste))
			}
		}
		for _, answer := range question.Answers {
			lines = append(lines, fmt.Sprintf("  %-*s  %s", width, answer.Paste, answer.Described()))
		}
		if question.Remedy != "" {
			lines = append(lines, "  or else: "+question.Remedy)
		}
		fmt.Fprintln(a.stderr, strings.Join(lines, "\n"))
	}
}
