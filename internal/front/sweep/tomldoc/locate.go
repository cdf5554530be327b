package tomldoc

import (
	"strconv"

	"github.com/pelletier/go-toml/v2/unstable"
)

// join adds a key, or a place in a list, to the path of a value.
func join(path, step string) string { return path + "/" + strconv.Quote(step) }

type locator struct {
	offsets map[string]int
	tables  map[string]int // how many [[tables]] each path has had
}

// locate returns the offset of every path in a valid TOML text.
func locate(text []byte) map[string]int {
	l := locator{offsets: map[string]int{}, tables: map[string]int{}}
	var parser unstable.Parser
	parser.Reset(text)
	for table := ""; parser.NextExpression(); {
		if node := parser.Expression(); node.Kind == unstable.KeyValue {
			l.value(l.key(table, node), node.Value())
		} else {
			table = l.key("", node)
		}
	}
	return l.offsets
}

func (l *locator) mark(path string, node *unstable.Node) {
	if _, seen := l.offsets[path]; !seen && node.Raw.Length > 0 {
		l.offsets[path] = int(node.Raw.Offset)
	}
}

// key follows a dotted key. A step through a list of tables goes to its latest table.
func (l *locator) key(path string, node *unstable.Node) string {
	for parts := node.Key(); parts.Next(); {
		path = join(path, string(parts.Node().Data))
		l.mark(path, parts.Node())
		if parts.IsLast() && node.Kind == unstable.ArrayTable {
			l.tables[path]++
		}
		if count := l.tables[path]; count > 0 {
			path = join(path, strconv.Itoa(count-1))
			l.mark(path, parts.Node())
		}
	}
	return path
}

func (l *locator) value(path string, node *unstable.Node) {
	l.mark(path, node)
	for i, children := 0, node.Children(); children.Next(); i++ {
		if child := children.Node(); node.Kind == unstable.Array {
			l.value(join(path, strconv.Itoa(i)), child)
		} else if child.Kind == unstable.KeyValue {
			l.value(l.key(path, child), child.Value())
		}
	}
}
