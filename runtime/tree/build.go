package tree

import (
	"cmp"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/arena"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime"
)

// A kind is what the nodes for one kind of event have in common.
type kind struct {
	name       string
	symbol     grammar.Symbol
	production grammar.Production
	hasBody    bool
}

// kindsOf returns those of g, by event.Kind.
func kindsOf(g *cfg.Grammar) []kind {
	kinds := make([]kind, event.NumKinds(g))
	for t := range cfg.Symbol(g.NumTerminals) {
		kinds[event.Shift(t)] = kind{name: g.Name(t), symbol: grammar.Symbol(t)}
	}
	for _, r := range g.Lexicon.Rules {
		if r.BodyBelow {
			kinds[event.Shift(r.Symbol)].hasBody = true
		}
	}
	for p := range cfg.Prod(len(g.Prods)) {
		lhs := g.Prods[p].LHS
		name := cmp.Or(g.Label(p), g.Name(lhs))
		kinds[event.Reduce(g, p)] = kind{name: name, symbol: grammar.Symbol(lhs), production: grammar.Production(p)}
	}
	return kinds
}

// A factory makes the nodes of one tree at a time.
type factory struct {
	kinds    []kind
	nodes    arena.Of[Node]
	children arena.Of[*Node]
}

func newFactory(kinds []kind) *factory {
	f := &factory{kinds: kinds}
	f.NextTree()
	return f
}

// NextTree begins new batches: trees that shared one would keep one another in memory.
func (f *factory) NextTree() {
	// These stay in the processor's cache while they are filled.
	f.nodes = arena.Of[Node]{Most: 255}
	f.children = arena.Of[*Node]{Most: 1023}
}

// node returns a node of a kind. Fields are set one by one, since a literal would be
// built on the stack and then copied.
func (f *factory) node(of event.Kind, span runtime.Span) *Node {
	k := &f.kinds[of]
	n := &f.nodes.Make(1)[0]
	n.Name = k.name
	n.Symbol = k.symbol
	n.Production = k.production
	n.Span = span
	return n
}

// Leaf returns the node of a token.
func (f *factory) Leaf(of event.Kind, span runtime.Span, text string, inserted bool) *Node {
	n := f.node(of, span)
	n.Text = text
	n.Inserted = inserted
	n.hasBody = f.kinds[of].hasBody && !inserted
	return n
}

// Branch returns the node of a reduction, with a copy of children.
func (f *factory) Branch(of event.Kind, span runtime.Span, children []*Node) *Node {
	n := f.node(of, span)
	if len(children) == 0 {
		return n
	}
	n.Children = f.children.Clone(children)
	if first := children[0]; first.Span.Start >= first.Span.End {
		n.placeEmptyChildren()
	}
	return n
}

// placeEmptyChildren moves what matched nothing before n's first token, and so
// stands at the end of the token before, to within n.
func (n *Node) placeEmptyChildren() {
	start := n.Span
	start.End = start.Start
	for i, child := range n.Children {
		if child.Span.Start < child.Span.End || child.Span == start {
			return
		}
		// Copies are moved: the clones of a push parser share their nodes.
		for stack := []**Node{&n.Children[i]}; len(stack) > 0; {
			place := stack[len(stack)-1]
			moved := **place
			moved.Span = start
			moved.Children = slices.Clone(moved.Children)
			*place = &moved
			stack = stack[:len(stack)-1]
			for j := range moved.Children {
				stack = append(stack, &moved.Children[j])
			}
		}
	}
}

// A builder is the evaluator that makes trees.
type builder struct {
	event.Values[*Node]
	*factory
	env      *event.Env
	parse    parse
	handlers []event.Handler
}

// A parse is what a builder needs of event.Env.Parse.
type parse interface {
	Span(start, end int32) runtime.Span
	Token(*event.Event) runtime.Token
}

// A maker starts the making of trees. It takes no space, and package forest finds one in a Node.
type maker struct{}

type makerBox = hidden.Box[maker]

// plan returns the way to evaluate the events of g as a tree.
func (maker) plan(g *cfg.Grammar) event.Plan[*Node] {
	kinds := kindsOf(g)
	wanted := slices.Repeat([]bool{true}, len(kinds))
	for p := range cfg.Prod(len(g.Prods)) {
		wanted[event.Reduce(g, p)] = !event.Splices(g, p) || g.Prods[p].Len == 0
	}
	newBuilder := func(env *event.Env) event.Evaluator[*Node] {
		b := &builder{factory: newFactory(kinds), env: env, parse: env.Parse.(parse)}
		b.handlers = event.NewUniform(g, b.shift)
		b.Bind(g, b.handlers, b.reduce, b.reduceEmpty)
		return b
	}
	return event.Plan[*Node]{Wanted: wanted, New: newBuilder}
}

func (b *builder) shift(e *event.Event) {
	if b.env.Altered&cfg.Only(cfg.Symbol(e.Kind)) == 0 {
		b.Push(e, b.Leaf(e.Kind, b.parse.Span(e.Start, e.End), b.env.Source[min(e.Start, e.End):e.End], false))
		return
	}
	t := b.parse.Token(e)
	b.Push(e, b.Leaf(e.Kind, t.Span, t.Text, t.Inserted))
}

func (b *builder) reduce(e *event.Event) {
	b.Replace(e, b.Branch(e.Kind, b.parse.Span(e.Start, e.End), b.Operands(e)))
}

func (b *builder) reduceEmpty(e *event.Event) {
	b.Push(e, b.node(e.Kind, b.parse.Span(e.Start, e.End)))
}

func (b *builder) Reserve(int) []event.Handler { return b.handlers }

func (b *builder) Reset() {
	b.Values.Reset()
	b.NextTree()
}

func (b *builder) CopyTo(to event.Evaluator[*Node]) { to.(*builder).CopyFrom(&b.Values) }

// Factory returns a factory for the trees of g.
func (maker) Factory(g *cfg.Grammar) *factory { return newFactory(kindsOf(g)) }
