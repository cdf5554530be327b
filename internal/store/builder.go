package store

import (
	"math"
	"slices"
	"unsafe"

	"github.com/netsway/netsway/internal/base/message"
)

// Limits of the 32-bit arrays.
const (
	MaxNodes = 1<<30 - 1
	MaxArcs  = 1<<31 - 1 // an undirected row of input counts twice
)

// Key stands for a node while a graph is built. The key of a plain integer id from 0
// to 2³¹−1 is that integer, so Key(7) is the node "7"; all other ids have negative keys.
type Key int32

// Kind is what a file says about the direction of a tie.
type Kind uint8

// The kinds of tie.
const (
	Undeclared Kind = iota // settled at Build, by Options.Default
	Edge                   // undirected; read as written if direction is forced on a file with no arcs
	Arc                    // directed
	Both                   // undirected, and both ways even if direction is forced
	Entry                  // only as a Default: an edge if the whole matrix is symmetric, else an arc
)

// Options says how ties become a graph. All but Unweighted and DropNegative may change until Build.
type Options struct {
	Default              Kind // what Undeclared ties are; if Undeclared too, edges
	Directed, Undirected bool // override the kinds
	Unweighted           bool // ignore all weights, bad ones too
	SumRepeats           bool // count unweighted repeats into weights
	DropNegative         bool // leave out ties of negative weight, even if Unweighted, and keep their nodes
}

// SetsDirection reports whether the options override what the ties say of their direction.
func (o Options) SetsDirection() bool { return o.Directed || o.Undirected }

// Builder collects nodes and ties, and holds the rules on repeats, loops and weights.
// The zero value is ready for use. It is not safe for concurrent use.
type Builder struct {
	Options

	names    nameTable // name i has the key ^i
	declared []Key
	numbered int // nodes 1 to numbered are declared
	labels   map[Key]string
	ties     [Entry]tieList
	negative int // ties left out
}

// batch is a run of ties. Ties are kept in batches so that growth never copies them.
type batch struct {
	ends    []Key     // tie i runs from ends[2i] to ends[2i+1]
	weights []float64 // nil if none is stated
}

type tieList struct {
	batches []batch
	open    batch // being filled, one tie at a time
	count   int
	stated  int // ties with a stated weight
}

// Key returns the key of an id. The node exists once it is declared, labelled or tied.
// The id is copied only when it is new and not a small integer.
func (b *Builder) Key(id []byte) Key {
	if key, ok := smallInteger(id); ok {
		return key
	}
	return ^Key(b.names.number(id))
}

// KeyString is Key for a string.
func (b *Builder) KeyString(id string) Key {
	return b.Key(unsafe.Slice(unsafe.StringData(id), len(id))) // Key only reads it
}

func smallInteger(id []byte) (Key, bool) {
	if len(id) == 0 || len(id) > 10 || (id[0] == '0' && len(id) > 1) {
		return 0, false
	}
	value := int64(0)
	for i := range len(id) {
		digit := id[i] - '0'
		if digit > 9 {
			return 0, false
		}
		value = 10*value + int64(digit)
	}
	return Key(value), value <= math.MaxInt32
}

// Declare makes v a node even if it has no ties.
func (b *Builder) Declare(v Key) { b.declared = append(b.declared, v) }

// DeclareNumbered declares the nodes Key(1) to Key(n). Build spends memory on each, so
// the caller must bound an n that comes from a file.
func (b *Builder) DeclareNumbered(n int) { b.numbered = max(b.numbered, n) }

// SetLabel declares v and gives it a label, unless the label is empty.
func (b *Builder) SetLabel(v Key, label string) {
	b.Declare(v)
	if label == "" {
		return
	}
	if b.labels == nil {
		b.labels = map[Key]string{}
	}
	b.labels[v] = label
}

// Add adds a tie from u to v that states no weight.
func (b *Builder) Add(u, v Key, kind Kind) {
	list := &b.ties[kind]
	list.add(u, v)
	if list.open.weights != nil {
		list.open.weights = append(list.open.weights, 1)
	}
}

// AddWeighted adds a tie with a stated weight. It refuses one that is negative or not
// finite, with an error to which the caller should add the position.
func (b *Builder) AddWeighted(u, v Key, kind Kind, weight float64) error {
	if b.DropNegative && weight < 0 {
		b.declared, b.negative = append(b.declared, u, v), b.negative+1
		return nil
	}
	if b.Unweighted {
		b.Add(u, v, kind)
		return nil
	}
	if !usable(weight) {
		return BadWeight(weight)
	}
	list := &b.ties[kind]
	list.add(u, v)
	if list.open.weights == nil {
		list.open.weights = slices.Repeat([]float64{1}, cap(list.open.ends)/2)[:len(list.open.ends)/2-1]
	}
	list.open.weights = append(list.open.weights, weight)
	list.stated++
	return nil
}

// NegativeHint is the remedy for a signed network. Ignoring its weights would turn distrust into trust.
const NegativeHint = "averaging needs weights of 0 or more; pass {negative=drop} to leave out the negative ties"

func usable(weight float64) bool { return weight >= 0 && weight <= math.MaxFloat64 }

// BadWeight words the refusal of a weight that is negative or not finite.
func BadWeight(weight float64) *message.Message {
	if weight < 0 {
		return message.New("negative-weight", "weight %v is negative", weight).Try(NegativeHint)
	}
	return message.New("weight-not-finite", "weight %v is not a finite number", weight).
		Try("correct it, or pass {unweighted} to ignore the weights")
}

// AddPairs adds the ties ends[2i]→ends[2i+1], and takes over both slices. The weights
// are nil or one for each tie, and must be finite and not negative.
func (b *Builder) AddPairs(ends []Key, weights []float64, kind Kind) {
	if b.Unweighted || len(weights) == 0 {
		weights = nil
	}
	list := &b.ties[kind]
	list.batches = append(list.batches, batch{ends, weights})
	list.count += len(ends) / 2
	list.stated += len(weights)
}

// IsUndeclared reports whether neither the options nor any tie says which way ties run.
func (b *Builder) IsUndeclared() bool {
	return b.Default == Undeclared && !b.SetsDirection() && b.ties[Undeclared].count == b.Ties()-b.negative
}

// Negative returns the number of ties left out so far for their sign.
func (b *Builder) Negative() int { return b.negative }

// Ties returns the number of ties added so far, with repeats, loops and those left out.
func (b *Builder) Ties() int {
	count := b.negative
	for _, list := range b.ties {
		count += list.count
	}
	return count
}

func (l *tieList) add(u, v Key) {
	if len(l.open.ends) == cap(l.open.ends) {
		l.flush()
		l.open.ends = make([]Key, 0, 2*min(max(l.count, 64), 1<<16))
	}
	l.open.ends = append(l.open.ends, u, v)
	l.count++
}

func (l *tieList) flush() {
	if len(l.open.ends) > 0 {
		l.batches = append(l.batches, l.open)
	}
	l.open = batch{}
}

// take moves all the ties of other into l.
func (l *tieList) take(other *tieList) {
	l.batches = append(l.batches, other.batches...)
	l.count += other.count
	l.stated += other.stated
	*other = tieList{}
}

func tooLarge(what string, limit int) error {
	return message.New("graph-too-large", "the graph is over the limit of %d %s", limit, what).Try("split the network, or keep a part of it")
}
