package edgelist

import (
	"strings"

	"github.com/netsway/netsway/internal/read/network"
)

// dictWeight returns the weight in a networkx edge's attributes, which are a Python
// dict such as {'kind': 'a, b', 'weight': np.float64(2.0)}, or "" if there is none.
func (e *parser) dictWeight(dict string) string {
	var weight network.Ranked
	for rest := strings.TrimSuffix(strings.TrimSpace(dict[1:]), "}"); rest != ""; {
		var item string
		item, rest = cutOutsideBrackets(rest, ',')
		key, value := cutOutsideBrackets(item, ':')
		value = strings.TrimSpace(value)
		weight.Offer(value, e.EdgeWeightRank(strings.Trim(key, ` '"`), value), 0)
	}
	if strings.HasPrefix(weight.Text, "np.") {
		_, number, _ := strings.Cut(weight.Text, "(")
		return strings.TrimSuffix(number, ")")
	}
	return strings.Trim(weight.Text, `'"`)
}

// cutOutsideBrackets cuts Python text at the first mark that is in no string or bracket.
func cutOutsideBrackets(text string, mark byte) (before, after string) {
	var quote byte
	for i, depth := 0, 0; i < len(text); i++ {
		switch c := text[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == mark && depth == 0:
			return text[:i], text[i+1:]
		}
	}
	return text, ""
}
