package typed

import (
	"slices"
	"strconv"

	"github.com/viable-go/viable/internal/model/cfg"
)

// The symbols of this file have no action: their value is a constant, or that
// of one of their kids.

// Surround returns n between literals, with the value of n.
func Surround[T any](site cfg.Site, before []string, n *Node, after []string) *Node {
	kids := make([]*Node, 0, len(before)+1+len(after))
	kids = appendLiterals(kids, before...)
	kids = append(kids, n)
	kids = appendLiterals(kids, after...)
	seq := newNode[T](cfg.Seq, site, kids...)
	seq.keep = len(before)
	return seq
}

// Keep returns n between other nodes, with the value of n.
func Keep[T any](site cfg.Site, before []*Node, n *Node, after []*Node) *Node {
	seq := newNode[T](cfg.Seq, site, slices.Concat(before, []*Node{n}, after)...)
	seq.keep = len(before)
	seq.expr.Name = "Keep" + strconv.Itoa(seq.keep) // the same kids may give another value
	seq.computesAfter = len(after) > 0
	return seq
}

// Prec returns n with the precedence of an operator.
func Prec[T any](site cfg.Site, n *Node, operator string) *Node {
	marked := wrap[T](site, n)
	marked.expr.Prec = LiteralName(operator)
	return marked
}

// Prefer returns n with a preference added to its own.
func Prefer[T any](site cfg.Site, n *Node, preference int) *Node {
	marked := wrap[T](site, n)
	marked.expr.Prefer = preference
	return marked
}

// Field returns n as the field of a name.
func Field[T any](site cfg.Site, n *Node, name string) *Node {
	marked := wrap[T](site, n)
	marked.expr.Field = name
	if name == "" {
		marked.refuse("the name of a Field is empty")
	}
	return marked
}

// wrap returns a node that is the same as n, on which to set an attribute.
func wrap[T any](site cfg.Site, n *Node) *Node {
	wrapper := newNode[T](cfg.Seq, site, n)
	if n.hasOwnSite() {
		wrapper.site = n.site
	}
	return wrapper
}

// Const returns a node that matches the literals in turn, with the given value.
func Const[T any](site cfg.Site, value T, literals []string) *Node {
	n := newNode[T](cfg.Seq, site, appendLiterals(nil, literals...)...)
	n.expr.Unique = true
	n.constant = newConstant(value)
	return n
}

// OneOf returns a node that matches any of the literals, and has it as its value.
func OneOf(site cfg.Site, literals []string) *Node {
	choices := make([]*Node, len(literals))
	for i, text := range literals {
		n := newNode[string](cfg.Seq, site, appendLiterals(nil, text)...)
		n.expr.Name = "OneOf"
		n.constant = newConstant(text)
		choices[i] = n
	}
	return Choice[string](site, choices)
}

// Choice returns a node that matches any of the alternatives.
func Choice[T any](site cfg.Site, alternatives []*Node) *Node {
	n := newNode[T](cfg.Choice, site, alternatives...)
	if len(alternatives) == 0 {
		n.refuse("there is nothing to choose from")
	}
	return n
}

// Optional returns a node that matches n, or else nothing with the value absent.
func Optional[T any](site cfg.Site, n *Node, absent T) *Node {
	opt := newNode[T](cfg.Opt, site, n)
	opt.expr.Unique = true
	opt.constant = newConstant(absent)
	return opt
}
