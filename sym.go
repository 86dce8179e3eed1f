package viable

import (
	"fmt"

	"github.com/viable-go/viable/internal/cfg"
)

// A Sym matches some input, and has a value of type T. It is a small immutable
// handle, and may be used any number of times.
type Sym[T any] struct{ n *node }

// A node is a Sym without its type: an expression of package cfg, and how to
// compute its value.
type node struct {
	cfg.Expr
	kids    []*node // parallel to Expr.Kids
	g       *Grammar
	site    cfg.Site
	mistake *cfg.Mistake // the first made in building it
	size    int
	isRule  bool

	// act returns the step that computes the value at offset out from the
	// values of the kids at the given offsets. A Seq with neither it nor a constant passes on the
	// value of kids[keep].
	act      func(b *binder, in []ref, out ref) step
	keep     int
	constant store // the value of a Const, or of an Opt or Star that matches nothing

	copy func(b *binder, from, to ref) step
	list listSteps // of a Star or Plus
	here bool      // it is Here
}

// maxSize bounds a symbol with all that is laid into it. Using one symbol twice
// in the next doubles that.
const maxSize = 10_000

func newNode[T any](op cfg.Op, site cfg.Site, kids ...*node) *node {
	n := &node{Expr: cfg.Expr{Op: op}, kids: kids, site: site, size: 1, copy: copyStep[T]}
	if len(kids) > 0 {
		n.Kids = make([]*cfg.Expr, len(kids))
	}
	for i, kid := range kids {
		if kid == nil {
			n.refuse(site, "a symbol is used before it is declared; declare a Rule first, and give it alternatives with Is later")
			continue
		}
		n.Kids[i] = &kid.Expr
		n.size = min(n.size+kid.size, maxSize+1)
		if n.mistake == nil {
			n.mistake = kid.mistake
		}
		if n.g == nil {
			n.g = kid.g
		} else if kid.g != nil && kid.g != n.g && n.mistake == nil {
			n.refuse(site, "%s belongs to another grammar", kid.String())
		}
	}
	if n.size > maxSize {
		n.refuse(site, "this symbol has more than %d parts; make some of them a Rule", maxSize)
	}
	return n
}

func (n *node) refuse(site cfg.Site, format string, args ...any) *node {
	if n.mistake == nil {
		n.mistake = &cfg.Mistake{Site: site, Message: fmt.Sprintf(format, args...)}
	}
	return n
}

func nodes[T any](symbols []Sym[T]) []*node {
	list := make([]*node, len(symbols), len(symbols)+1)
	for i, s := range symbols {
		list[i] = s.n
	}
	return list
}

func appendLiterals(list []*node, texts ...string) []*node {
	for _, text := range texts {
		list = append(list, &node{Expr: cfg.Expr{Name: literalName(text)}, size: 1})
	}
	return list
}

func (s Sym[T]) surround(site cfg.Site, before, after []string) Sym[T] {
	kids := appendLiterals(make([]*node, 0, len(before)+1+len(after)), before...)
	n := newNode[T](cfg.Seq, site, appendLiterals(append(kids, s.n), after...)...)
	n.keep = len(before)
	return Sym[T]{n}
}

// Then matches s and then the literals, and has the value of s.
func (s Sym[T]) Then(literals ...string) Sym[T] { return s.surround(cfg.Caller(), nil, literals) }

// After matches the literals and then s, and has the value of s.
func (s Sym[T]) After(literals ...string) Sym[T] { return s.surround(cfg.Caller(), literals, nil) }

// Between matches s between two literals, and has the value of s.
func (s Sym[T]) Between(open, close string) Sym[T] {
	return s.surround(cfg.Caller(), []string{open}, []string{close})
}

// Prec gives the alternative that s is, or is part of, the precedence of an
// operator, in place of that of its last terminal. It is yacc's %prec.
func (s Sym[T]) Prec(operator string) Sym[T] {
	wrapped := s.surround(cfg.Caller(), nil, nil)
	wrapped.n.Prec = literalName(operator)
	if s.n != nil && s.n.Op != cfg.Ref {
		wrapped.n.site = s.n.site
	}
	return wrapped
}

// Const matches the literals, or nothing if there are none, and has the given
// value.
func Const[T any](value T, literals ...string) Sym[T] {
	return Sym[T]{constant(newNode[T](cfg.Seq, cfg.Caller(), appendLiterals(nil, literals...)...), value)}
}

func constant[T any](n *node, value T) *node {
	n.Unique = true
	n.constant = &column[T]{[]T{value}}
	return n
}

// OneOf matches any one of the literals, and has that literal as its value,
// spelled as it is here even if case is ignored. Each keeps its own precedence.
func OneOf(literals ...string) Sym[string] {
	site := cfg.Caller()
	choices := make([]*node, len(literals))
	for i, text := range literals {
		choices[i] = constant(newNode[string](cfg.Seq, site, appendLiterals(nil, text)...), text)
		choices[i].Unique = false
		choices[i].Name = "OneOf"
	}
	return choice[string](site, choices)
}

// Choice matches any one of the alternatives. Unlike a [Rule] it has no name,
// and is laid into the productions that use it.
func Choice[T any](alternatives ...Sym[T]) Sym[T] {
	return choice[T](cfg.Caller(), nodes(alternatives))
}

func choice[T any](site cfg.Site, kids []*node) Sym[T] {
	n := newNode[T](cfg.Choice, site, kids...)
	if len(kids) == 0 {
		n.refuse(site, "there is nothing to choose from")
	}
	return Sym[T]{n}
}

// Optional matches s, or else nothing, and then has the value absent.
func Optional[T any](s Sym[T], absent T) Sym[T] {
	return Sym[T]{constant(newNode[T](cfg.Opt, cfg.Caller(), s.n), absent)}
}
