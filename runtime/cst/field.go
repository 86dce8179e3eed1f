package cst

import (
	"iter"
	"slices"
)

// Field returns the first child that the part of the alternative with a name has
// matched, or no node if that part is absent.
func (n Node) Field(name string) Node {
	position := slices.Index(n.fieldNames(), name)
	if name == "" || position < 0 {
		return Node{}
	}
	first, _ := n.part(position)
	return first
}

// Fields yields all the children that the parts with a name have matched. Those of a
// list or a group include its literals.
func (n Node) Fields(name string) iter.Seq[Node] {
	return func(yield func(Node) bool) { n.eachField(name, yield) }
}

func (n Node) eachField(name string, yield func(Node) bool) {
	for position, field := range n.fieldNames() {
		if field != name || name == "" {
			continue
		}
		child, last := n.part(position)
		for ; child != last; child = child.NextSibling() {
			if !yield(child) {
				return
			}
		}
		if last.Exists() && !yield(last) {
			return
		}
	}
}

// fieldNames returns the name, if any, of each symbol of n's production.
func (n Node) fieldNames() []string {
	p, ok := n.production()
	if !ok {
		return nil
	}
	return n.tree.parser.g.Prods[p].Fields
}

// part returns the first and last child for one symbol of n's production.
func (n Node) part(wanted int) (first, last Node) {
	base := int(n.record().slot)
	position := len(n.fieldNames()) - 1
	for child := n.LastChild(); position >= wanted && child.Exists(); {
		if position == wanted {
			first = child
			if !last.Exists() {
				last = child
			}
		}
		leaf := child.firstLeaf()
		if slot := int(leaf.record().slot); slot <= base+position { // it is the first child for its symbol
			position = slot - base - 1
		}
		child = leaf.previous()
	}
	return first, last
}
