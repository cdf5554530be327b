package web

import (
	"crypto/subtle"
	"net"
	"net/http"
	"strings"
)

// policy lets the page load its own files and talk to its own server, and nothing else.
const policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

// guard lets through only what the page itself asks, and takes the secret off the path.
//
// The secret keeps out other users of the machine. Host keeps out a site that has pointed its
// own name at the loopback address, and Origin one that has learnt the secret.
func (s *Server) guard(next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(s.listener.Addr().String())
	next = http.StripPrefix("/"+s.secret, next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		for name, value := range map[string]string{
			"Content-Security-Policy": policy, "Referrer-Policy": "same-origin", "Cache-Control": "no-store",
			"X-Content-Type-Options": "nosniff", "Cross-Origin-Resource-Policy": "same-origin", "Cross-Origin-Opener-Policy": "same-origin",
		} {
			w.Header().Set(name, value)
		}
		secret, _, closed := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		origin, reads := r.Header.Get("Origin"), r.Method == http.MethodGet || r.Method == http.MethodHead
		switch host := strings.TrimSuffix(r.Host, ":"+port); {
		case host != "127.0.0.1" && host != "localhost", host == r.Host && port != "80":
			http.Error(w, "This workbench answers only at the address that netsway serve printed.", http.StatusForbidden)
		case origin != "http://"+r.Host && (origin != "" || !reads):
			http.Error(w, "This workbench answers only its own page.", http.StatusForbidden)
		case r.Method == http.MethodGet && s.spend(secret):
			http.Redirect(w, r, "/"+s.secret+"/", http.StatusFound)
		case !isSecret(secret, s.secret):
			http.Error(w, "This address lacks the workbench's secret, or has an old one. Open the whole address that netsway serve printed.", http.StatusForbidden)
		case !closed:
			http.Redirect(w, r, "/"+s.secret+"/", http.StatusFound)
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// spend reports whether text is the ticket, which then works no more.
func (s *Server) spend(text string) bool {
	ticket := s.ticket.Load()
	return ticket != nil && isSecret(text, *ticket) && s.ticket.CompareAndSwap(ticket, nil)
}

func isSecret(text, secret string) bool {
	return subtle.ConstantTimeCompare([]byte(text), []byte(secret)) == 1
}
