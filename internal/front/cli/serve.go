package cli

import (
	"fmt"

	"github.com/pkg/browser"
	"github.com/spf13/cobra"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/front/web"
	"github.com/netsway/netsway/internal/front/web/project"
)

func (a *app) serveCommand() *cobra.Command {
	var port uint16
	var noOpen bool
	cmd := &cobra.Command{
		Use:   "serve [FILE]",
		Short: "Plan by pointing and clicking, in your browser",
		Long: `Open the workbench in your browser, until you press Ctrl-C. It runs on this machine
alone, and your data stays here. FILE is a network, a survey or a project. Your work
is saved as you go, in your own data folder or the one named in NETSWAY_PROJECTS.`,
		Example: `  netsway serve
  netsway serve survey.xlsx`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			server, err := web.Listen(cmd.Context(), int(port), a.version, project.UsualFolder())
			if err != nil {
				return err
			}
			defer server.Close()
			for _, file := range args {
				if err := server.Open(cmd.Context(), file); err != nil {
					return err
				}
			}
			fmt.Fprintln(a.out, server.URL())
			a.tell(message.New("serving", "the workbench is at that address until you press Ctrl-C; it saves your work as you go"))
			browser.Stdout, browser.Stderr = nil, nil
			go func() { // the system's opener may last as long as the browser
				if !noOpen && browser.OpenURL(server.TicketURL()) != nil {
					a.tell(message.New("no-browser", "could not start a browser").Try("open that address yourself"))
				}
			}()
			return server.Serve(cmd.Context())
		},
	}
	cmd.Flags().BoolVar(&noOpen, "no-open", false, "start no browser")
	cmd.Flags().Uint16Var(&port, "port", 0, "listen on `PORT`; 0, the default, takes any that is free")
	return cmd
}
