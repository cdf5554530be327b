package textgraph

import (
	"strings"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// IsDOT looks for [strict] graph|digraph [name] {.
func IsDOT(start input.Start) bool {
	text := input.SkipComments(start.Text)
	head, body, found := strings.Cut(text[:min(len(text), 4096)], "{")
	line := input.Words{Rest: strings.Replace(head, `"`, ` "`, 1)}
	keyword := line.Next()
	if strings.EqualFold(keyword, "strict") {
		keyword = line.Next()
	}
	if !found || !strings.EqualFold(keyword, "graph") && !strings.EqualFold(keyword, "digraph") || strings.HasPrefix(body, "'") {
		return false
	}
	name := input.Words{Rest: input.SkipComments(line.Rest)}
	return strings.HasPrefix(name.Next(), `"`) || input.SkipComments(name.Rest) == ""
}

// dotParser reads Graphviz files. gonum's parser would hold the whole syntax tree, and
// recurses without limit.
type dotParser struct {
	*network.Reader
	dotLexer
	operator string
	strict   bool
	named    map[edgeName]dotEdge // the edges that a later statement may restate
	members  []store.Key          // the nodes that statements have named, in order
	kept     int                  // how many of them a subgraph may need when it is opened again
	made     int
}

// subgraph is a block. One with a name may be opened again in the same parent.
type subgraph struct {
	weight   *network.Ranked // its own default for edges, or nil
	spans    [][2]int        // its nodes, in dotParser.members
	children map[string]*subgraph
}

// ReadDOT reads a graph of a Graphviz file.
func ReadDOT(r *network.Reader) error {
	p := &dotParser{Reader: r, dotLexer: dotLexer{text: input.NewCursor(r.File)}, operator: "--", named: map[edgeName]dotEdge{}}
	p.advance()
	for more := true; more; more = p.isKeyword("graph") || p.isKeyword("digraph") || p.isKeyword("strict") {
		if err := p.graph(); err != nil {
			return err
		}
		p.accept(";")
	}
	if p.token.text != "" || p.err != nil {
		return p.unexpected("the end of the file")
	}
	for name, edge := range p.named {
		if err := r.Tie(name.tail, name.head, store.Undeclared, edge.weight.Text, edge.weight.Line); err != nil {
			return err
		}
	}
	return nil
}

// graph reads a graph if it is the chosen one, and otherwise passes over it.
func (p *dotParser) graph() error {
	strict, directed := p.acceptKeyword("strict"), p.acceptKeyword("digraph")
	if !directed && !p.acceptKeyword("graph") {
		return p.unexpected("graph or digraph")
	}
	p.advanceIf(p.token.isID)
	if p.NextGraph() {
		if p.strict = strict; directed {
			p.operator, p.Ties.Default = "->", store.Arc
		}
		return p.block(&subgraph{}, network.Ranked{}, 1)
	}
	for depth := 0; ; {
		switch {
		case p.accept("{"):
			depth++
		case depth == 0 || p.err != nil || p.token.text == "" && !p.token.isID:
			return p.unexpected("the rest of the graph")
		case !p.accept("}"):
			p.advance()
		default:
			if depth--; depth == 0 {
				return nil
			}
		}
	}
}

// block reads { statements } into a subgraph, whose parent has the given default weight.
func (p *dotParser) block(scope *subgraph, weight network.Ranked, depth int) error {
	if depth > input.MaxDepth {
		return p.TooDeep(p.token.line)
	}
	if !p.accept("{") {
		return p.unexpected("{")
	}
	first := len(p.members)
	for !p.accept("}") {
		if scope.weight != nil {
			weight = *scope.weight
		}
		var err error
		switch {
		case p.accept(";"), p.accept(","):
		case p.acceptKeyword("edge"):
			var defaults dotEdge
			if defaults, err = p.edgeAttributes(); defaults.weight.Rank > 0 {
				scope.weight = &defaults.weight
			}
		case p.acceptKeyword("node"), p.acceptKeyword("graph"):
			err = p.attributes(func(string, dotToken) {})
		default:
			err = p.statement(scope, weight, depth)
		}
		if err != nil {
			return err
		}
		if depth == 1 {
			p.members = p.members[:p.kept]
		}
	}
	if len(p.members) > first {
		scope.spans = append(scope.spans, [2]int{first, len(p.members)})
	}
	return nil
}

func (p *dotParser) attributes(visit func(name string, value dotToken)) error {
	for p.accept("[") {
		for !p.accept("]") {
			if p.accept(",") || p.accept(";") {
				continue
			}
			name, err := p.id()
			if err != nil {
				return err
			}
			if p.accept("=") {
				value, err := p.id()
				if err != nil {
					return err
				}
				visit(name.text, value)
			}
		}
	}
	return nil
}

// statement reads a node, a subgraph, an assignment or a chain of edges.
func (p *dotParser) statement(scope *subgraph, weight network.Ranked, depth int) error {
	first := p.token
	operands := make([]operand, 0, 2)
	for more := true; more; more = p.accept(p.operator) {
		next, err := p.operand(scope, weight, depth)
		if err != nil {
			return err
		}
		operands = append(operands, next)
	}
	if p.is("--") || p.is("->") {
		return p.Refuse(p.token.line, message.New("syntax", "%s does not match the kind of graph", p.token.text).
			Try("write -- in a graph and -> in a digraph"))
	}
	if len(operands) == 1 {
		nodes, best := p.members[operands[0].from:operands[0].to], 0 // igraph writes a name where Graphviz has a label
		return p.attributes(func(name string, value dotToken) {
			if rank := network.LabelRank(name); rank > 0 && rank >= best && len(nodes) == 1 && value.text != `\N` && !value.html {
				best = rank
				p.Label(nodes[0], first.text, value.text)
			}
		})
	}
	edge, err := p.edgeAttributes()
	for i := 1; i < len(operands) && err == nil; i++ {
		err = p.join(p.nodesOf(operands[i-1]), p.nodesOf(operands[i]), edge, weight)
	}
	return err
}

// operand is a subgraph, or else the nodes dotParser.members[from:to].
type operand struct {
	subgraph *subgraph
	from, to int
}

func (p *dotParser) operand(parent *subgraph, weight network.Ranked, depth int) (operand, error) {
	if !p.acceptKeyword("subgraph") && !p.is("{") {
		from := len(p.members)
		err := p.nodeList()
		return operand{from: from, to: len(p.members)}, err
	}
	scope, named := &subgraph{}, p.token.isID
	if named {
		scope = parent.child(p.token.text)
		p.advance()
	}
	err := p.block(scope, weight, depth+1)
	if named {
		p.kept = len(p.members)
	}
	return operand{subgraph: scope}, err
}

func (s *subgraph) child(name string) *subgraph {
	if s.children == nil {
		s.children = map[string]*subgraph{}
	}
	if s.children[name] == nil {
		s.children[name] = &subgraph{}
	}
	return s.children[name]
}

// nodeList reads nodes, which it appends to members, or an assignment.
func (p *dotParser) nodeList() error {
	for {
		name, err := p.id()
		if err != nil {
			return err
		}
		if p.accept("=") {
			_, err := p.id()
			return err
		}
		if name.text == "" {
			return p.Refuse(name.line, message.New("empty-id", "the node's name is empty").Try("give every node a name"))
		}
		key := p.Ties.KeyString(name.text)
		p.Ties.Declare(key)
		p.members = append(p.members, key)
		for p.accept(":") { // a port
			if _, err := p.id(); err != nil {
				return err
			}
		}
		if !p.accept(",") || !p.token.isID {
			return nil
		}
	}
}
