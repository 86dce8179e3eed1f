package cst

import (
	"iter"

	"github.com/viable-go/viable/grammar"
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/parse/event"
	"github.com/viable-go/viable/runtime/tree"
)

// A Node is a token, or an alternative with the nodes that it matched. What EBNF
// operators matched is spliced into the children, and so is the one child of a hidden
// rule. Nodes of one tree are equal if they are the same node.
//
// The zero Node is no node. All its methods return zero values, so calls can be chained.
type Node struct {
	tree *Tree
	place
	index uint8
}

// Exists reports whether n is a node.
func (n Node) Exists() bool { return n.tree != nil }

// production returns that of n, or false if n is a token or no node.
func (n Node) production() (cfg.Prod, bool) {
	if !n.Exists() {
		return 0, false
	}
	return event.Kind(n.record().kind % maxKinds).Production(n.tree.parser.g)
}

// IsToken reports whether n is a token.
func (n Node) IsToken() bool {
	_, isRule := n.production()
	return n.Exists() && !isRule
}

// Inserted reports whether n is a token that a repair has made up. Its span is empty.
func (n Node) Inserted() bool { return n.Exists() && n.record().kind&insertedFlag != 0 }

// Symbol returns the token's terminal, or the rule.
func (n Node) Symbol() grammar.Symbol {
	if p, ok := n.production(); ok {
		return grammar.Symbol(n.tree.parser.g.Prods[p].LHS)
	}
	if !n.Exists() {
		return 0
	}
	return grammar.Symbol(n.record().kind % maxKinds)
}

// Name returns the kind of n: the alternative's label, or else the name of the rule
// or token.
func (n Node) Name() string {
	if !n.Exists() {
		return ""
	}
	g := n.tree.parser.g
	if p, ok := n.production(); ok && g.Label(p) != "" {
		return g.Label(p)
	}
	return g.Name(cfg.Symbol(n.Symbol()))
}

// Span returns the text from the first token of n to the last. If it has none, that is
// empty: at the end of the token before, or the start of a parent that starts later.
func (n Node) Span() Range {
	if !n.Exists() {
		return Range{}
	}
	start, end := n.extent()
	if start < end {
		return Range{int(start), int(end)}
	}
	for outer := n.Parent(); outer.Exists(); outer = outer.Parent() {
		outerStart, outerEnd := outer.extent()
		start = max(start, outerStart)
		if outerStart < outerEnd {
			break
		}
	}
	return Range{int(start), int(start)}
}

// Text returns the bytes of its span.
func (n Node) Text() string {
	if !n.Exists() {
		return ""
	}
	return n.tree.text(n.extent())
}

// Leading returns the bytes between n and the token before it: white space, comments,
// and what a repair has deleted. With the Text of each token and the text after the
// root's span, that makes up the source.
func (n Node) Leading() string {
	if !n.Exists() {
		return ""
	}
	start, _ := n.extent()
	return n.tree.text(n.firstLeaf().endBefore(), start)
}

// Parent returns the node that has n as a child.
func (n Node) Parent() Node {
	if !n.Exists() {
		return Node{}
	}
	if r := n.record(); r.parent != 0 {
		n.index += r.parent
		return n
	}
	return n.distantParent()
}

// LastChild returns the last child of n.
func (n Node) LastChild() Node {
	if !n.Exists() || n.record().isLeaf() {
		return Node{}
	}
	return n.previous()
}

// FirstChild returns the first child of n. It takes time in proportion to their number.
func (n Node) FirstChild() Node {
	child := n.LastChild()
	for child.Exists() {
		first := child.firstLeaf()
		if first.record().slot <= n.record().slot {
			break
		}
		child = first.previous()
	}
	return child
}

// PrevSibling returns the child of the same parent that comes before n.
func (n Node) PrevSibling() Node {
	parent := n.Parent()
	if !parent.Exists() {
		return Node{}
	}
	first := n.firstLeaf()
	if first.record().slot <= parent.record().slot {
		return Node{}
	}
	return first.previous()
}

// NextSibling returns the child of the same parent that comes after n.
func (n Node) NextSibling() Node {
	if !n.Exists() {
		return Node{}
	}
	first := n.next()
	if !first.Exists() || !first.record().isLeaf() { // that is the parent
		return Node{}
	}
	sibling := first
	for parent := first.Parent(); parent.firstLeaf() == first; parent = parent.Parent() {
		sibling = parent
	}
	return sibling
}

// Children yields the children of n, in order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for child := n.FirstChild(); child.Exists() && yield(child); {
			child = child.NextSibling()
		}
	}
}

// Walk yields n and each of its descendants twice: with true before its children, and
// with false after them.
func (n Node) Walk() iter.Seq2[Node, bool] {
	return func(yield func(Node, bool) bool) {
		node, entering := n, true
		for node.Exists() && yield(node, entering) && (entering || node != n) {
			node, entering = node.step(entering)
		}
	}
}

// step returns what a walk comes to after it enters or leaves n.
func (n Node) step(entering bool) (Node, bool) {
	if entering {
		if child := n.FirstChild(); child.Exists() {
			return child, true
		}
		return n, false
	}
	if sibling := n.NextSibling(); sibling.Exists() {
		return sibling, true
	}
	return n.next(), false
}

// All yields n and its descendants, each before its children.
func (n Node) All() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		node, entering := n, true
		for node.Exists() && (!entering || yield(node)) && (entering || node != n) {
			node, entering = node.step(entering)
		}
	}
}

// Tokens yields the tokens under n, in order.
func (n Node) Tokens() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		if !n.Exists() {
			return
		}
		for node := n.firstLeaf(); (!node.IsToken() || yield(node)) && node != n; {
			node = node.next()
		}
	}
}

// String returns the tree under n on one line, as [tree.Node.String] does.
func (n Node) String() string {
	top := new(tree.Node)
	path := []*tree.Node{top}
	for node, entering := range n.Walk() {
		if !entering {
			path = path[:len(path)-1]
			continue
		}
		plain := &tree.Node{Name: node.Name(), Inserted: node.Inserted()}
		if p, ok := node.production(); ok {
			plain.Production = grammar.Production(p)
		} else {
			plain.Text = node.tokenText()
		}
		parent := path[len(path)-1]
		parent.Children = append(parent.Children, plain)
		path = append(path, plain)
	}
	if top.Children == nil {
		return ""
	}
	return top.Children[0].String()
}

// tokenText returns the text of a token as the lexer gave it.
func (n Node) tokenText() string {
	if text, ok := n.chunk.texts[n.record().first]; ok {
		return text
	}
	return n.Text()
}
