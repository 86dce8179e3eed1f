// Package tree builds parse trees, for grammars that have no actions of their
// own. Nothing in it recurses, so a tree may be as deep as the input.
package tree

import (
	"errors"
	"iter"
	"slices"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/cfg"
	"github.com/viable-go/viable/internal/hidden"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Node is a token, or an alternative with the nodes that it matched. What
// EBNF operators matched is spliced into the children.
type Node struct {
	makerBox
	// Name is the alternative's label, or else the name of the rule or token.
	Name       string
	Symbol     grammar.Symbol
	Production grammar.Production // for a token 0, which is never reduced
	Span       runtime.Span
	Children   []*Node

	// As in [runtime.Token].
	Text     string
	Inserted bool

	hasBody bool // Text goes on with the body of a here-document, which Span leaves out
}

// A Parser parses input into a tree.
type Parser = runtime.Parser[*Node]

// NewParser returns a parser that builds trees.
func NewParser(t *table.Table) (*Parser, error) {
	if t == nil {
		return nil, errors.New("tree.NewParser: the table is nil; check the error from table.Build")
	}
	var n Node
	return runtime.NewParser(t, hidden.Open(&n.makerBox).Actions(t.Grammar()))
}

// A maker makes nodes. It takes no space, and package forest finds one in a Node.
type maker struct{}

type makerBox = hidden.Box[maker]

// Actions returns the callbacks Token and Reduce that build the trees of a grammar.
// They never fail.
func (maker) Actions(of *grammar.Grammar) runtime.Actions[*Node] {
	g := hidden.Open(of)
	hasBody := make([]bool, len(g.Symbols))
	for _, r := range g.Lexicon.Rules {
		if r.BodyBelow {
			hasBody[r.Symbol] = true
		}
	}
	return runtime.Actions[*Node]{
		Token: func(t runtime.Token) (*Node, error) {
			return &Node{
				Name:     g.Name(cfg.Symbol(t.Symbol)),
				Symbol:   t.Symbol,
				Span:     t.Span,
				Text:     t.Text,
				Inserted: t.Inserted,
				hasBody:  hasBody[t.Symbol] && !t.Inserted,
			}, nil
		},
		Reduce: func(r runtime.Reduction[*Node]) (*Node, error) {
			lhs := g.Prods[r.Production].LHS
			n := &Node{
				Name:       g.Label(cfg.Prod(r.Production)),
				Symbol:     grammar.Symbol(lhs),
				Production: r.Production,
				Span:       r.Span,
			}
			if n.Name == "" {
				n.Name = g.Name(lhs)
			}
			n.Children = append(n.Children, r.Values...)
			n.placeEmptyChildren()
			return n, nil
		},
	}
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

// IsToken reports whether n is a token.
func (n *Node) IsToken() bool { return n.Production == 0 }

// Walk yields each node twice: with true before its children, and with false
// after them.
func (n *Node) Walk() iter.Seq2[*Node, bool] {
	return func(yield func(*Node, bool) bool) {
		if n == nil || !yield(n, true) {
			return
		}
		type visit struct {
			node *Node
			next int
		}
		for stack := []visit{{n, 0}}; len(stack) > 0; {
			top := &stack[len(stack)-1]
			if top.next == len(top.node.Children) {
				stack = stack[:len(stack)-1]
				if !yield(top.node, false) {
					return
				}
				continue
			}
			child := top.node.Children[top.next]
			top.next++
			stack = append(stack, visit{child, 0})
			if !yield(child, true) {
				return
			}
		}
	}
}

// All yields n and its descendants, each before its children.
func (n *Node) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for node, entering := range n.Walk() {
			if entering && !yield(node) {
				return
			}
		}
	}
}

// Tokens yields the tokens under n, in order.
func (n *Node) Tokens() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for node := range n.All() {
			if node.IsToken() && !yield(node) {
				return
			}
		}
	}
}

// Equal reports whether two trees have the same shape, names and tokens. Spans
// are not compared.
func (n *Node) Equal(other *Node) bool {
	if n == nil || other == nil {
		return n == other
	}
	for stack := [][2]*Node{{n, other}}; len(stack) > 0; {
		top := stack[len(stack)-1]
		a, b := top[0], top[1]
		stack = stack[:len(stack)-1]
		if !alike(a, b) {
			return false
		}
		for i := range a.Children {
			stack = append(stack, [2]*Node{a.Children[i], b.Children[i]})
		}
	}
	return true
}

// alike reports whether two nodes are equal but for what their children hold.
func alike(a, b *Node) bool {
	return a.Name == b.Name &&
		a.Text == b.Text &&
		a.Inserted == b.Inserted &&
		a.IsToken() == b.IsToken() &&
		len(a.Children) == len(b.Children)
}
