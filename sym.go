package viable

import (
	"github.com/viable-go/viable/internal/model/cfg"
	"github.com/viable-go/viable/internal/typed"
)

// A Sym matches some input, and has a value of type T. It is a small immutable
// handle, and may be used any number of times.
type Sym[T any] struct{ n *typed.Node }

// AnySym is a [Sym] of any type. It is taken where a symbol's value is not used.
type AnySym interface{ node() *typed.Node }

func (s Sym[T]) node() *typed.Node { return s.n }

// Then matches s and then the literals, and has the value of s.
func (s Sym[T]) Then(literals ...string) Sym[T] {
	return Sym[T]{typed.Surround[T](cfg.Caller(), nil, s.n, literals)}
}

// After matches the literals and then s, and has the value of s.
func (s Sym[T]) After(literals ...string) Sym[T] {
	return Sym[T]{typed.Surround[T](cfg.Caller(), literals, s.n, nil)}
}

// Between matches s between two literals, and has the value of s.
func (s Sym[T]) Between(open, close string) Sym[T] {
	return Sym[T]{typed.Surround[T](cfg.Caller(), []string{open}, s.n, []string{close})}
}

// ThenSym is like [Sym.Then] for symbols. Their actions run, and their values
// are dropped.
func (s Sym[T]) ThenSym(dropped ...AnySym) Sym[T] {
	return Sym[T]{typed.Keep[T](cfg.Caller(), nil, s.n, anyNodes(dropped...))}
}

// AfterSym is like [Sym.After] for symbols. Their actions run, and their values
// are dropped.
func (s Sym[T]) AfterSym(dropped ...AnySym) Sym[T] {
	return Sym[T]{typed.Keep[T](cfg.Caller(), anyNodes(dropped...), s.n, nil)}
}

// Display sets what syntax errors call s, which is a [Rule], and returns s.
// They use that name wherever the whole rule can come next, in place of the
// tokens that begin it, however few those are.
func (s Sym[T]) Display(name string) Sym[T] {
	return Sym[T]{typed.Display[T](cfg.Caller(), s.n, name)}
}

// Field makes s the field of a name in the alternative that it is part of. That is
// how a node of package cst finds what s has matched. A list may be a field, but its
// item may not.
func (s Sym[T]) Field(name string) Sym[T] { return Sym[T]{typed.Field[T](cfg.Caller(), s.n, name)} }

// Hide leaves s, which is a [Rule], out of the trees of package cst wherever it has
// matched just one token or rule, and returns s.
func (s Sym[T]) Hide() Sym[T] { return Sym[T]{typed.Hide[T](cfg.Caller(), s.n)} }

// OrKeyword matches name, which is a [Token] or [Terminal], or else any keyword,
// as after the dot in a.end. The value of a keyword is its text as written.
//
// The keywords are the literals that are words, wherever they are declared, and
// that the lexer reads in a mode of name. Left out are those that change the mode
// or are brackets of [Grammar.Indentation]. Messages and completion offer just name.
//
// It has a conflict that name alone has not only where a keyword can also stand
// for itself, and the token after it does not tell which is meant.
func OrKeyword(name Sym[string]) Sym[string] {
	return Sym[string]{typed.OrKeyword(cfg.Caller(), name.n)}
}

// Prec gives the alternative that s is, or is part of, the precedence of an
// operator, in place of that of its last terminal. It is yacc's %prec.
func (s Sym[T]) Prec(operator string) Sym[T] {
	return Sym[T]{typed.Prec[T](cfg.Caller(), s.n, operator)}
}

// Prefer adds n, which may be negative, to the preference of the alternative that
// s is, or is part of. That is 0 by default, and only a [GLR] parser heeds it. Within
// a list, it is the item that has the preference.
//
// Of two readings of one text as one rule, that wins whose own alternative has the
// higher preference, as with Bison's %dprec. If those are equal, that wins which has
// the higher sum over all the alternatives and items within it.
func (s Sym[T]) Prefer(n int) Sym[T] { return Sym[T]{typed.Prefer[T](cfg.Caller(), s.n, n)} }

// Const matches the literals, or nothing if there are none, and has the given
// value.
func Const[T any](value T, literals ...string) Sym[T] {
	return Sym[T]{typed.Const(cfg.Caller(), value, literals)}
}

// OneOf matches any one of the literals, and has that literal as its value,
// spelled as it is here even if case is ignored. Each keeps its own precedence.
func OneOf(literals ...string) Sym[string] { return Sym[string]{typed.OneOf(cfg.Caller(), literals)} }

// Choice matches any one of the alternatives. Unlike a [Rule] it has no name,
// and is laid into the productions that use it.
func Choice[T any](alternatives ...Sym[T]) Sym[T] {
	return Sym[T]{typed.Choice[T](cfg.Caller(), nodes(alternatives))}
}

// Optional matches s, or else nothing, and then has the value absent.
func Optional[T any](s Sym[T], absent T) Sym[T] {
	return Sym[T]{typed.Optional(cfg.Caller(), s.n, absent)}
}

func nodes[T any](symbols []Sym[T]) []*typed.Node {
	list := make([]*typed.Node, len(symbols))
	for i, s := range symbols {
		list[i] = s.n
	}
	return list
}

// anyNodes is like nodes. A nil AnySym counts as a symbol that is not yet declared.
func anyNodes(symbols ...AnySym) []*typed.Node {
	list := make([]*typed.Node, len(symbols))
	for i, s := range symbols {
		if s != nil {
			list[i] = s.node()
		}
	}
	return list
}
