// Package tree builds parse trees, for grammars that have no actions of their
// own. Nothing in it recurses, so a tree may be as deep as the input.
package tree

import (
	"errors"
	"iter"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/base/hidden"
	"github.com/viable-go/viable/runtime"
	"github.com/viable-go/viable/table"
)

// A Node is a token, or an alternative with the nodes that it matched. What
// EBNF operators matched is spliced into the children. Nodes are allocated
// in batches, so one that is kept may keep much of its tree in memory.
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
	var actions runtime.Actions[*Node]
	var n Node
	*hidden.Open(&actions) = hidden.Open(&n.makerBox).plan(hidden.Open(t.Grammar()))
	return runtime.NewParser(t, actions)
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
