package cli

import (
	"runtime/debug"

	"github.com/netsway/netsway"
)

// builtVersion is the release's number, and the commit unless that is the release's own.
func builtVersion(build *debug.BuildInfo) string {
	version := netsway.Version()
	if build == nil || build.Main.Version == "v"+version {
		return version
	}
	recorded := map[string]string{}
	for _, setting := range build.Settings {
		recorded[setting.Key] = setting.Value
	}
	if commit := recorded["vcs.revision"]; commit != "" {
		version += "+g" + commit[:min(7, len(commit))]
	}
	if recorded["vcs.modified"] == "true" {
		version += ".modified"
	}
	return version
}
