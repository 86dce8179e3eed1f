package forest

import (
	"iter"

	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/internal/parse/glr"
	"github.com/viable-go/viable/internal/scan/lexer"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/runtime/tree"
)

// Trees yields the tree of each reading, as a parser of package tree would build
// it. Each is made only when it is asked for, in time linear in its size, and shares
// no node with another. The order is the same on every run.
func (f *Forest) Trees() iter.Seq[*tree.Node] {
	return func(yield func(*tree.Node) bool) {
		var nodes factory = hidden.Open(new(tree.Node)).Factory(f.g)
		choices := odometer{forest: f.parsed}
		for yield(f.build(nodes, f.steps(&choices))) && choices.advance() {
		}
	}
}

// An odometer counts through all the ways to make a series of choices, in which the
// earlier decide what the later are.
type odometer struct {
	forest *glr.Forest
	chosen []glr.PackID // of the nodes that have several
	used   int
}

// choose makes the next choice, among the packs from first on.
func (o *odometer) choose(first glr.PackID) glr.Pack {
	if o.forest.Pack(first).Next == 0 {
		return *o.forest.Pack(first)
	}
	if o.used == len(o.chosen) {
		o.chosen = append(o.chosen, first)
	}
	o.used++
	return *o.forest.Pack(o.chosen[o.used-1])
}

// advance begins the next series, or returns false after the last.
func (o *odometer) advance() bool {
	o.used = 0
	for last := len(o.chosen) - 1; last >= 0; last-- {
		if next := o.forest.Pack(o.chosen[last]).Next; next != 0 {
			o.chosen = append(o.chosen[:last], next)
			return true
		}
	}
	return false
}

// A step begins a node, or ends that of a rule.
type step struct {
	node glr.NodeID
	ends bool
	prod cfg.Prod // if it ends
}

// steps returns those of the reading that the odometer chooses, from left to right.
func (f *Forest) steps(choices *odometer) []step {
	var steps []step
	for todo := []step{{node: f.root}}; len(todo) > 0; {
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if s.node == 0 {
			continue
		}
		n := &f.parsed.Nodes[s.node]
		isTail := n.Symbol == cfg.None
		if !isTail && s.node != f.root {
			steps = append(steps, s)
		}
		if s.ends || n.First == 0 {
			continue
		}
		pack := choices.choose(n.First)
		if !isTail {
			todo = append(todo, step{node: s.node, ends: true, prod: pack.Prod})
		}
		todo = append(todo, step{node: pack.Tail}, step{node: pack.Head})
	}
	return steps
}

// A factory is what package tree makes its nodes with.
type factory interface {
	NextTree()
	Leaf(of event.Kind, span runtime.Span, text string, inserted bool) *tree.Node
	Branch(of event.Kind, span runtime.Span, children []*tree.Node) *tree.Node
}

// build returns the tree of some steps.
func (f *Forest) build(nodes factory, steps []step) *tree.Node {
	nodes.NextTree()
	origin := f.origin(f.tokens(steps))
	var values []*tree.Node
	var firsts []int // for each rule that has begun, where its values do
	for _, s := range steps {
		n := &f.parsed.Nodes[s.node]
		span := origin(n.Start, n.End)
		switch {
		case n.First == 0:
			values = append(values, nodes.Leaf(event.Shift(n.Symbol), span, f.text(s.node), false))
		case f.g.Symbols[n.Symbol].Helper: // whose values are left for the rule that uses it
		case !s.ends:
			firsts = append(firsts, len(values))
		default:
			first := firsts[len(firsts)-1]
			firsts = firsts[:len(firsts)-1]
			node := nodes.Branch(event.Reduce(f.g, s.prod), span, values[first:])
			values = append(values[:first], node)
		}
	}
	return values[0]
}

// tokens returns those of some steps, and the end of the input.
func (f *Forest) tokens(steps []step) []lexer.Token {
	var tokens []lexer.Token
	for _, s := range steps {
		if n := &f.parsed.Nodes[s.node]; n.First == 0 {
			tokens = append(tokens, lexer.Token{Symbol: n.Symbol, Start: n.Start, End: n.End})
		}
	}
	end := &f.parsed.Nodes[f.parsed.Nodes[f.root].Tag]
	return append(tokens, lexer.Token{Symbol: cfg.End, Start: end.Start, End: end.End})
}
