package textgraph

import (
	"cmp"

	"github.com/netsway/netsway/internal/base/message"
	"github.com/netsway/netsway/internal/read/input"
	"github.com/netsway/netsway/internal/read/network"
	"github.com/netsway/netsway/internal/store"
)

// IsDOT looks for [strict] graph|digraph [name] {.
func IsDOT(start input.Start) bool {
	l := dotLexer{text: start.Cursor()}
	l.advance()
	l.acceptKeyword("strict")
	isGraph := l.acceptKeyword("graph") || l.acceptKeyword("digraph")
	l.advanceIf(l.token.isID)
	return isGraph && l.is("{") && l.text.Peek() != '\'' // which opens the attributes of networkx's edge
}

// dotParser reads Graphviz files. gonum's parser would hold the whole syntax tree, and
// recurses without limit.
type dotParser struct {
	*network.Reader
	dotLexer
	operator  string
	strict    bool
	named     map[edgeName]dotEdge // the edges that a later statement may restate
	members   []store.Key          // the nodes that statements have named, in order
	kept      int                  // how many of them a subgraph may need when it is opened again
	made      int
	subgraphs map[[2]any]*subgraph // by parent and name
}

// subgraph is a block. One with a name may be opened again in the same parent.
type subgraph struct {
	weight *network.Ranked // its own default for edges, or nil
	spans  [][2]int        // its nodes, in dotParser.members
}

// ReadDOT reads a graph of a Graphviz file.
func ReadDOT(r *network.Reader) {
	p := &dotParser{Reader: r, dotLexer: dotLexer{text: input.NewCursor(r.File)}, operator: "--", named: map[edgeName]dotEdge{}, subgraphs: map[[2]any]*subgraph{}}
	p.advance()
	for more := true; more && !r.Failed(); more = p.isKeyword("graph") || p.isKeyword("digraph") || p.isKeyword("strict") {
		p.graph()
		p.accept(";")
	}
	p.expect(p.token.text == "", "the end of the file")
	for name, edge := range p.named {
		r.Tie(name.tail, name.head, store.Undeclared, edge.weight.Text, edge.weight.Line)
	}
}

// graph reads a graph if it is the chosen one, and otherwise passes over it.
func (p *dotParser) graph() {
	strict, directed := p.acceptKeyword("strict"), p.acceptKeyword("digraph")
	p.expect(directed || p.acceptKeyword("graph"), "graph or digraph")
	p.advanceIf(p.token.isID)
	if p.expect(p.is("{"), "{"); p.NextGraph() {
		if p.strict = strict; directed {
			p.operator, p.Ties.Default = "->", store.Arc
		}
		p.block(&subgraph{}, network.Ranked{}, 1)
		return
	}
	for depth := 1; depth > 0 && !p.Failed(); {
		if p.advance(); p.is("{") {
			depth++
		} else if p.is("}") {
			depth--
		}
		p.expect(p.token.text != "" || p.token.isID, "the rest of the graph")
	}
	p.advance()
}

// block reads { statements } into a subgraph, whose parent has the given default weight.
func (p *dotParser) block(scope *subgraph, weight network.Ranked, depth int) {
	p.CheckDepth(p.token.line, depth)
	p.expect(p.accept("{"), "{")
	first := len(p.members)
	for p.until("}") {
		if scope.weight != nil {
			weight = *scope.weight
		}
		switch {
		case p.accept(";"), p.accept(","):
		case p.acceptKeyword("edge"):
			if defaults := p.edgeAttributes(); defaults.weight.Rank > 0 {
				scope.weight = &defaults.weight
			}
		case p.acceptKeyword("node"), p.acceptKeyword("graph"):
			p.attributes(func(string, dotToken) {})
		default:
			p.statement(scope, weight, depth)
		}
		if depth == 1 {
			p.members = p.members[:p.kept]
		}
	}
	if len(p.members) > first {
		scope.spans = append(scope.spans, [2]int{first, len(p.members)})
	}
}

func (p *dotParser) attributes(visit func(name string, value dotToken)) {
	for p.accept("[") {
		for p.until("]") {
			if p.accept(",") || p.accept(";") {
				continue
			}
			if name := p.id(); p.accept("=") {
				visit(name.text, p.id())
			}
		}
	}
}

// statement reads a node, a subgraph, an assignment or a chain of edges.
func (p *dotParser) statement(scope *subgraph, weight network.Ranked, depth int) {
	first := p.token
	operands := make([]operand, 0, 2)
	for more := true; more; more = p.accept(p.operator) {
		operands = append(operands, p.operand(scope, weight, depth))
	}
	if p.is("--") || p.is("->") {
		p.Fail(p.token.line, message.New("syntax", "%s does not match the kind of graph", p.token.text).Try("write -- in a graph and -> in a digraph"))
	}
	if len(operands) == 1 {
		nodes, best := p.members[operands[0].from:operands[0].to], 0 // igraph writes a name where Graphviz has a label
		p.attributes(func(name string, value dotToken) {
			if rank := network.LabelRank(name); rank > 0 && rank >= best && len(nodes) == 1 && value.text != `\N` && !value.html {
				best = rank
				p.Label(nodes[0], first.text, value.text)
			}
		})
		return
	}
	edge := p.edgeAttributes()
	for i := 1; i < len(operands) && !p.Failed(); i++ {
		p.join(p.nodesOf(operands[i-1]), p.nodesOf(operands[i]), edge, weight)
	}
}

// operand is a subgraph, or else the nodes dotParser.members[from:to].
type operand struct {
	subgraph *subgraph
	from, to int
}

func (p *dotParser) operand(parent *subgraph, weight network.Ranked, depth int) operand {
	if from := len(p.members); !p.acceptKeyword("subgraph") && !p.is("{") {
		p.nodeList()
		return operand{from: from, to: len(p.members)}
	}
	scope, named := &subgraph{}, p.token.isID
	if named {
		name := [2]any{parent, p.id().text}
		scope = cmp.Or(p.subgraphs[name], scope)
		p.subgraphs[name] = scope
	}
	if p.block(scope, weight, depth+1); named {
		p.kept = len(p.members)
	}
	return operand{subgraph: scope}
}

// nodeList reads nodes, which it appends to members, or an assignment.
func (p *dotParser) nodeList() {
	for more := true; more; more = p.accept(",") && p.token.isID {
		name := p.id()
		if p.accept("=") {
			p.id()
			return
		} else if name.text == "" {
			p.Fail(name.line, message.New("empty-id", "the node's name is empty").Try("give every node a name"))
		}
		key := p.Ties.KeyString(name.text)
		p.Ties.Declare(key)
		p.members = append(p.members, key)
		for p.accept(":") { // a port
			p.id()
		}
	}
}
