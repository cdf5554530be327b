package stdio

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/netsway/netsway/internal/request"
)

// language is how a client writes an argument, and what it can read.
type language struct {
	assign, yes          string
	list, mapping, keyed string // formats
	textOnly             bool   // it cannot read bytes from a pipe
}

func languages() map[string]language {
	return map[string]language{
		"python": {assign: "=", yes: "True", list: "[%s]", mapping: "{%q: %q}", keyed: "{%q: %s}"},
		"r":      {assign: " = ", yes: "TRUE", list: "c(%s)", mapping: "c(%s = %q)", keyed: "list(%q = %s)", textOnly: true},
	}
}

// isKeyed reports whether an option's texts are KEY=VALUES, which a client writes as a mapping.
func isKeyed(key string) bool { return key == "where" || key == "missing" || key == "vary" }

// style spells an option as a keyword argument, as in `method="greedy"`.
func (l language) style(option, value string) string {
	if option == "links" {
		option = "k"
	}
	key, kind := strings.ReplaceAll(option, "-", "_"), request.Text
	if o := request.OfAnyCommand(key); o != nil {
		kind = o.Kind
	} else if slices.Contains([]string{"mix_programs", "allow_commands", "anonymize"}, key) {
		kind = request.Switch
	}
	switch name, rest, isPair := strings.Cut(value, "="); {
	case kind == request.Switch:
		value = l.yes
	case value == "":
		return "`" + key + "`"
	case kind == request.Mapping && isPair:
		value = fmt.Sprintf(l.mapping, name, rest)
	case isKeyed(key) && isPair && key != "where" && strings.Contains(rest, ","):
		value = fmt.Sprintf(l.keyed, name, l.listOf(rest))
	case isKeyed(key) && isPair:
		value = fmt.Sprintf(l.keyed, name, literal(rest))
	case kind == request.Nodes && value != "all":
		value = l.listOf(value)
	case kind == request.Whole || kind == request.Number:
	default:
		value = literal(value)
	}
	return "`" + key + l.assign + value + "`"
}

func (l language) listOf(text string) string {
	items := strings.Split(text, ",")
	for i, item := range items {
		items[i] = literal(item)
	}
	return fmt.Sprintf(l.list, strings.Join(items, ", "))
}

// schema is the table of options, less the help on how a command line spells a value.
func (l language) schema() map[request.Command][]request.Option {
	spelling := regexp.MustCompile(`[:;] (IDS is )?a,b,c.*|; may be repeated|, in which A listens to B.*|, as in (exact,|value=).*|, or @table.*|[:;,] (or )?@.*`)
	schema := request.Schema(l.style)
	for _, options := range schema {
		for i := range options {
			o := &options[i]
			o.Help = spelling.ReplaceAllString(o.Help, "")
			if o.Arg != "" && o.Arg == strings.ToUpper(o.Arg) {
				o.Help = regexp.MustCompile(`\b`+regexp.QuoteMeta(o.Arg)+`\b`).ReplaceAllString(o.Help, "`"+o.Key+"`")
			}
		}
	}
	for _, command := range []request.Command{request.Target, request.Evaluate, request.Compare} {
		schema[command] = append(schema[command], outputOptions()...)
	}
	return schema
}

// literal quotes anything but a number.
func literal(text string) string {
	if n, err := strconv.Atoi(text); err == nil && strconv.Itoa(n) == text {
		return text
	}
	return strconv.Quote(text)
}
